//! A design's FMEDA for one function, in the form of a board-level sheet.
//!
//! A sheet has only two marks and two coverages. So each mode gets those that put its rate where the
//! block's standing puts it, and the sheet's own formulas give the function's SPFM and LFM.

use crate::evaluate::{Evaluation, Evaluator};
use crate::reliability::fmeda::{Line, Piece};
use crate::reliability::metrics::{Faults, Standing};
use crate::study::{Effect, Study, Treatment, Units};
use crate::units::Probability;

pub struct FmedaRow {
    pub component: String,
    /// Of all such pieces in the block, as far as they are powered.
    pub rate: f64,
    pub mode: String,
    pub share: f64,
    pub treatment: Treatment,
    pub mechanism: String,
    pub latent_mechanism: String,
}

pub fn rows(evaluator: &Evaluator, chosen: &Evaluation, function: usize) -> Vec<FmedaRow> {
    let (study, mut rows) = (evaluator.study, Vec::new());
    for (id, role) in evaluator.compiled(function).members() {
        let (block, units) = (&study.blocks[id], &chosen.design.blocks[id]);
        if block.chain.is_some() {
            rows.extend(of_own_chain(
                &block.name,
                evaluator.seen(function, id, &chosen.blocks).faults.in_role(role),
            ));
            continue;
        }
        let count = Units::total(units);
        let standing =
            Standing::of(&evaluator.redundancy(id, evaluator.view(function, id), units), role);
        let fmeda = evaluator.fmeda(id, evaluator.view(function, id)).among(count);
        for (kind, own) in units.iter().enumerate() {
            let name = if units.len() > 1 {
                format!("{} #{}", block.name, kind + 1)
            } else {
                block.name.clone()
            };
            let powered = f64::from(own.count) / f64::from(count) * block.powered_units(count);
            rows.extend(
                fmeda
                    .lines(own.variant)
                    .iter()
                    .map(|line| row(study, &name, line, standing, powered)),
            );
        }
    }
    rows
}

fn row(study: &Study, block: &str, line: &Line, standing: Standing, units: f64) -> FmedaRow {
    let component = match line.piece {
        Piece::Part(Some(item), part) => format!("{block} / {item}: {}", study.variant_name(part)),
        Piece::Part(None, part) => format!("{block}: {}", study.variant_name(part)),
        Piece::Mechanism(own) => format!("{block} / {}", own.name),
    };
    let own @ Treatment { effect, coverage, latent_coverage } = line.treatment;
    let with_another =
        |latent_coverage| Treatment { latent_coverage, ..Treatment::uncovered(Effect::MultiPoint) };
    let named = |by: Option<&crate::study::Mechanism>, figure: Probability| match by {
        Some(by) => by.name.clone(),
        None => if figure.value() > 0.0 { "its own" } else { "none" }.into(),
    };
    let (treatment, mechanism) = match standing {
        _ if effect != Effect::Violates => (own, String::new()),
        Standing::Covered(Probability::ZERO) => (own, named(line.covered_by, coverage)),
        // What the cross-check catches is detected, and adds no latent fault.
        Standing::Covered(caught) => {
            let (whole, latent) =
                (coverage.or(caught), coverage.value() * latent_coverage.complement());
            let treatment = Treatment {
                coverage: whole,
                latent_coverage: Probability::share(latent, whole.value()).not(),
                ..own
            };
            (treatment, format!("{}, and the cross-check", named(line.covered_by, coverage)))
        }
        Standing::Alone => {
            (Treatment::uncovered(effect), "none: no spare and no safe state".into())
        }
        Standing::Outvoted => (with_another(latent_coverage), "outvoted".into()),
        Standing::Masked => {
            (with_another(coverage.and(latent_coverage)), "masked by a voter".into())
        }
    };
    let is_harmless = matches!(effect, Effect::Safe | Effect::Unrelated);
    FmedaRow {
        component,
        rate: units * line.rate,
        mode: line.mode.unwrap_or(if effect == Effect::Safe { "safe" } else { "fails" }).into(),
        share: line.share,
        treatment,
        mechanism,
        latent_mechanism: if is_harmless {
            String::new()
        } else {
            named(line.revealed_by, treatment.latent_coverage)
        },
    }
}

/// Such a block has no modes, only its sums.
fn of_own_chain(block: &str, faults: Faults) -> [FmedaRow; 2] {
    let direct = Probability::share(faults.single_point, faults.whole());
    let others =
        Treatment { latent_coverage: faults.lfm(), ..Treatment::uncovered(Effect::MultiPoint) };
    [
        ("violates at once", direct.value(), Treatment::uncovered(Effect::Violates)),
        ("any other", direct.complement(), others),
    ]
    .map(|(mode, share, treatment)| FmedaRow {
        component: format!("{block}: by its own chain"),
        rate: faults.whole(),
        mode: mode.into(),
        share,
        treatment,
        mechanism: String::new(),
        latent_mechanism: String::new(),
    })
}
