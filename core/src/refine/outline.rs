//! Writes each interaction under a parent, with only what it adds.

use crate::alarm::Alarm;
use crate::coverage::{Coverage, GroupId};
use crate::formula::Remainders;
use crate::space::{Formula, Space};

/// The enclosing block is nearly always among this many of the narrowest locations that could be.
const PARENTS_TRIED: usize = 12;

/// For each group, its parent and what it adds. A parent has more hits, so there is no circle.
pub(super) fn outline(
    space: &Space,
    coverage: &Coverage,
    formulas: &[Formula],
    alarm: &Alarm,
) -> Vec<(Option<GroupId>, Formula)> {
    if alarm.has_rung() {
        return formulas.iter().map(|formula| (None, formula.clone())).collect();
    }
    let mut remainders = Remainders::new(space, formulas);
    let by_hits = coverage.by_hits();
    let place = |group: GroupId| {
        let formula = &formulas[group.0];
        let may_nest = formula.literals() > 1 && !alarm.has_rung();
        let candidates = coverage.enclosing(group, &by_hits).take_while(|_| may_nest);
        let under = |parent: GroupId| Some((Some(parent), remainders.of(group.0, parent.0)?));
        // A parent counts as one term. On a tie the narrowest is taken, as the code would nest.
        let terms = |(parent, given): &(Option<GroupId>, Formula)| {
            given.literals() + usize::from(parent.is_some())
        };
        let nested = candidates.take(PARENTS_TRIED).filter_map(under);
        nested.chain([(None, formula.clone())]).min_by_key(terms).expect("it can stand alone")
    };
    coverage.groups().map(place).collect()
}
