//! The part of Markdown that a lesson needs. A whole parser would weigh on every first visit.
//!
//! It gives text and structure, never markup, so whatever it does not know stays as it was typed.

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Block {
    Heading(usize, String),
    Paragraph(String),
    List { is_numbered: bool, items: Vec<Item> },
    Code { language: String, text: String },
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Item {
    pub text: String,
    /// Whether its box is ticked, if it has one.
    pub is_ticked: Option<bool>,
    /// What is quoted under it.
    pub quoted: String,
}

#[derive(Debug, PartialEq)]
pub enum Piece<'a> {
    Text(&'a str),
    Code(&'a str),
    Strong(&'a str),
    Emphasis(&'a str),
    Link { text: &'a str, address: &'a str },
}

/// Each block with its first line, counted from 1. An error is the line of a fence that is not closed.
pub fn blocks(text: &str) -> Result<Vec<(usize, Block)>, usize> {
    let (mut blocks, mut lines) = (Vec::<(usize, Block)>::new(), (1..).zip(text.lines()));
    let mut follows_blank = true;
    while let Some((number, whole)) = lines.next() {
        let line = whole.trim();
        let goes_on = !std::mem::replace(&mut follows_blank, line.is_empty());
        if let Some(fence) = fence(line) {
            let is_closing = |line: &str| line.trim().starts_with(fence) && is_rule(line);
            let mut text = String::new();
            loop {
                match lines.next().ok_or(number)?.1 {
                    closing if is_closing(closing) => break,
                    inner => text.extend([inner, "\n"]),
                }
            }
            let language = line[fence.len()..].trim().to_lowercase();
            blocks.push((number, Block::Code { language, text }));
        } else if is_rule(line) {
            follows_blank = true;
        } else if let Some(heading) = heading(line) {
            blocks.push((number, heading));
        } else {
            let last = blocks.last_mut().map(|(_, block)| block);
            let begun = add_line(last, whole, goes_on);
            blocks.extend(begun.map(|block| (number, block)));
        }
    }
    Ok(blocks)
}

/// Adds the line to the last block, or gives the block that it begins.
fn add_line(last: Option<&mut Block>, whole: &str, goes_on: bool) -> Option<Block> {
    let join = |text: &mut String, line: &str| {
        text.extend([if text.is_empty() { "" } else { " " }, line]);
    };
    let (line, is_indented) = (whole.trim(), whole.starts_with([' ', '\t']));
    let quoted = line.strip_prefix('>').map(str::trim);
    match (last, item(line)) {
        (Some(Block::List { is_numbered, items }), Some((has_number, item)))
            if *is_numbered == has_number =>
        {
            items.push(item)
        }
        (_, Some((is_numbered, item))) => {
            return Some(Block::List { is_numbered, items: vec![item] });
        }
        (Some(Block::List { items, .. }), None) if goes_on || is_indented => {
            let item = items.last_mut()?;
            let is_reply = quoted.is_some() || !item.quoted.is_empty();
            join(if is_reply { &mut item.quoted } else { &mut item.text }, quoted.unwrap_or(line));
        }
        (Some(Block::Paragraph(text)), None) if goes_on => join(text, quoted.unwrap_or(line)),
        _ => return Some(Block::Paragraph(quoted.unwrap_or(line).to_owned())),
    }
    None
}

fn fence(line: &str) -> Option<&str> {
    let mark = line.chars().next().filter(|mark| "`~".contains(*mark))?;
    let rest = line.trim_start_matches(mark);
    Some(&line[..line.len() - rest.len()]).filter(|fence| fence.len() >= 3 && !rest.contains('`'))
}

/// Also true of a blank line.
fn is_rule(line: &str) -> bool {
    ['-', '*', '_', '`', '~'].iter().any(|&mark| line.trim().chars().all(|c| c == mark))
}

fn heading(line: &str) -> Option<Block> {
    let text = line.trim_start_matches('#');
    let level = line.len() - text.len();
    let is_one = level > 0 && (text.is_empty() || text.starts_with([' ', '\t']));
    is_one.then(|| Block::Heading(level, text.trim().to_owned()))
}

fn item(line: &str) -> Option<(bool, Item)> {
    let (marker, text) = line.split_once([' ', '\t'])?;
    let is_numbered = marker.strip_suffix(['.', ')']).is_some_and(|n| n.parse::<u8>().is_ok());
    let boxes = [("[ ]", false), ("[x]", true), ("[X]", true)];
    let boxed =
        boxes.iter().find_map(|&(mark, is)| Some((text.trim().strip_prefix(mark)?, Some(is))));
    let (text, is_ticked) = boxed.unwrap_or((text, None));
    let item = Item { text: text.trim().to_owned(), is_ticked, ..Item::default() };
    (is_numbered || ["-", "*", "+"].contains(&marker)).then_some((is_numbered, item))
}

/// The text of a strong or emphasised piece may hold pieces of its own.
pub fn pieces(text: &str) -> Vec<Piece<'_>> {
    let (mut pieces, mut plain_from, mut at) = (Vec::new(), 0, 0);
    while let Some(next) = text[at..].chars().next() {
        let is_in_word = text[..at].ends_with(char::is_alphanumeric);
        match marked(&text[at..], is_in_word) {
            Some((piece, rest)) => {
                pieces.extend([Piece::Text(&text[plain_from..at]), piece]);
                at = text.len() - rest.len();
                plain_from = at;
            }
            None => at += next.len_utf8(),
        }
    }
    pieces.push(Piece::Text(&text[plain_from..]));
    pieces.retain(|piece| *piece != Piece::Text(""));
    pieces
}

/// The piece that `text` starts with, if it is no plain text, and what follows it.
fn marked(text: &str, is_in_word: bool) -> Option<(Piece<'_>, &str)> {
    // A bound on the search for a closing mark keeps the whole linear.
    const LONGEST: usize = 2_000;
    let between = |open: &str, close: &str| {
        let rest = text.strip_prefix(open)?;
        let mut ends = rest.char_indices().map(|(at, _)| at).take(LONGEST);
        let end = ends.find(|&at| rest[at..].starts_with(close)).filter(|&end| end > 0)?;
        Some((&rest[..end], &rest[end + close.len()..]))
    };
    let stressed =
        |mark| between(mark, mark).filter(|(inner, _)| inner.trim() == *inner && !is_in_word);
    if let Some(rest) = text.strip_prefix('\\')
        && rest.starts_with(|c: char| c.is_ascii_punctuation())
    {
        Some((Piece::Text(&rest[..1]), &rest[1..]))
    } else if let Some((code, rest)) = between("``", "``").or_else(|| between("`", "`")) {
        Some((Piece::Code(code.trim()), rest))
    } else if let Some((inner, rest)) = stressed("**").or_else(|| stressed("__")) {
        Some((Piece::Strong(inner), rest))
    } else if let Some((inner, rest)) = stressed("*").or_else(|| stressed("_")) {
        Some((Piece::Emphasis(inner), rest))
    } else {
        let (text, rest) = between("[", "]")?;
        let is_plain =
            |rest: &&str| ["https://", "http://", "#"].iter().any(|start| rest.starts_with(start));
        let rest = rest.strip_prefix('(').filter(is_plain)?;
        let (address, rest) = rest.split_at(rest.find([')', ' ', '['])?);
        Some((Piece::Link { text, address }, rest.strip_prefix(')')?))
    }
}

#[cfg(test)]
mod tests {
    use super::Piece::*;
    use super::*;

    #[test]
    fn marks_are_read_and_the_rest_stays_text() {
        assert_eq!(
            pieces("é **a `b`** *c* `` `d` `` \\* [e](#step=1)"),
            [
                Text("é "),
                Strong("a `b`"),
                Text(" "),
                Emphasis("c"),
                Text(" "),
                Code("`d`"),
                Text(" "),
                Text("*"),
                Text(" "),
                Link { text: "e", address: "#step=1" }
            ]
        );
        for plain in
            ["dry_run and has_options", "2 * a * b", "<b>x</b>", "[a](mailto:b)", "`", "**", "\\"]
        {
            assert_eq!(pieces(plain), [Text(plain)]);
        }
    }

    #[test]
    fn lines_join_into_blocks() {
        let text = "# T\r\na\r\nb\r\n\r\n---\r\n* [X] c\r\n  d\r\n\r\n  > e\r\n  f\r\n\r\n1. g\r\n~~~ Toy\r\n## h\r\n\r\n~~~\r\n";
        let item = |text: &str, is_ticked, quoted: &str| Item {
            text: text.into(),
            is_ticked,
            quoted: quoted.into(),
        };
        assert_eq!(
            blocks(text).unwrap(),
            [
                (1, Block::Heading(1, "T".into())),
                (2, Block::Paragraph("a b".into())),
                (
                    6,
                    Block::List { is_numbered: false, items: vec![item("c d", Some(true), "e f")] }
                ),
                (12, Block::List { is_numbered: true, items: vec![item("g", None, "")] }),
                (13, Block::Code { language: "toy".into(), text: "## h\n\n".into() }),
            ]
        );
        assert_eq!(blocks("a\n```\nb"), Err(2));
    }
}
