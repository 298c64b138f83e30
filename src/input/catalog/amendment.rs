//! What a study adds to a part or a bus of a catalog, under `amend`.

use super::modes::TRANSIENT;
use super::part::{self, Entry, SIL_TYPE, WARMING};
use crate::input::forms::*;
use crate::input::keys::{Keys, keys};
use crate::study::Part;
use crate::yaml::Node;
use serde_json::Value;

const KEYS: Keys<Part> = keys!(Part {
    coverage: NEAR_ONE => "The share of failures that its diagnostics detect.";
    latent_coverage: NEAR_ONE => "The share of a spare's failures that light a warning.";
    transient: TRANSIENT => "Its transient faults.";
    self_heating: WARMING => "The junction's rise above ambient";
    sil_type: SIL_TYPE => "For a SIL: A if it is simple, B if it is complex.";
    asil: RIGOUR => "The level that it was developed to, or `none` if it can have no design fault.";
    family: TEXT => "Parts of one family share their design faults.";
    fails_silent: FLAG => "Can a design fault only silence it?";
    development_cost: AMOUNT => "Paid once if a design has it anywhere.";
    uses => named(number("What one unit uses of this resource."));
});

pub fn schema() -> Value {
    named(object(KEYS.schema(), &[]))
}

/// An amendment only fills in: a catalog that is revised to state a value is never overruled.
pub fn apply(node: Node, entry: &mut Entry) {
    let Some(fields) = node.fields(KEYS.names) else { return };
    let refuse = |value: Node| {
        let cause = format!("the catalog already settles {} for {}", value.title(), node.title());
        value.error(cause, "Remove it here, or define the whole part under `parts`.");
    };
    let old = &entry.part;
    for (key, is_settled) in [
        ("coverage", old.coverage.is_some() || !old.takes_coverages()),
        ("latent_coverage", old.latent_coverage.is_some() || !old.takes_coverages()),
        ("transient", old.transient.is_some() || old.assembly.is_some()),
        ("self_heating", old.self_heating.is_some()),
        ("sil_type", old.sil_type.is_some()),
        ("asil", old.asil.is_some() || old.assembly.is_some()),
        ("family", old.family.is_some()),
        ("fails_silent", old.fails_silent),
        ("development_cost", old.development_cost > 0.0),
    ] {
        if let Some(value) = fields.get(key).filter(|_| is_settled) {
            refuse(value);
        }
    }
    entry.part = KEYS.read(fields, old.clone());
    part::check_wear(node, &entry.part);
    let Some(uses) = fields.get("uses") else { return };
    for (name, amount) in part::uses(uses).unwrap_or_default() {
        match uses.peek(&name).filter(|_| entry.uses.iter().any(|(known, _)| *known == name)) {
            Some(value) => refuse(value),
            None => entry.uses.push((name, amount)),
        }
    }
}
