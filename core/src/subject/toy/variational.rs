//! Runs a toy program once for all of its configurations (variational execution).
//!
//! A *strand* stands for all the configurations that are at one instruction, and holds each value
//! as a list of what it may be and where. A test splits a strand, and strands that come to the same
//! instruction join. The compiler jumps back only to repeat a loop, so if the strand at the lowest
//! instruction always goes first, both arms of a test are done before what follows them. The work
//! then grows with the program, and not with its paths.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;
use std::rc::Rc;

use super::Program;
use super::machine::{Code, Instruction, Routine};
use super::value::Value;
use crate::formula::{Diagram, Diagrams, TooLarge};
use crate::language::Operator;
use crate::limits;
use crate::space::{Literal, OptionId, ValueId};

pub(crate) enum Unfinished {
    TooLarge,
    /// The program fails in each of these configurations.
    Fails(Diagram),
}

impl From<TooLarge> for Unfinished {
    fn from(_: TooLarge) -> Self {
        Self::TooLarge
    }
}

type Result<T> = std::result::Result<T, Unfinished>;

/// In each configuration of its strand just one of the diagrams holds. Elsewhere they mean nothing.
type Cases = Rc<[(Value, Diagram)]>;

fn always(value: Value) -> Cases {
    Rc::new([(value, Diagram::TRUE)])
}

#[derive(Clone)]
struct Strand {
    /// Never empty, and apart from that of every other strand.
    guard: Diagram,
    /// The slots of one call, and then its operands.
    stack: Vec<Cases>,
}

impl Strand {
    fn pop(&mut self) -> Cases {
        self.stack.pop().unwrap_or_else(|| always(Value::Nothing))
    }
}

/// One call. It cannot change its caller's variables, so the caller just waits for its result.
struct Call {
    /// By their next instruction.
    strands: BTreeMap<usize, Strand>,
    /// Those that have returned, with only the result on the stack.
    returned: Option<Strand>,
    caller: Option<(usize, Strand)>,
}

impl Call {
    fn new(routine: Routine, mut strand: Strand, caller: Option<(usize, Strand)>) -> Self {
        strand.stack.resize(routine.slots, always(Value::Nothing));
        Self { strands: BTreeMap::from([(routine.entry, strand)]), returned: None, caller }
    }
}

struct Machine<'a> {
    code: &'a Code,
    diagrams: &'a mut Diagrams,
    covered: &'a mut [Diagram],
    /// Each instruction counts, so no configuration can have passed its own limit unseen.
    steps: u64,
}

impl Program {
    /// Adds to `covered`, by location, the configurations of `valid` that hit it.
    pub(crate) fn run_all(
        &self,
        diagrams: &mut Diagrams,
        valid: Diagram,
        covered: &mut [Diagram],
    ) -> Result<()> {
        let mut machine = Machine { code: &self.code, diagrams, covered, steps: 0 };
        let mut calls =
            vec![Call::new(self.main, Strand { guard: valid, stack: Vec::new() }, None)];
        while let depth @ 1.. = calls.len() {
            let call = &mut calls[depth - 1];
            if let Some((at, strand)) = call.strands.pop_first() {
                let callee = machine.step(call, at, strand, depth)?;
                calls.extend(callee);
            } else if let Some(Call { returned: Some(mut done), caller: Some(caller), .. }) =
                calls.pop()
            {
                let (next, mut strand) = caller;
                strand.stack.push(done.pop());
                machine.go_to(&mut calls[depth - 2], next, strand)?;
            }
        }
        Ok(())
    }
}

