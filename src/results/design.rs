//! What the library returns. Fields have the names and meanings of the command's JSON keys.

use crate::study::Asil;
use serde::{Deserialize, Deserializer, Serialize};
use std::collections::BTreeMap;

/// How a search ended.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Status {
    /// No design that meets the targets is better. Proved.
    Optimal,
    /// The design meets the targets, and the search ended before a proof.
    Feasible,
    /// No design meets the targets. Proved.
    Infeasible,
    /// Nothing was found, and nothing proved.
    Unknown,
}

/// The result of [`crate::Study::optimize`].
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Solution {
    /// What is proved.
    pub status: Status,
    /// No valid design has a lower cost, or risk where that is the objective. `None` if none is valid.
    pub lower_bound: Option<f64>,
    /// The best design that was found.
    pub best: Option<Evaluation>,
}

/// The result of [`crate::Study::pareto`].
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Front {
    /// Cheapest first. Each has less risk than the one before.
    pub points: Vec<Evaluation>,
    /// False if the time limit cut the front short.
    pub complete: bool,
}

/// A design with its figures.
#[derive(Debug, Clone, PartialEq, Deserialize)]
#[non_exhaustive]
pub struct Evaluation {
    /// Whether every target and limit is met, and the cycle fits.
    pub meets_targets: bool,
    /// The highest risk among the functions with a target on it, or else among all.
    #[serde(deserialize_with = "infinite_if_null")]
    pub risk_per_h: f64,
    /// What it costs.
    pub cost: Cost,
    /// What was chosen.
    pub design: Design,
    /// By name.
    pub functions: BTreeMap<String, FunctionFigures>,
    /// By name.
    pub routes: BTreeMap<String, RouteFigures>,
    /// What the verdict rests on, in words.
    pub assumptions: Vec<String>,
}

/// A total and its three parts.
#[derive(Debug, Clone, Copy, PartialEq, Deserialize)]
#[non_exhaustive]
pub struct Cost {
    /// The sum of the other three.
    pub total: f64,
    /// Overheads, and the units that are needed at their cheapest grade.
    pub base: f64,
    /// What the grades of those units add.
    pub quality: f64,
    /// The spare units and channels.
    pub redundancy: f64,
}

/// An answer to each choice of a study. It reads and writes as the `design` of a JSON result.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Design {
    /// The units of each block, by its name.
    pub blocks: BTreeMap<String, Vec<Units>>,
    /// Present if the study has a network.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub network: Option<NetworkDesign>,
}

/// Identical units of a block.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Units {
    /// The part's name.
    pub part: String,
    /// `None` for a part sold in one grade.
    pub grade: Option<String>,
    /// How many.
    pub count: u32,
}

/// The bus and its timing.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct NetworkDesign {
    /// The bus's name.
    pub bus: String,
    /// How many channels it has.
    pub channels: u32,
    /// The TDMA cycle, or the period of a CAN bus's control frame.
    pub cycle_ms: f64,
}

/// A function at the end of the lifetime.
#[derive(Debug, Clone, Copy, PartialEq, Deserialize)]
#[non_exhaustive]
pub struct FunctionFigures {
    /// The probability that it is up.
    pub reliability: f64,
    /// The probability that it is not, with full precision however small.
    pub unreliability: f64,
    /// The mean time to failure; infinite if it may never fail.
    #[serde(deserialize_with = "infinite_if_null")]
    pub mttf_h: f64,
    /// The probabilistic metric for random hardware failures.
    #[serde(deserialize_with = "infinite_if_null")]
    pub pmhf_per_h: f64,
    /// The single-point fault metric, from 0 to 1.
    pub spfm: f64,
    /// The latent fault metric, from 0 to 1.
    pub lfm: f64,
    /// The PMHF, and what interference on the routes adds.
    #[serde(deserialize_with = "infinite_if_null")]
    pub risk_per_h: f64,
    /// The highest ASIL whose targets for random hardware failures it meets.
    pub asil: Asil,
}

/// One trip along a route.
#[derive(Debug, Clone, Copy, PartialEq, Deserialize)]
#[non_exhaustive]
pub struct RouteFigures {
    /// With all channels and replicas working.
    pub failure_probability: f64,
    /// With one of each.
    pub failure_probability_degraded: f64,
}

fn infinite_if_null<'de, D: Deserializer<'de>>(figure: D) -> Result<f64, D::Error> {
    Ok(Option::deserialize(figure)?.unwrap_or(f64::INFINITY))
}
