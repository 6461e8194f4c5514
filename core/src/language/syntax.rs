//! An expression as it was written.

use super::lexer::Span;

#[derive(Clone, Debug)]
pub(crate) struct Name {
    pub text: String,
    pub span: Span,
}

pub(crate) struct Expression {
    pub form: Form,
    pub span: Span,
}

pub(crate) enum Form {
    /// A number, `true`, `false` or quoted text, as an option would spell it.
    Constant(String),
    /// A variable, an option or a value.
    Word(String),
    /// A variable or an option, in backticks.
    Name(String),
    Not(Box<Expression>),
    Negative(Box<Expression>),
    /// Operators of one precedence. A list, so that a long sum is not a deep tree.
    Chain(Box<Expression>, Vec<(Operator, Expression)>),
    InSet(Box<Expression>, Vec<Expression>),
    InInterval(Box<Expression>, Box<Interval>),
    Call(Name, Vec<Expression>),
}

pub(crate) struct Interval {
    pub start: Expression,
    pub end: Expression,
    pub is_inclusive: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Operator {
    Or,
    And,
    Equal,
    NotEqual,
    Less,
    AtMost,
    Greater,
    AtLeast,
    BitOr,
    BitXor,
    BitAnd,
    ShiftLeft,
    ShiftRight,
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
}

/// The precedence of the comparisons and of `in`.
pub(crate) const COMPARISON: u8 = 3;

impl Operator {
    /// The operator that `symbol` stands for, with Rust's precedence.
    pub fn from_symbol(symbol: &str) -> Option<(Self, u8)> {
        Some(match symbol {
            "||" => (Self::Or, 1),
            "&&" => (Self::And, 2),
            "==" => (Self::Equal, COMPARISON),
            "!=" => (Self::NotEqual, COMPARISON),
            "<" => (Self::Less, COMPARISON),
            "<=" => (Self::AtMost, COMPARISON),
            ">" => (Self::Greater, COMPARISON),
            ">=" => (Self::AtLeast, COMPARISON),
            "|" => (Self::BitOr, 4),
            "^" => (Self::BitXor, 5),
            "&" => (Self::BitAnd, 6),
            "<<" => (Self::ShiftLeft, 7),
            ">>" => (Self::ShiftRight, 7),
            "+" => (Self::Add, 8),
            "-" => (Self::Subtract, 8),
            "*" => (Self::Multiply, 9),
            "/" => (Self::Divide, 9),
            "%" => (Self::Remainder, 9),
            _ => return None,
        })
    }
}

impl Interval {
    /// How a member compares with the end.
    pub fn upper_test(&self) -> Operator {
        if self.is_inclusive { Operator::AtMost } else { Operator::Less }
    }
}
