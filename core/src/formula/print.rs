//! A formula as a toy-language condition.

use crate::space::{Formula, Literal, Space, ValueId, name_text, value_text};

impl Formula {
    /// Its text, which parses back as a condition of the toy language.
    pub fn text(&self, space: &Space) -> String {
        self.spelt(&|literal| literal.text(space))
    }

    pub(super) fn spelt(&self, spell: &dyn Fn(&Literal) -> String) -> String {
        let mut out = String::new();
        self.write(spell, &mut out);
        out
    }

    fn write(&self, spell: &dyn Fn(&Literal) -> String, out: &mut String) {
        let (parts, operator) = match self {
            Self::Constant(value) => return out.push_str(&value.to_string()),
            Self::Literal(literal) => return out.push_str(&spell(literal)),
            Self::And(parts) if parts.is_empty() => return out.push_str("true"),
            Self::Or(parts) if parts.is_empty() => return out.push_str("false"),
            Self::And(parts) => (parts, " && "),
            Self::Or(parts) => (parts, " || "),
        };
        for (index, part) in parts.iter().enumerate() {
            let is_compound = matches!(part, Self::And(_) | Self::Or(_));
            out.push_str(if index > 0 { operator } else { "" });
            out.push_str(if is_compound { "(" } else { "" });
            part.write(spell, out);
            out.push_str(if is_compound { ")" } else { "" });
        }
    }
}

impl Literal {
    /// Its text, as in `!s`, `e != 2` or `z in {1, 2, 3}`.
    pub fn text(&self, space: &Space) -> String {
        let name = name_text(space.name(self.option));
        let list = |literal: &Literal| -> String {
            let spell = |value: ValueId| {
                let value = &space.values(self.option)[value.index()];
                value_text(value, space.option(value).is_some())
            };
            literal.values().map(spell).collect::<Vec<_>>().join(", ")
        };
        let others = self.negated(space);
        match (self.values.len(), others.values.len(), space.switched_on(self.option)) {
            (1, _, Some(on)) if self.allows(on) => name,
            (1, _, Some(_)) => format!("!{name}"),
            (1, ..) => format!("{name} == {}", list(self)),
            (_, 1, _) => format!("{name} != {}", list(&others)),
            (count, rest, _) if rest > 0 && count > 2 * rest => {
                format!("!({name} in {{{}}})", list(&others))
            }
            _ => format!("{name} in {{{}}}", list(self)),
        }
    }
}
