//! Results for people and for programs. Figures are computed elsewhere, and rounded only here.

pub mod alternatives;
pub mod bom;
pub mod can;
pub mod catalog;
pub mod check;
mod designs;
mod diff;
pub mod document;
pub mod emi;
pub mod evaluation;
pub mod explain;
mod faults;
mod fmeda;
pub mod front;
mod ledger;
pub mod markov;
pub mod number;
pub mod open_psa;
pub mod optimum;
pub mod origin;
mod page;
pub mod plot;
pub mod prism;
pub mod rate;
mod records;
mod render;
pub mod sweep;
mod table;
mod upgrade;
pub mod words;

pub use page::{Page, Tone, printable};
pub use render::Render;
pub(crate) use table::row;
pub use table::{Cell, Table};
