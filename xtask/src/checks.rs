//! Everything that CI runs, the quickest first.

use anyhow::Result;
use xshell::{Shell, cmd};

use crate::wasm::Toolchain;
use crate::{dist, npm, packages};

pub fn run(shell: &Shell) -> Result<()> {
    for (subcommand, component) in [("fmt", "rustfmt"), ("clippy", "clippy")] {
        if cmd!(shell, "cargo {subcommand} --version").quiet().read().is_err() {
            cmd!(shell, "rustup component add {component}").run()?;
        }
    }
    packages::browser(shell)?;
    let npm = which::which("npm")?;
    cmd!(shell, "cargo fmt --all --check").run()?;
    cmd!(shell, "cargo clippy --locked --workspace --all-targets -- -D warnings").run()?;
    for package in ["gentree-web", "gentree-js"] {
        Toolchain::find(shell)?.clippy(shell, package)?;
    }
    cmd!(shell, "cargo test --locked --workspace").env("PATH", packages::tools(shell)?).run()?;
    cmd!(shell, "cargo build --locked --workspace --bins --examples").run()?;
    dist::build(shell)?;
    npm::pack(shell)?;
    cmd!(shell, "{npm} run lint").run()?;
    cmd!(shell, "{npm} test").run()?;
    Ok(())
}
