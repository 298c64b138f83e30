//! Choices that change how long a search takes, and never what it proves.

/// See [`Tuning::first_turn`].
pub const FIRST_TURN: usize = 20_000_000;

/// Small studies would never reach the methods that large ones need, so the tests turn these down.
#[derive(Debug, Clone, Copy)]
pub struct Tuning {
    /// Whether presolve merges variables.
    pub merges: bool,
    /// A block with an assembly has its options listed if that takes at most so many small chains.
    pub most_listed: f64,
    /// How many alternatives of a function's decisions are modelled before any design has needed them.
    pub most_arms: usize,
    /// The work of the tree's first turn on a part. Each later turn gets twice that of the one before.
    pub first_turn: usize,
    /// Where functions share this many variables, a tree would have to settle too many before they come apart.
    pub fewest_hubs_for_tables: usize,
    /// Ties get this much work, and a quarter of what all questions before them took.
    pub work_for_ties: usize,
}

impl Default for Tuning {
    fn default() -> Self {
        Self {
            merges: true,
            most_listed: 5000.0,
            most_arms: 2000,
            first_turn: FIRST_TURN,
            fewest_hubs_for_tables: 12,
            work_for_ties: 20_000_000,
        }
    }
}
