//! The results of `bywire can`.

mod analysis;
mod candump;
mod chart;
mod simulation;
mod trace;
mod words;

pub use candump::Candump;
pub use chart::load_chart;
pub use words::bitrates;
