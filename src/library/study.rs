//! Reading and changing a study.

use crate::diagnostic::{Diagnostic, Error, Result};
use crate::evaluate::omissions::{self, Omissions};
use crate::results::summary::Summary;
use crate::study::{Overrides, Study};
use crate::{evaluate, input, rates};
use std::path::Path;

impl Study {
    /// Reads the built-in study of that name, such as `steer-by-wire`, or else a YAML or JSON file.
    /// `-` is standard input.
    pub fn load(name_or_path: impl AsRef<Path>) -> Result<Self> {
        Self::load_with(name_or_path, &Overrides::default())
    }

    /// The same with changes, which may also supply what the file lacks.
    pub fn load_with(name_or_path: impl AsRef<Path>, overrides: &Overrides) -> Result<Self> {
        input::load_study(name_or_path, overrides)?.reviewed()
    }

    /// This study with changes. The catalogs and profiles that it names are read again.
    pub fn with(&self, overrides: &Overrides) -> Result<Self> {
        input::reload(self, overrides)?.reviewed()
    }

    /// The study as one YAML file, with its catalogs, profiles and overrides written in.
    pub fn resolved(&self) -> String {
        input::resolved_yaml(self)
    }

    /// Reads a study from YAML or JSON text. Paths in it start at the working directory.
    ///
    /// ```
    /// let error = bywire::Study::parse("version: 1\nmision: {lifetime: 8000 h}").unwrap_err();
    /// let typo = error.diagnostics().iter().find(|mistake| mistake.line() == Some(2)).unwrap();
    /// assert!(typo.remedy().contains("mission"));
    /// ```
    pub fn parse(text: &str) -> Result<Self> {
        Self::parse_with(text, &Overrides::default())
    }

    /// The same with changes, which may also supply what the text lacks.
    pub fn parse_with(text: &str, overrides: &Overrides) -> Result<Self> {
        input::parse_study(text, "study", ".", overrides)?.reviewed()
    }

    /// The checks that overrides can change the outcome of, and so come after them. All that is
    /// missing is reported together.
    pub(crate) fn reviewed(mut self) -> Result<Self> {
        self.check_items()?;
        let (omissions, doubts) = (Omissions::of(&self), evaluate::Doubts::of(&self));
        let mut errors = [
            rates::omissions(&self),
            input::rated_for::refusals(&self),
            omissions::of_limits(&self),
            omissions.refused,
        ]
        .concat();
        let (has_levels, missing_levels) = evaluate::capability::rules::review(&self);
        errors.extend(
            doubts
                .errors
                .into_iter()
                .chain(missing_levels)
                .chain(evaluate::timing::omissions(&self)),
        );
        errors.sort_by(|a, b| a.place.cmp(&b.place));
        Error::unless_empty(errors)?;
        for (function, has_levels) in self.functions.iter_mut().zip(has_levels) {
            function.has_levels = has_levels;
        }
        for (function, is_rated) in self.functions.iter_mut().zip(omissions.is_rated) {
            function.is_rated = is_rated;
            function.safe_state = function.states_safe_state && is_rated;
            if function.states_safe_state && !is_rated {
                let cause = format!(
                    "`safe_state` earns `{}` nothing, since a coverage or a common cause is not stated",
                    function.name
                );
                let remedy =
                    "Give it a safety target to see what is missing, or remove `safe_state`.";
                self.warnings.push(Diagnostic::new(cause, remedy).at(&function.place));
            }
        }
        self.warnings.extend(rates::warnings(&self));
        self.warnings.extend(doubts.warnings);
        self.warnings.extend(evaluate::kindnesses(&self));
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
