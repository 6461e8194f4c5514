//! DIMACS CNF whose variables are named by comments such as `c 3 cache`, as feature models have it.

use std::collections::BTreeMap;

use crate::error::{Error, Result};
use crate::space::{Formula, Literal, OptionId, Space, SpaceBuilder, ValueId};

pub(super) fn read(text: &str) -> Result<Space> {
    let mut names: BTreeMap<usize, (&str, usize)> = BTreeMap::new();
    let mut header = None;
    let mut clauses: Vec<(Vec<i64>, usize)> = Vec::new();
    let mut open: Option<(Vec<i64>, usize)> = None;
    for (line, number) in text.lines().map(str::trim).zip(1..).take_while(|&(line, _)| line != "%")
    {
        let fault = |cause: String| Error::new(cause).on_line(number);
        let words: Vec<&str> = line.split_whitespace().collect();
        match words[..] {
            ["c", variable, _, ..] => {
                let name = line[1..].trim_start()[variable.len()..].trim();
                if let Ok(variable) = variable.trim_end_matches('$').parse()
                    && names.insert(variable, (name, number)).is_some()
                {
                    return Err(fault(format!("variable {variable} is named twice")));
                }
            }
            _ if line.starts_with('c') => {}
            ["p", "cnf", variables, count] if header.is_none() => {
                let counts = variables.parse::<usize>().ok().zip(count.parse::<usize>().ok());
                header = Some((
                    counts.ok_or_else(|| fault("expected `p cnf` and two numbers".into()))?,
                    number,
                ));
            }
            ["p", kind, ..] if kind != "cnf" => {
                return Err(super::unsupported(&format!("problems of the kind `{kind}`"), number));
            }
            _ => {
                for word in words {
                    let ((variables, _), _) =
                        header.ok_or_else(|| fault("expected the line `p cnf` first".into()))?;
                    let literal = word
                        .parse()
                        .ok()
                        .filter(|literal: &i64| literal.unsigned_abs() <= variables as u64);
                    match literal.ok_or_else(|| {
                        fault(format!("`{word}` is not one of the {variables} variables"))
                    })? {
                        0 => clauses.push(open.take().unwrap_or((Vec::new(), number))),
                        literal => open.get_or_insert((Vec::new(), number)).0.push(literal),
                    }
                }
            }
        }
    }
    clauses.extend(open);
    let ((variables, count), line) =
        header.ok_or_else(|| Error::new("there is no line `p cnf`"))?;
    if count != clauses.len() {
        return Err(Error::new(format!(
            "this promises {count} clauses, but there are {}",
            clauses.len()
        ))
        .on_line(line));
    }
    let mut options = SpaceBuilder::default();
    for variable in 1..=variables {
        let unnamed = || {
            super::unsupported("variables without a name", line)
                .with_help(format!("add a line `c {variable} NAME`"))
        };
        let &(name, line) = names.get(&variable).ok_or_else(unnamed)?;
        options.add(name.to_owned(), ["false", "true"]).map_err(|error| error.on_line(line))?;
    }
    let mut space = options.finish();
    let setting = |literal: i64| {
        Literal::single(
            OptionId::new(literal.unsigned_abs() as usize - 1),
            ValueId::new(usize::from(literal > 0)),
        )
    };
    for (clause, line) in clauses {
        space.constrain(Formula::any(clause.into_iter().map(setting).map(Formula::Literal)), line);
    }
    Ok(space)
}
