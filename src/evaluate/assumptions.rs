//! What a verdict takes for granted.

use super::evaluator::Evaluator;
use super::figures::Evaluation;
use super::levels::AsilLimits;
use super::network::Setting;
use super::warnings::swollen_divisors;
use crate::study::{
    Asil, Design, Entry, Function, Protocol, Reach, Rigour, Rule, StatedGate, Study, Units,
};
use crate::units::decimal::listed;

/// What the figures of a design rest on, as sentences.
pub fn assumptions(evaluator: &Evaluator, evaluation: &Evaluation) -> Vec<String> {
    let (study, evaluator) = (evaluator.study, &evaluator.at(evaluation));
    let functions = study.functions.iter().zip(&evaluation.functions);
    let rated = functions
        .filter(|(function, figures)| function.targets.are_for_safety() || figures.asil > Asil::QM);
    let rated: Vec<&Function> = rated.map(|(function, _)| function).collect();
    let mut list = Vec::from_iter(illustrative(study, evaluation));
    let unrated = Vec::from_iter(study.functions.iter().filter(|function| !function.is_rated));
    if !unrated.is_empty() {
        list.push(format!(
            "{}: ideal switching where no coverage or common cause is stated, so no ASIL, PMHF, SPFM or LFM",
            listed(unrated.iter().map(|function| &function.name))
        ));
    }
    list.extend(weightless_buses(study));
    if Setting::of(study, &evaluation.design)
        .is_some_and(|s| matches!(s.bus.protocol, Protocol::Can(_)))
    {
        list.push(
            "On CAN, each node queues by priority, the message set includes any replicas' frames, and \
             errors come without bursts unless `burst_share` is given."
                .into(),
        );
    }
    if study.mission.rate_margin != 1.0 {
        list.push(format!("Every failure rate is multiplied by {}.", study.mission.rate_margin));
    }
    if !rated.is_empty() {
        list.extend(gates_and_votes(evaluator, evaluation, &rated));
        let mut units = evaluation.design.blocks.iter().flatten();
        if units.any(|units| {
            study.build(units.variant).is_some_and(|(_, build)| build.fitted.contains(&true))
        }) {
            list.push("Mechanisms never trip falsely, and do nothing for transient faults.".into());
        }
        let swollen = swollen_divisors(evaluator, evaluation);
        list.extend(
            swollen.iter().map(|swollen_divisor| format!("{}.", swollen_divisor.clause(study))),
        );
        let all = AsilLimits::of(Asil::D, study.asil_metrics);
        let left_out = all.map(|all| (all.spfm.is_none(), all.lfm.is_none()));
        list.extend(match left_out {
            Some((true, true)) => {
                Some("The ASIL rests on PMHF alone, without SPFM and LFM.".into())
            }
            Some((true, false)) => Some("The ASIL leaves the SPFM out.".into()),
            Some((false, true)) => Some("The ASIL leaves the LFM out.".into()),
            _ => None,
        });
        if !study.routes.is_empty() {
            list.push("The ASIL rests on PMHF, which leaves EMI out; the risk includes the routes that have `every`.".into());
        }
        list.extend(design_faults(evaluator, evaluation));
    }
    if (0..study.functions.len()).any(|function| !evaluator.compiled(function).repaired.is_empty())
    {
        list.push("A block whose warning is lit is repaired while others do its job, each on its own. The MTTF leaves that out, and so is a lower bound.".into());
    }
    list
}

/// What the ASIL says of design faults.
fn design_faults(evaluator: &Evaluator, evaluation: &Evaluation) -> Vec<String> {
    let study = evaluator.study;
    if evaluation.functions.iter().all(|function| function.capability.is_none()) {
        return vec!["The ASIL and SIL targets cover random hardware failures only. Meeting them is not a certification.".into()];
    }
    let mut list = Vec::new();
    let pieces = study.pieces_of(evaluation.design.blocks.iter().flatten());
    let flawless = pieces.filter(|&piece| study.rigour(piece) == Some(Rigour::Flawless));
    let flawless =
        indexmap::IndexSet::<_>::from_iter(flawless.map(|piece| &study.part(piece).name));
    if !flawless.is_empty() {
        list.push(format!("{}: no design faults (stated)", listed(flawless)));
    }
    let functions = study.functions.iter().zip(&evaluation.functions);
    let unjudged = Vec::from_iter(
        functions
            .filter(|(_, figures)| figures.capability.is_none())
            .map(|(function, _)| &function.name),
    );
    if !unjudged.is_empty() {
        list.push(format!(
            "{}: no part states a level, so the ASIL covers random hardware failures only",
            listed(unjudged)
        ));
    }
    list.push("Different families share no design fault, which an analysis of dependent failures must show. Meeting the targets is not a certification.".into());
    list
}

