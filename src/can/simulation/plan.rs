//! What goes into a simulation, and what it lets a listener see.

use crate::units::Span;

/// What to simulate.
#[derive(Debug, Clone)]
pub struct Plan {
    /// Of all runs together.
    pub duration: Span,
    /// At least one.
    pub runs: u64,
    pub seed: u64,
    pub phases: Phases,
    /// The mean gap of the messages that have no cycle of their own. Those with an assumed least
    /// gap keep to it, and without this are sent as often as it allows.
    pub aperiodic_gap: Option<Span>,
    /// The percentile to report, as a share.
    pub percentile: f64,
}

/// When the senders start.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Phases {
    /// Each at a time of its own, drawn anew for each run.
    Random,
    /// All at once.
    Synchronous,
    /// At the critical instant of the message with this index: the longest frame below it has just
    /// won the bus, and every message is queued at once after its longest jitter, then without any.
    Critical(usize),
}

/// What a listener on the bus sees, at the time when it ends.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Event {
    /// A frame of the message with this index.
    Frame(usize),
    Error,
}
