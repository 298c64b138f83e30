//! What is left of a function after one fault that lights the warning, and how long the car may then drive on.

use super::evaluator::Evaluator;
use super::targets::{Figure, Requirement};
use crate::reliability::{BlockChain, Measure, Outcome, Redundancy};
use crate::study::{BlockId, Design, State};
use crate::units::Hours;

/// A function that is up and warned after one fault.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Degraded {
    pub block: BlockId,
    /// Whether the block is lost, so that others do its job. If not, it has lost a spare.
    pub is_lost: bool,
    /// How often an hour that happens.
    pub rate: f64,
    /// The rate at which the goal is violated just afterwards. Of several kinds of unit, it is the highest.
    pub risk: f64,
}

/// Those of a function without a safe state, the riskiest first.
pub fn states(evaluator: &Evaluator, function: usize, design: &Design) -> Vec<Degraded> {
    let structure = &evaluator.compiled(function).structure;
    if evaluator.study.functions[function].safe_state {
        return Vec::new();
    }
    // A warning is lit whether or not the study says how soon it is heeded.
    let with_warnings =
        |block: Redundancy| BlockChain::repaired(&Redundancy { repair: Some(Hours(1.0)), ..block });
    let chains =
        Vec::from_iter(evaluator.redundancies(function, design).into_iter().map(with_warnings));
    let exits = Vec::from_iter(chains.iter().map(|chain| chain.exits(chain.initial)));
    let flow = |[lost, violated]: [f64; 2], [if_lost, if_violated]: [f64; 2]| {
        lost * if_lost + violated * if_violated
    };

    // With every state certain, an importance is 1 or 0.
    let (mut outcomes, scratch) = (vec![Outcome::UP; chains.len()], &mut Vec::new());
    let (_, fatal) = structure.importances(&outcomes, Measure::Down, scratch);
    let at_first: f64 = exits.iter().zip(&fatal).map(|(&exits, &fatal)| flow(exits, fatal)).sum();

    let mut all = Vec::<Degraded>::new();
    for (at, (block, _)) in evaluator.compiled(function).members().enumerate() {
        for (state, rate) in chains[at].first_warnings() {
            let is_lost = chains[at].states[state] == State::Lost;
            let risk = if !is_lost {
                (at_first - flow(exits[at], fatal[at])).max(0.0)
                    + flow(chains[at].exits(state), fatal[at])
            } else if fatal[at][0] == 0.0 {
                outcomes[at] = Outcome::certain(State::Lost);
                let (_, fatal) = structure.importances(&outcomes, Measure::Down, scratch);
                outcomes[at] = Outcome::UP;
                (0..exits.len())
                    .filter(|&other| other != at)
                    .map(|other| flow(exits[other], fatal[other]))
                    .sum()
            } else {
                continue;
            };
            match all
                .iter_mut()
                .rev()
                .take(2)
                .find(|known| (known.block, known.is_lost) == (block, is_lost))
            {
                Some(known) => (known.rate, known.risk) = (known.rate + rate, known.risk.max(risk)),
                None => all.push(Degraded { block, is_lost, rate, risk }),
            }
        }
    }
    all.sort_by(|a, b| b.risk.total_cmp(&a.risk));
    all
}

/// T·M/b, the second limit of ISO 26262-10, clause 12. `None` without a limit on the PMHF, or such a state.
pub fn emergency_operation(
    evaluator: &Evaluator,
    function: usize,
    design: &Design,
) -> Option<Hours> {
    let bounds_pmhf =
        |requirement: &Requirement| matches!(requirement.target.figure(), Some((_, Figure::Pmhf)));
    let limits = Requirement::of_function(evaluator.study, function).filter(bounds_pmhf);
    let limit = limits.map(|requirement| requirement.limit).reduce(f64::min)?;
    let riskiest = *states(evaluator, function, design).first()?;
    Some(Hours(evaluator.lifetime().0 * limit / riskiest.risk))
}
