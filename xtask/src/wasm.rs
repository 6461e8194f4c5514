//! Finds or installs a toolchain that can build for the browser.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use wasm_bindgen_cli_support::Bindgen;
use xshell::{Cmd, Shell, cmd};

use crate::packages::{apt_install, is_debian_12, is_root};

const TARGET: &str = "wasm32-unknown-unknown";
const DEBIAN_PACKAGES: [&str; 5] =
    ["rustc-web", "cargo-web", "rust-web-src", "rust-web-clippy", "lld-22"];
/// Apart from the native builds, because another compiler may make it.
const BUILD_FOLDER: &str = "target/browser";

pub enum Toolchain {
    /// The one in use, which has the target.
    Current,
    /// Debian's, which builds the standard library from its source.
    Debian,
}

impl Toolchain {
    pub fn find(shell: &Shell) -> Result<Self> {
        let libraries =
            cmd!(shell, "rustc --print target-libdir --target {TARGET}").quiet().read()?;
        if Path::new(&libraries).is_dir() {
            return Ok(Self::Current);
        }
        if is_debian_12(shell) && is_root(shell) {
            return apt_install(shell, &DEBIAN_PACKAGES).map(|()| Self::Debian);
        }
        eprintln!("Installing with rustup: the target {TARGET}");
        cmd!(shell, "rustup target add {TARGET}").run().context("cannot add the wasm target")?;
        Ok(Self::Current)
    }

    fn cargo<'a>(&self, shell: &'a Shell, subcommand: &str) -> Cmd<'a> {
        let command = match self {
            Self::Current => cmd!(shell, "cargo {subcommand}"),
            Self::Debian => {
                // `cargo clippy` would find rustup's Clippy first.
                let program = if subcommand == "clippy" { "cargo-clippy" } else { "cargo" };
                cmd!(shell, "/usr/bin/{program} {subcommand} -Zbuild-std=std,panic_abort")
                    .envs([
                        ("CARGO", "/usr/bin/cargo"),
                        ("RUSTC", "/usr/bin/rustc"),
                        ("RUSTC_BOOTSTRAP", "1"),
                        ("CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER", "wasm-ld-22"),
                    ])
                    .env_remove("RUSTUP_TOOLCHAIN")
            }
        };
        command.args([
            "--locked",
            "--target",
            TARGET,
            "--target-dir",
            BUILD_FOLDER,
            "--profile",
            "web",
        ])
    }

    /// Builds a package's library, and returns the path of its module.
    pub fn build(&self, shell: &Shell, package: &str) -> Result<PathBuf> {
        self.cargo(shell, "rustc")
            .args(["--package", package, "--lib", "--crate-type", "cdylib"])
            .run()?;
        let name = package.replace('-', "_");
        Ok(shell.current_dir().join(format!("{BUILD_FOLDER}/{TARGET}/web/{name}.wasm")))
    }

    pub fn clippy(&self, shell: &Shell, package: &str) -> Result<()> {
        Ok(self
            .cargo(shell, "clippy")
            .args(["--package", package, "--", "-D", "warnings"])
            .run()?)
    }
}

/// Writes `NAME_bg.wasm`, the script `NAME.js` that loads it, and their types.
pub fn write_bindings(module: &Path, name: &str, folder: &Path) -> Result<()> {
    Bindgen::new()
        .input_path(module)
        .out_name(name)
        .web(true)?
        .omit_default_module_path(false)
        .remove_name_section(true)
        .remove_producers_section(true)
        .typescript(true)
        .generate(folder)
}
