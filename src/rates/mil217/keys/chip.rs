//! Microcircuits and discrete semiconductors.

use super::kind::{THERMAL, Type};
use crate::rates::mil217::element::{Cycling, Die, FetDuty, Microcircuit, Model, Technology, Vlsi};
use crate::rates::mil217::tables::{self, quality};
use crate::rates::picks::{Choices, in_units, pick, pick_or_first, says_none, unused};
use crate::units::parse;
use crate::yaml::Fields;

const CIRCUIT: &[&str] = &["technology", "package", "pins", "years", "c1"];
const CYCLING: &[&str] = &["bits", "cycles", "cell", "ecc"];
const VLSI: &[&str] = &["die", "process", "die_area", "feature_size", "package", "pins", "esd"];
const FET: &[&[&str]] = &[&["application", "rated_power"], THERMAL];
const MOST_PINS: u32 = 100_000;

macro_rules! circuit {
    ($name:literal, $keys:expr, $die:ident, $technologies:ident) => {
        Type {
            name: $name,
            keys: &[$keys, CIRCUIT, THERMAL],
            quality: quality::MICROCIRCUIT,
            read: |fields| circuit(fields, $keys[0], Die::$die, tables::$technologies),
        }
    };
}

pub(super) const TYPES: &[Type] = &[
    circuit!("microprocessor", &["bits"], Microprocessor, DIGITAL),
    circuit!("logic", &["gates"], Logic, DIGITAL),
    circuit!("pla", &["gates"], Pla, DIGITAL),
    circuit!("linear", &["transistors"], Linear, LINEAR),
    circuit!("sram", &["bits"], Sram, MEMORY),
    circuit!("dram", &["bits"], Dram, MOS_MEMORY),
    circuit!("rom", &["bits"], Rom, MEMORY),
    circuit!("prom", &["bits"], Prom, MEMORY),
    circuit!("eeprom", CYCLING, Eeprom, MOS_MEMORY),
    circuit!("flash", CYCLING, Flash, MOS_MEMORY),
    Type { name: "vlsi", keys: &[VLSI, THERMAL], quality: quality::MICROCIRCUIT, read: vlsi },
    discrete("diode", &[&["style", "stress", "contact", "junctions"], THERMAL], diode),
    discrete("transistor", &[&["application", "rated_power", "stress"], THERMAL], transistor),
    discrete("mosfet", FET, |fields| fet(fields, 0.012)),
    discrete("led", &[THERMAL], |_| Some(Model::Led)),
    discrete("jfet", FET, |fields| fet(fields, 0.0045)),
];

const fn discrete(
    name: &'static str,
    keys: &'static [&'static [&'static str]],
    read: fn(Fields) -> Option<Model>,
) -> Type {
    Type { name, keys, quality: quality::SEMICONDUCTOR, read }
}

fn circuit(
    fields: Fields,
    size: &str,
    die: Die,
    technologies: Choices<Technology>,
) -> Option<Model> {
    let size = fields.required(size, |text| parse::whole(text, 1..=1 << 50));
    let technology = pick_or_first(fields, "technology", technologies);
    let c1 = fields.optional("c1", parse::positive);
    let years = fields.optional("years", parse::amount).unwrap_or(2.0);
    let cycling = matches!(die, Die::Eeprom | Die::Flash).then(|| cycling(fields));
    let package = ((fields.has("package") && !says_none(fields, "package")) || fields.has("pins"))
        .then(|| pick(fields, "package", tables::PACKAGES).zip(pins(fields)));
    Some(Model::Microcircuit(Microcircuit {
        die,
        size: size? as f64,
        technology: technology?,
        c1,
        cycling: cycling.flatten(),
        package: package.flatten(),
        years,
    }))
}

fn pins(fields: Fields) -> Option<u32> {
    fields.need("pins")?.whole(1..=MOST_PINS)
}

fn cycling(fields: Fields) -> Option<Cycling> {
    let cycles = fields.required("cycles", parse::amount);
    let cell = pick_or_first(fields, "cell", tables::EEPROM_CELLS);
    let pi_ecc = pick_or_first(fields, "ecc", tables::PI_ECC);
    Some(Cycling { cycles: cycles?, textured_poly: cell?, pi_ecc: pi_ecc? })
}

fn vlsi(fields: Fields) -> Option<Model> {
    let die_base = pick_or_first(fields, "die", tables::VLSI_DIES);
    let pi_mfg = pick_or_first(fields, "process", tables::PI_MFG);
    let area = fields.required("die_area", in_units(&[("mm2", 1.0), ("mm²", 1.0), ("cm2", 100.0)]));
    let lengths = &[("um", 1.0), ("µm", 1.0), ("μm", 1.0), ("nm", 1e-3)];
    let feature = fields.required("feature_size", in_units(lengths));
    let (pi_pt, pins) = (pick(fields, "package", tables::PI_PT), pins(fields));
    let esd_volts = fields.optional("esd", parse::volts).unwrap_or(0.0);
    Some(Model::Vlsi(Vlsi {
        die_base: die_base?,
        pi_mfg: pi_mfg?,
        square_millimetres: area?,
        feature_micrometres: feature?,
        pi_pt: pi_pt?,
        pins: pins?,
        esd_volts,
    }))
}

fn diode(fields: Fields) -> Option<Model> {
    let pi_c = pick_or_first(fields, "contact", tables::DIODE_CONTACTS);
    let junctions = fields.get("junctions").and_then(|node| node.whole(1..=1000)).unwrap_or(1);
    let style = pick(fields, "style", tables::DIODES)?;
    let stress = if style.stressed {
        fields.required("stress", parse::share)?
    } else {
        unused(fields, "stress", "on this style of diode");
        0.0
    };
    Some(Model::Diode { style, junctions, stress, pi_c: pi_c? })
}

fn transistor(fields: Fields) -> Option<Model> {
    let pi_a = pick(fields, "application", tables::TRANSISTOR_PI_A);
    let rated_watts = fields.required("rated_power", parse::watts);
    let stress = fields.required("stress", parse::share);
    Some(Model::Transistor { pi_a: pi_a?, rated_watts: rated_watts?, stress: stress? })
}

fn fet(fields: Fields, base: f64) -> Option<Model> {
    const SMALL_SIGNAL: Choices<Option<FetDuty>> = &[
        ("power", None),
        ("linear", Some(FetDuty::Linear)),
        ("switching", Some(FetDuty::Switching)),
    ];
    let duty = match pick(fields, "application", SMALL_SIGNAL)? {
        None => FetDuty::Power { rated_watts: fields.required("rated_power", parse::watts)? },
        Some(duty) => {
            unused(fields, "rated_power", "unless `application` is `power`");
            duty
        }
    };
    Some(Model::Fet { base, duty })
}
