//! Turns statements into instructions.

use super::machine::{Code, Instruction, Routine};
use super::syntax::{Action, Function, Statement};
use super::value::Value;
use crate::coverage::Locations;
use crate::error::{Error, Result};
use crate::language::{Expression, Interval, Name, Operator, Span};
use crate::limits;
use crate::space::Space;

/// The jumps out of a loop and to its next round, whose targets are not known yet.
#[derive(Default)]
struct Loop {
    breaks: Vec<usize>,
    continues: Vec<usize>,
}

pub(super) struct Compiler<'a> {
    pub text: &'a str,
    pub space: &'a Space,
    pub functions: &'a [Function],
    pub code: Code,
    pub locations: Locations,
    /// The variables in scope, each in the slot of its position. The compiler's own have no name.
    pub variables: Vec<Option<String>>,
    /// Whether the text is a whole program, which can declare what it lacks.
    pub is_program: bool,
    slots: usize,
    loops: Vec<Loop>,
    /// Where each line starts, if lines are the locations.
    line_starts: Option<Vec<usize>>,
}

impl<'a> Compiler<'a> {
    pub fn new(text: &'a str, space: &'a Space, functions: &'a [Function]) -> Self {
        let mut code = Code::default();
        let values = |option| {
            space.values(option).iter().map(|spelling| code.words.value(spelling)).collect()
        };
        code.values = space.options().map(values).collect();
        Self::adding_to(code, text, space, functions)
    }

    /// `code` is that of an earlier compiler for the same space.
    pub fn adding_to(
        code: Code,
        text: &'a str,
        space: &'a Space,
        functions: &'a [Function],
    ) -> Self {
        let (locations, variables, loops) = Default::default();
        Self {
            text,
            space,
            functions,
            code,
            locations,
            variables,
            is_program: false,
            slots: 0,
            loops,
            line_starts: None,
        }
    }

    /// Compiles the functions and the main body, and returns the latter.
    pub fn program(&mut self, body: &[Statement], lines_are_locations: bool) -> Result<Routine> {
        self.is_program = true;
        let after_breaks = self.text.match_indices('\n').map(|(at, _)| at + 1);
        self.line_starts =
            lines_are_locations.then(|| [0].into_iter().chain(after_breaks).collect());
        for (index, function) in self.functions.iter().enumerate() {
            limits::check_count("functions", index + 1, limits::FUNCTIONS)
                .map_err(|error| error.at(self.text, function.name.span.clone()))?;
            if self.functions[..index].iter().any(|earlier| earlier.name.text == function.name.text)
            {
                return Err(self.error(
                    format!("function `{}` is declared twice", function.name.text),
                    &function.name.span,
                ));
            }
            let routine =
                self.routine(&function.parameters, |compiler| compiler.body(&function.body))?;
            self.code.routines.push(routine);
        }
        self.routine(&[], |compiler| compiler.body(body))
    }

    /// A routine that returns the truth of `condition`.
    pub fn condition_routine(&mut self, condition: &Expression) -> Result<Routine> {
        self.routine(&[], |compiler| {
            compiler.condition(condition)?;
            compiler.emit_all(
                [Instruction::Not, Instruction::Not, Instruction::Return],
                &condition.span,
            );
            Ok(())
        })
    }

