//! From a function's metrics to the failure modes that make them up.

use super::links;
use crate::report::document::model::{ModeFault, Report};
use crate::report::number::{metric, significant};
use crate::report::{Listing, Table, row};
use crate::study::Asil;
use indexmap::IndexMap;
use rustc_hash::FxHashSet;

/// Beside these, each block has its largest.
const SHOWN_MODES: usize = 30;
/// At ASIL C and D a part with less coverage needs an argument (ISO 26262-5, clause 9.4.1, second-hand).
const LEAST_COVERAGE: f64 = 0.9;

pub fn listing(report: &Report, function: usize, modes: &[ModeFault]) -> Listing {
    let header = [
        "block",
        "piece",
        "mode",
        "rate (FIT)",
        "mechanism",
        "coverage",
        "residual (FIT)",
        "source",
    ];
    let mut table = Table::new(header).align_right([3, 5, 6]);
    let (mut seen, mut shown, mut anchors, mut rest) =
        (FxHashSet::default(), Vec::new(), Vec::new(), Vec::new());
    for (rank, mode) in modes.iter().enumerate() {
        let is_first = seen.insert(mode.id);
        if rank >= SHOWN_MODES && !is_first {
            rest.push(mode);
            continue;
        }
        let mechanism = mode.mechanism.as_deref().unwrap_or("harmless alone");
        let [fit, residual] = [mode.fit, mode.residual_fit].map(|fit| significant(fit, 4));
        table.push(row![
            &mode.block,
            &mode.piece,
            &mode.mode,
            fit,
            mechanism,
            mode.coverage.map(metric),
            residual,
            &mode.source
        ]);
        anchors.push(is_first.then(|| links::modes(function, mode.id)));
        shown.push(mode);
    }
    let sum = |title: &str, modes: &[&ModeFault]| {
        let total =
            |of: fn(&ModeFault) -> f64| significant(modes.iter().map(|mode| of(mode)).sum(), 4);
        row![title, "", "", total(|mode| mode.fit), "", "", total(|mode| mode.residual_fit), ""]
    };
    table.rows.extend((!rest.is_empty()).then(|| sum(&format!("{} more", rest.len()), &rest)));
    table.rows.extend((!modes.is_empty()).then(|| sum("All", &Vec::from_iter(modes))));
    Listing::new(format!("The failure modes of function {}, largest residual first", report.study.functions[function].name), table)
        .with_total()
        .anchored(anchors)
        .linking(0, shown.iter().map(|mode| links::block(report, mode.id, Some(function))))
        .linking(1, shown.iter().map(|mode| links::rate(report, mode.variant?)))
        .noting(
            "Rates are those of all the units of a block. The residual here takes in single-point faults and transients. A \
             common cause and a second fault act on the rate itself, whatever is covered. Safe modes are left out, and the \
             JSON lists every other one.",
        )
}

/// The parts of a function of ASIL C or D that need an argument beside the metrics.
pub fn needing_an_argument(report: &Report, function: usize, modes: &[ModeFault]) -> Listing {
    let stated = &report.study.functions[function];
    let mut by_piece = IndexMap::<_, Vec<&ModeFault>>::new();
    for mode in modes.iter().filter(|mode| {
        stated.targets.asil >= Some(Asil::C) && !mode.transient && mode.coverage.is_some()
    }) {
        by_piece.entry((&mode.block, &mode.piece)).or_default().push(mode);
    }
    let mut table =
        Table::new(["block", "piece", "single-point (FIT)", "with residual (FIT)", "coverage"])
            .align_right(2..5);
    for ((block, piece), modes) in by_piece {
        let sum = |of: fn(&ModeFault) -> f64| modes.iter().map(|mode| of(mode)).sum::<f64>();
        let single_point = sum(|mode| if mode.coverage == Some(0.0) { mode.fit } else { 0.0 });
        let (residual, whole) = (sum(|mode| mode.residual_fit), sum(|mode| mode.fit));
        let coverage = 1.0 - residual / whole;
        if single_point > 0.0 || crate::units::tolerance::below(coverage, LEAST_COVERAGE) {
            table.push(row![
                block,
                piece,
                significant(single_point, 4),
                significant(residual, 4),
                metric(coverage.max(0.0))
            ]);
        }
    }
    Listing::new(format!("The parts of function {} that need an argument", stated.name), table).noting(
        "At ASIL C and D, a part with a single-point fault, or with a coverage below 90 %, needs an argument beside the \
         PMHF, such as dedicated measures. Check these thresholds against your edition of ISO 26262-5. No verdict here \
         depends on them.",
    )
}
