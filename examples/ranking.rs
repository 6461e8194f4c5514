//! Writes a ranking in Rust, and compares it with the paper's: `cargo run --example ranking`.

use gentree_core::{Error, PathFeatures, PathOrder, Ranking, Settings, Strategy, Subject, Truth};

const SEEDS: u64 = 11;

/// Tests first the paths that claim the most of the space on the fewest runs.
struct Boldest;

impl Ranking for Boldest {
    fn keys(&self, path: &PathFeatures) -> Vec<f64> {
        vec![-path.volume() / (1.0 + path.support()), path.random()]
    }
}

fn main() -> Result<(), Error> {
    let subject = Subject::program(include_str!("programs/paper.toy"))?;
    let mut truth = Truth::of(&subject)?;
    for ranking in [PathOrder::default(), PathOrder::new("boldest", Boldest)] {
        let (mut runs, mut exact) = (0, 0);
        for seed in 1..=SEEDS {
            let settings = Settings {
                strategy: Strategy::Paper,
                ranking: ranking.clone(),
                seed,
                ..Settings::default()
            };
            let report = subject.learn(settings)?.report();
            runs += report.configurations as u64;
            exact += u64::from(truth.exact_in(&report)? == truth.interactions().len());
        }
        println!(
            "{}: {exact} of {SEEDS} runs are exact, on {} configurations each",
            ranking.name(),
            runs / SEEDS
        );
    }
    Ok(())
}
