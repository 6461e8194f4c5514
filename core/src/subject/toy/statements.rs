//! The grammar of declarations and statements.

use super::syntax::{Action, Function, Source, Statement};
use crate::error::{Error, Result};
use crate::language::{Cursor, Name, Operator, Span, Token};
use crate::limits;
use crate::space::{KEYWORDS, SpaceBuilder};

pub(super) fn parse(text: &str) -> Result<Source> {
    let mut cursor = Cursor::new(text)?;
    let mut source = Source { has_hits: cursor.holds("hit"), ..Source::default() };
    while *cursor.ahead(0) != Token::End {
        if cursor.take("option") {
            cursor.options(&mut source.options)?;
        } else if cursor.take("require") {
            source.requirements.push(cursor.expression()?);
            cursor.expect(";")?;
        } else if cursor.take("fn") {
            let name = cursor.name("the function's name")?;
            cursor.expect("(")?;
            let parameters = cursor.list(")", |cursor| cursor.name("a parameter"))?;
            source.functions.push(Function { name, parameters, body: cursor.block()? });
        } else if !cursor.take(";") {
            source.body.push(cursor.statement()?);
        }
    }
    source.start_at_main();
    Ok(source)
}

impl Cursor<'_> {
    fn options(&mut self, options: &mut SpaceBuilder) -> Result<()> {
        let mut names = vec![self.name("an option's name")?];
        while self.take(",") {
            names.push(self.name("an option's name")?);
        }
        self.expect("in")?;
        let values = self.domain()?;
        for Name { text, span } in names {
            options.add(text, &values).map_err(|error| self.error(error.message(), span))?;
        }
        self.expect(";")
    }

    fn domain(&mut self) -> Result<Vec<String>> {
        if self.take("bool") {
            return Ok(vec!["false".into(), "true".into()]);
        }
        if self.take("{") {
            return self.list("}", |cursor| {
                cursor.constant().map_or_else(|| Ok(cursor.name("a value")?.text), Ok)
            });
        }
        let number = |cursor: &mut Self, what: &str| -> Result<i64> {
            let error = cursor.expected(what);
            cursor.constant().and_then(|spelling| spelling.parse().ok()).ok_or(error)
        };
        let start = number(self, "`bool`, a range such as `0..=2`, or values in braces")?;
        let is_inclusive = self.take("..=");
        if !is_inclusive {
            self.expect("..")?;
        }
        let end = number(self, "a number")?;
        // One value too many is enough for the space to refuse it.
        let values =
            (start..=end).filter(|&value| is_inclusive || value < end).take(limits::VALUES + 1);
        Ok(values.map(|value| value.to_string()).collect())
    }

    fn block(&mut self) -> Result<Vec<Statement>> {
        let opening = self.span();
        self.expect("{")?;
        self.nested(|cursor| {
            let mut statements = Vec::new();
            while !cursor.take("}") {
                if *cursor.ahead(0) == Token::End {
                    return Err(cursor.unclosed(opening));
                }
                if !cursor.take(";") {
                    statements.push(cursor.statement()?);
                }
            }
            Ok(statements)
        })
    }

    fn unclosed(&self, opening: Span) -> Error {
        let line = self.source[opening.start..].lines().next().unwrap_or_default();
        let error = self.error("this brace is never closed", opening);
        match line.split_once("//").is_some_and(|(_, comment)| comment.contains('}')) {
            true => error.with_help(
                "a comment runs to the end of its line: mark a location with `hit name;`",
            ),
            false => error,
        }
    }

    fn statement(&mut self) -> Result<Statement> {
        let span = self.span();
        let action = if self.take("if") {
            self.conditional()?
        } else if self.take("while") {
            Action::While(self.expression()?, self.block()?)
        } else if self.take("for") {
            let counter = self.name("a variable's name")?;
            self.expect("in")?;
            Action::For(counter, self.interval()?, self.block()?)
        } else if self.fixed() == "{" {
            Action::Block(self.block()?)
        } else {
            let action = self.simple_statement()?;
            self.expect(";")?;
            action
        };
        Ok(Statement { action, span })
    }

    fn conditional(&mut self) -> Result<Action> {
        let mut arms = Vec::new();
        loop {
            arms.push((self.expression()?, self.block()?));
            if !self.take("else") {
                return Ok(Action::If(arms, Vec::new()));
            }
            if !self.take("if") {
                return Ok(Action::If(arms, self.block()?));
            }
        }
    }

    fn simple_statement(&mut self) -> Result<Action> {
        let span = self.span();
        if self.take("hit") {
            let span = self.span();
            let quoted = self.constant().map(|text| Name { text, span });
            return quoted.map_or_else(|| self.name("a location's name"), Ok).map(Action::Hit);
        } else if self.take("let") {
            if matches!((self.ahead(0), self.ahead(1)), (Token::Word(word), Token::Word(_)) if word == "mut")
            {
                self.advance();
            }
            let name = self.name("a variable's name")?;
            self.expect("=")?;
            return Ok(Action::Let(name, self.expression()?));
        } else if self.take("return") {
            let has_value = !matches!(self.fixed(), ";" | "}");
            return Ok(Action::Return(has_value.then(|| self.expression()).transpose()?));
        } else if self.take("break") {
            return Ok(Action::Break);
        } else if self.take("continue") {
            return Ok(Action::Continue);
        }
        match (self.ahead(0).clone(), self.ahead(1).clone()) {
            (Token::Fixed(keyword @ ("option" | "require" | "fn")), _) => {
                Err(self.error(format!("`{keyword}` belongs outside all braces"), span))
            }
            (Token::Word(_) | Token::Name(_), Token::Fixed("(")) => {
                self.expression().map(Action::Call)
            }
            (_, Token::Fixed(symbol @ ("=" | "+=" | "-=" | "*=" | "/=" | "%="))) => {
                let name = self.name("a variable's name")?;
                self.advance();
                let operator = Operator::from_symbol(symbol.trim_end_matches('='))
                    .map(|(operator, _)| operator);
                Ok(Action::Assign(name, operator, self.expression()?))
            }
            (Token::Word(word), _) => Err(match self.expected("a statement") {
                advised if advised.help().is_some() => advised,
                error => error
                    .with_help("mark a location with `hit name;`, or declare with `let x = 0;`")
                    .suggesting(&word, KEYWORDS),
            }),
            _ => Err(self.expected("a statement")),
        }
    }
}
