//! What a toy program computes with, and what its operators do.

use rustc_hash::FxHashMap;

use crate::language::Operator;
use crate::space::{as_integer, switch_position};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Value {
    Number(i64),
    Truth(bool),
    /// An index into [`Words`].
    Word(usize),
    /// What a function without a `return` value gives.
    Nothing,
}

/// The values that are neither numbers nor truths.
#[derive(Clone, Debug, Default)]
pub(super) struct Words {
    spellings: Vec<String>,
    indexes: FxHashMap<String, usize>,
}

impl Words {
    pub fn value(&mut self, spelling: &str) -> Value {
        let constant = as_integer(spelling)
            .map(Value::Number)
            .or_else(|| spelling.parse().ok().map(Value::Truth));
        constant.unwrap_or_else(|| {
            Value::Word(*self.indexes.entry(spelling.to_owned()).or_insert_with(|| {
                self.spellings.push(spelling.to_owned());
                self.spellings.len() - 1
            }))
        })
    }

    fn describe(&self, value: Value) -> String {
        match value {
            Value::Number(number) => format!("`{number}`"),
            Value::Truth(truth) => format!("`{truth}`"),
            Value::Word(index) => format!("`{}`", self.spellings[index]),
            Value::Nothing => "a call that returns nothing".to_owned(),
        }
    }

    pub fn truth(&self, value: Value) -> Result<bool, String> {
        let truth = match value {
            Value::Truth(truth) => Some(truth),
            Value::Number(number @ (0 | 1)) => Some(number == 1),
            Value::Word(index) => switch_position(&self.spellings[index]),
            Value::Number(_) | Value::Nothing => None,
        };
        truth.ok_or_else(|| format!("expected true or false, found {}", self.describe(value)))
    }

    pub fn number(&self, value: Value) -> Result<i64, String> {
        match value {
            Value::Number(number) => Ok(number),
            _ => Err(format!("expected a number, found {}", self.describe(value))),
        }
    }

    pub fn apply(&self, operator: Operator, left: Value, right: Value) -> Result<Value, String> {
        use Operator::*;
        if left == Value::Nothing || right == Value::Nothing {
            return Err(format!("expected a value, found {}", self.describe(Value::Nothing)));
        }
        let are_numbers = matches!((left, right), (Value::Number(_), Value::Number(_)));
        let truth = match operator {
            Equal => left == right,
            NotEqual => left != right,
            Less => self.number(left)? < self.number(right)?,
            AtMost => self.number(left)? <= self.number(right)?,
            Greater => self.number(left)? > self.number(right)?,
            AtLeast => self.number(left)? >= self.number(right)?,
            BitOr if !are_numbers => self.truth(left)? | self.truth(right)?,
            BitXor if !are_numbers => self.truth(left)? ^ self.truth(right)?,
            BitAnd if !are_numbers => self.truth(left)? & self.truth(right)?,
            _ => {
                return arithmetic(operator, self.number(left)?, self.number(right)?)
                    .map(Value::Number);
            }
        };
        Ok(Value::Truth(truth))
    }
}

fn arithmetic(operator: Operator, left: i64, right: i64) -> Result<i64, String> {
    use Operator::*;
    let shift = u32::try_from(right).ok();
    let result = match operator {
        Divide | Remainder if right == 0 => return Err("division by zero".to_owned()),
        Add => left.checked_add(right),
        Subtract => left.checked_sub(right),
        Multiply => left.checked_mul(right),
        Divide => left.checked_div(right),
        Remainder => left.checked_rem(right),
        ShiftLeft => shift
            .and_then(|shift| left.checked_shl(shift).filter(|shifted| shifted >> shift == left)),
        ShiftRight => shift.and_then(|shift| left.checked_shr(shift)),
        BitOr => Some(left | right),
        BitXor => Some(left ^ right),
        BitAnd => Some(left & right),
        Or | And | Equal | NotEqual | Less | AtMost | Greater | AtLeast => {
            unreachable!("these give a truth")
        }
    };
    result.ok_or_else(|| "the result overflows 64 bits".to_owned())
}
