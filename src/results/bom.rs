//! A board's rate, line by line.

use super::Input;
use super::ledger::Ledger;
use super::parts::{Element, Mission};
use crate::diagnostic::Diagnostic;
use crate::input::bom::ClassMode;
use schemars::JsonSchema;
use serde::Serialize;
use std::path::PathBuf;

/// The result of `bywire bom`.
#[derive(Debug, Clone, PartialEq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct Board {
    /// That of its file.
    pub name: String,
    /// What the rates hold under.
    pub mission: Mission,
    /// The number of components on the board.
    pub fitted: u64,
    /// Failures in 10⁹ operating hours. None while a fitted line has no rate.
    pub fit: Option<f64>,
    /// The same failures over all hours in service, if the mission has a calendar.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub calendar_fit: Option<f64>,
    /// The sum of the lines that have a rate.
    pub rated_fit: f64,
    /// The fitted lines: those without a rate, and then the others, largest first.
    pub lines: Vec<Line>,
    /// The lines that are left off the board.
    pub not_fitted: Vec<Line>,
    /// Where the rows went.
    pub ledger: Ledger,
    /// The BOM, its rules, and any file of temperatures.
    pub inputs: Vec<Input>,
    /// What was skipped or assumed.
    #[serde(skip)]
    pub warnings: Vec<Diagnostic>,
    #[serde(skip)]
    pub(crate) files: Vec<PathBuf>,
    /// The keys of the mission that its rates follow, as YAML on one line.
    #[serde(skip)]
    pub(crate) rated_for: Option<String>,
}

/// Components that are alike.
#[derive(Debug, Clone, PartialEq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct Line {
    /// Its row in the BOM.
    pub row: usize,
    /// With ranges written out.
    pub designators: Vec<String>,
    /// How many components.
    pub quantity: u32,
    /// Such as `capacitor-ceramic`.
    pub class: String,
    /// As the BOM has it.
    pub value: Option<String>,
    /// As the BOM has it.
    pub footprint: Option<String>,
    /// The BOM's first.
    pub part_number: Option<String>,
    /// Of all its components. None if it has no rate, or is not fitted.
    pub fit: Option<f64>,
    /// Of the board's `rated_fit`, from 0 to 1.
    pub share: Option<f64>,
    /// The row of its rule, if it has one.
    pub rule: Option<usize>,
    /// Why a fitted line has no rate.
    pub unrated: Option<String>,
    /// How its rate comes about.
    pub elements: Vec<Element>,
    #[serde(skip)]
    pub(crate) label: String,
    #[serde(skip)]
    pub(crate) is_plain: bool,
    /// What an FMEDA calls each of its components.
    #[serde(skip)]
    pub(crate) components: Vec<String>,
    #[serde(skip)]
    pub(crate) modes: Vec<ClassMode>,
}
