//! The arguments that name a study and change it.

use crate::cli::messages;
use crate::diagnostic::{Diagnostic, Error, Result};
use crate::input::{self, plausible, temperature};
use crate::study::{Asil, Overrides, Study};
use crate::units::Hours;
use std::path::{Path, PathBuf};

/// The study that runs when none is named.
const DEFAULT_STUDY: &str = "steer-by-wire";
const HEADING: &str = "Changes to the study";

/// A study, and the flags that override it.
#[derive(Debug, Clone, Default, clap::Args)]
pub struct StudyArgs {
    /// A YAML or JSON file, or the name of a built-in study [default: steer-by-wire]
    #[arg(value_hint = clap::ValueHint::FilePath)]
    pub study: Option<PathBuf>,

    /// The ASIL to reach: QM, A, B, C or D
    #[arg(long, value_name = "LEVEL", value_parser = input::asil, help_heading = HEADING)]
    pub asil: Option<Asil>,

    /// The operating time, such as 8000h or 10y
    #[arg(long, value_name = "TIME", value_parser = plausible::duration, help_heading = HEADING)]
    pub lifetime: Option<Hours>,

    /// A temperature such as 85C, the name of a built-in profile, or a profile's file
    #[arg(long, value_name = "PROFILE", allow_hyphen_values = true, help_heading = HEADING)]
    pub temperature: Option<String>,

    /// The grades to choose from, such as S or S,B
    #[arg(long, value_name = "GRADES", value_delimiter = ',', help_heading = HEADING)]
    pub grade: Vec<String>,

    /// Multiply every failure rate by this factor
    #[arg(long, value_name = "FACTOR", value_parser = plausible::rate_margin, help_heading = HEADING)]
    pub rate_margin: Option<f64>,

    /// Treat warnings as errors
    #[arg(long)]
    pub strict: bool,
}

impl StudyArgs {
    /// Reads the study, applies the flags and prints the warnings.
    pub fn load(&self) -> Result<Study> {
        let study = self.changed(input::load_study(self.name())?)?.reviewed()?;
        self.warn(&study.warnings)?;
        Ok(study)
    }

    /// The same for a study or a catalog of which only the parts matter; see [`input::load_parts`].
    pub fn load_parts(&self) -> Result<Study> {
        let study = self.changed(input::load_parts(self.name())?)?;
        self.warn(&study.warnings)?;
        Ok(study)
    }

    /// Prints warnings about the study or a result of it. With `--strict` they end the command.
    pub fn warn(&self, warnings: &[Diagnostic]) -> Result<()> {
        messages::warnings(warnings);
        if self.strict && !warnings.is_empty() {
            return Err(Error::new(
                "the study has warnings",
                "Resolve them, or leave out `--strict`.",
            ));
        }
        Ok(())
    }

    fn name(&self) -> &Path {
        self.study.as_deref().unwrap_or(Path::new(DEFAULT_STUDY))
    }

    fn changed(&self, mut study: Study) -> Result<Study> {
        let profile = self.temperature.as_deref().map(temperature::load_named).transpose()?;
        let temperature = profile.map(|profile| {
            study.warnings.extend(profile.warnings);
            study.files.extend(profile.files);
            (profile.value.name, profile.value.phases)
        });
        let Self { asil, lifetime, rate_margin, .. } = *self;
        let grades = self.grade.iter().map(|grade| grade.trim().into()).collect();
        study.apply(&Overrides { asil, lifetime, temperature, grades, rate_margin })?;
        Ok(study)
    }
}