/// The limits that the network has no part in, since no bus says what it uses.
fn weightless_buses(study: &Study) -> Option<String> {
    let buses = &study.blocks[study.network.as_ref()?.block].candidates;
    let is_left_out = |&at: &usize| {
        study.resources[at].limit.is_some()
            && buses.iter().all(|&bus| !study.part(bus).states_use[at])
    };
    let names = Vec::from_iter(
        (0..study.resources.len()).filter(is_left_out).map(|at| &study.resources[at].name),
    );
    names.first()?;
    Some(format!(
        "The limit on {} is for the blocks alone, since no bus has `uses` for it.",
        listed(names)
    ))
}

/// What lies under some functions in a design.
fn picked(study: &Study, design: &Design, functions: &[&Function]) -> Reach {
    study.picked(functions.iter().map(|function| Entry::Gate(function.needs)), &design.choices)
}

/// Whether in a design a function has such a gate, with an entry to spare.
fn has_spare_gate(
    study: &Study,
    design: &Design,
    function: &Function,
    wanted: impl Fn(&StatedGate) -> bool,
) -> bool {
    picked(study, design, &[function]).gates.iter().map(|&id| &study.gates[id]).any(|gate| {
        let left = gate.entries.iter().filter(|&&entry| !study.leaves(entry, &design.choices));
        wanted(gate) && matches!(gate.rule, Rule::AtLeast(need) if need < left.count())
    })
}

/// Votes, masks and lanes are all taken as perfect.
fn gates_and_votes(
    evaluator: &Evaluator,
    evaluation: &Evaluation,
    rated: &[&Function],
) -> Vec<String> {
    let study = evaluator.study;
    let (mut voting, mut too_few) = (Vec::new(), Vec::new());
    let blocks = picked(study, &evaluation.design, rated).blocks;
    for id in blocks.into_iter().filter(|&id| study.blocks[id].voted) {
        let outvotes = study.blocks[id].outvotes(Units::total(&evaluation.design.blocks[id]));
        if outvotes { &mut voting } else { &mut too_few }.push(study.blocks[id].name.as_str());
    }
    let with_gate = |wanted: fn(&StatedGate) -> bool| -> Vec<&str> {
        let has =
            |function: &&&Function| has_spare_gate(study, &evaluation.design, function, wanted);
        rated.iter().filter(has).map(|function| function.name.as_str()).collect()
    };
    let sentences = [
        (voting, "the vote is perfect; only a block beside it can stand for its voter"),
        (too_few, "under three powered units, so the vote masks nothing"),
        (
            with_gate(|gate| gate.masks),
            "a gate that masks votes perfectly; only a block beside it can stand for its voter",
        ),
        (
            with_gate(|gate| gate.independent),
            if study.common_causes.is_empty() {
                "no common cause between lanes (stated)"
            } else {
                "no common cause between lanes but those under `common_causes` (stated)"
            },
        ),
    ];
    let applying = sentences.iter().filter(|(names, _)| !names.is_empty());
    applying.map(|(names, what)| format!("{}: {what}", listed(names))).collect()
}

/// A sentence on the parts of a design whose figures are made up, if it has any.
pub fn illustrative(study: &Study, evaluation: &Evaluation) -> Option<String> {
    let mut parts: Vec<usize> = study
        .pieces_of(evaluation.design.blocks.iter().flatten())
        .map(|variant| variant.part)
        .collect();
    parts.sort_unstable();
    parts.dedup();
    parts.retain(|&part| study.parts[part].illustrative);
    let names: Vec<&str> = parts.iter().map(|&part| study.parts[part].name.as_str()).collect();
    (!names.is_empty()).then(|| format!("Illustrative data: {}.", listed(&names)))
}
