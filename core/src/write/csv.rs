//! Writes CSV in which no cell runs as a spreadsheet's formula.

use crate::coverage::Locations;
use crate::read::is_guarded;
use crate::refine::{Learner, Report};
use crate::space::{Configuration, LocationId, Space};

pub(super) fn write<R: IntoIterator<Item: AsRef<str>>>(
    rows: impl IntoIterator<Item = R>,
) -> String {
    let mut writer = csv::Writer::from_writer(Vec::new());
    for row in rows {
        let guard = |cell: &str| format!("{}{cell}", if is_guarded(cell) { "'" } else { "" });
        let cells = row.into_iter().map(|cell| guard(cell.as_ref()));
        writer.write_record(cells).expect("every row has as many cells as the first");
    }
    let bytes = writer.into_inner().expect("writing to memory does not fail");
    String::from_utf8(bytes).expect("it was given only text")
}

/// A table with a column for each option.
pub fn configurations_csv(space: &Space, configs: &[Configuration]) -> String {
    let header: Vec<&str> = space.options().map(|option| space.name(option)).collect();
    write(
        [header].into_iter().chain(
            configs.iter().map(|config| space.spell(config).map(|(_, value)| value).collect()),
        ),
    )
}

/// One row for each location.
pub(super) fn results(report: &Report, space: &Space, locations: &Locations) -> String {
    let mut rows = vec![["location", "interaction", "rests on"].map(str::to_owned)];
    for interaction in &report.interactions {
        let (formula, evidence) =
            (interaction.formula.text(space), interaction.evidence.to_string());
        let names = locations.sorted_names(interaction.locations.iter().copied());
        rows.extend(
            names.into_iter().map(|name| [name.to_owned(), formula.clone(), evidence.clone()]),
        );
    }
    let flaky = locations.flaky().iter().map(|flaky| locations.name(flaky.location));
    rows.extend(flaky.map(|name| [name, "", "flaky"].map(str::to_owned)));
    write(rows)
}

/// The runs whose outcome is known, as a table with a column for each location.
pub fn runs_csv(learner: &Learner, locations: &Locations) -> String {
    let space = learner.space();
    let options = space.options().map(|option| space.name(option).to_owned());
    let is_steady = |&id: &LocationId| locations.flaky().iter().all(|flaky| flaky.location != id);
    let names = locations.sorted_names(locations.ids().filter(is_steady));
    let ids = Vec::from_iter(names.into_iter().filter_map(|name| locations.find(name)));
    let header: Vec<String> =
        options.chain(ids.iter().copied().map(|id| format!("@{}", locations.name(id)))).collect();
    let row = |run: usize| -> Option<Vec<String>> {
        let config = learner.configuration(run)?;
        let marks =
            ids.iter().map(|&id| learner.covered(run, id).map(|hit| u8::from(hit).to_string()));
        space.spell(&config).map(|(_, value)| Some(value.to_owned())).chain(marks).collect()
    };
    write([header].into_iter().chain((0..learner.runs()).filter_map(row)))
}
