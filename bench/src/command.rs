//! Times the whole `gentree` command, which is built beside this program.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Instant;

use anyhow::{Result, ensure};
use wait4::Wait4;

use crate::median;

pub struct Cost {
    pub seconds: f64,
    pub megabytes: f64,
}

pub fn gentree() -> Result<PathBuf> {
    Ok(std::env::current_exe()?.with_file_name("gentree"))
}

/// A command is timed on the seeds from 1 to this.
pub const SEEDS: u64 = 3;

pub fn cost(subcommand: &str, subject: &Path, flags: &[&str]) -> Result<Cost> {
    cost_on(1..=SEEDS, subcommand, subject, flags)
}

/// The median time and the greatest memory of a run on each seed.
pub fn cost_on(
    seeds: impl IntoIterator<Item = u64>,
    subcommand: &str,
    subject: &Path,
    flags: &[&str],
) -> Result<Cost> {
    let mut costs = Vec::new();
    for seed in seeds {
        let mut command = Command::new(gentree()?);
        command
            .arg(subcommand)
            .arg(subject)
            .args(["--format", "json"])
            .args(flags)
            .stdout(Stdio::null());
        if subcommand == "run" {
            command.args(["--seed", &seed.to_string()]);
        }
        let started = Instant::now();
        let ending = command.spawn()?.wait4()?;
        ensure!(ending.status.success(), "gentree failed on {}", subject.display());
        costs.push((started.elapsed().as_secs_f64(), ending.rusage.maxrss as f64 / 1e6));
    }
    let megabytes = costs.iter().map(|cost| cost.1).fold(0.0, f64::max);
    Ok(Cost { seconds: median(costs.iter().map(|cost| cost.0)), megabytes })
}
