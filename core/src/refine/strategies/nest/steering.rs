//! Steers a configuration to a site: picks one way to meet each of its needs.

use super::atlas::Atlas;
use super::site::{Need, Site};
use crate::random::Random;
use crate::refine::search::Context;
use crate::refine::step::Origin;
use crate::refine::strategies::probing::row::Row;
use crate::refine::strategies::tuning::nest::{DEAD_ENDS, TRIES};
use crate::space::{Cube, Literal, Space};

/// A depth-first search for ways that fit together. It remembers what it has settled for the
/// configuration in the making, so each need is met once however many sites share it.
pub struct Helm<'a> {
    space: &'a Space,
    atlas: &'a Atlas,
    /// By a node's number, the class that it has been promised to end in.
    promises: Vec<Option<bool>>,
    /// The needs that have been promised, in order.
    trail: Vec<Need>,
    /// Those of them that have no way yet, and the copies of that list that the forks keep.
    open: Vec<Need>,
    kept: Vec<Need>,
    forks: Vec<Fork<'a>>,
}

/// The way not taken, and the state in which to take it.
struct Fork<'a> {
    way: &'a Site,
    cube: Cube,
    promised: usize,
    kept: usize,
}

impl<'a> Helm<'a> {
    pub fn new(space: &'a Space, atlas: &'a Atlas) -> Self {
        let (trail, open, kept, forks) = Default::default();
        Self { space, atlas, promises: vec![None; atlas.nodes], trail, open, kept, forks }
    }

    /// A configuration with nothing settled yet.
    pub fn new_row(&mut self) -> Row {
        self.retract(0);
        Row::default()
    }

    /// Narrows the latest row to `test` and to some way into `site`, and says whether it could.
    /// Only the first site of a row is worth a search: a later one can wait for the next row.
    pub fn board(
        &mut self,
        context: &mut Context,
        row: &mut Row,
        origin: Origin,
        site: &Site,
        test: &[Literal],
    ) -> bool {
        if site.needs.is_empty() {
            return row.take(context, origin, &site.cube, test);
        }
        let mut cube = row.cube.clone();
        test.iter().for_each(|literal| cube.restrict(self.space, literal));
        let (tries, patience) = if row.origins.is_empty() { (TRIES, DEAD_ENDS) } else { (1, 0) };
        let promised = self.promised();
        for _ in 0..tries {
            match self.steer(cube.clone(), site, patience, &mut context.supply.random) {
                Some(way) if row.take(context, origin, &way, &[]) => return true,
                // The constraints or the recording have nothing that way.
                Some(_) => self.retract(promised),
                None => break,
            }
        }
        false
    }

    fn promised(&self) -> usize {
        self.trail.len()
    }

    /// Takes back all promises but the first `count`.
    fn retract(&mut self, count: usize) {
        for need in self.trail.drain(count..) {
            self.promises[self.atlas.number(need)] = None;
        }
    }

    /// A quick test, which may pass a site that [`Helm::board`] then cannot reach.
    #[inline]
    pub fn fits(&self, cube: &Cube, site: &Site) -> bool {
        cube.overlaps(self.space, &site.cube)
            && site
                .needs
                .iter()
                .all(|&need| self.promises[self.atlas.number(need)] != Some(!need.hit))
    }

    fn enter(&mut self, cube: &mut Cube, site: &Site) {
        cube.narrow(&site.cube);
        for &need in &site.needs {
            if self.promises[self.atlas.number(need)].replace(need.hit).is_none() {
                self.trail.push(need);
                self.open.push(need);
            }
        }
    }

    /// A part of `cube` that the trees say lies wholly in `site`, if it finds one with at most
    /// `patience` dead ends. Needs with one way left go first, so most searches never turn back.
    fn steer(
        &mut self,
        mut cube: Cube,
        site: &Site,
        mut patience: usize,
        random: &mut Random,
    ) -> Option<Cube> {
        if !self.fits(&cube, site) {
            return None;
        }
        let start = self.promised();
        self.open.clear();
        self.kept.clear();
        self.forks.clear();
        self.enter(&mut cube, site);
        while !self.open.is_empty() {
            let forced = (0..self.open.len()).rev().find_map(|at| {
                let [one, other] = self
                    .atlas
                    .ways(self.open[at])
                    .map(|way| Some(way).filter(|way| self.fits(&cube, way)));
                one.and(other).is_none().then(|| (at, one.or(other)))
            });
            let way = match forced {
                Some((at, Some(way))) => {
                    self.open.swap_remove(at);
                    way
                }
                Some((_, None)) => {
                    let Some(fork) = self.forks.pop().filter(|_| patience > 0) else {
                        self.retract(start);
                        return None;
                    };
                    patience -= 1;
                    self.retract(fork.promised);
                    self.open.clear();
                    self.open.extend(self.kept.drain(fork.kept..));
                    cube = fork.cube;
                    fork.way
                }
                None => {
                    let lot = random.below(2 * self.open.len());
                    let ways = self.atlas.ways(self.open.swap_remove(lot / 2));
                    let (promised, kept) = (self.promised(), self.kept.len());
                    self.kept.extend_from_slice(&self.open);
                    self.forks.push(Fork {
                        way: ways[1 - lot % 2],
                        cube: cube.clone(),
                        promised,
                        kept,
                    });
                    ways[lot % 2]
                }
            };
            self.enter(&mut cube, way);
        }
        Some(cube)
    }
}
