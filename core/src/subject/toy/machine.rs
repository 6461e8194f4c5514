//! Runs compiled toy programs. Calls use a stack of their own, so none can overflow the real one.

use super::value::{Value, Words};
use crate::bits::Bits;
use crate::language::{Operator, Span};
use crate::limits;
use crate::space::{LocationId, OptionId, ValueId};

#[derive(Clone, Copy, Debug)]
pub(super) enum Instruction {
    Push(Value),
    Pop,
    ReadOption(OptionId),
    Load(usize),
    Store(usize),
    Not,
    Apply(Operator),
    /// Pops this many values and one more, and says whether that one is among them.
    IsAmong(usize),
    Jump(usize),
    /// Pops a condition, and jumps if it has this truth.
    JumpIf(bool, usize),
    Hit(LocationId),
    /// An index into [`Code::routines`].
    Call(usize),
    Return,
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Routine {
    pub entry: usize,
    pub parameters: usize,
    /// Its parameters and variables.
    pub slots: usize,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Code {
    pub instructions: Vec<Instruction>,
    /// For each instruction, the source that an error in it points at.
    pub spans: Vec<Span>,
    pub routines: Vec<Routine>,
    pub words: Words,
    /// For each option, its values.
    pub values: Vec<Vec<Value>>,
}

pub(super) enum Halt {
    /// It read an option that was given no value.
    Needs(OptionId),
    Fault(String, Span),
}

/// What one run, or several that share a limit on steps, have done.
#[derive(Default)]
pub(super) struct Trace {
    pub covered: Bits,
    /// The instructions that ran, if they are wanted.
    pub executed: Option<Bits>,
    steps: u64,
}

impl Code {
    pub fn run(
        &self,
        main: Routine,
        setting: impl Fn(OptionId) -> Option<ValueId>,
        trace: &mut Trace,
    ) -> Result<Value, Halt> {
        let mut stack = vec![Value::Nothing; main.slots];
        // For each call under way, the caller's next instruction and first slot.
        let mut callers: Vec<(usize, usize)> = Vec::new();
        let (mut next, mut base) = (main.entry, 0);
        let pop = |stack: &mut Vec<Value>| stack.pop().unwrap_or(Value::Nothing);
        loop {
            let current = next;
            let fault = |message: String| Halt::Fault(message, self.spans[current].clone());
            next += 1;
            trace.steps += 1;
            trace.executed.iter_mut().for_each(|executed| executed.insert(current));
            match self.instructions[current] {
                // Only a loop or a call can go on for ever, so the error points at one.
                Instruction::Jump(..) | Instruction::Call(_)
                    if trace.steps > limits::STEPS && self.repeats(current) =>
                {
                    return Err(fault(format!(
                        "the program did not end within the limit of {} steps",
                        limits::STEPS
                    )));
                }
                Instruction::Push(value) => stack.push(value),
                Instruction::Pop => drop(stack.pop()),
                Instruction::ReadOption(option) => {
                    stack.push(
                        self.values[option.index()]
                            [setting(option).ok_or(Halt::Needs(option))?.index()],
                    );
                }
                Instruction::Load(slot) => stack.push(stack[base + slot]),
                Instruction::Store(slot) => stack[base + slot] = pop(&mut stack),
                Instruction::Not => {
                    let truth = self.words.truth(pop(&mut stack)).map_err(fault)?;
                    stack.push(Value::Truth(!truth));
                }
                Instruction::Apply(operator) => {
                    let (right, left) = (pop(&mut stack), pop(&mut stack));
                    stack.push(self.words.apply(operator, left, right).map_err(fault)?);
                }
                Instruction::IsAmong(count) => {
                    let member = stack.len() - count - 1;
                    stack[member] = Value::Truth(stack[member + 1..].contains(&stack[member]));
                    stack.truncate(member + 1);
                }
                Instruction::Jump(target) => next = target,
                Instruction::JumpIf(wanted, target) => {
                    if self.words.truth(pop(&mut stack)).map_err(fault)? == wanted {
                        next = target;
                    }
                }
                Instruction::Hit(location) => trace.covered.insert(location.index()),
                Instruction::Call(_) if callers.len() == limits::CALL_DEPTH => {
                    return Err(fault(format!(
                        "calls are nested deeper than the limit of {}",
                        limits::CALL_DEPTH
                    )));
                }
                Instruction::Call(index) => {
                    let routine = self.routines[index];
                    callers.push((next, base));
                    (next, base) = (routine.entry, stack.len() - routine.parameters);
                    stack.resize(base + routine.slots, Value::Nothing);
                }
                Instruction::Return => {
                    let result = pop(&mut stack);
                    let Some(caller) = callers.pop() else { return Ok(result) };
                    stack.truncate(base);
                    stack.push(result);
                    (next, base) = caller;
                }
            }
        }
    }

    fn repeats(&self, instruction: usize) -> bool {
        !matches!(self.instructions[instruction], Instruction::Jump(target) if target > instruction)
    }
}
