//! Finds a few options that suffice to tell every hit from every miss.
//!
//! Where runs cannot be chosen, gain alone may split on options that fit them by chance, above the
//! ones that matter. A tree over fewer options has less room for that.

use super::nodes::Tree;
use crate::bits::Bits;
use crate::coverage::{Coverage, Samples};
use crate::space::{Literal, OptionId, Space};

/// A tree that tests more options than this is not worth the time.
const MOST_OPTIONS: usize = 32;

/// Options that `tree` tests, from which none can be spared. `None` if it tests too many.
pub(crate) fn fewer_options(
    space: &Space,
    coverage: &Coverage,
    hits: &Bits,
    tree: &Tree,
) -> Option<Vec<OptionId>> {
    let mut kept: Vec<OptionId> = Vec::new();
    for option in tree.tests().map(|test| test.option) {
        kept.extend((kept.len() <= MOST_OPTIONS && !kept.contains(&option)).then_some(option));
    }
    let tested = Some(kept.len()).filter(|&count| count <= MOST_OPTIONS)?;
    for index in (0..tested).rev() {
        let option = kept.remove(index);
        if !suffice(space, coverage, hits, &coverage.samples_since(0), &kept) {
            kept.insert(index, option);
        }
    }
    kept.sort_unstable();
    Some(kept)
}

fn suffice(
    space: &Space,
    coverage: &Coverage,
    hits: &Bits,
    samples: &Samples,
    options: &[OptionId],
) -> bool {
    let each_value_does = |(&option, rest): (&OptionId, &[OptionId])| {
        let part = |value| {
            coverage.columns.select(space, samples.clone(), &Literal::single(option, value))
        };
        space.value_ids(option).all(|value| suffice(space, coverage, hits, &part(value), rest))
    };
    [0, samples.len()].contains(&samples.count_in(hits))
        || options.split_first().is_some_and(each_value_does)
}
