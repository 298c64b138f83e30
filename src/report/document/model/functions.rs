//! How each function of a design fails: over time, by block and by cut set.

use super::modes::{self, ModeFault};
use crate::evaluate::{Evaluation, Evaluator, Failures};
use crate::reliability::metrics::Faults;
use crate::reliability::{Measure, Outcome};
use crate::results::{AssessedFunction, BlockFailure, FunctionFigures};
use crate::search::Control;
use crate::study::{BlockId, Study};
use crate::units::{Hours, Probability};
use rayon::prelude::*;
use std::cmp::Reverse;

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
    /// Largest residual first.
    pub modes: Vec<ModeFault>,
    /// Likeliest first.
    pub dual_points: Vec<DualPoint>,
}

/// Two faults that violate a goal together: a cut set of two blocks, or two faults in one block.
pub struct DualPoint {
    pub faults: [(BlockId, Measure); 2],
    pub probability: f64,
}

impl DualPoint {
    pub fn failures(&self, study: &Study) -> [BlockFailure; 2] {
        self.faults.map(|fault| BlockFailure::of(study, fault))
    }
}

impl FunctionDetail {
    pub fn assessed(
        detail: Option<&Self>,
        study: &Study,
        figures: FunctionFigures,
    ) -> AssessedFunction {
        AssessedFunction::of(study, figures, detail.map(|detail| &detail.failures))
    }
}

fn dual_points(
    evaluator: &Evaluator,
    chosen: &Evaluation,
    function: usize,
    failures: &Failures,
) -> Vec<DualPoint> {
    let study = evaluator.study;
    let (lifetime, danger) =
        (study.mission.lifetime.0, Measure::danger(study.functions[function].safe_state));
    let pairs =
        failures.cut_sets.iter().flat_map(|cut_sets| &cut_sets.likeliest).filter_map(|set| {
            Some(DualPoint {
                faults: set.blocks[..].try_into().ok()?,
                probability: set.probability,
            })
        });
    let members =
        failures.critical_blocks.iter().filter(|&&(block, _)| study.cause(block).is_none());
    let within = members.filter_map(|&(block, need)| {
        let hazard = evaluator.seen(function, block, &chosen.blocks).hazard_of(need, danger);
        let classes = failures.classes.iter().find(|class| class.0 == block)?.1;
        let rate = classes.causes(hazard / lifetime).dual_point;
        let probability = Probability::from_hazard(rate * lifetime).value();
        (probability > 0.0).then_some(DualPoint { faults: [(block, need); 2], probability })
    });
    let mut all = Vec::from_iter(within.chain(pairs));
    // Like blocks differ only in later digits, which depend on the C library.
    all.sort_by_cached_key(|dual_point| {
        Reverse(crate::emi::rounded(dual_point.probability, 7).to_bits())
    });
    all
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
        let failures = Failures::of(evaluator, chosen, function, Some(MOST_CUT_SETS));
        FunctionDetail {
            over_time: times.iter().copied().zip(outcomes).collect(),
            faults: evaluator.faults_by_block(function, &chosen.blocks).collect(),
            dual_points: dual_points(evaluator, chosen, function, &failures),
            failures,
            modes: if study.functions[function].is_rated {
                modes::of(evaluator, chosen, function)
            } else {
                Vec::new()
            },
        }
    };
    (0..study.functions.len())
        .into_par_iter()
        .map(|f| (!control.must_stop()).then(|| detail(f)))
        .collect()
}
