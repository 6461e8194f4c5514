//! Small changes to a formula. A *path* leads to one of its parts, by a position at each level.

use crate::space::{Formula, Space};

fn parts(formula: &Formula) -> &[Formula] {
    match formula {
        Formula::And(parts) | Formula::Or(parts) => parts,
        _ => &[],
    }
}

/// What `formula` joins by *and*, or by *or*. It is its own only term if it is no such join.
pub(super) fn terms(formula: &Formula, conjunction: bool) -> &[Formula] {
    match (formula, conjunction) {
        (Formula::And(parts), true) | (Formula::Or(parts), false) => parts,
        (&Formula::Constant(value), _) if value == conjunction => &[],
        _ => std::slice::from_ref(formula),
    }
}

/// The whole first, and each part before its own.
pub(super) fn paths(formula: &Formula) -> Vec<Vec<usize>> {
    let below = parts(formula).iter().enumerate().flat_map(|(at, part)| {
        paths(part).into_iter().map(move |path| [&[at], &path[..]].concat())
    });
    [Vec::new()].into_iter().chain(below).collect()
}

pub(super) fn part_at<'a>(formula: &'a Formula, path: &[usize]) -> &'a Formula {
    path.iter().fold(formula, |formula, &step| &parts(formula)[step])
}

/// A join in one form: literals first, in their options' order, and at most one for each option.
pub(super) fn joined(
    space: &Space,
    conjunction: bool,
    parts: impl IntoIterator<Item = Formula>,
) -> Formula {
    let mut parts = terms(&Formula::join(conjunction, parts), conjunction).to_vec();
    parts.sort();
    parts.dedup_by(|next, kept| match (next, kept) {
        (Formula::Literal(next), Formula::Literal(kept)) if next.option == kept.option => {
            let (a, b) = (&kept.values, &next.values);
            kept.values = if conjunction { a.and(b) } else { a.or(b) };
            true
        }
        (next, kept) => next == kept,
    });
    let plain = |part| match part {
        Formula::Literal(literal) => Formula::of(literal, space),
        other => other,
    };
    Formula::join(conjunction, parts.into_iter().map(plain))
}

pub(super) fn replaced(space: &Space, formula: &Formula, path: &[usize], new: &Formula) -> Formula {
    let [step, rest @ ..] = path else { return new.clone() };
    let part = |(at, part): (usize, &Formula)| match at == *step {
        true => replaced(space, part, rest, new),
        false => part.clone(),
    };
    joined(space, matches!(formula, Formula::And(_)), parts(formula).iter().enumerate().map(part))
}

/// Each way to write a join with some terms that its parts share taken out of them, as
/// `a && (b || c)` is of `a && b || a && c`.
pub(super) fn factored(space: &Space, formula: &Formula) -> Vec<Formula> {
    let outer = matches!(formula, Formula::And(_));
    let mut all = Vec::from_iter(parts(formula).iter().flat_map(|part| terms(part, !outer)));
    all.sort();
    let shared = all.chunk_by(|a, b| a == b).filter(|same| same.len() > 1).map(|same| same[0]);
    let take_out = |term: &Formula| {
        let (with, without): (Vec<&Formula>, Vec<&Formula>) =
            parts(formula).iter().partition(|part| terms(part, !outer).contains(term));
        let is_common =
            |term: &&Formula| with.iter().all(|part| terms(part, !outer).contains(term));
        let rest = |part: &&Formula| {
            joined(space, !outer, terms(part, !outer).iter().filter(|t| !is_common(t)).cloned())
        };
        let common = terms(with[0], !outer).iter().filter(is_common).cloned();
        let inner =
            joined(space, !outer, common.chain([joined(space, outer, with.iter().map(rest))]));
        joined(space, outer, without.into_iter().cloned().chain([inner]))
    };
    shared.map(take_out).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{agree, random_formula, random_space, seeds};

    #[test]
    fn joining_and_factoring_keep_the_meaning() {
        let mut factorings = 0;
        for mut random in seeds(400) {
            let space = random_space(&mut random, 4);
            let formula = random_formula(&mut random, &space, 3);
            for path in paths(&formula) {
                let part = part_at(&formula, &path);
                let forms = factored(&space, part);
                factorings += forms.len();
                for form in forms.iter().chain([part]) {
                    assert!(agree(&space, &replaced(&space, &formula, &path, form), &formula));
                }
            }
        }
        assert!(factorings > 100);
    }
}
