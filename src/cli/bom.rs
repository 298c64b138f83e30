//! `bywire bom`

use super::column_args::ColumnArgs;
use super::output::FormatArg;
use super::verdict::Verdict;
use crate::cli::console::Console;
use crate::diagnostic::{Diagnostic, Place, Result};
use crate::files::{check_extension, write_file};
use crate::input::plausible;
use crate::library::bom::{self, Options};
use crate::report::bom::Shown;
use crate::units::{Hours, parse};
use std::path::PathBuf;

const EXAMPLES: &str = "\
Examples:
  bywire bom board.csv --write-rules rules.csv
  bywire bom board.csv --rules rules.csv --temperature motor-control --service 15y
  bywire bom board.xlsx --quality commercial --stress 50% --temperature 85C
  bywire bom board.csv --rules rules.csv --fmeda sheet.csv

Exit status: 1 while a fitted line has no rate.";

/// Work out a board's failure rate from its BOM, line by line
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// A CSV file or a workbook, as KiCad or Altium exports it
    file: PathBuf,
    #[command(flatten)]
    rates: RateArgs,
    /// The air around the board: a temperature, a profile's name or a path. Needed where a rate follows it
    #[arg(long, value_name = "T|PROFILE", allow_hyphen_values = true)]
    temperature: Option<String>,
    /// The operating time [default: 8000h]
    #[arg(long, value_name = "TIME", value_parser = plausible::lifetime)]
    lifetime: Option<Hours>,
    /// Show every factor and constant
    #[arg(long)]
    factors: bool,
    /// Write a new table of rules, with a row for each kind of line that has no rate
    #[arg(long, value_name = "FILE.csv")]
    write_rules: Option<PathBuf>,
    /// Write a new FMEDA sheet to fill in, with FMD-91's modes
    #[arg(long, value_name = "FILE.csv", conflicts_with = "write_rules")]
    fmeda: Option<PathBuf>,
    #[command(flatten)]
    columns: ColumnArgs,
    /// Treat warnings as errors
    #[arg(long)]
    strict: bool,
    #[command(flatten)]
    format: FormatArg,
}

/// Where a board's rates come from.
#[derive(Default, PartialEq, clap::Args)]
pub struct RateArgs {
    /// The table that gives parts and classes their rates
    #[arg(long, value_name = "FILE")]
    rules: Option<PathBuf>,
    /// Rate the lines without a rule by MIL-HDBK-217F, in this quality: commercial, or a piQ
    #[arg(long, value_name = "LEVEL", requires = "stress")]
    quality: Option<String>,
    /// The applied over the rated power or voltage of those lines
    #[arg(long, value_name = "SHARE", requires = "quality", value_parser = parse::share)]
    stress: Option<f64>,
    /// How much warmer than that air every component runs
    #[arg(long, value_name = "RISE", value_parser = plausible::self_heating)]
    self_heating: Option<f64>,
    /// The time in service, with the power on or off
    #[arg(long, value_name = "TIME", value_parser = plausible::lifetime)]
    service: Option<Hours>,
    /// The thermal cycles: motor-control or passenger-compartment
    #[arg(long, value_name = "PROFILE", requires = "service")]
    cycles: Option<String>,
    /// The environment of MIL-HDBK-217F [default: GM]
    #[arg(long, value_name = "CODE")]
    environment: Option<String>,
}

impl RateArgs {
    pub fn options(
        self,
        temperature: Option<String>,
        lifetime: Option<Hours>,
        columns: &ColumnArgs,
    ) -> Options {
        Options {
            rules: self.rules,
            quality: self.quality,
            stress: self.stress,
            temperature,
            self_heating_k: self.self_heating,
            lifetime_h: lifetime.map(|hours| hours.0),
            service_h: self.service.map(|hours| hours.0),
            cycles: self.cycles,
            environment: self.environment,
            columns: columns.roles(),
        }
    }
}

pub(super) fn run(args: Args, console: &mut Console) -> Result<Verdict> {
    let options = args.rates.options(args.temperature, args.lifetime, &args.columns);
    let board = bom::rate(&args.file, &options)?;
    console.warn_of("BOM", &board.warnings, args.strict)?;
    let blanks = args.write_rules.map(|path| (path, board.rules_to_fill()));
    if let Some((path, text)) = blanks.or(args.fmeda.map(|path| (path, board.blank_fmeda()))) {
        check_extension(&path, &["csv"])?;
        // It may have been filled in since.
        if path.exists() {
            let refusal = Diagnostic::new("the file exists", "Name a new one, or remove it first.");
            return Err(refusal.at(&Place::file(path.display().to_string())).into());
        }
        write_file(&path, text.as_bytes(), &board.files)?;
    }
    console
        .show(args.format, &Shown { board: &board, factors: args.factors })
        .map(|()| board.fit.is_some().into())
}
