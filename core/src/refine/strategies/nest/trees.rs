//! How `nest` builds its trees: under a parent, and with other locations to ask about.

use crate::coverage::GroupId;
use crate::refine::grower::{Grower, Stand};
use crate::refine::model::Model;
use crate::refine::settings::{Idea, Settings};
use crate::refine::strategies::probing::habits::Habits;
use crate::refine::strategies::tuning::nest::{
    GROWTH_TO_IMPROVE, HUGE_TREE, KNOWN_LANDMARK_HANDICAP, LANDMARK_COST, NEW_LANDMARK_HANDICAP,
    PARENTS_TRIED, SHORTLIST, SUSPECT_TREE, WORTH_IMPROVING,
};
use crate::space::{LocationId, Space};
use crate::tree::{Builder, Fitted, Landmark, Lesson, Scope, Splits, Tree};

/// A tree is mended, and built anew under a few parents and under none. The cheapest is kept.
#[derive(Clone)]
pub struct NestedTrees {
    builder: Builder,
    uses_parents: bool,
    uses_landmarks: bool,
    improves: bool,
    /// How many runs there had been when the two below were worked out.
    prepared_at: usize,
    habits: Habits,
    by_hits: Vec<(usize, GroupId)>,
    /// For each group, the runs and its tree's nodes when it was last built anew.
    built: Vec<(usize, usize)>,
}

fn cost(tree: &Tree) -> usize {
    tree.nodes().len() + LANDMARK_COST * tree.landmarks().count()
}

/// The cheapest tree so far for one group. The earlier wins a tie, and keeps what it has paid.
struct Contest<'a> {
    builder: &'a mut Builder,
    lesson: Lesson<'a>,
    best: Option<Fitted>,
}

impl Contest<'_> {
    fn cost(&self) -> usize {
        self.best.as_ref().map_or(usize::MAX, |best| cost(&best.tree))
    }

    /// A tree is given up as soon as it is too large to win.
    fn enter(&mut self, parent: Option<LocationId>, scope: &Scope) {
        let most_nodes = self.cost().saturating_sub(1 + parent.map_or(0, |_| LANDMARK_COST));
        let fitted = self.builder.build_under(self.lesson, parent, scope, most_nodes);
        if let Some(better) = fitted.filter(|fitted| cost(&fitted.tree) < self.cost()) {
            self.best = Some(better);
        }
    }

    fn parent(&self) -> Option<LocationId> {
        self.best.as_ref().and_then(|best| best.tree.parent())
    }
}

impl NestedTrees {
    pub fn new(space: &Space, settings: &Settings) -> Self {
        let uses_parents = settings.uses(Idea::Parents);
        Self {
            builder: Builder::new(space, settings.criterion, Splits::TwoWay),
            uses_parents,
            uses_landmarks: uses_parents && settings.uses(Idea::Landmarks),
            improves: settings.uses(Idea::Improving),
            prepared_at: 0,
            habits: Habits::default(),
            by_hits: Vec::new(),
            built: Vec::new(),
        }
    }

    /// The cheapest of `best` and some new trees.
    fn rebuild(&mut self, stand: Stand, group: GroupId, best: Option<Fitted>) -> Fitted {
        let Stand { space, coverage, models } = stand;
        let (old, lesson) = (models[group.0].as_ref(), stand.lesson(group));
        let barred = stand.descendants(group);
        // One that is no more than a setting would only stand in for it.
        let is_unfit = |model: &Model| {
            let nodes = model.supports.len();
            nodes > HUGE_TREE || (model.is_sound() && nodes <= 3 && model.landmarks.is_empty())
        };
        let usable = |other: GroupId| {
            (!barred.contains(other.0) && !models[other.0].as_ref().is_some_and(is_unfit))
                .then(|| coverage.group(other).locations[0])
        };
        let encloses = |parent: &LocationId| lesson.hits.is_subset(coverage.hits_of(*parent));
        let present = old.and_then(|old| old.tree.parent()).filter(encloses);
        let others = coverage.enclosing(group, &self.by_hits).filter_map(usable);
        let others = others.filter(|&other| Some(other) != present).take(PARENTS_TRIED);
        let parents =
            Vec::from_iter(present.into_iter().chain(others).filter(|_| self.uses_parents));

        let all = Scope::all_options(space);
        let asked = old.map(|old| &*old.tree);
        let options =
            self.builder.shortlist(lesson, parents.first().copied(), &all, asked, SHORTLIST);
        let mut contest = Contest { builder: &mut self.builder, lesson, best };
        parents
            .into_iter()
            .map(Some)
            .chain([None])
            .for_each(|parent| contest.enter(parent, &options));
        let is_suspect =
            contest.cost() >= SUSPECT_TREE && options.options.len() < all.options.len();
        if is_suspect {
            contest.enter(contest.parent().filter(encloses), &all);
        }
        if contest.cost() > WORTH_IMPROVING && self.uses_landmarks {
            let landmark = |location| Landmark {
                location,
                handicap: match old.is_some_and(|old| old.landmarks.contains(&location)) {
                    true => KNOWN_LANDMARK_HANDICAP,
                    false => NEW_LANDMARK_HANDICAP,
                },
            };
            let landmarks = self.by_hits.iter().filter_map(|&(_, other)| usable(other));
            let scope = Scope { landmarks: landmarks.map(landmark).collect(), ..options };
            for parent in contest.parent().filter(encloses).into_iter().map(Some).chain([None]) {
                let scope = contest.builder.shortlist(lesson, parent, &scope, asked, SHORTLIST);
                contest.enter(parent, &scope);
            }
        }
        let best = contest.best.expect("all options together tell each hit from each miss");
        self.built[group.0] = (coverage.runs(), best.supports.len());
        best
    }

    fn turn_to(&mut self, stand: Stand, group: GroupId) {
        if self.prepared_at != stand.coverage.runs() {
            self.prepare(stand);
        }
        let old = stand.models[group.0].as_ref();
        self.builder.splitter.handicaps = self.habits.handicaps(stand.space, old);
    }
}

impl Grower for NestedTrees {
    fn prepare(&mut self, stand: Stand) {
        self.prepared_at = stand.coverage.runs();
        (self.habits, self.by_hits) = (Habits::of(stand), stand.coverage.by_hits());
        self.built.resize(stand.models.len(), (0, 0));
    }

    fn fit(&mut self, stand: Stand, group: GroupId) -> Fitted {
        self.turn_to(stand, group);
        let (lesson, all) = (stand.lesson(group), Scope::all_options(stand.space));
        let old = stand.models[group.0].as_ref();
        let built = self.built[group.0].1;
        match old.map(|old| self.builder.mend(lesson, old.fitted(), &old.broken, &all)) {
            Some(mended) if built > HUGE_TREE && mended.supports.len() < built + built / 4 => {
                mended
            }
            mended => self.rebuild(stand, group, mended),
        }
    }

    fn improve(&mut self, stand: Stand, group: GroupId) -> Option<Fitted> {
        let old = stand.models[group.0].as_ref()?;
        let built_at = self.built.get(group.0).map_or(0, |built| built.0);
        let is_due = stand.coverage.runs() >= built_at * GROWTH_TO_IMPROVE;
        if !(self.improves && is_due && old.supports.len() >= WORTH_IMPROVING) {
            return None;
        }
        self.turn_to(stand, group);
        let best = self.rebuild(stand, group, Some(old.fitted()));
        (cost(&best.tree) < cost(&old.tree)).then_some(best)
    }

    fn boxed(&self) -> Box<dyn Grower> {
        Box::new(self.clone())
    }
}
