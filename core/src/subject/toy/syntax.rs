//! A toy program as it was written.

use crate::language::{Expression, Form, Interval, Name, Operator, Span};
use crate::space::SpaceBuilder;

#[derive(Default)]
pub(super) struct Source {
    pub options: SpaceBuilder,
    pub requirements: Vec<Expression>,
    pub functions: Vec<Function>,
    pub body: Vec<Statement>,
    pub has_hits: bool,
}

impl Source {
    /// A program with no statement outside its functions starts at `main`, if it has one.
    pub fn start_at_main(&mut self) {
        let main = self.functions.iter().find(|function| function.name.text == "main");
        if let Some(main) = main.filter(|main| self.body.is_empty() && main.parameters.is_empty()) {
            let span = main.name.span.clone();
            let call = Form::Call(main.name.clone(), Vec::new());
            let action = Action::Call(Expression { form: call, span: span.clone() });
            self.body.push(Statement { action, span });
        }
    }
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
