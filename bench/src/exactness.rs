//! How often a run is exact, and how many configurations it takes.

use std::ops::Range;

use anyhow::Result;
use gentree_core::internal::words::grouped;
use gentree_core::{Settings, Strategy, Subject, Truth};
use rayon::prelude::*;

use crate::suite::Program;
use crate::{geometric_mean, median, print_header};

struct Score {
    exact_runs: usize,
    configurations: usize,
    literals: usize,
}

fn score(subject: &Subject, settings: &Settings, seeds: Range<u64>) -> Result<Score> {
    let truth = Truth::of(subject)?;
    let run = |seed| -> Result<_> {
        let report = subject.learn(Settings { seed, ..settings.clone() })?.report();
        let literals: usize =
            report.interactions.iter().map(|found| found.formula.literals()).sum();
        let is_exact = truth.clone().exact_in(&report)? == truth.interactions().len();
        Ok((is_exact, report.configurations, literals))
    };
    let runs: Vec<_> = seeds.into_par_iter().map(run).collect::<Result<_>>()?;
    Ok(Score {
        exact_runs: runs.iter().filter(|run| run.0).count(),
        configurations: median(runs.iter().map(|run| run.1)),
        literals: median(runs.iter().map(|run| run.2)),
    })
}

/// The exact runs, the geometric mean of the share of the baseline, and the literals.
fn totals(suite: &[Program], scores: &[Score]) -> (usize, f64, String) {
    let shares = suite
        .iter()
        .zip(scores)
        .map(|(program, score)| score.configurations as f64 / program.baseline() as f64);
    let literals: usize = scores.iter().map(|score| score.literals).sum();
    (
        scores.iter().map(|score| score.exact_runs).sum(),
        geometric_mean(&shares.collect::<Vec<_>>()),
        grouped(literals),
    )
}

pub fn print_programs(suite: &[Program], seeds: Range<u64>) -> Result<()> {
    let title = format!("Exactness, seeds {} to {}", seeds.start, seeds.end - 1);
    print_header(
        &title,
        &["program", "exact runs", "authors', of 11", "configurations", "of baseline", "literals"],
    );
    let mut scores = Vec::new();
    for program in suite {
        let score = score(&program.subject()?, &Settings::default(), seeds.clone())?;
        let Program { name, published_exact_runs, .. } = program;
        let Score { exact_runs, configurations, literals } = score;
        let share = configurations as f64 / program.baseline() as f64;
        println!(
            "| {name} | {exact_runs} | {published_exact_runs} | {} | {share:.2} | {} |",
            grouped(configurations),
            grouped(literals)
        );
        scores.push(score);
    }
    let (exact_runs, share, literals) = totals(suite, &scores);
    let theirs: usize = suite.iter().map(|program| program.published_exact_runs).sum();
    println!(
        "| all | {exact_runs} of {} | {theirs} | | {share:.3} | {literals} |",
        suite.len() * seeds.count()
    );
    Ok(())
}

pub fn print_variants(suite: &[Program], seeds: Range<u64>) -> Result<()> {
    let with = |change: &dyn Fn(&mut Settings)| {
        let mut settings = Settings::default();
        change(&mut settings);
        settings
    };
    let variants = [
        ("`sweep`", Settings::default()),
        ("renamed and reordered", Settings::default()),
        ("`--effort 0.25`", with(&|settings| settings.effort = 0.25)),
        ("`--effort 4`", with(&|settings| settings.effort = 4.0)),
        ("`--strategy paper`", with(&|settings| settings.strategy = Strategy::Paper)),
    ];
    let exact = format!("exact runs, of {}", suite.len() * seeds.clone().count());
    print_header("What each idea is worth", &["variant", &exact, "of baseline", "literals"]);
    for (name, settings) in variants {
        let subject =
            if name.starts_with("renamed") { Program::disguised } else { Program::subject };
        let scores =
            suite.iter().map(|program| score(&subject(program)?, &settings, seeds.clone()));
        let (exact_runs, share, literals) = totals(suite, &scores.collect::<Result<Vec<_>>>()?);
        println!("| {name} | {exact_runs} | {share:.3} | {literals} |");
    }
    Ok(())
}
