//! Loading and learning a large table.

use std::io::{BufWriter, Write};

use anyhow::Result;
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use crate::command::{Cost, cost};
use crate::print_header;

const ROWS: usize = 100_000;
const OPTIONS: usize = 50;

pub fn print() -> Result<()> {
    let folder = tempfile::tempdir()?;
    let path = folder.path().join("runs.csv");
    let mut file = BufWriter::new(std::fs::File::create(&path)?);
    let mut random = Xoshiro256PlusPlus::seed_from_u64(1);
    writeln!(
        file,
        "{}covered",
        (0..OPTIONS).map(|option| format!("o{option},")).collect::<String>()
    )?;
    for _ in 0..ROWS {
        let values: Vec<usize> =
            (0..OPTIONS).map(|option| random.random_range(0..2 + option % 2)).collect();
        let is_hit =
            |&n: &usize| values[n] == 1 && (values[n + 1] == 0 || values[n + 2] != values[n + 3]);
        let covered: String = (0..40).filter(is_hit).map(|n| format!("L{n} ")).collect();
        writeln!(
            file,
            "{}{covered}",
            values.iter().map(|value| format!("{value},")).collect::<String>()
        )?;
    }
    file.flush()?;
    print_header(
        "A table of 100,000 rows, 50 options and 40 locations",
        &["command", "seconds", "MB"],
    );
    for subcommand in ["learn", "run"] {
        let Cost { seconds, megabytes } = cost(subcommand, &path, &[])?;
        println!("| `gentree {subcommand}` | {seconds:.2} | {megabytes:.0} |");
    }
    Ok(())
}
