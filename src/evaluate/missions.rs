//! What differs from one mission to the next.

use super::figures::FunctionFigures;
use super::targets::Figure;
use crate::rates::{Hazard, RateTable};
use crate::reliability::Nodes;
use crate::study::{Mission, Study};

/// The work that is the same for all designs under one mission.
#[derive(Debug, Clone)]
pub struct Prepared {
    pub rates: RateTable,
    pub nodes: Nodes,
}

impl Prepared {
    pub fn new(study: &Study, mission: &Mission) -> Self {
        let rates = RateTable::new(study, mission);
        let tests =
            study.parts.iter().flat_map(|part| part.mechanisms()).map(|mechanism| mechanism.wait());
        let wait = tests.fold(0.0, f64::max);
        let settles_late = study.blocks.iter().any(|block| {
            let wears_out = |&variant| matches!(rates.hazard(variant), Hazard::Weibull { .. });
            block.chain.is_some()
                || block.repair.is_some_and(|repair| {
                    repair.0 + wait > Nodes::SHORT_REPAIR * mission.lifetime.0
                })
                || block.candidates.iter().any(wears_out)
        });
        Self { rates, nodes: if settles_late { Nodes::Graded } else { Nodes::Few } }
    }
}

/// For each kind of figure, the worst that a function has under `missions`, with that mission's number.
#[derive(Debug, Clone, Copy, Default)]
pub struct Worst([Option<(f64, usize)>; Figure::ALL.len()]);

impl Worst {
    pub fn include(&mut self, figures: &FunctionFigures, mission: usize) {
        for (worst, figure) in self.0.iter_mut().zip(Figure::ALL) {
            let value = figures.in_own_mission(figure);
            if worst.is_none_or(|(so_far, _)| figure.is_worse(value, so_far)) {
                *worst = Some((value, mission));
            }
        }
    }

    pub fn get(&self, figure: Figure) -> Option<(f64, usize)> {
        self.0[figure as usize]
    }
}
