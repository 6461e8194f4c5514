//! The `sweep` strategy: every path owes tests, and one configuration pays those of many trees.

mod border;
mod confirm;
mod ledger;
mod packing;
mod trees;

use super::baselines::Exhaustive;
use super::probing::classes::Classes;
use super::probing::{corners, defaults};
use crate::refine::search::{BLIND_RUNS, Context, Search};
use crate::refine::step::{Mode, StopReason};
use crate::space::ValueId;
use ledger::{Ledger, Stage};
pub(super) use trees::SweepTrees;

/// An iteration adds at most this share of the runs so far, so that few go to a broken tree.
const BATCH_DIVISOR: usize = 10;
const LARGEST_BATCH: usize = 100_000;
/// A space is finished once what is left of it is this share of the runs so far.
const NEARLY_SPENT_DIVISOR: usize = 4;

#[derive(Default)]
pub(super) struct Sweep {
    classes: Classes,
    ledger: Ledger,
    /// The defaults whose corner was last tried.
    defaults: Vec<Option<ValueId>>,
    /// How many runs there had been when a tree last changed, and the confirming runs since.
    surprised_at: usize,
    confirmations: usize,
}

impl Search for Sweep {
    fn begin(&mut self, context: &mut Context) -> Mode {
        context.supply.covering_array(context.space, &Default::default(), &[]);
corners::extremes(context);
        Mode::Initial
    }

    fn plan(&mut self, context: &mut Context) -> Result<Mode, StopReason> {
        let Context { coverage, forest, settings, .. } = *context;
        let runs = coverage.runs();
        if forest.changed_at() > self.surprised_at {
            // Runs that the strategy did not choose may have come since. They count for half.
            (self.surprised_at, self.confirmations) =
                (forest.changed_at(), (runs - forest.changed_at()) / 2);
        }
        if context.supply.left() <= runs / NEARLY_SPENT_DIVISOR {
            return Ok(Exhaustive.begin(context));
        }
        self.classes.update(context);
        let batch = (runs / BATCH_DIVISOR).max(settings.batch).clamp(1, LARGEST_BATCH);
        if self.ledger.pay(context, &self.classes, Stage::Singles, batch) {
            return Ok(Mode::Sweep);
        }
        if self.ledger.pay(context, &self.classes, Stage::Borders, batch) {
            return Ok(Mode::Sweep);
        }
        let defaults = defaults::guess(context, &self.classes);
        if defaults != self.defaults {
            self.defaults = defaults;
            if corners::around(context, &self.classes, &self.defaults)
            {
                return Ok(Mode::Corners);
            }
        }
        let missing = self.confirmations_wanted(context).saturating_sub(self.confirmations);
        if missing == 0 {
            return Err(StopReason::Confirmed);
        }
        self.confirmations += missing.min(batch);
        confirm::draw(context, &self.defaults, missing.min(batch));
        Ok(Mode::Confirm)
    }
}

impl Sweep {
    fn confirmations_wanted(&self, context: &Context) -> usize {
        const MOST_FOR_IDLE_OPTIONS: usize = 4_000;
        // A program that went on surprising for long has more rare cases, so the share grows.
        let share = 0.25 + 0.35 * (self.surprised_at as f64 / 10_000.0).min(1.0);
        // Options exist to matter. Those with no known effect may guard code that no run has
        // reached, and with no default to lean to, only chance gets past them.
        let idle = context
            .space
            .options()
            .filter(|&option| self.classes.is_idle(context.space, option))
            .count();
        let blind = self.defaults.iter().filter(|default| default.is_none()).count().min(100);
        let for_idle = (24 + 10 * idle).max(blind.pow(3) * 3 / 5).min(MOST_FOR_IDLE_OPTIONS);
        let least = if context.coverage.groups().len() == 0 { BLIND_RUNS } else { for_idle };
        let wanted = (self.surprised_at as f64 * share).max(least as f64) * context.settings.effort;
        wanted as usize
    }
}
