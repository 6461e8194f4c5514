//! Standard output, which holds results and nothing else.

use std::io::{ErrorKind, Write};

use crate::failure::Failure;

pub fn print(output: &str) -> Result<(), Failure> {
    let mut stdout = std::io::stdout().lock();
    match stdout.write_all(output.as_bytes()).and_then(|()| stdout.flush()) {
        // A reader such as `head` has all that it wants.
        Err(cause) if cause.kind() != ErrorKind::BrokenPipe => {
            Err(Failure::Other(format!("cannot write the results: {cause}")))
        }
        _ => Ok(()),
    }
}
