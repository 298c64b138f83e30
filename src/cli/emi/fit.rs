//! `bywire emi fit`

use super::{YAML, save, yaml};
use crate::cli::Verdict;
use crate::cli::messages;
use crate::cli::output::FormatArg;
use crate::diagnostic::{Diagnostic, Result};
use crate::emi::fit::{self, Fit, LossCount, LossFit};
use crate::input::emi::{measurements, write};
use crate::input::{table, text};
use crate::report::emi::FitResult;
use crate::study::route::{Peak, Zone};
use crate::units::parse::{self, Parsed};
use crate::units::{Celsius, Span};
use serde_json::{Value, json};
use std::path::PathBuf;

const COUNTS: &str = "\
The table has the columns `frames` and `lost`; for radio and radar also `time (s)`, or `distance (m)`
and a speed.

Examples:
  bywire emi fit constant chamber.csv --duration 2s
  bywire emi fit radio mast.csv --speed 90km/h --output mast.yaml
  bywire emi fit radar airfield.csv --confidence 99%";

const LIFE_TESTS: &str = "\
The table has the columns `temperature (C)` and `failures`, and either `unit hours`, or `units` and
`duration (h)`.

Example:
  bywire emi fit arrhenius life-tests.csv --at 55C";

/// Fit a loss model to counts of lost frames, or an Arrhenius law to life tests
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  bywire emi fit radar airfield.csv\n  bywire emi fit arrhenius life-tests.csv"
)]
pub struct FitCommand {
    #[command(subcommand)]
    model: Model,
}

#[derive(clap::Subcommand)]
enum Model {
    /// One loss probability
    #[command(after_help = COUNTS)]
    Constant {
        #[command(flatten)]
        counts: CountsArgs,
    },
    /// A transmitter: a / (d² + b)
    #[command(after_help = COUNTS)]
    Radio {
        #[command(flatten)]
        counts: CountsArgs,
        /// The driving time in which d counts
        #[arg(long, value_name = "TIME", default_value = "1s", value_parser = parse::positive_span)]
        unit: Span,
        /// Where in the measurement the transmitter stands [default: fitted]
        #[arg(long, value_parser = ["middle", "start"])]
        peak: Option<String>,
    },
    /// A turning antenna: a + b·sin(2πt / period)
    #[command(after_help = COUNTS)]
    Radar {
        #[command(flatten)]
        counts: CountsArgs,
        /// The time of one turn [default: fitted]
        #[arg(long, value_name = "TIME", value_parser = parse::positive_span)]
        period: Option<Span>,
    },
    /// A failure rate that rises with the junction temperature
    #[command(after_help = LIFE_TESTS)]
    Arrhenius {
        #[command(flatten)]
        data: DataArgs,
        /// The junction temperature to state the rate at
        #[arg(long, value_name = "TEMPERATURE", default_value = "55C", value_parser = parse::temperature)]
        #[arg(allow_hyphen_values = true)]
        at: Celsius,
        /// Such as 0.7eV [default: fitted]
        #[arg(long, value_name = "ENERGY", value_parser = parse::electronvolts)]
        activation_energy: Option<f64>,
    },
}

#[derive(clap::Args)]
struct DataArgs {
    /// A CSV or xlsx table
    file: PathBuf,
    /// The level of the intervals
    #[arg(long, value_name = "SHARE", default_value = "95%", value_parser = confidence)]
    confidence: f64,
    /// Save the YAML in this file too
    #[arg(long, short, value_name = "FILE")]
    output: Option<PathBuf>,
    #[command(flatten)]
    format: FormatArg,
}

#[derive(clap::Args)]
struct CountsArgs {
    #[command(flatten)]
    data: DataArgs,
    /// The speed at which the distances were driven
    #[arg(long, value_parser = parse::metres_per_second)]
    speed: Option<f64>,
    /// The duration of the zone in the YAML [default: that of the measurement]
    #[arg(long, value_name = "TIME", value_parser = parse::positive_span)]
    duration: Option<Span>,
}

impl FitCommand {
    pub fn run(self) -> Result<Verdict> {
        match self.model {
            Model::Constant { counts } => {
                counts.fit(false, |counts, confidence| Ok(fit::constant(counts, confidence)))
            }
            Model::Radio { counts, unit, peak } => {
                let peak =
                    peak.map(|peak| if peak == "start" { Peak::Start } else { Peak::Middle });
                counts.fit(true, |counts, confidence| fit::radio(counts, unit, peak, confidence))
            }
            Model::Radar { counts, period } => {
                counts.fit(true, |counts, confidence| fit::radar(counts, period, confidence))
            }
            Model::Arrhenius { data, at, activation_energy } => {
                let tests = measurements::life_tests(&data.file)?;
                let law =
                    data.placed(fit::arrhenius(&tests, at, activation_energy, data.confidence))?;
                data.show(&law.fit, &write::arrhenius(&law), "a part")
            }
        }
    }
}

impl CountsArgs {
    fn fit(
        &self,
        shaped: bool,
        fit: impl Fn(&[LossCount], f64) -> Parsed<LossFit>,
    ) -> Result<Verdict> {
        let counts = measurements::loss_counts(&self.data.file, self.speed, shaped)?;
        let LossFit { fit, loss, duration } =
            self.data.placed(fit(&counts, self.data.confidence))?;
        match self.duration.or(duration) {
            Some(duration) => {
                let route = json!({"zones": [write::zone(&Zone::new(duration, loss))]});
                self.data.show(&fit, &route, "a route")
            }
            None => self.data.show(&fit, &json!({"loss": write::loss(&loss)}), "a zone"),
        }
    }
}

impl DataArgs {
    fn placed<T>(&self, fitted: Parsed<T>) -> Parsed<T> {
        fitted.map_err(|error| error.at(&text::place_of(&self.file)))
    }

    fn show(&self, fit: &Fit, written: &Value, belongs_in: &str) -> Result<Verdict> {
        let yaml = yaml(written);
        messages::warnings(&fit.warnings);
        if let Some(path) = &self.output {
            save(path, YAML, &yaml, &[table::file_and_sheet(&self.file).0])?;
        }
        self.format.print(&FitResult { fit, yaml: &yaml, belongs_in })?;
        Ok(Verdict::Met)
    }
}

fn confidence(text: &str) -> Parsed<f64> {
    let refusal = || Diagnostic::new("this level is of no use", "Give one from 50 % to 99.9999 %.");
    Some(parse::share(text)?).filter(|level| (0.5..=0.999999).contains(level)).ok_or_else(refusal)
}
