//! A study, and the questions that it answers.

use crate::failure::detached;
use crate::outcome::Outcome;
use crate::report::{Report, WithStudy};
use crate::run::Run;
use bywire::results::Severity;
use bywire::{Axis, Design, FrontChoice, Options, Result, embedded};
use pyo3::prelude::*;
use std::ffi::OsString;
use std::path::PathBuf;
use std::sync::Arc;

/// A study or a design: JSON as a `str`, or a file as a `Path`.
#[derive(FromPyObject)]
enum Source {
    Text(String),
    File(PathBuf),
}

#[pyclass(frozen, module = "bywire._native")]
pub struct Study(pub Arc<bywire::Study>);

impl Study {
    fn design(&self, source: &Source) -> Result<Design> {
        match source {
            Source::Text(text) => self.0.parse_design(text),
            Source::File(path) => self.0.load_design(path),
        }
    }

    fn design_if_given(&self, source: Option<&Source>) -> Result<Option<Design>> {
        source.map(|source| self.design(source)).transpose()
    }
}

/// How often uncertain rates are drawn, and from which seed, where the caller says.
type Draws = (Option<u32>, Option<u64>);

fn drawing(run: &Run, (samples, seed): Draws) -> Options {
    let options = samples.into_iter().fold(run.options.clone(), Options::samples);
    seed.into_iter().fold(options, Options::seed)
}

#[pymethods]
impl Study {
    #[new]
    fn new(py: Python, source: Source, flags: Vec<OsString>) -> PyResult<Self> {
        detached(py, || {
            let overrides = embedded::overrides(flags)?;
            let study = match source {
                Source::Text(text) => bywire::Study::parse_with(&text, &overrides)?,
                Source::File(path) => bywire::Study::load_with(path, &overrides)?,
            };
            Ok(Self(study.into()))
        })
    }

    #[getter]
    fn name(&self) -> &str {
        self.0.name()
    }

    #[getter]
    fn messages(&self) -> Vec<String> {
        embedded::messages(Severity::Warning, self.0.warnings())
    }

    fn resolved(&self, py: Python) -> PyResult<String> {
        detached(py, || Ok(self.0.resolved()))
    }

    fn summary(&self, py: Python) -> PyResult<Outcome> {
        detached(py, || Ok(Outcome::of(&self.0, self.0.summary(), |_| &[])))
    }

    fn optimize(&self, py: Python, run: &Run, next_best: usize) -> PyResult<Outcome> {
        detached(py, || {
            let solution =
                self.0.optimize(&run.options.clone().next_best(next_best).conflict(true))?;
            Ok(Outcome::of(&self.0, solution, |solution| &solution.warnings))
        })
    }

    fn evaluate(
        &self,
        py: Python,
        design: Option<Source>,
        cut_sets: usize,
        mttf: bool,
    ) -> PyResult<Outcome> {
        detached(py, || {
            let design =
                design.map_or_else(|| self.0.only_design(), |given| self.design(&given))?;
            let assessment =
                self.0.assess_in_part(&design, (cut_sets > 0).then_some(cut_sets), mttf)?;
            Ok(Outcome::of(&self.0, assessment, |assessment| &assessment.warnings))
        })
    }

    fn pareto(
        &self,
        py: Python,
        run: &Run,
        meeting_targets: bool,
        resource: Option<&str>,
    ) -> PyResult<Outcome> {
        let options = run.options.clone().meeting_targets(meeting_targets).both_fronts(true);
        let options = resource.into_iter().fold(options, Options::with_resource);
        detached(py, || Ok(Outcome::of(&self.0, self.0.pareto(&options)?, |_| &[])))
    }

    fn explain(
        &self,
        py: Python,
        run: &Run,
        design: Option<Source>,
        next_best: usize,
        draws: Draws,
    ) -> PyResult<Outcome> {
        detached(py, || {
            let options = drawing(run, draws).next_best(next_best).conflict(true);
            let explanation =
                self.0.explain(self.design_if_given(design.as_ref())?.as_ref(), &options)?;
            Ok(Outcome::of(&self.0, explanation, |explanation| &explanation.warnings))
        })
    }

    fn sweep(
        &self,
        py: Python,
        run: &Run,
        over: &str,
        values: Vec<String>,
        designs: Vec<(String, Source)>,
    ) -> PyResult<Outcome> {
        detached(py, || {
            let read = designs
                .iter()
                .map(|(_, source)| self.design(source))
                .collect::<Result<Vec<_>>>()?;
            let designs = Vec::from_iter(designs.iter().map(|(name, _)| name.as_str()).zip(&read));
            let values = Vec::from_iter(values.iter().map(String::as_str));
            let sweep = self.0.sweep(&Axis::named(over), &values, &designs, &run.options)?;
            Ok(Outcome::of(&self.0, sweep, |sweep| &sweep.warnings))
        })
    }

    fn budget(
        &self,
        py: Python,
        run: &Run,
        design: Source,
        weights: Vec<(String, f64)>,
    ) -> PyResult<Outcome> {
        let weights = Vec::from_iter(weights.iter().map(|(part, weight)| (part.as_str(), *weight)));
        detached(py, || {
            let budget = self.0.budget(&self.design(&design)?, &weights, &run.options)?;
            Ok(Outcome::of(&self.0, budget, |_| &[]))
        })
    }

    fn report(
        &self,
        py: Python,
        run: &Run,
        design: Option<Source>,
        front: Option<bool>,
        draws: Draws,
    ) -> PyResult<Report> {
        let options = drawing(run, draws).front(match front {
            None => FrontChoice::Auto,
            Some(true) => FrontChoice::Always,
            Some(false) => FrontChoice::Never,
        });
        detached(py, || {
            let given = self.design_if_given(design.as_ref())?;
            let gathered =
                WithStudy::try_new(self.0.clone(), |study| study.report(given.as_ref(), &options))?;
            let design_file = if let Some(Source::File(path)) = design { Some(path) } else { None };
            Ok(Report { gathered, design_file })
        })
    }
}
