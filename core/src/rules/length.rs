//! How many bits it takes to write down rules, and then the rows on which they are wrong.
//!
//! The best rules make the sum least. A literal is worth its bits only if it saves more in the
//! list of exceptions, so a lone flake stays an exception and a pattern becomes a rule.

use super::sample::{Feature, Sample, Tally};
use crate::space::{Formula, Literal};

/// For saying that another part follows, and for opening a bracket.
pub(super) const PART: f64 = 1.0;
pub(super) const BRACKET: f64 = 2.0;
/// People bring a table because they expect the options to matter, so "they do not" has a price.
const NO_RULE: f64 = 6.0;
/// Half of all tables are taken to have no noise. The others' share of exceptions has the
/// distribution Beta(1, this).
const RARITY: usize = 20;
/// Deeper formulas are hard to read, and predict no better.
const DEEPEST: usize = 3;

pub(super) struct Lengths {
    /// The logarithm of `n!`, and `n` times that of `n`.
    factorials: Vec<f64>,
    entropies: Vec<f64>,
    /// For naming an option.
    option: f64,
}

fn log(number: usize) -> f64 {
    libm::log2(number as f64)
}

impl Lengths {
    pub fn new(sample: &Sample) -> Self {
        let widest = sample.features.iter().map(|feature| feature.values.len()).max();
        let most = sample.all.len().max(widest.unwrap_or(0)) + RARITY;
        let (mut factorials, mut entropies) = (vec![0.0], vec![0.0]);
        for number in 1..=most {
            factorials.push(factorials[number - 1] + log(number));
            entropies.push(number as f64 * log(number));
        }
        Self { factorials, entropies, option: log(sample.features.len().max(1)) }
    }

    fn log(&self, number: usize) -> f64 {
        self.factorials[number] - self.factorials[number - 1]
    }

    fn choice(&self, among: usize, chosen: usize) -> f64 {
        self.factorials[among] - self.factorials[chosen] - self.factorials[among - chosen]
    }

    /// For saying which `wrong` of `rows` are exceptions. It never falls as they grow.
    pub fn exceptions(&self, rows: usize, wrong: usize) -> f64 {
        let (listed, all) = (wrong.min(rows / 2), rows + RARITY - 1);
        let noisy = self.choice(all, listed) + self.log(all + 1) - self.log(RARITY);
        if wrong == 0 { 1.0 } else { 1.0 + noisy + (wrong - listed) as f64 }
    }

    /// The bits saved by knowing which rows of `whole` are in `part`. It is negative if the wanted
    /// ones are rarer there.
    pub fn gain(&self, whole: Tally, part: Tally) -> f64 {
        let of = |tally: Tally| {
            let entropies = &self.entropies;
            entropies[tally.rows()] - entropies[tally.wanted] - entropies[tally.unwanted]
        };
        let gain = of(whole) - of(part) - of(whole - part);
        let product = |a: usize, b: usize| a as u64 * b as u64;
        let is_richer = product(part.wanted, whole.rows()) >= product(whole.wanted, part.rows());
        if is_richer { gain } else { -gain }
    }

    /// For a literal that allows `count` values. One value, or all but one, is the cheapest.
    pub fn set(&self, feature: &Feature, count: usize) -> f64 {
        let arity = feature.values.len();
        let side = f64::from(arity > 2);
        let size = self.log(count.min(arity - count));
        PART + self.option + side + size + self.choice(arity, count)
    }

    /// For a literal that has `ends` thresholds, one or two.
    pub fn range(&self, feature: &Feature, ends: usize) -> f64 {
        PART + self.option + ends as f64 * (1.0 + self.log(feature.values.len()))
    }

    pub fn literal(&self, feature: &Feature, literal: &Literal) -> f64 {
        let as_range = feature.ascending.as_ref().and_then(|ascending| {
            let is_end = |pair: &&[_]| literal.allows(pair[0]) != literal.allows(pair[1]);
            let ends = ascending.windows(2).filter(is_end).count();
            (1..=2).contains(&ends).then(|| self.range(feature, ends))
        });
        self.set(feature, literal.values.len()).min(as_range.unwrap_or(f64::INFINITY))
    }

    /// The order of `count` parts says nothing, so its bits are given back.
    pub fn order(&self, count: usize) -> f64 {
        self.factorials[count.min(RARITY)].min(self.option * count.saturating_sub(1) as f64)
    }

    pub fn formula(&self, sample: &Sample, formula: &Formula) -> f64 {
        match formula {
            Formula::Constant(_) => NO_RULE,
            _ if formula.depth() > DEEPEST => f64::INFINITY,
            Formula::Literal(literal) => self.literal(sample.feature(literal.option), literal),
            Formula::And(parts) | Formula::Or(parts) => {
                let bits: f64 = parts.iter().map(|part| self.formula(sample, part)).sum();
                BRACKET + bits - self.order(parts.len())
            }
        }
    }
}
