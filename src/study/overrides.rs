//! Changes that a command line makes to a study.

use super::{Asil, Phase};
use crate::units::Hours;

/// What `--asil`, `--lifetime`, `--temperature`, `--grade` and `--rate-margin` replace.
#[derive(Debug, Clone, Default)]
pub struct Overrides {
    pub asil: Option<Asil>,
    pub lifetime: Option<Hours>,
    /// The profile's name, if it has one, and its phases.
    pub temperature: Option<(Option<String>, Vec<Phase>)>,
    /// The grades to keep; all, if empty.
    pub grades: Vec<String>,
    pub rate_margin: Option<f64>,
}
