//! C5i: split until every leaf is pure, and never prune.

use std::rc::Rc;

use super::gain::{Criterion, Entropy, TIE, Tally};
use super::nodes::{Condition, Node, NodeId, Tree};
use crate::bits::Bits;
use crate::coverage::{Coverage, Samples};
use crate::space::{Literal, OptionId, Space};

#[derive(Clone, Debug)]
pub(crate) struct Builder {
    criterion: Criterion,
    entropy: Entropy,
    /// One for each setting, of the node being split.
    tallies: Vec<Tally>,
}

impl Builder {
    pub fn new(space: &Space, criterion: Criterion) -> Self {
        Self {
            criterion,
            entropy: Entropy::default(),
            tallies: vec![Tally::default(); space.setting_count()],
        }
    }

    /// A tree that is right on every run so far, with each node's support.
    pub fn build(&mut self, space: &Space, coverage: &Coverage, hits: &Bits) -> (Tree, Vec<u32>) {
        self.entropy.extend_to(coverage.runs());
        let leaf = |branch: Option<(NodeId, Condition)>, length: u32| Node {
            branch,
            children: 0..0,
            length,
            hit: false,
            score: 0.0,
        };
        let mut nodes = vec![leaf(None, 0)];
        let mut supports = vec![0];
        let mut open =
            vec![(Tree::ROOT, coverage.samples_since(0), space.options().collect::<Rc<[_]>>())];
        while let Some((id, samples, options)) = open.pop() {
            let whole =
                Tally { samples: samples.len() as u32, hits: samples.count_in(hits) as u32 };
            supports[id.index()] = whole.samples;
            nodes[id.index()].hit = whole.hits > 0;
            if whole.hits == 0 || whole.hits == whole.samples {
                continue;
            }
            self.count(space, coverage, hits, &samples, &options, whole);
            let varies = |&option: &OptionId| {
                self.tallies[space.settings(option)].iter().all(|tally| *tally != whole)
            };
            let options: Rc<[OptionId]> = options.iter().copied().filter(varies).collect();
            let (option, score) = self.best_split(space, &options, whole);
            let first = nodes.len() as u32;
            for value in space.value_ids(option) {
                let condition = Condition::Setting(Literal::single(option, value));
                open.push((
                    NodeId(nodes.len() as u32),
                    condition.select(space, coverage, &samples),
                    options.clone(),
                ));
                nodes.push(leaf(Some((id, condition)), nodes[id.index()].length + 1));
            }
            supports.resize(nodes.len(), 0);
            nodes[id.index()].children = first..nodes.len() as u32;
            nodes[id.index()].score = score as f32;
        }
        (Tree { nodes }, supports)
    }

    fn count(
        &mut self,
        space: &Space,
        coverage: &Coverage,
        hits: &Bits,
        samples: &Samples,
        options: &[OptionId],
        whole: Tally,
    ) {
        // An option's first value has whatever its others leave.
        let counted: Vec<usize> =
            options.iter().flat_map(|&option| space.settings(option).skip(1)).collect();
        counted.iter().for_each(|&setting| self.tallies[setting] = Tally::default());
        for &(word, mask) in samples.words() {
            let (block, hits) = (coverage.columns.block(word), hits.word(word));
            for &setting in &counted {
                let having = block[setting] & mask;
                self.tallies[setting].samples += having.count_ones();
                self.tallies[setting].hits += (having & hits).count_ones();
            }
        }
        for &option in options {
            let tallies = &mut self.tallies[space.settings(option)];
            tallies[0] = tallies[1..].iter().fold(whole, |rest, &tally| rest - tally);
        }
    }

    /// Ties go to the option with fewer values, and then to the first. A split that gains nothing
    /// is still taken, or exclusive or could not be learned.
    fn best_split(&self, space: &Space, options: &[OptionId], whole: Tally) -> (OptionId, f64) {
        let score = |option: OptionId| {
            self.entropy.score(
                self.criterion,
                whole,
                self.tallies[space.settings(option)].iter().copied(),
            )
        };
        let better = |best: (OptionId, f64), next: (OptionId, f64)| {
            let wins_tie = next.1 > best.1 - TIE && space.arity(next.0) < space.arity(best.0);
            if next.1 > best.1 + TIE || wins_tie { next } else { best }
        };
        let best = options.iter().map(|&option| (option, score(option))).reduce(better);
        best.expect("no configuration runs twice, so a hit and a miss differ in some option")
    }
}
