//! Builds what the benchmarks measure, and runs them.

use anyhow::Result;
use xshell::{Shell, cmd};

use crate::{dist, packages};

pub fn run(shell: &Shell, arguments: &[String]) -> Result<()> {
    cmd!(shell, "cargo build --locked --release --package gentree").run()?;
    cmd!(shell, "cargo run --locked --release --package gentree-bench -- {arguments...}").run()?;
    if arguments.is_empty() || arguments.iter().any(|argument| argument == "browser") {
        packages::browser(shell)?;
        dist::build(shell)?;
        cmd!(shell, "node bench/browser.js").run()?;
    }
    Ok(())
}
