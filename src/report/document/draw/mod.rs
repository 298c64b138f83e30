//! Diagrams as SVG. Every label has a place of its own, so that none can overlap another.

mod blocks;
mod chain;
mod names;
mod sketch;
mod split;

pub use blocks::{Notes, block_diagram};
pub use chain::chain_diagram;
pub use split::cost_split;

/// The widths in px of a drawing across a page and across a phone.
pub const WIDE: f64 = 940.0;
pub const NARROW: f64 = 400.0;
