//! A design's figures when its parts' rates are uncertain.
//!
//! A rate with an error factor is lognormal: the stated rate is its median, and the factor is its
//! 95th percentile over that. One draw holds for all units and grades of a part, and parts are
//! drawn independently.

use crate::diagnostic::{Error, Result};
use crate::evaluate::{Check, Evaluation, Evaluator, FunctionFigures, Mttf, Target};
use crate::search::Control;
use crate::study::{PartId, Study, Variant};
use rand::{RngExt, SeedableRng};
use rand_distr::StandardNormal;
use rand_pcg::Pcg64Mcg;
use rayon::prelude::*;
use rustc_hash::FxHashMap;

/// The 95th percentile of the standard normal distribution.
const Z_95: f64 = 1.644_853_626_951_472_2;
/// The most samples times functions, which bounds the memory.
const MOST_FIGURES: usize = 5_000_000;
/// In a study of more blocks, only an MTTF with a target is sampled: it costs far more than the rest.
const MOST_BLOCKS_FOR_MTTF: usize = 30;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Sampling {
    pub samples: u32,
    pub seed: u64,
}

impl Default for Sampling {
    fn default() -> Self {
        Self { samples: 1000, seed: 1 }
    }
}

impl Sampling {
    /// With fewer samples the 5th percentile would be the least of them.
    pub const FEWEST: u32 = 20;

    pub(super) fn check(self, study: &Study) -> Result<()> {
        let most = MOST_FIGURES / study.functions.len().max(1);
        let (excess, remedy) = match self.samples {
            ..Self::FEWEST => ("few", format!("Take at least {}.", Self::FEWEST)),
            samples if samples as usize > most => ("many", format!("Take at most {most}.")),
            _ => return Ok(()),
        };
        Err(Error::new(format!("{} samples are too {excess} for this study", self.samples), remedy))
    }
}

/// The 5th, 50th and 95th percentiles.
pub type Percentiles = [f64; 3];

/// The percentiles of one function's figures.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Spread {
    pub unreliability: Percentiles,
    /// `None` where it was not sampled.
    pub mttf: Option<Percentiles>,
    pub pmhf: Percentiles,
    pub spfm: Percentiles,
    pub lfm: Percentiles,
    pub risk: Percentiles,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Uncertainty {
    /// With the number of samples that were drawn.
    pub sampling: Sampling,
    /// The design's parts that have an error factor.
    pub parts: Vec<PartId>,
    pub functions: Vec<Spread>,
    /// For each of the evaluation's checks, the share of the samples in which it is met.
    pub holds: Vec<f64>,
    /// The share in which all are.
    pub all_hold: f64,
}

/// The design's parts that have an error factor, in the study's order.
pub fn uncertain_parts(study: &Study, base: &Evaluation) -> Vec<PartId> {
    let used = study.pieces_of(base.design.blocks.iter().flatten()).map(|variant| variant.part);
    let mut parts: Vec<PartId> = used.filter(|&p| study.parts[p].error_factor.is_some()).collect();
    parts.sort_unstable();
    parts.dedup();
    parts
}

impl Uncertainty {
    /// Each sample has a seed of its own, so the result is the same for any number of threads.
    /// If the time runs out it is that of the first samples, or `None` if those are too few.
    pub(super) fn of(
        evaluator: &Evaluator,
        base: &Evaluation,
        sampling: Sampling,
        control: &Control,
    ) -> Option<Self> {
        let study = evaluator.study;
        let parts = uncertain_parts(study, base);
        let is_uncertain = |variant: Variant| parts.binary_search(&variant.part).is_ok();
        let varies: Vec<bool> = base
            .design
            .blocks
            .iter()
            .map(|block| study.pieces_of(block).any(is_uncertain))
            .collect();
        let mut random = Pcg64Mcg::seed_from_u64(sampling.seed);
        let seeds = (0..sampling.samples).map(|_| random.random::<u64>());
        // The bridge hands the seeds out in their order, so those drawn are always the first.
        let in_time = seeds.take_while(|_| !control.must_stop()).fuse().par_bridge();
        let samples: Vec<Vec<FunctionFigures>> =
            in_time.map(|seed| sample(evaluator, base, &varies, seed)).collect();
        if samples.len() < Sampling::FEWEST as usize {
            return None;
        }
        let functions = (0..study.functions.len()).into_par_iter().map(|f| spread(&samples, f));
        let (holds, all_hold) = shares_met(study, base, &samples);
        let sampling = Sampling { samples: samples.len() as u32, ..sampling };
        Some(Self { sampling, parts, functions: functions.collect(), holds, all_hold })
    }
}

