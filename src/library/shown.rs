//! Results for people.

use crate::report::{self, InStudy, Medium, Page, Render, StudyResult};
use crate::study::Study;

/// A result as the command prints it, and as a notebook shows it.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Shown {
    /// For a terminal of 80 columns, without colours.
    pub text: String,
    /// A piece of a page, with its charts as SVG.
    pub html: String,
}

impl Shown {
    pub(crate) fn of(result: &impl Render) -> Self {
        let [terminal, document] =
            [Medium::Terminal, Medium::Document].map(|medium| Page::of(result, medium));
        let coloured = report::terminal::text(&terminal);
        Self {
            text: anstream::adapter::strip_str(&coloured).to_string(),
            html: report::document::fragment(&document),
        }
    }
}

impl Study {
    /// Rounds and lays out what one of this study's own methods returned.
    ///
    /// ```
    /// let study = bywire::Study::load("d2cyber")?;
    /// let solution = study.optimize(&Default::default())?;
    /// assert!(study.show(&solution).text.contains("Optimal: cost"));
    /// # Ok::<(), bywire::Error>(())
    /// ```
    pub fn show(&self, result: &impl StudyResult) -> Shown {
        Shown::of(&InStudy(self, result))
    }
}
