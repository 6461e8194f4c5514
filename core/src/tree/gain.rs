//! How much a split tells about hits and misses.

use serde::{Deserialize, Serialize};

use crate::bits::Bits;
use crate::coverage::Samples;

/// How C5i chooses among splits.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Criterion {
    /// Information gain, as the paper describes.
    #[default]
    Gain,
    /// Information gain over the entropy of the split itself, as the authors' tool uses.
    GainRatio,
}

/// Scores closer than this differ only by rounding.
pub(super) const TIE: f64 = 1e-10;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Tally {
    pub samples: u32,
    pub hits: u32,
}

impl Tally {
    pub fn of(samples: &Samples, hits: &Bits) -> Self {
        Self { samples: samples.len() as u32, hits: samples.count_in(hits) as u32 }
    }

    /// Whether it has runs, and all are hits or all are misses.
    pub fn is_all(self, hit: bool) -> bool {
        self.samples > 0 && self.hits == if hit { self.samples } else { 0 }
    }
}

impl std::ops::Add for Tally {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self { samples: self.samples + other.samples, hits: self.hits + other.hits }
    }
}

impl std::ops::Sub for Tally {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self { samples: self.samples - other.samples, hits: self.hits - other.hits }
    }
}

/// `n log n` for each count so far. The logarithm is the `libm` crate's, in plain Rust, because
/// the platforms' own differ in the last bit.
#[derive(Clone, Debug, Default)]
pub(super) struct Entropy(Vec<f64>);

impl Entropy {
    pub fn extend_to(&mut self, samples: usize) {
        let n_log_n = |n: usize| n as f64 * libm::log2(n.max(1) as f64);
        self.0.extend((self.0.len()..=samples).map(n_log_n));
    }

    /// The bits that it takes to say which of the samples are hits.
    pub fn disorder(&self, tally: Tally) -> f64 {
        let [all, hits, misses] =
            [tally.samples, tally.hits, tally.samples - tally.hits].map(|n| self.0[n as usize]);
        all - (hits + misses)
    }

    /// `handicap` is taken off the bits that the split gains.
    pub fn score(
        &self,
        criterion: Criterion,
        whole: Tally,
        branches: &[Tally],
        handicap: f64,
    ) -> f64 {
        let (mut gain, mut split) =
            (self.disorder(whole) - handicap, self.0[whole.samples as usize]);
        for &branch in branches {
            gain -= self.disorder(branch);
            split -= self.0[branch.samples as usize];
        }
        match criterion {
            Criterion::Gain => gain / f64::from(whole.samples),
            Criterion::GainRatio => gain / split,
        }
    }
}
