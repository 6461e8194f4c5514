//! A place among the tokens, and the errors that point at it.

use super::habits::Stumble;
use super::lexer::{Span, Token, explain, tokens};
use super::syntax::Name;
use crate::error::{Error, Result};
use crate::limits;

/// The grammar is plain recursive descent over this, which lets it bound its own depth.
pub(crate) struct Cursor<'a> {
    pub source: &'a str,
    tokens: Vec<(Token, Span)>,
    position: usize,
    depth: usize,
}

impl<'a> Cursor<'a> {
    pub fn new(source: &'a str) -> Result<Self> {
        limits::check_bytes("the text", source.len(), limits::PROGRAM_BYTES)?;
        Ok(Self { source, tokens: tokens(source), position: 0, depth: 0 })
    }

    pub fn ahead(&self, distance: usize) -> &Token {
        self.tokens.get(self.position + distance).map_or(&Token::End, |(token, _)| token)
    }

    /// Takes `keyword` for a name wherever it stands.
    pub fn read_as_word(&mut self, keyword: &'static str) {
        for (token, _) in
            self.tokens.iter_mut().filter(|(token, _)| *token == Token::Fixed(keyword))
        {
            *token = Token::Word(keyword.to_owned());
        }
    }

    /// Whether `keyword` stands anywhere.
    pub fn holds(&self, keyword: &'static str) -> bool {
        self.tokens.iter().any(|(token, _)| *token == Token::Fixed(keyword))
    }

    /// The next keyword or symbol, or "" before any other token.
    pub fn fixed(&self) -> &'static str {
        if let Token::Fixed(text) = self.ahead(0) { text } else { "" }
    }

    pub fn span(&self) -> Span {
        self.tokens[self.position].1.clone()
    }

    /// From `start` to the end of the last token taken.
    pub fn span_from(&self, start: usize) -> Span {
        start..self.tokens[self.position.saturating_sub(1)].1.end
    }

    pub fn advance(&mut self) {
        self.position = (self.position + 1).min(self.tokens.len() - 1);
    }

    pub fn take(&mut self, fixed: &str) -> bool {
        let is_next = self.fixed() == fixed;
        if is_next {
            self.advance();
        }
        is_next
    }

    pub fn expect(&mut self, fixed: &str) -> Result<()> {
        if self.take(fixed) {
            return Ok(());
        }
        let error = self.expected(&format!("`{fixed}`"));
        Err(match fixed {
            _ if error.help().is_some() || *self.ahead(0) == Token::Stray => error,
            // The next token may be lines away from where the semicolon belongs.
            ";" => error
                .at(self.source, self.span_from(0).end..self.span_from(0).end)
                .with_help("end each statement with `;`"),
            _ => error,
        })
    }

    pub fn name(&mut self, what: &str) -> Result<Name> {
        let (Token::Word(text) | Token::Name(text)) = self.ahead(0) else {
            return Err(self.expected(what));
        };
        let name = Name { text: text.clone(), span: self.span() };
        self.advance();
        Ok(name)
    }

    /// Items with commas between, up to and including `close`.
    pub fn list<T>(
        &mut self,
        close: &str,
        mut item: impl FnMut(&mut Self) -> Result<T>,
    ) -> Result<Vec<T>> {
        let mut items = Vec::new();
        while !self.take(close) {
            items.push(item(self)?);
            if !self.take(",") && self.fixed() != close {
                return Err(self.expected(&format!("`,` or `{close}`")));
            }
        }
        Ok(items)
    }

    pub fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        limits::check_nesting(self.depth + 1)
            .map_err(|error| error.at(self.source, self.span()))?;
        self.depth += 1;
        let parsed = parse(self);
        self.depth -= 1;
        parsed
    }

    pub fn expected(&self, what: &str) -> Error {
        let found =
            |found: &str| self.error(format!("expected {what}, found {found}"), self.span());
        let error = match self.ahead(0) {
            Token::Stray => explain(self.source, self.span().start),
            Token::End => found("the end"),
            _ => found(&format!("`{}`", self.text(self.position))),
        };
        match self.stumble().advice().filter(|_| error.help().is_none()) {
            Some(advice) => error.with_help(advice),
            None => error,
        }
    }

    fn text(&self, position: usize) -> &'a str {
        self.tokens.get(position).map_or("", |(_, span)| &self.source[span.clone()])
    }

    fn stumble(&self) -> Stumble<'a> {
        let is_boundary = |&at: &usize| matches!(self.text(at), ";" | "{" | "}");
        let start = (0..self.position).rfind(is_boundary).map_or(0, |at| at + 1);
        let from = |position: usize| &self.source[self.tokens[position].1.start..];
        Stumble {
            before: (start..self.position).map(|at| self.text(at)).collect(),
            ahead: [0, 1, 2].map(|distance| self.text(self.position + distance)),
            from_last: from(self.position.saturating_sub(1)),
            rest: from(self.position),
        }
    }

    pub fn error(&self, message: impl Into<String>, span: Span) -> Error {
        Error::new(message).at(self.source, span)
    }
}
