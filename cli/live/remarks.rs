//! What the runs that were made say about the set-up.

use super::worker::Ran;
use crate::failure::tell;

#[derive(Default)]
pub struct Remarks {
    first: Option<Ran>,
    /// Whether some run has gone well, or otherwise than the first.
    pub is_varied: bool,
    has_warned: bool,
}

impl Remarks {
    pub fn add(&mut self, ran: Ran) {
        if let (None, Some(remark), false) = (&ran.covered, &ran.remark, self.has_warned) {
            let what = remark.lines().next().unwrap_or_default();
            tell(format_args!("warning: {what}, so its coverage is unknown"));
            self.has_warned = true;
        }
        let differs = self.first.as_ref().is_some_and(|first| first.covered != ran.covered);
        self.is_varied |= differs || ran.remark.is_none();
        self.first = self.first.take().or(Some(ran).filter(|ran| ran.remark.is_some()));
    }

    pub fn first(&self) -> Option<&str> {
        self.first.as_ref()?.remark.as_deref()
    }
}
