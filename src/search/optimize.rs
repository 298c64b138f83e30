//! The whole search for the best design: the choice of a method, and the checks on what it finds.

use super::answer::Answer;
use super::control::{Control, Method};
use super::ending::{Ending, Optimum};
use super::enumeration::Enumeration;
use super::findings::{Findings, by_model};
use super::proof::{Proof, ProofMethod};
use super::shortlist;
use super::verify::{self, completed};
use crate::diagnostic::Result;
use crate::evaluate::Evaluator;

/// The best design for the study's objective.
pub fn optimize(evaluator: &Evaluator, control: &Control) -> Result<Optimum> {
    optimize_top(evaluator, control, 1)
}

/// The best design, and after it up to `count` − 1 more that differ in more than their cycle.
pub fn optimize_top(evaluator: &Evaluator, control: &Control, count: usize) -> Result<Optimum> {
    let is_shortlisted = shortlist::is_wanted(evaluator.study, control);
    let found = match control.method {
        Method::Exhaustive => by_enumeration(evaluator, control, count)?,
        _ if is_shortlisted => shortlist::search(evaluator, control, count)?,
        Method::Auto | Method::Milp | Method::Greedy => {
            by_model(evaluator, &Default::default(), control, count)?
        }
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
        has_tried_greedy: !is_shortlisted && matches!(control.method, Method::Auto | Method::Milp),
        runners_up: runners_up.into_iter().map(|own| completed(evaluator, own, control)).collect(),
        is_ranked: count == 1 || stop.or(ranking_stop).is_none(),
    })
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
