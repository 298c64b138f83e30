//! `bywire emi recording`

use super::route_args::{DriveArgs, read};
use super::{YAML, checked, save, yaml};
use crate::cli::Verdict;
use crate::cli::messages;
use crate::cli::output::FormatArg;
use crate::diagnostic::Result;
use crate::input::emi::{recording, write};
use crate::report::emi::RecordingResult;
use crate::units::parse;
use serde_json::{Value, json};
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
    pub fn run(self) -> Result<Verdict> {
        let written = self.drive.written(&self.file, self.loss.as_deref())?;
        let loaded = read(&written, recording::drive)?;
        messages::warnings(&loaded.warnings);
        let drive = &loaded.value;
        if let Some(path) = &self.output {
            let file = Path::new(&self.file).file_name().unwrap_or_default().display();
            let source = format!("{file}, where the field exceeds {} V/m", drive.zoning.threshold);
            let zones: Value = drive.found.iter().map(|found| write::zone(&found.zone)).collect();
            let profile = json!({"version": 1, "source": source, "zones": zones});
            save(path, YAML, &yaml(&profile), &loaded.files)?;
        }
        self.format.print(&RecordingResult(drive))?;
        Ok(Verdict::Met)
    }
}
