//! The whole search for the best design, and the checks on what it finds.

use super::answer::Answer;
use super::control::{Control, Method};
use super::ending::{Ending, Optimum};
use super::enumeration::Enumeration;
use super::groundwork::Groundwork;
use super::margins::{SAME_COST, SAME_RISK};
use super::proof::{Proof, ProofMethod, Stop};
use super::ranking;
use super::solver::{Aim, Query, Solver};
use super::verify::{self, completed};
use crate::diagnostic::Result;
use crate::evaluate::{Evaluation, Evaluator};
use crate::study::Objective;

const WORK_FOR_UNMIXED: usize = 300_000_000;

/// The best design for the study's objective.
pub fn optimize(evaluator: &Evaluator, control: &Control) -> Result<Optimum> {
    optimize_top(evaluator, control, 1)
}

/// The best design, and after it up to `count` − 1 more that differ in more than their cycle.
pub fn optimize_top(evaluator: &Evaluator, control: &Control, count: usize) -> Result<Optimum> {
    Groundwork::new(evaluator, control)?.optimize(evaluator, control, count)
}

impl Groundwork {
    /// The best `count` designs of a study that this groundwork serves.
    pub fn optimize(
        &self,
        evaluator: &Evaluator,
        control: &Control,
        count: usize,
    ) -> Result<Optimum> {
        let claims = match control.method {
            Method::Exhaustive => Claims::by_enumeration(evaluator, control, count)?,
            Method::Auto | Method::Milp | Method::Greedy => match self.solver(evaluator, control) {
                Ok(mut solver) => {
                    let unmixed = best_unmixed(&solver)?;
                    Claims::by_solver(&mut solver, unmixed, count)
                }
                Err(reason) => Claims::of(Answer::Stopped { best: None, bound: 0.0, reason }),
            },
        };
        Ok(claims.checked(evaluator, control, count))
    }

    /// Any valid design of such a study, with only the figures that its verdict rests on. The lack of one is proved.
    pub fn any_design(&self, evaluator: &Evaluator, control: &Control) -> Ending {
        let answer = match self.solver(evaluator, control) {
            Ok(mut solver) => {
                solver.solve(Query { aim: Aim::Any, is_main: true, ..Query::CHEAPEST })
            }
            Err(reason) => Answer::Stopped { best: None, bound: 0.0, reason },
        };
        match answer {
            Answer::Optimal(found) | Answer::Stopped { best: Some(found), .. } => {
                Ending::Feasible { best: found.evaluation, lower_bound: 0.0 }
            }
            Answer::Infeasible => Ending::Infeasible,
            Answer::Stopped { best: None, .. } => Ending::Unknown { lower_bound: 0.0 },
        }
    }
}

/// Lanes that may differ are slow to search without a design to beat. This is the best in which they do not.
fn best_unmixed(solver: &Solver) -> Result<Option<Evaluation>> {
    let (evaluator, control) = (solver.model.evaluator, solver.budget.control);
    let is_vast = &solver.model.listing.is_vast;
    if !evaluator.study.blocks.iter().zip(is_vast).any(|(block, &is_vast)| block.mix && is_vast) {
        return Ok(None);
    }
    let mut study = evaluator.study.clone();
    for (block, &is_vast) in study.blocks.iter_mut().zip(is_vast) {
        block.mix &= !is_vast;
    }
    let unmixed = Evaluator::new(&study)?;
    let Ok(mut solver) = Groundwork::new(&unmixed, control)?.solver(&unmixed, control) else {
        return Ok(None);
    };
    let best = solver
        .budget
        .clone()
        .within(WORK_FOR_UNMIXED, || solver.optimum(Query::CHEAPEST))
        .into_best();
    Ok(best.map(|best| best.evaluation))
}

/// What a method claims, before it is checked. Bounds are costs, or risks an hour.
struct Claims {
    answer: Answer<Evaluation>,
    proof: Proof,
    /// A bound that holds whatever the search did.
    floor: f64,
    greedy: Option<f64>,
    runners_up: Vec<Evaluation>,
    ranking_stop: Option<Stop>,
    lacks_tie_break: bool,
}

