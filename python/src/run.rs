//! One call that may take long.

use crate::failure::refusal;
use crate::study::Study;
use bywire::embedded::{self, Watch};
use bywire::{Cancel, Options};
use pyo3::prelude::*;
use std::ffi::OsString;

/// The options of a call, with the means to watch and to stop it from another thread.
#[pyclass(frozen, module = "bywire._native")]
pub struct Run {
    pub options: Options,
    cancel: Cancel,
    watch: Option<Watch>,
}

#[pymethods]
impl Run {
    #[new]
    fn new(flags: Vec<OsString>, study: Option<&Study>) -> PyResult<Self> {
        let (cancel, watch) = (Cancel::default(), study.map(|study| Watch::of(&study.0)));
        let mut options = embedded::options(flags).map_err(refusal)?.cancelled_by(&cancel);
        if let Some(watch) = &watch {
            options = watch.watching(options);
        }
        Ok(Self { options, cancel, watch })
    }

    fn stop(&self) {
        self.cancel.raise();
    }

    fn progress(&self) -> String {
        self.watch.as_ref().map(Watch::message).unwrap_or_default()
    }
}
