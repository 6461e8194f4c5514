//! The lexer and expressions that programs, constraints, rankings and questions share.

mod cursor;
mod expressions;
mod habits;
mod lexer;
mod syntax;

pub(crate) use cursor::Cursor;
pub(crate) use habits::word_advice;
pub(crate) use lexer::{Span, Token};
pub use lexer::{Syntax, highlight};
pub(crate) use syntax::{Expression, Form, Interval, Name, Operator};
