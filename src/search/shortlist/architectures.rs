//! Shortlists rest on each block's role, so each architecture gets its own.

use super::rounds;
use crate::diagnostic::Result;
use crate::evaluate::{Evaluation, Evaluator, Mttf};
use crate::search::answer::{Answer, weaker};
use crate::search::control::{Control, Progress};
use crate::search::findings::Findings;
use crate::search::margins::{SAME_COST, SAME_RISK};
use crate::search::proof::{ProofMethod, Stop};
use crate::study::{Choices, Objective};
use crate::units::tolerance::EQUAL;

/// The best `count` designs. Those found so far set the limit on the cost in each later architecture.
pub fn search(evaluator: &Evaluator, control: &Control, count: usize) -> Result<Findings> {
    let (study, objective) = (evaluator.study, evaluator.study.objective);
    if study.decisions.is_empty() {
        return rounds::search(evaluator, control, count);
    }
    let (mut all, mut ranked) = (Findings::of(Answer::Infeasible), Vec::<Evaluation>::new());
    let (mut stop, mut failure) = (None, Ok(()));
    let mut search = |choices: &Choices| -> Result<bool> {
        let mut one = study.clone();
        one.decisions.iter_mut().zip(choices).for_each(|(own, &label)| own.fixed = label);
        let last = ranked.get(count - 1).filter(|_| objective == Objective::Cost);
        one.cost_limit = last.map(|own| own.cost.total).or(study.cost_limit);
        let found = rounds::search(&Evaluator::new(&one)?, &control.unobserved(), count)?;
        stop = weaker(stop, found.answer.stop());
        all.proof.solver_answers += found.proof.solver_answers;
        all.proof.overturned_answers += found.proof.overturned_answers;
        all.ranking_stop = all.ranking_stop.or(found.ranking_stop);
        all.lacks_tie_break |= found.lacks_tie_break;
        for own in found.answer.into_best().into_iter().chain(found.runners_up) {
            let own = evaluator.at(&own).evaluate(&own.design, Mttf::Targeted);
            let place = ranked.iter().position(|other| precedes(objective, &own, other));
            ranked.insert(place.unwrap_or(ranked.len()), own);
        }
        ranked.truncate(count);
        ranked.first().inspect(|best| control.report(Progress::Found(best.objective(objective))));
        Ok(!control.must_stop() && (ranked.is_empty() || !control.ends_at_first()))
    };
    let is_whole = study.each_architecture(&mut |choices| {
        search(choices).unwrap_or_else(|error| {
            failure = Err(error);
            false
        })
    });
    failure?;
    if !is_whole {
        stop = Some((0.0, control.check().err().unwrap_or(Stop::Greedy)));
    }
    all.proof.method = ProofMethod::BranchAndBound;
    let best = (!ranked.is_empty()).then(|| ranked.remove(0));
    Ok(Findings { answer: Answer::new(best, stop), runners_up: ranked, ..all })
}

/// By the objective, then the other of cost and risk, then the longer cycle.
fn precedes(objective: Objective, a: &Evaluation, b: &Evaluation) -> bool {
    let (costs, risks) = ((a.cost.total, b.cost.total), (a.risk, b.risk));
    let figures = match objective {
        Objective::Cost => [(costs, SAME_COST), (risks, SAME_RISK)],
        Objective::Risk => [(risks, EQUAL), (costs, SAME_COST)],
    };
    let differing = figures.into_iter().find(|((a, b), tie)| a.max(*b) > a.min(*b) * (1.0 + tie));
    differing.map_or(a.design.cycle > b.design.cycle, |((a, b), _)| a < b)
}
