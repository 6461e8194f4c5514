//! A space as clauses, with no more variables than it needs: one for a switch, none for a clause.

use varisat::Lit;

use crate::space::{Formula, Space};

/// An option with more values is kept to one of them by a ladder, in place of a clause for each pair.
const MOST_PAIRED: usize = 6;

#[derive(Clone, Debug)]
pub(super) struct Encoding {
    /// For each setting, the literal that is true just when a configuration has it.
    pub settings: Vec<Lit>,
    /// The variables of the options come first. The others are hidden: a configuration is valid
    /// if they can be given some values.
    pub shown: usize,
    pub variables: usize,
}

pub(super) type Clauses = Vec<Vec<Lit>>;

impl Encoding {
    pub fn of(space: &Space) -> (Self, Clauses) {
        let mut encoding = Self { settings: Vec::new(), shown: 0, variables: 0 };
        let mut clauses = Clauses::new();
        for option in space.options() {
            for value in 0..space.arity(option) {
                let lit = match encoding.settings.last() {
                    Some(&first) if value == 1 && space.arity(option) == 2 => !first,
                    _ => encoding.fresh(),
                };
                encoding.settings.push(lit);
            }
        }
        encoding.shown = encoding.variables;
        encoding.variables += space.helpers();
        for option in space.options().filter(|&option| space.arity(option) != 2) {
            let values = encoding.settings[space.settings(option)].to_vec();
            encoding.at_most_one(&values, &mut clauses);
            clauses.push(values);
        }
        for (constraint, _) in space.constraints() {
            encoding.require(space, constraint, Vec::new(), &mut clauses);
        }
        for clause in space.helper_clauses() {
            let helper = |(helper, value)| Lit::from_index(encoding.shown + helper, value);
            let helpers = clause.helpers().map(helper).collect();
            encoding.require(space, &clause.condition, helpers, &mut clauses);
        }
        (encoding, clauses)
    }

    pub fn fresh(&mut self) -> Lit {
        self.variables += 1;
        Lit::from_index(self.variables - 1, true)
    }

    fn at_most_one(&mut self, values: &[Lit], clauses: &mut Clauses) {
        if values.len() <= MOST_PAIRED {
            for (at, &one) in values.iter().enumerate() {
                clauses.extend(values[..at].iter().map(|&other| vec![!one, !other]));
            }
            return;
        }
        let mut some_before = values[0];
        for &value in &values[1..] {
            let some = self.fresh();
            clauses.extend(
                [[!some_before, !value], [!some_before, some], [!value, some]].map(Vec::from),
            );
            some_before = some;
        }
    }

    /// Adds clauses that make `formula` hold unless one of `escapes` does.
    pub fn require(
        &mut self,
        space: &Space,
        formula: &Formula,
        mut escapes: Vec<Lit>,
        clauses: &mut Clauses,
    ) {
        let alternatives = match formula {
            Formula::And(parts) => {
                return (parts.iter())
                    .for_each(|part| self.require(space, part, escapes.clone(), clauses));
            }
            Formula::Or(parts) => parts,
            _ => std::slice::from_ref(formula),
        };
        for alternative in alternatives {
            match alternative {
                Formula::Constant(true) => return,
                Formula::Constant(false) => {}
                Formula::Literal(literal) => {
                    let setting = |value| self.settings[space.setting(literal.option, value)];
                    match literal.values.len() + 1 == space.arity(literal.option) {
                        true => {
                            escapes.extend(literal.negated(space).values().map(|v| !setting(v)))
                        }
                        false => escapes.extend(literal.values().map(setting)),
                    }
                }
                Formula::And(_) | Formula::Or(_) => {
                    let holds = self.fresh();
                    self.require(space, alternative, vec![!holds], clauses);
                    escapes.push(holds);
                }
            }
        }
        clauses.push(escapes);
    }
}
