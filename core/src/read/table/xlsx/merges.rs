//! Merged cells. A sheet stores the value in the first, and shows it across them all.

use std::ops::RangeInclusive;

use super::package::{Part, attribute, walk};
use super::rows::{Row, position};
use crate::error::{Error, Result};
use crate::limits;

#[derive(Clone)]
struct Merge {
    rows: RangeInclusive<usize>,
    columns: RangeInclusive<usize>,
}

#[derive(Clone, Default)]
pub(super) struct Merges {
    /// Those that no row has reached yet, the highest last.
    waiting: Vec<Merge>,
    /// Those that the last row was in, with their values.
    open: Vec<(Merge, String)>,
    bytes: usize,
}

impl Merges {
    pub fn of(xml: &str) -> Result<Self> {
        let mut waiting = Vec::new();
        let merge = |reference: String| {
            let (first, last) = reference.split_once(':')?;
            let (first, last) = (position(first)?, position(last)?);
            Some(Merge { rows: first.1..=last.1, columns: first.0..=last.0 })
        };
        // They are listed after all the rows, so finding them takes a walk of its own.
        if xml.contains("mergeCell") {
            walk(xml, |part| {
                if let Part::Start("mergeCell", tag) = part {
                    waiting.extend(attribute(tag, "ref").and_then(merge));
                }
                limits::check_count("merged cells", waiting.len(), limits::DISTINCT_CELLS)
            })?;
        }
        waiting.sort_by_key(|merge| std::cmp::Reverse(*merge.rows.start()));
        Ok(Self { waiting, ..Self::default() })
    }

    /// Gives the next row the values that it shows. They spread sideways only into columns that
    /// `header` names, so with none a title stays one cell.
    pub fn fill(&mut self, row: &mut Row, header: &[String]) -> Result<()> {
        while let Some(merge) = self.waiting.pop_if(|merge| *merge.rows.start() <= row.number) {
            let first =
                row.cells.get(*merge.columns.start()).filter(|_| *merge.rows.start() == row.number);
            self.open.push((merge, first.cloned().unwrap_or_default()));
        }
        self.open.retain(|(merge, _)| merge.rows.contains(&row.number));
        let named = || (0..header.len()).filter(|&column| !header[column].is_empty());
        // A run that is two rows high is one run.
        let is_own = row.cells.iter().any(|cell| !cell.is_empty());
        for (Merge { columns, .. }, value) in &self.open {
            self.bytes += (1 + value.len()) * (1 + columns.end().saturating_sub(*columns.start()));
            limits::check_bytes("the sheet's text", self.bytes, limits::FILE_BYTES)?;
            let is_across = named().nth(1).is_some() && named().all(|at| columns.contains(&at));
            if !is_own || (is_across && value.starts_with('#')) {
                continue;
            }
            if is_across {
                let error = Error::new(format!(
                    "`{value}` is merged across the table, so its row is no run"
                ));
                return Err(error
                    .with_help("delete the row, or start it with #")
                    .on_line(row.number));
            }
            let is_named =
                |column: &usize| header.get(*column).is_some_and(|name| !name.is_empty());
            for column in columns.clone().filter(|at| at == columns.start() || is_named(at)) {
                row.cells.resize(row.cells.len().max(column + 1), String::new());
                row.cells[column].clone_from(value);
            }
        }
        Ok(())
    }
}
