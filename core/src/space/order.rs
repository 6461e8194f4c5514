//! The order of an option's values, where they are numbers, sizes or versions.

use super::{OptionId, Space, ValueId};

/// With fewer values than this, a threshold says no more than a value does.
const FEWEST: usize = 3;
/// Between thousands, or a comma before a fraction.
const SEPARATORS: [char; 4] = [',', ' ', '\u{a0}', '\u{202f}'];
const SIZE_PREFIXES: &str = "kmgt";

/// Whether a cell says that there is no value, as people and data frames write that.
pub(crate) fn is_missing(value: &str) -> bool {
    ["", "-", "?", "na", "n/a", "nan", "nd", "none", "null"]
        .iter()
        .any(|word| word.eq_ignore_ascii_case(value))
}

/// A value such as `gcc-12.1` or `64 MB`, cut round its digits.
struct Measure<'a> {
    prefix: &'a str,
    number: String,
    unit: &'a str,
}

impl<'a> Measure<'a> {
    fn of(value: &'a str) -> Option<Self> {
        if value.parse().is_ok_and(f64::is_finite) {
            return Some(Self { prefix: "", number: value.to_owned(), unit: "" });
        }
        let (prefix, rest) = value.split_at(value.find(|c: char| c.is_ascii_digit())?);
        let end = rest.find(|c: char| !c.is_ascii_digit() && c != '.' && !SEPARATORS.contains(&c));
        let (number, unit) = rest.split_at(end.unwrap_or(rest.len()));
        let groups = Vec::from_iter(number.trim_end().split(SEPARATORS));
        let is_thousands =
            |group: &&str| group.split('.').next().is_some_and(|digits| digits.len() == 3);
        let number = match groups[..] {
            [first, ref others @ ..] if first != "0" && others.iter().all(is_thousands) => {
                groups.concat()
            }
            [_, _] if number.contains(',') => groups.join("."),
            [_] => groups.concat(),
            _ => return None,
        };
        Some(Self { prefix, number, unit: unit.trim_start() })
    }

    /// In bytes or the like, if its unit is none or such as `k`, `MB` or `GiB`.
    fn size(&self) -> Option<f64> {
        let unit = self.unit.to_ascii_lowercase();
        let power = match unit.trim_end_matches('b').trim_end_matches('i') {
            "" => 0,
            letter if letter.len() == 1 => SIZE_PREFIXES.find(letter)? + 1,
            _ => return None,
        };
        Some(self.number.parse::<f64>().ok()? * (1_u64 << (10 * power)) as f64)
    }

    fn version(&self) -> Option<Vec<f64>> {
        self.number.split('.').map(|part| part.parse::<u32>().ok().map(f64::from)).collect()
    }
}

/// Whether 3.10 comes after 3.9. It does where the name or the spelling says so, or where a minor
/// number from 10 to 19 follows one from 6 to 9, as releases do and fractions seldom do.
fn are_versions(name: &str, measures: &[Measure]) -> bool {
    let minors = || measures.iter().filter_map(|measure| measure.number.split_once('.'));
    let has_late_release = |major: &str| {
        minors().any(|(other, minor)| other == major && ["6", "7", "8", "9"].contains(&minor))
    };
    name.to_lowercase().contains("version")
        || !measures[0].prefix.is_empty()
        || minors().any(|(major, minor)| {
            let is_teen = minor.len() == 2 && minor.starts_with('1');
            minor.contains('.')
                || (is_teen && (minor == "10" || major != "0") && has_late_release(major))
        })
}

fn keys(name: &str, measures: &[Measure]) -> Option<Vec<Vec<f64>>> {
    let first = measures.first()?;
    if measures.iter().any(|measure| measure.prefix != first.prefix) {
        return None;
    }
    if measures.iter().any(|measure| measure.unit != first.unit) {
        return measures.iter().map(|measure| Some(vec![measure.size()?])).collect();
    }
    let versions = || measures.iter().map(Measure::version).collect();
    let numbers = || measures.iter().map(|m| Some(vec![m.number.parse().ok()?])).collect();
    are_versions(name, measures).then(versions).flatten().or_else(numbers)
}

impl Space {
    /// An option's values from the least to the greatest, if they have an order. One that stands
    /// for no value, such as a blank, is left out.
    pub(crate) fn ascending(&self, option: OptionId) -> Option<Vec<ValueId>> {
        let spelt = |value: &ValueId| self.values(option)[value.index()].as_str();
        let values = Vec::from_iter(self.value_ids(option).filter(|v| !is_missing(spelt(v))));
        let measures: Vec<Measure> =
            values.iter().map(|value| Measure::of(spelt(value))).collect::<Option<_>>()?;
        let mut keyed = Vec::from_iter(keys(self.name(option), &measures)?.into_iter().zip(values));
        keyed.sort_by(|a, b| a.partial_cmp(b).expect("digits never give NaN"));
        let is_strict = keyed.windows(2).all(|pair| pair[0].0 < pair[1].0);
        (is_strict && keyed.len() >= FEWEST).then(|| keyed.into_iter().map(|(_, v)| v).collect())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn ascending(name: &str, values: &str) -> Option<String> {
        let space = Space::new([(name, values.split(' ').rev())]).unwrap();
        let option = OptionId::new(0);
        let spelt = |value: ValueId| space.values(option)[value.index()].as_str();
        Some(Vec::from_iter(space.ascending(option)?.into_iter().map(spelt)).join(" "))
    }

    #[test]
    fn numbers_sizes_and_versions_have_an_order() {
        let ordered = [
            "-4 2 16 100",
            "1e-3 0.1 0.25 0.5",
            "0.15 0.7 0.9",
            "1.25 1.5 2",
            "0,125 0,5 1,5 16",
            "16 1,024 2\u{a0}048 1,000,000",
            "3.8 3.9 3.10 3.12",
            "3.9 3.11 4.0",
            "1.2 1.2.1 1.30",
            "v1.5 v1.25 v2",
            "-O0 -O2 -O3",
            "gcc-9 gcc-10 gcc-13",
            "512 4k 64MB 1GiB",
            "5% 12.5% 100%",
        ];
        for values in ordered {
            assert_eq!(ascending("x", values).as_deref(), Some(values));
        }
        assert_eq!(ascending("Version", "1.5 1.25 2").as_deref(), Some("1.5 1.25 2"));
        assert_eq!(ascending("x", "1 NA 2 3").as_deref(), Some("1 2 3"));
    }

    #[test]
    fn other_values_have_none() {
        for values in ["1 2", "1 2 auto", "gcc-9 gcc-10 clang-11", "1s 5ms 2h", "1 01 2", "a b c"] {
            assert_eq!(ascending("x", values), None, "{values}");
        }
    }
}
