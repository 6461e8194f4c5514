//! C5i: split until every leaf is pure, and never prune.

use std::rc::Rc;

use super::gain::{Criterion, Entropy, Tally};
use super::narrow::fewer_options;
use super::nodes::{Condition, Node, NodeId, Tree};
use super::split::{Splits, Splitter, chance_bits};
use crate::bits::Bits;
use crate::coverage::{Coverage, Samples};
use crate::space::{Literal, OptionId, Space};

/// Looking two splits ahead costs as much as a split for each setting, so it is rationed.
const FRUITLESS_LOOKS: usize = 2;
const SETTINGS_LOOKED_AT: usize = 256;

/// The most runs that a thin path has.
pub(crate) const THIN: u32 = 2;

/// A tree, with the number of runs at each of its leaves by the leaf's index among the nodes.
#[derive(Clone, Debug)]
pub(crate) struct Fitted {
    pub tree: Tree,
    pub supports: Vec<u32>,
}

#[derive(Clone, Debug)]
pub(crate) struct Builder {
    pub splitter: Splitter,
    /// One for each setting, of the node being split.
    tallies: Vec<Tally>,
}

impl Fitted {
    pub(super) fn stump() -> Self {
        Self { tree: Tree { nodes: vec![Node::leaf(None, 0)] }, supports: vec![0] }
    }
}

impl Builder {
    pub fn new(space: &Space, criterion: Criterion, splits: Splits) -> Self {
        let handicaps = vec![0.0; space.options().len()];
        Self {
            splitter: Splitter { criterion, splits, entropy: Entropy::default(), handicaps },
            tallies: vec![Tally::default(); space.setting_count()],
        }
    }

    /// A tree that is right on every run so far.
    pub fn build(&mut self, space: &Space, coverage: &Coverage, hits: &Bits) -> Fitted {
        self.mend(space, coverage, hits, Fitted::stump(), &[Tree::ROOT])
    }

    /// `fitted`, unless it has thin paths and two-way splits over fewer options halve it.
    pub fn narrowed(
        &self,
        space: &Space,
        coverage: &Coverage,
        hits: &Bits,
        fitted: Fitted,
    ) -> Fitted {
        let leaves = fitted.tree.leaves();
        if leaves.iter().all(|leaf| fitted.supports[leaf.index()] > THIN) {
            return fitted;
        }
        let options = fewer_options(space, coverage, hits, &fitted.tree)
            .unwrap_or_else(|| space.options().collect());
        let root = (Tree::ROOT, coverage.samples_since(0), options.into());
        let narrower = Self::new(space, self.splitter.criterion, Splits::TwoWay).grow(
            space,
            coverage,
            hits,
            Fitted::stump(),
            vec![root],
        );
        if narrower.tree.leaves().len() * 2 <= leaves.len() { narrower } else { fitted }
    }

    /// Splits `leaves` until they are right on every run, and keeps the rest of the tree.
    pub fn mend(
        &mut self,
        space: &Space,
        coverage: &Coverage,
        hits: &Bits,
        fitted: Fitted,
        leaves: &[NodeId],
    ) -> Fitted {
        let options: Rc<[OptionId]> = space.options().collect();
        let start =
            |&leaf: &NodeId| (leaf, fitted.tree.samples_at(space, coverage, leaf), options.clone());
        let open = leaves.iter().map(start).collect();
        self.grow(space, coverage, hits, fitted, open)
    }

    /// `open` is the leaves to split, each with its runs and the options that it may test.
    fn grow(
        &mut self,
        space: &Space,
        coverage: &Coverage,
        hits: &Bits,
        Fitted { tree, mut supports }: Fitted,
        mut open: Vec<(NodeId, Samples, Rc<[OptionId]>)>,
    ) -> Fitted {
        self.splitter.entropy.extend_to(coverage.runs().max(space.setting_count()));
        let mut nodes = tree.nodes;
        let mut looks_left = FRUITLESS_LOOKS;
        while let Some((id, samples, options)) = open.pop() {
            let whole = Tally::of(&samples, hits);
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
            let (mut branches, mut score) =
                self.splitter.best(space, &options, &self.tallies, whole);
            if looks_left > 0 && self.splitter.is_stuck(space, &options, &self.tallies, whole) {
                match self.look_ahead(space, coverage, hits, &samples, &options) {
                    Some(literal) => {
                        (branches, score) = (vec![literal.clone(), literal.negated(space)], 0.0)
                    }
                    None => looks_left -= 1,
                }
            }
            let first = nodes.len() as u32;
            for condition in branches.into_iter().map(Condition::Setting) {
                open.push((
                    NodeId(nodes.len() as u32),
                    condition.select(space, coverage, &samples),
                    options.clone(),
                ));
                nodes.push(Node::leaf(Some((id, condition)), nodes[id.index()].length + 1));
            }
            supports.resize(nodes.len(), 0);
            nodes[id.index()].children = first..nodes.len() as u32;
            nodes[id.index()].score = score as f32;
        }
        Fitted { tree: Tree { nodes }, supports }
    }

    /// The setting that gains nothing by itself, but under which some other option gains the
    /// most, as with exclusive or. `None` if that is no more than chance would give.
    fn look_ahead(
        &mut self,
        space: &Space,
        coverage: &Coverage,
        hits: &Bits,
        samples: &Samples,
        options: &[OptionId],
    ) -> Option<Literal> {
        let mut best = (None, chance_bits(options.len().pow(2)));
        for literal in options
            .iter()
            .flat_map(|&o| space.value_ids(o).map(move |v| Literal::single(o, v)))
            .take(SETTINGS_LOOKED_AT)
        {
            let part = coverage.columns.select(space, samples.clone(), &literal);
            let whole = Tally::of(&part, hits);
            self.count(space, coverage, hits, &part, options, whole);
            let bits = self.splitter.most_bits(space, options, &self.tallies, whole);
            if bits > best.1 && whole.samples < samples.len() as u32 {
                best = (Some(literal), bits);
            }
        }
        best.0
    }

    /// What a split of `samples` by each option would score. One that does not vary scores 0.
    pub fn scores(
        &mut self,
        space: &Space,
        coverage: &Coverage,
        hits: &Bits,
        samples: &Samples,
    ) -> Vec<(OptionId, f64)> {
        let options: Vec<OptionId> = space.options().collect();
        let whole = Tally::of(samples, hits);
        self.splitter.entropy.extend_to(coverage.runs());
        self.count(space, coverage, hits, samples, &options, whole);
        let Splitter { entropy, criterion, .. } = &self.splitter;
        let score =
            |option| entropy.score(*criterion, whole, &self.tallies[space.settings(option)], 0.0);
        options
            .into_iter()
            .map(|option| {
                (option, Some(score(option)).filter(|s| s.is_finite()).unwrap_or(0.0).max(0.0))
            })
            .collect()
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
}
