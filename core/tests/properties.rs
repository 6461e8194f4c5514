//! Seeded random programs, checked against running every configuration.

mod common;

use std::collections::HashSet;

use common::exhaust;
use gentree_core::{
    Condition, Configuration, Criterion, Formula, Learner, Locations, Outcome, Settings, Space,
    Step, Strategy, Subject, Tree,
};
use rand::rngs::Xoshiro256PlusPlus as Random;
use rand::{RngExt, SeedableRng};

const STRATEGIES: [Strategy; 5] =
    [Strategy::Nest, Strategy::Sweep, Strategy::Paper, Strategy::Random, Strategy::Exhaustive];
const ARITIES: [usize; 6] = [2, 2, 2, 3, 3, 4];

/// A condition as text, and as the test's own reading of it.
type Test = (String, Box<dyn Fn(&[usize]) -> bool>);

fn random_test(random: &mut Random, depth: usize) -> Test {
    let [a, b] = [(); 2].map(|()| random.random_range(0..ARITIES.len()));
    let value = random.random_range(0..ARITIES[a]);
    let kind = random.random_range(0..if depth == 0 { 3 } else { 7 });
    let mut part = || random_test(random, depth - 1);
    match kind {
        0 => (format!("o{a} == {value}"), Box::new(move |c| c[a] == value)),
        1 => (format!("o{a} < o{b}"), Box::new(move |c| c[a] < c[b])),
        2 => (format!("(o{a} + o{b} * 3) % 2 == 1"), Box::new(move |c| (c[a] + c[b]) % 2 == 1)),
        3 => {
            let (text, test) = part();
            (format!("!({text})"), Box::new(move |c| !test(c)))
        }
        _ => {
            let ((left, x), (right, y)) = (part(), part());
            match kind {
                4 => (format!("({left}) && ({right})"), Box::new(move |c| x(c) && y(c))),
                _ => (format!("({left} || {right})"), Box::new(move |c| x(c) || y(c))),
            }
        }
    }
}

/// Location `n` is covered if test `n` holds and no earlier test has returned.
struct Program {
    subject: Subject,
    tests: Vec<(Test, bool)>,
}

fn programs(count: u64) -> impl Iterator<Item = (u64, Program)> {
    (0..count).map(|seed| {
        let random = &mut Random::seed_from_u64(seed);
        let tests: Vec<(Test, bool)> =
            (0..5).map(|_| (random_test(random, 2), random.random_range(0..3) == 0)).collect();
        let mut text = String::new();
        for (option, arity) in ARITIES.iter().enumerate() {
            text += &format!("option o{option} in 0..{arity};\n");
        }
        if seed % 3 == 0 {
            text += &format!("require o0 == 0 || {};\n", random_test(random, 1).0);
        }
        for (n, ((test, _), returns)) in tests.iter().enumerate() {
            text +=
                &format!("if {test} {{ hit L{n}; {} }}\n", if *returns { "return;" } else { "" });
        }
        (seed, Program { subject: Subject::program(&text).unwrap(), tests })
    })
}

fn configurations(learner: &Learner) -> Vec<Configuration> {
    (0..learner.runs()).map(|run| learner.configuration(run).unwrap()).collect()
}

fn predicts(step: &Step, tree: &Tree, config: &Configuration) -> bool {
    let mut node = Tree::ROOT;
    while tree.hit(node).is_none() {
        let mut taken = tree.children(node).filter(|&child| match tree.branch(child).unwrap().1 {
            Condition::Setting(literal) => literal.values().any(|v| v == config[literal.option()]),
            &Condition::Location { location, hit, .. } => {
                let other = step.candidates.iter().find(|c| c.locations.contains(&location));
                predicts(step, &other.unwrap().tree, config) == hit
            }
            other => panic!("{other:?} in step {}", step.iteration),
        });
        node = taken.next().unwrap();
        assert_eq!(taken.next(), None, "a split is a partition");
    }
    tree.hit(node).unwrap()
}

#[test]
fn an_exhaustive_run_is_exact() {
    for (_, Program { subject, tests }) in programs(60) {
        let learner = exhaust(&subject);
        let report = learner.report();
        assert_eq!(report.space_size, report.configurations.to_string());
        for config in configurations(&learner) {
            let values: Vec<usize> = subject.space().options().map(|o| config[o].index()).collect();
            let mut has_returned = false;
            for (location, ((_, test), returns)) in subject.locations().ids().zip(&tests) {
                let is_hit = !has_returned && test(&values);
                has_returned |= is_hit && *returns;
                let found = report.interactions.iter().find(|i| i.locations.contains(&location));
                assert_eq!(found.is_some_and(|found| found.formula.holds(&config)), is_hit);
            }
        }
    }
}

