//! Results for people and for programs. Figures are computed elsewhere, and rounded only here.

pub mod can;
pub mod catalog;
pub mod check;
pub mod diff;
pub mod document;
pub mod emi;
pub mod explain;
pub mod markov;
pub mod number;
mod page;
pub mod plot;
pub mod rate;
pub mod sweep;
mod table;

pub use page::{Page, Tone, printable};
pub(crate) use table::row;
pub use table::{Cell, Table};

/// One result in each of the three forms that every command offers, so that they cannot disagree.
pub trait Render {
    /// For people: rounded, and fitted to a terminal.
    fn page(&self, page: &mut Page);
    /// Full precision; an infinite figure is `null`.
    fn json(&self) -> serde_json::Value;
    /// One table at full precision.
    fn csv(&self) -> Table;
}
