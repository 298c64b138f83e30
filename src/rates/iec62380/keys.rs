//! The list of integrated circuits under `iec62380:`.

use crate::diagnostic::{Diagnostic, Mend};
use crate::rates::confirmed::{ONE, OWN, TWO};
use crate::rates::cycles::{self, Year};
use crate::rates::listed::{self, Listed};
use crate::rates::picks::{Choices, excluded, in_units, pick, says_none, unused};
use crate::study::Phase;
use crate::units::tolerance::at_most;
use crate::units::{Rate, parse};
use crate::yaml::{Fields, Node};
use serde_json::{Value, json};

const DIE: &[&str] = &["technology", "transistors", "year", "lambda_1", "lambda_2"];
const PACKAGE: &[&str] =
    &["shape", "pins", "pitch", "width", "diagonal", "lambda_3", "body", "board"];
const OTHERS: &[&str] = &["process", "die_rate", "package_rate", "profile_rise", "die", "package"];

/// The slope of π_T, in kelvin.
const MOS: f64 = 3480.0;
const BIPOLAR: f64 = 4640.0;
const PROCESSES: Choices<f64> = &[("mos", MOS), ("bipolar high_voltage", BIPOLAR)];
/// λ1 and λ2 of a die, and how well they are confirmed.
type Constants = (f64, f64, &'static str);

/// A row of the report's table 16 for each process.
#[derive(Clone, Copy)]
struct Technology {
    mos: Option<Constants>,
    bipolar: Option<Constants>,
    /// The process, where the technology implies one.
    usual: Option<f64>,
}

const fn mos(constants: Constants) -> Technology {
    Technology { mos: Some(constants), bipolar: None, usual: Some(MOS) }
}

const fn bipolar(constants: Constants) -> Technology {
    Technology { mos: None, bipolar: Some(constants), usual: Some(BIPOLAR) }
}

const fn either(mos: Constants, bipolar: Constants) -> Technology {
    Technology { mos: Some(mos), bipolar: Some(bipolar), usual: None }
}

const TECHNOLOGIES: Choices<Technology> = &[
    ("digital", Technology { usual: Some(MOS), ..either((3.4e-6, 1.7, TWO), (6.0e-4, 1.7, ONE)) }),
    ("sram", mos((1.7e-7, 8.8, TWO))),
    ("standard_cells", mos((1.2e-5, 10.0, TWO))),
    ("linear", either((1.0e-2, 4.2, TWO), (2.2e-2, 3.3, ONE))),
    // A bipolar one counts as made for 30 V or more, unless it is named as the next.
    ("mixed_signal", either((2.7e-4, 20.0, TWO), (2.7e-2, 20.0, ONE))),
    ("bipolar_low_voltage", bipolar((2.7e-3, 20.0, ONE))),
    ("flash", mos((2.6e-7, 34.0, ONE))),
    ("eeprom", mos((6.5e-7, 16.0, ONE))),
    ("bicmos_high_voltage", bipolar((2.7e-3, 20.0, ONE))),
];
/// The c of λ3 = c·D^1.68, and the sides that have pins.
const SHAPES: Choices<(f64, Option<f64>)> = &[
    ("two_rows", (0.024, Some(2.0))),
    ("four_sides", (0.048, Some(4.0))),
    ("array", (0.073, None)),
];
/// Coefficients of thermal expansion, in ppm/K.
const BODIES: Choices<f64> = &[("plastic", 21.5), ("ceramic", 6.5)];
const FR4: f64 = 16.0;

#[derive(Debug, Clone)]
pub struct Circuit {
    pub listed: Listed,
    /// With the slope of its π_T.
    pub die: Option<(Origin<Die>, f64)>,
    pub package: Option<Origin<Package>>,
    /// Whether it states that the chip's die, or its package, is left out on purpose.
    pub says_no_die: bool,
    pub says_no_package: bool,
}

impl Circuit {
    pub fn lacks_profile_rise(&self) -> bool {
        matches!(self.die, Some((Origin::Supplier { rise: None, .. }, _)))
            || matches!(self.package, Some(Origin::Supplier { rise: None, .. }))
    }
}

#[derive(Debug, Clone)]
pub enum Origin<T> {
    Handbook(T),
    /// Per calendar hour, in the supplier's year and at the supplier's rise, if that is given.
    Supplier {
        rate: Rate,
        year: Year,
        rise: Option<f64>,
    },
}

#[derive(Debug, Clone, Copy)]
pub struct Die {
    pub lambda_1: f64,
    pub lambda_2: f64,
    pub transistors: f64,
    /// Of manufacture.
    pub year: f64,
    pub status: &'static str,
}

#[derive(Debug, Clone, Copy)]
pub struct Package {
    pub lambda_3: f64,
    /// Between the expansion of body and board, in ppm/K.
    pub mismatch: f64,
    pub status: &'static str,
}

pub fn circuit(node: Node) -> Option<Circuit> {
    let fields = node.fields(&[DIE, PACKAGE, OTHERS, listed::KEYS, &["profile"]].concat())?;
    let has_any = |keys: &[&str]| keys.iter().any(|key| fields.has(key));
    let die = match fields.has("die_rate") {
        true => supplier(fields, "die_rate", DIE).zip(pick(fields, "process", PROCESSES)),
        false => has_any(DIE).then(|| die(fields)).flatten(),
    };
    let package = match fields.has("package_rate") {
        true => supplier(fields, "package_rate", PACKAGE),
        false => has_any(PACKAGE).then(|| package(fields)).flatten().map(Origin::Handbook),
    };
    if !has_any(&["die_rate", "package_rate"]) {
        ["profile", "profile_rise"]
            .iter()
            .for_each(|key| unused(fields, key, "without a supplier's rate"));
    }
    if die.is_none() && package.is_none() && !node.has_errors() {
        let remedy = "Give `technology` and `shape` with their keys, or a supplier's `die_rate` and `package_rate`.";
        return node.fail("this circuit has neither a die nor a package", remedy);
    }
    if die.is_none() && !has_any(DIE) && !fields.has("die_rate") {
        unused(fields, "process", "without a die");
    }
    for (key, is_there) in [("die", die.is_some()), ("package", package.is_some())] {
        if let Some(given) = fields.get(key).filter(|_| is_there || !says_none(fields, key)) {
            let cause =
                format!("`{key}` can only say `none`, of a circuit that has no keys for one");
            given.error(cause, "Remove it.");
        }
    }
    let (says_no_die, says_no_package) = (fields.has("die"), fields.has("package"));
    Some(Circuit { listed: Listed::read(fields), die, package, says_no_die, says_no_package })
}

fn supplier<T>(fields: Fields, key: &str, replaced: &[&str]) -> Option<Origin<T>> {
    replaced.iter().for_each(|text| excluded(fields, text, key));
    let (rate, year) = (fields.required(key, parse::rate), fields.need("profile").and_then(year));
    Some(Origin::Supplier {
        rate: rate?,
        year: year?,
        rise: fields.optional("profile_rise", parse::kelvins),
    })
}

fn year(node: Node) -> Option<Year> {
    if node.as_text().is_some() {
        return cycles::standard(node);
    }
    let fields = node.fields(&["phases", "cycles"])?;
    let cycles = fields.need("cycles").and_then(cycles::read);
    let phases = fields.need("phases")?.list(|phase| {
        let fields = phase.fields(&["share", "at"])?;
        let (share, at) =
            (fields.required("share", parse::share), fields.required("at", parse::temperature));
        Some(Phase { share: share?, at: at? })
    })?;
    let on: f64 = phases.iter().map(|phase| phase.share).sum();
    if on == 0.0 || !at_most(on, 1.0) || phases.iter().any(|phase| phase.at.0 < -200.0) {
        let remedy =
            "Give each phase with the power on its temperature and its share of the whole year.";
        return node.fail("these phases make no year", remedy);
    }
    Some(Year { phases, cycles: cycles? })
}

fn die(fields: Fields) -> Option<(Origin<Die>, f64)> {
    let transistors = fields.required("transistors", parse::positive);
    let year = fields.need("year").and_then(|year| year.whole(1970..=2200));
    let process = || pick(fields, "process", PROCESSES);
    let ((lambda_1, lambda_2, status), slope) = if fields.has("lambda_1") || fields.has("lambda_2")
    {
        excluded(fields, "technology", "lambda_1");
        let [first, second] =
            ["lambda_1", "lambda_2"].map(|key| fields.required(key, parse::amount));
        ((first?, second?, OWN), process()?)
    } else {
        let technology = pick(fields, "technology", TECHNOLOGIES)?;
        let slope = technology.usual.filter(|_| !fields.has("process")).or_else(process)?;
        (constants(fields, technology, slope)?, slope)
    };
    let die = Die { lambda_1, lambda_2, transistors: transistors?, year: year?.into(), status };
    Some((Origin::Handbook(die), slope))
}

/// Refuses a process for which the technology's constants are not known.
fn constants(fields: Fields, technology: Technology, slope: f64) -> Option<Constants> {
    let known = if slope == MOS { technology.mos } else { technology.bipolar };
    if known.is_none() {
        let (lambda_1, lambda_2, _) = technology.mos.or(technology.bipolar)?;
        let cause = "the constants of this `technology` are not known for this `process`";
        let remedy =
            "Give the die's `lambda_1` and `lambda_2` from table 16 in place of `technology`.";
        let mend =
            Mend::add(&fields.node.place(), json!({"lambda_1": lambda_1, "lambda_2": lambda_2}));
        fields.get("process")?.record(Diagnostic::new(cause, remedy).mended_by([mend]));
    }
    known
}

fn package(fields: Fields) -> Option<Package> {
    let body = pick(fields, "body", BODIES);
    let board = fields.optional("board", parse::amount).unwrap_or(FR4);
    let (lambda_3, status) = match fields.one_of(&["lambda_3", "diagonal", "pins"])? {
        given if given.key() == "lambda_3" => {
            ["shape", "pitch", "width"]
                .iter()
                .for_each(|key| unused(fields, key, "beside `lambda_3`"));
            (given.parse(parse::positive)?, OWN)
        }
        size => {
            let (scale, sides) = pick(fields, "shape", SHAPES)?;
            (scale * diagonal(fields, size, sides)?.powf(1.68), ONE)
        }
    };
    Some(Package { lambda_3, mismatch: (board - body?).abs(), status })
}

/// In millimetres, from the first pin of a side to the last, and across the body.
fn diagonal(fields: Fields, size: Node, sides: Option<f64>) -> Option<f64> {
    let length = |key| fields.required(key, in_units(&[("mm", 1.0)]));
    match (size.key(), sides) {
        ("diagonal", _) => {
            ["pitch", "width"].iter().for_each(|key| unused(fields, key, "beside `diagonal`"));
            length("diagonal")
        }
        (_, None) => size.fail("an array's pins do not give its size", "Give its `diagonal`."),
        (_, Some(sides)) => {
            let (pins, pitch, width) = (size.whole(2..=100_000), length("pitch"), length("width"));
            Some(((f64::from(pins?) / sides - 1.0) * pitch?).hypot(width?))
        }
    }
}

pub fn schema() -> Value {
    let value = json!({"type": "object", "properties": {"phases": {"type": "array"}, "cycles": cycles::schema()}, "required": ["phases", "cycles"], "additionalProperties": false});
    let profile = json!({"profile": {"anyOf": [{"enum": cycles::STANDARD}, value]}});
    listed::schema(
        "Integrated circuits, by die and package.",
        &[DIE, PACKAGE, OTHERS].concat(),
        profile,
        &[],
    )
}
