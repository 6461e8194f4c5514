//! How a caller that has a clock tells long work to end.

use std::fmt;
use std::sync::Arc;

/// How far the caller's time has run out.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Lateness {
    /// Go on.
    #[default]
    InTime,
    /// Choose no more runs.
    Late,
    /// Cut even the report short, which leaves its formulas right but long.
    Overdue,
}

/// It never rings by default.
#[derive(Clone, Default)]
pub struct Alarm {
    clock: Option<Arc<dyn Fn() -> Lateness + Send + Sync>>,
    /// It rings once the clock is past this.
    patience: Lateness,
}

impl Alarm {
    /// One that rings once `clock` is late.
    pub fn new(clock: impl Fn() -> Lateness + Send + Sync + 'static) -> Self {
        Self { clock: Some(Arc::new(clock)), patience: Lateness::InTime }
    }

    /// The same, for the work that remains once the runs have stopped.
    pub(crate) fn for_report(&self) -> Self {
        Self { clock: self.clock.clone(), patience: Lateness::Late }
    }

    pub(crate) fn has_rung(&self) -> bool {
        self.clock.as_ref().is_some_and(|clock| clock() > self.patience)
    }
}

impl fmt::Debug for Alarm {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Alarm")
    }
}

/// It only ends a run, so settings that differ in nothing else give the same steps.
impl PartialEq for Alarm {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}
