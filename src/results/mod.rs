//! What each use case returns. JSON, CSV, workbooks and the library all show these types.
//!
//! Fields have the names of the JSON keys, in which an infinite figure is `null`.

mod allocation;
mod alternatives;
pub mod bom;
mod budget;
pub mod can;
pub mod catalog;
pub mod chain;
mod comparison;
mod conflict;
mod design;
pub mod emi;
mod evaluation;
mod explanation;
mod failures;
mod faults;
pub mod fmeda;
mod ledger;
mod left_out;
mod message;
pub mod parts;
mod reasons;
mod revision;
mod search;
pub mod summary;
mod sweep;
mod uncertainty;
pub mod upgrade;

pub use crate::study::{Effect, Input};
pub use allocation::*;
pub use alternatives::Alternative;
pub use budget::*;
pub use comparison::*;
pub use conflict::*;
pub use design::*;
pub use evaluation::*;
pub use explanation::*;
pub use failures::*;
pub use faults::{FaultClasses, PmhfSplit};
pub use ledger::*;
pub use left_out::LeftOut;
pub use message::{Message, Severity};
pub use reasons::*;
pub use revision::*;
pub use search::*;
pub use sweep::*;
pub use uncertainty::*;
