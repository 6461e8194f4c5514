//! lcov tracefiles, as geninfo(1) describes them. Only line counts are read.

use super::CoveredFile;
use crate::error::{Error, Result};

pub fn read_lcov(text: &str) -> Result<Vec<CoveredFile>> {
    let (mut files, mut open) = (Vec::new(), None::<CoveredFile>);
    let mut last = 0;
    for (line, number) in text.lines().map(str::trim).zip(1..) {
        let fault = |cause: String| Err(Error::new(cause).on_line(number));
        last = number;
        match (line.split_once(':'), &mut open) {
            (Some(("SF" | "KF", path)), None) => {
                open = Some(CoveredFile { path: path.to_owned(), lines: Vec::new() })
            }
            (Some(("SF" | "KF", _)), Some(_)) => {
                return fault("`end_of_record` is missing before this".to_owned());
            }
            (Some(("DA", _)), None) => return fault("this count follows no `SF:` line".to_owned()),
            (Some(("DA", fields)), Some(file)) => match line_count(fields) {
                Some((line, is_hit)) => file.lines.extend(is_hit.then_some(line)),
                None => return fault("expected `DA:<line>,<count>`".to_owned()),
            },
            (Some((tag, _)), _) if tag.bytes().all(|byte| byte.is_ascii_uppercase()) => {}
            _ if line == "end_of_record" => files.extend(open.take()),
            _ if line.is_empty() || line.starts_with('#') => {}
            _ => {
                return fault(format!(
                    "`{}` is not a line of an lcov tracefile",
                    String::from_iter(line.chars().take(40))
                ));
            }
        }
    }
    match open {
        Some(_) => Err(Error::new("the tracefile ends before `end_of_record`").on_line(last)),
        None => Ok(files),
    }
}

/// Tools write counts past 64 bits, and some in exponent form. A checksum may follow.
fn line_count(fields: &str) -> Option<(u32, bool)> {
    let mut fields = fields.split(',').map(str::trim);
    let (line, count) = (fields.next()?.parse().ok()?, fields.next()?.parse::<f64>().ok()?);
    count.is_finite().then_some((line, count > 0.0))
}
