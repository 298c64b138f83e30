//! The rest of a board: passives, connectors, relays and motors.

use super::kind::{THERMAL, Type};
use crate::rates::mil217::element::{Model, Relay};
use crate::rates::mil217::tables::{self, quality};
use crate::rates::picks::{above_zero, pick, pick_or_first, unused};
use crate::units::tolerance::at_most;
use crate::units::{Celsius, parse};
use crate::yaml::Fields;

const VOLTAGES: &[&str] = &["stress", "voltage", "ac_voltage", "rated_voltage"];
const RELAY: &[&str] =
    &["style", "contacts", "rated_temperature", "load", "stress", "cycles_per_hour"];

pub(super) const TYPES: &[Type] = &[
    Type {
        name: "resistor",
        keys: &[&["style", "rated_power"], THERMAL],
        quality: quality::RESISTOR,
        read: resistor,
    },
    Type {
        name: "capacitor",
        keys: &[&["style", "capacitance"], VOLTAGES, &["ohms_per_volt"]],
        quality: quality::CAPACITOR,
        read: capacitor,
    },
    Type {
        name: "inductor",
        keys: &[&["style"]],
        quality: quality::INDUCTOR,
        read: |fields| {
            let base = pick_or_first(fields, "style", tables::INDUCTORS)?;
            Some(Model::Coil { base, transformer: false })
        },
    },
    Type {
        name: "transformer",
        keys: &[&["style"]],
        quality: quality::TRANSFORMER,
        read: |fields| {
            Some(Model::Coil {
                base: pick(fields, "style", tables::TRANSFORMERS)?,
                transformer: true,
            })
        },
    },
    Type {
        name: "crystal",
        keys: &[&["frequency"]],
        quality: quality::CRYSTAL,
        read: |fields| {
            Some(Model::Crystal {
                megahertz: fields.required("frequency", above_zero(parse::megahertz))?,
            })
        },
    },
    Type {
        name: "connector",
        keys: &[&["style", "gauge", "current", "matings_per_1000h", "sides"]],
        quality: quality::CONNECTOR,
        read: connector,
    },
    Type {
        name: "connection",
        keys: &[&["style"]],
        quality: &[],
        read: |fields| {
            Some(Model::Connection { base: pick(fields, "style", tables::CONNECTIONS)? })
        },
    },
    Type { name: "fuse", keys: &[], quality: &[], read: |_| Some(Model::Fuse) },
    Type { name: "relay", keys: &[RELAY], quality: quality::RELAY, read: relay },
    Type {
        name: "solid_state_relay",
        keys: &[],
        quality: quality::SOLID_STATE_RELAY,
        read: |_| Some(Model::SolidStateRelay),
    },
    Type {
        name: "motor",
        keys: &[&["style"]],
        quality: &[],
        read: |fields| {
            let (bearing, winding) = pick(fields, "style", tables::MOTORS)?;
            Some(Model::Motor { bearing, winding })
        },
    },
];

/// The handbook's models do not hold beyond a part's rating.
fn within_rating(fields: Fields, what: &str, applied: f64, rated: f64) -> Option<f64> {
    if at_most(applied, rated) {
        return Some(applied / rated);
    }
    let cause = format!("the {what} is above the rated {what}, where the handbook does not hold");
    fields.node.fail(cause, "Choose a part with a higher rating.")
}

fn resistor(fields: Fields) -> Option<Model> {
    let style = pick(fields, "style", tables::RESISTORS);
    let watts = fields.required("power", parse::watts);
    let rated = fields.required("rated_power", above_zero(parse::watts));
    let stress = within_rating(fields, "power", watts?, rated?)?;
    Some(Model::Resistor { style: style?, watts: watts?, stress })
}

fn capacitor(fields: Fields) -> Option<Model> {
    let style = pick(fields, "style", tables::CAPACITORS);
    let microfarads = fields.required("capacitance", above_zero(parse::microfarads));
    let stress = voltage_stress(fields);
    let ohms_per_volt = if style?.solid_tantalum {
        Some(fields.required("ohms_per_volt", parse::amount)?)
    } else {
        unused(fields, "ohms_per_volt", "except on solid tantalum");
        None
    };
    Some(Model::Capacitor {
        style: style?,
        microfarads: microfarads?,
        stress: stress?,
        ohms_per_volt,
    })
}

/// `stress`, or the direct voltage and the peak of the alternating one over the rated voltage.
fn voltage_stress(fields: Fields) -> Option<f64> {
    let given = fields.one_of(&["stress", "voltage"])?;
    if given.key() == "stress" {
        unused(fields, "ac_voltage", "beside `stress`");
        unused(fields, "rated_voltage", "beside `stress`");
        return given.parse(parse::share);
    }
    let direct = given.parse(parse::volts);
    let peak =
        fields.optional("ac_voltage", parse::volts).unwrap_or(0.0) * std::f64::consts::SQRT_2;
    let rated = fields.required("rated_voltage", above_zero(parse::volts));
    within_rating(fields, "voltage", direct? + peak, rated?)
}

fn connector(fields: Fields) -> Option<Model> {
    let base = pick(fields, "style", tables::CONNECTORS);
    let matings = fields.optional("matings_per_1000h", parse::amount).unwrap_or(0.0);
    let pair = pick_or_first(fields, "sides", tables::SIDES);
    let (heating, amperes) = if fields.has("gauge") || fields.has("current") {
        pick(fields, "gauge", tables::GAUGES).zip(fields.required("current", parse::amperes))?
    } else {
        (0.0, 0.0)
    };
    Some(Model::Connector { base: base?, heating, amperes, matings, pair: pair? })
}

fn relay(fields: Fields) -> Option<Model> {
    let pi_f = pick(fields, "style", tables::RELAY_STYLES);
    let pi_c = pick(fields, "contacts", tables::RELAY_CONTACTS);
    let load = pick(fields, "load", tables::RELAY_LOADS);
    let stress = fields.required("stress", parse::share);
    let cycles = fields.required("cycles_per_hour", parse::amount);
    let rated = fields.need("rated_temperature")?;
    let rating = match rated.parse(parse::temperature)? {
        at @ Celsius(85.0) => (at, 0.19),
        at @ Celsius(125.0) => (at, 0.17),
        _ => {
            let remedy = "Write `85 C` or `125 C`, whichever is next below its rating.";
            return rated.fail("the handbook has no relay of that rating", remedy);
        }
    };
    // Unless a military level is named, the cautious commercial π_CYC applies.
    let level = fields.get("quality").and_then(|node| node.as_text());
    Some(Model::Relay(Relay {
        rating,
        load: load?,
        stress: stress?,
        pi_c: pi_c?,
        pi_f: pi_f?,
        cycles_per_hour: cycles?,
        military: level.is_some_and(|level| !level.eq_ignore_ascii_case("commercial")),
    }))
}
