//! What each column of a table is for.
#![allow(missing_docs)]

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::cells::hit_mark;
use super::sheet::{Column, Sheet};
use crate::error::Result;
use crate::space::Space;

pub(super) const LABELS: [&str; 4] = ["config", "id", "run", "#"];
const OUTCOMES: [&str; 4] = ["result", "outcome", "status", "verdict"];
const COUNTS: [&str; 4] = ["covered", "hit", "hits", "count"];

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Role {
    Option,
    Ignored,
    /// Lists the covered locations.
    Covered,
    /// Says whether the location in its header is covered.
    Location,
    /// Each of its values is a location, such as `result=fail`.
    Outcome,
    /// In the long shape, the one location that a row is about.
    LocationName,
    /// In the long shape, whether that location is covered.
    Count,
}

/// The roles that the user chose, by the columns' names.
pub type Roles = BTreeMap<String, Role>;

pub(super) fn is_own_heading(cell: &str) -> bool {
    let name = cell.to_lowercase();
    (name.len() > 1 && name.starts_with('@'))
        || ["covered", "location"].contains(&name.as_str())
        || OUTCOMES.contains(&name.as_str())
}

pub(super) fn assign(sheet: &Sheet, declared: Option<&Space>, chosen: &Roles) -> Result<Vec<Role>> {
    let names = sheet.columns.iter().map(|column| column.name.as_str());
    let mut given: Vec<Option<Role>> =
        names.clone().map(|name| declared?.option(name).map(|_| Role::Option)).collect();
    for (name, &role) in chosen {
        let alike = || names.clone().position(|other| other.eq_ignore_ascii_case(name));
        let unknown = || {
            sheet.in_header(format!("there is no column `{name}`")).suggesting(name, names.clone())
        };
        given
            [names.clone().position(|other| other == name).or_else(alike).ok_or_else(unknown)?] =
            Some(role);
    }
    let open = || {
        sheet
            .columns
            .iter()
            .zip(&given)
            .filter(|(_, role)| role.is_none())
            .map(|(column, _)| column)
    };
    let is_named =
        |column: &Column, names: &[&str]| names.contains(&column.name.to_lowercase().as_str());
    let has_marks =
        |column: &Column| column.distinct.iter().all(|(cell, _)| hit_mark(cell).is_ok());
    let is_wide = open()
        .any(|c| c.name.starts_with('@') || (is_named(c, &["covered"]) && !has_marks(c)))
        || given
            .iter()
            .flatten()
            .any(|role| matches!(role, Role::Covered | Role::Location | Role::Outcome));
    let is_long = given.contains(&Some(Role::LocationName))
        || (!is_wide && open().any(|c| is_named(c, &["location"])));
    let has_coverage = is_wide || is_long || open().any(|column| is_named(column, &["covered"]));
    let guess = |column: &Column| match () {
        () if is_long && is_named(column, &["location"]) => Role::LocationName,
        () if is_long
            && is_named(column, &COUNTS)
            && (has_marks(column) || !is_named(column, &["count"])) =>
        {
            Role::Count
        }
        () if is_named(column, &["covered"]) => Role::Covered,
        () if column.name.starts_with('@') => Role::Location,
        () if is_named(column, &LABELS)
            && (is_long || column.distinct.len() == column.cells.len()) =>
        {
            Role::Ignored
        }
        () if !has_coverage && is_named(column, &OUTCOMES) => Role::Outcome,
        () => Role::Option,
    };
    Ok(sheet
        .columns
        .iter()
        .zip(&given)
        .map(|(column, role)| role.unwrap_or_else(|| guess(column)))
        .collect())
}

/// A sentence for each option that looks like a date or a serial number: it would explain anything.
pub(super) fn warnings(sheet: &Sheet, declared: Option<&Space>, roles: &[Role]) -> Vec<String> {
    const FEW_VALUES: usize = 12;
    if declared.is_some() {
        return Vec::new();
    }
    let options = Vec::from_iter(with_role(sheet, roles, Role::Option));
    let fits_anything = |column: &&&Column| {
        options.len() > 1 && column.distinct.len() > FEW_VALUES.max(column.cells.len() / 2)
    };
    let sentence = |Column { name, distinct, cells, .. }: &Column| {
        let (values, rows) = (distinct.len(), cells.len());
        format!(
            "Column `{name}` has {values} values in {rows} rows, so it fits any outcome. If it is no option, ignore it, as `--ignore` does."
        )
    };
    options.iter().filter(fits_anything).map(|column| sentence(column)).collect()
}

pub(super) fn with_role<'a>(
    sheet: &'a Sheet,
    roles: &'a [Role],
    role: Role,
) -> impl Iterator<Item = &'a Column> {
    sheet.columns.iter().zip(roles).filter(move |&(_, &own)| own == role).map(|(column, _)| column)
}
