//! `gentree init`: drafts `gentree.toml` from what a program's `--help` prints.

mod help;

use std::io::Write;
use std::path::Path;

use toml::Value;

use crate::failure::{Failure, tell};
use crate::live::{output_of, quoted};
use crate::project::FILE;
use help::{Flag, Takes};

/// With these a program does nothing else, which would waste half of the runs each.
const ENDING: [&str; 3] = ["--help", "--version", "--usage"];

fn text(word: &str) -> String {
    Value::from(word).to_string()
}

fn line(Flag { name, takes, meaning }: &Flag) -> String {
    let listed =
        |values: &[String]| Vec::from_iter(values.iter().map(|value| text(value))).join(", ");
    let (is_ready, values) = match takes {
        Takes::Nothing => (!ENDING.contains(&name.as_str()), text("on")),
        Takes::OneOf(values) => (true, listed(values)),
        Takes::Any(placeholder) => (false, text(placeholder)),
    };
    let remark = if meaning.is_empty() { String::new() } else { format!("  # {meaning}") };
    format!("{}{} = [\"off\", {values}]{remark}\n", if is_ready { "" } else { "# " }, text(name))
}

fn draft(command: &[String], flags: &[Flag]) -> String {
    let is_python = |word: &String| {
        word.ends_with(".py")
            || word.rsplit('/').next().is_some_and(|name| name.starts_with("python"))
    };
    let coverage = if command.iter().any(is_python) { "coverage.py" } else { "gcov" };
    let exec = Vec::from_iter(command.iter().map(|word| quoted(word))).join(" ") + " {args}";
    format!(
        "# Each key is a flag of `gentree run`.
version = 1

# Add the program's operands after {{args}}.
exec = {}
# gcov, coverage.py, lcov, report, stdout or exit
coverage = \"{coverage}\"
# Each run then has a fresh copy of this folder to work in.
# fixture = \"inputs\"

# Every one of these will be run: take out any that deletes, overwrites or waits.
# \"off\" leaves a flag out. A line with a comment sign before it needs real values, or ends the program at once.
[options]
{}",
        text(&exec),
        String::from_iter(flags.iter().map(line))
    )
}

pub fn init(command: &[String]) -> Result<(), Failure> {
    let path = Path::new(FILE);
    if path.exists() {
        return Err(Failure::input(format!("there is a {FILE} already: move it away first")));
    }
    let flags =
        help::flags(&output_of(&command[0], &[&command[1..], &["--help".into()]].concat())?);
    let file = std::fs::File::create_new(path);
    file.and_then(|mut file| file.write_all(draft(command, &flags).as_bytes()))
        .map_err(|cause| Failure::cannot("write", path, cause))?;
    match flags.len() {
        0 => tell(format_args!(
            "Wrote {FILE}. The program's --help names no flag, so list its options there."
        )),
        count => tell(format_args!(
            "Wrote {FILE}, with {count} flags. Read and edit it, and then give `gentree run`."
        )),
    }
    Ok(())
}
