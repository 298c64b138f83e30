//! Every figure of a report, gathered once from the search, the evaluator and the models.

mod blocks;
mod details;
pub mod fmeda;
mod fronts;
mod functions;
mod modes;
mod network;
mod report;

pub use blocks::SharedChain;
pub use details::Details;
pub use fronts::{FrontChoice, Omission};
pub use functions::{DualPoint, FunctionDetail};
pub use modes::ModeFault;
pub use network::{CanDetail, Cycles, MOST_SWEPT, RouteDetail, SafeCycle};
pub use report::Report;