impl Claims {
    fn of(answer: Answer<Evaluation>) -> Self {
        let (proof, floor, greedy, runners_up, ranking_stop, lacks_tie_break) = Default::default();
        Self { answer, proof, floor, greedy, runners_up, ranking_stop, lacks_tie_break }
    }

    fn by_enumeration(evaluator: &Evaluator, control: &Control, count: usize) -> Result<Self> {
        let (mut ranked, stop) =
            Enumeration::new(evaluator, control)?.best(evaluator.study.objective, count);
        let best = (!ranked.is_empty()).then(|| ranked.remove(0));
        let proof = Proof { method: ProofMethod::Exhaustive, ..Proof::default() };
        Ok(Self {
            proof,
            runners_up: ranked,
            ..Self::of(Answer::new(best, stop.map(|reason| (0.0, reason))))
        })
    }

    fn by_solver(solver: &mut Solver, known: Option<Evaluation>, count: usize) -> Self {
        let control = solver.budget.control;
        let mut query = Query { is_main: true, ..Query::CHEAPEST };
        match (&known, solver.model.evaluator.study.objective) {
            (Some(known), Objective::Cost) => {
                query.most_cost = known.cost.total * (1.0 + SAME_COST)
            }
            (Some(known), Objective::Risk) => query.most_risk = known.risk * (1.0 + SAME_RISK),
            (None, _) => {}
        }
        let mut answer = solver.optimum(query);
        if control.method == Method::Greedy && answer.stop().is_none() {
            answer = Answer::Stopped { best: answer.into_best(), bound: 0.0, reason: Stop::Greedy };
        }
        let mut claims = Self {
            proof: solver.budget.proof.get(),
            greedy: solver.greedy,
            ..Self::of(Answer::Infeasible)
        };
        if let Answer::Optimal(best) = &mut answer {
            *best = solver.settle_ties(best.clone(), &[], solver.budget.spent());
            claims.lacks_tie_break = control.must_stop();
            let (ranked, stop) = ranking::rank(solver, best.clone(), count);
            claims.runners_up = ranked.into_iter().skip(1).map(|found| found.evaluation).collect();
            claims.ranking_stop = stop;
        }
        if solver.model.evaluator.study.objective == Objective::Cost {
            claims.floor = solver.model.least_cost();
        }
        let answer = match answer.map(|found| found.evaluation) {
            Answer::Stopped { best: None, bound, reason } => {
                Answer::Stopped { best: known, bound, reason }
            }
            Answer::Infeasible if known.is_some() => {
                Answer::Stopped { best: known, bound: 0.0, reason: Stop::CheckFailed }
            }
            answer => answer,
        };
        Self { answer, ..claims }
    }

    fn checked(self, evaluator: &Evaluator, control: &Control, count: usize) -> Optimum {
        let Self {
            answer,
            mut proof,
            floor,
            greedy,
            mut runners_up,
            ranking_stop,
            lacks_tie_break,
        } = self;
        let (ending, stop) = match verify::checked(evaluator, answer, &mut proof, control) {
            Answer::Optimal(best) => (Ending::Optimal(best), None),
            Answer::Infeasible => (Ending::Infeasible, None),
            Answer::Stopped { best: None, bound, reason } => {
                (Ending::Unknown { lower_bound: bound.max(floor) }, Some(reason))
            }
            Answer::Stopped { best: Some(best), bound, reason } => {
                let lower_bound = bound.max(floor).min(best.objective(evaluator.study.objective));
                (Ending::Feasible { best, lower_bound }, Some(reason))
            }
        };
        runners_up.retain(|_| stop.is_none());
        Optimum {
            ending,
            proof: stop.is_none().then_some(proof),
            stop: stop.or(ranking_stop),
            lacks_tie_break,
            greedy,
            has_tried_greedy: matches!(control.method, Method::Auto | Method::Milp),
            runners_up: runners_up
                .into_iter()
                .map(|design| completed(evaluator, design, control))
                .collect(),
            is_ranked: count == 1 || stop.or(ranking_stop).is_none(),
        }
    }
}
