//! The authors' programs, and what their tool achieved on each.

use std::io::Read;
use std::path::{Path, PathBuf};

use anyhow::Result;
use gentree_core::{InputFile, Subject};
use rand::SeedableRng;
use rand::rngs::Xoshiro256PlusPlus;
use rand::seq::SliceRandom;
use serde::Deserialize;

#[derive(Deserialize)]
pub struct Program {
    pub name: String,
    published_configurations: usize,
    measured_configurations: usize,
    pub published_exact_runs: usize,
    pub measured_seconds: f64,
    #[serde(skip)]
    pub otter: PathBuf,
}

pub fn read(folder: &Path) -> Result<Vec<Program>> {
    let baseline = folder.join("baseline.csv");
    if !baseline.exists() {
        println!("Skipping the authors' programs: {} is missing.", baseline.display());
        return Ok(Vec::new());
    }
    let programs: Result<Vec<Program>, _> =
        csv::Reader::from_path(baseline)?.deserialize().collect();
    let locate = |program: Program| Program {
        otter: folder.join(&program.name).with_extension("otter"),
        ..program
    };
    Ok(programs?.into_iter().map(locate).collect())
}

pub fn subject(otter: &[u8], dom: &[u8]) -> Result<Subject> {
    Ok(InputFile::new("subject.otter", otter).subject(Some(InputFile::new("subject.dom", dom)))?)
}

impl Program {
    pub fn baseline(&self) -> usize {
        self.published_configurations.min(self.measured_configurations)
    }

    pub fn subject(&self) -> Result<Subject> {
        subject(&std::fs::read(&self.otter)?, &std::fs::read(self.otter.with_extension("dom"))?)
    }

    /// The same program with its options and values shuffled, and named by number alone.
    pub fn disguised(&self) -> Result<Subject> {
        let original = self.subject()?;
        let space = original.space();
        let mut random = Xoshiro256PlusPlus::seed_from_u64(1);
        let mut shuffled = |count: usize| {
            let mut order: Vec<usize> = (0..count).collect();
            order.shuffle(&mut random);
            order
        };
        let values: Vec<Vec<usize>> =
            space.options().map(|o| shuffled(space.values(o).len())).collect();
        let options = shuffled(values.len());
        let mut dom = String::new();
        for (place, &option) in options.iter().enumerate() {
            let names: String =
                (0..values[option].len()).map(|value| format!(" v{value}")).collect();
            dom += &format!("o{place}{names}\n");
        }
        let mut text = String::new();
        flate2::read::GzDecoder::new(std::fs::File::open(&self.otter)?)
            .read_to_string(&mut text)?;
        let rewrite = |line: &str| {
            let cells: Result<Vec<isize>, _> = line.trim().split(',').map(str::parse).collect();
            let cells = cells.ok().filter(|cells| cells.len() == options.len())?;
            let cell = |&option: &usize| {
                usize::try_from(cells[option])
                    .map_or("-1".to_owned(), |v| values[option][v].to_string())
            };
            Some(options.iter().map(cell).collect::<Vec<_>>().join(","))
        };
        let otter: String =
            text.lines().map(|line| rewrite(line).unwrap_or(line.to_owned()) + "\n").collect();
        subject(otter.as_bytes(), dom.as_bytes())
    }
}
