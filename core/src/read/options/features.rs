//! What feature models share, whatever their syntax: a tree of switches, and logic over them.

use super::counting::bound;
use crate::error::{Error, Result};
use crate::limits;
use crate::space::{Formula, Literal, OptionId, Space, SpaceBuilder, ValueId};

pub(super) const SWITCH: [&str; 2] = ["false", "true"];

pub(super) fn switch(option: OptionId, is_on: bool) -> Formula {
    Formula::Literal(Literal::single(option, ValueId::new(is_on.into())))
}

/// How many of a group's members are on if their parent is.
#[derive(Clone, Copy)]
pub(super) enum Count {
    All,
    Between(usize, usize),
}

impl Count {
    pub const ANY: Self = Self::Between(0, usize::MAX);
    pub const SOME: Self = Self::Between(1, usize::MAX);
    pub const ONE: Self = Self::Between(1, 1);
}

#[derive(Clone, Copy)]
pub(super) struct GroupId(usize);

struct Group {
    /// The root's group has none.
    parent: Option<OptionId>,
    count: Count,
    members: Vec<(OptionId, usize)>,
    line: usize,
}

#[derive(Default)]
pub(super) struct FeatureTree {
    options: SpaceBuilder,
    features: usize,
    groups: Vec<Group>,
}

impl FeatureTree {
    pub fn group(&mut self, parent: Option<OptionId>, count: Count, line: usize) -> GroupId {
        self.groups.push(Group { parent, count, members: Vec::new(), line });
        GroupId(self.groups.len() - 1)
    }

    pub fn feature(&mut self, name: &str, group: GroupId, line: usize) -> Result<OptionId> {
        let (option, Group { parent, members, .. }) =
            (OptionId::new(self.features), &mut self.groups[group.0]);
        if parent.is_none() && !members.is_empty() {
            return Err(Error::new(format!("`{name}` is a second root")).on_line(line));
        }
        self.options.add(name.to_owned(), SWITCH).map_err(|error| error.on_line(line))?;
        self.features += 1;
        members.push((option, line));
        Ok(option)
    }

    /// A group without members asks for nothing.
    pub fn finish(self) -> Result<Space> {
        let mut space = self.options.finish();
        for Group { parent, count, members, line } in self.groups {
            let parent_is = |is_on| parent.map_or(Formula::Constant(is_on), |p| switch(p, is_on));
            for &(member, line) in &members {
                if parent.is_some() {
                    space.constrain(Formula::any([switch(member, false), parent_is(true)]), line);
                }
                if let Count::All = count {
                    space.constrain(Formula::any([parent_is(false), switch(member, true)]), line);
                }
            }
            if let (Count::Between(least, most), [_, ..]) = (count, &members[..]) {
                let members = Vec::from_iter(members.iter().map(|&(one, _)| switch(one, true)));
                bound(&mut space, &members, (least, most), parent_is(false), line)?;
            }
        }
        Ok(space)
    }
}

/// Builds the constraints across the tree.
pub(super) struct Logic<'a> {
    pub space: &'a Space,
    /// An equivalence holds each side twice, so nested ones grow without bound.
    terms: usize,
}

impl<'a> Logic<'a> {
    pub fn new(space: &'a Space) -> Self {
        Self { space, terms: 0 }
    }

    pub fn feature(&mut self, name: &str) -> Result<Formula> {
        self.note_terms(1)?;
        let names = self.space.options().map(|option| self.space.name(option));
        let unknown =
            || Error::new(format!("there is no feature `{name}`")).suggesting(name, names);
        self.space.option(name).map(|option| switch(option, true)).ok_or_else(unknown)
    }

    pub fn note_terms(&mut self, literals: usize) -> Result<()> {
        self.terms += literals;
        limits::check_count("terms in the constraints", self.terms, limits::TERMS)
    }

    pub fn implication(&mut self, premise: &Formula, conclusion: Formula) -> Result<Formula> {
        self.note_terms(premise.literals())?;
        limits::check_nesting(premise.depth() + 1)?;
        Ok(Formula::any([premise.negated(self.space), conclusion]))
    }

    pub fn equivalence(&mut self, one: Formula, other: Formula) -> Result<Formula> {
        Ok(Formula::all([self.implication(&one, other.clone())?, self.implication(&other, one)?]))
    }
}
