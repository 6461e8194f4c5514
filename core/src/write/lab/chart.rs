//! The paper's convergence chart, with a band between the quartiles.

use crate::analysis::{Experiment, Quartiles, SubjectResults, Trial};
use crate::words::grouped;
use crate::write::{csv, svg::escaped};

/// How many numbers of configurations each curve is read at.
const POINTS: usize = 120;
const WIDTH: usize = 640;
/// The edges of the plot within the picture.
const LEFT: f64 = 64.0;
const RIGHT: f64 = 612.0;
const TOP: f64 = 36.0;
const BOTTOM: f64 = 276.0;
const LEGEND_TOP: usize = 340;
const LEGEND_LINE: usize = 20;
/// From Okabe and Ito's palette. Lines differ in their dashes too.
const COLOURS: [&str; 5] = ["#2b8fd0", "#d55e00", "#009e73", "#cc79a7", "#c28a00"];
const DASHES: [&str; 4] = ["none", "9 4", "12 3 3 3", "4 4"];

struct Series {
    label: String,
    is_baseline: bool,
    points: Vec<(usize, Quartiles)>,
}

/// A run that has stopped stays at its last figure.
fn height_at(trial: &Trial, runs: usize) -> f64 {
    let reached = trial.curve.partition_point(|&(at, _)| at <= runs);
    reached.checked_sub(1).map_or(0.0, |last| trial.curve[last].1 as f64)
}

/// A round step that reaches `most` in at most five.
fn tick(most: usize) -> usize {
    let steps = (0..).flat_map(|power| [1, 2, 5].map(|digit| digit * 10_usize.pow(power)));
    steps.into_iter().find(|step| most <= 5 * step).unwrap_or(1)
}

fn measure(subject: &SubjectResults) -> &'static str {
    if subject.truth.is_ok() { "exact interactions" } else { "covered locations" }
}

impl Experiment {
    fn series(&self, subject: &SubjectResults) -> Vec<Series> {
        let series = |(variant, label): (Option<usize>, String)| {
            let trials = subject.of(variant);
            let most = trials.iter().map(|trial| trial.configurations as u64).max().unwrap_or(0);
            let mut places = Vec::from_iter(
                (0..=POINTS as u64).map(|point| (most * point / POINTS as u64) as usize),
            );
            places.dedup();
            let point = |runs| {
                Some((runs, Quartiles::of(trials.iter().map(|trial| height_at(trial, runs)))?))
            };
            Series {
                label,
                is_baseline: variant.is_none(),
                points: places.into_iter().filter_map(point).collect(),
            }
        };
        self.plan.labels().into_iter().map(series).collect()
    }

    pub fn curves_csv(&self) -> String {
        let mut rows = vec![
            [
                "subject",
                "variant",
                "measure",
                "configurations",
                "lower_quartile",
                "median",
                "upper_quartile",
            ]
            .map(str::to_owned),
        ];
        for subject in &self.subjects {
            for Series { label, points, .. } in self.series(subject) {
                rows.extend(points.into_iter().map(
                    |(runs, Quartiles { lower, median, upper })| {
                        [
                            subject.name.clone(),
                            label.clone(),
                            measure(subject).to_owned(),
                            runs.to_string(),
                            lower.to_string(),
                            median.to_string(),
                            upper.to_string(),
                        ]
                    },
                ));
            }
        }
        csv::write(rows)
    }

    /// The charts of `subjects`, one under another. Its ink is the colour of the text round it.
    pub fn chart(&self, subjects: &[SubjectResults]) -> String {
        let each = LEGEND_TOP + LEGEND_LINE * self.plan.labels().len();
        let placed = |(at, subject)| {
            format!("<g transform='translate(0 {})'>\n{}</g>\n", at * each, self.plot(subject))
        };
        let (body, height): (String, usize) =
            (subjects.iter().enumerate().map(placed).collect(), each * subjects.len());
        format!(
            "<svg xmlns='http://www.w3.org/2000/svg' width='{WIDTH}' height='{height}' viewBox='0 0 {WIDTH} {height}' role='img' \
             font-family='sans-serif' font-size='13' fill='currentColor'>\n<title>Convergence: medians, with a band between the quartiles</title>\n\
             <rect class='backdrop' width='100%' height='100%' fill='#fff'/>\n{body}</svg>\n"
        )
    }

    fn plot(&self, subject: &SubjectResults) -> String {
        let widest = subject.trials.iter().map(|trial| trial.configurations).fold(1, usize::max);
        let covered = subject.trials.iter().map(|trial| trial.covered).fold(1, usize::max);
        let highest = subject.truth.clone().unwrap_or(covered).max(1);
        let x = |runs: usize| LEFT + (RIGHT - LEFT) * runs as f64 / widest as f64;
        let y = |count: f64| BOTTOM - (BOTTOM - TOP) * count / highest as f64;
        let text = |x: f64, y: f64, anchor: &str, text: &str| {
            format!("<text x='{x:.1}' y='{y:.1}' text-anchor='{anchor}'>{}</text>\n", escaped(text))
        };
        let mut out = text(
            LEFT,
            TOP - 14.0,
            "start",
            &format!("{}: {}, of {}", subject.name, measure(subject), grouped(highest)),
        );
        out += &text((LEFT + RIGHT) / 2.0, BOTTOM + 40.0, "middle", "configurations");
        for count in (0..=highest).step_by(tick(highest)) {
            out += &format!(
                "<path d='M{LEFT} {:.1}H{RIGHT}' stroke='currentColor' opacity='0.15'/>",
                y(count as f64)
            );
            out += &text(LEFT - 8.0, y(count as f64) + 4.0, "end", &grouped(count));
        }
        out.extend(
            (0..=widest)
                .step_by(tick(widest))
                .map(|runs| text(x(runs), BOTTOM + 19.0, "middle", &grouped(runs))),
        );
        out += &format!(
            "<path d='M{LEFT} {TOP}V{BOTTOM}H{RIGHT}' fill='none' stroke='currentColor' opacity='0.6'/>\n"
        );
        for (at, Series { label, is_baseline, points }) in
            self.series(subject).into_iter().enumerate()
        {
            let (colour, dashes) = if is_baseline {
                ("#888", "2 3")
            } else {
                (COLOURS[at % COLOURS.len()], DASHES[at % DASHES.len()])
            };
            let along = |part: fn(&Quartiles) -> f64| {
                Vec::from_iter(
                    points
                        .iter()
                        .map(|(runs, found)| format!("{:.1},{:.1}", x(*runs), y(part(found)))),
                )
            };
            let band = Vec::from_iter(
                along(|found| found.upper)
                    .into_iter()
                    .chain(along(|found| found.lower).into_iter().rev()),
            );
            let stroke = format!(
                "fill='none' stroke='{colour}' stroke-width='2.5' stroke-dasharray='{dashes}'"
            );
            let line = (LEGEND_TOP + LEGEND_LINE * at) as f64;
            out += &format!(
                "<polygon points='{}' fill='{colour}' opacity='0.16'/>\n<polyline points='{}' {stroke}/>\n<path d='M{LEFT} {}h36' {stroke}/>",
                band.join(" "),
                along(|found| found.median).join(" "),
                line - 4.0,
            );
            out += &text(LEFT + 46.0, line, "start", &label);
        }
        out
    }
}
