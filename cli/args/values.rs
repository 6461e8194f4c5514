//! Values that several subcommands take.

use std::time::Duration;

use clap::ValueEnum;
use gentree_core::{Criterion, PathOrder, StopBy, Strategy};

use crate::failure::Failure;

#[derive(Clone, Copy, ValueEnum)]
pub enum StrategyName {
    /// The fewest runs: learns each location under its parent
    Nest,
    /// Flat trees, with each run testing the paths of many at once
    Sweep,
    /// The paper's Algorithm 1
    Paper,
    /// Random configurations, up to --max-configurations
    Random,
    /// Every configuration
    Exhaustive,
    /// iGen's templates in place of trees, as a baseline
    Igen,
}

impl From<StrategyName> for Strategy {
    fn from(name: StrategyName) -> Self {
        match name {
            StrategyName::Nest => Self::Nest,
            StrategyName::Sweep => Self::Sweep,
            StrategyName::Paper => Self::Paper,
            StrategyName::Random => Self::Random,
            StrategyName::Exhaustive => Self::Exhaustive,
            StrategyName::Igen => Self::Igen,
        }
    }
}

#[derive(Clone, Copy, ValueEnum)]
pub enum CriterionName {
    Gain,
    GainRatio,
}

impl From<CriterionName> for Criterion {
    fn from(name: CriterionName) -> Self {
        match name {
            CriterionName::Gain => Self::Gain,
            CriterionName::GainRatio => Self::GainRatio,
        }
    }
}

#[derive(Clone, Copy, ValueEnum)]
pub enum StopByName {
    /// Only in iterations, which are short while there are few trees
    Iterations,
    /// In runs as well, which is closer to the authors' results
    Runs,
}

impl From<StopByName> for StopBy {
    fn from(name: StopByName) -> Self {
        match name {
            StopByName::Iterations => Self::Iterations,
            StopByName::Runs => Self::Runs,
        }
    }
}

pub fn seconds(text: &str) -> Result<Duration, &'static str> {
    let duration = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    duration.filter(|duration| !duration.is_zero()).ok_or("expected a number of seconds above 0")
}

/// It is not left to clap, which could not point at the place.
pub fn ranking(text: &str) -> Result<PathOrder, Failure> {
    text.parse().map_err(|error: gentree_core::Error| {
        Failure::Input(error.in_file("--ranking"), Some(text.to_owned()))
    })
}

pub fn ranking_help() -> String {
    let named: String =
        PathOrder::NAMED.iter().map(|(name, keys)| format!("\n  {name:<15}{keys}")).collect();
    format!(
        "Which paths to test first: sort keys over support, length, hit, volume, untested, age, locations, depth, surprises, owed and random, or one of these names [default: paper]\n{named}"
    )
}
