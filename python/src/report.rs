//! A report, which keeps its study alive.

use crate::failure::detached;
use bywire::results::Severity;
use bywire::{Report as Gathered, ReportFormat, Study, embedded};
use pyo3::prelude::*;
use std::path::PathBuf;
use std::sync::Arc;

self_cell::self_cell!(
    pub struct WithStudy {
        owner: Arc<Study>,
        #[not_covariant]
        dependent: Gathered,
    }
);

#[pyclass(frozen, module = "bywire._native")]
pub struct Report {
    pub gathered: WithStudy,
    /// The file that the design came from, which is never written over.
    pub design_file: Option<PathBuf>,
}

impl Report {
    fn written(&self, py: Python, format: ReportFormat) -> PyResult<String> {
        let write = || self.gathered.with_dependent(|_, report| report.files(format, "report"));
        Ok(String::from_utf8(detached(py, write)?.main)?)
    }
}

#[pymethods]
impl Report {
    #[getter]
    fn json(&self, py: Python) -> PyResult<String> {
        self.written(py, ReportFormat::Json)
    }

    #[getter]
    fn messages(&self) -> Vec<String> {
        self.gathered.with_dependent(|_, report| {
            let all = [report.warnings(), report.incompleteness().as_slice()].concat();
            embedded::messages(Severity::Warning, &all)
        })
    }

    fn text(&self) -> String {
        self.gathered.with_dependent(|_, report| report.verdict().to_string())
    }

    fn html(&self, py: Python) -> PyResult<String> {
        self.written(py, ReportFormat::Html)
    }

    fn save(&self, py: Python, path: PathBuf) -> PyResult<usize> {
        let spared = self.design_file.as_slice();
        detached(py, || self.gathered.with_dependent(|_, report| report.save(&path, spared)))
    }
}
