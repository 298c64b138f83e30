//! Every rate of a study's parts under its mission, worked out once.

use super::hazard::{Hazard, hazard, mode_shares, of_mechanism};
use crate::study::{Mission, PartId, Study, Variant};
use crate::units::Hours;
use std::sync::Arc;

/// By part. All are with the mission's margin.
#[derive(Debug, Clone)]
pub struct RateTable {
    parts: Vec<PartRates>,
    /// That of the mission.
    pub lifetime: Hours,
}

#[derive(Debug, Clone)]
struct PartRates {
    grades: Vec<Hazard>,
    /// For each grade. Empty for a part without modes.
    mode_shares: Arc<[Vec<f64>]>,
    transient: f64,
    mechanisms: Vec<f64>,
}

impl RateTable {
    pub fn new(study: &Study, mission: &Mission) -> Self {
        let parts = study.parts.iter().map(|part| PartRates {
            grades: part.grades.iter().map(|grade| hazard(part, grade, mission)).collect(),
            mode_shares: part
                .grades
                .iter()
                .map(|grade| mode_shares(part, grade, mission))
                .collect(),
            transient: part
                .transient
                .map_or(0.0, |transient| transient.rate.0 * mission.rate_margin),
            mechanisms: part
                .mechanisms()
                .iter()
                .map(|mechanism| of_mechanism(part, mechanism, mission).0)
                .collect(),
        });
        Self { parts: parts.collect(), lifetime: mission.lifetime }
    }

    /// With every rate of each part multiplied by a factor.
    pub fn scaled(&self, factor: impl Fn(PartId) -> f64) -> Self {
        let parts = self.parts.iter().enumerate().map(|(part, part_rates)| PartRates {
            grades: part_rates.grades.iter().map(|hazard| hazard.scaled(factor(part))).collect(),
            mode_shares: part_rates.mode_shares.clone(),
            transient: part_rates.transient * factor(part),
            mechanisms: part_rates.mechanisms.iter().map(|rate| rate * factor(part)).collect(),
        });
        Self { parts: parts.collect(), ..*self }
    }

    /// The whole hazard of one piece.
    pub fn hazard(&self, variant: Variant) -> Hazard {
        self.parts[variant.part].grades[variant.grade]
    }

    /// The whole rate of one piece; for wear-out, its mean over the lifetime.
    pub fn mean(&self, variant: Variant) -> f64 {
        self.hazard(variant).mean_rate(self.lifetime).0
    }

    /// They sum to one.
    pub fn mode_shares(&self, variant: Variant) -> &[f64] {
        &self.parts[variant.part].mode_shares[variant.grade]
    }

    pub fn transient(&self, part: PartId) -> f64 {
        self.parts[part].transient
    }

    /// Of each mechanism of an assembly.
    pub fn mechanisms(&self, part: PartId) -> &[f64] {
        &self.parts[part].mechanisms
    }
}
