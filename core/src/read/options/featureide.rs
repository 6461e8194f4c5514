//! Feature models in FeatureIDE's XML.

use super::counting::at_most_one;
use super::features::{Count, FeatureTree, Logic};
use crate::error::Result;
use crate::limits;
use crate::read::xml::{Document, Element};
use crate::space::{Formula, Space};

/// Elements that describe their parent, and do not bear on what is valid.
const REMARKS: [&str; 6] =
    ["description", "attribute", "property", "graphics", "tags", "calculations"];

fn parts(element: Element) -> Vec<Element> {
    element.children().filter(|child| !REMARKS.contains(&child.name())).collect()
}

pub(super) fn read(text: &str) -> Result<Space> {
    let document = Document::read(text)?;
    let model = document.root();
    let structure = model.children().find(|child| child.name() == "struct");
    let mut space = tree(structure.ok_or_else(|| model.fault("has no <struct>"))?)?;
    let (mut logic, mut constraints) = (Logic::new(&space), Vec::new());
    for rule in model.within("constraints") {
        let [condition] = parts(rule)[..] else { return Err(rule.fault("needs one condition")) };
        let formula = formula(condition, &mut logic, 0);
        constraints.push((formula.map_err(|error| error.on_line(rule.line()))?, rule.line()));
    }
    constraints.into_iter().for_each(|(formula, line)| space.constrain(formula, line));
    Ok(space)
}

fn tree(structure: Element) -> Result<Space> {
    let mut tree = FeatureTree::default();
    let top = tree.group(None, Count::All, structure.line());
    let mut waiting = Vec::from_iter(parts(structure).into_iter().rev().map(|root| (root, top)));
    while let Some((element, group)) = waiting.pop() {
        let (line, children) = (element.line(), parts(element));
        let count = match element.name() {
            "and" | "feature" => None,
            "or" => Some(Count::SOME),
            "alt" => Some(Count::ONE),
            _ => return Err(element.fault("is not a feature")),
        };
        let feature = Some(tree.feature(&element.attribute("name")?, group, line)?);
        // Within `or` and `alt`, FeatureIDE pays no heed to `mandatory`.
        let usual = tree.group(feature, count.unwrap_or(Count::ANY), line);
        let mandatory = if count.is_none() { tree.group(feature, Count::All, line) } else { usual };
        for child in children.into_iter().rev() {
            let is_mandatory = child.attribute("mandatory").is_ok_and(|value| value == "true");
            waiting.push((child, if is_mandatory { mandatory } else { usual }));
        }
    }
    tree.finish()
}

fn formula(element: Element, logic: &mut Logic, depth: usize) -> Result<Formula> {
    limits::check_nesting(depth)?;
    let (name, mut operands, mut waiting) = (element.name(), Vec::new(), parts(element));
    waiting.reverse();
    while let Some(part) = waiting.pop() {
        // A long clause is written as pairs, each within the last.
        match part.name() {
            "conj" | "disj" if part.name() == name => waiting.extend(parts(part).into_iter().rev()),
            _ => operands.push(formula(part, logic, depth + 1)?),
        }
    }
    match (name, &operands[..]) {
        ("var", []) => {
            logic.feature(element.text()).or_else(|_| logic.feature(element.text().trim()))
        }
        ("not", [inner]) => Ok(inner.negated(logic.space)),
        ("conj" | "disj", [_, ..]) => Ok(Formula::join(name == "conj", operands)),
        ("imp", [premise, conclusion]) => logic.implication(premise, conclusion.clone()),
        ("eq", [one, other]) => logic.equivalence(one.clone(), other.clone()),
        ("atmost1" | "choose1", [_, ..]) => {
            let halvings = operands.len().ilog2() as usize + 1;
            logic.note_terms(halvings * operands.iter().map(Formula::literals).sum::<usize>())?;
            let few = at_most_one(&operands, logic.space);
            Ok(if name == "atmost1" { few } else { Formula::all([few, Formula::any(operands)]) })
        }
        _ => Err(element.fault(&format!("with {} parts is not a condition", operands.len()))),
    }
}
