//! The run's settings. A change to any of them runs it again.

use std::str::FromStr;

use gentree_core::{Criterion, Settings, Strategy};
use yew::prelude::*;

use crate::page::hooks::{act_with, value_of};
use crate::page::state::{Action, Store};

const STRATEGIES: [(Strategy, &str); 4] = [
    (Strategy::Paper, "paper"),
    (Strategy::Sweep, "sweep"),
    (Strategy::Random, "random"),
    (Strategy::Exhaustive, "exhaustive"),
];
const CRITERIA: [(Criterion, &str); 2] =
    [(Criterion::Gain, "information gain"), (Criterion::GainRatio, "gain ratio")];

pub fn settings(store: &Store) -> Html {
    let now = &store.draft.settings;
    let usual = Settings::default();
    let new_seed = changing(store, |settings, _: MouseEvent| {
        // Short enough to copy from a projector.
        settings.seed = u64::from(getrandom::u32().ok()? % 10_000);
        Some(())
    });
    html! {
        <div class="settings">
            <div class="fields">
                {choice(store, "Strategy", &STRATEGIES, now.strategy, |s, value| s.strategy = value)}
                {number(store, "Seed", Some(now.seed), "", |s, value| s.seed = value.unwrap_or(1))}
                <button onclick={new_seed}>{"New seed"}</button>
            </div>
            <details>
                <summary>{"More settings"}</summary>
                <div class="fields">
                    {choice(store, "Split by", &CRITERIA, now.criterion, |s, value| s.criterion = value)}
                    {number(store, "Most runs", now.max_configurations, if now.strategy == Strategy::Random { "1000" } else { "no limit" },
                        |s, value| s.max_configurations = value.filter(|&most| most > 0))}
                    if now.strategy == Strategy::Sweep {
                        {number(store, "Effort", Some(now.effort), "", move |s, value| s.effort = value.unwrap_or(usual.effort))}
                    }
                    if now.strategy == Strategy::Paper {
                        {number(store, "Stable iterations", now.stable_iterations, "automatic", |s, value| s.stable_iterations = value)}
                        {number(store, "New runs a tree", Some(now.min_new_configurations), "",
                            move |s, value| s.min_new_configurations = value.unwrap_or(usual.min_new_configurations))}
                        {number(store, "Random paths", Some(now.random_paths), "",
                            move |s, value| s.random_paths = value.unwrap_or(usual.random_paths))}
                    }
                </div>
            </details>
        </div>
    }
}

fn changing<E: 'static>(
    store: &Store,
    change: impl Fn(&mut Settings, E) -> Option<()> + 'static,
) -> Callback<E> {
    let current = store.draft.settings.clone();
    act_with(store, move |event| {
        let mut settings = current.clone();
        Some(match change(&mut settings, event) {
            Some(()) => Action::Configure(settings),
            None => Action::tell(
                "That is not a number which the setting can take, so it was left as it was.",
            ),
        })
    })
}

fn choice<T: Copy + PartialEq>(
    store: &Store,
    label: &'static str,
    choices: &'static [(T, &'static str)],
    current: T,
    set: fn(&mut Settings, T),
) -> Html {
    let onchange = changing(store, move |settings, event: Event| {
        choices
            .iter()
            .find(|(_, name)| *name == value_of(&event))
            .map(|&(value, _)| set(settings, value))
    });
    html! {
        <label>
            <span>{label}</span>
            <select {onchange}>
                for &(value, name) in choices {
                    <option key={format!("{}{name}", value == current)} selected={value == current}>{name}</option>
                }
            </select>
        </label>
    }
}

/// An empty field sets `None`.
fn number<T: FromStr + ToString>(
    store: &Store,
    label: &'static str,
    current: Option<T>,
    placeholder: &'static str,
    set: impl Fn(&mut Settings, Option<T>) + 'static,
) -> Html {
    let onchange = changing(store, move |settings, event: Event| {
        let text = value_of(&event);
        let value = Some(text.trim()).filter(|text| !text.is_empty());
        // Rust would read `inf` and `NaN` as numbers too.
        let is_numeral =
            |text: &str| text.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.');
        let value = Some(value)
            .filter(|value| value.is_none_or(is_numeral))?
            .map(str::parse)
            .transpose()
            .ok()?;
        set(settings, value);
        Some(())
    });
    let text = current.map(|value| value.to_string()).unwrap_or_default();
    html! { <label><span>{label}</span><Field {text} {placeholder} {onchange} /></label> }
}

#[derive(Properties, PartialEq)]
struct FieldProps {
    text: String,
    placeholder: &'static str,
    onchange: Callback<Event>,
}

/// Yew would put the old value back at each redraw, such as each step of playing, so this sets it
/// only when it changes.
#[component]
fn Field(FieldProps { text, placeholder, onchange }: &FieldProps) -> Html {
    let field = use_node_ref();
    use_effect_with((text.clone(), field.clone()), |(text, field)| {
        field.cast::<web_sys::HtmlInputElement>().iter().for_each(|field| field.set_value(text));
    });
    html! { <input ref={field} inputmode="decimal" placeholder={*placeholder} {onchange} /> }
}
