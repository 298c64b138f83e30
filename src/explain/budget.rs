//! How much worse than the study says each bought part of a design may be, all at once.
//!
//! A part's *factor* multiplies its rate, and the shares that its coverages miss. All factors rise together,
//! each by its weight, until a target would break. The parts of that function then stay, and the others go on.

use crate::diagnostic::Result;
use crate::evaluate::{Check, Evaluation, Evaluator, FunctionFigures, Mttf, Target};
use crate::reliability::metrics::Faults;
use crate::search::Control;
use crate::study::{Design, Part, PartId, Study};
use crate::units::Probability;
use std::collections::BTreeSet;

/// No part is allowed to be worse by more than this factor.
pub const HIGHEST_FACTOR: f64 = 10.0;
/// The bisections of one round, which leave each factor within a millionth of its limit.
const BISECTIONS: usize = 24;

#[derive(Debug, Clone)]
pub struct Allowance {
    pub part: PartId,
    pub weight: f64,
    pub factor: f64,
    /// The target that keeps the factor from being higher, if one does.
    pub held_by: Option<Target>,
}

#[derive(Debug, Clone)]
pub struct Budgets {
    pub allowances: Vec<Allowance>,
    /// The study with each part's coverages at its budget.
    pub study: Study,
    /// With each part at its whole budget.
    pub evaluation: Evaluation,
    /// False if the time ran out. The budgets then hold too, but may be stricter than they need be.
    pub is_complete: bool,
}

/// The parts and buses that a design buys, other than its assemblies.
pub fn bought(study: &Study, design: &Design) -> BTreeSet<PartId> {
    let parts = study.pieces_of(design.blocks.iter().flatten()).map(|piece| piece.part);
    parts.filter(|&part| study.parts[part].assembly.is_none()).collect()
}

/// `base` meets its targets.
pub fn share(
    study: &Study,
    base: &Evaluation,
    weight: impl Fn(PartId) -> f64,
    control: &Control,
) -> Result<Budgets> {
    let start = |part| Allowance { part, weight: weight(part), factor: 1.0, held_by: None };
    let mut allowances = Vec::from_iter(bought(study, &base.design).into_iter().map(start));
    let is_open =
        |it: &Allowance| it.weight > 0.0 && it.held_by.is_none() && it.factor < HIGHEST_FACTOR;
    while allowances.iter().any(is_open) && !control.must_stop() {
        let raised = |by: f64| {
            let mut raised = allowances.clone();
            for allowance in raised.iter_mut().filter(|it| is_open(it)) {
                allowance.factor = (allowance.factor + by * allowance.weight).min(HIGHEST_FACTOR);
            }
            raised
        };
        let heaviest =
            allowances.iter().filter(|it| is_open(it)).map(|it| it.weight).fold(0.0, f64::max);
        let (mut holds, mut breaks) = (0.0, HIGHEST_FACTOR / heaviest);
        let mut missed = judged(study, &base.design, &raised(breaks))?.2;
        if missed.is_empty() {
            allowances = raised(breaks);
            continue;
        }
        for _ in (0..BISECTIONS).take_while(|_| !control.must_stop()) {
            let middle = f64::midpoint(holds, breaks);
            match judged(study, &base.design, &raised(middle))?.2 {
                none if none.is_empty() => holds = middle,
                some => (breaks, missed) = (middle, some),
            }
        }
        allowances = raised(holds);
        let holding = |part: PartId| {
            missed.iter().copied().find(|&target| bears_on(study, base, part, target))
        };
        let holds_none =
            allowances.iter().filter(|it| is_open(it)).all(|it| holding(it.part).is_none());
        for allowance in allowances.iter_mut().filter(|it| is_open(it)) {
            allowance.held_by =
                if holds_none { missed.first().copied() } else { holding(allowance.part) };
        }
    }
    let (study, evaluation, _) = judged(study, &base.design, &allowances)?;
    Ok(Budgets { allowances, study, evaluation, is_complete: !control.must_stop() })
}

fn bears_on(study: &Study, base: &Evaluation, part: PartId, target: Target) -> bool {
    let Some((function, _)) = target.figure() else { return true };
    let units = base.architecture.functions[function]
        .members()
        .flat_map(|(block, _)| &base.design.blocks[block]);
    study.pieces_of(units).any(|piece| piece.part == part)
}

/// The design with its parts at these allowances, and the targets that it may then miss.
fn judged(
    study: &Study,
    design: &Design,
    allowances: &[Allowance],
) -> Result<(Study, Evaluation, Vec<Target>)> {
    let (mut study, mut factors) = (study.clone(), vec![1.0; study.parts.len()]);
    for &Allowance { part, factor, .. } in allowances {
        factors[part] = factor;
        lower_coverages(&mut study.parts[part], factor);
    }
    let at_stated_rates = Evaluator::deciding(&study, &design.choices)?;
    let evaluator = at_stated_rates.scaled(|part| factors[part]);
    let [low, high] =
        [&at_stated_rates, &evaluator].map(|evaluator| evaluator.evaluate(design, Mttf::Targeted));

    // A lower rate can lower a ratio. With the faults of the highest rates over the whole of the lowest, a
    // ratio holds whichever rates between those are delivered.
    let mut checks = [&high.checks[..], &low.checks].concat();
    for mission in evaluator.in_each_mission() {
        for (function, figures) in high.functions.iter().enumerate() {
            let [least, most] = [&low, &high].map(|at| {
                mission
                    .faults_by_block(function, &at.blocks)
                    .fold(Faults::default(), |sum, (_, faults)| sum + faults)
            });
            let faults = Faults {
                other: (least.whole() - most.single_point).max(0.0),
                transient: least.transient,
                ..most
            };
            checks.extend(Check::of_function(
                &study,
                function,
                &FunctionFigures { faults, ..*figures },
            ));
        }
    }
    let missed = checks.iter().filter(|check| !check.met).map(|check| check.target).collect();
    Ok((study, high, missed))
}

fn lower_coverages(part: &mut Part, factor: f64) {
    let mut coverages = Vec::from_iter(part.coverage.iter_mut().chain(&mut part.latent_coverage));
    for mode in &mut part.modes {
        for treatment in
            mode.exceptions.iter_mut().map(|(_, treatment)| treatment).chain([&mut mode.usual])
        {
            coverages.extend([&mut treatment.coverage, &mut treatment.latent_coverage]);
        }
    }
    for coverage in coverages.into_iter().filter(|_| factor > 1.0) {
        *coverage = Probability::new((coverage.complement() * factor).min(1.0)).not();
    }
}
