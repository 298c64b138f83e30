//! Errors and panics, as exceptions.

use bywire::embedded;
use bywire::results::Severity;
use pyo3::exceptions::{PyException, PyRuntimeError};
use pyo3::prelude::*;
use std::panic::{AssertUnwindSafe, catch_unwind};

pyo3::create_exception!(bywire._native, Refusal, PyException, "Holds a list of messages as JSON.");
pyo3::create_exception!(
    bywire,
    Panic,
    PyRuntimeError,
    "A fault in bywire itself. Please report it."
);

/// Does `work` while other Python threads run.
pub fn detached<T: Send>(
    py: Python,
    work: impl FnOnce() -> bywire::Result<T> + Send,
) -> PyResult<T> {
    // A study never changes, so a panic leaves none half changed.
    match py.detach(|| catch_unwind(AssertUnwindSafe(work))) {
        Ok(result) => result.map_err(refusal),
        Err(panic) => {
            let text = panic.downcast_ref::<String>().map(String::as_str);
            let text = text.or_else(|| panic.downcast_ref::<&str>().copied()).unwrap_or("a panic");
            Err(Panic::new_err(format!("a fault in bywire itself: {text}")))
        }
    }
}

pub fn refusal(error: bywire::Error) -> PyErr {
    Refusal::new_err((embedded::messages(Severity::Error, error.diagnostics()),))
}
