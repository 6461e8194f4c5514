//! A set of values for each option: the condition of a path, or a configuration in the making.

use super::{Literal, OptionId, Space, ValueId};
use crate::bits::Bits;

/// Holds the settings that are ruled out, so that the whole space costs nothing to make.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Cube {
    excluded: Bits,
}

impl Cube {
    /// Where all of `literals` hold.
    pub fn of<'a>(space: &Space, literals: impl IntoIterator<Item = &'a Literal>) -> Self {
        let mut cube = Self::default();
        literals.into_iter().for_each(|literal| cube.restrict(space, literal));
        cube
    }

    /// Whether it allows some value that `literal` does.
    pub fn meets(&self, space: &Space, literal: &Literal) -> bool {
        literal.values().any(|value| self.allows(space.setting(literal.option, value)))
    }

    /// The configurations in both.
    pub fn meet(&self, other: &Self) -> Self {
        Self { excluded: self.excluded.or(&other.excluded) }
    }

    /// The smallest cube that holds both.
    pub fn span(&self, other: &Self) -> Self {
        Self { excluded: self.excluded.and(&other.excluded) }
    }

    pub fn excluded(&self) -> &Bits {
        &self.excluded
    }

    pub fn allows(&self, setting: usize) -> bool {
        !self.excluded.contains(setting)
    }

    pub fn values(&self, space: &Space, option: OptionId) -> impl Iterator<Item = ValueId> + Clone {
        let settings = space.settings(option).enumerate();
        settings.filter(|&(_, setting)| self.allows(setting)).map(|(value, _)| ValueId::new(value))
    }

    /// Rules out the values of `option` that `keep` rejects.
    pub fn retain(&mut self, space: &Space, option: OptionId, keep: impl Fn(ValueId) -> bool) {
        for value in space.value_ids(option).filter(|&value| !keep(value)) {
            self.excluded.insert(space.setting(option, value));
        }
    }

    pub fn restrict(&mut self, space: &Space, literal: &Literal) {
        self.retain(space, literal.option, |value| literal.allows(value));
    }

    pub fn fix(&mut self, space: &Space, option: OptionId, value: ValueId) {
        self.retain(space, option, |other| other == value);
    }

    /// One literal for each option that is not free.
    pub fn literals(&self, space: &Space) -> impl Iterator<Item = Literal> {
        space
            .options()
            .filter(|&option| space.settings(option).any(|setting| !self.allows(setting)))
            .map(|option| Literal {
                option,
                values: self.values(space, option).map(ValueId::index).collect(),
            })
    }
}
