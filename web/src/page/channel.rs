//! The page's end of the worker, which is started when needed and replaced when it fails.

use std::cell::RefCell;
use std::collections::VecDeque;

use futures_channel::oneshot;
use gloo::events::EventListener;
use wasm_bindgen::{JsCast, JsValue};
use web_sys::{ErrorEvent, MessageEvent, Worker, WorkerOptions, WorkerType};

use crate::protocol::{Reply, Request, to_message};

#[derive(Clone, Debug)]
pub enum Lost {
    /// The page ended the worker.
    Ended,
    Crashed(String),
}

struct Connection {
    worker: Worker,
    waiting: VecDeque<oneshot::Sender<Result<Reply, Lost>>>,
    _listeners: [EventListener; 2],
}

thread_local!(static CONNECTION: RefCell<Option<Connection>> = const { RefCell::new(None) });

fn crashed(cause: JsValue) -> Lost {
    Lost::Crashed(cause.as_string().unwrap_or_else(|| format!("{cause:?}")))
}

fn connect() -> Result<Connection, JsValue> {
    let options = WorkerOptions::new();
    options.set_type(WorkerType::Module);
    let worker = Worker::new_with_options("worker.js", &options)?;
    let on_message = EventListener::new(&worker, "message", |event| {
        let reply = serde_wasm_bindgen::from_value(event.unchecked_ref::<MessageEvent>().data());
        let asker =
            CONNECTION.with_borrow_mut(|connection| connection.as_mut()?.waiting.pop_front());
        if let Some(asker) = asker {
            drop(asker.send(reply.map_err(|cause| crashed(cause.into()))));
        }
    });
    let on_error = EventListener::new(&worker, "error", |event| {
        let cause =
            event.dyn_ref().map_or("it could not be loaded".to_owned(), ErrorEvent::message);
        close(&Lost::Crashed(cause));
    });
    Ok(Connection { worker, waiting: VecDeque::new(), _listeners: [on_message, on_error] })
}

fn close(cause: &Lost) {
    if let Some(connection) = CONNECTION.take() {
        connection.worker.terminate();
        connection.waiting.into_iter().for_each(|asker| drop(asker.send(Err(cause.clone()))));
    }
}

/// Whether a request has not been answered yet.
pub fn is_busy() -> bool {
    CONNECTION
        .with_borrow(|connection| connection.as_ref().is_some_and(|open| !open.waiting.is_empty()))
}

/// Ends the worker, whatever it is doing. The next request starts another.
pub fn end_worker() {
    close(&Lost::Ended);
}

pub async fn ask(request: &Request) -> Result<Reply, Lost> {
    let (asker, answer) = oneshot::channel();
    let sent = CONNECTION.with_borrow_mut(|slot| -> Result<(), JsValue> {
        let connection = match slot {
            Some(connection) => connection,
            None => slot.insert(connect()?),
        };
        connection.worker.post_message(&to_message(request)?)?;
        connection.waiting.push_back(asker);
        Ok(())
    });
    sent.map_err(crashed)?;
    answer.await.unwrap_or(Err(Lost::Ended))
}
