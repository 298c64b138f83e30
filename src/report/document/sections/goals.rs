//! The safety goals, and the mechanisms that the metrics take credit for.

use super::links;
use super::phrases::block_for;
use crate::evaluate::Evaluation;
use crate::report::document::model::Report;
use crate::report::document::model::fmeda::{cited, source_of_mechanism, source_of_part};
use crate::report::number::coverage;
use crate::report::topics::faults;
use crate::report::words::{counted, targets};
use crate::report::{Listing, Table, row};
use crate::study::{Block, BlockId, Function, Mode, Part, Study, Units};
use crate::units::Probability;
use indexmap::{IndexMap, IndexSet};

/// A mechanism's name, what it does, and the source of that.
type Credit = (String, String, String);

pub fn goals(study: &Study) -> Listing {
    let mut table =
        Table::new(["function", "safety goal", "safe state", "fault-tolerant time", "targets"])
            .align_right([3]);
    for (at, function) in study.functions.iter().enumerate() {
        let time = function.fault_tolerant_time.map_or("not given".into(), |time| time.to_string());
        let (goal, safe_state) = (
            function.goal.as_deref().unwrap_or("not given"),
            if function.safe_state { "yes" } else { "no" },
        );
        table.push(row![
            &function.name,
            goal,
            safe_state,
            time,
            targets::stated(study, at).join(", ")
        ]);
    }
    Listing::new("The safety goals", table)
        .linking(0, (0..study.functions.len()).map(|at| Some(links::function(at))))
        .noting("A mechanism that states its time counts only where that fits. Any other is taken to act in time, which is not checked.")
}

/// A block that functions see differently has rows for each of them.
pub fn mechanisms(report: &Report, chosen: &Evaluation) -> Listing {
    let (study, mut links) = (report.study, Vec::new());
    let mut table = Table::new(["block", "mechanism", "coverage", "source"]);
    for (id, units) in chosen.design.present().filter(|&(id, _)| study.blocks[id].chain.is_none()) {
        let views = report
            .evaluator
            .views_through(id)
            .map(|(view, function)| (function, credits(report, id, view, function, units)));
        let views = Vec::from_iter(views);
        let mut told = IndexSet::new();
        for (function, credits) in &views {
            for credit @ (name, claims, source) in credits {
                let function =
                    function.filter(|_| !views.iter().all(|(_, others)| others.contains(credit)));
                if told.insert((function, credit)) {
                    table.push(row![block_for(study, id, function), name, claims, source]);
                    links.push(links::block(report, id, function));
                }
            }
        }
    }
    Listing::new("The safety mechanisms, and where their coverage comes from", table)
        .linking(0, links)
        .noting("A block that is not listed has no coverage, or a chain of its own.")
}

fn credits(
    report: &Report,
    id: BlockId,
    view: usize,
    function: Option<usize>,
    units: &[Units],
) -> IndexSet<Credit> {
    let (study, mut credits) = (report.study, IndexSet::new());
    let (block, function) =
        (&study.blocks[id], function.map(|function| &study.functions[function]));
    let redundancy = report.evaluator.redundancy(id, view, units);
    for (&Units { variant, .. }, kind) in units.iter().zip(&redundancy.kinds) {
        if let Some((assembly, build)) = study.build(variant) {
            for mechanism in assembly.fitted(&build) {
                let is_late = !mechanism.covers.is_empty()
                    && function.is_some_and(|function| {
                        !mechanism.is_in_time(function.fault_tolerant_time)
                    });
                let claims = faults::claims(assembly, mechanism)
                    + if is_late { "; too slow to cover" } else { "" };
                credits.insert((mechanism.name.clone(), claims, source_of_mechanism(mechanism)));
            }
        }
        for (piece, _) in study.pieces(variant) {
            credits.extend(named_by_modes(study.part(piece), function));
        }
        credits.extend(of_whole_unit(
            block,
            study.part(variant),
            [kind.coverage, kind.latent_coverage],
        ));
    }
    if redundancy.count > 1 && redundancy.cross_check.value() > 0.0 {
        credits.insert((
            "cross-check".into(),
            format!("{} of uncovered faults", coverage(redundancy.cross_check)),
            cited(&block.place),
        ));
    }
    credits
}

/// The mechanisms that a supplier's sheet names.
fn named_by_modes(part: &Part, function: Option<&Function>) -> Vec<Credit> {
    let mut by_name = IndexMap::<(&String, &str), Vec<(&Mode, Probability)>>::new();
    for mode in &part.modes {
        let treatment = mode.to(function.map(|function| function.name.as_str()));
        for (name, verb, figure) in [
            (&mode.mechanism, "covers", treatment.coverage),
            (&mode.latent_mechanism, "reveals", treatment.latent_coverage),
        ] {
            if let Some(name) = name.as_ref().filter(|_| figure.value() > 0.0) {
                by_name.entry((name, verb)).or_default().push((mode, figure));
            }
        }
    }
    let mut credits = Vec::new();
    for ((name, verb), mut modes) in by_name {
        let source = cited(&modes[0].0.place);
        modes.sort_by(|(_, a), (_, b)| a.value().total_cmp(&b.value()));
        let [low, high] = [modes[0], modes[modes.len() - 1]].map(|(_, figure)| coverage(figure));
        let range = if low == high { low } else { format!("{low} to {high}") };
        credits.push((
            format!("{name}, in {}", part.name),
            format!("{verb} {} {range}", counted(modes.len(), "mode")),
            source,
        ));
    }
    credits
}

fn of_whole_unit(
    block: &Block,
    part: &Part,
    [of_dangerous, of_latent]: [Probability; 2],
) -> Vec<Credit> {
    let mut shares = vec![
        ("dangerous", of_dangerous, origin(part, block.coverage, part.coverage)),
        ("latent", of_latent, origin(part, block.latent_coverage, part.latent_coverage)),
    ];
    shares.retain(|&(_, share, _)| share != Probability::ZERO);
    let mut credits = Vec::new();
    for same in shares.chunk_by(|(.., a), (.., b)| a == b) {
        let each =
            same.iter().map(|(kind, share, _)| format!("{} of {kind} faults", coverage(*share)));
        credits.push((
            format!("all of {}", part.name),
            Vec::from_iter(each).join("; "),
            same[0].2.clone(),
        ));
    }
    credits
}

/// Where a coverage comes from, given what the block and the part state.
fn origin(part: &Part, of_block: Option<Probability>, of_part: Option<Probability>) -> String {
    match (of_block, of_part) {
        (Some(_), _) => "the block's own key".into(),
        (None, None) if part.takes_coverages() => "assumed: the study does not state it".into(),
        _ if part.assembly.is_some() => "worked out from its items and mechanisms".into(),
        _ => source_of_part(part),
    }
}
