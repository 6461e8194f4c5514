//! UVL as indented lines of tokens. A line goes on while a bracket is open.

use crate::error::{Error, Result};

pub struct Line<'a> {
    pub number: usize,
    pub indent: usize,
    /// A quoted one keeps its quotation marks.
    pub tokens: Vec<&'a str>,
}

const TAB_STOP: usize = 8;

pub fn is_name(token: &str) -> bool {
    token.starts_with(|c: char| c == '"' || c == '_' || c.is_alphanumeric())
}

pub fn unquoted(token: &str) -> &str {
    token.trim_matches('"')
}

/// The length of the comment or token that `rest` starts with, unless it is never closed.
fn length(rest: &str, first: char) -> Option<usize> {
    let is_word_part = |c: char| c.is_alphanumeric() || "_.#§%?\\';".contains(c);
    Some(match first {
        _ if rest.starts_with("//") => rest.find('\n').unwrap_or(rest.len()),
        _ if rest.starts_with("/*") => rest[2..].find("*/")? + 4,
        '"' | '\'' => {
            rest[1..].find([first, '\n']).filter(|&at| rest[1 + at..].starts_with(first))? + 2
        }
        _ if is_word_part(first) => rest.find(|c| !is_word_part(c)).unwrap_or(rest.len()),
        _ => ["<=>", "=>", "==", "!=", "<=", ">="]
            .into_iter()
            .find(|symbol| rest.starts_with(symbol))
            .map_or(first.len_utf8(), str::len),
    })
}

/// Gives `take` each line that has any token.
pub fn each<'a>(mut rest: &'a str, mut take: impl FnMut(Line<'a>) -> Result<()>) -> Result<()> {
    let (mut number, mut open) = (1, 0_usize);
    while !rest.is_empty() {
        let blanks = rest.bytes().take_while(|byte| b" \t".contains(byte));
        let step = |at: usize, byte| at + if byte == b'\t' { TAB_STOP - at % TAB_STOP } else { 1 };
        let mut line = Line { number, indent: blanks.fold(0, step), tokens: Vec::new() };
        while let Some(first) = rest.chars().next() {
            let unclosed = || Error::new("a quotation or comment is not closed").on_line(number);
            let (token, after) = rest.split_at(length(rest, first).ok_or_else(unclosed)?);
            (rest, number) = (after, number + token.matches('\n').count());
            match token {
                "\n" if open == 0 => break,
                "(" | "[" | "{" => open += 1,
                ")" | "]" | "}" => open = open.saturating_sub(1),
                _ if first.is_whitespace() || (first == '/' && token.len() > 1) => continue,
                _ => {}
            }
            line.tokens.push(token);
        }
        if open > 0 {
            return Err(Error::new("a bracket is not closed").on_line(line.number));
        }
        if !line.tokens.is_empty() {
            take(line)?;
        }
    }
    Ok(())
}
