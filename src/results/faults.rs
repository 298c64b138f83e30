//! Faults in the terms of ISO 26262-5.

use crate::reliability::{Causes, Classes};
use crate::units::{Hours, Rate};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// The safety-related permanent faults, and the five classes that make them up.
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct FaultClasses {
    /// All five.
    #[serde(deserialize_with = "unknown_if_null")]
    pub total_fit: f64,
    /// They do no harm.
    #[serde(deserialize_with = "unknown_if_null")]
    pub safe_fit: f64,
    /// They violate the goal alone, and nothing covers their mode.
    #[serde(deserialize_with = "unknown_if_null")]
    pub single_point_fit: f64,
    /// They violate it alone, since their coverage misses them.
    #[serde(deserialize_with = "unknown_if_null")]
    pub residual_fit: f64,
    /// Multi-point faults that are detected.
    #[serde(deserialize_with = "unknown_if_null")]
    pub detected_fit: f64,
    /// Multi-point faults that are not.
    #[serde(deserialize_with = "unknown_if_null")]
    pub latent_fit: f64,
}

/// A PMHF by its causes. The first four add up to it.
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct PmhfSplit {
    /// One single-point or residual fault.
    #[serde(deserialize_with = "unknown_if_null")]
    pub residual_fit: f64,
    /// Two faults or more: all that no single event explains.
    #[serde(deserialize_with = "unknown_if_null")]
    pub dual_point_fit: f64,
    /// One cause that strikes all units of a block.
    #[serde(deserialize_with = "unknown_if_null")]
    pub common_cause_fit: f64,
    /// One transient fault.
    #[serde(deserialize_with = "unknown_if_null")]
    pub transient_fit: f64,
    /// For comparison, the estimate of Annex F from the fault classes alone. It knows no repair,
    /// common cause or transient.
    #[serde(deserialize_with = "unknown_if_null")]
    pub annex_f_fit: f64,
}

impl FaultClasses {
    pub(crate) const UNKNOWN: Self = Self {
        total_fit: f64::NAN,
        safe_fit: f64::NAN,
        single_point_fit: f64::NAN,
        residual_fit: f64::NAN,
        detected_fit: f64::NAN,
        latent_fit: f64::NAN,
    };

    pub(crate) fn of(classes: Classes) -> Self {
        let [total_fit, safe_fit, single_point_fit, residual_fit, detected_fit, latent_fit] = [
            classes.total(),
            classes.safe,
            classes.single_point,
            classes.residual,
            classes.detected,
            classes.latent,
        ]
        .map(|rate| Rate(rate).fit());
        Self { total_fit, safe_fit, single_point_fit, residual_fit, detected_fit, latent_fit }
    }
}

impl PmhfSplit {
    pub(crate) const UNKNOWN: Self = Self {
        residual_fit: f64::NAN,
        dual_point_fit: f64::NAN,
        common_cause_fit: f64::NAN,
        transient_fit: f64::NAN,
        annex_f_fit: f64::NAN,
    };

    pub(crate) fn of(classes: Classes, pmhf: f64, lifetime: Hours) -> Self {
        let Causes { residual, dual_point, common_cause, transient } = classes.causes(pmhf);
        let [residual_fit, dual_point_fit, common_cause_fit, transient_fit, annex_f_fit] =
            [residual, dual_point, common_cause, transient, classes.estimated_pmhf(lifetime)]
                .map(|rate| Rate(rate).fit());
        Self { residual_fit, dual_point_fit, common_cause_fit, transient_fit, annex_f_fit }
    }
}

pub(super) fn infinite_if_null<'de, D: serde::Deserializer<'de>>(
    figure: D,
) -> Result<f64, D::Error> {
    Ok(Option::deserialize(figure)?.unwrap_or(f64::INFINITY))
}

pub(super) fn unknown_if_null<'de, D: serde::Deserializer<'de>>(
    figure: D,
) -> Result<f64, D::Error> {
    Ok(Option::deserialize(figure)?.unwrap_or(f64::NAN))
}
