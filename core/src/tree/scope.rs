//! What a tree may ask about.

use std::rc::Rc;

use crate::space::{LocationId, OptionId, Space};

#[derive(Clone)]
pub(crate) struct Scope {
    pub options: Rc<[OptionId]>,
    pub landmarks: Rc<[Landmark]>,
}

/// Another location, whose coverage may say in one split what the options would in many.
#[derive(Clone, Copy)]
pub(crate) struct Landmark {
    pub location: LocationId,
    /// The bits of its gain that are put down to chance.
    pub handicap: f64,
}

impl Scope {
    pub fn of(options: impl IntoIterator<Item = OptionId>) -> Self {
        Self { options: options.into_iter().collect(), landmarks: Rc::new([]) }
    }

    pub fn all_options(space: &Space) -> Self {
        Self::of(space.options())
    }
}
