//! The lab: sets up an experiment, runs it, and shows its tables and charts.

use std::rc::Rc;

use gentree_core::internal::lab::Experiment;
use gentree_core::internal::words::grouped;
use yew::prelude::*;

use super::document::document;
use super::lab_setup::{subjects, variants};
use crate::page::files;
use crate::page::hooks::use_store;
use crate::page::lab::{Setup, Standing, Trials};

/// Each with its label and its file's name.
type Download = (&'static str, &'static str, fn(&Experiment) -> String);
const DOWNLOADS: [Download; 4] = [
    ("Runs as CSV", "runs.csv", Experiment::runs_csv),
    ("Chart as SVG", "convergence.svg", Experiment::charts),
    ("Chart as CSV", "convergence.csv", Experiment::curves_csv),
    ("Tables as Markdown", "experiment.md", |experiment| experiment.markdown(&[])),
];

/// A faulty ranking never reaches the set-up, which holds the last good one in its place.
fn has_faulty_field(form: &NodeRef) -> bool {
    form.cast::<web_sys::Element>().is_some_and(|form| {
        form.query_selector("[aria-invalid=true]").is_ok_and(|found| found.is_some())
    })
}

/// It stays mounted while it is not shown, so that an experiment goes on and its results are kept.
#[component]
pub fn Lab() -> Html {
    let store = use_store();
    let form = use_node_ref();
    let redraw = use_force_update();
    let started = use_state(|| None::<(Rc<Setup>, Result<Rc<Trials>, String>)>);
    let Some(setup) = store.focus.lab.clone() else { return Html::default() };
    let running = started
        .as_ref()
        .and_then(|(_, trials)| trials.clone().ok())
        .filter(|trials| trials.is_running());
    let is_running = running.is_some();
    let is_stale = started.as_ref().is_some_and(|(ran, _)| *ran != setup);
    let onclick = {
        let (started, setup, own, form) =
            (started.setter(), setup.clone(), store.draft.clone(), form.clone());
        move |_| {
            let redraw = redraw.clone();
            // On a phone they are below the form.
            let results =
                form.cast::<web_sys::Element>().and_then(|form| form.next_element_sibling());
            let below = results.filter(|results| results.get_bounding_client_rect().left() < 50.0);
            below.filter(|_| running.is_none()).inspect(|results| results.scroll_into_view());
            started.set(match &running {
                Some(trials) => return trials.end(Standing::Cancelled),
                None if has_faulty_field(&form) => {
                    Some((setup.clone(), Err("a ranking has a fault".to_owned())))
                }
                None => Some((
                    setup.clone(),
                    Trials::start(&setup, &own, Callback::from(move |()| redraw.force_update())),
                )),
            });
        }
    };
    html! {
        <main class="lab">
            <section class="card setup" aria-labelledby="lab-title" ref={form}>
                <div class="heading">
                    <h2 id="lab-title">{"Experiment"}</h2>
                    if is_stale { <span class="note">{"changed since the last run"}</span> }
                    <button class={classes!("run", (!is_running).then_some("primary"))} {onclick}>{if is_running { "Cancel" } else { "Run" }}</button>
                </div>
                {subjects(&store, &setup)}
                {variants(&store, &setup)}
            </section>
            <div class="results">
                {match started.as_ref().map(|(_, trials)| trials) {
                    None => html! { <p class="waiting">{"Which variant finds the interactions on the fewest runs? Choose some, and press Run."}</p> },
                    Some(Err(cause)) => html! { <p class="waiting fault" role="alert">{format!("It cannot run: {cause}.")}</p> },
                    Some(Ok(trials)) => html! { <Results trials={Same(trials.clone())} done={trials.done.get()} standing={trials.standing.borrow().clone()} /> },
                }}
            </div>
        </main>
    }
}

struct Same(Rc<Trials>);

impl PartialEq for Same {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }
}

#[derive(Properties, PartialEq)]
struct Props {
    trials: Same,
    done: usize,
    standing: Standing,
}

/// A component of its own, so that typing in the form does not work out the statistics again.
#[component]
fn Results(Props { trials: Same(trials), done, standing }: &Props) -> Html {
    let count = format!("{} of {} runs", grouped(done), grouped(trials.total));
    let status = match standing {
        Standing::Running => {
            return html! { <p class="waiting"><progress aria-label="Runs" max={trials.total.to_string()} value={done.to_string()} />{count}</p> };
        }
        Standing::Failed(cause) => {
            html! { <p class="fault" role="alert">{format!("Stopped after {count}: {cause}")}</p> }
        }
        Standing::Cancelled => html! { <p role="status">{format!("Cancelled after {count}.")}</p> },
        Standing::Finished => html! { <p role="status">{format!("Finished {count}.")}</p> },
    };
    let experiment = trials.experiment.borrow();
    let download = |(label, name, write): Download| {
        let trials = trials.clone();
        html! { <button class="quiet" onclick={move |_| files::download(name, &write(&trials.experiment.borrow()))}>{label}</button> }
    };
    html! {
        <>
            <div class="toolbar outcome">{status} if *done > 0 { {for DOWNLOADS.map(download)} }</div>
            for subject in &experiment.subjects {
                <section class="card" aria-label={subject.name.clone()}>
                    <h2>{&subject.name}</h2>
                    // The core escapes every name in it.
                    <div class="convergence" tabindex="0" role="group" aria-label="Convergence">{Html::from_html_unchecked(experiment.convergence(std::slice::from_ref(subject)).into())}</div>
                    {document(&experiment.summary_of(subject))}
                </section>
            }
            if *done > 0 { <p class="note">{experiment.method()}</p> }
        </>
    }
}
