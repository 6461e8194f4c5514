//! Remakes `examples/recordings` from the real programs. Each `.dom` file there gives the options.

use std::time::{Duration, SystemTime};

use anyhow::{Context, Result, ensure};
use xshell::{Shell, cmd};

/// The live benchmark runs `id` from here.
const FOLDER: &str = "target/recordings";
const COREUTILS: &str = "coreutils-9.1";
const PYCODESTYLE: &str = "pycodestyle==2.12.1";

/// Each with its operands, which are files of the fixture. None makes `date` set the clock.
const PROGRAMS: [(&str, &str); 7] = [
    ("id", ""),
    ("uname", ""),
    ("cat", "text"),
    ("ln", "old new"),
    ("mv", "old new"),
    ("date", ""),
    ("join", "left right"),
];

const FIXTURE: [(&str, &str); 6] = [
    ("text", "plain\n\n\n\ta tab, a bell \x07 and a café\r\nno end"),
    ("old", "old\n"),
    ("new", "new\n"),
    ("left", "a,1 x\nb,2 y\nc\n"),
    ("right", "a,1 z\nc,3 w\nd,4\n"),
    (
        "untidy.py",
        "import os, sys\ndef f( x ):\n    y=[1,\n        2,\n    ]  # a comment that makes this line longer than forty columns \n    if x == None: return y\n",
    ),
];

pub fn remake(shell: &Shell, names: &[String]) -> Result<()> {
    ensure!(cfg!(target_os = "linux"), "the recordings are made on Linux (Debian 12)");
    cmd!(shell, "cargo build --locked --release --package gentree").run()?;
    let root = shell.current_dir();
    let (gentree, recordings) =
        (root.join("target/release/gentree"), root.join("examples/recordings"));
    let _folder = shell.push_dir(shell.create_dir(FOLDER)?);
    let fixture = shell.current_dir().join("fixture");
    for ((name, text), age) in FIXTURE.into_iter().zip(0..) {
        shell.write_file(fixture.join(name), text)?;
        // `mv -u` compares them.
        std::fs::File::options()
            .write(true)
            .open(fixture.join(name))?
            .set_modified(SystemTime::UNIX_EPOCH + Duration::from_secs(1_000_000_000 + age))?;
    }
    let jobs = std::thread::available_parallelism()?.to_string();
    let record = |name: &str, ending: &str, flags: &[&str]| {
        let (options, output) =
            (recordings.join(format!("{name}.dom")), recordings.join(format!("{name}.{ending}")));
        let command = cmd!(
            shell,
            "{gentree} record --options {options} --output {output} --fixture {fixture} --jobs {jobs} --seed 1 --env LC_ALL=C --env TZ=UTC {flags...}"
        );
        let report = command.read()?;
        report
            .lines()
            .filter(|line| line.starts_with(['F', 'R']))
            .for_each(|line| eprintln!("{name}: {line}"));
        anyhow::Ok(())
    };
    let is_wanted = |name: &str| names.is_empty() || names.iter().any(|wanted| wanted == name);

    for (name, operands) in PROGRAMS.into_iter().filter(|(name, _)| is_wanted(name)) {
        build_coreutils(shell, &jobs)?;
        let _sources = shell.push_dir(COREUTILS);
        record(
            name,
            "otter",
            &[
                "--exec",
                &format!("src/{name} {{args}} {operands}"),
                "--coverage",
                "gcov",
                "--include",
                &format!("src/{name}.c"),
            ],
        )?;
    }
    if is_wanted("pycodestyle") {
        cmd!(shell, "python3 -m venv python").run()?;
        cmd!(shell, "python/bin/pip install --quiet coverage {PYCODESTYLE}").run()?;
        let command = "python/bin/python -m pycodestyle {args} untidy.py";
        record(
            "pycodestyle",
            "csv.gz",
            &["--exec", command, "--coverage", "coverage.py", "--include", "pycodestyle.py"],
        )?;
    }
    Ok(())
}

fn build_coreutils(shell: &Shell, jobs: &str) -> Result<()> {
    if shell.path_exists(format!("{COREUTILS}/src/uname")) {
        return Ok(());
    }
    cmd!(shell, "apt-get source coreutils=9.1-1")
        .run()
        .context("this needs Debian 12, with dpkg-dev and a deb-src entry in APT's sources")?;
    let _sources = shell.push_dir(COREUTILS);
    cmd!(shell, "./configure --quiet FORCE_UNSAFE_CONFIGURE=1 'CFLAGS=-O0 --coverage'").run()?;
    Ok(cmd!(shell, "make --quiet --jobs {jobs} MAKEINFO=true").run()?)
}
