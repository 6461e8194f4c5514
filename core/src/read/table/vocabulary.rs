//! The words by which people say how a run ended, and name their columns.

use crate::space::{is_missing, switch_position};

const PASSES: &str = "pass passed passing ok success succeeded successful good green";
const FAILURES: &str =
    "fail fails failed failing failure ko nok error errored crash crashed broken bad red";

pub(super) fn is_among(word: &str, words: &str) -> bool {
    words.split(' ').any(|known| known.eq_ignore_ascii_case(word))
}

/// A name's words in lower case, as `TimeToBuild` and `time_to_build` both have three.
pub(super) fn words(name: &str) -> Vec<String> {
    let (mut spaced, mut last) = (String::new(), ' ');
    for c in name.chars() {
        spaced.extend((c.is_uppercase() && last.is_lowercase()).then_some(' '));
        spaced.push(if c.is_alphanumeric() { c } else { ' ' });
        last = c;
    }
    spaced.split_whitespace().map(str::to_lowercase).collect()
}

pub(super) fn mentions(name: &str, known: &str) -> bool {
    words(name).iter().any(|word| is_among(word, known))
}

/// Whether a word says that a run passed, if it says either.
pub(super) fn verdict(word: &str) -> Option<bool> {
    let word = word.trim_matches('"');
    (is_among(word, PASSES) || is_among(word, FAILURES)).then(|| is_among(word, PASSES))
}

/// As [`verdict`], for a cell such as `no` under `passed`, or `0` under `exit code`.
pub(super) fn verdict_under(column: &str, cell: &str) -> Option<bool> {
    let of_switch = || {
        let meaning = words(column).iter().find_map(|word| verdict(word))?;
        Some(switch_position(&cell.to_lowercase())? == meaning)
    };
    let of_status = || (cell == "0" && mentions(column, "exit return rc code")).then_some(true);
    verdict(cell).or_else(of_status).or_else(of_switch)
}

/// Whether some values say that a run passed, some that it failed, and few say anything else.
/// Colours alone may as well be an option's.
pub(super) fn are_verdicts<'a>(values: impl Iterator<Item = &'a str>) -> bool {
    let telling = values.filter(|value| !is_missing(value) && !is_among(value, "green red"));
    let verdicts = Vec::from_iter(telling.map(verdict));
    let others = verdicts.iter().filter(|verdict| verdict.is_none()).count();
    verdicts.contains(&Some(true))
        && verdicts.contains(&Some(false))
        && 2 * others <= verdicts.len()
}
