//! The whole command against the authors' tool.

use std::path::Path;

use anyhow::Result;

use crate::command::{Cost, cost};
use crate::suite::Program;
use crate::{geometric_mean, print_header};

pub fn print(suite: &[Program], folder: &Path) -> Result<()> {
    print_header(
        "Speed",
        &["program", "seconds", "times faster", "MB", "`paper`: seconds", "times faster"],
    );
    let (mut totals, mut gains) = ([0.0; 2], [Vec::new(), Vec::new()]);
    for program in suite {
        let sweep = cost("run", &program.otter, &[])?;
        let paper = cost("run", &program.otter, &["--strategy", "paper"])?;
        let gain = |cost: &Cost| program.measured_seconds / cost.seconds;
        for (index, cost) in [&sweep, &paper].into_iter().enumerate() {
            totals[index] += cost.seconds;
            gains[index].push(gain(cost));
        }
        let (name, Cost { seconds, megabytes }) = (&program.name, &sweep);
        println!(
            "| {name} | {seconds:.3} | {:.0} | {megabytes:.0} | {:.3} | {:.0} |",
            gain(&sweep),
            paper.seconds,
            gain(&paper)
        );
    }
    let [sweep, paper] = gains.map(|gains| geometric_mean(&gains));
    println!("| all | {:.2} | {sweep:.0} | | {:.2} | {paper:.0} |", totals[0], totals[1]);
    let Cost { seconds, megabytes } = cost("run", &folder.join("original/vsftpd.otter"), &[])?;
    println!("| original/vsftpd | {seconds:.3} | | {megabytes:.0} | | |");
    Ok(())
}
