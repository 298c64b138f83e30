//! The design report.

use super::explanations::explained;
use super::fronts::fronts;
use super::options::Options;
use crate::diagnostic::Result;
use crate::report::document::{Details, Report};
use crate::results::Design;
use crate::search::Rules;
use crate::study::Study;

impl Study {
    /// Gathers all that a report says about `design`, or without one about the best design.
    ///
    /// ```
    /// use bywire::{FrontChoice, Options, ReportFormat, Study};
    ///
    /// let study = Study::load("d2cyber")?;
    /// let report = study.report(None, &Options::default().front(FrontChoice::Never))?;
    /// assert!(report.files(ReportFormat::Html, "report")?.main.starts_with(b"<!"));
    /// # Ok::<(), bywire::Error>(())
    /// ```
    pub fn report(&self, design: Option<&Design>, options: &Options) -> Result<Report<'_>> {
        let control = &options.control();
        let origin = self.origin(design, &options.clone().conflict(true), control)?;
        let details = Details::of(origin.evaluator(), origin.evaluation(), control);
        let explained =
            explained(origin, details.is_quick_to_sample.then(|| options.sampling()), control)?;
        // The fronts come last, since they take longest and part of one is still of use.
        let fronts = match options.front.omission(self, options.method) {
            Some(omission) => Err(omission),
            None => Ok(fronts(
                explained.origin.evaluator(),
                Rules::default(),
                true,
                &options.front.control(self, control),
            )?),
        };
        Ok(Report {
            study: self,
            method: options.method,
            explained,
            details,
            fronts,
            resolved: self.resolved(),
        })
    }
}
