//! Searches of longer and longer shortlists, until the best design is within their cutoff.

use super::relaxation::{Open, Relaxation};
use crate::diagnostic::Result;
use crate::evaluate::{Evaluation, Evaluator, Mttf, Requirement, Target};
use crate::search::answer::Answer;
use crate::search::control::{Control, Method, Progress};
use crate::search::findings::{Findings, by_model};
use crate::search::margins::SAME_COST;
use crate::search::proof::{ProofMethod, Stop};
use crate::search::units::{MOST_IN_BLOCK, check_size, leaders, number};
use crate::study::{Block, BlockId, Objective, Study};
use crate::units::Rate;
use crate::units::tolerance::EQUAL;

/// With more choices than this, a shortlist is quicker than listing them all.
const WORTH_A_SHORTLIST: f64 = 2000.0;
/// Each architecture takes a search of its own.
const FEW_ARCHITECTURES: usize = 50;
/// The first cutoff lies this share above the bound, and the gap grows by this factor.
const FIRST_GAP: f64 = 0.002;
const GROWTH: f64 = 1.6;

fn is_mixed(block: &Block) -> bool {
    block.mix && block.count.max > 1
}

/// The blocks of assemblies with more choices than `most`. Units that may differ are listed for as
/// long as that is possible, since the bounds on them are weaker.
fn above(study: &Study, most: f64) -> Vec<BlockId> {
    let is_open = |block: &Block| {
        block.candidates.iter().any(|&own| study.part(own).assembly.is_some())
            && number(study, block) > if is_mixed(block) { MOST_IN_BLOCK } else { most }
    };
    leaders(study).into_iter().filter(|&id| is_open(&study.blocks[id])).collect()
}

fn open(study: &Study, control: &Control) -> Vec<BlockId> {
    above(study, if control.never_lists_builds { 0.0 } else { WORTH_A_SHORTLIST })
}

/// Whether some block of assemblies has so many choices that a front takes long.
pub fn has_vast_block(study: &Study) -> bool {
    !above(study, WORTH_A_SHORTLIST).is_empty()
}

/// Whether the study's choices cannot all be listed, for the builds of its assemblies.
pub fn is_needed(study: &Study, control: &Control) -> bool {
    !open(study, control).is_empty()
        && (control.never_lists_builds || check_size(study, |_| false).is_err())
}

/// Whether to look for the best design by shortlists. For the least risk, and among many
/// architectures, they are a last resort.
pub fn is_wanted(study: &Study, control: &Control) -> bool {
    let mut architectures = 0..FEW_ARCHITECTURES;
    is_needed(study, control)
        || study.objective == Objective::Cost
            && !open(study, control).is_empty()
            && study.each_architecture(&mut |_| architectures.next().is_some())
}

/// The study that asks for the cheapest design whose risk is at most `cap`.
pub fn cheapest_within(study: &Study, cap: f64) -> Study {
    let mut capped = Study { objective: Objective::Cost, ..study.clone() };
    for function in study.risk_functions().into_iter().filter(|_| cap.is_finite()) {
        let own = &mut capped.functions[function].targets.risk;
        *own = Some(Rate(own.map_or(cap, |own| own.0.min(cap))));
    }
    capped
}

/// The study has one architecture.
pub fn search(evaluator: &Evaluator, control: &Control, count: usize) -> Result<Findings> {
    let (study, open) = (evaluator.study, open(evaluator.study, control));
    if open.is_empty() {
        return by_model(evaluator, &Default::default(), control, count);
    }
    check_size(study, |block| open.contains(&block))?;
    let run = |mixed: &[BlockId], ceiling| {
        let open = Open { blocks: &open, mixed };
        let mut findings = match study.objective {
            Objective::Cost => cheapest(evaluator, open, control, count, ceiling),
            Objective::Risk => safest(evaluator, open, control, count),
        };
        findings.iter_mut().for_each(|own| own.proof.method = ProofMethod::BranchAndBound);
        findings
    };
    let alike = run(&[], f64::INFINITY)?;
    let mixed = Vec::from_iter(open.iter().copied().filter(|&id| is_mixed(&study.blocks[id])));
    if mixed.is_empty() {
        return Ok(alike);
    }
    // The best design with identical lanes is one to beat, and to fall back on.
    let (stop, start) = (alike.answer.stop(), alike.answer.into_best());
    let mut parts = mixed.iter().flat_map(|&id| &study.blocks[id].candidates);
    if stop.is_some() || parts.any(|&own| study.part(own).assembly.is_none()) {
        let reason = stop.map_or(Stop::TooLarge, |(_, reason)| reason);
        return Ok(Findings::of(Answer::Stopped { best: start, bound: 0.0, reason }));
    }
    let ceiling = start.as_ref().filter(|_| count == 1).map(|own| own.cost.total);
    let mut findings = run(&mixed, ceiling.unwrap_or(f64::INFINITY) * (1.0 + SAME_COST))?;
    if let Answer::Stopped { best, .. } = &mut findings.answer {
        let value = |own: &Evaluation| own.objective(study.objective);
        *best = best.take().into_iter().chain(start).min_by(|a, b| value(a).total_cmp(&value(b)));
    }
    Ok(findings)
}

