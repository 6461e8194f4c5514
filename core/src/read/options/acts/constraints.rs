//! A constraint of ACTS.

use crate::error::{Error, Result};
use crate::limits;
use crate::space::{Space, is_word_part, name_text};

/// The same condition in the toy language. It may start with a label, as in `C1: ...`.
pub fn condition(line: &str, space: &Space) -> Result<String> {
    let tokens = tokens(line);
    let label = if tokens.get(1) == Some(&":") { 2 } else { 0 };
    translate(&mut tokens.into_iter().skip(label), space, 0)
}

fn tokens(mut line: &str) -> Vec<&str> {
    let mut tokens = Vec::new();
    while let Some(first) = line.chars().next() {
        let length = match first {
            '"' => line[1..].find('"').map_or(line.len(), |end| end + 2),
            _ if is_word_part(first) => line.find(|c| !is_word_part(c)).unwrap_or(line.len()),
            _ if ["=>", "==", "!=", "<=", ">=", "&&", "||"]
                .iter()
                .any(|pair| line.starts_with(pair)) =>
            {
                2
            }
            _ => first.len_utf8(),
        };
        tokens.push(&line[..length]);
        line = line[length..].trim_start();
    }
    tokens
}

/// The same condition in the toy language, up to the bracket that closes it. The two differ in
/// `=`, and in `=>`, which binds loosest of all.
fn translate<'a>(
    tokens: &mut impl Iterator<Item = &'a str>,
    space: &Space,
    depth: usize,
) -> Result<String> {
    limits::check_nesting(depth)?;
    let (mut premises, mut text) = (String::new(), String::new());
    loop {
        text += &match tokens.next() {
            None if depth == 0 => return Ok(premises + &text),
            Some(")") if depth > 0 => return Ok(premises + &text),
            None | Some(")") => return Err(Error::new("the brackets do not match")),
            Some("(") => format!("({})", translate(tokens, space, depth + 1)?),
            Some("=>") => {
                premises += &format!("!({}) || ", std::mem::take(&mut text));
                continue;
            }
            Some("=") => "==".to_owned(),
            Some(name) if space.option(name).is_some() => name_text(name),
            Some(word) if ["true", "false"].contains(&word.to_lowercase().as_str()) => {
                word.to_lowercase()
            }
            Some(other) => other.replace('\\', "\\\\"),
        };
        text.push(' ');
    }
}
