//! Tables of runs, as people save them. Each kind of file becomes a `Sheet`, whose columns get
//! roles, and those give the options, the configurations and the coverage.

mod cells;
mod coverage;
mod delimited;
mod json;
mod preview;
mod roles;
mod settings;
mod sheet;
mod xlsx;

pub use preview::{ColumnPreview, Preview};
pub use roles::{Role, Roles};
pub(super) use sheet::Sheet;

use super::decode;
use crate::error::{Error, Result};
use crate::space::{Configuration, Space};
use crate::subject::{Oracle, Subject};

/// `is_known` says whether a header's cell is a name that the user has given.
pub(super) fn sheet(bytes: &[u8], is_known: &dyn Fn(&str) -> bool) -> Result<Sheet> {
    let is_heading = |cell: &str| roles::is_own_heading(cell) || is_known(cell);
    if bytes.starts_with(b"PK\x03\x04") {
        return xlsx::read(bytes, &is_heading);
    }
    let text = decode::text(bytes)?;
    if json::is_json(&text) { json::read(&text) } else { delimited::read(&text, &is_heading) }
}

pub(super) fn subject(sheet: &Sheet, declared: Option<Space>, chosen: &Roles) -> Result<Subject> {
    let roles = roles::assign(sheet, declared.as_ref(), chosen)?;
    if roles.iter().all(|role| matches!(role, Role::Option | Role::Ignored)) {
        return Err(sheet.in_header("no column says what was covered").with_help(
            "name one `covered`, give each location a column named `@location`, or choose a column as the outcome, as `--outcome` does",
        ));
    }
    let warnings = roles::warnings(sheet, declared.as_ref(), &roles);
    let space = declared.map_or_else(|| settings::infer_space(sheet, &roles), Ok)?;
    if space.options().len() == 0 {
        return Err(sheet.in_header("no column is an option"));
    }
    let configs = settings::configurations(sheet, &roles, &space, false)?;
    let (mut locations, table) = coverage::read(sheet, &roles, &space, &configs)?;
    locations.warnings.extend(warnings);
    Ok(Subject { space, locations, oracle: Oracle::Table(table) })
}

/// Any coverage in it is passed over, and `*` is any value, as in a covering array.
pub(super) fn configurations(sheet: &Sheet, space: &Space) -> Result<Vec<Configuration>, Error> {
    settings::configurations(sheet, &roles::assign(sheet, Some(space), &Roles::new())?, space, true)
}
