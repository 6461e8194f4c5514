//! The page of a lesson, above the view that it speaks of.

use yew::prelude::*;

use crate::page::address;
use crate::page::hooks::{act, act_with};
use crate::page::lessons::LESSONS;
use crate::page::state::{Action, Store};

pub fn lesson(store: &Store) -> Html {
    let Some((index, page)) = store.focus.lesson else { return Html::default() };
    let (lesson, is_bare) = (&LESSONS[index], store.focus.is_bare);
    let turn = |place: Option<(usize, usize)>| {
        act_with(store, move |_| {
            let mut opening = place.map(|(index, page)| address::open_lesson(index, page))?;
            opening.focus.is_bare = is_bare;
            Some(Action::open(opening))
        })
    };
    let (label, next) = match (page + 1 < lesson.pages.len(), index + 1 < LESSONS.len()) {
        (true, _) => ("Next page", turn(Some((index, page + 1)))),
        (false, true) => ("Next lesson", turn(Some((index + 1, 0)))),
        (false, false) => ("Finish", act(store, Action::LeaveLesson)),
    };
    html! {
        <section class="lesson" aria-labelledby="lesson-title">
            <div aria-live="polite">
                <h2 id="lesson-title">{lesson.title}<small>{format!(" {} of {}", page + 1, lesson.pages.len())}</small></h2>
                <p>{lesson.pages[page].1}</p>
            </div>
            <div class="toolbar">
                <button aria-disabled={(page == 0).to_string()} onclick={turn(page.checked_sub(1).map(|page| (index, page)))}>{"Previous page"}</button>
                <button class="primary" onclick={next}>{label}</button>
                <button class="quiet" onclick={act(store, Action::LeaveLesson)}>{"Leave"}</button>
            </div>
        </section>
    }
}
