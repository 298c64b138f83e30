//! The part stress method of MIL-HDBK-217F, Notice 2 (1995), with the handbook's own constants.
//!
//! A factor that depends on temperature is its mean over the mission. Each formula is linear in
//! each such factor, so the factors shown give the mean rate exactly.

mod curves;
mod discrete;
mod element;
mod environment;
mod keys;
mod mechanical;
mod microcircuit;
mod passive;
mod sheet;
mod tables;

use super::handbook::Handbook;
use crate::diagnostic::{Diagnostic, Mend};
use crate::study::handbook::{self, Conditions, Description, ElementRate, Review, Timing};
use crate::units::decimal::quoted;
use crate::units::{Celsius, Rate};
use element::{Element, Model};
use serde_json::{Value, json};
use sheet::Sheet;
use std::sync::Arc;

pub const HANDBOOK: Handbook = Handbook {
    key: KEY,
    environments: &environment::CODES,
    read: |node| Some(Arc::new(PartsList(keys::read(node)?))),
    schema: keys::schema,
};
const KEY: &str = "mil217";
const TITLE: &str = "MIL-HDBK-217F Notice 2";

/// Where the handbook's tables of π_T begin and end.
const COLDEST: Celsius = Celsius(25.0);
const HOTTEST: Celsius = Celsius(175.0);

#[derive(Debug)]
struct PartsList(Vec<Element>);

impl Description for PartsList {
    fn rates(&self, conditions: Conditions) -> Vec<ElementRate> {
        self.0.iter().map(|element| filled(element, conditions).rate()).collect()
    }

    fn omissions(&self, conditions: Conditions, review: &Review) -> Vec<Diagnostic> {
        if !review.is_judged {
            return Vec::new();
        }
        let mut found = Vec::from_iter(omitted_package(&self.0));
        for element in &self.0 {
            found.extend(filled(element, conditions).guess);
        }
        found
    }

    fn warnings(&self, conditions: Conditions) -> Vec<Diagnostic> {
        let mut warnings = Vec::new();
        for element in &self.0 {
            warnings.extend(filled(element, conditions).warnings);
            warnings.extend(temperature_warning(element, conditions));
        }
        warnings
    }

    fn depends_on_environment(&self) -> bool {
        true
    }

    fn title(&self) -> &'static str {
        TITLE
    }

    fn timing(&self) -> Timing {
        Timing::Operating
    }

    fn written(&self) -> (&'static str, Value) {
        (KEY, keys::write(&self.0))
    }
}

fn filled<'a>(element: &'a Element, conditions: Conditions<'a>) -> Sheet<'a> {
    let mut sheet = Sheet::new(element, conditions);
    sheet.per_million_hours = evaluate(&mut sheet, element.model);
    sheet
}

/// Elements on one die share a package, but one of them must have it.
fn omitted_package(elements: &[Element]) -> Option<Diagnostic> {
    let mut circuits =
        elements.iter().filter(|element| matches!(element.model, Model::Microcircuit(_)));
    let first = circuits.clone().next()?;
    if circuits.any(|element| element.keys.iter().any(|(key, _)| *key == "package")) {
        return None;
    }
    let cause = format!(
        "{} has no package, and neither has another circuit of its part",
        quoted(first.title())
    );
    let remedy = "Add one, as in `package: nonhermetic, pins: 64`; or `package: none` if it is counted elsewhere.";
    let mend = Mend::add(&first.place, json!({"package": "none"}));
    Some(Diagnostic::new(cause, remedy).at(&first.place).mended_by([mend]))
}

/// Warns where the mission's temperatures leave the handbook's tables. Nearly every profile has a
/// cold phase, so cold counts only where it takes more than a tenth off the rate.
fn temperature_warning(element: &Element, conditions: Conditions) -> Option<Diagnostic> {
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
        Model::Led => discrete::led(sheet),
        Model::Fuse => mechanical::fuse(sheet),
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
        factors.push(("piT", sheet.mean(|t| handbook::acceleration(energy, at, t))));
    }
    factors.push(("piQ", sheet.pi_q(&[])));
    sheet.product(None, &factors)
}