impl Machine<'_> {
    fn spend(&mut self, steps: usize) -> Result<()> {
        self.steps += steps as u64;
        if self.steps > limits::VARIATIONAL_STEPS { Err(Unfinished::TooLarge) } else { Ok(()) }
    }

    /// Carries out one instruction, and gives the call that it begins, if any.
    fn step(
        &mut self,
        call: &mut Call,
        at: usize,
        mut strand: Strand,
        depth: usize,
    ) -> Result<Option<Call>> {
        self.spend(1)?;
        let (code, guard, mut next) = (self.code, strand.guard, at + 1);
        match code.instructions[at] {
            Instruction::Push(value) => strand.stack.push(always(value)),
            Instruction::Pop => drop(strand.pop()),
            Instruction::ReadOption(option) => strand.stack.push(self.read(option)?),
            Instruction::Load(slot) => strand.stack.push(strand.stack[slot].clone()),
            Instruction::Store(slot) => strand.stack[slot] = strand.pop(),
            Instruction::Not => {
                let holds = self.truth(&strand.pop(), guard)?;
                let fails = self.diagrams.not(holds)?;
                strand.stack.push(self.truths(fails)?);
            }
            Instruction::Apply(operator) => {
                let (right, left) = (strand.pop(), strand.pop());
                strand.stack.push(self.apply(operator, &left, &right, guard)?);
            }
            Instruction::IsAmong(count) => {
                let set = strand.stack.split_off(strand.stack.len() - count);
                let holds = self.is_among(&strand.pop(), &set)?;
                strand.stack.push(self.truths(holds)?);
            }
            Instruction::Jump(target) => next = target,
            Instruction::JumpIf(wanted, target) => {
                let holds = self.truth(&strand.pop(), guard)?;
                let sides =
                    [self.diagrams.without(guard, holds)?, self.diagrams.and(guard, holds)?];
                match (sides[usize::from(wanted)], sides[usize::from(!wanted)]) {
                    (Diagram::FALSE, _) => {}
                    (_, Diagram::FALSE) => next = target,
                    (jumping, staying) => {
                        self.spend(strand.stack.len())?;
                        self.go_to(call, target, Strand { guard: jumping, ..strand.clone() })?;
                        strand.guard = staying;
                    }
                }
            }
            Instruction::Hit(location) => {
                let covered = &mut self.covered[location.index()];
                *covered = self.diagrams.or(*covered, guard)?;
            }
            Instruction::Call(_) if depth > limits::CALL_DEPTH => {
                return Err(Unfinished::Fails(guard));
            }
            Instruction::Call(index) => {
                let routine = code.routines[index];
                self.spend(routine.slots)?;
                let stack = strand.stack.split_off(strand.stack.len() - routine.parameters);
                return Ok(Some(Call::new(routine, Strand { guard, stack }, Some((next, strand)))));
            }
            Instruction::Return => {
                let done = Strand { guard, stack: vec![strand.pop()] };
                call.returned = Some(match call.returned.take() {
                    Some(earlier) => self.join(earlier, done)?,
                    None => done,
                });
                return Ok(None);
            }
        }
        self.go_to(call, next, strand).map(|()| None)
    }

    fn go_to(&mut self, call: &mut Call, at: usize, strand: Strand) -> Result<()> {
        let strand = match call.strands.entry(at) {
            Entry::Occupied(waiting) => self.join(waiting.remove(), strand)?,
            Entry::Vacant(_) => strand,
        };
        call.strands.insert(at, strand);
        Ok(())
    }

    /// Two strands at one instruction have stacks of one height.
    fn join(&mut self, mut one: Strand, other: Strand) -> Result<Strand> {
        self.spend(one.stack.len())?;
        for (own, others) in one.stack.iter_mut().zip(&other.stack).filter(|(a, b)| a != b) {
            let mut cases = Vec::new();
            for (side, guard) in [(&*own, one.guard), (others, other.guard)] {
                self.spend(side.len())?;
                for &(value, place) in side.iter() {
                    cases.push((value, self.diagrams.and(place, guard)?));
                }
            }
            *own = self.gathered(cases)?;
        }
        one.guard = self.diagrams.or(one.guard, other.guard)?;
        Ok(one)
    }

    /// Each value once, and none that is nowhere.
    fn gathered(&mut self, cases: Vec<(Value, Diagram)>) -> Result<Cases> {
        let mut places = BTreeMap::new();
        for (value, place) in cases.into_iter().filter(|&(_, place)| place != Diagram::FALSE) {
            let known = places.entry(value).or_insert(Diagram::FALSE);
            *known = self.diagrams.or(*known, place)?;
        }
        Ok(match places.first_key_value() {
            Some((&only, _)) if places.len() == 1 => always(only),
            _ => places.into_iter().collect(),
        })
    }

    fn read(&mut self, option: OptionId) -> Result<Cases> {
        let values = &self.code.values[option.index()];
        // Each setting's diagram has an edge for every value.
        self.spend(values.len() * values.len().div_ceil(16))?;
        let case = |(index, &value)| {
            (value, self.diagrams.literal(&Literal::single(option, ValueId::new(index))))
        };
        let cases = values.iter().enumerate().map(case).collect();
        self.gathered(cases)
    }

    fn truths(&mut self, holds: Diagram) -> Result<Cases> {
        let fails = self.diagrams.not(holds)?;
        self.gathered(vec![(Value::Truth(false), fails), (Value::Truth(true), holds)])
    }

    /// A fault counts only where the strand is.
    fn check_unreached(&mut self, place: Diagram, guard: Diagram) -> Result<()> {
        match self.diagrams.and(place, guard)? {
            Diagram::FALSE => Ok(()),
            failing => Err(Unfinished::Fails(failing)),
        }
    }

    /// Where a condition is true.
    fn truth(&mut self, cases: &Cases, guard: Diagram) -> Result<Diagram> {
        self.spend(cases.len())?;
        let mut holds = Diagram::FALSE;
        for &(value, place) in cases.iter() {
            match self.code.words.truth(value) {
                Ok(true) => holds = self.diagrams.or(holds, place)?,
                Ok(false) => {}
                Err(_) => self.check_unreached(place, guard)?,
            }
        }
        Ok(holds)
    }

    fn apply(
        &mut self,
        operator: Operator,
        left: &Cases,
        right: &Cases,
        guard: Diagram,
    ) -> Result<Cases> {
        self.spend(left.len().saturating_mul(right.len()))?;
        let mut cases = Vec::new();
        for &(left, one) in left.iter() {
            for &(right, other) in right.iter() {
                let both = self.diagrams.and(one, other)?;
                match self.code.words.apply(operator, left, right) {
                    Ok(value) => cases.push((value, both)),
                    Err(_) => self.check_unreached(both, guard)?,
                }
            }
        }
        self.gathered(cases)
    }

    fn is_among(&mut self, member: &Cases, set: &[Cases]) -> Result<Diagram> {
        let mut holds = Diagram::FALSE;
        for &(item, one) in set.iter().flat_map(|item| item.iter()) {
            self.spend(1)?;
            // `gathered` leaves the cases in order.
            if let Ok(found) = member.binary_search_by_key(&item, |&(value, _)| value) {
                let both = self.diagrams.and(one, member[found].1)?;
                holds = self.diagrams.or(holds, both)?;
            }
        }
        Ok(holds)
    }
}
