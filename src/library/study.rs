//! Reading and changing a study, and the rates of its parts.

use crate::diagnostic::{Diagnostic, Result};
use crate::results::summary::Summary;
use crate::study::Study;
use crate::{evaluate, input, rates};
use std::path::Path;

impl Study {
    /// Reads the built-in study of that name, such as `steer-by-wire`, or else a YAML or JSON file.
    pub fn load(name_or_path: impl AsRef<Path>) -> Result<Self> {
        input::load_study(name_or_path).and_then(Self::reviewed)
    }

    /// Reads a study from YAML or JSON text. Paths in it start at the working directory.
    ///
    /// ```
    /// let error = bywire::Study::parse("version: 1\nmision: {lifetime: 8000 h}").unwrap_err();
    /// let typo = error.diagnostics().iter().find(|mistake| mistake.line() == Some(2)).unwrap();
    /// assert!(typo.remedy().contains("mission"));
    /// ```
    pub fn parse(text: &str) -> Result<Self> {
        input::parse_study(text, "study", ".").and_then(Self::reviewed)
    }

    /// The checks that overrides can change the outcome of, and so come after them.
    pub(crate) fn reviewed(mut self) -> Result<Self> {
        self.warnings.extend(rates::warnings(&self));
        self.warnings.extend(evaluate::omissions(&self)?);
        Ok(self)
    }

    /// What the study was understood to say.
    pub fn summary(&self) -> Summary {
        Summary::of(self)
    }

    /// The study's name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Likely slips in the study, and keys that have no effect.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }
}
