//! One FMEDA sheet, worked out.

use super::Input;
use super::evaluation::{Check, FunctionFigures};
use super::ledger::Ledger;
use crate::diagnostic::Diagnostic;
use crate::study::Effect;
use schemars::JsonSchema;
use serde::Serialize;

/// A sheet as one unit with a safe state: the result of `bywire fmeda`.
#[derive(Debug, Clone, PartialEq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct Fmeda {
    /// The name of its file.
    pub name: String,
    /// The operating time.
    pub lifetime_h: f64,
    /// Its metrics and fault classes. The sheet of a whole design gives no PMHF, and so the ASIL `QM`.
    #[serde(flatten)]
    pub figures: FunctionFigures,
    /// The rate of the rows that are not safety-related, which count nowhere.
    pub unrelated_fit: f64,
    /// Where its rows and their rates went.
    pub ledger: Ledger,
    /// Whether it reaches the ASIL that was asked for, if any.
    pub meets_targets: bool,
    /// What that ASIL asks for, beside what is attained.
    pub targets: Vec<Check>,
    /// Every row; first those that add most to the PMHF.
    pub modes: Vec<SheetMode>,
    /// Where the sheet's own results are kinder than its inputs give. A worse one is an error.
    pub differences: Vec<WrongSum>,
    /// The sheet's file.
    pub inputs: Vec<Input>,
    /// Those differences, and what else is in doubt about the table.
    #[serde(skip)]
    pub warnings: Vec<Diagnostic>,
}

/// One row of a sheet.
#[derive(Debug, Clone, PartialEq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct SheetMode {
    /// Its number in the sheet.
    pub row: usize,
    /// The component's name.
    pub component: Option<String>,
    /// The failure mode's.
    pub mode: String,
    /// Whether it is a transient fault.
    pub transient: bool,
    /// The mode's own rate.
    pub fit: f64,
    /// What its marks say.
    pub effect: Effect,
    /// What keeps it from violating the goal.
    pub mechanism: Option<String>,
    /// From 0 to 1.
    pub coverage: f64,
    /// What keeps it from being latent.
    pub latent_mechanism: Option<String>,
    /// From 0 to 1.
    pub latent_coverage: f64,
    /// Its single-point or residual rate.
    pub residual_fit: f64,
    /// Its latent rate.
    pub latent_fit: f64,
    /// Its share of Annex F's estimate of the PMHF, with transients added to that.
    pub share_of_pmhf: f64,
}

/// A result in the sheet that its inputs do not give.
#[derive(Debug, Clone, PartialEq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct WrongSum {
    /// The row that has it.
    pub row: usize,
    /// Which result, in words.
    pub what: String,
    /// What the sheet says.
    pub sheet_fit: f64,
    /// What its inputs give.
    pub computed_fit: f64,
}