/// Some valid design must cost no more than `known`, unless that is infinite.
fn cheapest(
    evaluator: &Evaluator,
    open: Open,
    control: &Control,
    count: usize,
    known: f64,
) -> Result<Findings> {
    let stopped = |best, bound, reason| Ok(Findings::of(Answer::Stopped { best, bound, reason }));
    let mut relaxation = match Relaxation::new(evaluator, open, control) {
        Ok(relaxation) => relaxation,
        Err(reason) => return stopped(None, 0.0, reason),
    };
    let limit =
        Requirement::all(evaluator.study).into_iter().find(|own| own.target == Target::Cost);
    // No design that is wanted costs more than the ceiling, and no valid one less than the bound.
    let mut ceiling =
        relaxation.dearest().min(known).min(limit.map_or(f64::INFINITY, Requirement::edge));
    let root = relaxation.bound();
    let (mut best, mut bound) = (None::<Evaluation>, root);
    let mut gap = FIRST_GAP * if root > 0.0 { root } else { ceiling };
    loop {
        control.report(Progress::Bound(bound.min(ceiling)));
        let cutoff = ceiling.min(root + gap);
        let lists = match relaxation.shortlists(cutoff) {
            Ok(lists) => lists,
            Err(reason) => return stopped(best, bound, reason),
        };
        let found = by_model(evaluator, &lists, &control.unobserved(), count)?;
        let own = found.answer.clone().into_best();
        let last = if count > 1 { found.runners_up.get(count - 2) } else { own.as_ref() };
        ceiling = ceiling.min(last.map_or(f64::INFINITY, |own| own.cost.total * (1.0 + SAME_COST)));
        best = own.into_iter().chain(best).min_by(|a, b| a.cost.total.total_cmp(&b.cost.total));
        best.iter().for_each(|best| control.report(Progress::Found(best.cost.total)));
        match found.answer.stop() {
            Some((_, Stop::Greedy)) if best.is_none() && cutoff < ceiling => {}
            Some((_, reason)) => return stopped(best, bound, reason),
            None if ceiling <= cutoff => return Ok(Findings { greedy: None, floor: 0.0, ..found }),
            None => bound = cutoff.min(best.as_ref().map_or(cutoff, |best| best.cost.total)),
        }
        gap *= GROWTH;
    }
}

/// The cheapest design under ever lower caps on the risk, until there is none. Every other cap is
/// bold, and halves the range in logarithms.
fn safest(evaluator: &Evaluator, open: Open, control: &Control, count: usize) -> Result<Findings> {
    let (mut best, mut floor, mut is_bold) = (None::<Evaluation>, 0.0f64, false);
    let mut exact = control.unobserved();
    exact.method = Method::Auto;
    loop {
        // A target is met up to `EQUAL` beyond it, so this asks for a risk that is less by that much.
        let ceiling = best.as_ref().map_or(f64::INFINITY, |best| best.risk * (1.0 - 2.0 * EQUAL));
        if ceiling <= floor {
            let ranking_stop = (count > 1 && best.is_some()).then_some(Stop::TooLarge);
            return Ok(Findings { ranking_stop, ..Findings::of(Answer::proved(best)) });
        }
        let cap = if is_bold { (ceiling * floor.max(ceiling / 16.0)).sqrt() } else { ceiling };
        let capped = cheapest_within(evaluator.study, cap);
        let answer = cheapest(&Evaluator::new(&capped)?, open, &exact, 1, f64::INFINITY)?.answer;
        let stop = answer.stop();
        match answer.into_best() {
            Some(found) => best = Some(evaluator.evaluate(&found.design, Mttf::Targeted)),
            None if stop.is_none() => floor = cap,
            None => {}
        }
        best.iter().for_each(|best| control.report(Progress::Found(best.risk)));
        if let Some((_, reason)) = stop {
            return Ok(Findings::of(Answer::Stopped { best, bound: floor, reason }));
        }
        is_bold = !is_bold;
    }
}
