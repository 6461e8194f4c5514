//! The guided lessons. Each page is some text and the view that it speaks of.

use gentree_core::internal::work::Move;

pub struct Lesson {
    pub name: &'static str,
    pub title: &'static str,
    /// Each page's address, and its text.
    pub pages: &'static [(&'static str, &'static str)],
}

/// The values of s, t, u, v and a to e in the 16 configurations of the paper's walkthrough.
const WALKTHROUGH: [&[&str]; 3] = [
    &["110001210", "011020022", "101112101"],
    &["011111010", "000002201", "010020122", "010100122"],
    &[
        "000000222",
        "110021102",
        "100012012",
        "000122102",
        "000110212",
        "110101022",
        "011112102",
        "101000212",
        "101021022",
    ],
];

pub const LESSONS: [Lesson; 5] = [
    Lesson {
        name: "walkthrough",
        title: "The paper’s walkthrough",
        pages: &[
            (
                "step=0&phase=run&location=L8",
                "Under which options does line L8 run? There are 3,888 configurations, and GenTree may not read the code: it can only run it. It starts with three runs that between them try every value of every option. Only c2 hits L8.",
            ),
            (
                "step=1&phase=build&location=L8",
                "From those runs its learner, C5i, builds a decision tree. Option s alone tells the hit from the two misses, so the first guess is “L8 runs when s is false”. Each leaf shows its class, its path’s name, and how many runs support it.",
            ),
            (
                "step=1&phase=check&location=L8",
                "Path (a) rests on a single run, so it is the one to attack: c4 to c7 all keep s false and vary the rest. Three of them miss L8. Such a run is a counterexample, and it proves the tree wrong.",
            ),
            (
                "step=2&phase=check&location=L8",
                "A new tree fits all seven runs. So would others: b, d and e tie here, and the paper happens to show another. It does not matter, for nine more runs break this tree too.",
            ),
            (
                "step=3&phase=build&location=L8",
                "Sixteen runs give the true tree: s is false, e is 2, and exactly one of u and v is true. Choose a split to see why C5i took it. GenTree cannot know that it is done, so it goes on attacking.",
            ),
            (
                "step=end&location=L8",
                "It stops once several iterations have changed no tree, and simplifies each tree into a formula. Every other line was learned from the same runs. The formulas fit every run, but that is evidence, not proof.",
            ),
        ],
    },
    Lesson {
        name: "pruning",
        title: "Why pruning fails",
        pages: &[
            (
                "example=pruning&strategy=exhaustive&step=end&location=rare",
                "This program has 20 configurations, and all have run. Three hit the line. GenTree’s learner, C5i, splits until each leaf is pure, so its tree is right on all 20.",
            ),
            (
                "example=pruning&strategy=exhaustive&step=end&location=rare&look=pruned",
                "A learner such as C5.0 expects noise, and cuts away branches that few runs support. Here it cuts everything, and concludes that the line never runs. Coverage has no noise: a rare hit is just what we are looking for.",
            ),
        ],
    },
    Lesson {
        name: "explore",
        title: "Exploit and explore",
        pages: &[
            (
                "seed=1&step=2&phase=generate&location=L6",
                "While trees keep breaking, GenTree exploits: it attacks only the trees that were just rebuilt, each on its weakest path. That is where a counterexample is likeliest.",
            ),
            (
                "seed=1&step=4&phase=generate&location=L8",
                "A tree that survived its last attack rests. Look at the interactions: this one is still wrong, and exploiting alone would never try it again.",
            ),
            (
                "seed=1&step=6&phase=check&location=L8",
                "When an iteration changes nothing, GenTree explores: it attacks every tree, on a random path as well as the weakest. Here that finds a counterexample, so exploiting starts again.",
            ),
        ],
    },
    Lesson {
        name: "guided",
        title: "Guided against random",
        pages: &[
            (
                "example=nested&strategy=random&max-configurations=1200&step=end&location=depth_9",
                "Each line here lies behind one more condition. Random search throws two runs in three away at every level, so 1,200 runs do not reach the last line. The chart shows how few of the ten interactions are exact.",
            ),
            (
                "example=nested&max-configurations=1200&step=end&location=depth_9",
                "GenTree has the same budget. A rare hit makes a weak path, and attacking that path keeps the settings that got so far and varies the rest. It goes down one level after another, and gets all ten.",
            ),
        ],
    },
    Lesson {
        name: "sweep",
        title: "Where the paper’s method goes wrong",
        pages: &[
            (
                "example=needle&step=end&location=has_options",
                "Line has_options runs unless every option is off. Algorithm 1 never tries that one configuration in 4,096, and no run hints at it, so it stops on “always”. The interactions below show the configuration that it missed.",
            ),
            (
                "example=needle&strategy=sweep&step=0&phase=run&location=has_options",
                "Programs keep their rare cases in the corners, so sweep starts with them: everything off, and everything on. The first of those misses the line.",
            ),
            (
                "example=needle&strategy=sweep&step=3&phase=generate&location=has_options",
                "Then each path owes tests: every free setting, every pair of settings, and both sides of each border with another path. One configuration pays the debts of many trees at once.",
            ),
            (
                "example=needle&strategy=sweep&step=end&location=has_options",
                "Now the formula is exact. Sweep can still miss a lone configuration that lies in no corner. Only running every configuration proves a formula.",
            ),
        ],
    },
];

