//! A target as a study states it, and the study with only some of them.

use crate::evaluate::{Check, Evaluation, Metric, Requirement, Target};
use crate::study::{Asil, Entry, Objective, Study, Targets};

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
        let found =
            Requirement::all(study).into_iter().find(|requirement| requirement.target == self.0);
        found.expect("a demand is among its study's requirements")
    }

    /// The network's and the tasks' come first, and the limits last, so that a target that is out of reach at any
    /// price is found first.
    pub(super) fn all(study: &Study) -> Vec<Self> {
        let mut all: Vec<Self> = Requirement::all(study)
            .iter()
            .map(|requirement| Self::of(requirement.target))
            .collect();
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

/// The number of blocks that bear on some target of the study.
pub fn open_blocks(study: &Study) -> usize {
    if study.cost_limit.is_some() || study.resources.iter().any(|resource| resource.limit.is_some())
    {
        return study.blocks.len();
    }
    let with_targets =
        study.functions.iter().filter(|function| function.targets != Targets::default());
    study.possible(with_targets.map(|function| Entry::Gate(function.needs))).blocks.len()
}
