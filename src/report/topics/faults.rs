//! Fault classes, mechanisms, and the ways in which a function can fail.

use crate::report::number::{self, figure};
use crate::report::{Listing, Page, Table, row, words};
use crate::results::{AssessedFunction, FaultClasses, FunctionFigures, PmhfSplit};
use crate::study::{Assembly, Claim, Mechanism, Study};
use crate::units::decimal::listed;

const SHOWN_CUT_SETS: usize = 10;

/// A row for each, in FIT.
pub fn classes<'a>(title: &str, rows: impl IntoIterator<Item = (&'a str, FaultClasses)>) -> Table {
    let mut table =
        Table::new([title, "total", "safe", "single-point", "residual", "detected", "latent"])
            .align_right(1..7);
    for (
        name,
        FaultClasses {
            total_fit,
            safe_fit,
            single_point_fit,
            residual_fit,
            detected_fit,
            latent_fit,
        },
    ) in rows
    {
        let mut cells = row![name];
        cells.extend(
            [total_fit, safe_fit, single_point_fit, residual_fit, detected_fit, latent_fit]
                .map(|fit| number::significant(fit, 4).into()),
        );
        table.push(cells);
    }
    table
}

/// The PMHF by its causes, and the metrics of any transient faults.
pub fn causes(figures: &FunctionFigures) -> String {
    let PmhfSplit { residual_fit, dual_point_fit, common_cause_fit, transient_fit, annex_f_fit } =
        figures.pmhf_split;
    let mut text = format!(
        "PMHF {} = single-point and residual {} + dual-point {} + common cause {} + transient {}. For comparison, \
         Annex F of ISO 26262-5 estimates {} FIT from the fault classes alone, without repair, common causes or transients.",
        number::fit(figures.pmhf_per_h),
        figure(residual_fit),
        figure(dual_point_fit),
        figure(common_cause_fit),
        figure(transient_fit),
        figure(annex_f_fit)
    );
    if let Some((alone, combined)) = figures.transient_spfm.zip(figures.combined_spfm) {
        let [alone, combined] = [alone, combined].map(number::metric);
        text += &format!(
            " The SPFM of transient faults is {alone}, and of all faults together {combined}."
        );
    }
    text
}

/// `covers core 99 %; reveals watchdog 90 %; reacts in 5 ms`
pub fn claims(assembly: &Assembly, mechanism: &Mechanism) -> String {
    let claims = |verb: &str, all: &[Claim]| {
        let each = all.iter().map(|claim| {
            format!("{} {}", assembly.name_of(&claim.target), number::coverage(claim.figure))
        });
        (!all.is_empty()).then(|| format!("{verb} {}", Vec::from_iter(each).join(", ")))
    };
    let clauses = [
        claims("covers", &mechanism.covers),
        claims("reveals", &mechanism.reveals),
        mechanism.reacts_in.map(|time| format!("reacts in {time}")),
        mechanism.every.map(|time| format!("runs every {}", number::hours(time.0))),
    ];
    Vec::from_iter(clauses.into_iter().flatten()).join("; ")
}

/// Its fault classes, its single points of failure and its likeliest cut sets.
pub fn add_ways_to_fail(page: &mut Page, study: &Study, name: &str, function: &AssessedFunction) {
    let blocks = &function.block_fault_classes;
    if !function.figures.pmhf_per_h.is_nan() {
        let shown = blocks
            .iter()
            .filter(|_| blocks.len() <= page.room(20, usize::MAX))
            .map(|(name, &classes)| (name.as_str(), classes));
        let all = (blocks.len() > 1).then_some(("all", function.figures.fault_classes));
        let listing = Listing::new(
            format!("The fault classes of {name}"),
            classes("FIT in", shown.chain(all)),
        )
        .without_heading();
        page.listing(if all.is_some() { listing.with_total() } else { listing });
        page.paragraph(causes(&function.figures));
    }
    let (mut unprotected, mut protected, mut common) = (Vec::new(), Vec::new(), Vec::new());
    for point in &function.single_points_of_failure {
        let is_block = study.blocks.iter().any(|block| block.name == point.block);
        match (is_block, point.unprotected) {
            (false, _) => common.push(&point.block),
            (true, true) => unprotected.push(&point.block),
            (true, false) => protected.push(&point.block),
        }
    }
    let names = if unprotected.is_empty() { "none".into() } else { listed(unprotected) };
    page.paragraph(format!(
        "Blocks with no protection at all (single points of failure): {names}."
    ));
    for (how, names) in
        [("one uncovered failure or common cause", protected), ("a cause across blocks", common)]
    {
        page.notes((!names.is_empty()).then(|| format!("By {how}: {}.", listed(names))));
    }
    let Some((sets, count)) = function.cut_sets.as_ref().zip(function.cut_set_count) else {
        return page.note("No cut sets: none was asked for, or the gates share too many blocks.");
    };
    let mut table = Table::new(["minimal cut set", "probability"]).align_right([1]);
    for set in sets.iter().take(SHOWN_CUT_SETS) {
        table.push(row![
            Vec::from_iter(set.blocks.iter().map(words::failure)).join(" + "),
            figure(set.probability)
        ]);
    }
    let shown = table.rows.len();
    let rest = (count > shown as f64).then(|| {
        format!(
            "The {shown} likeliest of {}; the JSON lists {}.",
            number::significant(count, 6),
            sets.len()
        )
    });
    page.listing(
        Listing::new(format!("The minimal cut sets of {name}"), table)
            .without_heading()
            .with_notes(rest),
    );
}
