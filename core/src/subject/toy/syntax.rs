//! A toy program as it was written.

use crate::language::{Expression, Interval, Name, Operator, Span};
use crate::space::SpaceBuilder;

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
