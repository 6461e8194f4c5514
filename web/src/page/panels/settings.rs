//! The run's settings. A change to any of them runs it again.

use gentree_core::Settings;
use yew::prelude::*;

use super::fields::{Form, refusal};
use super::icons::{self, icon};
use crate::page::hooks::act_with;
use crate::page::state::{Action, Store};

/// Those that everyone changes, and the rest.
pub fn settings(store: &Store) -> [Html; 2] {
    let on_change = act_with(store, |changed: Option<Settings>| {
        Some(changed.map_or_else(refusal, Action::Configure))
    });
    let form = Form { now: store.draft.settings.clone(), on_change };
    let new_seed = form.changing(|settings, _: MouseEvent| {
        // Short enough to copy from a projector.
        settings.seed = u64::from(getrandom::u32().ok()? % 10_000);
        Some(())
    });
    let main = html! {
        <div class="fields settings">
            {form.strategy()}
            {form.number("Seed", Some(form.now.seed), "", |s, value| s.seed = value.unwrap_or(1))}
            <button aria-label="New seed" title="New seed" onclick={new_seed}>{icon(icons::DIE)}</button>
        </div>
    };
    let rest = html! {
        <details class="more-settings">
            <summary>{"More settings"}</summary>
            <div class="fields">{form.finer()}</div>
        </details>
    };
    [main, rest]
}
