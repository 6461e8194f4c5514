//! The Yew app. It computes nothing: it asks the worker, and draws the replies.

mod address;
mod app;
mod channel;
mod examples;
mod hooks;
mod keys;
mod panels;
mod phase;
mod runner;
mod state;

pub fn show() {
    let root = gloo::utils::document().get_element_by_id("app").expect("index.html has #app");
    root.set_text_content(None);
    yew::Renderer::<app::App>::with_root(root).render();
}
