//! `bywire fmeda`

use super::column_args::ColumnArgs;
use super::output::FormatArg;
use super::verdict::Verdict;
use crate::cli::console::Console;
use crate::diagnostic::Result;
use crate::input::plausible;
use crate::library::fmeda;
use crate::study::{Asil, Overrides};
use crate::units::Hours;
use std::path::PathBuf;

const EXAMPLES: &str = "\
Examples:
  bywire fmeda supplier.xlsx
  bywire fmeda 'book.xlsx#Goal 2' --asil C --lifetime 10000h";

/// Work out an FMEDA sheet: its metrics, the modes that matter most, and where its own sums are wrong
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// A CSV file or a workbook with a row for each failure mode
    sheet: PathBuf,
    /// The operating time [default: 8000h]
    #[arg(long, value_name = "TIME", value_parser = plausible::lifetime)]
    lifetime: Option<Hours>,
    /// The ASIL to reach: QM, A, B, C or D
    #[arg(long, value_name = "LEVEL", value_parser = plausible::asil)]
    asil: Option<Asil>,
    #[command(flatten)]
    columns: ColumnArgs,
    /// Treat warnings as errors
    #[arg(long)]
    strict: bool,
    #[command(flatten)]
    format: FormatArg,
}

pub(super) fn run(
    Args { sheet, lifetime, asil, columns, strict, format }: Args,
    console: &mut Console,
) -> Result<Verdict> {
    let (lifetime_h, columns) = (lifetime.map(|hours| hours.0), columns.roles());
    let result =
        fmeda::evaluate(sheet, &Overrides { asil, lifetime_h, columns, ..Overrides::default() })?;
    console.warn_of("sheet", &result.warnings, strict)?;
    console.show(format, &result).map(|()| result.meets_targets.into())
}
