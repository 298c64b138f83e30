//! From a study's targets to constraints, which are the same in all its architectures.

use super::constraint::{Constraint, HIGHEST_BOUND, Measured, Ratio, Sil};
use super::curves::{CurveCache, Grid};
use crate::evaluate::{Figure, Requirement, Target};
use crate::reliability::Measure;
use crate::search::control::Control;
use crate::search::ids::{ConstraintId, SubproblemId};
use crate::search::proof::Stop;
use crate::search::space::Space;
use crate::study::Study;
use crate::units::Probability;
use index_vec::IndexVec;
use rustc_hash::FxHashSet;

/// A target that is costly to search with and often holds by itself. It is left out until a design
/// misses it: the best design without it, if it meets it, is the best with it too.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Deferred {
    Mttf(usize),
    /// SPFM and LFM of a function with nested gates, where they would weaken dominance.
    Ratios(usize),
}

/// They have no members yet. Of the deferred targets, only those that are `needed` are among them.
pub fn constraints(
    space: &Space,
    needed: &FxHashSet<Deferred>,
    curves: &mut CurveCache,
    control: &Control,
) -> Result<IndexVec<ConstraintId, Constraint>, Stop> {
    let study = space.study();
    let mut subproblems = vec![amounts(study)];
    if study.network.as_ref().is_some_and(|own| !own.producers.is_empty()) {
        subproblems.push([1.0, -1.0].map(|sign| (Measured::Replicas { sign }, 0.0)).into());
    }
    let risky = study.risk_functions();
    for function in 0..study.functions.len() {
        let mut own = hazards(study, function, risky.binary_search(&function).is_ok());
        let is_deferred =
            study.may_be_nested(function) && study.possible_in(function).decisions.is_empty();
        if !is_deferred || needed.contains(&Deferred::Ratios(function)) {
            own.extend(ratios(space, function));
        }
        if let Some(target) = study.functions[function].targets.mttf
            && needed.contains(&Deferred::Mttf(function))
        {
            let curves = curves.get(space, function, target, control)?;
            own.push((Measured::Mttf { function, curves }, Grid::SURELY_MISSED));
        }
        own.extend(sil_hardware(study, function));
        subproblems.push(own);
    }
    let of_subproblem = |(at, own): (usize, Vec<(Measured, f64)>)| {
        own.into_iter().map(move |(measured, bound)| Constraint {
            measured,
            bound,
            subproblem: SubproblemId::new(at),
            members: Vec::new(),
            tree: None,
        })
    };
    Ok(subproblems.into_iter().enumerate().flat_map(of_subproblem).collect())
}

/// The cost is first. The slots' choices keep to the timing, the routes and the loads, and the
/// architectures to `apart`.
fn amounts(study: &Study) -> Vec<(Measured, f64)> {
    let mut amounts = vec![(Measured::Cost, f64::INFINITY)];
    for own in Requirement::all(study) {
        match own.target {
            Target::Cost => amounts[0].1 = own.edge(),
            Target::Resource(resource) => amounts.push((Measured::Resource(resource), own.edge())),
            Target::Function(..) | Target::Route(_) | Target::Timing => {}
            Target::Load(_) | Target::Apart(_) => {}
        }
    }
    amounts
}

/// Those of a function's reliability, PMHF and risk, as one where they are the same figure.
fn hazards(study: &Study, function: usize, is_risk: bool) -> Vec<(Measured, f64)> {
    let lifetime = study.mission.lifetime.0;
    let danger = Measure::danger(study.functions[function].safe_state);
    let on_routes = study.routes.iter().any(|route| route.every.is_some())
        && (study.network.as_ref())
            .is_some_and(|own| study.possible_in(function).blocks.contains(&own.block));
    let bound = |own: Requirement| match own.target.figure()?.1 {
        Figure::Unreliability => {
            let hazard = Probability::new(own.edge().min(1.0)).hazard();
            hazard.is_finite().then_some((Measure::Down, false, hazard))
        }
        Figure::Pmhf => Some((danger, false, own.edge() * lifetime)),
        Figure::Risk => Some((danger, on_routes, own.edge() * lifetime)),
        Figure::Spfm | Figure::TransientSpfm | Figure::Lfm | Figure::Mttf | Figure::SilHardware => {
            None
        }
    };
    let bounds: Vec<_> = Requirement::of_function(study, function).filter_map(bound).collect();
    let constraint = |(measure, routes)| {
        let same = bounds.iter().filter(|bound| (bound.0, bound.1) == (measure, routes));
        let bound = same.map(|bound| bound.2.min(HIGHEST_BOUND)).reduce(f64::min);
        let is_risk = is_risk && (measure, routes) == (danger, on_routes);
        let bound = bound.or(is_risk.then_some(f64::INFINITY))?;
        Some((Measured::Hazard { function, measure, routes, is_risk }, bound))
    };
    let kinds = [(danger, true), (Measure::Down, false), (Measure::Violated, false)];
    kinds.into_iter().filter_map(constraint).collect()
}

fn sil_hardware(study: &Study, function: usize) -> Vec<(Measured, f64)> {
    let Some(level) = study.functions[function].targets.sil_hardware else { return Vec::new() };
    let row = |paired| Measured::Sil(Sil { function, level, paired });
    let mut rows = vec![(row(None), 0.5)];
    if study.may_be_nested(function) {
        let blocks = study.possible_in(function).blocks;
        rows.extend(blocks.iter().map(|&block| (row(Some(block)), blocks.len() as f64 + 0.5)));
    }
    rows
}

/// Those that some design could miss.
fn ratios(space: &Space, function: usize) -> Vec<(Measured, f64)> {
    let (study, evaluator) = (space.study(), space.evaluator);
    let ratio = |own: Requirement| {
        Some(Ratio { function, parts: own.target.figure()?.1.ratio()?, allowed: 1.0 - own.edge() })
    };
    let can_miss = |ratio: &Ratio| {
        evaluator.compiled(function).members().any(|(block, role)| {
            let (slot, view) = (space.slot_of[block], evaluator.view(function, block));
            let mut choices = space.slots[slot].choices.iter();
            choices.any(|own| ratio.term(&space.kinds[own.kind].figures[view], role) > 0.0)
        })
    };
    let ratios = Requirement::of_function(study, function).filter_map(ratio);
    let ratios = ratios.filter(|own| !study.decisions.is_empty() || can_miss(own));
    ratios.map(|own| (Measured::Ratio(own), 0.0)).collect()
}
