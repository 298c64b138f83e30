//! Fault trees in the Open-PSA Model Exchange Format.

pub use crate::input::open_psa::Keep;

use crate::diagnostic::{Diagnostic, Error, Result};
use crate::evaluate::Mttf;
use crate::input::open_psa;
use crate::report;
use crate::results::Design;
use crate::study::Study;
use crate::units::Hours;
use std::path::Path;

/// A fault tree as a study.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Imported {
    /// The text of its file, which [`Study::parse`] reads.
    pub yaml: String,
    /// What the study leaves out of the tree.
    pub warnings: Vec<Diagnostic>,
}

/// Reads a model from its files. Without `lifetime_h`, the mission is the time that the tree records
/// or that all its `exponential`s have, or else 8,760 hours. An event that acts for another time is
/// an error; see [`import_keeping`].
pub fn import(paths: &[impl AsRef<Path>], lifetime_h: Option<f64>) -> Result<Imported> {
    import_keeping(paths, lifetime_h, None)
}

/// Reads a model whose events may act for other times than the mission, with what those are to keep.
pub fn import_keeping(
    paths: &[impl AsRef<Path>],
    lifetime_h: Option<f64>,
    keep: Option<Keep>,
) -> Result<Imported> {
    if lifetime_h.is_some_and(|hours| !hours.is_finite() || hours <= 0.0) {
        return Err(Error::new("the lifetime must be above zero", "Give it in hours."));
    }
    open_psa::import(&Vec::from_iter(paths.iter().map(AsRef::as_ref)), lifetime_h.map(Hours), keep)
        .map(|(yaml, warnings)| Imported { yaml, warnings })
}

/// A design's XML, with a tree for each function. Its top event is that the safety goal is violated
/// within the lifetime; interference on routes is no part of it.
pub fn export(study: &Study, design: &Design) -> Result<String> {
    let (evaluator, evaluation) = study.evaluated(design, Mttf::Skipped)?;
    Ok(report::open_psa::xml(&evaluator, &evaluation))
}

/// A design as a Markov model in the PRISM language, which Storm reads too.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct MarkovModel {
    /// The joint chain of each function, under `mission`. Its constant `goal` picks one.
    pub model: String,
    /// The probability that the goal is violated within the lifetime.
    pub property: String,
}

/// States each function from the rates of its units, so that a model checker can confirm its PMHF.
pub fn export_prism(study: &Study, design: &Design) -> Result<MarkovModel> {
    let (evaluator, evaluation) = study.evaluated(design, Mttf::Skipped)?;
    Ok(MarkovModel {
        model: report::prism::model(&evaluator, &evaluation)?,
        property: report::prism::property(&evaluator),
    })
}
