//! The constraints of a PICT model.

use std::cmp::Ordering;

use crate::error::{Error, ErrorKind, Result};
use crate::limits;
use crate::space::{Formula, Literal, OptionId, Space};

struct Parser<'a> {
    space: &'a Space,
    /// Each with its line, the next one last.
    tokens: Vec<(&'a str, usize)>,
    line: usize,
}

/// Each constraint with the line on which it starts.
pub(super) fn read<'a>(
    lines: impl Iterator<Item = (&'a str, usize)>,
    space: &'a Space,
) -> Result<Vec<(Formula, usize)>> {
    let mut tokens = Vec::new();
    for (mut line, number) in lines {
        while let Some(first) = line.chars().next() {
            let until = |closer| line[1..].find(closer).map(|end| end + 2);
            let is_word = |c: char| c.is_alphanumeric() || "._-+".contains(c);
            let length = match first {
                '"' | '[' => until(if first == '[' { ']' } else { '"' }).ok_or_else(|| {
                    Error::new(format!("`{first}` is not closed on its line")).on_line(number)
                })?,
                _ if is_word(first) => line.find(|c| !is_word(c)).unwrap_or(line.len()),
                _ if ["<>", "<=", ">="].iter().any(|pair| line.starts_with(pair)) => 2,
                _ => first.len_utf8(),
            };
            tokens.push((&line[..length], number));
            line = line[length..].trim_start();
        }
    }
    tokens.reverse();
    let mut parser = Parser { space, tokens, line: 0 };
    let mut constraints = Vec::new();
    while let Some(&(_, line)) = parser.tokens.last() {
        constraints.push((parser.constraint().map_err(|error| error.on_line(parser.line))?, line));
    }
    Ok(constraints)
}

/// Whether `text` fits `pattern`, in which `*` is any characters and `?` is one.
fn is_like(text: &str, pattern: &str) -> bool {
    let text: Vec<char> = text.to_lowercase().chars().collect();
    // Whether the pattern so far fits the text's first n characters.
    let mut fits: Vec<bool> = (0..=text.len()).map(|n| n == 0).collect();
    for wanted in pattern.to_lowercase().chars() {
        let before = fits.clone();
        for n in 0..=text.len() {
            fits[n] = match wanted {
                '*' => before[n] || (n > 0 && fits[n - 1]),
                _ => n > 0 && before[n - 1] && (wanted == '?' || wanted == text[n - 1]),
            };
        }
    }
    fits[text.len()]
}

