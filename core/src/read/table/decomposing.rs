//! Unicode's canonical decomposition. Its tables are a fortieth of the page, and a browser has them.

/// The function that gives a text's form NFD. Where none is set, texts stay as they are.
#[cfg(feature = "host-unicode")]
pub static DECOMPOSER: std::sync::OnceLock<fn(&str) -> String> = std::sync::OnceLock::new();

#[cfg(feature = "host-unicode")]
pub(super) fn decomposed(text: impl Iterator<Item = char>) -> String {
    let text = String::from_iter(text);
    DECOMPOSER.get().map(|decompose| decompose(&text)).unwrap_or(text)
}

#[cfg(not(feature = "host-unicode"))]
pub(super) fn decomposed(text: impl Iterator<Item = char>) -> String {
    use unicode_normalization::char::{canonical_combining_class, decompose_canonical};
    let mut chars = Vec::new();
    text.for_each(|c| decompose_canonical(c, |part| chars.push(part)));
    for marks in chars.split_mut(|&c| canonical_combining_class(c) == 0) {
        marks.sort_by_key(|&c| canonical_combining_class(c));
    }
    String::from_iter(chars)
}
