//! Files that list options, and perhaps constraints.

mod acts;
mod dimacs;
mod dom;
mod pict;

use crate::error::{Error, ErrorKind, Result};
use crate::limits;
use crate::space::Space;

pub(super) const EXTENSIONS: [&str; 5] = ["dom", "pict", "acts", "cnf", "dimacs"];

type Reader = fn(&str) -> Result<Space>;

/// The reader for a text whose own first lines say what it is.
fn by_contents(text: &str) -> Option<Reader> {
    let mut lines =
        text.lines().map(str::trim).filter(|line| !line.is_empty() && !line.starts_with('#'));
    if lines.clone().find(|line| !line.starts_with("--")).is_some_and(acts::is_heading) {
        Some(acts::read)
    } else if lines
        .clone()
        .find(|line| !line.starts_with('c'))
        .is_some_and(|line| line.starts_with("p cnf"))
    {
        Some(dimacs::read)
    } else {
        let (name, _) = lines.next()?.split_once(':')?;
        // In a table a title may have a colon, but its header and rows have none so early.
        let is_parameter = |line: &str| {
            line.split_once(':').is_some_and(|(name, _)| !name.contains([',', ';', '\t', '"']))
        };
        let goes_on = lines.next().is_none_or(|line| is_parameter(line) || line.contains('['));
        (!name.contains([',', ';', '"', '{']) && goes_on).then_some(pict::read as Reader)
    }
}

pub(super) fn is_recognised(text: &str) -> bool {
    by_contents(text).is_some()
}

pub(super) fn read(text: &str, extension: &str) -> Result<Space> {
    if text.trim_start().starts_with("<?xml") || text.trim_start().starts_with("<System") {
        return Err(ErrorKind::Unsupported
            .error("ACTS's XML format is not supported")
            .with_help("save the model in its text format"));
    }
    limits::check_bytes("it", text.len(), limits::MODEL_BYTES)?;
    let reader = match extension {
        "dom" => dom::read,
        "pict" => pict::read,
        "acts" => acts::read,
        "cnf" | "dimacs" => dimacs::read,
        _ => by_contents(text).unwrap_or(dom::read),
    };
    let space = reader(text)?;
    if space.options().len() == 0 {
        return Err(Error::new("there are no options")
            .with_help("in a `.dom` file, write one a line: its name, then its values"));
    }
    space.check_constraints().map(|()| space)
}

fn unsupported(what: &str, line: usize) -> Error {
    ErrorKind::Unsupported.error(format!("{what} are not supported")).on_line(line)
}