impl<'a> Parser<'a> {
    fn next(&mut self, wanted: &str) -> Result<&'a str> {
        let (token, line) = self
            .tokens
            .pop()
            .ok_or_else(|| Error::new(format!("the file ends before {wanted}")))?;
        self.line = line;
        Ok(token)
    }

    fn take(&mut self, word: &str) -> bool {
        self.tokens.last().is_some_and(|(token, _)| token.eq_ignore_ascii_case(word))
            && self.next(word).is_ok()
    }

    fn expect(&mut self, word: &str) -> Result<()> {
        let found = self.next(&format!("`{word}`"))?;
        found
            .eq_ignore_ascii_case(word)
            .then_some(())
            .ok_or_else(|| Error::new(format!("expected `{word}`, found `{found}`")))
    }

    fn constraint(&mut self) -> Result<Formula> {
        let is_conditional = self.take("IF");
        let mut formula = self.any(0)?;
        if is_conditional {
            self.expect("THEN")?;
            let then = Formula::any([formula.negated(self.space), self.any(0)?]);
            let otherwise = if self.take("ELSE") { self.any(0)? } else { Formula::Constant(true) };
            formula = Formula::all([then, Formula::any([formula, otherwise])]);
        }
        self.expect(";").map(|()| formula)
    }

    fn any(&mut self, depth: usize) -> Result<Formula> {
        let mut terms = vec![vec![self.clause(depth)?]];
        while let Some(starts_anew) = [("AND", false), ("OR", true)]
            .into_iter()
            .find(|(word, _)| self.take(word))
            .map(|found| found.1)
        {
            terms.extend(starts_anew.then(Vec::new));
            let clause = self.clause(depth)?;
            terms.last_mut().into_iter().for_each(|term| term.push(clause.clone()));
        }
        Ok(Formula::any(terms.into_iter().map(Formula::all)))
    }

    fn clause(&mut self, depth: usize) -> Result<Formula> {
        limits::check_nesting(depth)?;
        if self.take("NOT") {
            return Ok(self.clause(depth + 1)?.negated(self.space));
        }
        if self.take("(") {
            let inner = self.any(depth + 1)?;
            return self.expect(")").map(|()| inner);
        }
        let option = self.parameter()?;
        let is_negated = self.take("NOT");
        let term = self.term(option)?;
        Ok(if is_negated { term.negated(self.space) } else { term })
    }

    fn parameter(&mut self) -> Result<OptionId> {
        let token = self.next("a parameter")?;
        if ["ispositive", "isnegative"].contains(&token.to_lowercase().as_str()) {
            return Err(
                ErrorKind::Unsupported.error(format!("the function `{token}` is not supported"))
            );
        }
        let name = token.strip_prefix('[').and_then(|rest| rest.strip_suffix(']')).map(str::trim);
        let name = name.ok_or_else(|| {
            Error::new(format!("expected a parameter in brackets, found `{token}`"))
        })?;
        let names = self.space.options().map(|option| self.space.name(option));
        let alike = || {
            self.space
                .options()
                .find(|&option| self.space.name(option).to_lowercase() == name.to_lowercase())
        };
        self.space.option(name).or_else(alike).ok_or_else(|| {
            Error::new(format!("there is no parameter `{name}`")).suggesting(name, names)
        })
    }

    fn is_numeric(&self, option: OptionId) -> bool {
        self.space.values(option).iter().all(|value| value.parse::<f64>().is_ok_and(f64::is_finite))
    }

    fn having(&self, option: OptionId, test: impl Fn(&str) -> bool) -> Formula {
        let values = self.space.values(option).iter().enumerate().filter(|(_, value)| test(value));
        Formula::of(
            Literal { option, values: values.map(|(index, _)| index).collect() },
            self.space,
        )
    }

    /// The values of `option` whose order against `other` is one that `accepts`.
    fn compared(&self, option: OptionId, accepts: &[Ordering], other: &str) -> Formula {
        let is_numeric = self.is_numeric(option);
        let order = |value: &str| match is_numeric {
            true => value.parse::<f64>().ok()?.partial_cmp(&other.parse().ok()?),
            false => Some(value.to_lowercase().cmp(&other.to_lowercase())),
        };
        self.having(option, |value| order(value).is_some_and(|order| accepts.contains(&order)))
    }

    /// A constant of the parameter's type. If `must_exist`, one of its values.
    fn value(&mut self, option: OptionId, must_exist: bool) -> Result<&'a str> {
        let (token, name) = (self.next("a value")?, self.space.name(option));
        let value = match self.is_numeric(option) {
            true => token
                .parse::<f64>()
                .map(|_| token)
                .map_err(|_| format!("`{name}` is numeric, and {token} is not a number")),
            false => token
                .strip_prefix('"')
                .and_then(|rest| rest.strip_suffix('"'))
                .ok_or(format!("`{name}` is text, so `{token}` needs quotation marks")),
        };
        let value = value.map_err(Error::new)?;
        if must_exist
            && self.compared(option, &[Ordering::Equal], value) == Formula::Constant(false)
        {
            self.space.value(option, value)?;
        }
        Ok(value)
    }

    fn term(&mut self, option: OptionId) -> Result<Formula> {
        use Ordering::{Equal, Greater, Less};
        let relation = self.next("a relation")?;
        let accepts: &[Ordering] = match relation.to_uppercase().as_str() {
            "=" => &[Equal],
            "<>" => &[Less, Greater],
            "<" => &[Less],
            "<=" => &[Less, Equal],
            ">" => &[Greater],
            ">=" => &[Greater, Equal],
            "LIKE" => {
                return self
                    .value(option, false)
                    .map(|pattern| self.having(option, |value| is_like(value, pattern)));
            }
            "IN" => return self.set(option),
            _ => {
                return Err(Error::new(format!(
                    "expected a relation such as `=`, found `{relation}`"
                )));
            }
        };
        if !self.tokens.last().is_some_and(|(token, _)| token.starts_with('[')) {
            return self
                .value(option, ["=", "<>"].contains(&relation))
                .map(|value| self.compared(option, accepts, value));
        }
        let other = self.parameter()?;
        if self.is_numeric(option) != self.is_numeric(other) {
            return Err(Error::new("a numeric parameter cannot be compared with one of text"));
        }
        if self.space.arity(option) * self.space.arity(other) > limits::REQUIRE_CASES {
            return Err(ErrorKind::Limit.error(format!(
                "this comparison has more than the limit of {} cases",
                limits::REQUIRE_CASES
            )));
        }
        let case = |value: &String| {
            Formula::all([
                self.having(other, |own| own == value),
                self.compared(option, accepts, value),
            ])
        };
        Ok(Formula::any(self.space.values(other).iter().map(case)))
    }

    fn set(&mut self, option: OptionId) -> Result<Formula> {
        self.expect("{")?;
        let mut members = Vec::new();
        while members.is_empty() || self.take(",") {
            members.push(
                self.value(option, true)
                    .map(|value| self.compared(option, &[Ordering::Equal], value))?,
            );
        }
        self.expect("}").map(|()| Formula::any(members))
    }
}
