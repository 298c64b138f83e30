//! How a function can fail: its single points of failure and its minimal cut sets.

use super::architecture::Compiled;
use super::evaluator::Evaluator;
use super::figures::Evaluation;
use crate::reliability::{Classes, CutSets, Measure, cut_sets};
use crate::study::{BlockId, State};

/// A block in which the failure of one unit, or one common cause, violates the function's goal.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct SinglePoint {
    pub block: BlockId,
    /// Whether any dangerous failure does it. If not, only an uncovered one or a common cause does.
    pub unprotected: bool,
}

/// The ways in which a function's safety goal is violated: by any loss, or with a safe state only
/// by an unnoticed one.
#[derive(Debug, Clone)]
pub struct Failures {
    /// Every block whose own failure is enough, and whether it must be violated for that.
    pub critical_blocks: Vec<(BlockId, Measure)>,
    /// Those among them that one fault can bring down.
    pub single_points: Vec<SinglePoint>,
    /// `None` if the gates are too entangled to list them, or none was asked for.
    pub cut_sets: Option<CutSets>,
    /// The faults of each of its blocks.
    pub classes: Vec<(BlockId, Classes)>,
}

impl Failures {
    /// Lists the `most` likeliest cut sets.
    pub fn of(
        evaluator: &Evaluator,
        evaluation: &Evaluation,
        function: usize,
        most: Option<usize>,
    ) -> Self {
        let evaluator = &evaluator.at(evaluation);
        let definition = &evaluator.study.functions[function];
        let danger = Measure::danger(definition.safe_state);
        let compiled @ Compiled { gate, structure, .. } = evaluator.compiled(function);
        let (redundancies, figures) = (
            evaluator.redundancies(function, &evaluation.design),
            evaluator.figures_in(function, &evaluation.blocks),
        );
        let redundancy = |block: BlockId| &redundancies[compiled.position(block)];
        let seen = |block: BlockId| &figures[compiled.position(block)];
        let can_be = |block: BlockId, state| {
            seen(block).outcome.of(state) > 0.0 || redundancy(block).can_be(state)
        };
        let critical = |(&block, [lost, violated]): (&BlockId, [State; 2])| {
            if danger.counts(lost) && can_be(block, State::Lost) {
                return Some((block, Measure::Down));
            }
            let is_critical = danger.counts(violated) && can_be(block, State::Violated);
            is_critical.then_some((block, Measure::Violated))
        };
        let effects = structure.blocks().iter().zip(structure.effects());
        let critical_blocks: Vec<(BlockId, Measure)> = effects.filter_map(critical).collect();
        let single_point = |&(block, need): &(BlockId, Measure)| {
            let first = redundancy(block).after_first_fault();
            let unprotected = first.failure(need).complement() == 0.0;
            (first.failure(need).value() > 0.0).then_some(SinglePoint { block, unprotected })
        };
        let outcomes = compiled.outcomes_at_end(&figures, danger);
        let outcome_of = |block: BlockId| outcomes[compiled.position(block)];
        Self {
            single_points: critical_blocks.iter().filter_map(single_point).collect(),
            critical_blocks,
            classes: evaluator.classes(function, evaluation).collect(),
            cut_sets: most.and_then(|most| cut_sets(gate, danger, outcome_of, can_be, most).ok()),
        }
    }
}
