//! One study under several values of one setting.

use crate::diagnostic::Result;
use crate::evaluate::{Evaluation, Evaluator, Mttf};
use crate::search::{self, Control, Groundwork, Optimum};
use crate::study::{Changes, Design, Study, Units, Variant};
use indexmap::IndexMap;

/// What one value came to.
#[derive(Debug, Clone)]
pub enum Finding {
    Searched(Optimum),
    /// The figures of one of the fixed designs, by its index.
    Fixed(usize, Evaluation),
}

/// The study at one value. Every part keeps its rate under another lifetime, even one that is
/// given by its reliability or per calendar hour.
pub fn changed(study: &Study, changes: &Changes) -> Result<Study> {
    let mut study = study.clone();
    if let Some(lifetime) = changes.lifetime {
        study.mission.stretch_to(lifetime);
    }
    study.apply(changes).map(|()| study)
}

/// The figures of as many of `designs` as there is time for, or without any the best design.
pub fn findings(
    study: &Study,
    designs: &[Design],
    groundwork: Option<&Groundwork>,
    control: &Control,
) -> Result<Vec<Finding>> {
    let evaluator = Evaluator::new(study)?;
    if designs.is_empty() {
        let optimum = match groundwork {
            Some(groundwork) => groundwork.optimize(&evaluator, control, 1)?,
            None => search::optimize(&evaluator, control)?,
        };
        return Ok(vec![Finding::Searched(optimum)]);
    }
    let in_time = designs.iter().enumerate().take_while(|_| !control.must_stop());
    let fixed = |(at, design): (usize, &Design)| {
        Ok(Finding::Fixed(at, evaluator.choosing(&design.choices)?.evaluate(design, Mttf::All)))
    };
    in_time.map(fixed).collect()
}

/// The design in one grade. A part that is not sold in it keeps its own.
pub fn regraded(study: &Study, design: &Design, wanted: &str) -> Design {
    let plain = |variant: Variant| {
        let names = || study.part(variant).grades.iter().map(|grade| grade.name.as_deref());
        let alike = |name: Option<&str>| name.is_some_and(|n| n.eq_ignore_ascii_case(wanted));
        let grade = names().position(|name| name == Some(wanted)).or(names().position(alike));
        Variant { grade: grade.unwrap_or(variant.grade), ..variant }
    };
    let whole = |variant: Variant| {
        let Some((assembly, mut build)) = study.build(variant) else { return plain(variant) };
        for (item, choice) in assembly.items.iter().zip(&mut build.choices) {
            let new = plain(item.variants[*choice]);
            *choice = item.variants.iter().position(|&variant| variant == new).unwrap_or(*choice);
        }
        assembly.variant(variant.part, &build)
    };
    let block = |units: &Vec<Units>| {
        let mut counts = IndexMap::<Variant, u32>::new();
        units
            .iter()
            .for_each(|units| *counts.entry(whole(units.variant)).or_default() += units.count);
        counts.into_iter().map(|(variant, count)| Units { variant, count }).collect()
    };
    Design { blocks: design.blocks.iter().map(block).collect(), ..design.clone() }
}
