//! The root of the page: it owns the state, and ties it to the worker, the address and the keys.

use std::cell::RefCell;
use std::rc::Rc;

use gloo::events::{EventListener, EventListenerOptions};
use gloo::timers::callback::{Interval, Timeout};
use gloo::utils::{document, history, window};
use wasm_bindgen::{JsCast, JsValue};
use yew::platform::spawn_local;
use yew::prelude::*;

use super::panels::{Header, Workspace};
use super::state::{Action, SPEEDS, State, Store};
use super::{address, runner};

/// Browsers refuse an address that changes too often.
const ADDRESS_DELAY_MILLISECONDS: u32 = 150;

fn fragment() -> String {
    window().location().hash().unwrap_or_default()
}

fn unreadable(cause: String) -> Option<String> {
    Some(format!("This link cannot be opened: {cause}."))
}

fn first_state() -> State {
    let (opened, notice) = match address::read(&fragment()) {
        Ok(opened) => (opened, None),
        Err(cause) => (address::read("").expect("the first example exists"), unreadable(cause)),
    };
    State { notice, ..State::new(opened.0, opened.1) }
}

#[component]
pub fn App() -> Html {
    let store = use_reducer(first_state);
    use_effect_with(store.job_number, {
        let store = store.clone();
        move |&number| spawn_local(runner::run((*store.job).clone(), number, store.dispatcher()))
    });
    use_effect_with((store.is_playing, store.speed), {
        let store = store.dispatcher();
        move |&(is_playing, speed)| {
            let tick = move || store.dispatch(Action::Tick);
            let timer = is_playing.then(|| Interval::new((1_000.0 / SPEEDS[speed]) as u32, tick));
            move || drop(timer)
        }
    });
    use_address(&store);
    html! {
        <ContextProvider<Store> context={store}>
            <Header />
            <Workspace />
        </ContextProvider<Store>>
    }
}

#[hook]
fn use_address(store: &Store) {
    use_effect_with(address::write(store), |fragment| {
        let address = format!("#{fragment}");
        let replace =
            move || drop(history().replace_state_with_url(&JsValue::NULL, "", Some(&address)));
        let timer = Timeout::new(ADDRESS_DELAY_MILLISECONDS, replace);
        move || drop(timer)
    });
    let store = store.dispatcher();
    use_effect_with((), move |()| {
        let listener = EventListener::new(&window(), "hashchange", move |_| {
            store.dispatch(match address::read(&fragment()) {
                Ok((work, focus)) => Action::Open(work, focus),
                Err(cause) => Action::Notify(unreadable(cause)),
            });
        });
        move || drop(listener)
    });
}

/// Dispatches what the latest `choose` makes of each key that is pressed anywhere on the page.
#[hook]
pub fn use_keys(store: &Store, choose: Callback<KeyboardEvent, Option<Action>>) {
    let latest: Rc<RefCell<_>> = use_mut_ref(|| choose.clone());
    latest.replace(choose);
    let store = store.dispatcher();
    use_effect_with((), move |()| {
        let options = EventListenerOptions::enable_prevent_default();
        let listener =
            EventListener::new_with_options(&document(), "keydown", options, move |event| {
                let choose = latest.borrow().clone();
                if let Some(action) = event.dyn_ref().cloned().and_then(|event| choose.emit(event))
                {
                    event.prevent_default();
                    store.dispatch(action);
                }
            });
        move || drop(listener)
    });
}
