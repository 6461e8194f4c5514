//! Coverage as Otter's symbolic execution gives it: patterns of settings, and what each covers.

use crate::bits::{Bits, ones};
use crate::coverage::Outcome;
use crate::error::Result;
use crate::limits;
use crate::space::{Configuration, Space, ValueId};

/// A value for each option, or `None` for any.
pub(crate) type Pattern = Box<[Option<ValueId>]>;

#[derive(Clone, Debug, Default)]
pub(crate) struct Otter {
    /// For each entry, its locations as the nonzero words of a set.
    pub entries: Vec<Vec<(usize, u64)>>,
    /// Each pattern, with its entry.
    pub patterns: Vec<(Pattern, usize)>,
    /// For 64 patterns at a time and each setting, those that allow it.
    allowing: Vec<u64>,
    /// About how much memory all this takes.
    bytes: usize,
}

impl Otter {
    pub fn add_entry(&mut self, locations: &Bits) -> Result<()> {
        let words = Vec::from_iter(locations.sparse_words());
        self.reserve(24 + 16 * words.capacity())?;
        self.entries.push(words);
        Ok(())
    }

    /// It belongs to the last entry.
    pub fn add_pattern(&mut self, space: &Space, pattern: Pattern) -> Result<()> {
        let index = self.patterns.len();
        let block = index / 64 * space.setting_count();
        self.reserve(40 + 4 * pattern.len() + space.setting_count() / 8)?;
        self.allowing.resize(block + space.setting_count(), 0);
        for (option, wanted) in space.options().zip(&pattern) {
            for value in
                space.value_ids(option).filter(|&value| wanted.is_none_or(|wanted| wanted == value))
            {
                self.allowing[block + space.setting(option, value)] |= 1 << (index % 64);
            }
        }
        self.patterns.push((pattern, self.entries.len() - 1));
        Ok(())
    }

    fn reserve(&mut self, bytes: usize) -> Result<()> {
        self.bytes += bytes;
        limits::check_bytes("what is kept of its rows", self.bytes, limits::OTTER_BYTES)
    }

    /// A pattern matches if it allows every setting, so one `and` for each option tests 64 patterns.
    /// An entry's patterns are neighbours, so remembering the last entry adds each only once.
    pub fn run(&self, space: &Space, config: &Configuration) -> Outcome {
        let settings: Vec<usize> =
            space.options().map(|option| space.setting(option, config[option])).collect();
        let mut covered = Bits::default();
        let mut last_entry = None;
        for (word, block) in self.allowing.chunks(space.setting_count()).enumerate() {
            let matching =
                settings.iter().fold(u64::MAX, |matching, &setting| matching & block[setting]);
            for entry in ones(matching).map(|bit| self.patterns[word * 64 + bit].1) {
                if last_entry.replace(entry) != Some(entry) {
                    self.entries[entry]
                        .iter()
                        .for_each(|&(word, mask)| covered.add_word(word, mask));
                }
            }
        }
        Outcome::covering(covered)
    }
}
