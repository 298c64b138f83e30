//! Finds the cheapest redundancy, quality grade and TDMA cycle that meet a safety target.

mod can;
mod cli;
mod diagnostic;
mod emi;
mod evaluate;
mod explain;
mod input;
mod markov;
mod partition;
mod rates;
mod reliability;
mod report;
mod search;
mod study;
mod units;

#[doc(hidden)]
pub use cli::run as run_command_line;
pub use diagnostic::{Diagnostic, Error, Result};
#[cfg(fuzzing)]
pub use input::fuzzing;
