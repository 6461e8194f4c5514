//! Models in the text format of NIST's ACTS.

use super::unsupported;
use crate::error::{Error, Result};
use crate::limits;
use crate::space::{Formula, Space, SpaceBuilder, is_word_part, name_text};

pub(super) fn is_heading(line: &str) -> bool {
    ["[system]", "[parameter]"].contains(&line.to_lowercase().as_str())
}

pub(super) fn read(text: &str) -> Result<Space> {
    let mut options = SpaceBuilder::default();
    let mut constraints = Vec::new();
    let mut section = String::new();
    for (line, number) in text.lines().map(str::trim).zip(1..) {
        if line.is_empty() || line.starts_with("--") || line.starts_with('#') {
            continue;
        }
        if let Some(heading) = line.strip_prefix('[').and_then(|rest| rest.strip_suffix(']')) {
            section = heading.trim().to_lowercase();
            continue;
        }
        match section.as_str() {
            // Relations only say how strong a covering array should be.
            "system" | "relation" => {}
            "parameter" => {
                parameter(line, number, &mut options).map_err(|error| error.on_line(number))?
            }
            "constraint" => constraints.push((line, number)),
            "test set" => {
                return Err(unsupported("rows under [Test Set]", number)
                    .with_help("give them with --initial"));
            }
            "" => return Err(Error::new("expected a section such as [Parameter]").on_line(number)),
            _ => return Err(unsupported(&format!("sections named [{section}]"), number)),
        }
    }
    let mut space = options.finish();
    for (line, number) in constraints {
        let condition = translate(&mut tokens(line).into_iter(), &space, 0);
        let formula = condition.and_then(|condition| Formula::parse(&condition, &space));
        space.constrain(formula.map_err(|error| error.on_line(number))?, number);
    }
    Ok(space)
}

fn parameter(line: &str, number: usize, options: &mut SpaceBuilder) -> Result<()> {
    let (head, values) =
        line.split_once(':').ok_or_else(|| Error::new("expected `name (type) : value, value`"))?;
    let (name, kind) = head.split_once('(').unwrap_or((head, "enum"));
    let kind = kind.trim().trim_end_matches(')').trim().to_lowercase();
    if !["int", "enum", "boolean", "bool"].contains(&kind.as_str()) {
        return Err(unsupported(&format!("parameters of the type `{kind}`"), number));
    }
    for (mark, what) in [(';', "invalid values, after `;`,"), ('[', "base choices, in brackets,")] {
        if values.contains(mark) {
            return Err(unsupported(what, number));
        }
    }
    let spell = |value: &str| {
        if kind.starts_with("bool") { value.to_lowercase() } else { value.to_owned() }
    };
    options.add(
        name.trim().to_owned(),
        values.split(',').map(str::trim).filter(|value| !value.is_empty()).map(spell),
    )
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