#[test]
fn every_tree_fits_its_runs_and_equals_its_formula_which_parses_back() {
    for (seed, Program { subject, .. }) in programs(40) {
        let space = subject.space();
        let all = configurations(&exhaust(&subject));
        let criterion = [Criterion::Gain, Criterion::GainRatio][seed as usize % 2];
        let strategy = STRATEGIES[seed as usize / 2 % STRATEGIES.len()];
        let settings =
            Settings { seed, criterion, strategy, keep_steps: true, ..Settings::default() };
        let learner = subject.learn(settings).unwrap();
        let runs = configurations(&learner);
        for step in learner.steps() {
            for (candidate, formula) in step.candidates.iter().zip(learner.formulas(step)) {
                let support: u32 = candidate.paths.iter().map(|path| path.support).sum();
                assert_eq!(support as usize, step.earlier_runs);
                for (run, config) in runs[..step.earlier_runs].iter().enumerate() {
                    let predicted = Some(predicts(step, &candidate.tree, config));
                    assert!(
                        candidate.locations.iter().all(|&l| learner.covered(run, l) == predicted)
                    );
                }
                let parsed = Formula::parse(&formula.text(space), space).unwrap();
                for config in &all {
                    assert_eq!(formula.holds(config), predicts(step, &candidate.tree, config));
                    assert_eq!(formula.holds(config), parsed.holds(config));
                }
            }
        }
    }
}

#[test]
fn counterexamples_are_just_the_runs_that_a_tree_got_wrong() {
    for (seed, Program { subject, .. }) in programs(30) {
        let strategy = STRATEGIES[seed as usize % STRATEGIES.len()];
        let settings = Settings { seed, strategy, keep_steps: true, ..Settings::default() };
        let learner = subject.learn(settings).unwrap();
        for step in learner.steps() {
            for candidate in &step.candidates {
                for &location in candidate.locations.iter() {
                    let is_wrong = |&run: &usize| {
                        let config = learner.configuration(run).unwrap();
                        learner.covered(run, location)
                            != Some(predicts(step, &candidate.tree, &config))
                    };
                    let wrong = (step.earlier_runs..).take(step.generated.len()).filter(is_wrong);
                    let listed =
                        step.counterexamples.iter().filter(|c| c.locations.contains(&location));
                    assert!(listed.flat_map(|c| &c.runs).map(|&(run, _)| run).eq(wrong));
                }
            }
        }
    }
}

#[test]
fn a_seed_gives_one_run_with_no_repeat_within_its_budget_whether_or_not_steps_are_kept() {
    for (seed, Program { subject, .. }) in programs(30) {
        for strategy in STRATEGIES {
            let max_configurations = (seed % 2 == 0).then_some(1 + seed as usize);
            let learn = |keep_steps| {
                let settings = Settings {
                    seed,
                    strategy,
                    max_configurations,
                    keep_steps,
                    ..Settings::default()
                };
                configurations(&subject.learn(settings).unwrap())
            };
            let runs = learn(false);
            assert_eq!(runs, learn(true));
            assert_eq!(runs.iter().collect::<HashSet<_>>().len(), runs.len());
            assert!(max_configurations.is_none_or(|most| runs.len() <= most));
        }
    }
}

#[test]
fn an_unknown_outcome_is_never_a_miss() {
    let space = Space::new([("a", ["0", "1"]), ("b", ["0", "1"]), ("c", ["0", "1"])]).unwrap();
    for strategy in STRATEGIES {
        let mut locations = Locations::default();
        let settings = Settings { strategy, ..Settings::default() };
        let mut learner = Learner::new(space.clone(), settings).unwrap();
        while let Some(batch) = learner.propose() {
            let outcomes =
                batch.iter().map(|config| match space.describe(config).contains("b=1") {
                    true => Outcome::UNKNOWN,
                    false => locations.outcome(["start"]).unwrap(),
                });
            learner.observe(outcomes).unwrap();
        }
        let report = learner.report();
        assert!(report.unknown > 0);
        assert_eq!(report.interactions[0].formula, Formula::Constant(true));
        assert!(report.summary().last().unwrap().contains("not proven"));
    }
}

#[test]
fn odd_names_and_values_parse_back() {
    let odd = ["-1", "+", "if", "a b", "`", "\"", "\\", "\n", "007", "true", "<b>", "é", "", "x"];
    let space = Space::new(odd.map(|name| (name, odd))).unwrap();
    let mut locations = Locations::default();
    let settings = Settings {
        max_configurations: Some(30),
        strategy: Strategy::Random,
        ..Settings::default()
    };
    let mut learner = Learner::new(space.clone(), settings).unwrap();
    while let Some(batch) = learner.propose() {
        for config in &batch {
            let settings = space.spell(config).map(|setting| format!("{setting:?}"));
            learner.observe([locations.outcome(settings).unwrap()]).unwrap();
        }
    }
    let interactions = learner.report().interactions;
    assert!(interactions.len() > 100);
    for interaction in interactions {
        let parsed = Formula::parse(&interaction.formula.text(&space), &space).unwrap();
        assert_eq!(parsed.differs_from(&interaction.formula, &space), None);
    }
}
