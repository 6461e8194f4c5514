//! Numbers and lists as sentences have them.

use std::borrow::Cow;

/// As in `1 run` and `1,024 runs`.
pub fn counted(count: usize, noun: &str) -> String {
    format!("{} {noun}{}", grouped(count), if count == 1 { "" } else { "s" })
}

/// A whole number with commas between its thousands.
pub fn grouped(number: impl ToString) -> String {
    let digits = number.to_string();
    let groups: Vec<Cow<str>> =
        digits.as_bytes().rchunks(3).rev().map(String::from_utf8_lossy).collect();
    groups.join(",")
}

/// The first `most` of `names`, and how many more there are.
pub fn first_of(names: &[String], most: usize) -> String {
    let more = names.len().checked_sub(most).filter(|&more| more > 0);
    names[..names.len().min(most)].join(" ")
        + &more.map(|more| format!(" and {more} more")).unwrap_or_default()
}
