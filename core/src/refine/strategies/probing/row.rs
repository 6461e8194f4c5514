//! A configuration in the making, which takes on as many paths as fit together.

use super::path::Path;
use crate::bits::Bits;
use crate::coverage::Samples;
use crate::refine::search::Context;
use crate::refine::step::Origin;
use crate::refine::strategies::tuning::probing::MOST_REFUSALS;
use crate::space::{Configuration, Cube, Literal};

#[derive(Default)]
pub struct Row {
    pub cube: Cube,
    pub origins: Vec<Origin>,
    /// The settings that are the only ones left to their option.
    fixed: Bits,
    refusals: usize,
    /// Of a recording, the unused rows that fit so far.
    rows: Option<Samples>,
}

impl Row {
    /// A quick test, which may pass a path that [`Row::take`] then refuses.
    pub fn may_take(&self, path: &Path) -> bool {
        self.refusals < MOST_REFUSALS && !self.fixed.intersects(path.cube.excluded())
    }

    /// Narrows it to `path` and `test`, unless no configuration that can be run would be left.
    pub fn take(&mut self, context: &Context, path: &Path, test: &[Literal]) -> bool {
        let space = context.space;
        let mut cube = self.cube.meet(&path.cube);
        test.iter().for_each(|literal| cube.restrict(space, literal));
        if cube != self.cube {
            let mut fixed = self.fixed.clone();
            for literal in path.literals.iter().chain(test) {
                let mut left =
                    space.settings(literal.option).filter(|&setting| cube.allows(setting));
                match (left.next(), left.next()) {
                    (None, _) => return false,
                    (Some(only), None) => fixed.insert(only),
                    _ => {}
                }
            }
            if !self.narrow_supply(context, &cube, path.literals.iter().chain(test)) {
                self.refusals += 1;
                return false;
            }
            (self.cube, self.fixed) = (cube, fixed);
        }
        if self.origins.last() != Some(&path.origin) {
            self.origins.push(path.origin);
        }
        true
    }

    /// Whether something can be run in `cube`, which is its own with the literals `added`.
    fn narrow_supply<'a>(
        &mut self,
        context: &Context,
        cube: &Cube,
        added: impl Iterator<Item = &'a Literal>,
    ) -> bool {
        let Context { space, supply, .. } = context;
        let Some(recording) = supply.recording() else {
            return !supply.region(space, supply.valid, cube).is_empty();
        };
        let rows = recording.narrow(space, self.rows.clone(), added);
        let fits = !rows.is_empty();
        if fits {
            self.rows = Some(rows);
        }
        fits
    }

    /// Hands out the new member of its cube that is nearest to `wish`, if there is one.
    pub fn finish(&self, context: &mut Context, wish: &Configuration) -> Option<Configuration> {
        let Context { space, supply, .. } = context;
        supply
            .find(space, supply.valid, &self.cube, wish)
            .filter(|config| supply.add(config, &self.origins))
    }
}
