//! A result on its way to Python.

use crate::failure::detached;
use bywire::embedded::{self, Answer};
use bywire::results::Severity;
use bywire::{Diagnostic, Shown, Study, StudyResult};
use pyo3::prelude::*;
use std::sync::Arc;

/// A result as JSON, which is laid out for people only if they look at it.
#[pyclass(frozen, module = "bywire._native")]
pub struct Outcome {
    #[pyo3(get)]
    json: String,
    #[pyo3(get)]
    messages: Vec<String>,
    show: Box<dyn Fn() -> Shown + Send + Sync>,
}

impl Outcome {
    pub fn of<T: StudyResult + Send + Sync + 'static>(
        study: &Arc<Study>,
        result: T,
        warnings: fn(&T) -> &[Diagnostic],
    ) -> Self {
        let study = study.clone();
        Self {
            json: serde_json::to_string(&result).expect("every key of a result is text"),
            messages: embedded::messages(Severity::Warning, warnings(&result)),
            show: Box::new(move || study.show(&result)),
        }
    }

    pub fn of_answer(Answer { json, shown, warnings, .. }: Answer) -> Self {
        let messages = embedded::messages(Severity::Warning, &warnings);
        Self { json, messages, show: Box::new(move || shown.clone()) }
    }
}

#[pymethods]
impl Outcome {
    fn text(&self, py: Python) -> PyResult<String> {
        detached(py, || Ok((self.show)().text))
    }

    fn html(&self, py: Python) -> PyResult<String> {
        detached(py, || Ok((self.show)().html))
    }
}
