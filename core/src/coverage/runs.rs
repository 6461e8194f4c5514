//! Distinct configurations, numbered in order and stored compactly.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use hashbrown::hash_table::Entry;
use rustc_hash::FxBuildHasher;

use crate::space::{Configuration, Space, ValueId};

#[derive(Clone, Debug)]
pub(crate) struct Runs {
    options: usize,
    values: Vec<ValueId>,
    numbers: HashTable<u32>,
}

impl Runs {
    pub fn new(space: &Space) -> Self {
        Self { options: space.options().len(), values: Vec::new(), numbers: HashTable::new() }
    }

    pub fn len(&self) -> usize {
        self.numbers.len()
    }

    pub fn values(&self, run: usize) -> &[ValueId] {
        &self.values[run * self.options..][..self.options]
    }

    pub fn configuration(&self, run: usize) -> Configuration {
        Configuration(self.values(run).into())
    }

    pub fn find(&self, values: &[ValueId]) -> Option<usize> {
        let same = |&run: &u32| self.values(run as usize) == values;
        self.numbers.find(FxBuildHasher.hash_one(values), same).map(|&run| run as usize)
    }

    /// The number given to `config`, or `None` if it has one already.
    pub fn add(&mut self, config: &Configuration) -> Option<usize> {
        let Self { options, values, numbers } = self;
        let number = numbers.len();
        let stored = |&run: &u32| &values[run as usize * *options..][..*options];
        let hash = |values: &[ValueId]| FxBuildHasher.hash_one(values);
        let Entry::Vacant(slot) = numbers.entry(
            hash(&config.0),
            |run| stored(run) == &*config.0,
            |run| hash(stored(run)),
        ) else {
            return None;
        };
        slot.insert(number as u32);
        values.extend_from_slice(&config.0);
        Some(number)
    }
}
