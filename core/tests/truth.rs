//! The truth of a toy program, worked out without running each configuration.

mod common;

use common::{example, exhaust};
use gentree_core::{ErrorKind, Settings, Strategy, Subject, Truth};
use rand::rngs::Xoshiro256PlusPlus as Random;
use rand::{RngExt, SeedableRng};

/// Writes programs with every kind of statement and operator. Some fail in some configurations.
struct Writer {
    random: Random,
    locations: usize,
}

impl Writer {
    fn pick(&mut self, choices: &[&'static str]) -> &'static str {
        choices[self.random.random_range(0..choices.len())]
    }

    fn number(&mut self, depth: usize) -> String {
        match self.random.random_range(0..if depth == 0 { 1 } else { 12 }) {
            0..5 => self.pick(&["m", "n", "x", "y", "0", "1", "2", "3"]).to_owned(),
            5 => format!("steps({} % 4)", self.number(depth - 1)),
            6 => format!("({} / ({} + 1))", self.number(depth - 1), self.number(depth - 1)),
            _ => {
                let (left, right) = (self.number(depth - 1), self.number(depth - 1));
                format!("({left} {} {right})", self.pick(&["+", "-", "*", "&", "^"]))
            }
        }
    }

    fn condition(&mut self, depth: usize) -> String {
        match self.random.random_range(0..if depth == 0 { 4 } else { 7 }) {
            0 => self.pick(&["a", "b", "c", "mode == fast", "mode in {safe, slow}"]).to_owned(),
            1 => format!("{} {} {}", self.number(1), self.pick(&["<", "==", ">="]), self.number(1)),
            2 => format!("({} + 0) in {{{}, 2}}", self.number(1), self.number(1)),
            3 => format!("{} in 1..{}", self.number(1), self.number(1)),
            4 => format!("!({})", self.condition(depth - 1)),
            _ => {
                let (left, right) = (self.condition(depth - 1), self.condition(depth - 1));
                format!("({left}) {} ({right})", self.pick(&["&&", "||", "^"]))
            }
        }
    }

    fn block(&mut self, depth: usize, exits: &[&'static str]) -> String {
        let looping = ["break;", "continue;", "return;"];
        let mut text = String::new();
        for _ in 0..3 {
            self.locations += 1;
            text += &format!("hit L{};\n", self.locations);
            text += &match self.random.random_range(0..if depth == 0 { 3 } else { 7 }) {
                0 | 1 => format!("{} = {} % 5;", self.pick(&["x", "y"]), self.number(2)),
                2 => format!("if {} {{ {} }}", self.condition(1), self.pick(exits)),
                3 => format!("for i in 0..n {{ x += i; {} }}", self.block(depth - 1, &looping)),
                4 => {
                    let (start, body) = (self.number(1), self.block(depth - 1, &looping));
                    format!("let left = {start} % 3; while left > 0 {{ left -= 1; {body} }}")
                }
                _ => {
                    let [one, other] = [(); 2].map(|()| self.block(depth - 1, exits));
                    format!("if {} {{ {one} }} else {{ {other} }}", self.condition(2))
                }
            };
        }
        text
    }
}

const HEAD: &str = "option a, b, c in bool; option m, n in 0..=3; option mode in {fast, safe, slow};
    require !(a && m == 3);
    fn steps(k) { if k <= 0 { return 0; } if b && k == 2 { hit short; return 3; } return 1 + steps(k - 1); }
    let x = 1; let y = m;\n";

fn without_running(subject: &Subject) -> Result<Truth, gentree_core::Error> {
    Truth::derived(subject).map(|truth| truth.expect("the work is within its bound"))
}

#[test]
fn it_agrees_with_running_every_configuration_and_fails_where_that_does() {
    let (mut agreed, mut failed) = (0, 0);
    for seed in 0..150 {
        let mut writer = Writer { random: Random::seed_from_u64(seed), locations: 0 };
        let text = HEAD.to_owned() + &writer.block(2, &["return;"]);
        // A comparison of an option with a value that it lacks is refused before anything runs.
        let Ok(subject) = Subject::program(&text) else { continue };
        let all = Settings { strategy: Strategy::Exhaustive, ..Settings::default() };
        match (subject.learn(all), without_running(&subject)) {
            (Ok(learner), Ok(mut truth)) => {
                let report = learner.report();
                assert_eq!(truth.interactions().len(), report.interactions.len(), "{text}");
                assert_eq!(truth.exact_in(&report), Ok(report.interactions.len()), "{text}");
                agreed += 1;
            }
            (Err(one), Err(other)) => {
                assert_eq!([one.kind(), other.kind()], [ErrorKind::ProgramFailed; 2]);
                failed += 1;
            }
            _ => panic!("only one of the two fails on\n{text}"),
        }
    }
    assert!(agreed > 80 && failed > 3, "{agreed} agreed and {failed} failed");
}

#[test]
fn a_space_too_large_to_list_has_a_truth() {
    let subject = example("huge");
    let report = subject.learn(Settings::default()).unwrap().report();
    assert_eq!(Truth::of(&subject).unwrap().exact_in(&report), Ok(4));
}

fn switches(count: usize, each: impl Fn(usize) -> String) -> String {
    let options = (0..count).map(|n| format!("option o{n} in bool;\n"));
    options.chain(["let x = 0;".to_owned()]).chain((0..count).map(each)).collect()
}

#[test]
fn the_work_grows_with_the_program_and_not_with_its_paths() {
    let counting = switches(80, |n| format!("if o{n} {{ x += 1; }}\n"));
    let subject = Subject::program(&(counting + "if x == 40 { hit half; } hit end;")).unwrap();
    assert_eq!(without_running(&subject).unwrap().interactions().len(), 2);
}

#[test]
fn work_past_the_bound_says_so_unless_the_space_can_be_run() {
    let doubling = switches(60, |n| format!("x *= 2; if o{n} {{ x += 1; }}\n"));
    let subject = Subject::program(&(doubling + "if x % 7 == 0 { hit seventh; }")).unwrap();
    let error = Truth::of(&subject).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Limit);
    assert!(error.to_string().contains("too intricate to follow"), "{error}");

    let slow = "option a in bool; let x = 0; for i in 0..300000 { x += 1; } if a { hit end; }";
    let subject = Subject::program(slow).unwrap();
    assert!(Truth::derived(&subject).unwrap().is_none());
    assert_eq!(Truth::of(&subject).unwrap().exact_in(&exhaust(&subject).report()), Ok(1));
}

#[test]
fn a_fault_in_one_configuration_of_billions_is_named() {
    let counting = switches(40, |n| format!("if o{n} {{ x += 1; }}\n"));
    let subject = Subject::program(&(counting + "if 1 / (40 - x) == 0 { hit x; }")).unwrap();
    let error = Truth::of(&subject).unwrap_err();
    assert!(error.to_string().contains("division by zero"), "{error}");
    assert!(error.help().unwrap().contains("o39=true"));

    let endless = "option a in bool; fn f() { if a { f(); } } f(); hit end;";
    let error = Truth::of(&Subject::program(endless).unwrap()).unwrap_err();
    assert!(error.to_string().contains("nested deeper"), "{error}");
}
