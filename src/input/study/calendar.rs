//! A mission's `calendar`.

use crate::diagnostic::{Diagnostic, Error, Result};
use crate::input::forms::*;
use crate::input::keys::{Keys, keys};
use crate::input::{plausible, temperature};
use crate::rates::cycles;
use crate::study::handbook::Timing;
use crate::study::{Calendar, Mission, Part};
use crate::units::decimal::quoted;
use crate::yaml::{Document, Node};
use serde_json::{Value, json};

const KEYS: Keys<Calendar> = keys!(Calendar {
    service => quantity("The time in service, with the power on or off", "15 y");
    off => merged([temperature::mission_schema(), json!({"description": "The temperature with the power off. Default: 14 C."})]);
    cycles => cycles::schema();
} others { service, off, cycles });

pub const CALENDAR: Form<Calendar> = Form {
    read,
    write,
    schema: |about| merged([object(KEYS.schema(), &["service"]), json!({"description": about})]),
};

fn read(node: Node) -> Option<Calendar> {
    let fields = node.fields(KEYS.names)?;
    let service =
        fields.need("service").and_then(|own| plausible::long_time(own, plausible::duration));
    let off = fields.get("off").and_then(temperature::read).unwrap_or_default().phases;
    let cycles = fields.get("cycles").map_or(Some(Vec::new()), cycles::read);
    Some(Calendar { service: service?, off, cycles: cycles? })
}

fn write(Calendar { service, off, cycles }: Calendar) -> Value {
    json!({
        "service": (DURATION.write)(service),
        "off": (!off.is_empty()).then(|| temperature::write_phases(&off)),
        "cycles": (!cycles.is_empty()).then(|| cycles::write(&cycles)),
    })
}

/// The calendar under which parts that need one are listed where no mission is given.
pub fn usual_for(parts: &[Part]) -> Option<Calendar> {
    parts.iter().find(|part| part.takes(Timing::Calendar) || part.takes(Timing::Cycles))?;
    let usual = json!({"service": "15 y", "cycles": cycles::STANDARD[0]});
    Document::of(&usual).read(read).ok().map(|loaded| loaded.value)
}

/// Refuses a part whose rate cannot be worked out without more of a calendar.
pub fn check(mission: &Mission, parts: &[Part]) -> Result<()> {
    let has_cycles = mission.calendar.as_ref().is_some_and(|own| !own.cycles.is_empty());
    let fault = |part: &Part| {
        let (has, keys) = if !has_cycles && part.takes(Timing::Cycles) {
            (
                "a package that ages with thermal cycles, and the mission has none",
                "service: 15 y, cycles: motor-control",
            )
        } else if mission.calendar.is_none() && part.takes(Timing::Calendar) {
            ("a rate per calendar hour, and the mission has no calendar", "service: 15 y")
        } else {
            return None;
        };
        let remedy = format!("Give the mission one, such as `calendar: {{{keys}}}`.");
        Some(Diagnostic::new(format!("{} has {has}", quoted(&part.name)), remedy).at(&part.place))
    };
    Error::unless_empty(parts.iter().filter_map(fault).collect())
}

pub fn warn_of_idle_keys(node: Node, parts: &[Part]) {
    for (key, timing, handbook) in [
        ("off", Timing::Rest, "uses `sn29500`"),
        ("cycles", Timing::Cycles, "has a package by `iec62380`"),
    ] {
        if let Some(own) = node.peek(key).filter(|_| !parts.iter().any(|part| part.takes(timing))) {
            own.warn(format!("`{key}` has no effect, because no part {handbook}"), "Remove it.");
        }
    }
}
