//! Shares work out among threads.

use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::{Receiver, Sender, channel};
use std::thread::{Builder, Scope, ScopedJoinHandle};

use crate::failure::Failure;

/// The simplifier recurses some hundreds of times, and some systems give a main thread only 1 MB.
pub const DEEP_STACK: usize = 16 << 20;
pub const SHALLOW_STACK: usize = 1 << 20;

type Task<'scope, T> = ScopedJoinHandle<'scope, Result<T, Failure>>;

fn start<'scope, T: Send + 'scope>(
    scope: &'scope Scope<'scope, '_>,
    stack: usize,
    task: impl FnOnce() -> Result<T, Failure> + Send + 'scope,
) -> Result<Task<'scope, T>, Failure> {
    let started = Builder::new().stack_size(stack).spawn_scoped(scope, task);
    started.map_err(|cause| Failure::Other(format!("cannot start a thread: {cause}")))
}

fn finish<T>(task: Task<T>) -> Result<T, Failure> {
    task.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
}

pub fn on_deep_stack<T: Send>(
    task: impl FnOnce() -> Result<T, Failure> + Send,
) -> Result<T, Failure> {
    std::thread::scope(|scope| finish(start(scope, DEEP_STACK, task)?))
}

/// Has `workers` do each of `items` once. After a failure no more are begun.
pub fn share<W: Send, I: Sync>(
    workers: &mut [W],
    stack: usize,
    items: &[I],
    work: impl Fn(&mut W, &I) -> Result<(), Failure> + Sync,
) -> Result<(), Failure> {
    let next = AtomicUsize::new(0);
    let work_through = |worker: &mut W| {
        let mut taken = std::iter::from_fn(|| items.get(next.fetch_add(1, Ordering::Relaxed)));
        taken
            .try_for_each(|item| work(worker, item))
            .inspect_err(|_| next.store(items.len(), Ordering::Relaxed))
    };
    let mut needed = workers.iter_mut().take(items.len());
    let Some(own) = needed.next() else { return Ok(()) };
    std::thread::scope(|scope| {
        // Work that gets no thread of its own is left to the others.
        let others = Vec::from_iter(
            needed.map_while(|worker| start(scope, stack, || work_through(worker)).ok()),
        );
        let done = work_through(own);
        done.and(others.into_iter().try_for_each(finish))
    })
}

/// Starts a task that may block for any time, and gives where its result will arrive. Each run of
/// a program needs three, so their threads are used again.
pub fn background<T: Send + 'static>(
    task: impl FnOnce() -> T + Send + 'static,
) -> std::io::Result<Receiver<T>> {
    type Chore = Box<dyn FnOnce() + Send>;
    static IDLE: Mutex<Vec<Sender<Chore>>> = Mutex::new(Vec::new());
    let start = || {
        let (inbox, chores) = channel::<Chore>();
        let own = inbox.clone();
        let serve = move || {
            for chore in chores {
                chore();
                IDLE.lock().into_iter().for_each(|mut idle| idle.push(own.clone()));
            }
        };
        Builder::new().stack_size(256 << 10).spawn(serve).map(|_| inbox)
    };
    let idle = IDLE.lock().ok().and_then(|mut idle| idle.pop());
    let (sender, result) = channel();
    let sent = idle.map_or_else(start, Ok)?.send(Box::new(move || _ = sender.send(task())));
    sent.map(|()| result).map_err(|_| std::io::ErrorKind::BrokenPipe.into())
}
