//! Chooses how to split a node.

use super::gain::{Criterion, Entropy, TIE, Tally};
use crate::bits::Bits;
use crate::space::{Literal, OptionId, Space};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Splits {
    /// One branch for each value, as in the paper.
    EachValue,
    /// Some values against the rest, so that an option with many values copies no subtree.
    TwoWay,
}

#[derive(Clone, Debug)]
pub(crate) struct Splitter {
    pub(super) criterion: Criterion,
    pub(super) splits: Splits,
    pub(super) entropy: Entropy,
    /// For each option, the bits of gain that are put down to chance.
    pub handicaps: Vec<f64>,
}

/// The values that a split sets apart.
#[derive(Clone, Copy)]
enum Apart {
    Each,
    One(usize),
    /// Those whose runs are all hits, or all misses.
    Pure(bool),
}

/// The bits that the best of so many useless splits seldom gains.
pub(super) fn chance_bits(splits: usize) -> f64 {
    libm::log2(splits as f64) + 4.0
}

impl Splitter {
    /// Each branch's condition, and the split's score. Ties go to the option with fewer values,
    /// then to the first. A split that gains nothing is still taken, or exclusive or could not be
    /// learned.
    pub(super) fn best(
        &self,
        space: &Space,
        options: &[OptionId],
        tallies: &[Tally],
        whole: Tally,
    ) -> Option<(Vec<Literal>, f64)> {
        let scored = options.iter().map(|&option| {
            let (apart, score) = self.best_of(option, &tallies[space.settings(option)], whole);
            (option, apart, score)
        });
        let better = |best: (OptionId, Apart, f64), next: (OptionId, Apart, f64)| {
            let wins_tie = next.2 > best.2 - TIE && space.arity(next.0) < space.arity(best.0);
            if next.2 > best.2 + TIE || wins_tie { next } else { best }
        };
        let (option, apart, score) = scored.reduce(better)?;
        let tallies = &tallies[space.settings(option)];
        let values: Bits = match apart {
            Apart::Each => {
                return Some((
                    space.value_ids(option).map(|v| Literal::single(option, v)).collect(),
                    score,
                ));
            }
            Apart::One(value) => Bits::from_iter([value]),
            Apart::Pure(hit) => (0..tallies.len()).filter(|&v| tallies[v].is_all(hit)).collect(),
        };
        let literal = Literal { option, values };
        let rest = literal.negated(space);
        Some((vec![literal, rest], score))
    }

    /// The bits that it takes to say which runs are hits, given the option, with its handicap.
    pub(super) fn bits_left(&self, option: OptionId, tallies: &[Tally]) -> f64 {
        let left = tallies.iter().map(|&tally| self.entropy.disorder(tally));
        left.fold(self.handicaps[option.index()], |sum, bits| sum + bits)
    }

    /// The score of setting `part` apart from the rest.
    pub(super) fn score_apart(&self, whole: Tally, part: Tally, handicap: f64) -> f64 {
        self.entropy.score(self.criterion, whole, &[part, whole - part], handicap)
    }

    /// The most that any one option tells about the hits, in bits.
    pub(super) fn most_bits(
        &self,
        space: &Space,
        options: &[OptionId],
        tallies: &[Tally],
        whole: Tally,
    ) -> f64 {
        let gain = |&option: &OptionId| {
            self.entropy.score(Criterion::Gain, whole, &tallies[space.settings(option)], 0.0)
        };
        options.iter().map(gain).fold(0.0, f64::max) * f64::from(whole.samples)
    }

    /// Whether there is much to explain, and no option explains more of it than chance would.
    pub(super) fn is_stuck(
        &self,
        space: &Space,
        options: &[OptionId],
        tallies: &[Tally],
        whole: Tally,
    ) -> bool {
        let chance = chance_bits(options.len());
        self.splits == Splits::TwoWay
            && self.entropy.disorder(whole) > 4.0 * chance
            && self.most_bits(space, options, tallies, whole) < chance
    }

    fn best_of(&self, option: OptionId, tallies: &[Tally], whole: Tally) -> (Apart, f64) {
        let handicap = self.handicaps[option.index()];
        if self.splits == Splits::EachValue || tallies.len() == 2 {
            return (Apart::Each, self.entropy.score(self.criterion, whole, tallies, handicap));
        }
        let seen = tallies.iter().filter(|tally| tally.samples > 0).count() as u32;
        // Among many values, some set of them fits a few runs by chance. So a split pays the bits
        // that it takes to name its set, beyond those for one value of two.
        let score = |part: Tally, values: u32| {
            let naming = self.entropy.disorder(Tally { samples: seen, hits: values }) - 2.0;
            self.score_apart(whole, part, handicap + naming)
        };
        let present = tallies.iter().enumerate().filter(|(_, tally)| tally.samples > 0);
        let single = present.map(|(value, &tally)| (Apart::One(value), score(tally, 1)));
        let pure = [false, true].map(|hit| {
            let pure = tallies.iter().filter(|tally| tally.is_all(hit));
            let (part, values) =
                pure.fold((Tally::default(), 0), |(sum, n), &tally| (sum + tally, n + 1));
            (values > 1).then(|| (Apart::Pure(hit), score(part, values)))
        });
        let better = |best: (Apart, f64), next: (Apart, f64)| {
            if next.1 > best.1 + TIE { next } else { best }
        };
        single.chain(pure.into_iter().flatten()).fold((Apart::Each, f64::MIN), better)
    }
}
