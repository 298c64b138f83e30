//! Why a design is as it is, and how close to the edge.

use super::alternatives::Alternatives;
use super::endurance::Endurance;
use super::importance::{self, Contribution};
use super::uncertainty::{self, Sampling, Uncertainty};
use crate::diagnostic::Result;
use crate::evaluate::{Check, Evaluation, Evaluator, Target};
use crate::search::Control;
use crate::search::trial::{self, Step};
use crate::study::Objective;
use crate::units::tolerance::{below, equal};
use rustc_hash::FxHashMap;

/// A part is `None` if the time ran out before it was whole: half a list of savings would read as
/// if there were no others.
#[derive(Debug, Clone)]
pub struct Explanation {
    /// In the order of the evaluation's checks.
    pub margins: Vec<Margin>,
    /// For each target that binds, the step that it stops: of several, that which gains most.
    pub stopped: FxHashMap<Target, Step>,
    /// Every step that lowers the cost: first those that break nothing, then the nearest misses.
    pub savings: Option<Vec<Step>>,
    /// For each mechanism that is fitted by choice, the step that takes it out. Empty without `savings`.
    pub mechanisms: Vec<Step>,
    /// For each function, what its risk comes from, largest share first.
    pub contributions: Option<Vec<Vec<Contribution>>>,
    pub endurance: Option<Endurance>,
    pub alternatives: Alternatives,
    /// Also `None` if no part of the design has an error factor, or no sampling was asked for.
    pub uncertainty: Option<Uncertainty>,
    /// Whether the time ran out before all samples were drawn.
    pub lacks_samples: bool,
}

/// A target, and whether it holds the design back.
#[derive(Debug, Clone, Copy)]
pub struct Margin {
    pub check: Check,
    /// Whether it stops a step, among those that would improve the study's objective and break the
    /// fewest targets. As a rule that is one target, whose relaxing alone would let the step through.
    /// `None` if the steps were left out.
    pub binds: Option<bool>,
}

impl Margin {
    /// The share of the allowance that is left; negative if the target is missed.
    pub fn left(&self) -> f64 {
        let left = 1.0 - self.check.utilization();
        if equal(left + 1.0, 1.0) { 0.0 } else { left }
    }
}

/// Explains any design, optimal or not, valid or not. `evaluation` holds its targeted MTTFs.
/// The samples come last, since some of them are still an answer.
pub fn explain(
    evaluator: &Evaluator,
    evaluation: &Evaluation,
    sampling: Option<Sampling>,
    control: &Control,
) -> Result<Explanation> {
    let (study, evaluator) = (evaluator.study, &evaluator.at(evaluation));
    let sampling = sampling.filter(|_| !uncertainty::uncertain_parts(study, evaluation).is_empty());
    sampling.map(|sampling| sampling.check(study)).transpose()?;
    let ((steps, contributions), endurance) = rayon::join(
        || {
            let steps = trial::all(evaluator, evaluation, control);
            let contributions = steps.as_ref().and_then(|steps| {
                let changes = trial::for_less_risk(evaluator, evaluation, control)?;
                importance::all(evaluator, evaluation, steps.iter().chain(&changes), control)
            });
            (steps, contributions)
        },
        || Endurance::of(study, evaluation, control),
    );
    let binding = steps.as_ref().map(|steps| binding(study.objective, evaluation, steps));
    let margin = |&check: &Check| Margin {
        check,
        binds: binding.as_ref().map(|binding| binding.contains_key(&check.target)),
    };
    let alternatives = Alternatives::to(study, evaluation, control)?;
    let uncertainty =
        sampling.and_then(|sampling| Uncertainty::of(evaluator, evaluation, sampling, control));
    Ok(Explanation {
        margins: evaluation.checks.iter().map(margin).collect(),
        stopped: binding.unwrap_or_default(),
        mechanisms: steps
            .iter()
            .flatten()
            .filter(|step| step.dropped(study).is_some())
            .cloned()
            .collect(),
        savings: steps.map(savings),
        contributions,
        endurance,
        alternatives,
        lacks_samples: sampling != uncertainty.as_ref().map(|drawn| drawn.sampling),
        uncertainty,
    })
}

fn savings(mut steps: Vec<Step>) -> Vec<Step> {
    steps.retain(|step| step.extra_cost < 0.0);
    steps.sort_by(|a, b| {
        a.overshoot().total_cmp(&b.overshoot()).then(a.extra_cost.total_cmp(&b.extra_cost))
    });
    steps
}

fn binding(
    objective: Objective,
    evaluation: &Evaluation,
    steps: &[Step],
) -> FxHashMap<Target, Step> {
    let improves = |step: &&Step| match objective {
        Objective::Cost => step.extra_cost < 0.0,
        Objective::Risk => below(step.risk, evaluation.risk),
    };
    let mut nearest =
        Vec::from_iter(steps.iter().filter(improves).filter(|step| !step.breaks.is_empty()));
    let fewest = nearest.iter().map(|step| step.breaks.len()).min();
    nearest.retain(|step| Some(step.breaks.len()) == fewest);
    nearest.reverse();
    nearest.sort_by(|a, b| match objective {
        Objective::Cost => b.extra_cost.total_cmp(&a.extra_cost),
        Objective::Risk => b.risk.total_cmp(&a.risk),
    });
    // The last for each target stays.
    nearest
        .into_iter()
        .flat_map(|step| step.breaks.iter().map(|check| (check.target, step.clone())))
        .collect()
}
