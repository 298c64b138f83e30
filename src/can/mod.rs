//! Analysis, simulation and observation of a CAN bus: the three ways in which Navet and Song
//! validate one.

mod analysis;
mod bursts;
mod bus_off;
mod control;
pub mod database;
pub mod frame;
mod priority;
mod response;
pub mod simulation;
#[cfg(test)]
mod tests;
pub mod trace;

pub use analysis::{Analysis, Bound, Conditions, MessageFigures, analyze};
pub use bus_off::NodeFigures;
pub use response::BoundedErrors;
