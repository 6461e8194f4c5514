//! Removes the parts of a factored formula that make no difference.

use super::diagram::{Diagram, Diagrams, TooLarge};
use crate::space::Formula;

/// A formula with no more literals that agrees with `formula` wherever `care` holds.
pub(super) fn prune(
    diagrams: &mut Diagrams,
    formula: &Formula,
    care: Diagram,
) -> Result<Formula, TooLarge> {
    let function = diagrams.formula(formula)?;
    match diagrams.and(function, care)? {
        Diagram::FALSE => return Ok(Formula::Constant(false)),
        both if both == care => return Ok(Formula::Constant(true)),
        _ => {}
    }
    let (conjunction, parts) = match formula {
        Formula::And(parts) => (true, parts),
        Formula::Or(parts) => (false, parts),
        Formula::Constant(_) | Formula::Literal(_) => return Ok(formula.clone()),
    };
    // A part matters only where the others leave the result open.
    let leave_open = |diagrams: &mut Diagrams, care: Diagram, part: &Formula| {
        let part = diagrams.formula(part)?;
        if conjunction { diagrams.and(care, part) } else { diagrams.without(care, part) }
    };
    let mut parts: Vec<&Formula> = parts.iter().collect();
    parts.sort_by_cached_key(|part| part.literals());
    let mut open_before = vec![care];
    for (index, part) in parts[..parts.len() - 1].iter().enumerate() {
        open_before.push(leave_open(diagrams, open_before[index], part)?);
    }
    // Longest first: of two parts that make each other needless, the longer goes.
    // Each part is held against the later ones as already pruned, so two never both give way.
    let mut open_after = Diagram::TRUE;
    let mut kept = Vec::new();
    for (part, open_before) in parts.into_iter().zip(open_before).rev() {
        let care = diagrams.and(open_before, open_after)?;
        if care != Diagram::FALSE {
            let part = prune(diagrams, part, care)?;
            open_after = leave_open(diagrams, open_after, &part)?;
            kept.push(part);
        }
    }
    Ok(Formula::join(conjunction, kept))
}