    fn routine(
        &mut self,
        parameters: &[Name],
        compile: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<Routine> {
        let entry = self.code.instructions.len();
        (self.variables, self.slots) = (Vec::new(), 0);
        for parameter in parameters {
            self.declare(parameter)?;
        }
        compile(self)?;
        Ok(Routine { entry, parameters: parameters.len(), slots: self.slots })
    }

    fn body(&mut self, statements: &[Statement]) -> Result<()> {
        self.block(statements)?;
        self.emit_all([Instruction::Push(Value::Nothing), Instruction::Return], &(0..0));
        Ok(())
    }

    fn block(&mut self, statements: &[Statement]) -> Result<()> {
        let outer = self.variables.len();
        statements.iter().try_for_each(|statement| self.statement(statement))?;
        self.variables.truncate(outer);
        Ok(())
    }

    fn statement(&mut self, Statement { action, span }: &Statement) -> Result<()> {
        self.mark_line(span)?;
        match action {
            Action::Hit(name) => self.hit(&name.text, span)?,
            Action::Let(name, value) => {
                self.expression(value)?;
                let slot = self.declare(name)?;
                self.emit(Instruction::Store(slot), span);
            }
            Action::Assign(name, operator, value) => self.assignment(name, *operator, value)?,
            Action::If(arms, otherwise) => self.conditional(arms, otherwise)?,
            Action::While(condition, body) => {
                let start = self.code.instructions.len();
                self.condition(condition)?;
                self.repeat(start, &condition.span, body, &[])?;
            }
            Action::For(counter, interval, body) => self.count(counter, interval, body)?,
            Action::Block(statements) => self.block(statements)?,
            Action::Return(value) => {
                match value {
                    Some(value) => self.expression(value)?,
                    None => self.emit_all([Instruction::Push(Value::Nothing)], span),
                }
                self.emit(Instruction::Return, span);
            }
            Action::Break | Action::Continue => {
                let jump = self.emit(Instruction::Jump(0), span);
                match (self.loops.last_mut(), action) {
                    (Some(innermost), Action::Break) => innermost.breaks.push(jump),
                    (Some(innermost), _) => innermost.continues.push(jump),
                    (None, _) => return Err(self.error("this is not inside a loop", span)),
                }
            }
            Action::Call(call) => {
                self.expression(call)?;
                self.emit(Instruction::Pop, span);
            }
        }
        Ok(())
    }

    fn mark_line(&mut self, span: &Span) -> Result<()> {
        let line = self
            .line_starts
            .as_ref()
            .map(|starts| starts.partition_point(|&start| start <= span.start));
        line.map_or(Ok(()), |line| self.hit(&format!("L{line}"), span))
    }

    fn hit(&mut self, name: &str, span: &Span) -> Result<()> {
        let location =
            self.locations.add(name).map_err(|error| error.at(self.text, span.clone()))?;
        self.emit(Instruction::Hit(location), span);
        Ok(())
    }

    fn assignment(
        &mut self,
        name: &Name,
        operator: Option<Operator>,
        value: &Expression,
    ) -> Result<()> {
        let Some(slot) = self.variable(&name.text) else {
            return Err(match self.space.option(&name.text) {
                Some(_) => self
                    .error(format!("option `{}` cannot be changed", name.text), &name.span)
                    .with_help("copy it with `let`"),
                None => self.unknown_name(&name.text, &name.span),
            });
        };
        let span = name.span.start..value.span.end;
        self.emit_all(operator.map(|_| Instruction::Load(slot)), &span);
        self.expression(value)?;
        self.emit_all(
            operator.map(Instruction::Apply).into_iter().chain([Instruction::Store(slot)]),
            &span,
        );
        Ok(())
    }

    fn conditional(
        &mut self,
        arms: &[(Expression, Vec<Statement>)],
        otherwise: &[Statement],
    ) -> Result<()> {
        let mut exits = Vec::new();
        for (index, (condition, body)) in arms.iter().enumerate() {
            if index > 0 {
                self.mark_line(&condition.span)?;
            }
            self.condition(condition)?;
            let skip = self.emit(Instruction::JumpIf(false, 0), &condition.span);
            self.block(body)?;
            exits.push(self.emit(Instruction::Jump(0), &condition.span));
            self.land(&[skip]);
        }
        self.block(otherwise)?;
        self.land(&exits);
        Ok(())
    }

    fn count(&mut self, counter: &Name, interval: &Interval, body: &[Statement]) -> Result<()> {
        use Instruction::{Apply, Load, Push, Store};
        let span = interval.start.span.start..interval.end.span.end;
        let outer = self.variables.len();
        self.expression(&interval.start)?;
        self.expression(&interval.end)?;
        let (next, end, visible) = (self.reserve(None), self.reserve(None), self.declare(counter)?);
        self.emit_all([Store(end), Store(next)], &span);
        let start = self.code.instructions.len();
        self.emit_all(
            [Load(next), Store(visible), Load(next), Load(end), Apply(interval.upper_test())],
            &span,
        );
        self.repeat(
            start,
            &span,
            body,
            &[Load(next), Push(Value::Number(1)), Apply(Operator::Add), Store(next)],
        )?;
        self.variables.truncate(outer);
        Ok(())
    }

    /// The rest of a loop whose test, which begins at `start`, has been emitted.
    fn repeat(
        &mut self,
        start: usize,
        span: &Span,
        body: &[Statement],
        advance: &[Instruction],
    ) -> Result<()> {
        let exit = self.emit(Instruction::JumpIf(false, 0), span);
        self.loops.push(Loop { breaks: vec![exit], continues: Vec::new() });
        self.block(body)?;
        let Loop { breaks, continues } = self.loops.pop().unwrap_or_default();
        self.land(&continues);
        self.emit_all(advance.iter().copied().chain([Instruction::Jump(start)]), span);
        self.land(&breaks);
        Ok(())
    }

    fn declare(&mut self, name: &Name) -> Result<usize> {
        limits::check_count("variables", self.variables.len() + 1, limits::VARIABLES)
            .map_err(|error| error.at(self.text, name.span.clone()))?;
        match self.space.option(&name.text) {
            Some(_) => {
                Err(self
                    .error(format!("`{}` is already the name of an option", name.text), &name.span))
            }
            None => Ok(self.reserve(Some(name.text.clone()))),
        }
    }

    pub fn reserve(&mut self, name: Option<String>) -> usize {
        self.variables.push(name);
        self.slots = self.slots.max(self.variables.len());
        self.variables.len() - 1
    }

    pub fn variable(&self, name: &str) -> Option<usize> {
        self.variables.iter().rposition(|known| known.as_deref() == Some(name))
    }

    pub fn emit(&mut self, instruction: Instruction, span: &Span) -> usize {
        self.code.instructions.push(instruction);
        self.code.spans.push(span.clone());
        self.code.instructions.len() - 1
    }

    pub fn emit_all(&mut self, instructions: impl IntoIterator<Item = Instruction>, span: &Span) {
        for instruction in instructions {
            self.emit(instruction, span);
        }
    }

    /// Points `jumps` at the next instruction.
    pub fn land(&mut self, jumps: &[usize]) {
        let here = self.code.instructions.len();
        for &jump in jumps {
            if let Instruction::Jump(target) | Instruction::JumpIf(_, target) =
                &mut self.code.instructions[jump]
            {
                *target = here;
            }
        }
    }

    pub fn error(&self, message: impl Into<String>, span: &Span) -> Error {
        Error::new(message).at(self.text, span.clone())
    }
}
