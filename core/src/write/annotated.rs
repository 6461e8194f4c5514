//! A source file with each line's interaction beside it.
#![allow(missing_docs)]

use std::collections::{BTreeMap, BTreeSet};

use super::text::printable;
use crate::analysis::Findings;
use crate::error::{Error, Result};
use crate::read::InputFile;
use crate::space::LocationId;
use crate::subject::{Listing, Subject};

/// Formulas start in this column, unless the line is longer.
const WIDEST: usize = 80;

impl Findings<'_> {
    /// Locations must be named `path:line`, unless `source` is the toy program that has them.
    pub fn annotate(&self, name: &str, source: InputFile) -> Result<String> {
        let text = source.text()?;
        let marks = if source.is_program() {
            self.marks_of_program(&text)
        } else {
            self.marks_by_path(name)
        };
        let mut notes: BTreeMap<usize, Vec<String>> = BTreeMap::new();
        let mut by_location = vec!["no run covered this".to_owned(); self.locations.ids().len()];
        for found in &self.report.interactions {
            let formula = found.formula.text(self.space);
            found
                .locations
                .iter()
                .for_each(|location| by_location[location.index()] = formula.clone());
        }
        self.locations
            .flaky()
            .iter()
            .for_each(|flaky| by_location[flaky.location.index()] = "flaky".to_owned());
        for (line, location) in marks.map_err(|error| error.in_file(name))? {
            notes.entry(line).or_default().push(by_location[location.index()].clone());
        }
        let lines = Vec::from_iter(text.lines().map(|line| printable(&line.replace('\t', "    "))));
        if let Some(last) = notes.keys().next_back().filter(|&&last| last > lines.len()) {
            let error =
                Error::new(format!("line {last} was covered, but the file has {}", lines.len()));
            return Err(error.with_help("give the version that was run").in_file(name));
        }
        let width = lines.iter().map(|line| line.chars().count()).max().unwrap_or(0).min(WIDEST);
        let line = |(line, number): (&String, usize)| match notes.get(&number) {
            Some(notes) => format!("{number:>5}  {line:<width$}  │ {}\n", notes.join("; ")),
            None => format!("{number:>5}  {line}").trim_end().to_owned() + "\n",
        };
        Ok(format!(
            "{}\nA line with no mark has no code, or no run covered it.\n{}\n",
            lines.iter().zip(1..).map(line).collect::<String>(),
            self.report.summary().join("\n")
        ))
    }

    fn marks_of_program(&self, text: &str) -> Result<Vec<(usize, LocationId)>> {
        let program = Subject::program(text)?;
        let marks = Listing::of(&program).map(|listing| listing.locations()).unwrap_or_default();
        let known = |(line, own)| Some((line, self.locations.find(program.locations().name(own))?));
        Ok(marks.into_iter().filter_map(known).collect())
    }

    /// Those of the file whose path ends most like `name`.
    fn marks_by_path(&self, name: &str) -> Result<Vec<(usize, LocationId)>> {
        let likeness = |path: &str| {
            path.rsplit(['/', '\\'])
                .zip(name.rsplit(['/', '\\']))
                .take_while(|(a, b)| a == b)
                .count()
                * 2
                + usize::from(path == name)
        };
        let place = |id| {
            let (path, line) = self.locations.name(id).rsplit_once(':')?;
            Some((path, line.parse().ok()?, id))
        };
        let mut places = Vec::from_iter(self.locations.ids().filter_map(place));
        let best = places.iter().map(|&(path, ..)| likeness(path)).max().unwrap_or(0);
        places.retain(|&(path, ..)| best > 0 && likeness(path) == best);
        let paths = Vec::from_iter(BTreeSet::from_iter(places.iter().map(|&(path, ..)| path)));
        match paths[..] {
            [_] => Ok(places.into_iter().map(|(_, line, id)| (line, id)).collect()),
            [] => Err(Error::new("no location is a line of this file")
                .with_help("locations must be named as in `main.c:12`")),
            _ => Err(Error::new(format!("it could be any of {}", paths.join(", ")))
                .with_help("give more of its path")),
        }
    }
}
