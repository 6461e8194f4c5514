//! The strategies: how each chooses configurations.

mod baselines;
mod igen;
mod paper;
mod probing;
mod sweep;

use super::search::Search;
use super::settings::Strategy;
use baselines::Exhaustive;
pub(super) use baselines::RandomSearch;
use igen::IGen;
use paper::Paper;
use sweep::Sweep;

pub(super) fn search_for(strategy: Strategy) -> Box<dyn Search> {
    match strategy {
        Strategy::Sweep => Box::<Sweep>::default(),
        Strategy::Paper => Box::<Paper>::default(),
        Strategy::Random => Box::<RandomSearch>::default(),
        Strategy::Exhaustive => Box::new(Exhaustive),
        Strategy::Igen => Box::<IGen>::default(),
    }
}
