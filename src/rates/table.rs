//! Every rate of a study's parts under its mission, worked out once.

use super::hazard::{Hazard, hazard, of_mechanism};
use crate::study::{PartId, Study, Variant};

/// By part. All are with the mission's margin.
#[derive(Debug, Clone)]
pub struct RateTable(Vec<PartRates>);

#[derive(Debug, Clone)]
struct PartRates {
    grades: Vec<Hazard>,
    transient: f64,
    mechanisms: Vec<f64>,
}

impl RateTable {
    pub fn new(study: &Study) -> Self {
        let mission = &study.mission;
        let parts = study.parts.iter().map(|part| PartRates {
            grades: part.grades.iter().map(|grade| hazard(part, grade, mission)).collect(),
            transient: part.transient.map_or(0.0, |own| own.rate.0 * mission.rate_margin),
            mechanisms: part
                .mechanisms()
                .iter()
                .map(|own| of_mechanism(part, own, mission).0)
                .collect(),
        });
        Self(parts.collect())
    }

    /// With every rate of each part multiplied by a factor.
    pub fn scaled(&self, factor: impl Fn(PartId) -> f64) -> Self {
        let parts = self.0.iter().enumerate().map(|(part, own)| PartRates {
            grades: own.grades.iter().map(|hazard| hazard.scaled(factor(part))).collect(),
            transient: own.transient * factor(part),
            mechanisms: own.mechanisms.iter().map(|rate| rate * factor(part)).collect(),
        });
        Self(parts.collect())
    }

    /// The whole hazard of one piece.
    pub fn hazard(&self, variant: Variant) -> Hazard {
        self.0[variant.part].grades[variant.grade]
    }

    pub fn transient(&self, part: PartId) -> f64 {
        self.0[part].transient
    }

    /// Of each mechanism of an assembly.
    pub fn mechanisms(&self, part: PartId) -> &[f64] {
        &self.0[part].mechanisms
    }
}
