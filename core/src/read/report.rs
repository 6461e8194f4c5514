//! Reads a report of `--format json` back, to compare it with another.

use serde::{Deserialize, Serialize};

use crate::analysis::Learned;
use crate::error::{Error, Result};
use crate::space::{Formula, Space};

pub(crate) const REPORT_VERSION: u32 = 1;

#[derive(Serialize, Deserialize)]
pub(crate) struct OptionEntry {
    pub name: String,
    pub values: Vec<String>,
}

/// What a comparison needs of a report.
#[derive(Deserialize)]
struct Stored {
    version: u32,
    options: Vec<OptionEntry>,
    constraints: Vec<String>,
    interactions: Vec<StoredInteraction>,
    flaky: Vec<StoredFlaky>,
}

#[derive(Deserialize)]
struct StoredInteraction {
    locations: Vec<String>,
    formula: String,
    evidence: serde_json::Value,
}

#[derive(Deserialize)]
struct StoredFlaky {
    location: String,
}

pub(crate) fn report(text: &str) -> Result<Learned> {
    super::decode::check_json_items(text)?;
    let stored: Stored = serde_json::from_str(text).map_err(|cause| {
        Error::new(format!("this is not a report of `--format json`, or is damaged: {cause}"))
    })?;
    if stored.version != REPORT_VERSION {
        return Err(Error::new(format!(
            "it has version {}, and this release reads version {REPORT_VERSION}",
            stored.version
        )));
    }
    let mut space =
        Space::new(stored.options.into_iter().map(|option| (option.name, option.values)))?;
    let parse = |text: &str, space: &Space| {
        Formula::parse(text, space)
            .map_err(|error| Error::new(format!("a formula in it is damaged: {}", error.message())))
    };
    for constraint in &stored.constraints {
        space.constrain(parse(constraint, &space)?, 0);
    }
    let is_exact = stored.interactions.iter().all(|found| found.evidence["kind"] == "exhaustive");
    let interactions = stored
        .interactions
        .into_iter()
        .map(|found| Ok((found.locations, parse(&found.formula, &space)?)));
    Ok(Learned {
        interactions: interactions.collect::<Result<_>>()?,
        flaky: stored.flaky.into_iter().map(|flaky| flaky.location).collect(),
        is_exact,
        space,
    })
}
