//! The page's title, its gallery, and the way in for files.

use gentree_core::InputFile;
use gentree_core::internal::{Work, WorkFile};
use gloo::file::FileList;
use gloo::file::futures::read_as_bytes;
use web_sys::HtmlInputElement;
use yew::platform::spawn_local;
use yew::prelude::*;

use crate::page::examples::{Example, usual_settings};
use crate::page::hooks::{act, act_with, use_store, value_of};
use crate::page::state::{Action, Focus};

async fn read(chosen: FileList, current: &Work) -> Result<Work, String> {
    let mut files = Vec::new();
    for file in chosen.iter() {
        // One byte past the limit is enough for the reader to refuse it.
        let start = file.slice(0, file.size().min(InputFile::MOST_BYTES as u64 + 1));
        let bytes =
            read_as_bytes(&start).await.map_err(|cause| format!("{}: {cause}", file.name()))?;
        let file = WorkFile::new(&file.name(), bytes);
        files.push(match file.input().is_program() {
            true => WorkFile::new(
                &file.name,
                file.input().text().map_err(|e| e.to_string())?.as_bytes(),
            ),
            false => file,
        });
    }
    // A file of options and its data may be chosen one after the other.
    if let ([new], [old]) = (&files[..], &current.files[..])
        && new.input().is_options() != old.input().is_options()
        && !new.input().is_program()
        && !old.input().is_program()
    {
        files.push(old.clone());
    }
    Ok(Work { files, settings: usual_settings() })
}

#[component]
pub fn Header() -> Html {
    let store = use_store();
    let current = Example::of(&store.draft);
    let open_example = act_with(&store, |event: Event| {
        Some(Action::Open(Example::named(&value_of(&event))?.work(), Focus::default()))
    });
    let open_files = {
        let store = store.clone();
        move |event: Event| {
            let (input, store) = (event.target_unchecked_into::<HtmlInputElement>(), store.clone());
            let Some(chosen) = input.files().map(FileList::from).filter(|files| !files.is_empty())
            else {
                return;
            };
            input.set_value("");
            spawn_local(async move {
                store.dispatch(match read(chosen, &store.draft).await {
                    Ok(work) => {
                        Action::Open(work, Focus { iteration: usize::MAX, ..Focus::default() })
                    }
                    Err(cause) => Action::Notify(Some(cause)),
                });
            });
        }
    };
    html! {
        <header>
            <div class="masthead">
                <h1>{"GenTree "}<span>{"Playground"}</span></h1>
                <p>{"An "}<dfn>{"interaction"}</dfn>{" is the exact condition on a program’s options under which one of its lines runs."}</p>
                <div class="toolbar">
                    <select aria-label="Example" onchange={open_example} key={current.map_or("", |e| e.name)}>
                        if current.is_none() {
                            <option selected=true disabled=true>{"Examples"}</option>
                        }
                        for example in Example::all() {
                            <option value={example.name} selected={current == Some(example)}>{example.title()}</option>
                        }
                    </select>
                    <label class="button" title="A toy program, a table, or an .otter file with its .dom">
                        {"Open files"}
                        <input class="unseen" type="file" multiple=true onchange={open_files} />
                    </label>
                </div>
            </div>
            if let Some(notice) = &store.notice {
                <div class="notice" role="alert">
                    <p>{notice}</p>
                    <button onclick={act(&store, Action::Notify(None))}>{"Dismiss"}</button>
                </div>
            }
        </header>
    }
}
