//! An iteration whose configurations a person chooses in place of the strategy.

use super::search::Context;
use super::step::{Mode, Origin};
use crate::space::{Configuration, Cube, Formula, LocationId};

/// The diagram edges that one typed condition may cost.
const EFFORT: usize = 1_000_000;

#[derive(Clone, Debug)]
pub(crate) enum Choice {
    /// A covering array under one path of a location's tree, counted from the left.
    Path(LocationId, usize),
    /// One new configuration that meets each condition.
    Conditions(Vec<Formula>),
    /// These, which must be valid.
    Configurations(Vec<Configuration>),
}

impl Choice {
    /// What cannot be followed, such as a configuration that has run, gives no configuration.
    pub(super) fn follow(&self, context: &mut Context) -> Mode {
        let Context { space, coverage, forest, supply, .. } = context;
        match self {
            Self::Path(location, position) => {
                let tree =
                    coverage.group_of(*location).map(|group| (group, &forest.model(group).tree));
                if let Some((group, tree)) = tree
                    && let Some(&leaf) = tree.leaves().get(*position)
                {
                    let (cube, origins) =
                        (tree.cube(space, leaf), [Origin { candidate: group.0, leaf }]);
                    if supply.covering_array(space, &cube, &origins) == 0 {
                        supply.draw(space, &cube, &origins);
                    }
                }
            }
            Self::Configurations(configs) => {
                for config in configs {
                    supply.add(config, &[]);
                }
            }
            Self::Conditions(conditions) => {
                for condition in conditions {
                    supply.diagrams.allow(EFFORT);
                    let within = supply
                        .diagrams
                        .formula(condition)
                        .and_then(|f| supply.diagrams.and(f, supply.valid));
                    let wish = supply.wish(space, &Cube::default());
                    if let Some(config) =
                        within.ok().and_then(|f| supply.find(space, f, &Cube::default(), &wish))
                    {
                        supply.add(&config, &[]);
                    }
                }
            }
        }
        Mode::Chosen
    }
}
