//! The ways in which the functions of a design can fail.

use super::evaluation::{Evaluated, Evaluation, FunctionFigures, RouteFigures};
use super::faults::FaultClasses;
use crate::evaluate::{self, Evaluator};
use crate::reliability::Measure;
use crate::study::{BlockId, Study};
use indexmap::IndexMap;
use schemars::JsonSchema;
use serde::Serialize;

/// An evaluation with each function's cut sets: the result of `bywire evaluate`.
pub type Assessment = Evaluated<AssessedFunction, RouteFigures>;

/// A function's figures, and how its safety goal is violated: by any loss, or with a safe state
/// only by an unnoticed one.
#[derive(Debug, Clone, PartialEq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct AssessedFunction {
    /// At the end of the lifetime.
    #[serde(flatten)]
    pub figures: FunctionFigures,
    /// What each of its blocks adds to its `fault_classes`.
    pub block_fault_classes: IndexMap<String, FaultClasses>,
    /// Every block whose own failure is enough.
    pub critical_blocks: Vec<BlockFailure>,
    /// Those among them that one fault can bring down.
    pub single_points_of_failure: Vec<SinglePoint>,
    /// How many minimal cut sets can happen. `None` if the gates are too entangled to list them.
    pub cut_set_count: Option<f64>,
    /// The likeliest of them.
    pub cut_sets: Option<Vec<CutSet>>,
}

/// A block that has failed.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct BlockFailure {
    /// Its name.
    pub block: String,
    /// `down`, or `violated` where it must also go unnoticed.
    pub state: &'static str,
}

/// A block in which the failure of one unit, or one common cause, violates the goal.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct SinglePoint {
    /// Its name.
    pub block: String,
    /// Whether any dangerous failure does it. If not, only an uncovered one or a common cause does.
    pub unprotected: bool,
}

/// Failures that together violate the goal, and of which none can be spared.
#[derive(Debug, Clone, PartialEq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct CutSet {
    /// The failures.
    pub blocks: Vec<BlockFailure>,
    /// That all have happened by the end of the lifetime.
    pub probability: f64,
}

impl Assessment {
    pub(crate) fn assessed(
        evaluator: &Evaluator,
        evaluation: &evaluate::Evaluation,
        failures: &[evaluate::Failures],
    ) -> Self {
        let function = |at: usize, figures| {
            AssessedFunction::of(evaluator.study, figures, Some(&failures[at]))
        };
        Evaluation::in_full(evaluator, evaluation).detailed(function, |_, route| route)
    }

    /// Without the ways to fail.
    pub(crate) fn figures(&self) -> Evaluation {
        self.clone().detailed(|_, function| function.figures, |_, route| route)
    }
}

impl BlockFailure {
    pub(crate) fn of(study: &Study, (block, measure): (BlockId, Measure)) -> Self {
        Self {
            block: study.name_of(block).into(),
            state: if measure == Measure::Violated { "violated" } else { "down" },
        }
    }
}

impl AssessedFunction {
    pub(crate) fn of(
        study: &Study,
        figures: FunctionFigures,
        failures: Option<&evaluate::Failures>,
    ) -> Self {
        let name = |block: BlockId| study.name_of(block).to_owned();
        let failed = |&fault: &(BlockId, Measure)| BlockFailure::of(study, fault);
        let points = failures.iter().flat_map(|failures| &failures.single_points);
        let points = points.map(|single_point| SinglePoint {
            block: name(single_point.block),
            unprotected: single_point.unprotected,
        });
        let sets = failures.and_then(|failures| failures.cut_sets.as_ref());
        let set = |set: &crate::reliability::CutSet| CutSet {
            blocks: set.blocks.iter().map(failed).collect(),
            probability: set.probability,
        };
        Self {
            figures,
            block_fault_classes: failures
                .iter()
                .filter(|_| !figures.pmhf_per_h.is_nan())
                .flat_map(|failures| &failures.classes)
                .map(|&(block, classes)| (name(block), FaultClasses::of(classes)))
                .collect(),
            critical_blocks: failures
                .iter()
                .flat_map(|failures| &failures.critical_blocks)
                .map(failed)
                .collect(),
            single_points_of_failure: points.collect(),
            cut_set_count: sets.map(|sets| sets.count),
            cut_sets: sets.map(|sets| sets.likeliest.iter().map(set).collect()),
        }
    }
}
