//! A formula's text, which breaks at its spaces and not inside a name such as `--help`.

use yew::prelude::*;

/// A longer one is left as plain text: thousands of elements would slow each step.
const LONGEST_MARKED: usize = 400;

pub fn formula(text: &str) -> Html {
    if text.len() > LONGEST_MARKED || !text.contains('-') {
        return html! { <code>{text}</code> };
    }
    html! { <code class="words">for word in text.split_inclusive(' ') { <span>{word}</span> }</code> }
}
