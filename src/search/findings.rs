//! One search of a study whose choices are all listed: greedy steps, a proof, and the next best.

use super::answer::Answer;
use super::control::{Control, Method, Progress};
use super::proof::{Proof, Stop};
use super::ranking;
use super::solver::Solver;
use super::space::{Shortlists, Space};
use crate::diagnostic::Result;
use crate::evaluate::{Evaluation, Evaluator};
use crate::study::Objective;

/// What a method claims, before it is checked. Bounds are costs, or risks an hour.
pub struct Findings {
    pub answer: Answer<Evaluation>,
    pub proof: Proof,
    /// A bound that holds whatever the search did.
    pub floor: f64,
    pub greedy: Option<f64>,
    pub runners_up: Vec<Evaluation>,
    pub ranking_stop: Option<Stop>,
    pub lacks_tie_break: bool,
}

impl Findings {
    pub fn of(answer: Answer<Evaluation>) -> Self {
        let (proof, floor, greedy, runners_up, ranking_stop, lacks_tie_break) = Default::default();
        Self { answer, proof, floor, greedy, runners_up, ranking_stop, lacks_tie_break }
    }
}

/// The best `count` designs among the choices that `lists` leaves.
pub fn by_model(
    evaluator: &Evaluator,
    lists: &Shortlists,
    control: &Control,
    count: usize,
) -> Result<Findings> {
    let (objective, lifetime) = (evaluator.study.objective, evaluator.study.mission.lifetime.0);
    let space = match Space::within(evaluator, lists, control)? {
        Ok(space) => space,
        Err(reason) => return Ok(Findings::of(Answer::Stopped { best: None, bound: 0.0, reason })),
    };
    let mut solver = Solver::new(&space, control);
    let start = solver.greedy(objective);
    let greedy = start.as_ref().map(|found| found.evaluation.objective(objective));
    greedy.inspect(|&value| control.report(Progress::Found(value)));
    let mut answer = match control.method == Method::Greedy || control.takes_any && start.is_some()
    {
        true => Answer::Stopped { best: start, bound: 0.0, reason: Stop::Greedy },
        false => solver.optimum(start),
    };
    let mut findings =
        Findings { proof: solver.tally.proof(), greedy, ..Findings::of(Answer::Infeasible) };
    if let Answer::Optimal(best) = &mut answer
        && !control.takes_any
    {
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
