//! The grammar of expressions.

use super::cursor::Cursor;
use super::lexer::Token;
use super::syntax::{COMPARISON, Expression, Form, Interval, Operator};
use crate::error::Result;

impl Cursor<'_> {
    pub fn expression(&mut self) -> Result<Expression> {
        self.nested(|cursor| cursor.tighter_than(0))
    }

    pub fn interval(&mut self) -> Result<Interval> {
        let start = self.tighter_than(COMPARISON)?;
        let is_inclusive = self.take("..=");
        if !is_inclusive && !self.take("..") {
            return Err(self.expected("`..` or `..=`"));
        }
        Ok(Interval { start, end: self.tighter_than(COMPARISON)?, is_inclusive })
    }

    fn precedence(&self) -> u8 {
        match self.fixed() {
            "in" => COMPARISON,
            symbol => Operator::from_symbol(symbol).map_or(0, |(_, precedence)| precedence),
        }
    }

    /// Precedence climbing: it takes operators that bind tighter than `floor`, and leaves the rest to
    /// its caller. Those of one level form a flat chain, so a long sum does not nest.
    fn tighter_than(&mut self, floor: u8) -> Result<Expression> {
        let start = self.span().start;
        let mut left = self.operand()?;
        while self.precedence() > floor {
            let level = self.precedence();
            let form =
                if self.take("in") { self.membership(left)? } else { self.chain(left, level)? };
            if level == COMPARISON && self.precedence() == COMPARISON {
                return Err(self
                    .error("comparisons cannot be chained", self.span())
                    .with_help("join them with `&&`"));
            }
            left = Expression { form, span: self.span_from(start) };
        }
        Ok(left)
    }

    fn chain(&mut self, first: Expression, level: u8) -> Result<Form> {
        let mut rest = Vec::new();
        while let Some((operator, precedence)) = Operator::from_symbol(self.fixed())
            && precedence == level
            && (level != COMPARISON || rest.is_empty())
        {
            self.advance();
            rest.push((operator, self.tighter_than(level)?));
        }
        Ok(Form::Chain(Box::new(first), rest))
    }

    fn membership(&mut self, member: Expression) -> Result<Form> {
        Ok(match self.take("{") {
            true => Form::InSet(Box::new(member), self.list("}", Self::expression)?),
            false => Form::InInterval(Box::new(member), Box::new(self.interval()?)),
        })
    }

    fn operand(&mut self) -> Result<Expression> {
        let start = self.span().start;
        let form = if let Some(spelling) = self.constant() {
            Form::Constant(spelling)
        } else if self.take("(") {
            let inner = self.expression()?;
            self.expect(")")?;
            inner.form
        } else if self.take("!") {
            Form::Not(Box::new(self.nested(Self::operand)?))
        } else if self.take("-") {
            Form::Negative(Box::new(self.nested(Self::operand)?))
        } else {
            let is_bare = matches!(self.ahead(0), Token::Word(_));
            let name = self.name("an expression")?;
            match self.take("(") {
                true => Form::Call(name, self.list(")", Self::expression)?),
                false if is_bare => Form::Word(name.text),
                false => Form::Name(name.text),
            }
        };
        Ok(Expression { form, span: self.span_from(start) })
    }

    /// Takes a number, `true`, `false` or quoted text, if one is next.
    pub fn constant(&mut self) -> Option<String> {
        let (spelling, tokens) = match (self.ahead(0), self.ahead(1)) {
            (Token::Fixed("-"), Token::Number(number)) => ((-number).to_string(), 2),
            (Token::Number(number), _) => (number.to_string(), 1),
            (Token::Fixed(truth @ ("true" | "false")), _) => (truth.to_string(), 1),
            (Token::Text(text), _) => (text.clone(), 1),
            _ => return None,
        };
        (0..tokens).for_each(|_| self.advance());
        Some(spelling)
    }
}
