//! Ties a toy program's locations and runs to the lines of its text.
#![allow(missing_docs)]

use super::Program;
use super::machine::{Instruction, Trace};
use crate::space::{Configuration, LocationId};
use crate::subject::{Oracle, Subject};

/// Lines are counted from 1.
pub struct Listing<'a> {
    program: &'a Program,
    breaks: Vec<usize>,
}

impl<'a> Listing<'a> {
    /// `None` unless the subject is a toy program.
    pub fn of(subject: &'a Subject) -> Option<Self> {
        let Oracle::Program(program) = &subject.oracle else { return None };
        Some(Self { program, breaks: program.text.match_indices('\n').map(|(at, _)| at).collect() })
    }

    /// `None` for an instruction that the compiler added of its own.
    fn line(&self, instruction: usize) -> Option<usize> {
        let span = &self.program.code.spans[instruction];
        (!span.is_empty()).then(|| 1 + self.breaks.partition_point(|&at| at < span.start))
    }

    /// Each line that marks a location, with that location.
    pub fn locations(&self) -> Vec<(usize, LocationId)> {
        let mark = |(index, instruction): (usize, &Instruction)| match *instruction {
            Instruction::Hit(location) => Some((self.line(index)?, location)),
            _ => None,
        };
        let mut marks: Vec<_> =
            self.program.code.instructions.iter().enumerate().filter_map(mark).collect();
        marks.sort_unstable();
        marks.dedup();
        marks
    }

    /// The lines that run under `config`, up to a fault if there is one.
    pub fn lines_run(&self, config: &Configuration) -> Vec<usize> {
        let mut trace = Trace::default();
        trace.executed = Some(Default::default());
        let _ = self.program.code.run(self.program.main, |option| Some(config[option]), &mut trace);
        let executed = trace.executed.unwrap_or_default();
        let mut lines: Vec<usize> = executed.iter().filter_map(|index| self.line(index)).collect();
        lines.sort_unstable();
        lines.dedup();
        lines
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::language::{Syntax, highlight};

    const TEXT: &str = "option a in bool;\nif a {\n  hit x; // on\n} else {\n  hit y;\n}\nhit z;";

    #[test]
    fn finds_the_lines_of_locations_and_of_a_run() {
        let subject = Subject::program(TEXT).unwrap();
        let listing = Listing::of(&subject).unwrap();
        let run = |value| listing.lines_run(&subject.space().configuration([value]).unwrap());
        assert_eq!(Vec::from_iter(listing.locations().iter().map(|mark| mark.0)), [3, 5, 7]);
        assert_eq!([run("true"), run("false")], [[2, 3, 7], [2, 5, 7]]);
    }

    #[test]
    fn highlighting_keeps_every_character_of_a_broken_program() {
        for text in [TEXT, "if \"é § 1x /* open", "`"] {
            assert_eq!(highlight(text).into_iter().map(|piece| piece.0).collect::<String>(), text);
        }
        assert_eq!(highlight("§if")[1], ("if", Syntax::Keyword));
    }
}
