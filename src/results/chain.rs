//! What the use cases of [`crate::chains`] return.

use crate::diagnostic::Diagnostic;
use crate::markov::Chain;
use crate::study::State;
use schemars::JsonSchema;
use serde::Serialize;

/// The result of `bywire markov`: how soon a chain reaches its target, in the chain's own unit.
#[derive(Debug, Clone, PartialEq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct Reach {
    /// How many the chain has.
    pub states: usize,
    /// As the file lists them, self-loops included.
    pub transitions: usize,
    /// The state to start in, in the file's own numbering.
    pub initial: usize,
    /// As it was given.
    pub target: String,
    /// How many states that means.
    pub target_states: usize,
    /// The time that `probability` is for.
    pub time: Option<f64>,
    /// Of reaching the target by then.
    pub probability: Option<f64>,
    /// Infinite (`null` in JSON) if the target may never be reached; absent if it was not asked for.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub mean_time: Option<f64>,
    /// What is doubtful in the files.
    #[serde(skip)]
    pub warnings: Vec<Diagnostic>,
}

/// The chain of a study's block, with rates per hour, for other programs to read.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct BlockChain {
    /// The block and its units, as in `ecu: 2 x core S`.
    pub title: String,
    /// That its design is not proved the best, if the search ended early.
    pub warnings: Vec<Diagnostic>,
    pub(crate) chain: Chain,
    /// Each state's name and condition.
    pub(crate) states: Vec<(String, State)>,
    pub(crate) initial: usize,
}

/// Whose explicit format to write.
#[derive(Debug, Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
#[non_exhaustive]
pub enum Dialect {
    /// PRISM's, with counts in the header and numbered labels
    Prism,
    /// Storm's, which begins with `ctmc`
    Storm,
    /// MRMC's, with states from 1
    Mrmc,
}
