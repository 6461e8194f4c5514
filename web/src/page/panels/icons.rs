//! Small pictures for buttons, on a grid of 16.

use yew::prelude::*;

pub const FIRST: &str = "M3 3h2v10H3zM13 3v10L6 8z";
pub const LAST: &str = "M11 3h2v10h-2zM3 3v10l7-5z";
pub const BACK: &str = "M10 2l1.5 1.5L7 8l4.5 4.5L10 14 4 8z";
pub const FORWARD: &str = "M6 2L4.5 3.5 9 8l-4.5 4.5L6 14l6-6z";
pub const PLAY: &str = "M4 2v12l10-6z";
pub const PAUSE: &str = "M3 2h4v12H3zM9 2h4v12H9z";
pub const DIE: &str =
    "M1 1h14v14H1zM3.5 3.5v2.6h2.6V3.5zM6.7 6.7v2.6h2.6V6.7zM9.9 9.9v2.6h2.6V9.9z";

pub fn icon(path: &'static str) -> Html {
    html! { <svg class="icon" viewBox="0 0 16 16" aria-hidden="true"><path d={path} /></svg> }
}
