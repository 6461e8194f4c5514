//! What a strategy is given and what it answers.

use super::forest::Forest;
use super::settings::Settings;
use super::step::{Mode, StopReason};
use super::supply::Supply;
use crate::coverage::Coverage;
use crate::space::{Cube, Space};

/// The learner's state at the start of an iteration, when every tree is right on every run.
pub(super) struct Context<'a> {
    pub space: &'a Space,
    pub settings: &'a Settings,
    pub coverage: &'a Coverage,
    pub forest: &'a Forest,
    pub supply: &'a mut Supply,
}

pub(super) trait Search: Send {
    /// Takes the first iteration's configurations from the supply.
    fn begin(&mut self, context: &mut Context) -> Mode {
        context.supply.covering_array(context.space, &Cube::default(), &[]);
        Mode::Initial
    }

    /// Takes a later iteration's configurations from the supply, or takes none and stops.
    fn plan(&mut self, context: &mut Context) -> Result<Mode, StopReason>;
}
