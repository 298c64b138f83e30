//! `bywire emi fit`

use super::files::{YAML, save};
use crate::cli::column_args::ColumnArgs;
use crate::cli::console::Console;
use crate::cli::output::FormatArg;
use crate::cli::times::positive_time;
use crate::cli::verdict::Verdict;
use crate::diagnostic::Result;
use crate::input::table;
use crate::library::interference::{self, Measurements};
use crate::units::{Celsius, parse};
use std::path::PathBuf;
use std::time::Duration;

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
        #[arg(long, value_name = "TIME", default_value = "1s", value_parser = positive_time)]
        unit: Duration,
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
        #[arg(long, value_name = "TIME", value_parser = positive_time)]
        period: Option<Duration>,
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
    #[command(flatten)]
    columns: ColumnArgs,
    /// The level of the intervals
    #[arg(long, value_name = "SHARE", default_value = "95%", value_parser = parse::share)]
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
    #[arg(long, value_name = "TIME", value_parser = positive_time)]
    duration: Option<Duration>,
}

impl FitCommand {
    pub fn run(self, console: &mut Console) -> Result<Verdict> {
        use interference::Model as To;
        let (CountsArgs { data, speed, duration }, model) = match self.model {
            Model::Constant { counts } => (counts, To::Constant),
            Model::Radio { counts, unit, peak } => {
                (counts, To::Radio { unit, at_start: peak.map(|peak| peak == "start") })
            }
            Model::Radar { counts, period } => (counts, To::Radar { period }),
            Model::Arrhenius { data, at, activation_energy: electronvolts } => (
                CountsArgs { data, speed: None, duration: None },
                To::Arrhenius { at_c: at.0, electronvolts },
            ),
        };
        let DataArgs { file, columns, confidence, output, format } = data;
        let inputs = [table::file_and_sheet(&file).0];
        let fitted = Measurements {
            file,
            columns: columns.roles(),
            confidence,
            speed_m_per_s: speed,
            duration,
        }
        .fitted(model)?;
        console.warn(&fitted.result.warnings);
        if let Some(path) = &output {
            save(path, YAML, &fitted.result.yaml, &inputs)?;
        }
        console.show(format, &fitted).map(|()| Verdict::Met)
    }
}
