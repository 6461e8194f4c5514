//! Warnings about a program that runs, but hardly as its author meant.

use super::machine::{Code, Instruction};
use super::syntax::Function;
use crate::bits::Bits;
use crate::language::{Syntax, highlight};

pub(super) fn of(text: &str, functions: &[Function], code: &Code, has_hits: bool) -> Vec<String> {
    let marker = (!has_hits).then(|| comment_as_marker(text)).flatten();
    uncalled(functions, code).into_iter().chain(marker).collect()
}

fn uncalled(functions: &[Function], code: &Code) -> Option<String> {
    let callee = |instruction: &Instruction| match *instruction {
        Instruction::Call(index) => Some(index),
        _ => None,
    };
    let called: Bits = code.instructions.iter().filter_map(callee).collect();
    let (_, Function { name, parameters, .. }) =
        functions.iter().enumerate().find(|&(index, _)| !called.contains(index))?;
    let (name, arguments) = (&name.text, if parameters.is_empty() { "" } else { "..." });
    Some(format!("Nothing calls `{name}`, so it never runs. Call it with `{name}({arguments});`."))
}

/// The paper marks its locations with comments such as `// L1`.
fn comment_as_marker(text: &str) -> Option<String> {
    let is_label = |word: &&str| word.strip_prefix('L').is_some_and(|n| n.parse::<u32>().is_ok());
    let comments = highlight(text).into_iter().filter(|piece| piece.1 == Syntax::Comment);
    let label = comments
        .flat_map(|(comment, _)| comment.lines())
        .map(|line| line.trim_matches(|c: char| c.is_whitespace() || "/*:".contains(c)))
        .find(is_label)?;
    Some(format!(
        "The comment `{label}` marks nothing, so each line is a location, named by its number. \
         Mark one with `hit {label};`."
    ))
}
