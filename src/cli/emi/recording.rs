//! `bywire emi recording`

use super::files::{YAML, save};
use super::route_args::{DriveArgs, checked, route_of};
use crate::cli::console::Console;
use crate::cli::output::FormatArg;
use crate::cli::verdict::Verdict;
use crate::diagnostic::Result;
use crate::units::parse;
use std::path::{Path, PathBuf};

const EXAMPLES: &str = "\
Examples:
  bywire emi recording drive.csv --loss 0.01
  bywire emi recording drive.csv --speed 90km/h --curve curve.csv --output road.yaml";

/// Find the zones in a drive's field strength, and save them as a route
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct RecordingCommand {
    /// A table with the columns `field (V/m)`, `time (s)` or `distance (m)`, and perhaps `speed (km/h)`
    file: String,
    /// The loss probability in every zone
    #[arg(long, value_name = "P", conflicts_with = "curve", value_parser = checked(parse::share))]
    loss: Option<String>,
    #[command(flatten)]
    drive: DriveArgs,
    /// Save the route in this YAML file
    #[arg(long, short, value_name = "FILE")]
    output: Option<PathBuf>,
    #[command(flatten)]
    format: FormatArg,
}

impl RecordingCommand {
    pub fn run(self, console: &mut Console) -> Result<Verdict> {
        let written = self.drive.written(&self.file, self.loss.as_deref())?;
        let recorded = route_of(String::new(), written).recorded()?;
        console.warn(&recorded.warnings);
        if let Some(path) = &self.output {
            let file = Path::new(&self.file).file_name().unwrap_or_default().to_string_lossy();
            save(path, YAML, &recorded.value.yaml(&file), &recorded.files)?;
        }
        console.show(self.format, &recorded.value).map(|()| Verdict::Met)
    }
}
