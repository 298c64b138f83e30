//! Thermal cycles, and the two automotive profiles of IEC TR 62380, table 11.

use crate::study::{Cycles, Phase};
use crate::units::{Celsius, parse, write};
use crate::yaml::Node;
use serde_json::{Value, json};

/// A year of a car's life.
#[derive(Debug, Clone, PartialEq)]
pub struct Year {
    /// With the power on. The shares are of the whole year.
    pub phases: Vec<Phase>,
    pub cycles: Vec<Cycles>,
}

pub const STANDARD: [&str; 2] = ["motor-control", "passenger-compartment"];
const MOST_PER_YEAR: f64 = 1e7;
const WIDEST_SWING: f64 = 500.0;

/// Two starts at night and four by day on 335 days; on 30 days the car stands still.
pub fn standard(node: Node) -> Option<Year> {
    let (phases, night, day) = node.choice(&[
        (STANDARD[0], ([(0.020, 32.0), (0.015, 60.0), (0.023, 85.0)], 55.0, 45.0)),
        (STANDARD[1], ([(0.006, 27.0), (0.046, 30.0), (0.006, 85.0)], 30.0, 20.0)),
    ])?;
    let cycles = [(670.0, night, true), (1340.0, day, true), (30.0, 10.0, false)];
    Some(Year {
        phases: phases.map(|(share, at)| Phase { share, at: Celsius(at) }).into(),
        cycles: cycles.map(|(per_year, swing, start)| Cycles { per_year, swing, start }).into(),
    })
}

/// A list, or the name of a standard profile.
pub fn read(node: Node) -> Option<Vec<Cycles>> {
    if node.as_text().is_some() {
        return standard(node).map(|year| year.cycles);
    }
    node.list(|entry| {
        let fields = entry.fields(&["per_year", "swing", "start"])?;
        let per_year = fields.required("per_year", parse::positive);
        let swing = fields.required("swing", parse::kelvins);
        let start = fields.optional("start", parse::flag).unwrap_or(true);
        let cycles = Cycles { per_year: per_year?, swing: swing?, start };
        if cycles.per_year > MOST_PER_YEAR || cycles.swing <= 0.0 || cycles.swing > WIDEST_SWING {
            let remedy = "Give a swing above 0 and up to 500 K, and up to 1e7 cycles a year.";
            return entry.fail("these are no thermal cycles of a board", remedy);
        }
        Some(cycles)
    })
}

pub fn write(cycles: &[Cycles]) -> Value {
    let one = |cycles: &Cycles| json!({"per_year": cycles.per_year, "swing": write::quantity(cycles.swing, "K"), "start": cycles.start});
    cycles.iter().map(one).collect()
}

pub fn schema() -> Value {
    let entry = json!({
        "type": "object",
        "properties": {
            "per_year": {"description": "How many there are in a year.", "type": ["number", "string"]},
            "swing": {"description": "Of the air around the board, such as `45 K`.", "type": "string"},
            "start": {"description": "Does the power come on? Default: true.", "type": ["boolean", "string"]},
        },
        "required": ["per_year", "swing"],
        "additionalProperties": false,
    });
    json!({"description": "The thermal cycles.", "anyOf": [{"enum": STANDARD}, {"type": "array", "minItems": 1, "items": entry}]})
}
