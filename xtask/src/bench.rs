//! Builds what the benchmarks measure, and runs them.

use anyhow::Result;
use xshell::{Shell, cmd};

use crate::wasm::Profile;
use crate::{dist, tools};

pub fn run(shell: &Shell, arguments: &[String]) -> Result<()> {
    cmd!(shell, "cargo build --locked --release --package gentree").run()?;
    cmd!(shell, "cargo run --locked --release --package gentree-bench -- {arguments...}").run()?;
    if arguments.is_empty() || arguments.iter().any(|argument| argument == "browser") {
        tools::node(shell)?;
        tools::chromium(shell)?;
        dist::build(shell, Profile::Small)?;
        cmd!(shell, "node bench/browser.js").run()?;
    }
    Ok(())
}
