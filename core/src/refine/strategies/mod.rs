//! The strategies: how each chooses configurations, and how it builds its trees.

mod baselines;
mod igen;
mod nest;
mod paper;
mod probing;
mod sweep;
mod tuning;

use super::grower::Grower;
use super::search::Search;
use super::settings::{Settings, Strategy};
use crate::space::Space;
use crate::tree::{Builder, Splits};
pub(super) use baselines::RandomSearch;
use baselines::{Exhaustive, NarrowedTrees};
use igen::{IGen, TemplateTrees};
use nest::{Nest, NestedTrees};
use paper::Paper;
use sweep::{Sweep, SweepTrees};
pub(super) use tuning::baselines::RANDOM_BUDGET;

pub(super) fn search_for(strategy: Strategy) -> Box<dyn Search> {
    match strategy {
        Strategy::Nest => Box::<Nest>::default(),
        Strategy::Sweep => Box::<Sweep>::default(),
        Strategy::Paper => Box::<Paper>::default(),
        Strategy::Random => Box::<RandomSearch>::default(),
        Strategy::Exhaustive => Box::new(Exhaustive),
        Strategy::Igen => Box::<IGen>::default(),
    }
}

/// `is_partial` is whether only some of the configurations can be run.
pub(super) fn grower_for(space: &Space, settings: &Settings, is_partial: bool) -> Box<dyn Grower> {
    let c5i = || Builder::new(space, settings.criterion, Splits::EachValue);
    match settings.strategy {
        Strategy::Nest => Box::new(NestedTrees::new(space, settings)),
        Strategy::Sweep => Box::new(SweepTrees::new(space, settings)),
        Strategy::Exhaustive if is_partial => Box::new(NarrowedTrees(c5i())),
        Strategy::Paper | Strategy::Random | Strategy::Exhaustive => Box::new(c5i()),
        Strategy::Igen => Box::new(TemplateTrees),
    }
}
