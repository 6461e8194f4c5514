//! Cuts a toy program into tokens.

use std::ops::Range;

use winnow::ascii::{hex_uint, till_line_ending};
use winnow::combinator::{alt, delimited, preceded, repeat};
use winnow::error::EmptyError;
use winnow::prelude::*;
use winnow::token::{none_of, one_of, take, take_until, take_while};

use crate::error::Error;
use crate::space::{KEYWORDS, is_word_part, is_word_start};

pub(crate) type Span = Range<usize>;
type Lexed<T> = winnow::Result<T, EmptyError>;

/// Longer symbols first, so that `<=` is not read as `<`.
const SYMBOLS: [&str; 33] = [
    "..=", "..", "&&", "||", "==", "!=", "<=", ">=", "<<", ">>", "+=", "-=", "*=", "/=", "%=", "<",
    ">", "=", "!", "+", "-", "*", "/", "%", "&", "|", "^", "(", ")", "{", "}", ",", ";",
];

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Token {
    /// A keyword or a symbol.
    Fixed(&'static str),
    Word(String),
    /// A name in backticks.
    Name(String),
    Text(String),
    Number(i64),
    End,
    /// What cannot be read. It ends the list, and is reported only if no fault comes before it.
    Stray,
}

pub(crate) fn tokens(source: &str) -> Vec<(Token, Span)> {
    let mut tokens = Vec::new();
    let mut rest = source;
    loop {
        // It matches the empty text too, so it cannot fail.
        let _ = blanks(&mut rest);
        let start = source.len() - rest.len();
        if rest.is_empty() {
            tokens.push((Token::End, start..start));
            return tokens;
        }
        match token(&mut rest) {
            Ok(token) => tokens.push((token, start..source.len() - rest.len())),
            Err(EmptyError) => {
                tokens.push((Token::Stray, start..start));
                return tokens;
            }
        }
    }
}

/// What an editor colours.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum Syntax {
    Keyword,
    Constant,
    Comment,
    Plain,
}

/// Cuts all of `source` into pieces to colour. It goes on past a fault, as an editor must.
pub fn highlight(mut source: &str) -> Vec<(&str, Syntax)> {
    let mut pieces = Vec::new();
    while let Some(first) = source.chars().next() {
        let mut rest = source;
        let _ = blanks(&mut rest);
        let skipped = &source[..source.len() - rest.len()];
        let syntax = match skipped {
            "" if source.starts_with("/*") => {
                rest = "";
                Syntax::Comment
            }
            "" => match token(&mut rest) {
                Ok(Token::Fixed("true" | "false") | Token::Number(_) | Token::Text(_)) => {
                    Syntax::Constant
                }
                Ok(Token::Fixed(word)) if KEYWORDS.contains(&word) => Syntax::Keyword,
                Ok(_) => Syntax::Plain,
                Err(EmptyError) => {
                    rest = &source[first.len_utf8()..];
                    Syntax::Plain
                }
            },
            _ if skipped.trim().is_empty() => Syntax::Plain,
            _ => Syntax::Comment,
        };
        pieces.push((&source[..source.len() - rest.len()], syntax));
        source = rest;
    }
    pieces
}

fn blanks(input: &mut &str) -> Lexed<()> {
    let line_comment = ("//", take_while(0.., |c| c != '\n' && c != '\r')).void();
    let block_comment = ("/*", take_until(0.., "*/"), "*/").void();
    repeat(0.., alt((take_while(1.., char::is_whitespace).void(), line_comment, block_comment)))
        .parse_next(input)
}

fn token(input: &mut &str) -> Lexed<Token> {
    if let Some(symbol) =
        SYMBOLS.into_iter().find(|symbol| input.starts_with(symbol) && !input.starts_with("/*"))
    {
        return take(symbol.len()).value(Token::Fixed(symbol)).parse_next(input);
    }
    let word = (one_of(is_word_start), take_while(0.., is_word_part)).take().map(|word: &str| {
        KEYWORDS
            .into_iter()
            .find(|keyword| *keyword == word)
            .map_or_else(|| Token::Word(word.to_owned()), Token::Fixed)
    });
    let number = take_while(1.., is_word_part)
        .verify_map(|digits: &str| digits.replace('_', "").parse().ok());
    alt((
        word,
        number.map(Token::Number),
        quoted('"').map(Token::Text),
        quoted('`').map(Token::Name),
    ))
    .parse_next(input)
}

fn quoted<'a>(quote: char) -> impl Parser<&'a str, String, EmptyError> {
    let code_point = delimited("u{", hex_uint, '}').verify_map(char::from_u32);
    let escape = alt((
        one_of(['\\', '"', '`']),
        'n'.value('\n'),
        'r'.value('\r'),
        't'.value('\t'),
        code_point,
    ));
    delimited(
        quote,
        repeat(0.., alt((preceded('\\', escape), none_of([quote, '\\', '\n'])))),
        quote,
    )
}

/// Why the text from `start` is no token.
pub(super) fn explain(source: &str, start: usize) -> Error {
    let rest = &source[start..];
    let first = rest.chars().next().unwrap_or_default();
    let word = rest.split(|c| !is_word_part(c)).next().unwrap_or_default();
    let (error, length) = match first {
        '/' => (Error::new("this comment is never closed"), 2),
        '"' | '`' => {
            let line: Lexed<&str> = till_line_ending.parse_next(&mut &*rest);
            let error = match line.is_ok_and(|line| line.contains('\\')) {
                true => Error::new("this quotation is never closed, or has an unknown escape")
                    .with_help(r#"the escapes are \\, \", \`, \n, \r, \t and \u{...}"#),
                false => Error::new("this quotation is not closed on its line"),
            };
            (error, 1)
        }
        _ if word.is_empty() => {
            (Error::new(format!("unexpected character `{}`", shown(first))), first.len_utf8())
        }
        _ if word.bytes().all(|byte| byte.is_ascii_digit()) => {
            (Error::new("this number is too large"), word.len())
        }
        _ => {
            let error = Error::new(format!("`{word}` is neither a number nor a name"));
            (error.with_help(format!("write \"{word}\" for a value")), word.len())
        }
    };
    error.at(source, start..start + length)
}

fn shown(character: char) -> String {
    if character.is_ascii_graphic() { character.into() } else { character.escape_debug().collect() }
}
