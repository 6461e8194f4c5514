//! A source file with each line's interaction beside it.
#![allow(missing_docs)]

use std::collections::{BTreeMap, BTreeSet};

use super::export::View;
use super::outline::{Outline, addition};
use super::text::{plain_name, printable};
use crate::analysis::Findings;
use crate::error::{Error, Result};
use crate::read::InputFile;
use crate::space::LocationId;
use crate::subject::{Listing, Subject};

/// Formulas start in this column, unless the line is longer.
const WIDEST: usize = 80;

const LEGEND: &str = "`line 9 && x` means: when line 9 is covered and x holds.\n";

/// Writes what stands beside each line.
struct Margin<'a> {
    outline: Outline<'a>,
    view: View,
    /// For each interaction, the lines that have no other, in order.
    lines: Vec<Vec<usize>>,
    has_named_parent: bool,
}

impl<'a> Margin<'a> {
    fn new(findings: Findings<'a>, view: View, marks: &BTreeMap<usize, Vec<LocationId>>) -> Self {
        let outline = Outline::new(findings);
        let mut lines = vec![Vec::new(); findings.report.interactions.len()];
        for (&line, locations) in marks {
            let is_shared = |home| locations.iter().all(|&other| outline.home(other) == Some(home));
            if let Some(home) = outline.home(locations[0]).filter(|&home| is_shared(home)) {
                lines[home].push(line);
            }
        }
        Self { outline, view, lines, has_named_parent: false }
    }

    fn note(&mut self, line: usize, location: LocationId) -> String {
        let Findings { space, locations, report } = self.outline.findings;
        let Some(home) = self.outline.home(location) else {
            let is_flaky = locations.flaky().iter().any(|flaky| flaky.location == location);
            return if is_flaky { "flaky" } else { "no run covered this" }.to_owned();
        };
        let found = &report.interactions[home];
        let Some(parent) = self.outline.parent(home).filter(|_| self.view != View::Flat) else {
            return found.formula.text(space);
        };
        self.has_named_parent = true;
        // The parent's nearest line above is most often the `if` itself.
        let lines = &self.lines[parent];
        let name = match lines.get(lines.partition_point(|&at| at < line).saturating_sub(1)) {
            Some(nearest) => format!("line {nearest}"),
            None => format!("@{}", plain_name(self.outline.label(parent))),
        };
        format!("{name} && {}", addition(found, space))
    }
}

impl Findings<'_> {
    /// Each line with what it adds to its parent. Locations must be named `path:line`, unless
    /// `source` is the toy program that has them.
    pub fn annotate(&self, name: &str, source: InputFile) -> Result<String> {
        self.annotate_view(View::Outline, name, source)
    }

    /// With [`View::Flat`], each line has its whole formula.
    pub fn annotate_view(&self, view: View, name: &str, source: InputFile) -> Result<String> {
        let text = source.text()?;
        let marks = if source.is_program() {
            self.marks_of_program(&text)
        } else {
            self.marks_by_path(name)
        };
        let mut by_line: BTreeMap<usize, Vec<LocationId>> = BTreeMap::new();
        for (line, location) in marks.map_err(|error| error.in_file(name))? {
            by_line.entry(line).or_default().push(location);
        }
        let mut margin = Margin::new(*self, view, &by_line);
        let notes = BTreeMap::from_iter(by_line.iter().map(|(&line, marks)| {
            (line, Vec::from_iter(marks.iter().map(|&location| margin.note(line, location))))
        }));
        let legend = if margin.has_named_parent { LEGEND } else { "" };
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
            "{}\n{legend}A line with no mark has no code, or no run covered it.\n{}\n",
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
