//! Other rules that the rows cannot tell from one that was found.

use super::edits::{joined, part_at, paths, replaced, terms};
use super::length::Lengths;
use super::sample::{Feature, Region, Sample};
use crate::bits::Bits;
use crate::space::{Formula, Literal};

const MOST: usize = 3;
/// With many values, an option fits a few rows by chance. So a rival may be only this much longer.
const MOST_EXTRA_BITS: f64 = 12.0;

/// The shortest rules that could stand for `rules[at]` and change no prediction of `known`, though
/// they would change that of some valid configuration. Each has another literal in one place, or one more.
pub(super) fn rivals(
    sample: &Sample,
    lengths: &Lengths,
    known: &Bits,
    rules: &[Formula],
    at: usize,
) -> Vec<Formula> {
    let (space, rule) = (sample.space, &rules[at]);
    let others = Formula::any([&rules[..at], &rules[at + 1..]].concat());
    let open = known.without(&sample.rows(&others));
    let mut found = Vec::new();
    for path in paths(rule) {
        let Formula::Literal(literal) = part_at(rule, &path) else { continue };
        let region =
            Region::new(&sample.decided_by(rule, &path).and(&open), &sample.rows_of(literal));
        let alike = sample.features.iter().flat_map(|feature| separators(sample, feature, &region));
        found.extend(alike.map(|other| replaced(space, rule, &path, &Formula::of(other, space))));
    }
    // What one of the rule's own settings always comes with is no rival, but how the table is made.
    let own = Region::new(&sample.rows(rule).and(known), known);
    let narrower = sample.features.iter().filter(|f| !rule.options().contains(f.option.index()));
    for literal in
        narrower.filter_map(|feature| separators(sample, feature, &own).into_iter().next())
    {
        let outside = known.without(&sample.rows_of(&literal));
        let (parts, literal) = (terms(rule, true), Formula::of(literal, space));
        if parts.iter().all(|part| sample.rows(part).intersects(&outside)) {
            found.push(joined(space, true, [rule.clone(), literal]));
        }
    }
    let bits = |formula: &Formula| lengths.formula(sample, formula);
    found.retain(|rival| rival != rule && bits(rival) <= bits(rule) + MOST_EXTRA_BITS);
    found.sort_by(|a, b| bits(a).total_cmp(&bits(b)).then(a.cmp(b)));
    found.dedup();
    let with = |rule: &Formula| Formula::any([others.clone(), rule.clone()]);
    let differs = |rival: &Formula| with(rival).differs_from(&with(rule), space).is_some();
    found.into_iter().take(4 * MOST).filter(differs).take(MOST).collect()
}

/// The narrowest and the widest literal of one option that hold on just the wanted rows. They are
/// thresholds if those will do.
fn separators(sample: &Sample, feature: &Feature, region: &Region) -> Vec<Literal> {
    let mut tallies = Vec::new();
    feature.count(region, &mut tallies);
    let values = 0..tallies.len();
    let inside: Bits = values.clone().filter(|&value| tallies[value].wanted > 0).collect();
    let outside: Bits = values.filter(|&value| tallies[value].unwanted > 0).collect();
    if inside.intersects(&outside) {
        return Vec::new();
    }
    let widest = Bits::below(sample.space.arity(feature.option)).without(&outside);
    let from_one_end = |order: Vec<usize>| {
        let narrow = 1 + order.iter().rposition(|&value| inside.contains(value))?;
        let wide = order.iter().position(|&value| outside.contains(value)).unwrap_or(order.len());
        let sets = [narrow, wide].map(|end| Bits::from_iter(order[..end].iter().copied()));
        (narrow <= wide && inside.is_subset(&sets[0])).then_some(sets)
    };
    let thresholds = feature.ascending.as_ref().and_then(|ascending| {
        let order = ascending.iter().map(|value| value.index());
        let ends = [order.clone().collect(), order.rev().collect()].map(from_one_end);
        ends.into_iter().flatten().min_by_key(|[narrow, _]| narrow.len())
    });
    let sets = thresholds.unwrap_or([inside, widest]);
    sets.map(|values| Literal { option: feature.option, values }).into()
}
