//! The rates and coverages to ask of each supplier.

use super::Input;
use super::evaluation::Evaluation;
use super::reasons::TargetName;
use crate::diagnostic::Result;
use crate::evaluate::Evaluator;
use crate::explain::budget::Budgets;
use crate::reliability::UnitRates;
use crate::reliability::fmeda::plain_treatment;
use crate::reliability::metrics::{Faults, Standing};
use crate::study::{Effect, Part, Study, Treatment};
use crate::units::{Probability, Rate};
use indexmap::IndexMap;
use schemars::JsonSchema;
use serde::Serialize;
use std::collections::BTreeSet;

/// The result of `bywire budget`.
#[derive(Debug, Clone, PartialEq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct Budget {
    /// One for each grade of each part that the design buys, and for each set of functions that see it alike.
    pub parts: Vec<PartBudget>,
    /// The design with every part at its budget at once.
    pub at_budget: Evaluation,
    /// False if the time ran out. The budgets then hold too, but may be stricter than they need be.
    pub complete: bool,
    /// The files that were read.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub inputs: Vec<Input>,
}

/// What to write into one part's specification.
#[derive(Debug, Clone, PartialEq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct PartBudget {
    /// Its name.
    pub part: String,
    /// `None` for a part sold in one grade.
    pub grade: Option<String>,
    /// The functions that these figures are for.
    pub functions: Vec<String>,
    /// Its claim on the slack.
    pub weight: f64,
    /// What its rates, and the shares that its coverages miss, may be multiplied by.
    pub factor: f64,
    /// The target that keeps the factor from being higher, if one does.
    pub held_by: Option<TargetName>,
    /// What the study says of it.
    pub stated: Specification,
    /// The worst that the design can take.
    pub budget: Specification,
}

/// One piece by itself, under `mission`.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct Specification {
    /// Its whole permanent failure rate.
    pub fit: f64,
    /// Of its own diagnostics, with no credit for mechanisms around it. `None` if it states no coverages.
    pub spfm: Option<f64>,
    /// The latent fault metric, counted in the same way.
    pub lfm: Option<f64>,
    /// Its rate of transient faults, if it states one.
    pub transient_fit: Option<f64>,
}

fn metrics(part: &Part, shares: &[f64], function: &str) -> Option<Faults> {
    let mut rates = UnitRates::default();
    if part.modes.is_empty() {
        part.coverage.and(part.latent_coverage)?;
        rates.add(part.safe_fraction.complement(), plain_treatment(part, [None; 2]));
        rates.add(part.safe_fraction.value(), Treatment::uncovered(Effect::Safe));
    }
    for (mode, &share) in part.modes.iter().zip(shares) {
        rates.add(share, mode.to(Some(function)));
    }
    Some(Faults::of(&rates, Standing::Covered(Probability::ZERO), 1.0))
}

impl Budget {
    pub(crate) fn of(study: &Study, budgets: &Budgets) -> Result<Self> {
        let Budgets { allowances, study: worse, evaluation, is_complete } = budgets;
        let factor =
            |part| allowances.iter().find(|it| it.part == part).map_or(1.0, |it| it.factor);
        let at_stated_rates = Evaluator::deciding(worse, &evaluation.design.choices)?;
        let evaluator = at_stated_rates.scaled(factor);
        let pieces_of = |function: usize| {
            study.pieces_of(
                evaluator
                    .compiled(function)
                    .members()
                    .flat_map(|(block, _)| &evaluation.design.blocks[block]),
            )
        };
        let of_function = Vec::from_iter(
            (0..study.functions.len()).map(|function| BTreeSet::from_iter(pieces_of(function))),
        );

        let mut parts = Vec::new();
        for piece in BTreeSet::from_iter(study.pieces_of(evaluation.design.blocks.iter().flatten()))
        {
            let Some(allowance) = allowances.iter().find(|it| it.part == piece.part) else {
                continue;
            };
            let specification = |study: &Study, evaluator: &Evaluator, function: &str| {
                let (part, rates) = (study.part(piece), evaluator.rates());
                let faults = metrics(part, rates.mode_shares(piece), function);
                Specification {
                    fit: Rate(rates.mean(piece)).fit(),
                    spfm: faults.map(|faults| faults.spfm().value()),
                    lfm: faults.map(|faults| faults.lfm().value()),
                    transient_fit: part.transient.map(|_| Rate(rates.transient(piece.part)).fit()),
                }
            };
            let mut rows = IndexMap::<String, PartBudget>::new();
            for (function, _) in study
                .functions
                .iter()
                .zip(&of_function)
                .filter(|(_, pieces)| pieces.contains(&piece))
            {
                let stated = specification(study, &at_stated_rates, &function.name);
                let budget = specification(worse, &evaluator, &function.name);
                let row =
                    rows.entry(format!("{stated:?}{budget:?}")).or_insert_with(|| PartBudget {
                        part: study.part(piece).name.clone(),
                        grade: study.grade(piece).name.clone(),
                        functions: Vec::new(),
                        weight: allowance.weight,
                        factor: allowance.factor,
                        held_by: allowance.held_by.map(|target| TargetName::of(study, target)),
                        stated,
                        budget,
                    });
                row.functions.push(function.name.clone());
            }
            parts.extend(rows.into_values());
        }
        let at_budget = Evaluation::of(&evaluator, &evaluator.completed(evaluation));
        Ok(Self { parts, at_budget, complete: *is_complete, inputs: study.inputs.clone() })
    }
}
