//! The results: each interaction, its locations, and what it rests on.

use gentree_core::internal::words::grouped;
use yew::prelude::*;

use super::formula::formula;
use crate::page::state::{Action, State, Store};
use crate::protocol::{InteractionRow, InteractionsView, Outline, Verdict};

pub fn interactions(
    store: &Store,
    outline: &Outline,
    view: Option<&InteractionsView>,
    card: &NodeRef,
) -> Html {
    let shown = store.place().map(|place| place.location).unwrap_or_default();
    let is_final = view.is_some_and(|view| view.step == store.last_step());
    html! {
        <section class="card interactions" ref={card}>
            <div class="heading">
                <h2 id="interactions-title">{"Interactions"}</h2>
                if !is_final {
                    <span class="note">{"so far: each fits the runs before this step, and may still be wrong"}</span>
                }
            </div>
            if let Some(view) = view {
                <table aria-labelledby="interactions-title" aria-busy={(view.step != store.step()).to_string()}>
                    <thead><tr>
                        for name in ["Locations", "Interaction", "Rests on"] { <th scope="col">{name}</th> }
                    </tr></thead>
                    <tbody>
                        for row in &view.rows {
                            <Row row={row.clone()} is_shown={row.locations.contains(&shown)} store={store.dispatcher()} />
                        }
                    </tbody>
                </table>
            } else {
                <p class="empty">{"Simplifying…"}</p>
            }
            if is_final {
                <p class="summary">{outline.summary.join(" ")}</p>
            }
            if view.is_some_and(|view| view.rows.iter().any(|row| row.verdict.is_some())) {
                <p class="note">{"The marks compare with the truth, which this page worked out apart from GenTree’s runs."}</p>
            }
        </section>
    }
}

#[derive(Properties, PartialEq)]
struct RowProps {
    row: InteractionRow,
    is_shown: bool,
    store: UseReducerDispatcher<State>,
}

/// A component of its own, so that a row which has not changed is not drawn again at each step.
#[component]
fn Row(RowProps { row, is_shown, store }: &RowProps) -> Html {
    let choose = |name: &String| {
        let (store, name) = (store.clone(), name.clone());
        move |_| store.dispatch(Action::ChooseLocation(name.clone()))
    };
    let unnamed = row.location_count - row.locations.len();
    html! {
        <tr class={classes!(is_shown.then_some("chosen"))}>
            <td class="locations">
                for name in &row.locations {
                    <><button class="link" onclick={choose(name)}>{name}</button>{" "}</>
                }
                if unnamed > 0 {
                    <small>{format!("and {} more", grouped(unnamed))}</small>
                }
            </td>
            <td>
                {formula(&row.formula)}
                {match &row.verdict {
                    Some(Verdict::Exact) => html! { <span class="verdict exact">{" ✓ exact"}</span> },
                    Some(Verdict::Wrong(why)) => html! { <small><b class="verdict">{"✕ wrong: "}</b>{why}</small> },
                    None => Html::default(),
                }}
                for path in &row.thin_paths { <small class="thin">{path}</small> }
            </td>
            <td><small>{&row.evidence}</small></td>
        </tr>
    }
}
