//! The real `id` under gcov: how much of the time is the command's own. It reads Linux's `/proc`.

use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use serde::Deserialize;

use crate::command::gentree;
use crate::{median, print_header};

const SOURCES: &str = "target/recordings/coreutils-9.1";
/// The unit of the times in `/proc`, on every Linux.
const TICK: f64 = 0.01;

#[derive(Deserialize)]
struct Report {
    configurations: usize,
    repeats: usize,
    interactions: Vec<serde::de::IgnoredAny>,
}

#[derive(Deserialize)]
struct Difference {
    changes: Vec<serde::de::IgnoredAny>,
}

/// The processor seconds of `child` itself, and of its own children. Once it is waited for, only
/// their sum can be had.
fn times_at_exit(child: &Child) -> Result<[f64; 2]> {
    loop {
        let status = std::fs::read_to_string(format!("/proc/{}/stat", child.id()))?;
        let fields = Vec::from_iter(status.rsplit(") ").next().context("no fields")?.split(' '));
        if fields[0] == "Z" {
            let sum =
                |at: usize| anyhow::Ok(fields[at].parse::<f64>()? + fields[at + 1].parse::<f64>()?);
            return Ok([sum(11)? * TICK, sum(13)? * TICK]);
        }
        std::thread::sleep(Duration::from_millis(5));
    }
}

/// The time of as many runs of `id`, each with a call of gcov, from a loop that learns nothing.
fn bare_seconds(runs: usize, folder: &Path) -> Result<f64> {
    const FLAGS: [&str; 10] =
        ["-a", "-Z", "-g", "-G", "-n", "-r", "-u", "-z", "--help", "--version"];
    let sources = Path::new(SOURCES).canonicalize()?;
    let counters = folder.join(sources.strip_prefix("/")?).join("src/id.gcda");
    std::fs::create_dir_all(counters.with_file_name(""))?;
    std::fs::copy(sources.join("src/id.gcno"), counters.with_extension("gcno"))?;
    let started = Instant::now();
    for run in 0..runs {
        let flags =
            (0..FLAGS.len()).filter(|bit| (run * 389) >> bit & 1 == 1).map(|bit| FLAGS[bit]);
        Command::new(sources.join("src/id")).args(flags).env("GCOV_PREFIX", folder).output()?;
        let read =
            Command::new("gcov").args(["--json-format", "--stdout"]).arg(&counters).output()?;
        ensure!(read.status.success(), "gcov failed on the real id");
        std::fs::remove_file(&counters)?;
    }
    Ok(started.elapsed().as_secs_f64())
}

pub fn print(seeds: std::ops::Range<u64>) -> Result<()> {
    if !Path::new(SOURCES).join("src/id").exists() {
        eprintln!("Skipping the real id: `cargo xtask recordings id` builds it.");
        return Ok(());
    }
    let folder = tempfile::tempdir()?;
    let [live, recorded] = ["live.json", "recorded.json"].map(|name| folder.path().join(name));
    let all = ["run", "@id", "--strategy", "exhaustive", "--format", "json"];
    std::fs::write(&recorded, Command::new(gentree()?).args(all).output()?.stdout)?;

    let (mut reports, mut exact, mut totals) = (Vec::new(), 0, [0.0; 4]);
    for seed in seeds {
        let started = Instant::now();
        let mut child = Command::new(gentree()?)
            .args(["run", "--exec", "src/id {args}", "--coverage", "gcov", "--include", "src/id.c"])
            .args([
                "--env",
                "LC_ALL=C",
                "--format",
                "json",
                "--seed",
                &seed.to_string(),
                "--options",
            ])
            .arg(std::path::absolute("examples/recordings/id.dom")?)
            .current_dir(SOURCES)
            .stdout(Stdio::from(std::fs::File::create(&live)?))
            .spawn()?;
        let [own, children] = times_at_exit(&child)?;
        let whole = started.elapsed().as_secs_f64();
        ensure!(child.wait()?.success(), "gentree failed on the real id");
        let report: Report = serde_json::from_slice(&std::fs::read(&live)?)?;
        let times = [whole, children, own, bare_seconds(report.configurations, folder.path())?];
        totals.iter_mut().zip(times).for_each(|(total, time)| *total += time);
        reports.push(report);
        let compared = Command::new(gentree()?)
            .args(["diff", "--format", "json"])
            .args([&live, &recorded])
            .output()?;
        exact +=
            usize::from(serde_json::from_slice::<Difference>(&compared.stdout)?.changes.is_empty());
    }
    print_header("The real id under gcov", &["what", "measured"]);
    let [whole, children, own, bare] = totals.map(|total| total / reports.len() as f64);
    let usual = |measure: fn(&Report) -> usize| median(reports.iter().map(measure));
    println!("| seeds that give what the recording does | {exact} of {} |", reports.len());
    println!("| interactions | {} |", usual(|report| report.interactions.len()));
    println!(
        "| runs, of which repeats | {}, {} |",
        usual(|r| r.configurations),
        usual(|r| r.repeats)
    );
    println!("| seconds for the whole command | {whole:.2} |");
    println!("| seconds for as many calls of `id` and gcov in a bare loop | {bare:.2} |");
    println!("| processor seconds of the calls that `gentree` makes | {children:.2} |");
    let [of_bare, of_calls] = [bare, children].map(|seconds| 100.0 * own / seconds);
    println!("| its own | {own:.2}: {of_bare:.0}% of the bare loop, {of_calls:.0}% of its calls |");
    Ok(())
}
