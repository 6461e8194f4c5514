//! What each tree still owes.

use super::atlas::Atlas;
use super::edges::Edges;
use super::site::Site;
use crate::coverage::GroupId;
use crate::refine::search::Context;
use crate::refine::settings::Idea;
use crate::refine::step::Origin;
use crate::refine::strategies::probing::classes::Classes;
use crate::refine::strategies::probing::debt::Owed;
use crate::refine::strategies::tuning::nest::{HUGE_TREE, MOST_GATES};
use crate::refine::strategies::tuning::probing::EFFORT_FOR_PAIRS;
use crate::space::{Cube, Literal};
use crate::tree::NodeId;

/// A tree owes the tests of one stage at a time, so that few are spent on one that is still wrong.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Stage {
    #[default]
    Nothing,
    /// Each leaf, with each setting.
    Singles,
    /// Each border with each setting, and one run on each gate.
    Gates,
    /// Each leaf's edge, with each pair of settings.
    Pairs,
}

pub struct Debt {
    pub origin: Origin,
    pub site: Site,
    /// The one part of the site that its tests are sent to, once that has been chosen.
    pub way: Option<Site>,
    pub owed: Owed,
    stage: Stage,
    /// Earlier turns go first: its stage, unless the ranking puts the stages in its own order.
    pub turn: Stage,
    /// The runs before this one have been counted.
    counted: usize,
}

/// It is opened anew when its tree or an ancestor changes. Runs that were made stay counted.
#[derive(Default)]
struct Account {
    stamp: usize,
    stage: Stage,
    debts: Vec<Debt>,
}

#[derive(Default)]
pub struct Ledger {
    accounts: Vec<Account>,
    edges: Edges,
    /// The classes that the debts of pairs are numbered by.
    paired: Vec<Literal>,
}

impl Ledger {
    /// Up to `most` debts: those of the earliest turn first, and then by the ranking.
    pub fn open(
        &mut self,
        context: &Context,
        atlas: &Atlas,
        classes: &Classes,
        most: usize,
    ) -> Vec<&mut Debt> {
        let Context { space, coverage, forest, settings, .. } = *context;
        self.bring_up_to_date(context, atlas, classes);
        for stage in [Stage::Singles, Stage::Gates, Stage::Pairs] {
            let earlier = self.accounts.iter().filter(|account| account.stage < stage);
            let is_full = earlier.map(|account| account.debts.len()).sum::<usize>() >= most;
            if is_full && !settings.ranking.orders_kinds_of_test() {
                break;
            }
            if stage == Stage::Gates {
                self.edges.update(context, atlas);
            }
            for (group, account) in coverage.groups().zip(&mut self.accounts) {
                if account.stage < stage && account.debts.is_empty() {
                    let mut bill =
                        Bill { context, atlas, classes, group, stage, debts: Vec::new() };
                    bill.charge(&self.edges);
                    (account.stage, account.debts) = (stage, bill.debts);
                }
            }
        }
        let debts = self.accounts.iter_mut().flat_map(|account| &mut account.debts);
        let mut open = Vec::from_iter(debts);
        open.sort_by_cached_key(|debt| {
            let Origin { candidate, leaf } = debt.origin;
            let owed = debt.stage as u8 - Stage::Singles as u8;
            (debt.turn, forest.rank_owing(space, coverage, GroupId(candidate), leaf, owed))
        });
        open.truncate(most);
        open
    }

    fn bring_up_to_date(&mut self, context: &Context, atlas: &Atlas, classes: &Classes) {
        self.accounts.resize_with(context.coverage.groups().len(), Account::default);
        let is_renumbered = classes.all != self.paired;
        let has_new_class = classes.all.iter().any(|class| !self.paired.contains(class));
        self.paired.clone_from(&classes.all);
        for (group, account) in context.coverage.groups().zip(&mut self.accounts) {
            let stamp = atlas.sheet(group).stamp;
            let has_stale_pairs = has_new_class || (is_renumbered && !account.debts.is_empty());
            if account.stamp != stamp {
                *account = Account { stamp, ..Account::default() };
            } else if account.stage == Stage::Pairs && has_stale_pairs {
                (account.stage, account.debts) = (Stage::Gates, Vec::new());
            }
            account.debts.retain_mut(|debt| debt.is_left(context, atlas, classes));
        }
    }
}

impl Debt {
    /// Counts the runs that have come since it last did, and says whether anything is still owed.
    fn is_left(&mut self, context: &Context, atlas: &Atlas, classes: &Classes) -> bool {
        let runs = atlas.runs_in(context, &self.site, self.counted);
        self.owed.settle(context.coverage, classes, runs);
        self.counted = context.coverage.runs();
        !self.owed.is_paid()
    }
}

/// What one tree owes at one stage.
struct Bill<'a> {
    context: &'a Context<'a>,
    atlas: &'a Atlas,
    classes: &'a Classes,
    group: GroupId,
    stage: Stage,
    debts: Vec<Debt>,
}

impl Bill<'_> {
    fn charge(&mut self, edges: &Edges) {
        let (Context { space, settings, supply, .. }, classes) = (self.context, self.classes);
        let sheet = self.atlas.sheet(self.group);
        let singles = |cube: &Cube| Owed::singles(cube, 0..space.setting_count());
        match self.stage {
            Stage::Singles => {
                sheet.leaves().for_each(|(leaf, site)| self.owe(leaf, site.clone(), singles));
            }
            // These are tiny regions, in which a sparse recording hardly ever has a row.
            Stage::Gates if !supply.is_sparse() && sheet.tree.nodes().len() <= HUGE_TREE => {
                for (leaf, _) in sheet.leaves().filter(|_| settings.uses(Idea::Borders)) {
                    for border in self.atlas.borders(self.context, sheet, leaf) {
                        self.owe(leaf, border, singles);
                    }
                }
                let gates = edges.gates(self.context, sheet, MOST_GATES).into_iter();
                for (leaf, gate) in gates.filter(|_| settings.uses(Idea::Gates)) {
                    self.owe(leaf, gate, |_| Owed::Visit { is_paid: false });
                }
            }
            // There the scout looks for pairs, without listing them.
            Stage::Pairs if space.is_wide() => {}
            Stage::Pairs if settings.effort >= EFFORT_FOR_PAIRS && settings.uses(Idea::Pairs) => {
                for (leaf, whole) in sheet.leaves() {
                    let edge = sheet.edge(space, leaf).unwrap_or_else(|| whole.clone());
                    self.owe(leaf, edge, |cube| Owed::pairs(space, classes, cube));
                }
            }
            _ => {}
        }
    }

    fn owe(&mut self, leaf: NodeId, site: Site, tests: impl Fn(&Cube) -> Owed) {
        let (origin, owed) = (Origin { candidate: self.group.0, leaf }, tests(&site.cube));
        let (stage, ranking) = (self.stage, &self.context.settings.ranking);
        let turn = if ranking.orders_kinds_of_test() { Stage::Nothing } else { stage };
        let mut debt = Debt { origin, site, way: None, owed, stage, turn, counted: 0 };
        if debt.is_left(self.context, self.atlas, self.classes) {
            self.debts.push(debt);
        }
    }
}
