//! One result in each of the three forms that every command offers.

use super::page::Page;
use super::table::Table;

/// The forms show one typed result, so that they cannot disagree.
pub trait Render {
    /// For people: rounded, and fitted to a terminal.
    fn page(&self, page: &mut Page);
    /// Full precision; an infinite figure is `null`.
    fn json(&self) -> impl serde::Serialize;
    /// One table at full precision.
    fn csv(&self) -> Table;
}
