//! `cargo xtask`: builds, serves and tests the project, and installs what that needs.

mod bench;
mod checks;
mod dist;
mod npm;
mod packages;
mod recordings;
mod serve;
mod wasm;

use std::path::Path;

use anyhow::Result;
use clap::Parser;
use xshell::Shell;

#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Build the page and serve it on loopback
    Serve {
        /// 0 takes any free port
        #[arg(long, default_value_t = 8080)]
        port: u16,
        /// Serve dist/ as it is
        #[arg(long)]
        no_build: bool,
    },
    /// Write the page to dist/, as a static site
    Dist,
    /// Write the core to target/npm, as a package for JavaScript
    Npm,
    /// Run the linters and every test, those in Chromium too
    Test,
    /// Remake examples/recordings from the real programs, on Debian 12
    Recordings {
        /// [default: all]
        names: Vec<String>,
    },
    /// Measure exactness, runs, time and memory (`bench --help` lists the sections)
    #[command(disable_help_flag = true)]
    Bench {
        #[arg(allow_hyphen_values = true)]
        arguments: Vec<String>,
    },
}

fn main() -> Result<()> {
    let task = Task::parse();
    let shell = Shell::new()?;
    shell.change_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("..").canonicalize()?);
    match task {
        Task::Serve { port, no_build } => {
            if !no_build {
                dist::build(&shell)?;
            }
            serve::serve(&shell.current_dir().join("dist"), port)
        }
        Task::Dist => dist::build(&shell),
        Task::Npm => npm::pack(&shell),
        Task::Recordings { names } => recordings::remake(&shell, &names),
        Task::Test => checks::run(&shell),
        Task::Bench { arguments } => bench::run(&shell, &arguments),
    }
}
