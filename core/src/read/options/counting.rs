//! Constraints on how many of some conditions hold.

use crate::error::Result;
use crate::limits;
use crate::space::{Formula, HelperClause, Space};

/// By halves: one of them has none, and so on within each. Pairs would be quadratic in number.
pub(super) fn at_most_one(members: &[Formula], space: &Space) -> Formula {
    if members.len() < 2 {
        return Formula::Constant(true);
    }
    let halves = <[_; 2]>::from(members.split_at(members.len() / 2));
    let none = |half: &[Formula]| Formula::all(half.iter().map(|member| member.negated(space)));
    let within = halves.map(|half| at_most_one(half, space));
    Formula::all([Formula::any(halves.map(none))].into_iter().chain(within))
}

/// No run has two values that are meant to fail. Each parameter gives that it has one, and its line.
pub(super) fn allow_one_invalid(space: &mut Space, parameters: Vec<(Formula, usize)>) {
    let (invalid, lines): (Vec<_>, Vec<_>) =
        parameters.into_iter().filter(|(invalid, _)| *invalid != Formula::Constant(false)).unzip();
    if let Some(&line) = lines.get(1) {
        space.constrain(at_most_one(&invalid, space), line);
    }
}

/// No more than `most` of `members` may hold, and unless `excused` does, no fewer than `least`.
pub(super) fn bound(
    space: &mut Space,
    members: &[Formula],
    (least, most): (usize, usize),
    excused: Formula,
    line: usize,
) -> Result<()> {
    let require = |space: &mut Space, formula| {
        if formula != Formula::Constant(true) {
            space.constrain(formula, line);
        }
        Ok(())
    };
    let each = || members.iter().cloned();
    match most {
        _ if most >= members.len() => Ok(()),
        0 => require(space, Formula::any(each()).negated(space)),
        1 => require(space, at_most_one(members, space)),
        _ => at_most(space, members, most, Formula::Constant(false), line),
    }?;
    match least {
        0 => Ok(()),
        _ if least > members.len() => require(space, excused),
        _ if least == members.len() => {
            require(space, Formula::any([excused, Formula::all(each())]))
        }
        1 => require(space, Formula::any([excused].into_iter().chain(each()))),
        _ => {
            let absent = Vec::from_iter(members.iter().map(|member| member.negated(space)));
            at_most(space, &absent, members.len() - least, excused, line)
        }
    }
}

/// A counter in unary. Its helper for a member and a count is forced on once so many hold up to there.
fn at_most(
    space: &mut Space,
    members: &[Formula],
    most: usize,
    excused: Formula,
    line: usize,
) -> Result<()> {
    let (first, width) = (space.helpers() + 1, most + 1);
    let needed = members.len().saturating_mul(width).saturating_add(space.helpers());
    limits::check_count("helper variables", needed, limits::HELPERS)
        .map_err(|e| e.on_line(line))?;
    let reached = |member: usize, count: usize| (first + member * width + count - 1) as i32;
    let mut clauses = vec![(excused, vec![-reached(members.len() - 1, width)])];
    for (at, member) in members.iter().enumerate() {
        let absent = member.negated(space);
        clauses.push((absent.clone(), vec![reached(at, 1)]));
        for count in (1..=width).filter(|_| at > 0) {
            let before = -reached(at - 1, count);
            clauses.push((Formula::Constant(false), vec![before, reached(at, count)]));
            let one_more = || (absent.clone(), vec![before, reached(at, count + 1)]);
            clauses.extend((count < width).then(one_more));
        }
    }
    for (condition, numbers) in clauses {
        space.add_helper_clause(HelperClause { condition, numbers, line });
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::space::OptionId;

    #[test]
    fn just_the_counts_within_the_bounds_are_valid() {
        let free = Space::new((0..6).map(|n| (format!("o{n}"), ["0", "1"]))).unwrap();
        let on = |at| Formula::parse(free.name(OptionId::new(at)), &free).unwrap();
        for (size, least, most) in (0..6 * 7 * 7).map(|n| (n % 6, n / 6 % 7, n / 42)) {
            let (mut space, members) = (free.clone(), Vec::from_iter((0..size).map(on)));
            bound(&mut space, &members, (least, most), on(5), 1).unwrap();
            let mut checker = crate::formula::Checker::new(&space);
            for config in space.combinations() {
                let count = members.iter().filter(|member| member.holds(&config)).count();
                let fits = count <= most && (count >= least || on(5).holds(&config));
                assert_eq!(checker.check(&config).is_ok(), fits, "{least}..{most} of {size}");
            }
        }
    }
}
