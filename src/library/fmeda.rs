//! The metrics of one FMEDA sheet.
//!
//! ```
//! use bywire::{Asil, Overrides, fmeda};
//!
//! let sheet = fmeda::evaluate("examples/fmeda/controller.csv", &Overrides::default().asil(Asil::D))?;
//! assert!(!sheet.meets_targets && sheet.modes[0].residual_fit > 10.0);
//! # Ok::<(), bywire::Error>(())
//! ```

pub use crate::results::fmeda::Fmeda;

use crate::diagnostic::{Diagnostic, Place, Result};
use crate::evaluate::{Evaluator, Mttf};
use crate::input;
use crate::input::catalog::part::bare_part;
use crate::input::sheet::{self, Entry, Printed, Sheet};
use crate::input::source::Source;
use crate::results::fmeda::{SheetMode, WrongSum};
use crate::results::{Evaluation, Ledger, PmhfSplit, RowKind};
use crate::study::{Asil, Effect, Failure, Grade, Overrides, Part};
use crate::units::{Probability, Rate};
use crate::yaml::Loaded;
use std::path::Path;

/// Takes a CSV file or a workbook as one unit with a safe state. Of `overrides`, the lifetime (by
/// default 8,000 h), the ASIL to reach and the columns apply.
pub fn evaluate(sheet: impl AsRef<Path>, overrides: &Overrides) -> Result<Fmeda> {
    let Loaded { value: read, warnings, files } = sheet::load(sheet.as_ref(), &overrides.columns)?;
    let (analysis, name) = (read.analysis(), Source::File(sheet.as_ref().into()).name());
    let grades = vec![Grade::only(0.0)];
    let mut part = Part {
        failure: Failure::Rate(analysis.rate),
        grades,
        ..bare_part(&name, Place::default())
    };
    analysis.fill(&mut part);
    let Overrides { asil, columns, .. } = overrides.clone();
    let lifetime_h = lifetime(&read, overrides)
        .map_err(|refusal| refusal.at(&input::text::place_of(sheet.as_ref())))?;
    let study =
        input::of_unit(&part, &Overrides { asil, lifetime_h, columns, ..Overrides::default() })?;
    let evaluator = Evaluator::new(&study)?;
    let evaluation = evaluator.evaluate(&study.checked(&Default::default())?, Mttf::All);
    let Evaluation { functions, meets_targets, targets, .. } =
        Evaluation::of(&evaluator, &evaluation);
    let (mut figures, lifetime_h) = (functions["goal"], study.mission.lifetime.0);
    if read.is_of_whole_design {
        (figures.asil, figures.pmhf_split) = (Asil::QM, PmhfSplit::UNKNOWN);
        [
            figures.pmhf_per_h,
            figures.risk_per_h,
            figures.reliability,
            figures.unreliability,
            figures.mttf_h,
        ] = [f64::NAN; 5];
    }
    let unrelated = read
        .entries
        .iter()
        .filter(|entry| entry.treatment.effect == Effect::Unrelated && !entry.is_transient);
    Ok(Fmeda {
        name,
        lifetime_h,
        figures,
        unrelated_fit: unrelated.fold(0.0, |sum, entry| sum + Rate(entry.rate).fit()),
        ledger: ledger(&read),
        meets_targets,
        targets,
        modes: ranked(&read.entries, figures.fault_classes.detected_fit * 1e-9 * lifetime_h),
        differences: read.differences.into_iter().map(wrong_sum).collect(),
        warnings,
        inputs: input::provenance::of(&files),
    })
}

/// That which is asked for, else that which the sheet records. It refuses what the sheet cannot tell.
fn lifetime(sheet: &Sheet, overrides: &Overrides) -> Result<Option<f64>, Diagnostic> {
    if sheet.is_of_whole_design && overrides.asil.is_some() {
        let cause = "no ASIL follows from the sheet of a whole design, which has no spares, repair or common causes";
        return Err(Diagnostic::new(
            cause,
            "Leave `--asil` out, or judge the design with `bywire evaluate`.",
        ));
    }
    let recorded = sheet
        .rated_for
        .get("lifetime")
        .and_then(|hours| crate::units::parse::hours(hours.as_str()?).ok());
    match (overrides.lifetime_h, recorded) {
        (Some(asked), Some(recorded)) if asked != recorded.0 => {
            let cause =
                format!("the sheet's rates were worked out for another lifetime: {} h", recorded.0);
            Err(Diagnostic::new(
                cause,
                "Leave `--lifetime` out, or give a study's part both the BOM and the sheet.",
            ))
        }
        (asked, _) => Ok(asked.or(recorded.map(|hours| hours.0))),
    }
}

fn ledger(sheet: &Sheet) -> Ledger {
    use RowKind::*;
    let mut modes =
        [Violates, MultiPoint, Safe, Unrelated, Transient].map(|kind| (kind, Vec::new(), 0.0));
    let mut last_row = 0;
    for entry in &sheet.entries {
        let (_, rows, fit) = &mut modes[match entry.treatment.effect {
            Effect::Unrelated => 3,
            _ if entry.is_transient => 4,
            Effect::Violates => 0,
            Effect::MultiPoint => 1,
            Effect::Safe => 2,
        }];
        rows.extend(Some(entry.line()).filter(|&row| row != last_row));
        *fit += Rate(entry.rate).fit();
        last_row = entry.line();
    }
    let others =
        [(Component, &sheet.component_rows), (Total, &sheet.totals), (Remark, &sheet.remarks)];
    let others = others.map(|(kind, rows)| (kind, rows.clone(), None));
    Ledger::of(modes.map(|(kind, rows, fit)| (kind, rows, Some(fit))).into_iter().chain(others))
}

/// `partner` is the chance that a latent fault meets a second one.
fn ranked(entries: &[Entry], partner: f64) -> Vec<SheetMode> {
    let results = |entry: &Entry| {
        [entry.results()[0], if entry.is_transient { 0.0 } else { entry.results()[1] }]
    };
    let adds = |entry: &Entry| results(entry)[0] + results(entry)[1] * partner;
    let whole = entries.iter().map(adds).sum();
    let mode = |entry: &Entry| SheetMode {
        row: entry.line(),
        component: entry.component.clone(),
        mode: entry.mode.clone(),
        transient: entry.is_transient,
        fit: Rate(entry.rate).fit(),
        effect: entry.treatment.effect,
        mechanism: entry.mechanism.clone(),
        coverage: entry.treatment.coverage.value(),
        latent_mechanism: entry.latent_mechanism.clone(),
        latent_coverage: entry.treatment.latent_coverage.value(),
        residual_fit: Rate(results(entry)[0]).fit(),
        latent_fit: Rate(results(entry)[1]).fit(),
        share_of_pmhf: Probability::share(adds(entry), whole).value(),
    };
    let mut modes: Vec<SheetMode> = entries.iter().map(mode).collect();
    modes.sort_by(|a, b| b.share_of_pmhf.total_cmp(&a.share_of_pmhf));
    modes
}

fn wrong_sum(Printed { what, printed, ours, place }: Printed) -> WrongSum {
    WrongSum {
        row: place.line.unwrap_or_default(),
        what,
        sheet_fit: Rate(printed).fit(),
        computed_fit: Rate(ours).fit(),
    }
}
