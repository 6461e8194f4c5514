//! `.otter` files: the locations' names, then entries of locations and the rows that cover them.

use std::io::{BufRead, BufReader, Read};

use flate2::bufread::MultiGzDecoder;

use super::decode;
use crate::bits::Bits;
use crate::coverage::Locations;
use crate::error::{Error, ErrorKind, Result};
use crate::limits;
use crate::space::{LocationId, OptionId, Space, ValueId};
use crate::subject::{Oracle, Otter, Subject};

/// Unpacks as it goes: the text can be a hundred times the size of what is kept of it.
struct Lines<'a> {
    reader: std::io::Take<Box<dyn BufRead + 'a>>,
    line: Vec<u8>,
    number: usize,
}

pub(super) fn read(bytes: &[u8], space: Space) -> Result<Subject> {
    let reader: Box<dyn BufRead> = match decode::is_gzip(bytes) {
        true => Box::new(BufReader::with_capacity(1 << 16, MultiGzDecoder::new(bytes))),
        false => Box::new(std::io::Cursor::new(decode::text(bytes)?.into_owned())),
    };
    let mut lines =
        Lines { reader: reader.take(limits::UNPACKED_BYTES), line: Vec::new(), number: 0 };
    let contents = read_header(&mut lines, &space)
        .and_then(|(locations, ids)| Ok((locations, read_entries(&mut lines, &space, &ids)?)));
    let (locations, otter) = contents.map_err(|error| error.on_line(lines.number))?;
    Ok(Subject { space, locations, oracle: Oracle::Otter(otter) })
}

impl Lines<'_> {
    /// The next line that is not blank, trimmed.
    fn next(&mut self) -> Result<Option<&[u8]>> {
        loop {
            // One by one, a file of nothing but line ends would take long to refuse.
            let ahead = self.reader.fill_buf().map_err(damaged)?;
            let blank = ahead.iter().take_while(|&&byte| byte == b'\n').count();
            self.reader.consume(blank);
            self.number += blank;
            self.line.clear();
            self.number += 1;
            let mut reader = self.reader.by_ref().take(limits::OTTER_LINE_BYTES as u64 + 1);
            let length = reader.read_until(b'\n', &mut self.line).map_err(damaged)?;
            limits::check_bytes("this line", length, limits::OTTER_LINE_BYTES)?;
            if self.reader.limit() == 0 {
                return Err(ErrorKind::Limit.error(format!(
                    "it unpacks to more than the limit of {} MiB",
                    limits::UNPACKED_BYTES >> 20
                )));
            }
            if length == 0 || !self.line.trim_ascii().is_empty() {
                return Ok((length > 0).then(|| self.line.trim_ascii()));
            }
        }
    }

    fn expect(&mut self, what: &str) -> Result<&[u8]> {
        self.next()?.ok_or_else(|| Error::new(format!("the file ends before {what}")))
    }
}

fn damaged(cause: std::io::Error) -> Error {
    Error::new(format!("the gzip data is damaged: {cause}"))
}

fn is_rule(line: &[u8], mark: u8) -> bool {
    line.iter().all(|&byte| byte == mark)
}

/// Calls `each` with the numbers that stand between spaces. Nearly all of a large file is these.
fn read_numbers(line: &[u8], mut each: impl FnMut(usize) -> Result<()>) -> Result<()> {
    let mut number: Option<usize> = None;
    for &byte in line {
        match byte {
            b'0'..=b'9' => {
                number = Some(
                    number.unwrap_or(0).saturating_mul(10).saturating_add(usize::from(byte - b'0')),
                )
            }
            b' ' | b'\t' => number.take().map_or(Ok(()), &mut each)?,
            _ => {
                return Err(Error::new(format!(
                    "expected numbers, found `{}`",
                    byte.escape_ascii()
                )));
            }
        }
    }
    number.map_or(Ok(()), each)
}

fn read_header(lines: &mut Lines, space: &Space) -> Result<(Locations, Vec<LocationId>)> {
    let mut counts = Vec::new();
    read_numbers(lines.expect("its first line")?, |count| {
        counts.push(count);
        Ok(())
    })?;
    let [options, names] = counts[..] else {
        return Err(Error::new("expected the number of options and the number of locations"));
    };
    if options != space.options().len() {
        return Err(Error::new(format!(
            "it has {options} options, but its `.dom` file has {}",
            space.options().len()
        )));
    }
    let mut locations = Locations::default();
    let mut ids = Vec::new();
    loop {
        let line = lines.expect("the line of `#` after the locations' names")?;
        if is_rule(line, b'#') {
            break;
        }
        let line = str::from_utf8(line)
            .map_err(|_| Error::new("the locations' names are not UTF-8 text"))?;
        for name in line.split_whitespace() {
            ids.push(locations.add(name)?);
            limits::check_count("locations", ids.len(), limits::LOCATIONS)?;
        }
    }
    match ids.len() == names {
        true => Ok((locations, ids)),
        false => Err(Error::new(format!(
            "the first line promises {names} locations, but {} are named",
            ids.len()
        ))),
    }
}

fn read_entries(lines: &mut Lines, space: &Space, ids: &[LocationId]) -> Result<Otter> {
    let mut otter = Otter::default();
    while let Some(mut line) = lines.next()? {
        let mut covered = Bits::default();
        while !is_rule(line, b'-') {
            read_numbers(line, |index| {
                let unknown = || {
                    Error::new(format!(
                        "there is no location {index}: they are numbered below {}",
                        ids.len()
                    ))
                };
                ids.get(index).map(|id| covered.insert(id.index())).ok_or_else(unknown)
            })?;
            line = lines.expect("the entry's path condition")?;
        }
        loop {
            match lines.expect("the entry's rows")? {
                line if is_rule(line, b'-') => break,
                line if is_rule(line, b'=') => {
                    return Err(Error::new("the entry ends before its rows"));
                }
                _ => {}
            }
        }
        otter.add_entry(&covered)?;
        while let Some(line) = Some(lines.expect("the line of `=` that ends the entry")?)
            .filter(|line| !is_rule(line, b'='))
        {
            otter.add_pattern(space, read_row(line, space)?)?;
        }
    }
    Ok(otter)
}

fn read_row(line: &[u8], space: &Space) -> Result<Box<[Option<ValueId>]>> {
    let cells = line.split(|&byte| byte == b',').map(<[u8]>::trim_ascii);
    let (found, wanted) = (cells.clone().count(), space.options().len());
    if found != wanted {
        return Err(Error::new(format!("this row has {found} values for {wanted} options")));
    }
    let value = |(option, cell): (OptionId, &[u8])| {
        if cell == b"-1" {
            return Ok(None);
        }
        let index = str::from_utf8(cell)
            .ok()
            .and_then(|cell| cell.parse().ok())
            .filter(|&index| index < space.arity(option));
        index.map(|index| Some(ValueId::new(index))).ok_or_else(|| {
            Error::new(format!(
                "option `{}` has no value at index `{}`",
                space.name(option),
                cell.escape_ascii()
            ))
        })
    };
    space.options().zip(cells).map(value).collect()
}
