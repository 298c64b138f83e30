//! The arguments that name a study and change it.

use crate::cli::column_args::{ColumnArgs, assignment};
use crate::cli::messages;
use crate::diagnostic::{Diagnostic, Result};
use crate::input::plausible;
use crate::study::{Asil, Overrides, Study};
use crate::units::Hours;
use std::path::{Path, PathBuf};

/// The study that runs when none is named.
const DEFAULT_STUDY: &str = "steer-by-wire-lanes";
const HEADING: &str = "Changes to the study";

/// A study, and the flags that override it.
#[derive(Debug, Clone, Default, clap::Args)]
pub struct StudyArgs {
    /// A YAML or JSON file, the name of a built-in study, or - for standard input [default: steer-by-wire-lanes]
    #[arg(value_hint = clap::ValueHint::FilePath)]
    pub study: Option<PathBuf>,

    /// The ASIL to reach: QM, A, B, C or D
    #[arg(long, value_name = "LEVEL", value_parser = plausible::asil, help_heading = HEADING)]
    pub asil: Option<Asil>,

    /// The operating time, such as 8000h or 10y
    #[arg(long, value_name = "TIME", value_parser = plausible::lifetime, help_heading = HEADING)]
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

    /// Fix a decision, as in layout=duplex. May be given several times
    #[arg(long, value_name = "NAME=LABEL", value_parser = assignment, help_heading = HEADING)]
    pub choose: Vec<(String, String)>,

    /// Replace any value of the study, as in parts.mcu.cost=14. May be given several times
    #[arg(long, value_name = "PATH=VALUE", value_parser = assignment, help_heading = HEADING)]
    pub set: Vec<(String, String)>,

    #[command(flatten)]
    pub columns: ColumnArgs,

    /// Treat warnings as errors
    #[arg(long)]
    pub strict: bool,
}

impl StudyArgs {
    /// Reads the study with the flags, and prints its warnings.
    pub fn load(&self) -> Result<Study> {
        let study = Study::load_with(self.name(), &self.overrides())?;
        self.warn(study.warnings()).map(|()| study)
    }

    /// Prints warnings about the study or a result of it. With `--strict` they end the command.
    pub fn warn(&self, warnings: &[Diagnostic]) -> Result<()> {
        messages::warnings_of("study", warnings, self.strict)
    }

    pub fn name(&self) -> &Path {
        self.study.as_deref().unwrap_or(Path::new(DEFAULT_STUDY))
    }

    pub fn overrides(&self) -> Overrides {
        Overrides {
            asil: self.asil,
            lifetime_h: self.lifetime.map(|hours| hours.0),
            temperature: self.temperature.clone(),
            grades: self.grade.clone(),
            rate_margin: self.rate_margin,
            settings: self.set.clone(),
            choices: self
                .choose
                .iter()
                .map(|(name, label)| (name.clone(), label.trim().into()))
                .collect(),
            columns: self.columns.roles(),
        }
    }
}
