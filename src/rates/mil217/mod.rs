//! The part stress method of MIL-HDBK-217F, Notice 2 (1995), with the handbook's own constants.
//!
//! A factor that depends on temperature is its mean over the mission. Each formula is linear in
//! each such factor, so the factors shown give the mean rate exactly.

mod discrete;
mod environment;
mod mechanical;
mod microcircuit;
mod passive;
mod sheet;

use super::Conditions;
use crate::diagnostic::Diagnostic;
use crate::study::mil217::{Element, Model};
use crate::units::{Celsius, Rate};
use sheet::Sheet;

/// Where the handbook's tables of π_T begin and end.
const COLDEST: Celsius = Celsius(25.0);
const HOTTEST: Celsius = Celsius(175.0);

/// How one element's rate comes about.
#[derive(Debug, Clone, PartialEq)]
pub struct ElementRate {
    /// Its name, or else its type.
    pub name: String,
    pub kind: &'static str,
    pub count: u32,
    /// The handbook's section; `None` for a supplier's rate.
    pub section: Option<&'static str>,
    /// For one piece, in the symbols of `factors`, in failures per million hours.
    pub formula: String,
    pub factors: Vec<Factor>,
    /// Of all `count` pieces, without the mission's rate margin.
    pub rate: Rate,
    pub source: Option<String>,
    /// Where it lies outside the handbook's ranges, and what was assumed there.
    pub warnings: Vec<Diagnostic>,
}

/// A term of a handbook formula, such as `piT`.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Factor {
    pub symbol: &'static str,
    pub value: f64,
}

pub(super) fn element_rate(element: &Element, conditions: Conditions) -> ElementRate {
    let mut sheet = Sheet::new(element, conditions);
    let per_million_hours = evaluate(&mut sheet, element.model);
    sheet.finish(per_million_hours)
}

/// Warns where the mission's temperatures leave the handbook's tables. Nearly every profile has a
/// cold phase, so cold counts only where it takes more than a tenth off the rate.
pub(super) fn temperature_warning(element: &Element, conditions: Conditions) -> Option<Diagnostic> {
    if matches!(element.model, Model::Supplier { .. }) {
        return None;
    }
    let rate_from = |floor| {
        let mut sheet = Sheet::new(element, conditions).no_colder_than(floor);
        evaluate(&mut sheet, element.model)
    };
    let sheet = Sheet::new(element, conditions);
    let (rate, hottest) = (rate_from(Celsius::ABSOLUTE_ZERO), sheet.hottest());
    if hottest > HOTTEST {
        let cause = format!("runs at {:.0} C, and the handbook ends at 175 C", hottest.0);
        let remedy = "Check the temperatures and the self-heating, or give a supplier's `rate`.";
        Some(sheet.diagnostic(&format!("{cause}; its formula was extended"), remedy))
    } else if rate < 0.9 * rate_from(COLDEST) {
        let cause = "runs below the handbook's 25 C; its formula was extended, in which cold only \
                     lowers the rate";
        Some(sheet.diagnostic(cause, "For a cautious figure, count the cold phases as 25 C."))
    } else {
        None
    }
}

/// One piece's failures per million hours.
fn evaluate(sheet: &mut Sheet, model: Model) -> f64 {
    match model {
        Model::Microcircuit(circuit) => microcircuit::rate(sheet, circuit),
        Model::Vlsi(circuit) => microcircuit::vlsi(sheet, circuit),
        Model::Diode { style, junctions, stress, pi_c } => {
            discrete::diode(sheet, style, junctions, stress, pi_c)
        }
        Model::Transistor { pi_a, rated_watts, stress } => {
            discrete::transistor(sheet, pi_a, rated_watts, stress)
        }
        Model::Fet { base, duty } => discrete::fet(sheet, base, duty),
        Model::Resistor { style, watts, stress } => passive::resistor(sheet, style, watts, stress),
        Model::Capacitor { style, microfarads, stress, ohms_per_volt } => {
            passive::capacitor(sheet, style, microfarads, stress, ohms_per_volt)
        }
        Model::Coil { base, transformer } => passive::coil(sheet, base, transformer),
        Model::Crystal { megahertz } => passive::crystal(sheet, megahertz),
        Model::Connector { base, heating, amperes, matings, pair } => {
            mechanical::connector(sheet, base, heating * amperes.powf(1.85), matings, pair)
        }
        Model::Connection { base } => mechanical::connection(sheet, base),
        Model::Relay(relay) => mechanical::relay(sheet, relay),
        Model::SolidStateRelay => mechanical::solid_state_relay(sheet),
        Model::Motor { bearing, winding } => mechanical::motor(sheet, bearing, winding),
        Model::Supplier { rate, arrhenius } => supplier(sheet, rate, arrhenius),
    }
}

fn supplier(sheet: &mut Sheet, rate: Rate, arrhenius: Option<(Celsius, f64)>) -> f64 {
    let mut factors = vec![("lambda", rate.0 * 1e6)];
    if let Some((at, energy)) = arrhenius {
        factors.push(("piT", sheet.mean(|t| super::acceleration(energy, at, t))));
    }
    factors.push(("piQ", sheet.pi_q(&[])));
    sheet.product(None, &factors)
}

/// exp(−`slope`·(1/T − 1/`reference`)), where the handbook takes 0 °C as 273 K.
fn boltzmann(slope: f64, reference: f64, at: Celsius) -> f64 {
    (-slope * (1.0 / kelvin(at) - 1.0 / reference)).exp()
}

/// The acceleration from 25 °C for an activation energy in electronvolts.
fn acceleration(energy: f64, at: Celsius) -> f64 {
    boltzmann(slope(energy), 298.0, at)
}

fn slope(energy: f64) -> f64 {
    energy / 8.617e-5
}

/// Kept above zero for the last 0.15 K, which the handbook's scale lacks.
fn kelvin(at: Celsius) -> f64 {
    (at.0 + 273.0).max(0.01)
}

/// The value of the first band whose upper limit, which is inclusive, holds `x`.
fn band<T: Copy>(bands: &[(f64, T)], x: f64) -> Option<T> {
    bands.iter().find(|&&(limit, _)| crate::units::tolerance::at_most(x, limit)).map(|band| band.1)
}
