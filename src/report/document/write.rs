//! A report in each of its forms.

use super::data::Data;
use super::files::{ReportFiles, ReportFormat};
use super::model::Report;
use super::{html, markdown, sections, workbook};
use crate::diagnostic::{Error, Result};

impl Report<'_> {
    /// The report in one form. The names of the files beside it start with `stem`.
    pub fn files(&self, format: ReportFormat, stem: &str) -> Result<ReportFiles> {
        let main = match format {
            ReportFormat::Html => html::page(&sections::outline(self)).into(),
            ReportFormat::Markdown => return Ok(markdown::files(&sections::outline(self), stem)),
            ReportFormat::Json => {
                let text = serde_json::to_string_pretty(&Data::of(self));
                (text.expect("every key of a report is text") + "\n").into()
            }
            ReportFormat::Xlsx => workbook::bytes(self).map_err(|error| {
                let cause = format!("the report does not fit a workbook: {error}");
                Error::new(cause, "Write it as .json or .html.")
            })?,
        };
        Ok(ReportFiles { main, beside: Vec::new() })
    }
}
