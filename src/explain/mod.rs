//! The reasons behind an answer: margins, savings, importance, limits, conflicts and sweeps.

pub mod conflict;
pub mod diff;
mod endurance;
mod importance;
mod steps;
pub mod sweep;
mod trial;
mod uncertainty;

pub use conflict::{Conflict, conflict};
pub use endurance::{Endurance, Reach};
pub use importance::{Contribution, Source, Upgrade};
pub use trial::Step;
pub use uncertainty::{Percentiles, Sampling, Spread, Uncertainty, uncertainty};

use crate::evaluate::{Check, Evaluation, Evaluator, Target};
use crate::study::Objective;
use crate::units::tolerance::below;
use rustc_hash::FxHashMap;

/// Why a design is as it is, and how close to the edge.
#[derive(Debug, Clone)]
pub struct Explanation {
    /// In the order of the evaluation's checks.
    pub margins: Vec<Margin>,
    /// Every step that lowers the cost: first those that break nothing, then the nearest misses.
    pub savings: Vec<Step>,
    /// For each function, what its risk comes from, largest share first.
    pub contributions: Vec<Vec<Contribution>>,
    pub endurance: Endurance,
}

/// A target, and how much it holds the design back.
#[derive(Debug, Clone, Copy)]
pub struct Margin {
    pub check: Check,
    /// How many steps it stops, among those that would improve the study's objective and break the
    /// fewest targets. As a rule that is one target, whose relaxing alone would let the step through.
    pub stops: usize,
}

impl Margin {
    /// The share of the allowance that is left; negative if the target is missed.
    pub fn left(&self) -> f64 {
        let left = 1.0 - self.check.utilization();
        if crate::units::tolerance::equal(left + 1.0, 1.0) { 0.0 } else { left }
    }

    pub fn binds(&self) -> bool {
        self.stops > 0
    }
}

/// Explains any design, optimal or not, valid or not. `evaluation` holds its targeted MTTFs.
pub fn explain(evaluator: &Evaluator, evaluation: &Evaluation) -> Explanation {
    let (mut steps, endurance) = rayon::join(
        || trial::all(evaluator, evaluation),
        || Endurance::of(evaluator.study, evaluation),
    );
    let margins = margins(evaluator.study.objective, evaluation, &steps);
    let contributions =
        importance::all(evaluator, evaluation, &steps, &Default::default()).unwrap_or_default();
    steps.retain(|step| step.extra_cost < 0.0);
    steps.sort_by(|a, b| {
        a.overshoot().total_cmp(&b.overshoot()).then(a.extra_cost.total_cmp(&b.extra_cost))
    });
    Explanation { margins, savings: steps, contributions, endurance }
}

fn margins(objective: Objective, evaluation: &Evaluation, steps: &[Step]) -> Vec<Margin> {
    let improves = |step: &&Step| match objective {
        Objective::Cost => step.extra_cost < 0.0,
        Objective::Risk => below(step.risk, evaluation.risk),
    };
    let mut stops = FxHashMap::<Target, usize>::default();
    let broken = || steps.iter().filter(improves).map(|step| &step.breaks);
    let fewest = broken().map(Vec::len).filter(|&count| count > 0).min();
    for check in broken().filter(|breaks| Some(breaks.len()) == fewest).flatten() {
        *stops.entry(check.target).or_default() += 1;
    }
    let margin =
        |&check: &Check| Margin { check, stops: stops.get(&check.target).copied().unwrap_or(0) };
    evaluation.checks.iter().map(margin).collect()
}
