//! When to stop early: at Ctrl-C, or at the time limit.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

use gentree_core::StopReason;
use signal_hook::consts::TERM_SIGNALS;
use signal_hook::flag;

static INTERRUPTED: OnceLock<Arc<AtomicBool>> = OnceLock::new();

pub fn is_interrupted() -> bool {
    INTERRUPTED.get().is_some_and(|interrupted| interrupted.load(Ordering::Relaxed))
}

#[derive(Clone, Copy)]
pub struct Halt {
    deadline: Option<Instant>,
}

impl Halt {
    /// How long a wait may go without asking for a [`Halt::reason`].
    pub const POLL: Duration = Duration::from_millis(25);

    /// From now on a first Ctrl-C asks for a stop, and only a second ends the process.
    pub fn after(limit: Option<Duration>) -> Self {
        INTERRUPTED.get_or_init(|| {
            let interrupted = Arc::new(AtomicBool::new(false));
            // Under `nohup`, which takes the terminal away, a hang-up must stay ignored.
            #[cfg(unix)]
            if std::io::IsTerminal::is_terminal(&std::io::stderr()) {
                let _ = flag::register(signal_hook::consts::SIGHUP, interrupted.clone());
            }
            for &signal in TERM_SIGNALS {
                // Without a handler the signal ends the process, which the journal survives.
                let _ = flag::register_conditional_default(signal, interrupted.clone())
                    .and_then(|_| flag::register(signal, interrupted.clone()));
            }
            interrupted
        });
        Self { deadline: limit.and_then(|limit| Instant::now().checked_add(limit)) }
    }

    pub fn reason(self) -> Option<StopReason> {
        let is_late = || self.deadline.is_some_and(|deadline| Instant::now() >= deadline);
        is_interrupted()
            .then_some(StopReason::Interrupted)
            .or_else(|| is_late().then_some(StopReason::TimeLimit))
    }
}
