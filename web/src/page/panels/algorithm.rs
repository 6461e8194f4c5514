//! Algorithm 1 in plain words, with the current line marked.

use gentree_core::{Mode, PathOrder, Strategy};
use yew::prelude::*;

use crate::page::phase::Phase;
use crate::page::state::Store;
use crate::protocol::StepView;

#[derive(Clone, Copy, PartialEq)]
enum Part {
    Start,
    Loop,
    In(Phase),
    End,
}

const PAPER: [(Part, &str); 8] = [
    (Part::Start, "Run a few configurations that try every value."),
    (Part::Loop, "Repeat, for each location:"),
    (Part::In(Phase::Build), "Build a tree if it has none, or its tree broke."),
    (Part::In(Phase::Rank), "Rank the paths: least support, then longest."),
    (Part::In(Phase::Generate), "Generate configurations on the weakest paths."),
    (Part::In(Phase::Run), "Run them."),
    (Part::In(Phase::Check), "Check them against the tree."),
    (Part::End, "When no tree has changed for a while, simplify each into a formula."),
];

const SWEEP: [(Part, &str); 8] = [
    (Part::Start, "Run the corners, and a few configurations that try every value."),
    (Part::Loop, "Repeat, for all locations at once:"),
    (Part::In(Phase::Build), "Build or mend each tree that broke."),
    (Part::In(Phase::Rank), "Rank the paths that still owe tests."),
    (Part::In(Phase::Generate), "Pack the tests of many paths into each configuration."),
    (Part::In(Phase::Run), "Run them."),
    (Part::In(Phase::Check), "Check them against every tree."),
    (Part::End, "When nothing is owed and fresh runs bring no surprise, simplify."),
];

const NEST: [(Part, &str); 8] = [
    (Part::Start, "Run the corners, and a few configurations that try every value."),
    (Part::Loop, "Repeat, for all locations at once:"),
    (
        Part::In(Phase::Build),
        "Rebuild each tree that broke, under the parent that makes it smallest.",
    ),
    (Part::In(Phase::Rank), "Rank the paths that still owe tests."),
    (
        Part::In(Phase::Generate),
        "Pack many tests into each configuration, steered through their parents.",
    ),
    (Part::In(Phase::Run), "Run them."),
    (Part::In(Phase::Check), "Check them against every tree."),
    (Part::End, "When nothing is owed and fresh runs bring no surprise, simplify."),
];

const IGEN: [(Part, &str); 8] = [
    (Part::Start, "Run a few configurations that try every value."),
    (Part::Loop, "Repeat:"),
    (Part::In(Phase::Build), "Fit four templates to each location’s hits and misses."),
    (Part::In(Phase::Rank), "Take the longest candidate that is new."),
    (Part::In(Phase::Generate), "Change each of its settings in turn."),
    (Part::In(Phase::Run), "Run those configurations."),
    (Part::In(Phase::Check), "Add them to the hits and misses."),
    (Part::End, "When no candidate is new, keep each location’s strongest."),
];

fn mode_note(mode: Mode, strategy: Strategy) -> Option<(&'static str, &'static str)> {
    match mode {
        Mode::Exploit => Some(("Exploiting", "only the trees that just changed are attacked.")),
        Mode::Explore => Some(("Exploring", "every tree is attacked, on a random path too.")),
        Mode::Sweep if strategy == Strategy::Nest => Some((
            "Sweeping",
            "each path owes a run with each free setting, then runs that try to refute its parent, then pairs.",
        )),
        Mode::Sweep => {
            Some(("Sweeping", "each path owes a run with each free setting, and each pair."))
        }
        Mode::Corners => Some(("Corners", "the defaults, and each of their neighbours.")),
        Mode::Confirm => Some(("Confirming", "nothing is owed, so fresh runs look for surprises.")),
        Mode::Chosen => Some((
            "Given runs",
            "a lesson or you chose these, and the strategy goes on from there.",
        )),
        Mode::Random => Some(("Random search", "the ranking is not used.")),
        Mode::Exhaustive => Some(("Exhaustive", "the ranking is not used.")),
        _ => None,
    }
}

pub fn algorithm(store: &Store, view: &StepView) -> Html {
    let current = match view.mode {
        None => Part::End,
        Some(_) if view.place.step == 0 => Part::Start,
        Some(_) => Part::In(store.phase()),
    };
    let (ranking, strategy) = (&store.started.settings.ranking, store.started.settings.strategy);
    let (title, lines) = match strategy {
        Strategy::Nest => ("Nest", NEST),
        Strategy::Sweep => ("Sweep", SWEEP),
        Strategy::Igen => ("iGen", IGEN),
        _ => ("Algorithm 1", PAPER),
    };
    let is_own =
        |part| part == Part::In(Phase::Rank) && lines != IGEN && *ranking != PathOrder::default();
    let lines = lines.map(|(part, text)| {
        (
            part,
            if is_own(part) {
                format!("Rank the paths by {}.", ranking.name())
            } else {
                text.to_owned()
            },
        )
    });
    html! {
        <section class="card algorithm" aria-labelledby="algorithm-title">
            <h2 id="algorithm-title">{title}</h2>
            <ol>
                for (part, text) in lines {
                    <li class={classes!(matches!(part, Part::In(_)).then_some("inner"))}
                        aria-current={(part == current).then_some("step")}>{text}</li>
                }
            </ol>
            if let Some((name, meaning)) = view.mode.and_then(|mode| mode_note(mode, strategy)) {
                <p class="note"><b>{name}</b>{format!(": {meaning}")}</p>
            }
        </section>
    }
}
