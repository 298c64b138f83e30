//! The checks on a search's winner, which use nothing that the search worked out.

use super::answer::Answer;
use super::control::Control;
use super::margins::SAME_RISK;
use super::proof::{Proof, Stop};
use super::trial::{self, Step};
use crate::evaluate::{Evaluation, Evaluator, Figure, Mttf};
use crate::study::{Design, Objective};
use crate::units::tolerance::equal;
use rayon::prelude::*;

/// The most neighbours that are tried, times the number of blocks: all of them, up to about 150 blocks.
const NEIGHBOUR_EFFORT: usize = 60_000;
/// The same for those that only an MTTF can reject, which takes far longer to work out.
const MTTF_EFFORT: usize = 200;

/// The answer with its design evaluated from scratch, and without its proof if a check fails.
pub fn checked(
    evaluator: &Evaluator,
    answer: Answer<Evaluation>,
    proof: &mut Proof,
    control: &Control,
) -> Answer<Evaluation> {
    let objective = evaluator.study.objective;
    let (failed, stop) = (Some((0.0, Stop::CheckFailed)), answer.stop());
    let Some(claimed) = answer.into_best() else { return Answer::new(None, stop) };
    let Ok(evaluator) = &evaluator.choosing(&claimed.design.choices) else {
        return Answer::new(None, failed);
    };
    let best = evaluator.evaluate(&claimed.design, Mttf::Targeted);
    let (best, stop) = if !best.meets_targets() {
        (None, failed)
    } else if best.objective(objective).is_infinite() {
        // Risks beyond what a float holds cannot be told apart.
        (Some(best), stop.or(Some((0.0, Stop::Precision))))
    } else if !equal(best.objective(objective), claimed.objective(objective)) {
        (Some(best), failed)
    } else if let Some(better) =
        stop.is_none().then(|| better_neighbour(evaluator, &best, proof, control)).flatten()
    {
        (Some(better), failed)
    } else {
        (Some(best), stop)
    };
    Answer::new(best.map(|best| completed(evaluator, best, control)), stop)
}

/// A valid design one step from `best` that is cheaper, or safer where that is the objective.
fn better_neighbour(
    evaluator: &Evaluator,
    best: &Evaluation,
    proof: &mut Proof,
    control: &Control,
) -> Option<Evaluation> {
    let (objective, blocks) = (evaluator.study.objective, best.blocks.len());
    let is_better = |cost: f64, risk: f64| match objective {
        Objective::Cost => cost < 0.0,
        Objective::Risk => risk < best.risk * (1.0 - SAME_RISK),
    };
    let most = NEIGHBOUR_EFFORT.div_ceil(blocks);
    let mut steps =
        trial::without_mttf(evaluator, best, objective == Objective::Cost, most, control)?;
    proof.neighbours = steps.len();
    let only_mttf_speaks = |step: &Step| {
        step.breaks.iter().all(|check| matches!(check.target.figure(), Some((_, Figure::Mttf))))
    };
    steps.retain(|step| is_better(step.extra_cost, step.risk) && only_mttf_speaks(step));
    // The smallest saving is the likeliest to keep its MTTF.
    steps.sort_by(|a, b| {
        b.meets_targets.cmp(&a.meets_targets).then(b.extra_cost.total_cmp(&a.extra_cost))
    });
    proof.neighbours -= steps.len();
    for step in steps.iter().take(MTTF_EFFORT.div_ceil(blocks)).take_while(|_| !control.must_stop())
    {
        let mut design =
            Design { cycle: step.new_cycle.or(best.design.cycle), ..best.design.clone() };
        step.blocks.iter().for_each(|&block| design.blocks[block].clone_from(&step.units));
        let neighbour = evaluator.evaluate(&design, Mttf::Targeted);
        if neighbour.meets_targets() {
            return Some(neighbour);
        }
        proof.neighbours += 1;
    }
    None
}

/// The evaluation with the MTTFs that no target needed, as far as there is time for them.
pub fn completed(
    evaluator: &Evaluator,
    mut evaluation: Evaluation,
    control: &Control,
) -> Evaluation {
    const BLOCKS_WORTH_THREADS: usize = 100;
    let evaluator = evaluator.at(&evaluation);
    let Evaluation { design, functions, .. } = &mut evaluation;
    let complete = |(at, function): (usize, &mut crate::evaluate::FunctionFigures)| {
        if function.mttf.is_none() && control.check_in_grace().is_ok() {
            function.mttf = Some(evaluator.mttf(at, design));
        }
    };
    match design.blocks.len() > BLOCKS_WORTH_THREADS {
        true => functions.par_iter_mut().enumerate().for_each(complete),
        false => functions.iter_mut().enumerate().for_each(complete),
    }
    evaluation
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::study::Study;

    /// One unit misses the target, and two meet it.
    fn answer_for(count: u32, claimed_cost: Option<f64>) -> (Option<f64>, Option<Stop>) {
        let study = Study::parse(
            "parts: {core: {failure: {rate: 1e-5 /h}, cost: 10}}
mission: {lifetime: 1000 h}
blocks: {ecu: {parts: [core], count: {min: 1, max: 3}}}
functions: {steer: {needs: [ecu], targets: {reliability: 0.999, mttf: 1e5 h}}}",
        )
        .unwrap();
        let evaluator = Evaluator::new(&study).unwrap();
        let units = crate::study::Units { variant: study.blocks[0].candidates[0], count };
        let mut claimed = evaluator.evaluate(
            &Design { blocks: vec![vec![units]], choices: Vec::new(), cycle: None },
            Mttf::Targeted,
        );
        claimed.cost.total = claimed_cost.unwrap_or(claimed.cost.total);
        let answer = checked(
            &evaluator,
            Answer::Optimal(claimed),
            &mut Proof::default(),
            &Control::default(),
        );
        let reason = answer.stop().map(|(_, reason)| reason);
        (answer.into_best().map(|best| best.cost.total), reason)
    }

    #[test]
    fn a_false_optimum_loses_its_proof() {
        assert_eq!(answer_for(2, None), (Some(20.0), None));
        assert_eq!(answer_for(3, None), (Some(20.0), Some(Stop::CheckFailed)));
        assert_eq!(answer_for(1, None), (None, Some(Stop::CheckFailed)));
        assert_eq!(answer_for(2, Some(15.0)), (Some(20.0), Some(Stop::CheckFailed)));
    }
}
