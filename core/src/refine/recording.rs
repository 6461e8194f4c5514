//! The configurations of a partial recording, which are the only ones that can be run.

use super::walk::Region;
use crate::bits::Bits;
use crate::coverage::{Columns, Runs, Samples};
use crate::random::Random;
use crate::space::{Configuration, Literal, OptionId, Space};

#[derive(Clone, Debug)]
pub(super) struct Recording {
    rows: Runs,
    columns: Columns,
    unused: Bits,
}

impl Recording {
    pub fn new(space: &Space, configs: &[Configuration]) -> Self {
        let (mut rows, mut columns) = (Runs::new(space), Columns::new(space));
        for config in configs {
            if let Some(row) = rows.add(config) {
                columns.set(space, row, &config.0);
            }
        }
        Self { unused: Bits::below(rows.len()), rows, columns }
    }

    pub fn len(&self) -> usize {
        self.rows.len()
    }

    pub fn unused(&self) -> impl Iterator<Item = Configuration> {
        self.unused.iter().map(|row| self.rows.configuration(row))
    }

    /// Marks `config` as used, and says whether it was recorded.
    pub fn take(&mut self, config: &Configuration) -> bool {
        self.rows.find(&config.0).inspect(|&row| self.unused.remove(row)).is_some()
    }

    /// Those of `rows`, or else of the unused rows, that satisfy all of `literals`.
    pub fn narrow<'a>(
        &self,
        space: &Space,
        rows: Option<Samples>,
        literals: impl IntoIterator<Item = &'a Literal>,
    ) -> Samples {
        let rows = rows.unwrap_or_else(|| Samples::since(&self.unused, 0));
        literals.into_iter().fold(rows, |rows, literal| self.columns.select(space, rows, literal))
    }

    /// The unused rows in `region`.
    pub fn within(&self, region: Region) -> Samples {
        let rows =
            self.narrow(region.space, None, &Vec::from_iter(region.cube.literals(region.space)));
        self.columns.satisfying(region.space, &rows, region.diagrams, region.diagram)
    }

    /// An unused row in `region` that shares much with `wish`.
    pub fn find(
        &self,
        region: Region,
        wish: &Configuration,
        random: &mut Random,
    ) -> Option<Configuration> {
        let space = region.space;
        let mut rows = self.within(region);
        for option in random.order(wish.0.len()).into_iter().map(OptionId::new) {
            let setting = space.setting(option, wish[option]);
            let nearer = rows.clone().filter(|word| self.columns.block(word)[setting]);
            if !nearer.is_empty() {
                rows = nearer;
            }
        }
        rows.iter().next().map(|row| self.rows.configuration(row))
    }
}
