//! The list of elements under `iec61709:` or `sn29500:`.

use super::classes::{CLASSES, Class, Heat, Load};
use crate::rates::confirmed::OWN;
use crate::rates::listed::{self, Listed};
use crate::rates::picks::{above_zero, pick, unused};
use crate::units::tolerance::at_most;
use crate::units::{Celsius, Rate, parse};
use crate::yaml::{Fields, Node};
use serde_json::{Value, json};

const KEYS: &[&str] =
    &["class", "rate", "at", "stress", "voltage", "rated_voltage", "supply", "factor"];
const HEAT: [&str; 3] = ["a", "ea1", "ea2"];
const LOAD: [&str; 3] = ["reference_stress", "c2", "c3"];

#[derive(Debug, Clone)]
pub struct Element {
    pub listed: Listed,
    pub kind: &'static str,
    pub reference: Rate,
    /// With the temperature at which `reference` holds.
    pub heat: Option<(Heat, Celsius)>,
    /// With the stress, if it is given.
    pub load: Option<(Load, Option<f64>)>,
    /// Of a digital IC, in volts.
    pub supply: Option<f64>,
    /// For quality, or for a circuit that is sensitive to drift.
    pub factor: Option<f64>,
}

pub fn element(node: Node) -> Option<Element> {
    let fields = node.fields(&[KEYS, listed::KEYS, &["constants"]].concat())?;
    let reference = fields.required("rate", parse::rate);
    let usual = pick(fields, "class", CLASSES)?;
    let typed = fields.string("class")?;
    let kind = CLASSES.iter().find(|(name, _)| name.eq_ignore_ascii_case(&typed))?.0;
    let Class { heat, load } =
        fields.get("constants").map_or(Some(usual), |node| replaced(node, usual))?;
    let heat = match heat {
        Some(heat) => Some((heat, fields.required("at", reference_temperature)?)),
        None => idle(fields, &["at", "rise"]),
    };
    let load = match load {
        Some(load) => Some((load, stress(fields, load))),
        None => idle(fields, &["stress", "voltage", "rated_voltage"]),
    };
    let supply = match kind {
        "ic" => fields.optional("supply", parse::volts).and_then(|volts| cmos(fields, volts)),
        _ => idle(fields, &["supply"]),
    };
    let factor = fields.optional("factor", parse::positive);
    Some(Element {
        listed: Listed::read(fields),
        kind,
        reference: reference?,
        heat,
        load,
        supply,
        factor,
    })
}

fn idle<T>(fields: Fields, keys: &[&str]) -> Option<T> {
    keys.iter().for_each(|key| unused(fields, key, "in this class"));
    None
}

fn reference_temperature(text: &str) -> parse::Parsed<Celsius> {
    let at = parse::temperature(text)?;
    let remedy = "Give the junction's temperature, from -60 to 250 C.";
    let fault = || crate::Diagnostic::new("no reference rate holds at this temperature", remedy);
    Some(at).filter(|at| (-60.0..=250.0).contains(&at.0)).ok_or_else(fault)
}

fn cmos(fields: Fields, volts: f64) -> Option<f64> {
    if volts > 0.0 && volts <= 20.0 {
        return Some(volts);
    }
    fields.node.fail("the factor for `supply` is that of CMOS logic, up to 20 V", "Leave it out.")
}

/// `stress`, or `voltage` over `rated_voltage`.
fn stress(fields: Fields, load: Load) -> Option<f64> {
    if !fields.has("voltage") && !fields.has("rated_voltage") {
        return fields.optional("stress", parse::share);
    }
    if load.symbol != "piU" || fields.has("stress") {
        let remedy =
            "Give `stress` alone: the applied over the rated voltage, or an LED's current.";
        return fields.node.fail("this element cannot take voltages", remedy);
    }
    let applied = fields.required("voltage", parse::volts);
    let rated = fields.required("rated_voltage", above_zero(parse::volts))?;
    if !at_most(applied?, rated) {
        let cause = "the voltage is above the rated voltage, where the formula does not hold";
        return fields.node.fail(cause, "Choose a part with a higher rating.");
    }
    Some(applied? / rated)
}

/// Each set of three is replaced whole, so that what is shown has one origin.
fn replaced(node: Node, usual: Class) -> Option<Class> {
    let fields = node.fields(&[HEAT, LOAD].concat())?;
    let three = |keys: [&str; 3], most: [f64; 3]| {
        let one = |at: usize| {
            let value = fields.required(keys[at], parse::amount)?;
            let remedy = || format!("Give a plain number from 0 to {}.", most[at]);
            (value <= most[at])
                .then_some(value)
                .or_else(|| node.fail(format!("`{}` is too large", keys[at]), remedy()))
        };
        let [first, second, third] =
            keys.iter().any(|key| fields.has(key)).then(|| [0, 1, 2].map(one))?;
        Some((first?, second?, third?))
    };
    let heat = three(HEAT, [1.0, 3.0, 3.0]).map(|(a, ea1, ea2)| Heat { a, ea1, ea2, status: OWN });
    let symbol = usual.load.map_or("piU", |load| load.symbol);
    let load = three(LOAD, [1.0, 20.0, 20.0]).map(|(reference, c2, c3)| Load {
        symbol,
        reference,
        c2,
        c3,
        status: OWN,
    });
    Some(Class { heat: heat.or(usual.heat), load: load.or(usual.load) })
}

pub fn schema() -> Value {
    let number = |key: &&str| (key.to_string(), json!({"type": ["number", "string"]}));
    let constants: serde_json::Map<_, _> = HEAT.iter().chain(&LOAD).map(number).collect();
    let others = json!({
        "class": {"enum": Vec::from_iter(CLASSES.iter().map(|class| class.0))},
        "constants": {"type": "object", "properties": constants, "additionalProperties": false},
    });
    listed::schema(
        "Reference rates, to be converted to the mission.",
        KEYS,
        others,
        &["class", "rate"],
    )
}
