//! The part of the address after `#`, which says what is shown.

use std::collections::BTreeMap;

use gentree_core::internal::Work;

use super::examples::{self, Example};
use super::phase::Phase;
use super::state::{Focus, State};

pub fn read(fragment: &str) -> Result<(Work, Focus), String> {
    let fields: BTreeMap<_, _> =
        form_urlencoded::parse(fragment.trim_start_matches('#').as_bytes()).collect();
    let field = |name: &str| fields.get(name).map(|value| value.as_ref());
    let name = field("example").unwrap_or(examples::FIRST);
    let mut work = Example::named(name).ok_or(format!("there is no example “{name}”"))?.work();
    let mut focus = Focus { location: field("location").map(str::to_owned), ..Focus::default() };
    if let Some(seed) = field("seed") {
        work.settings.seed =
            seed.parse().map_err(|_| format!("the seed “{seed}” is not a whole number"))?;
    }
    focus.iteration = match field("step") {
        None => focus.iteration,
        Some("end") => usize::MAX,
        Some(step) => {
            step.parse().map_err(|_| format!("the step “{step}” is neither a number nor “end”"))?
        }
    };
    focus.phase = Phase::ALL.into_iter().find(|phase| field("phase") == Some(phase.name()));
    Ok((work, focus))
}

pub fn write(state: &State) -> String {
    let Some(example) = Example::of(&state.job) else { return String::new() };
    let mut fields = form_urlencoded::Serializer::new(String::new());
    fields
        .append_pair("example", example.name)
        .append_pair("seed", &state.job.settings.seed.to_string());
    match state.focus.iteration {
        usize::MAX => fields.append_pair("step", "end"),
        iteration => fields.append_pair("step", &iteration.to_string()),
    };
    fields.extend_pairs(state.focus.phase.map(|phase| ("phase", phase.name())));
    fields.extend_pairs(state.focus.location.iter().map(|location| ("location", location)));
    fields.finish()
}