/// The functions' figures under one draw. `varies` says for each block whether a draw moves it.
fn sample(
    evaluator: &Evaluator,
    base: &Evaluation,
    varies: &[bool],
    seed: u64,
) -> Vec<FunctionFigures> {
    let study = evaluator.study;
    let mttf = if study.blocks.len() > MOST_BLOCKS_FOR_MTTF { Mttf::Targeted } else { Mttf::All };
    let route_risk = base.network.as_ref().map_or(0.0, |network| network.risk);
    let factors = factors(study, seed);
    let drawn = evaluator.scaled(|part| factors[part]);
    let mut blocks = base.blocks.clone();
    for block in (0..blocks.len()).filter(|&block| varies[block]) {
        blocks[block] = drawn.block(block, &base.design.blocks[block]);
    }
    let function = |f: usize| {
        if drawn.compiled(f).members().any(|(block, _)| varies[block]) {
            drawn.function(f, &base.design, &blocks, route_risk, mttf)
        } else {
            base.functions[f]
        }
    };
    (0..study.functions.len()).map(function).collect()
}

/// A factor for every part of the study, so that all its designs meet the same draws.
fn factors(study: &Study, seed: u64) -> Vec<f64> {
    let mut random = Pcg64Mcg::seed_from_u64(seed);
    let mut draw = |factor: f64| factor.powf(random.sample::<f64, _>(StandardNormal) / Z_95);
    study.parts.iter().map(|part| part.error_factor.map_or(1.0, &mut draw)).collect()
}

fn spread(samples: &[Vec<FunctionFigures>], function: usize) -> Spread {
    let of = |figure: fn(&FunctionFigures) -> f64| {
        percentiles(samples.iter().map(|sample| figure(&sample[function])).collect())
    };
    Spread {
        unreliability: of(|figures| figures.reliability().complement()),
        mttf: samples[0][function].mttf.map(|_| of(|figures| figures.mttf.unwrap_or_default().0)),
        pmhf: of(|figures| figures.pmhf),
        spfm: of(|figures| figures.faults.spfm().value()),
        lfm: of(|figures| figures.faults.lfm().value()),
        risk: of(|figures| figures.risk),
    }
}

/// By nearest rank, so that each is a figure that was drawn.
fn percentiles(mut values: Vec<f64>) -> Percentiles {
    let count = values.len();
    let rank = |percent: usize| (count * percent).div_ceil(100) - 1;
    [5, 50, 95].map(|percent| *values.select_nth_unstable_by(rank(percent), f64::total_cmp).1)
}

fn shares_met(
    study: &Study,
    base: &Evaluation,
    samples: &[Vec<FunctionFigures>],
) -> (Vec<f64>, f64) {
    let (mut met, mut all_met) = (FxHashMap::<Target, usize>::default(), 0);
    let fixed = base.checks.iter().filter(|check| !matches!(check.target, Target::Function(..)));
    let fixed: Vec<Check> = fixed.copied().collect();
    for sample in samples {
        let checks = sample
            .iter()
            .enumerate()
            .flat_map(|(f, figures)| Check::of_function(study, f, figures));
        let mut is_valid = true;
        for check in checks.chain(fixed.iter().copied()) {
            *met.entry(check.target).or_default() += usize::from(check.met);
            is_valid &= check.met;
        }
        all_met += usize::from(is_valid);
    }
    let share = |count: usize| count as f64 / samples.len() as f64;
    (base.checks.iter().map(|check| share(met[&check.target])).collect(), share(all_met))
}
