//! A constraint of UVL.

use super::lines::{is_name, unquoted};
use crate::error::{Error, ErrorKind, Result};
use crate::limits;
use crate::read::options::features::Logic;
use crate::space::Formula;

/// The loosest first. Each groups to the left.
const OPERATORS: [&str; 4] = ["<=>", "=>", "|", "&"];
const ARITHMETIC: [&str; 10] = ["==", "!=", "<", "<=", ">", ">=", "+", "-", "*", "/"];

pub fn read(mut tokens: &[&str], logic: &mut Logic) -> Result<Formula> {
    if let Some(sign) = tokens.iter().find(|token| ARITHMETIC.contains(token)) {
        return Err(ErrorKind::Unsupported
            .error(format!("`{sign}` is of UVL's arithmetic level, which is not supported")));
    }
    let formula = chain(&mut tokens, logic, 0, 0)?;
    match tokens.first() {
        Some(extra) => Err(Error::new(format!("expected an operator, found `{extra}`"))),
        None => Ok(formula),
    }
}

fn take(tokens: &mut &[&str], wanted: &str) -> bool {
    tokens.first() == Some(&wanted) && tokens.split_off_first().is_some()
}

fn chain(tokens: &mut &[&str], logic: &mut Logic, level: usize, depth: usize) -> Result<Formula> {
    let Some(&operator) = OPERATORS.get(level) else { return operand(tokens, logic, depth) };
    let (first, mut others) = (chain(tokens, logic, level + 1, depth)?, Vec::new());
    while take(tokens, operator) {
        others.push(chain(tokens, logic, level + 1, depth)?);
    }
    match operator {
        _ if others.is_empty() => Ok(first),
        "<=>" => others.into_iter().try_fold(first, |left, right| logic.equivalence(left, right)),
        "=>" => others.into_iter().try_fold(first, |left, right| logic.implication(&left, right)),
        _ => Ok(Formula::join(operator == "&", [first].into_iter().chain(others))),
    }
}

fn operand(tokens: &mut &[&str], logic: &mut Logic, depth: usize) -> Result<Formula> {
    limits::check_nesting(depth)?;
    match tokens.split_off_first().copied() {
        Some("!") => Ok(operand(tokens, logic, depth + 1)?.negated(logic.space)),
        Some("(") => {
            let inner = chain(tokens, logic, 0, depth + 1)?;
            take(tokens, ")").then_some(inner).ok_or_else(|| Error::new("expected `)`"))
        }
        Some(name) if is_name(name) => logic
            .feature(unquoted(name))
            .or_else(|unknown| name.parse().map(Formula::Constant).map_err(|_| unknown)),
        Some(other) => Err(Error::new(format!("expected a feature, found `{other}`"))),
        None => Err(Error::new("the constraint ends before a feature")),
    }
}
