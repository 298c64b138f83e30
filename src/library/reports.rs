//! The design report.

use super::explanations::add_reasons;
use super::fronts::fronts;
use super::options::Options;
use crate::diagnostic::{Diagnostic, Place, Result};
use crate::files;
use crate::report::document::{Details, Report, ReportFormat};
use crate::report::words;
use crate::results::Design;
use crate::search::Rules;
use crate::study::Study;
use std::path::{Path, PathBuf};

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
        let (mut explanation, judged) =
            self.to_explain(design, &options.clone().conflict(true), control)?;
        let details = Details::of(&judged.evaluator, judged.evaluation.as_ref(), control);
        add_reasons(
            &mut explanation,
            &judged,
            details.is_quick_to_sample.then(|| options.sampling()),
            control,
        )?;
        // The fronts come last, since they take longest and part of one is still of use.
        let front = match options.front.omission(self, options.method) {
            Some(omission) => Err(omission),
            None => Ok(fronts(
                &judged.evaluator,
                Rules::default(),
                true,
                &options.front.control(control),
            )?),
        };
        Ok(Report {
            study: self,
            method: options.method,
            evaluator: judged.evaluator,
            judged: judged.evaluation,
            explanation,
            details,
            front,
            resolved: self.resolved(),
        })
    }
}

impl ReportFormat {
    /// The form that a file's extension stands for.
    pub fn of_path(path: &Path) -> Result<Self> {
        let remedy = "End its name in .html, .md, .xlsx or .json. For a PDF, print the HTML.";
        let refusal = || {
            Diagnostic::new("its extension names no form of report", remedy)
                .at(&Place::file(path.display().to_string()))
        };
        Ok(Self::of_extension(&path.extension().unwrap_or_default().to_string_lossy())
            .ok_or_else(refusal)?)
    }
}

impl Report<'_> {
    /// The warning that the time ran out before all of it was worked out, if it did.
    pub fn incompleteness(&self) -> Option<Diagnostic> {
        let remedy = words::left_out(&self.left_out())? + " Give it more time.";
        Some(Diagnostic::new("the report is incomplete, and says so", remedy))
    }

    /// Writes it in the form that the extension names, and returns how many pictures went beside it. No file is
    /// replaced until all are written, and none of the study's files or of `spared` ever is.
    pub fn save(&self, path: &Path, spared: &[PathBuf]) -> Result<usize> {
        let written = self.files(
            ReportFormat::of_path(path)?,
            &path.file_stem().unwrap_or_default().to_string_lossy(),
        )?;
        let beside =
            written.beside.iter().map(|(name, svg)| (path.with_file_name(name), svg.as_bytes()));
        files::write_files(
            beside.chain([(path.to_owned(), &written.main[..])]),
            &[&self.study.files[..], spared].concat(),
        )?;
        Ok(written.beside.len())
    }
}
