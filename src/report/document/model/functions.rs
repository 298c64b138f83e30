//! How each function of a design fails: over time, by block and by cut set.

use crate::evaluate::{Evaluation, Evaluator, Failures};
use crate::reliability::Outcome;
use crate::reliability::metrics::Faults;
use crate::search::Control;
use crate::study::BlockId;
use crate::units::Hours;
use rayon::prelude::*;

/// As many as `bywire evaluate` lists.
const MOST_CUT_SETS: usize = 1000;
const TIMES: u32 = 40;
const TIMES_IF_COSTLY: u32 = 5;

pub struct FunctionDetail {
    /// At even steps up to the lifetime.
    pub over_time: Vec<(Hours, Outcome)>,
    /// What each of its blocks adds to SPFM and LFM.
    pub faults: Vec<(BlockId, Faults)>,
    pub failures: Failures,
}

/// `None` if the time runs out.
pub fn details(
    evaluator: &Evaluator,
    chosen: &Evaluation,
    is_costly: bool,
    control: &Control,
) -> Option<Vec<FunctionDetail>> {
    let study = evaluator.study;
    let steps = if is_costly { TIMES_IF_COSTLY } else { TIMES };
    let time = |step| Hours(study.mission.lifetime.0 * (f64::from(step) / f64::from(steps)));
    let times: Vec<Hours> = (1..=steps).map(time).collect();
    let detail = |function| {
        let outcomes = evaluator.over_time(function, &chosen.design, &times);
        FunctionDetail {
            over_time: times.iter().copied().zip(outcomes).collect(),
            faults: evaluator.faults_by_block(function, &chosen.blocks).collect(),
            failures: Failures::of(evaluator, chosen, function, MOST_CUT_SETS),
        }
    };
    (0..study.functions.len())
        .into_par_iter()
        .map(|f| (!control.must_stop()).then(|| detail(f)))
        .collect()
}
