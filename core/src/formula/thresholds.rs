//! Literals of ordered options as thresholds, such as `threads >= 16`.

use crate::space::{Formula, Literal, Space, ValueId, as_integer, name_text, value_text};

impl Formula {
    /// As [`Formula::text`], with thresholds in place of lists of values where they will do.
    pub(crate) fn text_with_thresholds(&self, space: &Space) -> String {
        self.spelt(&|literal| literal.as_threshold(space).unwrap_or_else(|| literal.text(space)))
    }
}

impl Literal {
    fn as_threshold(&self, space: &Space) -> Option<String> {
        if self.values.len() == 1 {
            return None;
        }
        let others = self.negated(space);
        let negated = || Some(format!("!({})", others.as_range(space)?));
        self.as_range(space).or_else(|| (others.values.len() > 2).then(negated).flatten())
    }

    fn as_range(&self, space: &Space) -> Option<String> {
        let ascending = space.ascending(self.option)?;
        let first = ascending.iter().position(|&value| self.allows(value))?;
        let range = ascending.get(first..first + self.values.len())?;
        if !range.iter().all(|&value| self.allows(value)) {
            return None;
        }
        let spelt = |value: ValueId| &space.values(self.option)[value.index()];
        let (name, ends) = (name_text(space.name(self.option)), [range[0], range[range.len() - 1]]);
        // A bare word after `>=` would be read as a name.
        let [least, most] = ends.map(|value| value_text(spelt(value), true));
        let are_integers = || space.values(self.option).iter().all(|v| as_integer(v).is_some());
        match (first == 0, first + range.len() == ascending.len()) {
            (true, true) => None,
            (true, false) => Some(format!("{name} <= {most}")),
            (false, true) => Some(format!("{name} >= {least}")),
            _ if range.len() <= 2 => None,
            _ if are_integers() => Some(format!("{name} in {least}..={most}")),
            _ => Some(format!("({name} >= {least} && {name} <= {most})")),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::bits::ones;
    use crate::space::OptionId;
    use crate::testing::agree;

    #[test]
    fn every_set_of_values_reads_back() {
        let columns = [
            "-2 1 4 8 16 32",
            "3.10 3.8 3.9 3.11 3.12 4.0",
            "0.5 0.25 1 2 3 NA",
            "1 2 3 4 5 ",
            "O0 O1 O2 O3 O4 O5",
        ];
        for values in columns {
            let (space, mut thresholds) = (Space::new([("x", values.split(' '))]).unwrap(), 0);
            for set in 1..63 {
                let literal = Literal { option: OptionId::new(0), values: ones(set).collect() };
                let formula = Formula::Literal(literal);
                let text = formula.text_with_thresholds(&space);
                assert!(agree(&space, &Formula::parse(&text, &space).unwrap(), &formula), "{text}");
                thresholds += usize::from(text.contains(['<', '>']));
            }
            assert!(thresholds >= 6, "{values}");
        }
    }
}
