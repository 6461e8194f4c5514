//! A button that drops down a list of others.

use wasm_bindgen::JsCast;
use web_sys::{Element, HtmlElement};
use yew::prelude::*;

#[derive(Properties, PartialEq)]
pub struct Props {
    pub label: &'static str,
    pub children: Html,
}

#[component]
pub fn Menu(Props { label, children }: &Props) -> Html {
    let (menu, summary) = (use_node_ref(), use_node_ref());
    let close = {
        let (menu, summary) = (menu.clone(), summary.clone());
        Callback::from(move |refocus: bool| {
            menu.cast::<Element>().map(|menu| menu.remove_attribute("open"));
            summary.cast::<HtmlElement>().filter(|_| refocus).map(|summary| summary.focus());
        })
    };
    use_effect_with((), {
        let (menu, close) = (menu.clone(), close.clone());
        move |()| {
            let close_if_outside = move |event: &Event| {
                let target =
                    event.target().and_then(|target| target.dyn_into::<web_sys::Node>().ok());
                if menu.get().is_some_and(|menu| !menu.contains(target.as_ref())) {
                    close.emit(false);
                }
            };
            let listen = |kind| {
                gloo::events::EventListener::new(
                    &gloo::utils::document(),
                    kind,
                    close_if_outside.clone(),
                )
            };
            let listeners = ["pointerdown", "focusin"].map(listen);
            move || drop(listeners)
        }
    });
    let onkeydown =
        close.filter_reform(|event: KeyboardEvent| (event.key() == "Escape").then_some(true));
    html! {
        <details class="menu" ref={menu} onkeydown={move |event| onkeydown.emit(event).unwrap_or(())}>
            <summary class="button" ref={summary}>{label}</summary>
            <div onclick={close.reform(|_| true)}>{children}</div>
        </details>
    }
}
