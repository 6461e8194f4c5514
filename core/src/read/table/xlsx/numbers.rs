//! Numbers as their cells' formats show them, except that no digit is rounded away: two values
//! that look alike on the screen must stay two.

use rustc_hash::FxHashMap;

use super::package::{Part, attribute, walk};
use crate::error::Result;
use crate::limits;

/// A sheet shows no more digits than this, so that 0.1 + 0.2 is 0.3.
const DIGITS: usize = 15;
const SECONDS_A_DAY: i64 = 86_400;
/// The first day after the year 9999.
const END_OF_DAYS: f64 = 2_958_466.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Format {
    /// The fewest digits before the point and after it.
    Number {
        whole: usize,
        fraction: usize,
        is_percent: bool,
    },
    Date,
    Time,
}

impl Format {
    pub const GENERAL: Self = Self::Number { whole: 1, fraction: 0, is_percent: false };

    /// By ECMA-376 part 1, 18.8.30, with the dates of East Asian editions.
    fn built_in(id: u32) -> Self {
        match id {
            2 | 4 | 39 | 40 => Self::of("0.00"),
            9 => Self::of("0%"),
            10 => Self::of("0.00%"),
            14..=17 | 22 | 27..=31 | 36 | 50..=54 | 57 | 58 => Self::Date,
            18..=21 | 32..=35 | 45..=47 | 55 | 56 => Self::Time,
            _ => Self::GENERAL,
        }
    }

    /// Of a format's code, only the section for positive numbers counts, and no text in it.
    fn of(code: &str) -> Self {
        let (mut signs, mut chars) = (String::new(), code.chars());
        while let Some(c) = chars.next().filter(|&c| c != ';') {
            match c {
                '"' => _ = chars.find(|&c| c == '"'),
                '\\' | '_' | '*' => _ = chars.next(),
                '[' => {
                    let inside = String::from_iter(chars.by_ref().take_while(|&c| c != ']'));
                    signs.extend(inside.chars().all(|c| "hmsHMS".contains(c)).then_some('h'));
                }
                _ => signs.push(c.to_ascii_lowercase()),
            }
        }
        let (whole, fraction) = signs.split_once('.').unwrap_or((&signs, ""));
        let zeros = |part: &str| part.matches('0').count().min(2 * DIGITS);
        match () {
            () if signs.contains(['y', 'd']) => Self::Date,
            () if signs.contains(['h', 's']) => Self::Time,
            () if signs.contains('m') => Self::Date,
            () if signs.contains(['e', '/']) => Self::GENERAL,
            () => Self::Number {
                whole: zeros(whole).max(1),
                fraction: zeros(fraction),
                is_percent: signs.contains('%'),
            },
        }
    }

    pub fn show(self, number: f64, counts_from_1904: bool) -> String {
        match self {
            Self::Number { whole, fraction, is_percent } => {
                let scaled = number.abs() * if is_percent { 100.0 } else { 1.0 };
                let rounded = format!("{scaled:.*e}", DIGITS - 1).parse().unwrap_or(scaled);
                let digits = if scaled.fract() == 0.0 { scaled } else { rounded }.to_string();
                let (before, after) = digits.split_once('.').unwrap_or((&digits, ""));
                let sign = if number < 0.0 { "-" } else { "" };
                let point = if after.len().max(fraction) > 0 { "." } else { "" };
                let percent = if is_percent { "%" } else { "" };
                format!("{sign}{before:0>whole$}{point}{after:0<fraction$}{percent}")
            }
            _ if !(0.0..END_OF_DAYS).contains(&number) => number.to_string(),
            Self::Time if number < 366.0 => clock(number),
            _ => {
                let seconds = (number * SECONDS_A_DAY as f64).round() as i64;
                let (day, time) = (seconds / SECONDS_A_DAY, seconds % SECONDS_A_DAY);
                // The count from 1900 has a 29 February that never was.
                let start = if counts_from_1904 { 24_107 } else { 25_568 + i64::from(day > 60) };
                let time =
                    (time > 0).then(|| format!(" {}", clock(time as f64 / SECONDS_A_DAY as f64)));
                date(day - start) + &time.unwrap_or_default()
            }
        }
    }
}

fn clock(days: f64) -> String {
    let milliseconds = (days * SECONDS_A_DAY as f64 * 1e3).round() as i64;
    let (seconds, rest) = (milliseconds / 1000, milliseconds % 1000);
    let fraction = if rest > 0 { format!(".{rest:03}") } else { String::new() };
    format!("{:02}:{:02}:{:02}{fraction}", seconds / 3600, seconds / 60 % 60, seconds % 60)
}

/// The date so many days after 1 January 1970. It counts years from March, so that a leap day is
/// a year's last.
fn date(days: i64) -> String {
    let days = days + 719_468;
    let first_of = |year: i64| 365 * year + year / 4 - year / 100 + year / 400;
    let year = (0..=days / 365).rev().find(|&year| first_of(year) <= days).unwrap_or(0);
    let day = days - first_of(year);
    let month = (5 * day + 2) / 153;
    let (year, day) = (year + i64::from(month >= 10), day - (153 * month + 2) / 5 + 1);
    format!("{year}-{:02}-{day:02}", (month + 2) % 12 + 1)
}

/// The format of each style that a cell can name.
pub(super) fn formats(styles: &str) -> Result<Vec<Format>> {
    let (mut own, mut formats, mut list) = (FxHashMap::default(), Vec::new(), "");
    walk(styles, |part| {
        let id = |tag| attribute(tag, "numFmtId").and_then(|id| id.parse().ok()).unwrap_or(0);
        match part {
            Part::Start("numFmts", _) => list = "numFmts",
            Part::Start("cellXfs", _) => list = "cellXfs",
            Part::End("numFmts" | "cellXfs") => list = "",
            Part::Start("numFmt", tag) if list == "numFmts" => {
                own.insert(id(tag), Format::of(&attribute(tag, "formatCode").unwrap_or_default()));
            }
            Part::Start("xf", tag) if list == "cellXfs" => {
                formats.push(own.get(&id(tag)).copied().unwrap_or(Format::built_in(id(tag))));
            }
            _ => {}
        }
        limits::check_count("styles", formats.len() + own.len(), limits::DISTINCT_CELLS)
    })?;
    Ok(formats)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_number_is_padded_as_its_format_says_and_never_rounded() {
        let cases = [
            ("General", 0.1 + 0.2, "0.3"),
            ("General", 1_234_567_890_123_456.0, "1234567890123456"),
            ("0.00", 3.1, "3.10"),
            ("0.00", -0.125, "-0.125"),
            ("0.0#", 2.0, "2.0"),
            ("000", 7.0, "007"),
            ("#,##0", 1200.4, "1200.4"),
            ("0.0%", 0.815, "81.5%"),
            ("0.00E+00", 1500.0, "1500"),
            (r#"[Red]0.0" days";0"#, 4.0, "4.0"),
            (r"0\s", 4.0, "4"),
            ("dd/mm/yyyy", 45_351.0, "2024-02-29"),
            ("[$-409]d-mmm", 59.0, "1900-02-28"),
            ("yyyy-mm-dd hh:mm", 36_526.75, "2000-01-01 18:00:00"),
            ("[h]:mm", 1.5, "36:00:00"),
            ("mm:ss.0", 1.5 / 86_400.0, "00:00:01.500"),
        ];
        for (code, number, shown) in cases {
            assert_eq!(Format::of(code).show(number, false), shown, "{code}");
        }
        assert_eq!(Format::Date.show(0.0, true), "1904-01-01");
    }
}
