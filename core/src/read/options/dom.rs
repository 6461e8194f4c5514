//! `.dom` files: one option a line, its name and then its values.

use crate::error::Result;
use crate::space::{Space, SpaceBuilder};

pub(super) fn read(text: &str) -> Result<Space> {
    let mut options = SpaceBuilder::default();
    for (index, line) in text.lines().enumerate() {
        let mut words =
            line.split('#').next().unwrap_or_default().split_whitespace().map(str::to_owned);
        if let Some(name) = words.next() {
            options.add(name, words).map_err(|error| error.on_line(index + 1))?;
        }
    }
    Ok(options.finish())
}
