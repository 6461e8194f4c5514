//! The run's settings. A change to any of them runs it again.

use gentree_core::Settings;
use yew::prelude::*;

use super::fields::{Form, refusal};
use crate::page::hooks::act_with;
use crate::page::state::{Action, Store};

pub fn settings(store: &Store) -> Html {
    let on_change = act_with(store, |changed: Option<Settings>| {
        Some(changed.map_or_else(refusal, Action::Configure))
    });
    let form = Form { now: store.draft.settings.clone(), on_change };
    let new_seed = form.changing(|settings, _: MouseEvent| {
        // Short enough to copy from a projector.
        settings.seed = u64::from(getrandom::u32().ok()? % 10_000);
        Some(())
    });
    html! {
        <div class="settings">
            <div class="fields">
                {form.strategy()}
                {form.number("Seed", Some(form.now.seed), "", |s, value| s.seed = value.unwrap_or(1))}
                <button onclick={new_seed}>{"New seed"}</button>
            </div>
            <details>
                <summary>{"More settings"}</summary>
                <div class="fields">{form.finer()}</div>
            </details>
        </div>
    }
}
