//! The command's arguments.

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::time::Duration;

use clap::{Args, Parser, Subcommand, ValueEnum};
use gentree_core::internal::Export;
use gentree_core::{Criterion, Settings, Strategy};

const EXAMPLES: &str = "\
Examples:
  gentree run @paper                                  the paper's running example
  gentree run program.toy --seed 1 --format json
  gentree run --options tool.dom --harness ./cover.py
  gentree learn runs.csv
  gentree learn tests.xlsx --outcome result --ignore date
  gentree suggest runs.csv --options model.pict > next.csv";

/// Learns under which options each location of a configurable program is covered.
#[derive(Parser)]
#[command(name = "gentree", version, after_help = EXAMPLES)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Learn interactions by choosing configurations and running them
    Run(RunArguments),
    /// Build trees from every row of a table, with no refinement
    Learn(LearnArguments),
    /// Print the configurations most worth adding to a table, as CSV; none once it has enough
    Suggest(SuggestArguments),
}

#[derive(Args)]
pub struct RunArguments {
    /// A .toy program, a table, an .otter file with its .dom beside it, saved work, or a built-in
    /// @name
    #[arg(required_unless_present = "harness", conflicts_with = "harness")]
    pub subject: Option<PathBuf>,
    /// A shell command that reads a JSON configuration a line, and answers each with a JSON array
    /// of the covered locations
    #[arg(long, value_name = "CMD", requires = "options")]
    pub harness: Option<String>,
    /// How to choose configurations [default: sweep]
    #[arg(long, value_enum)]
    strategy: Option<StrategyName>,
    /// Repeats a run exactly [default: random, and shown]
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    /// A table of configurations to run first
    #[arg(long, value_name = "TABLE")]
    pub initial: Option<PathBuf>,
    #[command(flatten)]
    pub common: Common,
    /// Stop after this many runs [default: none, or 1000 for `random`]
    #[arg(long, value_name = "N", help_heading = "Stopping")]
    max_configurations: Option<NonZeroUsize>,
    /// Stop running configurations after this long
    #[arg(long, value_name = "SECONDS", value_parser = seconds, help_heading = "Stopping")]
    pub time_limit: Option<Duration>,
    /// With `sweep`, trades runs for certainty: 2 confirms for twice as long, 0.25 saves runs [default: 1]
    #[arg(long, value_name = "FACTOR", help_heading = "Stopping")]
    effort: Option<f64>,
    /// Stop after this many iterations in a row that change no tree [default: 3 to 12, growing with
    /// the program]
    #[arg(long, value_name = "N", help_heading = PAPER)]
    stable_iterations: Option<usize>,
    /// Go down each tree's ranking until it has given this many new configurations [default: 2]
    #[arg(long, value_name = "N", help_heading = PAPER)]
    min_new_configurations: Option<usize>,
    /// Also attack this many random paths of each tree when exploring [default: 1]
    #[arg(long, value_name = "N", help_heading = PAPER)]
    random_paths: Option<usize>,
}

const PAPER: &str = "With --strategy paper";

#[derive(Args)]
pub struct LearnArguments {
    /// A table of runs: CSV, .xlsx, JSON or JSON Lines, plain or gzipped
    pub table: PathBuf,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Args)]
pub struct SuggestArguments {
    /// A table of runs, with the latest at its end
    pub table: PathBuf,
    #[command(flatten)]
    pub reading: Reading,
    /// Print at most this many [default: about 20, and more as the table grows]
    #[arg(long, value_name = "N")]
    pub count: Option<NonZeroUsize>,
    /// Another seed gives other suggestions
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub seed: u64,
    /// Trades runs for certainty, as for `run`
    #[arg(long, value_name = "FACTOR", default_value_t = Settings::default().effort)]
    pub effort: f64,
}

#[derive(Args)]
pub struct Reading {
    /// The options and constraints: a .dom file, or a PICT, ACTS or DIMACS model
    #[arg(long, value_name = "FILE")]
    pub options: Option<PathBuf>,
    /// Take each value of this column of a table, such as pass and fail, for a location
    #[arg(long, value_name = "COLUMN", allow_hyphen_values = true)]
    pub outcome: Vec<String>,
    /// Leave out this column of a table
    #[arg(long, value_name = "COLUMN", allow_hyphen_values = true)]
    pub ignore: Vec<String>,
}

#[derive(Args)]
pub struct Common {
    #[command(flatten)]
    pub reading: Reading,
    /// How to score a tree's splits [default: gain]
    #[arg(long, value_enum)]
    criterion: Option<CriterionName>,
    /// How to print the results
    #[arg(long, value_enum, default_value = "text")]
    pub format: Format,
    /// With svg or dot, draw only this location's tree
    #[arg(long, value_name = "NAME")]
    pub location: Option<String>,
    /// Also save the work as a .gentree file, which the page and `gentree run` open
    #[arg(long, value_name = "FILE")]
    pub save: Option<PathBuf>,
}

#[derive(Clone, Copy, ValueEnum)]
enum StrategyName {
    /// The fewest runs: each tests the paths of many trees at once
    Sweep,
    /// The paper's Algorithm 1
    Paper,
    /// Random configurations, up to --max-configurations
    Random,
    /// Every configuration
    Exhaustive,
}

#[derive(Clone, Copy, ValueEnum)]
enum CriterionName {
    Gain,
    GainRatio,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Format {
    Text,
    Json,
    Csv,
    Markdown,
    Latex,
    SmtLib,
    /// The trees, as a picture
    Svg,
    /// The trees, for Graphviz
    Dot,
}

impl From<Format> for Export {
    fn from(format: Format) -> Self {
        match format {
            Format::Text => Self::Text,
            Format::Json => Self::Json,
            Format::Csv => Self::Csv,
            Format::Markdown => Self::Markdown,
            Format::Latex => Self::Latex,
            Format::SmtLib => Self::SmtLib,
            Format::Svg => Self::Svg,
            Format::Dot => Self::Dot,
        }
    }
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let duration = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    duration.filter(|duration| !duration.is_zero()).ok_or("expected a number of seconds above 0")
}

impl Common {
    /// `base`, with what the flags change.
    pub fn settings(&self, base: Settings) -> Settings {
        let criterion = match self.criterion {
            Some(CriterionName::Gain) => Criterion::Gain,
            Some(CriterionName::GainRatio) => Criterion::GainRatio,
            None => base.criterion,
        };
        Settings { criterion, ..base }
    }
}

impl RunArguments {
    /// `base`, with what the flags change.
    pub fn settings(&self, base: Settings) -> Settings {
        Settings {
            strategy: match self.strategy {
                Some(StrategyName::Sweep) => Strategy::Sweep,
                Some(StrategyName::Paper) => Strategy::Paper,
                Some(StrategyName::Random) => Strategy::Random,
                Some(StrategyName::Exhaustive) => Strategy::Exhaustive,
                None => base.strategy,
            },
            seed: self.seed.unwrap_or(base.seed),
            max_configurations: self
                .max_configurations
                .map(NonZeroUsize::get)
                .or(base.max_configurations),
            effort: self.effort.unwrap_or(base.effort),
            stable_iterations: self.stable_iterations.or(base.stable_iterations),
            min_new_configurations: self
                .min_new_configurations
                .unwrap_or(base.min_new_configurations),
            random_paths: self.random_paths.unwrap_or(base.random_paths),
            ..self.common.settings(base)
        }
    }
}
