//! The sizes past which input is refused. `docs/limits.md` lists the same figures.

pub const OPTIONS: usize = 10_000;
pub const VALUES: usize = 10_000;
pub const LOCATIONS: usize = 1_000_000;
/// The most configurations that the exhaustive strategy runs without being given a budget.
pub const EXHAUSTIVE: u64 = 10_000_000;
pub const EFFORT: f64 = 1_000.0;
pub const FILE_BYTES: usize = 256 << 20;
pub const UNPACKED_BYTES: u64 = 1 << 30;
/// The part of a link that holds the work, and that part unpacked.
pub const LINK_CHARACTERS: usize = 32_000;
pub const LINK_BYTES: usize = 4 << 20;
pub const ROWS: usize = 5_000_000;
pub const CELLS: usize = 100_000_000;
pub const NESTING: usize = 100;
pub const CALL_DEPTH: usize = 1_000;
/// Instructions in one run of a toy program.
pub const STEPS: u64 = 10_000_000;
/// Combinations of values that one comparison in a `require` may range over.
pub const REQUIRE_CASES: usize = 100_000;
pub const RANKING_BYTES: usize = 10_000;
pub const SEEDS: u64 = 10_000;
/// The largest toy program that is run in full to find the truth for an experiment.
pub const ENUMERATED: usize = 2_000_000;
