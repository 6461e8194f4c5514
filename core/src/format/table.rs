//! CSV tables: one row for each run, with its options' values and what it covered.

use csv::StringRecord;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::bits::Bits;
use crate::coverage::{Locations, Outcome, natural_order};
use crate::error::{Error, Result};
use crate::space::{
    Configuration, LocationId, OptionId, Space, SpaceBuilder, ValueId, as_integer, switch_position,
};
use crate::subject::{Oracle, Subject, Table};

const LABEL_HEADERS: [&str; 3] = ["config", "id", "run"];
const LOCATION_SEPARATORS: [char; 3] = [',', ';', '|'];

struct Sheet {
    header: Row,
    rows: Vec<Row>,
}

struct Row {
    line: usize,
    cells: StringRecord,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    Option,
    Label,
    /// The list of covered locations.
    Covered,
    /// Whether one location is covered.
    Location,
}

pub(super) fn read(text: &str, declared: Option<Space>) -> Result<Subject> {
    let sheet = Sheet::read(text)?;
    let roles = sheet.roles(declared.as_ref());
    if !roles.iter().any(|role| matches!(role, Role::Covered | Role::Location)) {
        return Err(Error::new("no column says what was covered")
            .on_line(sheet.header.line)
            .with_help("separate columns by commas, and name one `covered`, or give each location a column named `@location`"));
    }
    let space = declared.map_or_else(|| sheet.infer_space(&roles), Ok)?;
    let configs = sheet.configurations(&roles, &space)?;
    let (locations, outcomes) = sheet.outcomes(&roles)?;
    let mut table = Table::new(&space);
    let mut lines = Vec::new();
    for ((config, outcome), row) in configs.iter().zip(outcomes).zip(&sheet.rows) {
        let conflict = |other: usize| {
            Error::new(format!(
                "line {} has the same configuration and other coverage",
                lines[other]
            ))
        };
        if table.add(config, outcome).map_err(|other| conflict(other).on_line(row.line))? {
            lines.push(row.line);
        }
    }
    Ok(Subject { space, locations, oracle: Oracle::Table(table) })
}

pub(super) fn read_configurations(text: &str, space: &Space) -> Result<Vec<Configuration>> {
    let sheet = Sheet::read(text)?;
    sheet.configurations(&sheet.roles(Some(space)), space)
}

/// Puts numbers in order and off before on, so that the order of the rows changes nothing.
fn value_order(value: &str) -> (bool, Option<i64>, Option<bool>, &str) {
    (as_integer(value).is_none(), as_integer(value), switch_position(value), value)
}

impl Sheet {
    fn read(text: &str) -> Result<Self> {
        let mut reader = csv::ReaderBuilder::new()
            .has_headers(false)
            .flexible(true)
            .trim(csv::Trim::All)
            .from_reader(text.as_bytes());
        let mut rows: Vec<Row> = Vec::new();
        for cells in reader.records() {
            let cells = cells.map_err(|cause| Error::new(cause.to_string()))?;
            // The reader's position is where it began to look, before any blank lines.
            let (start, line) =
                cells.position().map_or((0, 1), |at| (at.byte() as usize, at.line() as usize));
            let line = line + text[start..].bytes().take_while(|&byte| byte == b'\n').count();
            if cells.iter().all(str::is_empty) {
                continue;
            }
            if let Some(header) = rows.first().filter(|header| header.cells.len() != cells.len()) {
                let (found, wanted) = (cells.len(), header.cells.len());
                return Err(Error::new(format!(
                    "the header on line {} has {wanted} cells, but this row has {found}",
                    header.line
                ))
                .on_line(line));
            }
            if cells.iter().any(|cell| cell.contains('\n')) {
                return Err(Error::new("a cell runs over the end of this line")
                    .with_help("close its quotation mark")
                    .on_line(line));
            }
            rows.push(Row { line, cells: cells.iter().map(super::csv::unguarded).collect() });
        }
        if rows.len() < 2 {
            return Err(Error::new("a table needs a header and at least one row"));
        }
        let header = rows.remove(0);
        let mut seen = FxHashSet::default();
        match header
            .cells
            .iter()
            .enumerate()
            .find(|&(_, name)| name.is_empty() || name == "@" || !seen.insert(name))
        {
            Some((column, "" | "@")) => {
                Err(Error::new(format!("column {} has no name", column + 1)).on_line(header.line))
            }
            Some((_, name)) => {
                Err(Error::new(format!("two columns are named `{name}`")).on_line(header.line))
            }
            None => Ok(Self { header, rows }),
        }
    }

    fn cells(&self, column: usize) -> impl Iterator<Item = &str> {
        self.rows.iter().map(move |row| &row.cells[column])
    }

