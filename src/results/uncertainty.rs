//! A design's figures when its parts' rates are uncertain.

use super::reasons::TargetName;
use crate::evaluate::Evaluation;
use crate::explain;
use crate::study::{Function, Study};
use indexmap::IndexMap;
use schemars::JsonSchema;
use serde::Serialize;

/// The outcome of drawing the rates that have an `error_factor`.
#[derive(Debug, Clone, PartialEq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct Uncertainty {
    /// How many were drawn: fewer than were asked for, if the time ran out.
    pub samples: u32,
    /// With the same seed and number of samples, the result is the same.
    pub seed: u64,
    /// Of the design's parts, by name.
    pub error_factors: IndexMap<String, f64>,
    /// The share of the samples in which every target holds.
    pub probability_all_met: f64,
    /// The same for each target.
    pub targets: Vec<Odds>,
    /// By name.
    pub functions: IndexMap<String, Spread>,
}

/// How often a target holds.
#[derive(Debug, Clone, PartialEq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct Odds {
    /// Which one.
    #[serde(flatten)]
    pub target: TargetName,
    /// The share of the samples in which it does.
    pub probability: f64,
}

/// The percentiles of one function's figures.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct Spread {
    /// The probability that it is down at the end of the lifetime.
    pub unreliability: Percentiles,
    /// `None` in a large study, unless it has a target.
    pub mttf_h: Option<Percentiles>,
    /// The probabilistic metric for random hardware failures.
    pub pmhf_per_h: Percentiles,
    /// The single-point fault metric.
    pub spfm: Percentiles,
    /// The latent fault metric.
    pub lfm: Percentiles,
    /// The PMHF, and what the routes add.
    pub risk_per_h: Percentiles,
}

/// By nearest rank, so that each is a figure that was drawn.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct Percentiles {
    /// The 5th.
    pub p5: f64,
    /// The median.
    pub p50: f64,
    /// The 95th.
    pub p95: f64,
}

impl Uncertainty {
    pub(crate) fn of(study: &Study, design: &Evaluation, drawn: &explain::Uncertainty) -> Self {
        let parts = drawn.parts.iter().map(|&part| &study.parts[part]);
        let factors = parts.filter_map(|part| Some((part.name.clone(), part.error_factor?)));
        let odds = design.checks.iter().zip(&drawn.holds).map(|(check, &probability)| Odds {
            target: TargetName::of(study, check.target),
            probability,
        });
        let names = study.functions.iter().map(|function| function.name.clone());
        Self {
            samples: drawn.sampling.samples,
            seed: drawn.sampling.seed,
            error_factors: factors.collect(),
            probability_all_met: drawn.all_hold,
            targets: odds.collect(),
            functions: names
                .zip(study.functions.iter().zip(&drawn.functions).map(Spread::of))
                .collect(),
        }
    }
}

impl Spread {
    fn of((function, spread): (&Function, &explain::Spread)) -> Self {
        let named = |[p5, p50, p95]: explain::Percentiles| Percentiles { p5, p50, p95 };
        let if_rated = |values| named(if function.is_rated { values } else { [f64::NAN; 3] });
        Self {
            unreliability: named(spread.unreliability),
            mttf_h: spread.mttf.map(named),
            pmhf_per_h: if_rated(spread.pmhf),
            spfm: if_rated(spread.spfm),
            lfm: if_rated(spread.lfm),
            risk_per_h: named(spread.risk),
        }
    }
}
