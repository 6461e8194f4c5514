//! `.dom` files: one option a line, its name and then its values.

use crate::error::Result;
use crate::space::{Space, SpaceBuilder};

pub(super) fn words(line: &str) -> impl Iterator<Item = &str> + Clone {
    line.split('#').next().unwrap_or_default().split_whitespace()
}

pub(super) fn read(text: &str) -> Result<Space> {
    let mut options = SpaceBuilder::default();
    for (line, number) in text.lines().zip(1..) {
        let mut words = words(line);
        if let Some(name) = words.next() {
            options.add(name.to_owned(), words).map_err(|error| error.on_line(number))?;
        }
    }
    Ok(options.finish())
}
