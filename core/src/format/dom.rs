//! `.dom` files: one option a line, its name and then its values.

use crate::error::{Error, Result};
use crate::space::{Space, SpaceBuilder};

pub(super) fn read(text: &str) -> Result<Space> {
    let mut options = SpaceBuilder::default();
    for (index, line) in text.lines().enumerate() {
        let mut words =
            line.split('#').next().unwrap_or_default().split_whitespace().map(str::to_owned);
        if let Some(name) = words.next() {
            options.add(name, words.collect()).map_err(|error| error.on_line(index + 1))?;
        }
    }
    let space = options.finish();
    match space.options().len() {
        0 => Err(Error::new("there are no options")
            .with_help("write one a line: its name, then its values")),
        _ => Ok(space),
    }
}
