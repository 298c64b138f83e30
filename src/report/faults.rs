//! Assemblies and fault classes in tables and sentences, the same on a terminal and in a report.

use super::number::{self, amount};
use super::{Cell, Table, row};
use crate::results::{FaultClasses, FunctionFigures, PmhfSplit};
use crate::study::{Assembly, Claim, Design, Mechanism, Study};
use crate::units::Probability;

/// A row for each, in FIT.
pub fn classes<'a>(title: &str, rows: impl IntoIterator<Item = (&'a str, FaultClasses)>) -> Table {
    let mut table =
        Table::new([title, "total", "safe", "single-point", "residual", "detected", "latent"])
            .align_right(1..7);
    for (name, own) in rows {
        let FaultClasses {
            total_fit,
            safe_fit,
            single_point_fit,
            residual_fit,
            detected_fit,
            latent_fit,
        } = own;
        let rates = [total_fit, safe_fit, single_point_fit, residual_fit, detected_fit, latent_fit];
        table.push(
            [Cell::from(name)]
                .into_iter()
                .chain(rates.map(|fit| number::significant(fit, 4).into()))
                .collect(),
        );
    }
    table
}

/// The PMHF by its causes, and the metrics of any transient faults.
pub fn causes(figures: &FunctionFigures) -> String {
    let PmhfSplit { residual_fit, dual_point_fit, common_cause_fit, transient_fit, annex_f_fit } =
        figures.pmhf_split;
    let terms = [
        ("residual", residual_fit),
        ("dual-point", dual_point_fit),
        ("common cause", common_cause_fit),
        ("transient", transient_fit),
    ];
    let terms = terms.map(|(name, fit)| format!("{name} {}", number::figure(fit))).join(" + ");
    let mut text = format!(
        "PMHF {} = {terms}. Annex F's estimate is {} FIT.",
        number::fit(figures.pmhf_per_h),
        number::figure(annex_f_fit)
    );
    if let Some((alone, combined)) = figures.transient_spfm.zip(figures.combined_spfm) {
        let [alone, combined] =
            [alone, combined].map(|own| number::coverage(Probability::new(own)));
        text += &format!(
            " The SPFM of transient faults is {alone}, and of all faults together {combined}."
        );
    }
    text
}

/// `covers core 99 %; reveals watchdog 90 %`
pub fn claims(assembly: &Assembly, mechanism: &Mechanism) -> String {
    let claims = |verb: &str, all: &[Claim]| {
        let each = all.iter().map(|own| {
            format!("{} {}", assembly.name_of(&own.target), number::coverage(own.figure))
        });
        (!all.is_empty()).then(|| format!("{verb} {}", Vec::from_iter(each).join(", ")))
    };
    let both = [claims("covers", &mechanism.covers), claims("reveals", &mechanism.reveals)];
    Vec::from_iter(both.into_iter().flatten()).join("; ")
}

/// For each kind of assembly in the design, a title and a table of what one is made of.
pub fn assemblies(study: &Study, design: &Design) -> Vec<(String, Table)> {
    let mut seen = std::collections::BTreeSet::new();
    let blocks = design.present().filter(|&(id, _)| seen.insert(study.leader(id)));
    let kinds =
        blocks.flat_map(|(id, units)| units.iter().map(move |own| (&study.blocks[id], own)));
    let tables = kinds.filter_map(|(block, units)| {
        let (assembly, build) = study.build(units.variant)?;
        let mut table = Table::new(["item or mechanism", "is or does", "cost"]).align_right([2]);
        for (item, part) in assembly.chosen(&build) {
            let cost = f64::from(item.quantity) * study.grade(part).cost;
            table.push(row![
                &item.name,
                format!("{} x {}", item.quantity, study.variant_name(part)),
                amount(cost)
            ]);
        }
        for own in assembly.fitted(&build) {
            table.push(row![&own.name, claims(assembly, own), amount(own.cost)]);
        }
        let own_cost = study.grade(units.variant).cost;
        table.rows.extend((own_cost > 0.0).then(|| row!["(itself)", "", amount(own_cost)]));
        let title = format!(
            "{}: {}, at {} each",
            block.name,
            study.units_name(&[*units]),
            amount(study.price(units.variant))
        );
        Some((title, table))
    });
    tables.collect()
}
