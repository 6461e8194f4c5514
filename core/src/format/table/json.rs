//! JSON and JSON Lines: an object for each row, whose keys are the columns.

use rustc_hash::FxHashMap;
use serde_json::value::RawValue;
use serde_json::{Map, Value};

use super::coverage::{EXACT_SEPARATOR, UNKNOWN};
use super::sheet::{Column, Sheet};
use crate::error::{Error, Result};

/// A title such as `[draft] results` is not.
pub(super) fn is_json(text: &str) -> bool {
    let mut marks = text.chars().filter(|c| !c.is_whitespace());
    matches!(
        (marks.next(), marks.next()),
        (Some('['), Some('{' | '[' | ']')) | (Some('{'), Some('"' | '}'))
    )
}

fn malformed(cause: serde_json::Error) -> Error {
    let message = cause.to_string();
    Error::new(format!(
        "this is not JSON: {}",
        message.split(" at line ").next().unwrap_or_default()
    ))
    .on_line(cause.line())
}

/// The rows of a list, of an object whose only list of objects they are, or else the value itself.
fn rows_of(value: &RawValue) -> Vec<&RawValue> {
    let as_rows = |value: &'_ RawValue| {
        value.get().starts_with('[') && value.get()[1..].trim_start().starts_with('{')
    };
    let fields: std::collections::BTreeMap<String, &RawValue> =
        serde_json::from_str(value.get()).unwrap_or_default();
    let lists: Vec<&RawValue> = fields.into_values().filter(|field| as_rows(field)).collect();
    let list = if let [only] = lists[..] { only } else { value };
    serde_json::from_str(list.get()).unwrap_or_else(|_| vec![value])
}

pub(super) fn read(text: &str) -> Result<Sheet> {
    let values: Vec<&RawValue> = serde_json::Deserializer::from_str(text)
        .into_iter()
        .collect::<Result<_, _>>()
        .map_err(malformed)?;
    let rows = if let [only] = values[..] { rows_of(only) } else { values };
    let mut sheet = Sheet::with_header(1, &[]);
    let mut indexes: FxHashMap<String, usize> = FxHashMap::default();
    let (mut line, mut counted) = (1, 0);
    for (row, raw) in rows.into_iter().enumerate() {
        let start = raw.get().as_ptr().addr() - text.as_ptr().addr();
        (line, counted) = (line + text[counted..start].matches('\n').count(), start);
        let fields = serde_json::from_str(raw.get())
            .map_err(|_| Error::new("expected an object for each run").on_line(line))?;
        sheet.make_room(line)?;
        for (name, cell) in cells(fields, false).map_err(|error| error.on_line(line))? {
            let index = indexes.get(&name).copied().unwrap_or(sheet.columns.len());
            if index == sheet.columns.len() {
                let mut column = Column::default();
                (0..row).for_each(|_| column.push(""));
                column.name.clone_from(&name);
                sheet.columns.push(column);
                indexes.insert(name, index);
            }
            match &mut sheet.columns[index] {
                column if column.cells.len() > row => {
                    return Err(
                        Error::new(format!("`{}` is given twice", column.name)).on_line(line)
                    );
                }
                column => column.push(&cell),
            }
        }
        sheet
            .columns
            .iter_mut()
            .filter(|column| column.cells.len() == row)
            .for_each(|column| column.push(""));
    }
    sheet.finish()
}

/// An object inside a row, such as `"config": {...}`, holds more of its columns. Under `covered`
/// it gives each location's count.
fn cells(fields: Map<String, Value>, are_locations: bool) -> Result<Vec<(String, String)>> {
    let plain = |value: Value| match value {
        Value::String(text) => Some(text),
        Value::Bool(_) | Value::Number(_) => Some(value.to_string()),
        _ => None,
    };
    let mut found = Vec::new();
    for (name, value) in fields {
        let is_coverage = name.eq_ignore_ascii_case("covered");
        let cell = match value {
            Value::Object(inner) => {
                found.extend(cells(inner, is_coverage)?);
                continue;
            }
            Value::Null => {
                Some(if is_coverage || name.starts_with('@') { UNKNOWN } else { "" }.to_owned())
            }
            Value::Array(items) => items
                .into_iter()
                .map(|item| Some(format!("{EXACT_SEPARATOR}{}", plain(item)?)))
                .collect(),
            other => plain(other).map(|text| text.trim().to_owned()),
        };
        let cell =
            cell.ok_or_else(|| Error::new(format!("the list `{name}` may hold only names")))?;
        found.push((if are_locations { format!("@{name}") } else { name }, cell));
    }
    Ok(found)
}
