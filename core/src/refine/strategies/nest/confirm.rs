//! Fresh configurations that look for what the debts did not.

use super::atlas::Atlas;
use super::scout::Scout;
use super::site::Site;
use super::steering::Helm;
use crate::bits::Bits;
use crate::random::Random;
use crate::refine::model::Model;
use crate::refine::search::Context;
use crate::refine::step::Origin;
use crate::refine::strategies::probing::defaults;
use crate::refine::strategies::tuning::nest::{LEANINGS, LEAVES_OF_A_ROW};
use crate::space::{Cube, ValueId};

/// Leaves to draw from, each after the running total of their weights.
#[derive(Default)]
struct Urn<'a>(Vec<(u64, Origin, &'a Site)>);

impl<'a> Urn<'a> {
    /// The weight is `above / below`, in whole numbers so that every platform draws alike.
    fn add(&mut self, above: usize, below: usize, origin: Origin, site: &'a Site) {
        let weight = ((above as u64) << 10) / below as u64;
        self.0.push((self.0.last().map_or(0, |last| last.0) + weight.max(1), origin, site));
    }

    fn draw(&self, random: &mut Random) -> Option<(Origin, &'a Site)> {
        let lot = random.word() % self.0.last()?.0;
        let (_, origin, site) = self.0[self.0.partition_point(|entry| entry.0 <= lot)];
        Some((origin, site))
    }
}

pub fn draw(
    context: &mut Context,
    atlas: &Atlas,
    scout: Option<&Scout>,
    defaults: &[Option<ValueId>],
    count: usize,
) {
    let Context { space, coverage, forest, settings, .. } = *context;
    // Weak leaves have few runs, in a tree that changed late. A fault can also lie in a corner of
    // a large leaf, so the wide urn heeds the runs less. Busy leaves lead into much code, which is
    // where more code is likeliest to branch off.
    let [mut weak, mut wide, mut busy]: [Urn; 3] = Default::default();
    for group in coverage.groups().filter(|&group| forest.model(group).supports.len() > 1) {
        let Model { tree, supports, changed_at, .. } = forest.model(group);
        for (leaf, site) in atlas.sheet(group).leaves() {
            let origin = Origin { candidate: group.0, leaf };
            let support = supports[leaf.index()].max(1) as usize;
            weak.add(*changed_at, support, origin, site);
            wide.add(*changed_at, support.isqrt(), origin, site);
            if tree.hit(leaf) == Some(true) {
                busy.add(coverage.group(group).locations.len(), supports.len(), origin, site);
            }
        }
    }
    let (searching, mut helm) = (defaults::searching_rows(defaults), Helm::new(space, atlas));
    for _ in (0..count).take_while(|_| !settings.__alarm.has_rung()) {
        let random = &mut context.supply.random;
        let leaning = LEANINGS[random.below(LEANINGS.len())];
        // Rows that lean to the defaults are much alike, and a wide space needs new combinations.
        let leaning = if scout.is_some() && random.below(2) == 0 { 0 } else { leaning };
        let scout = scout.filter(|_| leaning == 0);
        let urn =
            if random.below(100) < searching { &busy } else { [&weak, &wide][random.below(2)] };
        let mut row = helm.new_row();
        let leaves = match (scout, leaning) {
            (Some(_), _) => context.supply.random.below(2),
            (None, 0) => LEAVES_OF_A_ROW,
            (None, _) => 1,
        };
        for _ in 0..leaves {
            if let Some((origin, site)) = urn.draw(&mut context.supply.random)
                && helm.fits(&row.cube, site)
                && !row.origins.contains(&origin)
            {
                helm.board(context, &mut row, origin, site, &[]);
            }
        }
        scout.inspect(|scout| scout.fill(context, &mut row, &Bits::default()));
        let wish = defaults::leaning(context, &row.cube, defaults, leaning);
        if row.finish(context, &wish).is_none() {
            context.supply.draw(space, &Cube::default(), &[]);
        }
    }
}
