//! Finds the location that a person asks about, or says why there is nothing to show.

use super::ranges::file_and_line;
use crate::analysis::Findings;
use crate::error::{Error, Result};
use crate::space::LocationId;

impl Findings<'_> {
    /// The location whose name is `name`, or ends so. The error suggests what may have been meant.
    pub fn location(&self, name: &str) -> Result<LocationId> {
        self.by_ending(name)?.ok_or_else(|| {
            let error = Error::new(format!("no run covered a location `{name}`"));
            match self.nearest_line(name) {
                Some(near) => error.with_help(format!("did you mean `{near}`?")),
                None => error.suggesting(name, self.all_names()),
            }
        })
    }

    fn all_names(&self) -> impl Iterator<Item = &str> {
        self.locations.ids().map(|id| self.locations.name(id))
    }

    /// For a line or a range, perhaps without its folder: the nearest line of that file.
    fn nearest_line(&self, name: &str) -> Option<&str> {
        let (file, line) =
            file_and_line(name).or_else(|| file_and_line(name.rsplit_once('-')?.0))?;
        let distance = |other| {
            let (path, at) = file_and_line(other)?;
            let folder = path.strip_suffix(file)?;
            (folder.is_empty() || folder.ends_with('/')).then_some((
                !folder.is_empty(),
                at.abs_diff(line),
                other,
            ))
        };
        self.all_names().filter_map(distance).min().map(|(.., other)| other)
    }

    /// Why a location, written as `name`, has no interaction.
    pub(super) fn absence(&self, location: LocationId, name: &str) -> String {
        match self.locations.flaky().iter().any(|flaky| flaky.location == location) {
            true => format!("{name} is flaky: one configuration both hit and missed it."),
            false => format!("No run covered {name}."),
        }
    }
}
