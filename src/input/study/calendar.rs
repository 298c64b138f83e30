//! A mission's `calendar`.

use crate::input::forms::*;
use crate::input::keys::{Keys, keys};
use crate::input::{plausible, temperature};
use crate::rates::cycles;
use crate::study::handbook::Timing;
use crate::study::{Calendar, Part};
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
    let service = fields.need("service").and_then(plausible::lifetime_in);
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
    parts.iter().find(|part| part.needs_calendar())?;
    let usual = json!({"service": "15 y", "cycles": cycles::STANDARD[0]});
    Document::of(&usual).read(read).ok().map(|loaded| loaded.value)
}

pub fn warn_of_idle_keys(node: Node, parts: &[Part]) {
    for (key, timing, handbook) in [
        ("off", Timing::Rest, "uses `sn29500`"),
        ("cycles", Timing::Cycles, "has a package by `iec62380`"),
    ] {
        if let Some(node) = node.peek(key).filter(|_| !parts.iter().any(|part| part.takes(timing)))
        {
            node.warn(format!("`{key}` has no effect, because no part {handbook}"), "Remove it.");
        }
    }
}