impl Lesson {
    /// What is chosen by hand on each of its pages.
    pub fn moves(&self) -> Vec<Move> {
        if self.name == "walkthrough" { walkthrough_moves() } else { Vec::new() }
    }
}

fn walkthrough_moves() -> Vec<Move> {
    let spell = |values: &&str| {
        "stuvabcde"
            .chars()
            .zip(values.chars())
            .map(|(option, value)| format!("{option}={value} "))
            .collect()
    };
    let each = |(iteration, runs): (usize, &[&str])| Move::Configurations {
        iteration,
        typed: runs.iter().map(spell).collect(),
    };
    WALKTHROUGH.into_iter().enumerate().map(each).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::page::address::open_lesson;
    use crate::page::state::{Opening, State, Status};
    use crate::protocol::{Convergence, Reply, Request, StepQuery};
    use crate::worker::Session;

    /// What a page shows, to read beside its text whenever the algorithm changes.
    fn shown(opening: Opening) -> String {
        let mut session = Session::default();
        let mut ask = |request| session.answer(request, &|| false);
        let Reply::Finished(outline) = ask(Request::Start(opening.work.clone())) else { panic!() };
        let names = outline.locations.clone();
        let state = State { status: Status::Done(outline.into()), ..State::new(opening) };
        let (place, look) = (state.place().unwrap(), state.focus.look);
        let query = StepQuery {
            place: place.clone(),
            opened: Vec::new(),
            revealed: None,
            ranking: None,
            listed: 0,
            look,
        };
        let Reply::Step(view) = ask(Request::Step(query)) else { panic!() };
        let Reply::Convergence(Convergence::Known { interactions, exact }) =
            ask(Request::Convergence)
        else {
            panic!()
        };
        let Reply::Interactions(found) =
            ask(Request::Interactions { step: place.step, is_judged: true })
        else {
            panic!()
        };
        let row = found
            .rows
            .iter()
            .find(|row| row.locations.iter().any(|&at| names[at] == place.location));
        format!(
            "{:?}: {}\n  {:?}\n  {} of {interactions} exact; pruning is wrong on {:?}",
            view.mode,
            view.sentences[state.phase() as usize],
            row.map(|row| (&row.formula, &row.verdict)),
            exact[place.step],
            view.tree.and_then(|tree| Some(tree.pruned?.1)),
        )
    }

    #[test]
    fn each_page_shows_what_its_text_says() {
        let mut pages = String::new();
        for (index, lesson) in LESSONS.iter().enumerate() {
            for page in 0..lesson.pages.len() {
                pages +=
                    &format!("{} {}: {}\n", lesson.name, page + 1, shown(open_lesson(index, page)));
            }
        }
        insta::assert_snapshot!(pages);
    }
}
