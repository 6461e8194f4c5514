//! Lists of locations, with runs of lines as ranges such as `ack.pl:1758-1770`.

use rustc_hash::FxHashSet;

use crate::coverage::Locations;
use crate::space::LocationId;

/// A range steps over at most this many lines in a row that are no known location. Most such lines
/// are blanks, braces and comments, but a long gap is more likely code that no run covered.
const LONGEST_GAP: usize = 3;

/// One location, or several lines of a file.
pub(super) struct Range<'a> {
    pub first: &'a str,
    pub last_line: Option<usize>,
}

/// The path and line of a name such as `main.c:12`, if they spell it again.
pub fn file_and_line(name: &str) -> Option<(&str, usize)> {
    let (file, digits) = name.rsplit_once(':')?;
    let line: u32 = digits.parse().ok()?;
    (line.to_string() == digits).then_some((file, line as usize))
}

/// Whether a location's own name could be taken for a range.
pub(super) fn looks_like_range(name: &str) -> bool {
    name.rsplit_once('-').is_some_and(|(first, last)| {
        file_and_line(first).is_some() && last.parse::<usize>().is_ok()
    })
}

impl Range<'_> {
    pub fn text(&self) -> String {
        self.last_line.map_or(self.first.to_owned(), |last| format!("{}-{last}", self.first))
    }
}

pub(super) struct Ranges<'a> {
    locations: &'a Locations,
    known: FxHashSet<(&'a str, usize)>,
}

impl<'a> Ranges<'a> {
    pub fn new(locations: &'a Locations) -> Self {
        let known = locations.ids().filter_map(|id| file_and_line(locations.name(id))).collect();
        Self { locations, known }
    }

    /// `members` in order. No range spans a location that is not one of them.
    pub fn of(&self, members: &[LocationId]) -> Vec<Range<'a>> {
        self.of_names(self.locations.sorted_names(members.iter().copied()))
    }

    /// The same for names that are sorted already.
    pub fn of_names(&self, names: Vec<&'a str>) -> Vec<Range<'a>> {
        let mut ranges: Vec<Range> = Vec::new();
        for name in names {
            match ranges.last_mut().and_then(|range| Some((self.step(range, name)?, range))) {
                Some((line, range)) => range.last_line = Some(line),
                None => ranges.push(Range { first: name, last_line: None }),
            }
        }
        ranges
    }

    /// The line of `next`, if `range` can go on to it.
    fn step(&self, range: &Range, next: &str) -> Option<usize> {
        let ((file, first), (other, line)) = (file_and_line(range.first)?, file_and_line(next)?);
        let mut gap = range.last_line.unwrap_or(first).saturating_add(1)..line;
        let is_near = file == other && gap.len() <= LONGEST_GAP;
        (is_near && !gap.any(|between| self.known.contains(&(file, between)))).then_some(line)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_range_spans_no_other_location_no_long_gap_and_no_second_file() {
        let mut locations = Locations::default();
        locations.add("a.c:12").unwrap();
        let names = "a.c:9 a.c:10 a.c:11 a.c:13 a.c:17 a.c:22 a.c:023 b.c:23 b.c:24 L1 L2";
        let members = Vec::from_iter(names.split(' ').map(|name| locations.add(name).unwrap()));
        let ranges = Ranges::new(&locations).of(&members);
        assert_eq!(
            Vec::from_iter(ranges.iter().map(Range::text)).join(" "),
            "L1 L2 a.c:9-11 a.c:13-17 a.c:22 a.c:023 b.c:23-24"
        );
    }
}
