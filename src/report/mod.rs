//! Results for people and for programs. Figures are computed elsewhere, and rounded only here.

pub mod can;
pub mod catalog;
pub mod check;
pub mod diff;
pub mod document;
pub mod emi;
pub mod evaluation;
pub mod explain;
pub mod front;
pub mod json;
pub mod markov;
pub mod number;
pub mod optimum;
mod page;
pub mod plot;
pub mod rate;
pub mod sweep;
mod table;
pub mod words;

pub use page::{Page, Tone, printable};
pub(crate) use table::row;
pub use table::{Cell, Table};

/// One result in each of the three forms that every command offers, so that they cannot disagree.
pub trait Render {
    /// For people: rounded, and fitted to a terminal.
    fn page(&self, page: &mut Page);
    /// Full precision; an infinite figure is `null`.
    fn json(&self) -> impl serde::Serialize;
    /// One table at full precision.
    fn csv(&self) -> Table;
}
