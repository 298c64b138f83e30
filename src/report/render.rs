//! One result in each of the three forms that every command offers.

use super::page::Page;
use super::table::Table;
use crate::study::Study;

/// The forms show one typed result, so that they cannot disagree.
pub trait Render {
    /// For people: rounded.
    fn page(&self, page: &mut Page);
    /// Full precision; an infinite figure is `null`.
    fn json(&self) -> impl serde::Serialize;
    /// One table at full precision.
    fn csv(&self) -> Table;
}

/// A result that takes its study to be shown.
pub trait StudyResult: serde::Serialize {
    /// For people: rounded.
    fn page(&self, study: &Study, page: &mut Page);

    /// One table at full precision.
    fn csv(&self, study: &Study) -> Table;
}

pub struct InStudy<'a, T>(pub &'a Study, pub &'a T);

impl<T: StudyResult> Render for InStudy<'_, T> {
    fn page(&self, page: &mut Page) {
        self.1.page(self.0, page);
    }

    fn json(&self) -> impl serde::Serialize {
        self.1
    }

    fn csv(&self) -> Table {
        self.1.csv(self.0)
    }
}
