//! What the `sweep` strategy promises.

mod common;

use common::{example, formula_of};
use gentree_core::{
    Condition, Configuration, Evidence, Learner, Literal, Settings, StopReason, Strategy, Subject,
    Truth,
};

fn usual() -> Settings {
    Settings { strategy: Strategy::Sweep, ..Settings::default() }
}

fn sweep(subject: &Subject, seed: u64) -> Learner {
    subject.learn(Settings { seed, keep_steps: true, ..usual() }).unwrap()
}

fn literal(condition: &Condition) -> &Literal {
    let Condition::Setting(literal) = condition else { panic!() };
    literal
}

fn switches(count: usize, values: &str) -> String {
    (0..count).map(|n| format!("option o{n} in {values};\n")).collect()
}

#[test]
fn it_is_exact_on_the_running_example_with_fewer_runs_than_algorithm_1() {
    let subject = example("paper");
    let mut truth = Truth::of(&subject).unwrap();
    let (mut ours, mut theirs) = (0, 0);
    for seed in 1..=11 {
        let report = sweep(&subject, seed).report();
        assert_eq!((truth.exact_in(&report), report.stop), (Ok(9), Some(StopReason::Confirmed)));
        ours += report.configurations;
        let paper = Settings { seed, strategy: Strategy::Paper, ..usual() };
        theirs += subject.learn(paper).unwrap().runs();
    }
    assert!(ours < theirs * 2 / 3, "{ours} against {theirs}");
}

#[test]
fn at_the_end_each_path_has_run_with_each_pair_of_free_settings() {
    let program = "if o0 && o1 { hit x; if o2 != o3 { hit y; } } else if o4 || o5 && o6 { hit z; }";
    let subject = Subject::program(&(switches(12, "bool") + program)).unwrap();
    let tested: Vec<_> = subject.space().options().take(7).collect();
    for seed in 0..5 {
        let settings = Settings { seed, effort: 0.5, keep_steps: true, ..usual() };
        let learner = subject.learn(settings).unwrap();
        let runs: Vec<Configuration> =
            (0..learner.runs()).flat_map(|run| learner.configuration(run)).collect();
        for tree in learner.steps().last().unwrap().candidates.iter().map(|c| &c.tree) {
            for leaf in tree.leaves() {
                let path: Vec<_> = tree.path(leaf).into_iter().map(literal).collect();
                let on_path = runs
                    .iter()
                    .filter(|c| path.iter().all(|l| l.values().any(|v| v == c[l.option()])));
                // Options that the tree tests elsewhere may be held by its hull.
                let is_free = |option| {
                    tree.nodes()
                        .flat_map(|n| tree.branch(n))
                        .all(|(_, c)| literal(c).option() != option)
                };
                let free: Vec<_> =
                    tested.iter().copied().filter(|&option| is_free(option)).collect();
                for (a, b) in free
                    .iter()
                    .flat_map(|&a| free.iter().map(move |&b| (a, b)))
                    .filter(|(a, b)| a < b)
                {
                    let pairs: std::collections::BTreeSet<_> =
                        on_path.clone().map(|c| (c[a], c[b])).collect();
                    assert_eq!(pairs.len(), 4);
                }
            }
        }
    }
}

#[test]
fn it_finds_the_one_configuration_of_defaults_whatever_the_values_are_called() {
    let parsing: String = (0..16)
        .map(|n| format!("if o{n} == {} {{ hit p{n}; given = 1; }}\n", ["x", "y"][n % 2]))
        .collect();
    let program =
        switches(16, "{x, y}") + "let given = 0;\n" + &parsing + "if given == 0 { hit bare; }";
    let subject = Subject::program(&program).unwrap();
    for seed in 0..3 {
        let report = sweep(&subject, seed).report();
        assert_eq!(formula_of(&subject, &report, "bare").matches("&&").count(), 15);
        assert!(report.configurations < 1_000);
    }
}

#[test]
fn an_option_with_many_values_does_not_copy_a_subtree() {
    let program = "option n in 0..46; option a, b, c in bool; option d in 0..9; if n != 7 && (a || b) { hit x; }";
    let learner = sweep(&Subject::program(program).unwrap(), 1);
    assert!(learner.steps().last().unwrap().candidates[0].paths.len() <= 5);
}

#[test]
fn a_nearly_spent_space_is_finished_and_reported_as_exhaustive() {
    let report = sweep(&example("pruning"), 1).report();
    assert_eq!(report.stop, Some(StopReason::Exhausted));
    assert_eq!(report.interactions[0].evidence, Evidence::Exhaustive);
}

#[test]
fn more_effort_makes_more_runs() {
    let subject = example("paper");
    let runs = |effort| subject.learn(Settings { effort, ..usual() }).map(|learner| learner.runs());
    assert!([0.25, 1.0, 4.0].map(|effort| runs(effort).unwrap()).is_sorted_by(|a, b| a < b));
    assert!(runs(f64::NAN).is_err() && runs(-1.0).is_err());
}

#[test]
fn it_keeps_to_constraints_that_leave_one_configuration_in_a_billion() {
    let ties: String = (0..30).map(|n| format!("require o{n} != o{};\n", n + 1)).collect();
    let subject =
        Subject::program(&(switches(42, "bool") + &ties + "if o7 && o35 { hit x; }")).unwrap();
    let report = sweep(&subject, 1).report();
    assert_eq!(
        (report.space_size.as_str(), report.interactions[0].formula.literals()),
        ("4096", 2)
    );
}

#[test]
fn it_sees_through_exclusive_or_among_many_options() {
    let program = switches(50, "bool") + "if o31 != o44 { hit x; }";
    let subject = Subject::program(&program).unwrap();
    let settings =
        Settings { strategy: Strategy::Random, max_configurations: Some(500), ..usual() };
    let sample = subject.learn(settings).unwrap();
    let recorded = Some((0..500).flat_map(|run| sample.configuration(run)).collect());
    for recorded in [None, recorded] {
        let report = subject.learn(Settings { recorded, ..usual() }).unwrap().report();
        assert_eq!(report.interactions[0].formula.literals(), 4);
    }
}
