//! `bywire bom`

use super::column_args::ColumnArgs;
use super::files::{check_extension, write_file};
use super::messages;
use super::output::FormatArg;
use super::verdict::Verdict;
use crate::diagnostic::{Diagnostic, Place, Result};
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
    /// The table that gives parts and classes their rates
    #[arg(long, value_name = "FILE")]
    rules: Option<PathBuf>,
    /// Rate the lines without a rule by MIL-HDBK-217F, in this quality: commercial, or a piQ
    #[arg(long, value_name = "LEVEL", requires = "stress")]
    quality: Option<String>,
    /// The applied over the rated power or voltage of those lines
    #[arg(long, value_name = "SHARE", requires = "quality", value_parser = parse::share)]
    stress: Option<f64>,
    /// The air around the board: a temperature, a profile's name or a path. Needed where a rate follows it
    #[arg(long, value_name = "T|PROFILE", allow_hyphen_values = true)]
    temperature: Option<String>,
    /// How much warmer than that air every component runs
    #[arg(long, value_name = "RISE", value_parser = plausible::self_heating)]
    self_heating: Option<f64>,
    /// The operating time [default: 8000h]
    #[arg(long, value_name = "TIME", value_parser = plausible::lifetime)]
    lifetime: Option<Hours>,
    /// The time in service, with the power on or off
    #[arg(long, value_name = "TIME", value_parser = plausible::lifetime)]
    service: Option<Hours>,
    /// The thermal cycles: motor-control or passenger-compartment
    #[arg(long, value_name = "PROFILE", requires = "service")]
    cycles: Option<String>,
    /// The environment of MIL-HDBK-217F [default: GM]
    #[arg(long, value_name = "CODE")]
    environment: Option<String>,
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

pub(super) fn run(args: Args) -> Result<Verdict> {
    let options = Options {
        rules: args.rules,
        quality: args.quality,
        stress: args.stress,
        temperature: args.temperature,
        self_heating_k: args.self_heating,
        lifetime_h: args.lifetime.map(|own| own.0),
        service_h: args.service.map(|own| own.0),
        cycles: args.cycles,
        environment: args.environment,
        columns: args.columns.roles(),
    };
    let board = bom::rate(&args.file, &options)?;
    messages::warnings_of("BOM", &board.warnings, args.strict)?;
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
    args.format
        .print(&Shown { board: &board, factors: args.factors })
        .map(|()| board.fit.is_some().into())
}
