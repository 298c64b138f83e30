//! A target as a study states it, and the study with only some of them.

use crate::evaluate::{Check, Evaluation, Metric, Requirement, Target};
use crate::study::{Asil, Block, Count, Function, Objective, Study, Targets};

/// A target that can be dropped on its own. An ASIL is one, and goes by its PMHF's name.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Demand(pub Target);

impl Demand {
    pub fn of(target: Target) -> Self {
        Self(target.stated())
    }

    /// The function and the level, if it is an ASIL.
    pub fn asil(self, study: &Study) -> Option<(usize, Asil)> {
        let Target::Function(function, Metric::AsilPmhf) = self.0 else { return None };
        Some((function, study.functions[function].targets.asil?))
    }

    /// Its checks in an evaluation: up to three for an ASIL, else one.
    pub fn checks(self, evaluation: &Evaluation) -> impl Iterator<Item = &Check> {
        evaluation.checks.iter().filter(move |check| Self::of(check.target) == self)
    }

    /// What it asks for; of an ASIL, the PMHF.
    pub fn requirement(self, study: &Study) -> Requirement {
        let found = Requirement::all(study).into_iter().find(|own| own.target == self.0);
        found.expect("a demand is among its study's requirements")
    }

    /// The network's and the tasks' come first, and the limits last, so that a target that is out of reach at any
    /// price is found first.
    pub(super) fn all(study: &Study) -> Vec<Self> {
        let mut all: Vec<Self> =
            Requirement::all(study).iter().map(|own| Self::of(own.target)).collect();
        all.dedup();
        all.sort_by_key(|demand| match demand.0 {
            Target::Timing | Target::Load(_) | Target::Apart(_) => 0,
            Target::Route(_) => 1,
            Target::Function(..) => 2,
            Target::Cost | Target::Resource(_) => 3,
        });
        all
    }
}

/// The study with no target but `kept`, and cost for its objective.
pub fn keeping(study: &Study, kept: &[Demand]) -> Study {
    let kept: rustc_hash::FxHashSet<Target> = kept.iter().map(|demand| demand.0).collect();
    let mut study = study.clone();
    crate::evaluate::keep_targets(&mut study, |target| kept.contains(&target));
    study.objective = Objective::Cost;
    study
}

/// Takes out the functions without a target, and with `settle` leaves no choice in the blocks that
/// then have no bearing on any target. Returns the number of blocks that stay open.
pub fn shrink(study: &mut Study, settle: bool) -> usize {
    let has_target = |function: &Function| function.targets != Targets::default();
    // Under a vote, the modes that violate one function bear on the others; and any function may
    // bring in blocks and decisions.
    let votes = |own: &Block| own.voted && study.offers(own, |part| !part.modes.is_empty());
    let masks = study.gates.iter().any(|gate| gate.masks)
        && study.parts.iter().any(|part| !part.modes.is_empty());
    let are_tied = !study.decisions.is_empty() || masks || study.blocks.iter().any(votes);
    match study.functions.iter().any(has_target) {
        _ if are_tied => {}
        true => study.functions.retain(has_target),
        false => study.functions.truncate(1),
    }
    if study.functions.iter().all(|own| own.targets.risk.is_none() && own.targets.sil.is_none()) {
        // What the routes add to the risk then decides nothing, and takes long to work out.
        study.routes.iter_mut().for_each(|route| route.every = None);
    }
    let has_limit = study.cost_limit.is_some() || study.resources.iter().any(|r| r.limit.is_some());
    if has_limit || !settle {
        return study.blocks.len();
    }
    let mut matters = vec![false; study.blocks.len()];
    let network = study.network.iter().map(|own| own.block).chain(study.possible_producers());
    let needed = study.possible(study.roots()).blocks.into_iter().chain(network);
    needed.for_each(|block| matters[study.leader(block)] = true);
    let is_open = Vec::from_iter((0..study.blocks.len()).map(|block| matters[study.leader(block)]));
    for (block, _) in study.blocks.iter_mut().zip(&is_open).filter(|(_, is_open)| !**is_open) {
        if block.candidates.iter().any(|own| study.parts[own.part].assembly.is_some()) {
            continue;
        }
        let fastest = block.candidates.iter().min_by_key(|v| study.parts[v.part].min_cycle);
        block.candidates = fastest.copied().into_iter().collect();
        block.count = Count::exactly(block.count.min);
    }
    is_open.iter().filter(|&&is_open| is_open).count()
}
