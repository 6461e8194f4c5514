//! A toy program as it was written.

use super::lexer::Span;
use crate::space::SpaceBuilder;

#[derive(Clone, Debug)]
pub(super) struct Name {
    pub text: String,
    pub span: Span,
}

#[derive(Default)]
pub(super) struct Source {
    pub options: SpaceBuilder,
    pub requirements: Vec<Expression>,
    pub functions: Vec<Function>,
    pub body: Vec<Statement>,
    pub has_hits: bool,
}

pub(super) struct Function {
    pub name: Name,
    pub parameters: Vec<Name>,
    pub body: Vec<Statement>,
}

pub(super) struct Statement {
    pub action: Action,
    /// Of its first token.
    pub span: Span,
}

pub(super) enum Action {
    Hit(Name),
    Let(Name, Expression),
    /// With an operator for `+=` and its like.
    Assign(Name, Option<Operator>, Expression),
    /// Each `if` and `else if` in turn, then the `else`.
    If(Vec<(Expression, Vec<Statement>)>, Vec<Statement>),
    While(Expression, Vec<Statement>),
    For(Name, Interval, Vec<Statement>),
    Block(Vec<Statement>),
    Return(Option<Expression>),
    Break,
    Continue,
    Call(Expression),
}

pub(super) struct Expression {
    pub form: Form,
    pub span: Span,
}

pub(super) enum Form {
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

pub(super) struct Interval {
    pub start: Expression,
    pub end: Expression,
    pub is_inclusive: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Operator {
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
pub(super) const COMPARISON: u8 = 3;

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
