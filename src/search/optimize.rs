//! The whole search for the best design: greedy steps, a proof, its checks, and the next best.

use super::answer::Answer;
use super::control::{Control, Method, Progress};
use super::ending::{Ending, Optimum};
use super::enumeration::Enumeration;
use super::proof::{Proof, ProofMethod, Stop};
use super::ranking;
use super::solver::Solver;
use super::space::Space;
use super::verify::{self, completed};
use crate::diagnostic::Result;
use crate::evaluate::{Evaluation, Evaluator};
use crate::study::Objective;

/// The best design for the study's objective.
pub fn optimize(evaluator: &Evaluator, control: &Control) -> Result<Optimum> {
    optimize_top(evaluator, control, 1)
}

/// The best design, and after it up to `count` − 1 more that differ in more than their cycle.
pub fn optimize_top(evaluator: &Evaluator, control: &Control, count: usize) -> Result<Optimum> {
    let found = match control.method {
        Method::Exhaustive => by_enumeration(evaluator, control, count)?,
        Method::Auto | Method::Milp | Method::Greedy => by_model(evaluator, control, count)?,
    };
    let Findings {
        answer,
        mut proof,
        floor,
        greedy,
        mut runners_up,
        ranking_stop,
        lacks_tie_break,
    } = found;
    let objective = evaluator.study.objective;
    let (ending, stop) = match verify::checked(evaluator, answer, &mut proof, control) {
        Answer::Optimal(best) => (Ending::Optimal(best), None),
        Answer::Infeasible => (Ending::Infeasible, None),
        Answer::Stopped { best: None, bound, reason } => {
            (Ending::Unknown { lower_bound: bound.max(floor) }, Some(reason))
        }
        Answer::Stopped { best: Some(best), bound, reason } => {
            let lower_bound = bound.max(floor).min(best.objective(objective));
            (Ending::Feasible { best, lower_bound }, Some(reason))
        }
    };
    runners_up.retain(|_| stop.is_none());
    Ok(Optimum {
        ending,
        proof: stop.is_none().then_some(proof),
        stop: stop.or(ranking_stop),
        lacks_tie_break,
        greedy,
        runners_up: runners_up.into_iter().map(|own| completed(evaluator, own, control)).collect(),
        is_ranked: count == 1 || stop.or(ranking_stop).is_none(),
    })
}

/// What a method claims, before it is checked. Bounds are costs, or risks an hour.
struct Findings {
    answer: Answer<Evaluation>,
    proof: Proof,
    /// A bound that holds whatever the search did.
    floor: f64,
    greedy: Option<f64>,
    runners_up: Vec<Evaluation>,
    ranking_stop: Option<Stop>,
    lacks_tie_break: bool,
}

impl Findings {
    fn of(answer: Answer<Evaluation>) -> Self {
        let (proof, floor, greedy, runners_up, ranking_stop, lacks_tie_break) = Default::default();
        Self { answer, proof, floor, greedy, runners_up, ranking_stop, lacks_tie_break }
    }
}

fn by_enumeration(evaluator: &Evaluator, control: &Control, count: usize) -> Result<Findings> {
    let (mut ranked, stop) =
        Enumeration::new(evaluator, control)?.best(evaluator.study.objective, count);
    let best = (!ranked.is_empty()).then(|| ranked.remove(0));
    let proof = Proof { method: ProofMethod::Exhaustive, ..Proof::default() };
    Ok(Findings {
        proof,
        runners_up: ranked,
        ..Findings::of(Answer::new(best, stop.map(|reason| (0.0, reason))))
    })
}

fn by_model(evaluator: &Evaluator, control: &Control, count: usize) -> Result<Findings> {
    let (objective, lifetime) = (evaluator.study.objective, evaluator.study.mission.lifetime.0);
    let space = match Space::new(evaluator, control)? {
        Ok(space) => space,
        Err(reason) => return Ok(Findings::of(Answer::Stopped { best: None, bound: 0.0, reason })),
    };
    let mut solver = Solver::new(&space, control);
    let start = solver.greedy(objective);
    let greedy = start.as_ref().map(|found| found.evaluation.objective(objective));
    greedy.inspect(|&value| control.report(Progress::Found(value)));
    let mut answer = match control.method {
        Method::Greedy => Answer::Stopped { best: start, bound: 0.0, reason: Stop::Greedy },
        Method::Auto | Method::Milp | Method::Exhaustive => solver.optimum(start),
    };
    let mut findings =
        Findings { proof: solver.tally.proof(), greedy, ..Findings::of(Answer::Infeasible) };
    if let Answer::Optimal(best) = &mut answer {
        *best = solver.settle_ties(best.clone(), objective);
        findings.lacks_tie_break = control.must_stop();
        let (ranked, stop) = ranking::rank(&mut solver, best.clone(), count);
        findings.runners_up = ranked.into_iter().skip(1).map(|found| found.evaluation).collect();
        findings.ranking_stop = stop;
    }
    match (objective, &mut answer) {
        (Objective::Cost, _) => findings.floor = space.least_cost(),
        (Objective::Risk, Answer::Stopped { bound, .. }) => *bound /= lifetime,
        (Objective::Risk, Answer::Optimal(_) | Answer::Infeasible) => {}
    }
    Ok(Findings { answer: answer.map(|found| found.evaluation), ..findings })
}
