//! lcov tracefiles that a command writes to `{coverage}`, or prints.

use std::path::Path;
use std::process::Command;

use gentree_core::internal::read::read_lcov;

use super::{Ended, Read, Reader, Sources, consume};

pub struct Lcov;

/// What the program itself printed may come before a tracefile, and after.
fn tracefile_in(output: &str) -> Option<&str> {
    let start = output
        .match_indices("SF:")
        .map(|(at, _)| at)
        .find(|&at| at == 0 || output[..at].ends_with('\n'))?;
    let rest = &output[start..];
    Some(rest.rfind("\nend_of_record").map_or(rest, |last| &rest[..last + "\nend_of_record".len()]))
}

impl Reader for Lcov {
    fn prepare(&self, command: &mut Command, data: &Path) {
        command.env("GENTREE_COVERAGE", data);
    }

    fn read(&mut self, ended: &Ended, data: &Path, sources: &Sources) -> Read {
        let parse = |text: &str| {
            read_lcov(text).map_err(|error| format!("its tracefile is faulty: {error}"))
        };
        // In a folder, tools keep other files beside the tracefile.
        let is_tracefile = |path: &Path| {
            path == data
                || path.extension().is_some_and(|ending| ending == "info" || ending == "lcov")
        };
        let read = |path: &Path| match is_tracefile(path) {
            true => parse(&String::from_utf8_lossy(
                &std::fs::read(path).map_err(|cause| cause.to_string())?,
            )),
            false => Ok(Vec::new()),
        };
        let mut files = consume(data, read)?.concat();
        if files.is_empty() {
            files = tracefile_in(&String::from_utf8_lossy(&ended.stdout))
                .map_or(Ok(Vec::new()), parse)?;
        }
        Ok((!files.is_empty()).then(|| sources.locations(&files)))
    }

    fn reads_stdout(&self) -> bool {
        true
    }

    fn advice(&self) -> &'static str {
        "it must write a tracefile to {coverage} or $GENTREE_COVERAGE, or print one"
    }
}
