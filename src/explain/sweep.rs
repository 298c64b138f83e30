//! One study under several values of one setting.

use super::endurance::keep_rates;
use crate::diagnostic::Result;
use crate::evaluate::{Evaluation, Evaluator, Mttf};
use crate::search::{self, Control, Ending};
use crate::study::{Design, Overrides, Study, Units, Variant};
use indexmap::IndexMap;

/// The study at one value.
#[derive(Debug, Clone)]
pub struct Case {
    /// The value, as the user knows it.
    pub label: String,
    pub study: Study,
    /// The grade that a fixed design takes, if that is what varies.
    grade: Option<String>,
}

/// What a case came to.
#[derive(Debug, Clone)]
pub enum Finding {
    Searched(Ending),
    /// The figures of one of the fixed designs, by its index.
    Fixed(usize, Evaluation),
}

impl Finding {
    pub fn evaluation(&self) -> Option<&Evaluation> {
        match self {
            Self::Searched(ending) => ending.best(),
            Self::Fixed(_, evaluation) => Some(evaluation),
        }
    }

    pub fn meets_targets(&self) -> bool {
        self.evaluation().is_some_and(Evaluation::meets_targets)
    }
}

impl Case {
    /// Every part keeps its rate under another lifetime, even one given by its reliability.
    pub fn new(study: &Study, label: String, change: &Overrides) -> Result<Self> {
        let mut study = study.clone();
        if change.lifetime.is_some() {
            keep_rates(&mut study);
        }
        study.apply(change)?;
        Ok(Self { label, study, grade: change.grades.first().cloned() })
    }

    /// The figures of each of `designs`, or without any the best design.
    pub fn findings(&self, designs: &[Design], control: &Control) -> Result<Vec<Finding>> {
        let evaluator = Evaluator::new(&self.study)?;
        if designs.is_empty() {
            return Ok(vec![Finding::Searched(search::optimize(&evaluator, control)?.ending)]);
        }
        let fixed = |(index, design): (usize, &Design)| {
            let blocks = design.blocks.iter().map(|units| self.regraded(units)).collect();
            let design = Design { blocks, cycle: design.cycle };
            Finding::Fixed(index, evaluator.evaluate(&design, Mttf::All))
        };
        Ok(designs.iter().enumerate().map(fixed).collect())
    }

    /// A part that is not sold in the case's grade keeps its own.
    fn regraded(&self, units: &[Units]) -> Vec<Units> {
        let Some(wanted) = &self.grade else { return units.to_vec() };
        let mut counts = IndexMap::<Variant, u32>::new();
        for &Units { variant, count } in units {
            let names = || self.study.part(variant).grades.iter().map(|grade| grade.name.as_ref());
            let alike =
                |name: Option<&String>| name.is_some_and(|n| n.eq_ignore_ascii_case(wanted));
            let grade = names().position(|name| name == Some(wanted)).or(names().position(alike));
            let variant = Variant { grade: grade.unwrap_or(variant.grade), ..variant };
            *counts.entry(variant).or_default() += count;
        }
        counts.into_iter().map(|(variant, count)| Units { variant, count }).collect()
    }
}
