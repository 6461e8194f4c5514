//! For each subject, the variants side by side, and how each compares with the first.

use super::{seconds, spread, values};
use crate::analysis::{Comparison, Experiment, SubjectResults, Trial};
use crate::words::first_of;
use crate::words::{counted, grouped};
use crate::write::document::Document;

const SIGNIFICANT: f64 = 0.05;

type Measure = (&'static str, fn(&Trial) -> Option<usize>);

const CONFIGURATIONS: Measure = ("configurations", |trial| Some(trial.configurations));
const EXACT: Measure = ("exact interactions", |trial| trial.exact);
/// A run that was never exact counts as later than any that was.
const FIRST_EXACT: Measure =
    ("until first exact", |trial| trial.exact.map(|_| trial.first_exact.unwrap_or(usize::MAX)));
const COVERED: Measure = ("covered locations", |trial| Some(trial.covered));

impl Experiment {
    pub fn summary(&self) -> Document {
        let mut out = Document::default();
        for subject in &self.subjects {
            out.heading(&subject.name);
            out.0.extend(self.summary_of(subject).0);
        }
        out.heading("Method");
        out.sentence(self.method());
        out
    }

    pub fn method(&self) -> String {
        let trials = self.subjects.iter().flat_map(|subject| &subject.trials);
        format!(
            "Each figure is the median ± the semi-interquartile range over seeds {} to {}. \
             “Until first exact” is over the runs that ever had every interaction exact; in a comparison, the others count as last. \
             p is from the two-sided Mann-Whitney U test, and is not corrected for the number of comparisons. \
             A12 is Vargha and Delaney’s effect size: the chance that a run has a higher figure than one of the first variant.",
            self.plan.seeds.start,
            trials.map(|trial| trial.seed).max().unwrap_or(self.plan.seeds.start),
        )
    }

    pub fn summary_of(&self, subject: &SubjectResults) -> Document {
        let mut out = Document::default();
        let variants = Vec::from_iter(
            self.plan.labels().into_iter().map(|(variant, label)| (label, subject.of(variant))),
        );
        match &subject.truth {
            Ok(interactions) => {
                out.sentence(format!("The truth has {}.", counted(*interactions, "interaction")));
                out.table(
                    &[
                        "variant",
                        "configurations",
                        "exact interactions",
                        "missed locations",
                        "fully exact runs",
                        "until first exact",
                        "seconds",
                    ],
                    variants.iter().map(|(label, trials)| judged_row(label, trials, *interactions)),
                );
            }
            Err(cause) => {
                out.sentence(format!(
                    "The truth is not known, so exactness is not measured: {cause}."
                ));
                out.table(
                    &[
                        "variant",
                        "configurations",
                        "learned interactions",
                        "covered locations",
                        "seconds",
                    ],
                    variants.iter().map(|(label, trials)| {
                        let counts = [CONFIGURATIONS.1, |trial| Some(trial.learned), COVERED.1]
                            .map(|measure| spread(values(trials, measure)));
                        [
                            std::slice::from_ref(label),
                            &counts[..],
                            &[seconds(trials, Trial::seconds)],
                        ]
                        .concat()
                    }),
                );
            }
        }
        compare(
            &mut out,
            &variants,
            if subject.truth.is_ok() {
                &[CONFIGURATIONS, EXACT, FIRST_EXACT]
            } else {
                &[CONFIGURATIONS, COVERED]
            },
        );
        for (label, trials) in &variants {
            let mut never = trials.first().map(|trial| trial.wrong.clone()).unwrap_or_default();
            never.retain(|name| trials.iter().all(|trial| trial.wrong.contains(name)));
            if !never.is_empty() {
                out.sentence(format!("Exact in no run of {label}: {}.", first_of(&never, 6)));
            }
        }
        out
    }
}

fn judged_row(label: &str, trials: &[&Trial], interactions: usize) -> Vec<String> {
    let whole = trials.iter().filter(|trial| trial.exact == Some(interactions)).count();
    vec![
        label.to_owned(),
        spread(values(trials, CONFIGURATIONS.1)),
        spread(values(trials, EXACT.1)),
        spread(values(trials, |trial| trial.missed)),
        format!("{} of {}", grouped(whole), grouped(trials.len())),
        spread(values(trials, |trial| trial.first_exact)),
        seconds(trials, Trial::seconds),
    ]
}

fn compare(out: &mut Document, variants: &[(String, Vec<&Trial>)], measures: &[Measure]) {
    let [(first, reference), others @ ..] = variants else { return };
    let cell = |trials: &[&Trial], &(_, measure): &Measure| {
        let Some(Comparison { p, effect }) =
            Comparison::of(&values(trials, measure), &values(reference, measure))
        else {
            return "-".to_owned();
        };
        let verdict = if p >= SIGNIFICANT {
            "may be chance"
        } else if effect > 0.5 {
            "higher"
        } else {
            "lower"
        };
        let p = if p < 0.001 { "p < 0.001".to_owned() } else { format!("p = {p:.3}") };
        format!("{verdict} ({p}, A12 = {effect:.2})")
    };
    if !others.is_empty() {
        let against = format!("against {first}");
        let header = Vec::from_iter(
            [against.as_str()].into_iter().chain(measures.iter().map(|&(name, _)| name)),
        );
        out.table(
            &header,
            others.iter().map(|(label, trials)| {
                [label.clone()]
                    .into_iter()
                    .chain(measures.iter().map(|measure| cell(trials, measure)))
                    .collect()
            }),
        );
    }
}
