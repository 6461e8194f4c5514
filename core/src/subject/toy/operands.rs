//! Turns expressions into instructions, and finds misspelt names and values before anything runs.

use super::compiler::Compiler;
use super::machine::Instruction::{self, Apply, Jump, JumpIf, Load, Push, Store};
use super::value::Value;
use crate::error::{Error, Result};
use crate::language::{Expression, Form, Name, Operator, Span, word_advice};
use crate::space::{OptionId, name_text, switch_position};

impl Compiler<'_> {
    pub fn expression(&mut self, Expression { form, span }: &Expression) -> Result<()> {
        match form {
            Form::Constant(spelling) => self.constant(spelling, span),
            Form::Word(name) | Form::Name(name) => {
                match (self.variable(name), self.space.option(name)) {
                    (Some(slot), _) => self.emit_all([Load(slot)], span),
                    (_, Some(option)) => self.emit_all([Instruction::ReadOption(option)], span),
                    _ if self.all_values().any(|value| value == name) => self.constant(name, span),
                    _ => return Err(self.unknown_name(name, span)),
                }
            }
            Form::Not(inner) => {
                self.condition(inner)?;
                self.emit(Instruction::Not, &inner.span);
            }
            Form::Negative(inner) => {
                self.emit(Push(Value::Number(0)), span);
                self.expression(inner)?;
                self.emit(Apply(Operator::Subtract), span);
            }
            Form::Chain(first, rest) => self.chain(first, rest)?,
            Form::InSet(member, set) => {
                self.expression(member)?;
                set.iter().try_for_each(|item| self.compared(item, member))?;
                self.emit(Instruction::IsAmong(set.len()), span);
            }
            Form::InInterval(member, interval) => {
                self.expression(member)?;
                let slot = self.reserve(None);
                self.emit_all([Store(slot), Load(slot)], span);
                self.expression(&interval.start)?;
                self.emit_all([Apply(Operator::AtLeast), Load(slot)], span);
                self.expression(&interval.end)?;
                self.emit_all([Apply(interval.upper_test()), Apply(Operator::BitAnd)], span);
                self.variables.truncate(slot);
            }
            Form::Call(name, arguments) => self.call(name, arguments, span)?,
        }
        Ok(())
    }

    /// An expression that must come out true or false.
    pub fn condition(&mut self, condition: &Expression) -> Result<()> {
        if let Some(option) = self.as_option(condition)
            && let Some(value) =
                self.space.values(option).iter().find(|value| switch_position(value).is_none())
        {
            let message = format!(
                "option `{}` is not a condition, since it can be `{value}`",
                self.space.name(option)
            );
            return Err(self.error(message, &condition.span).with_help("compare it with a value"));
        }
        self.expression(condition)
    }

    fn chain(&mut self, first: &Expression, rest: &[(Operator, Expression)]) -> Result<()> {
        let span_to = |last: &Expression| first.span.start..last.span.end;
        if let (Some(option), [(operator, bound)]) = (self.as_option(first), rest)
            && let Form::Constant(spelling) = &bound.form
            && let Some(values) = self.values_beyond(option, *operator, spelling)
        {
            self.expression(first)?;
            values.iter().for_each(|value| self.constant(value, &bound.span));
            self.emit(Instruction::IsAmong(values.len()), &span_to(bound));
            return Ok(());
        }
        match rest {
            [(operator @ (Operator::Or | Operator::And), _), ..] => {
                let deciding = *operator == Operator::Or;
                let mut decided = Vec::new();
                for part in [first].into_iter().chain(rest.iter().map(|(_, part)| part)) {
                    self.condition(part)?;
                    decided.push(self.emit(JumpIf(deciding, 0), &part.span));
                }
                self.emit(Push(Value::Truth(!deciding)), &first.span);
                let end = self.emit(Jump(0), &first.span);
                self.land(&decided);
                self.emit(Push(Value::Truth(deciding)), &first.span);
                self.land(&[end]);
            }
            [(operator @ (Operator::Equal | Operator::NotEqual), second)] => {
                match self.as_option(first) {
                    Some(_) => self.expression(first)?,
                    None => self.compared(first, second)?,
                }
                self.compared(second, first)?;
                self.emit(Apply(*operator), &span_to(second));
            }
            _ => {
                self.expression(first)?;
                for (operator, operand) in rest {
                    self.expression(operand)?;
                    self.emit(Apply(*operator), &span_to(operand));
                }
            }
        }
        Ok(())
    }

    /// `item` is compared with `other`. If that is an option, a value must be one of its own.
    fn compared(&mut self, item: &Expression, other: &Expression) -> Result<()> {
        let (Some(option), Form::Word(spelling) | Form::Constant(spelling)) =
            (self.as_option(other), &item.form)
        else {
            return self.expression(item);
        };
        let is_word = matches!(item.form, Form::Word(_));
        let is_name =
            is_word && (self.variable(spelling).is_some() || self.space.option(spelling).is_some());
        match (self.space.value(option, spelling), is_name) {
            (Ok(_), false) => self.constant(spelling, &item.span),
            (Err(_), true) => self.expression(item)?,
            (Ok(_), true) => {
                let error =
                    self.error(format!("`{spelling}` is both a name and a value here"), &item.span);
                return Err(
                    error.with_help("put the value in double quotes, or the name in backticks")
                );
            }
            (Err(error), false) => {
                let values = self.space.values(option).iter().map(String::as_str);
                let known = values.chain(self.names().filter(|_| is_word));
                return Err(error.at(self.text, item.span.clone()).suggesting(spelling, known));
            }
        }
        Ok(())
    }

    fn call(&mut self, name: &Name, arguments: &[Expression], span: &Span) -> Result<()> {
        let Some(index) =
            self.functions.iter().position(|function| function.name.text == name.text)
        else {
            let known = self
                .functions
                .iter()
                .map(|function| function.name.text.as_str())
                .chain(["if", "while", "require"]);
            let error = self.error(format!("there is no function `{}`", name.text), &name.span);
            return Err(match word_advice(&name.text) {
                Some(advice) => error.with_help(advice),
                None if self.is_program => error
                    .with_help("declare it with `fn`, or mark a location with `hit name;`")
                    .suggesting(&name.text, known),
                None => error.suggesting(&name.text, known),
            });
        };
        let (wanted, given) = (self.functions[index].parameters.len(), arguments.len());
        if wanted != given {
            let plural = if wanted == 1 { "" } else { "s" };
            return Err(self.error(
                format!("`{}` takes {wanted} argument{plural}, not {given}", name.text),
                span,
            ));
        }
        arguments.iter().try_for_each(|argument| self.expression(argument))?;
        self.emit(Instruction::Call(index), span);
        Ok(())
    }

    fn constant(&mut self, spelling: &str, span: &Span) {
        let value = self.code.words.value(spelling);
        self.emit(Push(value), span);
    }

    fn as_option(&self, expression: &Expression) -> Option<OptionId> {
        let (Form::Word(name) | Form::Name(name)) = &expression.form else { return None };
        self.space.option(name)
    }

    fn names(&self) -> impl Iterator<Item = &str> {
        let options = self.space.options().map(|option| self.space.name(option));
        self.variables.iter().flatten().map(String::as_str).chain(options)
    }

    fn all_values(&self) -> impl Iterator<Item = &str> {
        self.space.options().flat_map(|option| self.space.values(option)).map(String::as_str)
    }

    pub fn unknown_name(&self, name: &str, span: &Span) -> Error {
        let error =
            self.error(format!("`{name}` is not an option, a value or a variable in scope"), span);
        let declare = format!(
            "write `option {0} in bool;` for an input, or `let {0} = ...;` for a variable",
            name_text(name)
        );
        let error = if self.is_program { error.with_help(declare) } else { error };
        error.suggesting(name, self.names().chain(self.all_values()).chain(["true", "false"]))
    }
}
