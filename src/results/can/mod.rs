//! What the use cases of [`crate::can_bus`] return.

mod analysis;
mod simulation;
mod trace;

pub use analysis::{Analysis, Conditions, ErrorRisk, MessageTiming, Node};
pub use simulation::{SimulatedMessage, Simulation};
pub use trace::{Channel, Delay, Departure, Finding, Identifier, Trace, Window};
