//! A study's `functions`: what each needs, and its targets.

use super::gates::{self, Gates};
use crate::diagnostic::Diagnostic;
use crate::input::forms::*;
use crate::input::keys::{Keys, keys};
use crate::input::plausible;
use crate::study::{Function, Study, Targets, Tolerance};
use crate::units::parse;
use crate::yaml::Node;
use serde_json::{Value, json};

pub const KEYS: Keys<Function> = keys!(Function {
    goal: TEXT => "The safety goal in words. The report shows it.";
    fault_tolerant_time: POSITIVE_SPAN => "The time from a fault to the hazard";
    needs => link("entry");
    safe_state => (FLAG.schema)("Is a detected loss safe?");
    targets => object(TARGET_KEYS.schema(), &[]);
} others { name, needs, states_safe_state, safe_state, is_rated, has_levels, targets, place });

pub const TARGET_KEYS: Keys<Targets> = keys!(Targets {
    asil: ASIL => "The least ASIL.";
    reliability: NEAR_ONE => "The least probability of working at the end of the lifetime.";
    mttf: MEAN_TIME => "The least mean time to failure";
    pmhf: RATE => "The highest PMHF";
    spfm: NEAR_ONE => "The least single-point fault metric.";
    lfm: NEAR_ONE => "The least latent fault metric.";
    risk: RATE => "The highest PMHF and EMI risk together";
    sil: SIL => "The least SIL.";
} others { sil_hardware });

const SIL: Form<u8> = Form {
    read: |node| node.parse(|text| Ok(parse::whole(&plausible::level(text, "SIL"), 1..=4)? as u8)),
    write: Value::from,
    schema: |about| json!({"description": about, "anyOf": [{"enum": [1, 2, 3, 4]}, {"type": "string"}]}),
};

pub fn read<'a>(node: Node<'a>, gates: &mut Gates<'a, '_>) -> Option<Function> {
    let fields = node.fields(KEYS.names)?;
    let needs = fields.need("needs").and_then(|needs| gates.top(needs));
    let targets = fields.get("targets").map_or(Some(Targets::default()), targets);
    let read = KEYS.read(fields, bare(node.key(), node.place()));
    let safe_state = fields.get("safe_state").and_then(FLAG.read).unwrap_or(false);
    Some(Function {
        needs: needs?,
        targets: targets?,
        states_safe_state: safe_state,
        safe_state,
        ..read
    })
}

fn bare(name: &str, place: crate::diagnostic::Place) -> Function {
    Function {
        name: name.into(),
        goal: None,
        fault_tolerant_time: None,
        needs: 0,
        states_safe_state: false,
        safe_state: false,
        is_rated: true,
        has_levels: false,
        targets: Targets::default(),
        place,
    }
}

fn targets(node: Node) -> Option<Targets> {
    let targets = TARGET_KEYS.read(node.fields(TARGET_KEYS.names)?, Targets::default());
    Some(Targets { sil_hardware: targets.sil, ..targets })
}

/// Holds what the network tolerates to the fault-tolerant time of each function that may need it.
pub fn shorten_outages(top: Node, study: &mut Study) {
    let Some(network) = &study.network else { return };
    let stated = match network.tolerance {
        Some(Tolerance::Outage(outage)) => outage,
        Some(Tolerance::Losses(losses)) => network.cycles[network.cycles.len() - 1].times(losses),
        None => return,
    };
    let mut shortest = None;
    for (function, root) in study.functions.iter().zip(study.roots()) {
        let Some(time) = function.fault_tolerant_time else { continue };
        if !study.reach([root], |_, _| true).blocks.contains(&network.block) {
            continue;
        }
        shortest = Some(time.min(shortest.unwrap_or(time)));
        if time < stated {
            let name = &function.name;
            let cause = format!(
                "the network tolerates an outage of {stated}, so the shorter fault-tolerant time of `{name}`, {time}, is used"
            );
            let remedy = "Shorten what the network tolerates, or correct the time.";
            top.record_warning(Diagnostic::new(cause, remedy).at(&function.place));
        }
    }
    if let Some(network) = &mut study.network {
        network.fault_tolerant_time = shortest;
    }
}

pub fn write(function: &Function, study: &Study) -> Value {
    let needs = gates::write_gate(function.needs, study);
    let targets = TARGET_KEYS.write(&function.targets, &Targets::default(), Value::Null);
    let safe_state = function.states_safe_state.then_some(true);
    let by_hand = json!({"needs": needs, "safe_state": safe_state, "targets": targets});
    KEYS.write(function, &bare("", Default::default()), by_hand)
}
