//! Configurations as people type them: settings such as `s=1 e=2`, or a condition.

use crate::error::{Error, Result};
use crate::space::{Formula, Literal, Space, switch_position};

/// Some valid configuration must meet it.
pub(crate) fn typed_condition(text: &str, space: &Space) -> Result<Formula> {
    let words = text.split([' ', ',']).filter(|word| !word.is_empty());
    let is_setting = |(name, value): &(&str, &str)| {
        !name.ends_with(['!', '<', '>']) && !name.is_empty() && !value.starts_with('=')
    };
    let settings: Option<Vec<(&str, &str)>> =
        words.map(|word| word.split_once('=').filter(is_setting)).collect();
    let literal = |(name, value): (&str, &str)| {
        let names = space.options().map(|option| space.name(option));
        let unknown = || Error::new(format!("there is no option `{name}`")).suggesting(name, names);
        let option = space.option(name).ok_or_else(unknown)?;
        Ok(match space.switched_on(option).zip(switch_position(value)) {
            Some((on, true)) => Formula::Literal(Literal::single(option, on)),
            Some((on, false)) => Formula::Literal(Literal::single(option, on).negated(space)),
            None => Formula::Literal(Literal::single(option, space.value(option, value)?)),
        })
    };
    let formula = match settings {
        Some(settings) => {
            Formula::all(settings.into_iter().map(literal).collect::<Result<Vec<_>>>()?)
        }
        None => Formula::parse(text, space)?,
    };
    let is_possible = formula.example(space).is_some();
    is_possible
        .then_some(formula)
        .ok_or_else(|| Error::new("no valid configuration has those settings"))
}
