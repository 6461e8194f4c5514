//! Which paths have paid, and what the others owe.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::border::Borders;
use super::packing::{Debt, pack};
use super::path::{Hull, Path};
use crate::coverage::GroupId;
use crate::refine::search::Context;
use crate::refine::step::Origin;
use crate::refine::strategies::probing::classes::Classes;
use crate::refine::strategies::probing::debt::Owed;
use crate::refine::strategies::tuning::probing::EFFORT_FOR_PAIRS;
use crate::refine::strategies::tuning::sweep::{DEBTS_FOR_A_ROW, MOST_DEBTS};
use crate::space::{Cube, Literal};
use crate::tree::Tree;

/// How far a path has paid. Each stage includes those before it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Stage {
    #[default]
    Nothing,
    Singles,
    Pairs,
    Borders,
}

struct Account {
    tree: Arc<Tree>,
    hull: Hull,
    /// By a leaf's index among the nodes.
    stages: Vec<Stage>,
}

#[derive(Default)]
struct Charges {
    debts: Vec<Debt>,
    /// The paths that owe them, with their conditions.
    paths: Vec<(Origin, Cube)>,
}

#[derive(Default)]
pub(super) struct Ledger {
    accounts: Vec<Account>,
    /// By a path's condition, which outlives its tree and serves every tree that has it. Borders
    /// depend on the rest of the tree, so this goes no further than pairs.
    paid: FxHashMap<Cube, Stage>,
    /// The classes whose pairs have been paid by every path that has reached that stage.
    paired: Vec<Literal>,
    /// The debts of the last stage that are under way. They cost more to find than to pay.
    open: Charges,
}

impl Ledger {
    /// Hands out up to `batch` configurations, and says whether any path was short of `stage`.
    pub fn pay(
        &mut self,
        context: &mut Context,
        classes: &Classes,
        stage: Stage,
        batch: usize,
    ) -> bool {
        if stage >= Stage::Pairs && classes.all != self.paired {
            let is_new = |class: &Literal| !self.paired.contains(class);
            let kept = if classes.all.iter().any(is_new) { Stage::Singles } else { Stage::Borders };
            self.paired.clone_from(&classes.all);
            self.open = Charges::default();
            let stages = self.accounts.iter_mut().flat_map(|account| &mut account.stages);
            stages.chain(self.paid.values_mut()).for_each(|paid| *paid = kept.min(*paid));
        }
        let before = context.supply.runs.len();
        // A round hands out nothing if all of its tests prove impossible.
        while context.supply.runs.len() == before {
            let owing = self.owing(context, stage);
            let mut charges = if stage == Stage::Borders {
                std::mem::take(&mut self.open)
            } else {
                Charges::default()
            };
            self.charge(
                context,
                classes,
                stage,
                owing,
                &mut charges,
                MOST_DEBTS.min(batch * DEBTS_FOR_A_ROW),
            );
            if charges.debts.is_empty() {
                return false;
            }
            pack(context, classes, &mut charges.debts, batch);
            let unpaid: FxHashSet<Origin> =
                charges.debts.iter().map(|debt| debt.path.origin).collect();
            for (origin, cube) in
                charges.paths.extract_if(.., |(origin, _)| !unpaid.contains(origin))
            {
                self.credit(origin, cube, stage);
            }
            if stage == Stage::Borders {
                self.open = charges;
            }
        }
        true
    }

    fn credit(&mut self, origin: Origin, cube: Cube, stage: Stage) {
        self.accounts[origin.candidate].stages[origin.leaf.index()] = stage;
        let paid = self.paid.entry(cube).or_default();
        *paid = stage.min(Stage::Pairs).max(*paid);
    }

    /// The paths that are short of `stage`, the weakest first.
    fn owing(&mut self, context: &Context, stage: Stage) -> Vec<Origin> {
        let mut owing = Vec::new();
        for group in context.coverage.groups() {
            let tree = &context.forest.model(group).tree;
            let account = || Account {
                tree: tree.clone(),
                hull: Hull::of(context.space, tree),
                stages: vec![Stage::Nothing; tree.nodes().len()],
            };
            match self.accounts.get_mut(group.0) {
                Some(known) if Arc::ptr_eq(&known.tree, tree) => {}
                Some(known) => {
                    *known = account();
                    self.open.debts.retain(|debt| debt.path.origin.candidate != group.0);
                    self.open.paths.retain(|(origin, _)| origin.candidate != group.0);
                }
                None => self.accounts.push(account()),
            }
            let stages = &self.accounts[group.0].stages;
            let leaves = tree
                .nodes()
                .filter(|&node| stages[node.index()] < stage && tree.hit(node).is_some());
            owing.extend(leaves.map(|leaf| {
                (
                    context.forest.rank(context.space, context.coverage, group, leaf),
                    Origin { candidate: group.0, leaf },
                )
            }));
        }
        owing.sort_by(|a, b| a.0.cmp(&b.0));
        owing.into_iter().map(|(_, origin)| origin).collect()
    }

    /// Adds the debts of the paths that are `owing`, in order, until there are `most`.
    fn charge(
        &mut self,
        context: &Context,
        classes: &Classes,
        stage: Stage,
        owing: Vec<Origin>,
        charges: &mut Charges,
        most: usize,
    ) {
        let Context { space, coverage, forest, settings, .. } = *context;
        let wants_pairs = settings.effort >= EFFORT_FOR_PAIRS;
        // A border is a tiny region, in which a sparse recording hardly ever has a row.
        let wants_borders = !context.supply.is_sparse();
        let Charges { debts, paths: charged } = charges;
        let mut borders = FxHashMap::default();
        let mut listed: FxHashSet<Cube> = charged.iter().map(|(_, cube)| cube.clone()).collect();
        let under_way: FxHashSet<Origin> = charged.iter().map(|&(origin, _)| origin).collect();
        for origin in owing.into_iter().filter(|origin| !under_way.contains(origin)) {
            if debts.len() >= most {
                break;
            }
            let tree = &*forest.model(GroupId(origin.candidate)).tree;
            let cube = self.accounts[origin.candidate].hull.focus(space, tree, origin.leaf);
            let paid = self.paid.get(&cube).copied().unwrap_or_default();
            let before = debts.len();
            let mut owe = |cube: Cube, owed: Owed| {
                debts.extend(
                    (!owed.is_paid()).then(|| Debt { path: Path::new(space, origin, cube), owed }),
                );
            };
            if paid < stage.min(Stage::Pairs) {
                if !listed.insert(cube.clone()) {
                    continue;
                }
                let samples =
                    coverage.samples_in(space, &Path::new(space, origin, cube.clone()).literals);
                if paid < Stage::Singles {
                    owe(
                        cube.clone(),
                        Owed::singles(&cube, 0..space.setting_count())
                            .after(coverage, classes, &samples),
                    );
                }
                if stage >= Stage::Pairs && wants_pairs {
                    owe(
                        cube.clone(),
                        Owed::pairs(space, classes, &cube).after(coverage, classes, &samples),
                    );
                }
            }
            if stage >= Stage::Borders && wants_borders {
                borders
                    .entry(origin.candidate)
                    .or_insert_with(|| Borders::new(context, classes, tree))
                    .of(origin.leaf, owe);
            }
            match debts.len() == before {
                true => self.credit(origin, cube, stage),
                false => charged.push((origin, cube)),
            }
        }
    }
}
