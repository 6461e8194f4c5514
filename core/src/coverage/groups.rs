//! Locations that the same runs have covered, kept together until a run tells them apart.

use std::sync::Arc;

use super::{Columns, Outcome, Samples};
use crate::bits::Bits;
use crate::space::{Literal, LocationId, Space, ValueId};

/// A group keeps its id and its first location for good, however often others part from it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct GroupId(pub usize);

#[derive(Clone, Debug)]
pub(crate) struct Group {
    pub locations: Arc<[LocationId]>,
    /// The runs that covered them.
    pub hits: Bits,
    pub parted_from: Option<GroupId>,
    /// The locations again, as the nonzero words of a set: a run is checked 64 at a time.
    words: Vec<(usize, u64)>,
}

#[derive(Clone, Debug)]
pub(crate) struct Coverage {
    pub columns: Columns,
    /// The runs whose outcome is known.
    known: Bits,
    runs: usize,
    groups: Vec<Group>,
    group_of: Vec<Option<GroupId>>,
    ever_covered: Bits,
}

impl Group {
    fn new(members: &Bits, hits: Bits, parted_from: Option<GroupId>) -> Self {
        let locations = members.iter().map(LocationId::new).collect();
        Self { locations, hits, parted_from, words: members.sparse_words().collect() }
    }
}

impl Coverage {
    pub fn new(space: &Space) -> Self {
        Self {
            columns: Columns::new(space),
            known: Bits::default(),
            runs: 0,
            groups: Vec::new(),
            group_of: Vec::new(),
            ever_covered: Bits::default(),
        }
    }

    /// How many runs have been recorded, those with an unknown outcome too.
    pub fn runs(&self) -> usize {
        self.runs
    }

    pub fn known(&self) -> &Bits {
        &self.known
    }

    /// The runs from `first` on whose outcome is known.
    pub fn samples_since(&self, first: usize) -> Samples {
        Samples::since(&self.known, first)
    }

    /// The runs that satisfy all of `literals`.
    pub fn samples_in<'a>(
        &self,
        space: &Space,
        literals: impl IntoIterator<Item = &'a Literal>,
    ) -> Samples {
        let narrow = |samples: Samples, literal| self.columns.select(space, samples, literal);
        literals.into_iter().fold(self.samples_since(0), narrow)
    }

    pub fn groups(&self) -> impl ExactSizeIterator<Item = GroupId> + Clone + use<> {
        (0..self.groups.len()).map(GroupId)
    }

    pub fn group(&self, group: GroupId) -> &Group {
        &self.groups[group.0]
    }

    /// `None` for a location that no run has covered.
    pub fn group_of(&self, location: LocationId) -> Option<GroupId> {
        self.group_of.get(location.index()).copied().flatten()
    }

    /// The group of a location that some run has covered, as each one that a tree asks about is.
    pub fn home(&self, location: LocationId) -> GroupId {
        self.group_of(location).expect("some run has covered it")
    }

    /// The runs that covered such a location.
    pub fn hits_of(&self, location: LocationId) -> &Bits {
        &self.group(self.home(location)).hits
    }

    /// The groups that some run missed, each after its number of hits, the fewest first.
    pub fn by_hits(&self) -> Vec<(usize, GroupId)> {
        let counted = self.groups().map(|group| (self.group(group).hits.len(), group));
        let known = self.known.len();
        let mut groups = Vec::from_iter(counted.filter(|&(hits, _)| hits < known));
        groups.sort_unstable();
        groups
    }

    /// Those of [`Coverage::by_hits`] that every hit of `group` covered too.
    pub fn enclosing(
        &self,
        group: GroupId,
        by_hits: &[(usize, GroupId)],
    ) -> impl Iterator<Item = GroupId> {
        let hits = &self.group(group).hits;
        let count = hits.len();
        let wider = &by_hits[by_hits.partition_point(|&(other, _)| other <= count)..];
        wider
            .iter()
            .map(|&(_, other)| other)
            .filter(|&other| hits.is_subset(&self.group(other).hits))
    }

    /// The locations that a run covered, if that is known.
    pub fn covered_by(&self, run: usize) -> Option<Bits> {
        let mut covered = Bits::default();
        for group in self.groups.iter().filter(|group| group.hits.contains(run)) {
            group.words.iter().for_each(|&(word, mask)| covered.add_word(word, mask));
        }
        self.known.contains(run).then_some(covered)
    }

    /// Afterwards two locations share a group just when the same runs have covered them. A group
    /// parts if the run treats any member otherwise than its first. Those that leave go to the end
    /// of the list, where this same pass reaches them.
    pub fn record(&mut self, space: &Space, values: &[ValueId], outcome: &Outcome) {
        let run = self.runs;
        self.runs += 1;
        let Outcome(Some(covered)) = outcome else { return };
        self.known.insert(run);
        self.columns.set(space, run, values);
        if !covered.is_subset(&self.ever_covered) {
            self.add(&covered.without(&self.ever_covered), Bits::default(), None);
            self.ever_covered = self.ever_covered.or(covered);
        }
        let mut index = 0;
        while let Some(group) = self.groups.get_mut(index) {
            let is_hit = covered.contains(group.locations[0].index());
            let flip = if is_hit { u64::MAX } else { 0 };
            if group.words.iter().any(|&(word, mask)| (covered.word(word) ^ flip) & mask != 0) {
                self.part(GroupId(index), covered);
            }
            if is_hit {
                self.groups[index].hits.insert(run);
            }
            index += 1;
        }
    }

    fn part(&mut self, id: GroupId, covered: &Bits) {
        let group = &mut self.groups[id.0];
        let members: Bits = group.locations.iter().map(|location| location.index()).collect();
        let (mut staying, mut leaving) = (members.and(covered), members.without(covered));
        if leaving.contains(group.locations[0].index()) {
            std::mem::swap(&mut staying, &mut leaving);
        }
        let hits = group.hits.clone();
        *group = Group::new(&staying, hits.clone(), group.parted_from);
        self.add(&leaving, hits, Some(id));
    }

    fn add(&mut self, members: &Bits, hits: Bits, parted_from: Option<GroupId>) {
        self.group_of.resize(self.group_of.len().max(members.words().len() * 64), None);
        members
            .iter()
            .for_each(|location| self.group_of[location] = Some(GroupId(self.groups.len())));
        self.groups.push(Group::new(members, hits, parted_from));
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::seeds;

    #[test]
    fn locations_share_a_group_just_when_the_same_runs_covered_them() {
        let space = Space::default();
        for mut random in seeds(50) {
            let mut coverage = Coverage::new(&space);
            let mut truth = vec![Bits::default(); 150];
            for run in 0..8 {
                let covered: Bits = (0..150).filter(|_| random.below(4) == 0).collect();
                if random.below(5) == 0 {
                    coverage.record(&space, &[], &Outcome::UNKNOWN);
                    assert!(!coverage.known().contains(run));
                } else {
                    covered.iter().for_each(|location| truth[location].insert(run));
                    coverage.record(&space, &[], &Outcome::covering(covered));
                }
            }
            for (location, hits) in truth.iter().enumerate() {
                let group =
                    coverage.group_of(LocationId::new(location)).map(|id| coverage.group(id));
                assert_eq!(
                    group.map(|group| &group.hits),
                    Some(hits).filter(|hits| !hits.is_empty())
                );
                let alike = (0..150).filter(|&other| truth[other] == *hits).map(LocationId::new);
                assert!(group.is_none_or(|group| group.locations.iter().copied().eq(alike)));
            }
        }
    }
}
