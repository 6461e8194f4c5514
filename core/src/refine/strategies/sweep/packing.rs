//! Packs the debts of many paths into each configuration, the weakest first.

use super::path::Path;
use crate::bits::Bits;
use crate::refine::search::Context;
use crate::refine::strategies::probing::classes::{ClassSet, Classes};
use crate::refine::strategies::probing::debt::Owed;
use crate::refine::strategies::probing::row::{Row, take_if_scarce};
use crate::space::{Configuration, Literal, OptionId};

pub(super) struct Debt {
    pub path: Path,
    pub owed: Owed,
}

/// Hands out up to `batch` configurations, and leaves in `debts` those that are not yet paid.
pub(super) fn pack(context: &mut Context, classes: &Classes, debts: &mut Vec<Debt>, batch: usize) {
    let end = context.supply.runs.len() + batch.min(context.supply.budget_left());
    // Each debt leads a row in its turn, so that none waits for a weaker one to be paid in full.
    let mut open: Vec<&mut Debt> = debts.iter_mut().collect();
    while !open.is_empty() && context.supply.runs.len() < end {
        match configuration(context, classes, &open) {
            Ok(config) => {
                let space = context.space;
                let settings: Bits = space.options().map(|o| space.setting(o, config[o])).collect();
                let present = classes.of_values(context, &config.0);
                let is_served =
                    |debt: &mut &mut Debt| !debt.path.cube.excluded().intersects(&settings);
                let mut served: Vec<&mut Debt> = open.extract_if(.., is_served).collect();
                served.iter_mut().for_each(|debt| debt.owed.pay(&settings, present));
                open.extend(served.into_iter().filter(|debt| !debt.owed.is_paid()));
            }
            Err(impossible) => {
                forgive(context, classes, open[0], &impossible);
                if open[0].owed.is_paid() {
                    open.remove(0);
                }
            }
        }
    }
    debts.retain(|debt| !debt.owed.is_paid());
}

/// Hands out one configuration for the first debt and whichever others fit.
///
/// # Errors
/// The first debt's test, if no configuration can pay it.
fn configuration(
    context: &mut Context,
    classes: &Classes,
    debts: &[&mut Debt],
) -> Result<Configuration, Vec<Literal>> {
    let mut row = Row::default();
    let mut riders: Vec<&Debt> = Vec::new();
    let mut leading_test = Vec::new();
    let mut open = classes.within(context.space, &row.cube);
    for debt in debts {
        if !row.may_take(&debt.path.cube) {
            continue;
        }
        let random = &mut context.supply.random;
        let Some(test) = debt.owed.test(context.space, classes, &row.cube, open, random) else {
            continue;
        };
        if row.take(context, debt.path.origin, &debt.path.cube, &test) {
            riders.push(debt);
            open = classes.within(context.space, &row.cube);
        }
        match riders[..] {
            [] => return Err(test),
            [only] if std::ptr::eq(only, &**debt) => leading_test = test,
            _ => {}
        }
    }
    let wish = fill(context, classes, &row, &riders, open);
    row.finish(context, &wish).ok_or(leading_test)
}

/// Gives each option that is still free the value that pays the most.
fn fill(
    context: &mut Context,
    classes: &Classes,
    row: &Row,
    riders: &[&Debt],
    mut open: ClassSet,
) -> Configuration {
    let space = context.space;
    let mut wish = context.supply.wish(space, &row.cube);
    let class = |option, value| classes.of_setting[space.setting(option, value)];
    let order = context.supply.random.order(wish.0.len()).into_iter().map(OptionId::new);
    let (fixed, free): (Vec<_>, Vec<_>) = order.partition(|&o| row.cube.count(space, o) == 1);
    let mut settled: ClassSet = fixed.into_iter().map(|option| class(option, wish[option])).sum();
    for option in free {
        let worth = |value| -> u32 {
            riders
                .iter()
                .map(|debt| debt.owed.worth(space, classes, option, value, settled, open))
                .sum()
        };
        let drawn = wish[option];
        let best =
            row.cube.values(space, option).max_by_key(|&value| (worth(value), value == drawn));
        wish.0[option.index()] = best.unwrap_or(drawn);
        settled |= class(option, wish[option]);
        open &= !classes.of_option[option.index()] | settled;
    }
    wish
}

fn forgive(context: &mut Context, classes: &Classes, debt: &mut Debt, test: &[Literal]) {
    if take_if_scarce(context, debt.path.origin, &debt.path.cube) {
        debt.owed = Owed::PAID;
    }
    debt.owed.forgive(context.space, classes, test);
}
