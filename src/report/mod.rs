//! Results for people and for programs. Figures are computed elsewhere, and rounded only here.
//!
//! Each command's result is laid out on a [`Page`] from the public results. What several of them and the
//! design report say alike is in [`topics`].

pub mod bom;
pub mod budget;
pub mod can;
pub mod catalog;
pub mod check;
mod designs;
mod diff;
pub mod document;
pub mod emi;
mod evaluation;
mod explanation;
mod fmeda;
mod front;
mod ledger;
mod listing;
pub mod markov;
pub mod number;
pub mod open_psa;
mod page;
pub mod plot;
pub mod prism;
pub mod rate;
mod records;
mod render;
mod revision;
mod solution;
mod sweep;
mod table;
pub mod terminal;
mod topics;
mod upgrade;
pub mod words;

pub use listing::Listing;
pub use page::{Explorer, Figure, Item, Medium, Page, Size, Tone, printable};
pub use render::{InStudy, Render, StudyResult};
pub(crate) use table::row;
pub use table::{Cell, Table};
