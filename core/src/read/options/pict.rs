//! Models for Microsoft's PICT, with its default separators and without regard to case.

mod constraints;

use super::unsupported;
use crate::error::{Error, Result};
use crate::space::{Space, SpaceBuilder};

pub(super) fn read(text: &str) -> Result<Space> {
    let mut options = SpaceBuilder::default();
    let mut declared: Vec<(String, Vec<&str>)> = Vec::new();
    let mut lines = text
        .lines()
        .map(str::trim)
        .zip(1..)
        .filter(|(line, _)| !line.is_empty() && !line.starts_with('#'))
        .peekable();
    let is_parameter =
        |line: &str| line.split_once(':').is_some_and(|(name, _)| !name.contains(['[', '"']));
    // Sub-models only say how strong a covering array should be.
    while let Some((line, number)) =
        lines.next_if(|(line, _)| is_parameter(line) || line.starts_with('{'))
    {
        let Some((name, list)) = line.split_once(':').filter(|_| !line.starts_with('{')) else {
            continue;
        };
        if name.starts_with('$') {
            return Err(unsupported("result parameters, with `$`,", number));
        }
        let mut values = Vec::new();
        for value in list.split(',').map(str::trim).filter(|value| !value.is_empty()) {
            if let Some(other) = value.strip_prefix('<').and_then(|rest| rest.strip_suffix('>')) {
                let found =
                    declared.iter().find(|(known, _)| *known == other.trim().to_lowercase());
                let unknown = || {
                    Error::new(format!("there is no earlier parameter `{other}`")).on_line(number)
                };
                values.extend(
                    found
                        .ok_or_else(unknown)?
                        .1
                        .iter()
                        .take(crate::limits::VALUES + 1 - values.len().min(crate::limits::VALUES))
                        .copied(),
                );
            } else if value.starts_with('~') {
                return Err(unsupported("negative values, with `~`,", number));
            } else {
                values.push(first_name(value));
            }
        }
        options
            .add(name.trim().to_owned(), values.iter().copied())
            .map_err(|error| error.on_line(number))?;
        declared.push((name.trim().to_lowercase(), values));
    }
    let mut space = options.finish();
    for (formula, line) in constraints::read(lines, &space)? {
        space.constrain(formula, line);
    }
    Ok(space)
}

/// A value without its weight, which is only a hint, and without its aliases.
fn first_name(value: &str) -> &str {
    let weighted = value.strip_suffix(')').and_then(|rest| rest.rsplit_once('('));
    let value = weighted
        .filter(|(_, weight)| weight.trim().parse::<u32>().is_ok())
        .map_or(value, |(value, _)| value);
    value.split('|').next().unwrap_or(value).trim()
}
