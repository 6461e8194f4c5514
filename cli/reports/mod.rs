//! One coverage report for each run, made into one table. Saved work then holds that table, and
//! needs none of the reports.

mod pattern;

use std::collections::{BTreeSet, HashSet};
use std::path::{Path, PathBuf};

use gentree_core::Space;
use gentree_core::internal::read::{CoveredFile, align_checkouts, read_coverage};
use gentree_core::internal::words::natural_order;
use gentree_core::internal::work::WorkFile;
use walkdir::WalkDir;

use crate::args::Recipe;
use crate::failure::{Failure, tell};
use crate::inputs;
use crate::live::Sources;
use pattern::Pattern;

const COLUMN: &str = "report";

/// A run's cells, and its report.
type Row = (Vec<String>, PathBuf);

/// The table of the files that match `pattern`.
pub fn by_pattern(
    pattern: &str,
    space: Option<&Space>,
    roots: &[String],
) -> Result<WorkFile, Failure> {
    let parsed = Pattern::parse(pattern)?;
    let (folder, depth) = parsed.scope();
    let walk = WalkDir::new(folder).min_depth(depth).max_depth(depth).follow_links(true);
    let mut rows = Vec::new();
    for entry in walk.sort_by_file_name().into_iter().flatten().filter(|e| e.file_type().is_file())
    {
        let path = entry.path().to_string_lossy().replace('\\', "/");
        let path = path.trim_start_matches("./");
        match parsed.values(path, space)? {
            Some(values) => {
                rows.push((values.into_iter().map(str::to_owned).collect(), entry.into_path()))
            }
            None if space.is_some() && !matches!(parsed.values(path, None), Ok(None)) => {
                return Err(Failure::input(format!(
                    "{path} has a value that the options do not list"
                )));
            }
            None => {}
        }
    }
    match rows.is_empty() {
        true => Err(Failure::input(format!("no file matches --reports `{pattern}`"))),
        false => table("reports.csv", parsed.names, rows, roots),
    }
}

/// `file` with the locations in place of its `report` column, if it has one and no coverage besides.
pub fn by_column(file: &WorkFile, roots: &[String]) -> Result<Option<WorkFile>, Failure> {
    let Ok(text) = file.input().text() else { return Ok(None) };
    let is_named = |cell: &str, name: &str| cell.trim().eq_ignore_ascii_case(name);
    let with_column = |delimiter| {
        let mut reader =
            csv::ReaderBuilder::new().delimiter(delimiter).from_reader(text.as_bytes());
        let header = Vec::from_iter(reader.headers().ok()?.iter().map(str::to_owned));
        let column = header.iter().position(|cell| is_named(cell, COLUMN))?;
        let is_coverage = |cell: &String| {
            is_named(cell, "covered") || cell.trim_start_matches('\'').starts_with('@')
        };
        (!header.iter().any(is_coverage)).then_some((reader, header, column))
    };
    let Some((mut reader, mut header, column)) =
        [b',', b';', b'\t'].into_iter().find_map(with_column)
    else {
        return Ok(None);
    };
    header.remove(column);
    let folder = Path::new(&file.name).parent().unwrap_or(Path::new(""));
    let mut rows = Vec::new();
    for record in reader.records() {
        let record =
            record.map_err(|cause| Failure::input(format!("in {}, {cause}", file.name)))?;
        let mut cells = Vec::from_iter(record.iter().map(str::to_owned));
        match cells.remove(column).trim() {
            "" if cells.iter().all(|cell| cell.trim().is_empty()) => {}
            "" => {
                let line = record.position().map_or(0, csv::Position::line);
                tell(format_args!(
                    "warning: {}, line {line}, names no report, and is left out",
                    file.name
                ));
            }
            path => rows.push((cells, folder.join(path.replace('\\', "/")))),
        }
    }
    let name = Path::new(&file.name).with_extension("csv");
    table(&name.to_string_lossy(), header, rows, roots).map(Some)
}

fn table(
    name: &str,
    header: Vec<String>,
    rows: Vec<Row>,
    roots: &[String],
) -> Result<WorkFile, Failure> {
    let recipe = Recipe { root: roots.to_vec(), ..Recipe::default() };
    let sources = Sources::new(&recipe, Vec::from_iter(std::env::current_dir()))?;
    let read = |(_, path): &Row| {
        let file = inputs::read(path)?;
        let mut files = read_coverage(file.input()).map_err(|error| error.in_file(&file.name))?;
        if files.iter().all(|file| file.lines.is_empty()) {
            let cause = "no line at all ran, as after a crash: take it away, or make it again";
            return Err(Failure::input(format!("in {}, {cause}", file.name)));
        }
        files.iter_mut().for_each(|file| file.path = sources.name(&file.path).unwrap_or_default());
        Ok((file.name, files))
    };
    let mut reports = rows.iter().map(read).collect::<Result<Vec<_>, Failure>>()?;
    if roots.is_empty() {
        align_checkouts(&mut reports)?;
    }
    let files = reports.iter().flat_map(|(_, files)| files);
    let lines = files.flat_map(|file| {
        file.lines.iter().chain(&file.missed).map(move |&line| (&*file.path, line))
    });
    let mut lines = Vec::from_iter(BTreeSet::from_iter(lines));
    lines.sort_by_key(|&(path, line)| (natural_order(path), line));

    let mut writer = csv::Writer::from_writer(Vec::new());
    let locations = lines.iter().map(|(path, line)| format!("@{path}:{line}"));
    let mut write =
        |cells: Vec<String>| writer.write_record(cells).expect("rows are of one length");
    write(header.into_iter().chain(locations).collect());
    for ((cells, _), (_, files)) in rows.into_iter().zip(&reports) {
        let hits = hits(files);
        let marks = lines.iter().map(|line| u8::from(hits.contains(line)).to_string());
        write(cells.into_iter().chain(marks).collect());
    }
    Ok(WorkFile::new(name, writer.into_inner().expect("writing to memory does not fail")))
}

fn hits(files: &[CoveredFile]) -> HashSet<(&str, u32)> {
    files.iter().flat_map(|file| file.lines.iter().map(move |&line| (&*file.path, line))).collect()
}
