//! Remakes `examples/recordings` from the real programs. Each `.dom` file there gives the options.

use std::time::{Duration, SystemTime};

use anyhow::{Context, Result, ensure};
use xshell::{Shell, cmd};

/// The live benchmark runs `id` from here.
const FOLDER: &str = "target/recordings";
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

/// Programs too large to run in full, of which `nest` chooses this many runs.
const PARTIAL_RUNS: &str = "2000";

/// One of Debian's source packages, and how to build it with coverage.
struct Package {
    version: &'static str,
    folder: &'static str,
    build: &'static str,
    /// What the build leaves.
    program: &'static str,
}

const COREUTILS: Package = Package {
    version: "coreutils=9.1-1",
    folder: "coreutils-9.1",
    build: "./configure --quiet FORCE_UNSAFE_CONFIGURE=1 'CFLAGS=-O0 --coverage'; make --quiet MAKEINFO=true",
    program: "src/uname",
};
const TREE: Package = Package {
    version: "tree=2.1.0-1",
    folder: "tree-2.1.0",
    build: "make --quiet 'CFLAGS=-O0 --coverage' LDFLAGS=--coverage",
    program: "tree",
};
const DIFFUTILS: Package = Package {
    version: "diffutils=1:3.8-4",
    folder: "diffutils-3.8",
    // Debian's patches would have Automake run again.
    build: "./configure --quiet CFLAGS=-O0 ACLOCAL=true AUTOCONF=true AUTOHEADER=true AUTOMAKE=true
        make --quiet -C lib
        make --quiet -C src 'CFLAGS=-O0 --coverage'",
    program: "src/diff",
};

const FIXTURE: [(&str, &str); 15] = [
    ("text", "plain\n\n\n\ta tab, a bell \x07 and a café\r\nno end"),
    ("old", "old\n"),
    ("new", "new\n"),
    ("left", "a,1 x\nb,2 y\nc\n"),
    ("right", "a,1 z\nc,3 w\nd,4\n"),
    ("before/main.c", "int main(void)\n{\n\tstart();\n\twork( 1 );\n\n\trest();\n\tstop();\n}\n"),
    (
        "after/main.c",
        "int main(void)\n{\n\tSTART();\n\twork(1); \n\trest();\n\tlog();\n\tstop();\n}\n",
    ),
    ("before/docs/read me.txt", "same\n"),
    ("after/docs/read me.txt", "same\n"),
    ("before/docs/old/notes-10.txt", "gone\r\n"),
    ("before/docs/old/notes-9.txt", "gone too\n"),
    ("before/logo.bin", "\0one"),
    ("after/logo.bin", "\0two"),
    ("before/.gitignore", "*.bin\n"),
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
        COREUTILS.build(shell, &jobs)?;
        let _sources = shell.push_dir(COREUTILS.folder);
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
    for (name, package, operands) in [("tree", TREE, "before"), ("diff", DIFFUTILS, "before after")]
    {
        if is_wanted(name) {
            package.build(shell, &jobs)?;
            let _sources = shell.push_dir(package.folder);
            let command = format!("./{} {{args}} {operands}", package.program);
            let flags =
                ["--exec", &command, "--coverage", "gcov", "--max-configurations", PARTIAL_RUNS];
            record(name, "csv.gz", &flags)?;
        }
    }
    if is_wanted("pycodestyle") {
        cmd!(shell, "python3 -m venv python").run()?;
        cmd!(shell, "python/bin/pip install --quiet coverage {PYCODESTYLE}").run()?;
        let command = "python/bin/python -m pycodestyle {args} untidy.py";
        record(
            "pycodestyle",
            "csv.gz",
            &[
                "--exec",
                command,
                "--coverage",
                "coverage.py",
                "--include",
                "pycodestyle.py",
                "--strategy",
                "sweep",
            ],
        )?;
    }
    Ok(())
}

impl Package {
    fn build(&self, shell: &Shell, jobs: &str) -> Result<()> {
        let Self { version, folder, build, program } = self;
        if shell.path_exists(format!("{folder}/{program}")) {
            return Ok(());
        }
        cmd!(shell, "apt-get source {version}")
            .run()
            .context("this needs Debian 12, with dpkg-dev and a deb-src entry in APT's sources")?;
        let _sources = shell.push_dir(folder);
        Ok(cmd!(shell, "sh -ec {build}").env("MAKEFLAGS", format!("-j{jobs}")).run()?)
    }
}
