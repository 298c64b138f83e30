//! The failure modes behind a function's metrics.

use super::fmeda::{self, FmedaRow};
use crate::emi::rounded;
use crate::evaluate::{Evaluation, Evaluator};
use crate::reliability::UnitRates;
use crate::reliability::metrics::{Faults, Standing};
use crate::study::{BlockId, Effect, Units, Variant};
use crate::units::{Probability, Rate};
use schemars::JsonSchema;
use serde::Serialize;
use std::cmp::Reverse;

/// One mode of one piece, in all the units of a block, as one function sees it.
#[derive(Debug, Clone, Serialize, JsonSchema)]
pub struct ModeFault {
    pub block: String,
    /// A part, an item with its part, or a mechanism.
    pub piece: String,
    pub mode: String,
    pub transient: bool,
    pub fit: f64,
    /// What keeps it from violating the goal. `null` if it cannot do so alone.
    pub mechanism: Option<String>,
    /// `null` if it cannot violate the goal alone, or a vote masks it.
    pub coverage: Option<f64>,
    /// What violates the goal alone, as a single-point or a residual fault.
    pub residual_fit: f64,
    pub latent_fit: f64,
    /// Where its figures come from.
    pub source: String,
    #[serde(skip)]
    pub id: BlockId,
    #[serde(skip)]
    pub variant: Option<Variant>,
}

/// Those that can do harm, largest residual first.
pub fn of(evaluator: &Evaluator, chosen: &Evaluation, function: usize) -> Vec<ModeFault> {
    let rows = fmeda::rows(evaluator, chosen, function).into_iter();
    let harmful =
        rows.filter(|row| matches!(row.treatment.effect, Effect::Violates | Effect::MultiPoint));
    let mut all = Vec::from_iter(harmful.map(|row| permanent(evaluator, row)));
    all.extend(transients(evaluator, chosen, function));
    all.retain(|mode| mode.fit > 0.0);
    // Later digits depend on the C library.
    all.sort_by_cached_key(|mode| {
        Reverse([mode.residual_fit, mode.fit].map(|fit| rounded(fit, 7).to_bits()))
    });
    all
}

fn permanent(evaluator: &Evaluator, row: FmedaRow) -> ModeFault {
    let (fit, mut rates) = (Rate(row.rate * row.share).fit(), UnitRates::default());
    rates.add(fit, row.treatment);
    ModeFault {
        block: evaluator.study.blocks[row.block].name.clone(),
        piece: row.piece,
        mode: row.mode,
        transient: false,
        fit,
        mechanism: Some(row.mechanism).filter(|name| !name.is_empty()),
        coverage: (row.treatment.effect == Effect::Violates)
            .then(|| row.treatment.coverage.value()),
        residual_fit: rates.uncovered,
        latent_fit: rates.covered_latent + rates.multi_point_latent,
        source: row.source,
        id: row.block,
        variant: row.variant,
    }
}

fn transients(evaluator: &Evaluator, chosen: &Evaluation, function: usize) -> Vec<ModeFault> {
    let (study, mut all) = (evaluator.study, Vec::new());
    for (id, role) in evaluator.compiled(function).members() {
        let (kinds, view) = (&chosen.design.blocks[id], evaluator.view(function, id));
        let (count, standing) =
            (Units::total(kinds), Standing::of(&evaluator.redundancy(id, view, kinds), role));
        for units in kinds {
            let powered =
                f64::from(units.count) / f64::from(count) * study.blocks[id].powered_units(count);
            for (piece, quantity) in study.pieces(units.variant) {
                let mut rates = UnitRates::default();
                evaluator
                    .fmeda(id, view)
                    .among(count)
                    .add_transients(&mut rates, piece.part, quantity);
                let Faults { transient, transient_residual, .. } =
                    Faults::of(&rates, standing, powered);
                let is_masked = matches!(standing, Standing::Outvoted | Standing::Masked);
                let mechanism = match transient_residual < transient {
                    _ if is_masked => "outvoted",
                    true => "safe, or corrected in the part",
                    false => "none",
                };
                all.push(ModeFault {
                    block: study.blocks[id].name.clone(),
                    piece: study.variant_name(piece),
                    mode: "transient".into(),
                    transient: true,
                    fit: Rate(transient).fit(),
                    mechanism: Some(mechanism.into()),
                    coverage: (!is_masked)
                        .then(|| Probability::share(transient_residual, transient).complement()),
                    residual_fit: Rate(transient_residual).fit(),
                    latent_fit: 0.0,
                    source: fmeda::source_of_part(study.part(piece)),
                    id,
                    variant: Some(piece),
                });
            }
        }
    }
    all
}
