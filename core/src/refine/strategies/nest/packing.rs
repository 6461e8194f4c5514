//! Packs the debts of many trees into each configuration, the weakest first.

use std::ops::Range;

use super::atlas::Atlas;
use super::ledger::Debt;
use super::members::Forecast;
use super::scout::Scout;
use super::site::Site;
use super::steering::Helm;
use crate::bits::Bits;
use crate::refine::search::Context;
use crate::refine::strategies::probing::classes::Classes;
use crate::refine::strategies::probing::debt::Owed;
use crate::refine::strategies::probing::row::take_if_scarce;
use crate::refine::strategies::tuning::nest::MOST_MISFITS;
use crate::space::{Configuration, Cube, Literal};

pub struct Packer<'a> {
    pub helm: Helm<'a>,
    pub atlas: &'a Atlas,
    pub classes: &'a Classes,
    pub scout: Option<&'a Scout>,
}

impl Packer<'_> {
    /// Hands out a number of configurations within `batch`, or fewer if that pays everything. It
    /// goes past the least only for debts of the earliest turn, which the others ride along with.
    pub fn pack(&mut self, context: &mut Context, mut open: Vec<&mut Debt>, batch: Range<usize>) {
        open.retain_mut(|debt| self.choose_way(context, debt) && self.tighten(context, debt));
        let start = context.supply.runs.len();
        let Some(earliest) = open.first().map(|debt| debt.turn) else { return };
        while let Some(leader) = open.first()
            && context.supply.budget_left() > 0
            && !context.settings.__alarm.has_rung()
            && context.supply.runs.len() - start
                < if leader.turn == earliest { batch.end } else { batch.start }
        {
            match self.configuration(context, &open) {
                Ok(config) => self.pay(context, &mut open, &config),
                Err(impossible) => self.forgive(context, &mut open, &impossible),
            }
        }
    }

    /// Settles on one way into the site, which makes the debt a plain cube that is quick to pack.
    /// Singles keep every way, since each may allow settings that the others do not. Says whether
    /// anything is still owed.
    fn choose_way(&mut self, context: &mut Context, debt: &mut Debt) -> bool {
        let is_singles = matches!(debt.owed, Owed::Singles(_));
        if debt.way.is_none() && !debt.site.needs.is_empty() && !is_singles {
            match self.way_into(context, debt) {
                Some(cube) => {
                    debt.owed.confine(context.space, self.classes, &cube);
                    debt.way = Some(Site { cube, ..Site::default() });
                }
                None => debt.owed = Owed::PAID,
            }
        }
        !debt.owed.is_paid()
    }

    /// In a large model most impossible tests are plainly so, and too many to find out one by one.
    /// Says whether anything is still owed.
    fn tighten(&self, context: &mut Context, debt: &mut Debt) -> bool {
        let solver = context.supply.valid.solver.as_mut();
        if let Some(solver) = solver.filter(|_| context.space.is_constrained()) {
            match solver.tightened(&debt.way.as_ref().unwrap_or(&debt.site).cube) {
                Some(cube) => debt.owed.confine(context.space, self.classes, &cube),
                None => debt.owed = Owed::PAID,
            }
        }
        !debt.owed.is_paid()
    }

    fn way_into(&mut self, context: &mut Context, debt: &Debt) -> Option<Cube> {
        let mut row = self.helm.new_row();
        let site = debt.way.as_ref().unwrap_or(&debt.site);
        self.helm.board(context, &mut row, debt.origin, site, &[]).then_some(row.cube)
    }

    /// Hands out one configuration for the first debt and whichever others fit.
    ///
    /// # Errors
    /// The first debt's test, if no configuration can pay it.
    fn configuration(
        &mut self,
        context: &mut Context,
        debts: &[&mut Debt],
    ) -> Result<Configuration, Vec<Literal>> {
        let (space, classes) = (context.space, self.classes);
        let (mut row, mut leading_test, mut misfits) = (self.helm.new_row(), None, 0);
        let (mut open, mut singles) = (classes.within(space, &row.cube), Bits::default());
        for debt in debts {
            let site = debt.way.as_ref().unwrap_or(&debt.site);
            if !row.may_take(&site.cube) || !self.helm.fits(&row.cube, site) {
                continue;
            }
            let random = &mut context.supply.random;
            let Some(test) = debt.owed.test(space, classes, &row.cube, open, random) else {
                continue;
            };
            if self.helm.board(context, &mut row, debt.origin, site, &test) {
                if let (Owed::Singles(unseen), Some(_)) = (&debt.owed, self.scout) {
                    singles.add_all(unseen);
                }
                leading_test.get_or_insert(test);
                open = classes.within(space, &row.cube);
            } else if leading_test.is_none() {
                return Err(test);
            } else if misfits == MOST_MISFITS {
                break;
            } else {
                misfits += 1;
            }
        }
        self.scout.inspect(|scout| scout.fill(context, &mut row, &singles));
        let wish = context.supply.wish(space, &row.cube);
        row.finish(context, &wish).ok_or(leading_test.unwrap_or_default())
    }

    /// A test counts once it is handed out, so one that gives no outcome is not asked for for ever.
    /// The debts that it served go behind the others of their turn, so each comes to lead a row.
    fn pay(&self, context: &Context, open: &mut Vec<&mut Debt>, config: &Configuration) {
        let space = context.space;
        let settings: Bits = space.options().map(|o| space.setting(o, config[o])).collect();
        let present = self.classes.of_values(context, &config.0);
        let mut forecast = Forecast::new(context, self.atlas, config);
        let is_served = |debt: &mut &mut Debt| {
            !debt.site.cube.excluded().intersects(&settings)
                && debt.site.needs.iter().all(|&need| forecast.meets(context, need))
        };
        let mut served = Vec::from_iter(open.extract_if(.., is_served));
        served.iter_mut().for_each(|debt| debt.owed.pay(&settings, present));
        open.extend(served.into_iter().filter(|debt| !debt.owed.is_paid()));
        open.sort_by_key(|debt| debt.turn);
    }

    fn forgive(&mut self, context: &mut Context, open: &mut Vec<&mut Debt>, test: &[Literal]) {
        let debt = &mut *open[0];
        debt.owed.forgive(context.space, self.classes, test);
        let site = debt.way.as_ref().unwrap_or(&debt.site);
        if test.is_empty()
            || (site.needs.is_empty() && take_if_scarce(context, debt.origin, &site.cube))
            || self.way_into(context, debt).is_none()
        {
            debt.owed = Owed::PAID;
        }
        if debt.owed.is_paid() {
            open.remove(0);
        }
    }
}
