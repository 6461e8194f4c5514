//! Comparisons of an option whose values have an order but are not all integers, such as versions.

use super::compiler::Compiler;
use crate::language::Operator;
use crate::space::{OptionId, as_integer};

impl Compiler<'_> {
    /// The values for which `option operator bound` holds, if it is such a comparison and `bound`
    /// is one of them.
    pub fn values_beyond(
        &self,
        option: OptionId,
        operator: Operator,
        bound: &str,
    ) -> Option<Vec<String>> {
        let values = self.space.values(option);
        if values.iter().all(|value| as_integer(value).is_some()) {
            return None;
        }
        let ascending = self.space.ascending(option)?;
        let at = ascending.iter().position(|value| values[value.index()] == bound)?;
        let range = match operator {
            Operator::Less => &ascending[..at],
            Operator::AtMost => &ascending[..=at],
            Operator::Greater => &ascending[at + 1..],
            Operator::AtLeast => &ascending[at..],
            _ => return None,
        };
        Some(range.iter().map(|value| values[value.index()].clone()).collect())
    }
}
