//! The five phases of an iteration.

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Phase {
    Build,
    Rank,
    Generate,
    Run,
    Check,
}

impl Phase {
    pub const ALL: [Self; 5] = [Self::Build, Self::Rank, Self::Generate, Self::Run, Self::Check];

    pub fn name(self) -> &'static str {
        ["build", "rank", "generate", "run", "check"][self as usize]
    }

    /// The first step has no trees, and the last runs nothing.
    pub fn of_step(step: usize, last_step: usize) -> &'static [Self] {
        match step {
            _ if step == last_step => &[Self::Build],
            0 => &[Self::Generate, Self::Run],
            _ => &Self::ALL,
        }
    }
}
