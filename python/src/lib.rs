//! `bywire._native`: the library's calls, each without the interpreter's lock. Results cross as their JSON, and
//! `bywire/` gives them their Python form.

mod failure;
mod outcome;
mod report;
mod run;
mod study;

use pyo3::prelude::*;

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

#[pymodule(name = "_native")]
mod native {
    #[pymodule_export]
    use crate::{failure::Panic, failure::Refusal, outcome::Outcome, report::Report};
    #[pymodule_export]
    use crate::{run::Run, study::Study};

    use crate::failure::detached;
    use bywire::embedded;
    use pyo3::prelude::*;
    use std::ffi::OsString;

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    /// Runs the command as all that the process does, and returns its exit status.
    #[pyfunction]
    fn command(py: Python, arguments: Vec<OsString>) -> u8 {
        py.detach(|| embedded::run_with(arguments))
    }

    /// Runs an analysis that needs no study.
    #[pyfunction]
    fn analyze(py: Python, run: &Run, arguments: Vec<OsString>) -> PyResult<Outcome> {
        detached(py, || embedded::answer(arguments, &run.options).map(Outcome::of_answer))
    }

    /// Panics as a fault in the library would, so that what follows can be tested.
    #[pyfunction]
    fn panic(py: Python, text: &str) -> PyResult<()> {
        detached(py, || panic!("{text}"))
    }
}