    fn columns<'a>(
        &'a self,
        roles: &'a [Role],
        role: Role,
    ) -> impl Iterator<Item = (usize, &'a str)> {
        self.header.cells.iter().enumerate().filter(move |&(column, _)| roles[column] == role)
    }

    fn roles(&self, declared: Option<&Space>) -> Vec<Role> {
        let role = |(column, name): (usize, &str)| {
            let all_differ =
                || self.cells(column).collect::<FxHashSet<_>>().len() == self.rows.len();
            match name.to_lowercase().as_str() {
                _ if declared.is_some_and(|space| space.option(name).is_some()) => Role::Option,
                "covered" => Role::Covered,
                name if name.starts_with('@') => Role::Location,
                name if LABEL_HEADERS.contains(&name) && all_differ() => Role::Label,
                _ => Role::Option,
            }
        };
        self.header.cells.iter().enumerate().map(role).collect()
    }

    fn infer_space(&self, roles: &[Role]) -> Result<Space> {
        let mut options = SpaceBuilder::default();
        for (column, name) in self.columns(roles, Role::Option) {
            let mut values: Vec<&str> =
                self.cells(column).collect::<FxHashSet<_>>().into_iter().collect();
            values.sort_by_cached_key(|value| value_order(value));
            options.add(name.to_owned(), values.into_iter().map(str::to_owned).collect())?;
        }
        Ok(options.finish())
    }

    fn configurations(&self, roles: &[Role], space: &Space) -> Result<Vec<Configuration>> {
        let in_header = |message: String| Error::new(message).on_line(self.header.line);
        let mut columns = vec![None; space.options().len()];
        for (column, name) in self.columns(roles, Role::Option) {
            let known = space.options().map(|option| space.name(option));
            let unknown = || {
                in_header(format!("column `{name}` is not one of the options"))
                    .suggesting(name, known)
            };
            columns[space.option(name).ok_or_else(unknown)?.index()] = Some(column);
        }
        let mut readers: Vec<(OptionId, usize, FxHashMap<&str, ValueId>)> = Vec::new();
        for (option, column) in space.options().zip(columns) {
            let column = column.ok_or_else(|| {
                in_header(format!("option `{}` has no column", space.name(option)))
            })?;
            readers.push((
                option,
                column,
                space
                    .values(option)
                    .iter()
                    .map(String::as_str)
                    .zip(space.value_ids(option))
                    .collect(),
            ));
        }
        let configuration = |row: &Row| {
            let values = readers.iter().map(|(option, column, ids)| {
                let cell = &row.cells[*column];
                ids.get(cell).map_or_else(|| space.value(*option, cell), |&id| Ok(id))
            });
            values
                .collect::<Result<_>>()
                .map(Configuration)
                .map_err(|error| error.on_line(row.line))
        };
        self.rows.iter().map(configuration).collect()
    }

    fn outcomes(&self, roles: &[Role]) -> Result<(Locations, Vec<Outcome>)> {
        let mut locations = Locations::default();
        let own_columns = self
            .columns(roles, Role::Location)
            .map(|(column, name)| Ok((column, locations.add(&name[1..])?)));
        let own_columns: Vec<(usize, LocationId)> = own_columns.collect::<Result<_>>()?;
        let lists: Vec<usize> =
            self.columns(roles, Role::Covered).map(|(column, _)| column).collect();
        let listed = |row| names_in(row, &lists);
        let mut names: Vec<&str> =
            self.rows.iter().flat_map(listed).collect::<FxHashSet<_>>().into_iter().collect();
        names.sort_by_cached_key(|name| natural_order(name));
        names.into_iter().try_for_each(|name| locations.add(name).map(drop))?;
        let outcome = |row: &Row| -> Result<Outcome> {
            let mut covered: Bits = names_in(row, &lists)
                .filter_map(|name| locations.find(name))
                .map(LocationId::index)
                .collect();
            for &(column, location) in &own_columns {
                let cell = &row.cells[column];
                let unclear = || {
                    Error::new(format!(
                        "`{cell}` in column `{}` is neither a hit nor a miss",
                        &self.header.cells[column]
                    ))
                };
                if is_hit(cell).ok_or_else(|| {
                    unclear().with_help("write a count, true or false, yes or no, or x or nothing")
                })? {
                    covered.insert(location.index());
                }
            }
            Ok(Outcome::covering(covered))
        };
        let outcomes = self
            .rows
            .iter()
            .map(|row| outcome(row).map_err(|error| error.on_line(row.line)))
            .collect::<Result<_>>()?;
        Ok((locations, outcomes))
    }
}

fn names_in<'a>(row: &'a Row, columns: &'a [usize]) -> impl Iterator<Item = &'a str> {
    let separates = |c: char| c.is_whitespace() || LOCATION_SEPARATORS.contains(&c);
    columns
        .iter()
        .flat_map(move |&column| row.cells[column].split(separates))
        .filter(|name| !name.is_empty())
}

fn is_hit(cell: &str) -> Option<bool> {
    match cell {
        "" => Some(false),
        "x" | "X" => Some(true),
        _ => cell
            .parse()
            .ok()
            .map(|count: u64| count > 0)
            .or_else(|| switch_position(&cell.to_lowercase())),
    }
}
