//! What must hold in every architecture of a study, whichever the search would pick.

use crate::diagnostic::{Diagnostic, Mend};
use crate::study::{Choices, Entry, GateId, Holds, Producer, Reach, Rule, Study};
use crate::units::decimal::quoted;
use crate::yaml::Node;
use std::ops::RangeInclusive;

/// Records its errors and warnings in the file of `top`.
pub fn check(top: Node, study: &Study) {
    let reach = study.reach(study.roots(), |_, _| true);
    for &id in study.named_gates.iter().filter(|id| reach.gates.binary_search(id).is_err()) {
        let gate = &study.gates[id];
        let name = quoted(gate.name.as_deref().unwrap_or_default());
        let effect = if gate.decision().is_some() { "is never decided" } else { "has no effect" };
        let cause = format!("no function needs the gate {name}, so it {effect}");
        let remedy =
            "Add it to the `needs` of a function, which need have no targets; or remove it.";
        top.record_warning(Diagnostic::new(cause, remedy).at(&gate.place));
    }
    for &id in reach.gates.iter().filter(|_| !study.decisions.is_empty()) {
        check_gate(top, study, id);
    }
    let Some(network) = study.network.as_ref().filter(|network| !network.producers.is_empty())
    else {
        return;
    };
    let has = |reach: &Reach, producer: &Producer| match producer {
        Producer::Block(block) => reach.blocks.contains(block),
        Producer::Task(task) => reach.decisions.contains(task),
    };
    // A block that no function names is always there.
    if network
        .producers
        .iter()
        .any(|producer| matches!(producer, Producer::Block(_)) && !has(&reach, producer))
    {
        return;
    }
    let sends = |reach: &Reach| network.producers.iter().any(|producer| has(reach, producer));
    let silent = study.witness(|choices| match study.reaches(choices, sends) {
        Holds::Yes => Holds::No,
        Holds::No => Holds::Yes,
        open @ Holds::DependsOn(_) => open,
    });
    if let Some(when) = described(study, silent) {
        let remedy =
            "List a `producer` for each alternative, or name a task that a function needs.";
        let error = Diagnostic::new(format!("the network has no `producer`{when}"), remedy);
        top.record(error.at(&study.blocks[network.block].place));
    }
}

fn check_gate(top: Node, study: &Study, id: GateId) {
    let gate = &study.gates[id];
    let need = match gate.rule {
        Rule::All => 1,
        Rule::AtLeast(need) => need,
        Rule::Choose(_) => return,
    };
    let left_with = |counts| {
        described(study, study.witness(|choices| has_entries(study, id, &counts, choices)))
    };
    if let Some(when) = left_with(0..=need - 1) {
        let cause = format!("this gate has too few entries{when}");
        let remedy = "Add an entry that is always there, or tie the decisions by one name.";
        return top.record(Diagnostic::new(cause, remedy).at(&gate.place));
    }
    if let Some(when) = (gate.masks && !gate.masks_two && gate.entries.len() > 2)
        .then(|| left_with(2..=2))
        .flatten()
    {
        let cause = format!(
            "`masks` has two entries{when}, and of two that disagree nothing says which is right"
        );
        let remedy = "Choose between whole gates instead: one that masks over three entries, and one that does not.";
        let mend = Mend::add(&gate.place, serde_json::json!({"masks_two": true}));
        top.record(Diagnostic::new(cause, remedy).at(&gate.place).mended_by([mend]));
    }
    for &entry in gate.entries.iter().filter(|_| gate.rule == Rule::All) {
        let Entry::Gate(choice) = entry else { continue };
        let choice = &study.gates[choice];
        let Some(decision) = choice.decision() else { continue };
        // A decision that stands elsewhere too may well cost something there.
        let is_tied =
            study.gates.iter().filter(|gate| gate.decision() == Some(decision)).count() > 1;
        if choice.entries.contains(&Entry::Nothing) && !is_tied {
            let name = quoted(&study.decisions[decision].name);
            let cause = format!(
                "{name} may pick nothing where all entries are needed, so the search would just drop it"
            );
            let remedy = "Put it in an `any`, beside what it backs up.";
            top.record_warning(Diagnostic::new(cause, remedy).at(&choice.place));
        }
    }
}

/// Whether a gate is there with a number of entries among `counts`.
fn has_entries(
    study: &Study,
    id: GateId,
    counts: &RangeInclusive<usize>,
    choices: &Choices,
) -> Holds {
    let (mut sure, mut open) = (0, Vec::new());
    for &entry in &study.gates[id].entries {
        match study.may_leave(entry, choices) {
            Holds::Yes => {}
            Holds::No => sure += 1,
            Holds::DependsOn(decision) => open.push(decision),
        }
    }
    match open.first() {
        _ if sure > *counts.end() || sure + open.len() < *counts.start() => Holds::No,
        Some(&decision) => Holds::DependsOn(decision),
        None => study.reaches(choices, |reach| reach.gates.binary_search(&id).is_ok()),
    }
}

/// The end of a sentence on when something holds; `None` if it never does.
fn described(study: &Study, witness: Result<Option<Choices>, ()>) -> Option<String> {
    let Ok(choices) = witness else {
        return Some(", for all that can be told of so many decisions".into());
    };
    let name = study.choices_name(&choices?);
    Some(if name.is_empty() { name } else { format!(" with {name}") })
}
