//! A table's first rows and its columns' roles, to show before it is run.
#![allow(missing_docs)]

use serde::{Deserialize, Serialize};

use super::cells::EXACT_SEPARATOR;
use super::roles::{Role, Roles, assign, warnings};
use super::sheet::{Column, Sheet};
use crate::error::Result;
use crate::space::Space;

const ROWS: usize = 6;
const LONGEST_CELL: usize = 60;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Preview {
    pub rows: usize,
    pub columns: Vec<ColumnPreview>,
    pub warnings: Vec<String>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ColumnPreview {
    pub name: String,
    pub role: Role,
    pub cells: Vec<String>,
}

impl Preview {
    pub(in crate::read) fn of(
        sheet: &Sheet,
        declared: Option<&Space>,
        chosen: &Roles,
    ) -> Result<Self> {
        let shown = |cell: &str| {
            cell.chars().take(LONGEST_CELL).collect::<String>().replace(EXACT_SEPARATOR, " ")
        };
        let column = |(column, role): (&Column, Role)| ColumnPreview {
            name: column.name.clone(),
            role,
            cells: (0..ROWS.min(sheet.lines.len())).map(|row| shown(column.cell(row))).collect(),
        };
        let roles = assign(sheet, declared, chosen)?;
        Ok(Self {
            warnings: warnings(sheet, declared, &roles),
            rows: sheet.lines.len(),
            columns: sheet.columns.iter().zip(roles).map(column).collect(),
        })
    }
}
