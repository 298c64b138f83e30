//! A target as a study states it, and the study with only some of them.

use crate::evaluate::{Check, Evaluation, FunctionFigures, Metric, Target};
use crate::reliability::Outcome;
use crate::study::{Asil, Count, Function, Objective, Study, Targets};

/// A target that can be dropped on its own. An ASIL is one, and goes by its PMHF's name.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Demand(pub Target);

impl Demand {
    pub fn of(target: Target) -> Self {
        match target {
            Target::Function(f, Metric::Spfm | Metric::Lfm) => {
                Self(Target::Function(f, Metric::AsilPmhf))
            }
            other => Self(other),
        }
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

    /// Its check with the limit alone, before any design has attained something.
    pub fn bare(self, study: &Study) -> Check {
        let limit = match self.0 {
            Target::Function(function, _) => {
                let perfect = FunctionFigures {
                    outcome: Outcome::UP,
                    mttf: None,
                    pmhf: 0.0,
                    faults: Default::default(),
                    risk: 0.0,
                    asil: Asil::D,
                };
                let checks = Check::of_function(study, function, &perfect);
                checks.iter().find(|check| check.target == self.0).map(|check| check.limit)
            }
            Target::Route(route) => study.routes[route].target.map(|target| target.value()),
            Target::Timing => None,
            Target::Cost => study.cost_limit,
            Target::Resource(resource) => study.resources[resource].limit,
        };
        Check { target: self.0, limit: limit.unwrap_or(0.0), attained: f64::NAN, met: false }
    }

    /// Limits come last, so that a target that is out of reach at any price is found first.
    pub(super) fn all(study: &Study) -> Vec<Self> {
        let mut all: Vec<Target> = study.network.iter().map(|_| Target::Timing).collect();
        let routes = (0..study.routes.len()).filter(|&r| study.routes[r].target.is_some());
        all.extend(routes.filter(|_| study.network.is_some()).map(Target::Route));
        for (f, Function { targets, .. }) in study.functions.iter().enumerate() {
            let stated = [
                (Metric::AsilPmhf, targets.asil.is_some_and(|asil| asil > Asil::QM)),
                (Metric::Reliability, targets.reliability.is_some()),
                (Metric::Mttf, targets.mttf.is_some()),
                (Metric::Pmhf, targets.pmhf.is_some()),
                (Metric::Risk, targets.risk.is_some()),
                (Metric::Sil, targets.sil.is_some()),
            ];
            all.extend(stated.iter().filter(|own| own.1).map(|own| Target::Function(f, own.0)));
        }
        all.extend(study.cost_limit.map(|_| Target::Cost));
        let limited = (0..study.resources.len()).filter(|&r| study.resources[r].limit.is_some());
        all.into_iter().chain(limited.map(Target::Resource)).map(Self).collect()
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
    if study.functions.iter().any(has_target) {
        study.functions.retain(has_target);
    } else {
        study.functions.truncate(1);
    }
    let has_limit = study.cost_limit.is_some() || study.resources.iter().any(|r| r.limit.is_some());
    if has_limit || !settle {
        return study.blocks.len();
    }
    let leader = |block: usize| study.blocks[block].same_as.unwrap_or(block);
    let mut matters = vec![false; study.blocks.len()];
    let mut mark = |block: usize| matters[leader(block)] = true;
    study.functions.iter().for_each(|function| function.needs.visit(&mut mark));
    if let Some(network) = &study.network {
        network.producers.iter().copied().chain([network.block]).for_each(&mut mark);
    }
    let is_open: Vec<bool> = (0..study.blocks.len()).map(|block| matters[leader(block)]).collect();
    for (block, _) in study.blocks.iter_mut().zip(&is_open).filter(|(_, is_open)| !**is_open) {
        let fastest = block.candidates.iter().min_by_key(|v| study.parts[v.part].min_cycle);
        block.candidates = fastest.copied().into_iter().collect();
        block.count = Count::exactly(block.count.min);
    }
    is_open.iter().filter(|&&is_open| is_open).count()
}
