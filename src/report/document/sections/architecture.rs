//! The block diagrams, the bill of materials and the split of the cost.

use super::phrases::{MOST_DRAWN, block_names};
use crate::evaluate::Evaluation;
use crate::report::document::draw::{NARROW, Notes, WIDE, block_diagram, cost_split};
use crate::report::document::model::Report;
use crate::report::number::{self, amount};
use crate::report::topics::alternatives::{self, Column};
use crate::report::topics::design;
use crate::report::{Figure, Listing, Page, Table, row};
use crate::results;
use crate::study::Study;

/// A diagram that names more blocks would not fit a page.
const MOST_BLOCKS: usize = 120;
/// Of the lines below one block.
const MOST_REMARKS: usize = 8;

pub fn add(page: &mut Page, report: &Report) {
    let (study, Some(chosen), Some(judged)) = (report.study, report.chosen(), &report.judged)
    else {
        return;
    };
    page.paragraph(
        "A function works while a path of working units leads from the left end of its diagram to the right, with as \
         many branches as each block and gate needs. A failure that goes unnoticed violates it even so, unless a voter \
         masks it. A block marked shared is one block that several branches need. In one marked single point, any \
         dangerous failure violates the goal.",
    );
    let diagrams = Vec::from_iter(
        (0..study.functions.len())
            .take(MOST_DRAWN)
            .filter_map(|function| diagram(report, judged, function)),
    );
    let undrawn = study.functions.len() - diagrams.len();
    page.figures(diagrams);
    if undrawn > 0 {
        page.paragraph(format!(
            "Functions not drawn: {undrawn}. Diagrams are kept to the first {MOST_DRAWN} functions and to {MOST_BLOCKS} \
             blocks each; the resolved study holds every gate."
        ));
    }
    page.listing(causes(study, judged));
    design::assemblies(page, study, &judged.design);
    add_alternatives(page, report, chosen);
    page.listing(bill(report, chosen));
    if chosen.cost.total > 0.0 {
        let caption = "The split of the cost. Base: overheads, and the needed units in their cheapest grade. Quality: what \
                       their grades and their safety mechanisms add. Redundancy: the spares.";
        let [wide, narrow] =
            [WIDE, NARROW].map(|width| cost_split(&design::split(study, &chosen.cost), width));
        page.figures([Figure::new("cost", caption, wide).whole(Some(narrow))]);
    }
    let mut resources = Table::new(["resource", "used", "limit"]).align_right([1, 2]);
    for (resource, &used) in study.resources.iter().zip(&judged.uses) {
        resources.push(row![
            &resource.name,
            amount(used),
            resource.limit.map_or("none".into(), amount)
        ]);
    }
    page.listing(Listing::new("Resources", resources));
}

fn causes(study: &Study, chosen: &Evaluation) -> Listing {
    let mut table =
        Table::new(["cause", "strikes at once", "share of the highest rate", "noticed"])
            .align_right([2, 3]);
    for cause in &study.common_causes {
        let members = Vec::from_iter(
            cause.members.iter().copied().filter(|&block| chosen.architecture.is_present[block]),
        );
        if members.len() > 1 {
            table.push(row![
                &cause.name,
                block_names(study, &members),
                number::percent(cause.share),
                number::coverage(cause.coverage)
            ]);
        }
    }
    Listing::new("The causes across blocks", table)
}

/// For each decision that places no task, the chosen design beside the best with each other label.
fn add_alternatives(page: &mut Page, report: &Report, chosen: &results::Evaluation) {
    const ACROSS: usize = 3;
    let study = report.study;
    for others in report
        .explanation
        .alternatives
        .chunk_by(|a, b| a.decision == b.decision)
        .flat_map(|all| all.chunks(ACROSS))
    {
        let name = &others[0].decision;
        let is_task = study
            .decisions
            .iter()
            .any(|decision| decision.name == *name && !decision.uses.is_empty());
        let Some(label) = chosen.design.choices.get(name).filter(|_| !is_task) else { continue };
        let mut columns =
            vec![Column { label, status: "chosen".into(), best: Some(chosen), shortfall: None }];
        columns.extend(others.iter().map(|other| Column {
            label: &other.label,
            status: if other.best.is_some() {
                "not chosen".into()
            } else {
                other.status.to_string()
            },
            best: other.best.as_ref(),
            shortfall: alternatives::shortfall(study, other.status, other.conflict.as_ref()),
        }));
        alternatives::add_side_by_side(page, study, name, &columns);
    }
}

fn diagram(report: &Report, chosen: &Evaluation, at: usize) -> Option<Figure> {
    let (function, needs) = (&report.study.functions[at], &chosen.architecture.functions[at].needs);
    if needs.occurrences().into_values().fold(0, usize::saturating_add) > MOST_BLOCKS {
        return None;
    }
    let notes = notes(report, chosen, at);
    let [wide, narrow] = [WIDE, NARROW]
        .map(|width| block_diagram(report.study, &chosen.design, function, needs, &notes, width));
    let narrow = Some(narrow).filter(|narrow| *narrow != wide);
    let caption = format!("The reliability block diagram of function {}.", function.name);
    Some(Figure::new(format!("blocks-{}", at + 1), caption, wide).whole(narrow))
}

fn notes(report: &Report, chosen: &Evaluation, function: usize) -> Notes {
    let (study, compiled, mut notes) =
        (report.study, &chosen.architecture.functions[function], Notes::default());
    let points = report
        .details
        .functions
        .get(function)
        .into_iter()
        .flat_map(|detail| &detail.failures.single_points);
    notes.single_points =
        points.filter(|point| point.unprotected).map(|point| point.block).collect();
    // A block that only stands twice in one series is shared by nothing.
    for gate in compiled.needs.gates().into_iter().filter(|gate| !gate.is_series()) {
        let mut seen = rustc_hash::FxHashSet::default();
        for entry in &gate.entries {
            let blocks = entry
                .as_gate()
                .map_or_else(|| Vec::from_iter(entry.as_block()), |branch| branch.blocks());
            notes.shared.extend(blocks.into_iter().filter(|&block| !seen.insert(block)));
        }
    }
    for (block, _) in compiled.members() {
        let tasks = study
            .tasks_on(block, &chosen.design.choices)
            .map(|task| format!("runs {}", study.decisions[task].name));
        let causes = compiled
            .causes()
            .iter()
            .filter_map(|&id| study.cause(id))
            .filter(|cause| cause.has(block));
        let mut remarks =
            Vec::from_iter(causes.map(|cause| format!("cause: {}", cause.name)).chain(tasks));
        if remarks.len() > MOST_REMARKS {
            let rest = remarks.split_off(MOST_REMARKS - 1).len();
            remarks.push(format!("and {rest} more"));
        }
        notes.remarks.insert(block, remarks);
    }
    notes
}

fn bill(report: &Report, chosen: &results::Evaluation) -> Listing {
    let mut table =
        Table::new(["part", "grade", "used in", "quantity", "price", "cost"]).align_right(3..6);
    for line in &report.details.purchases {
        let blocks = block_names(report.study, &line.blocks);
        table.push(row![
            &line.item,
            line.grade.as_ref(),
            blocks,
            line.quantity,
            amount(line.price),
            amount(line.cost())
        ]);
    }
    table.push(row!["Total", "", "", "", "", amount(chosen.cost.total)]);
    let currency = report.study.currency.as_ref().map(|currency| format!(", in {currency}"));
    let volume = report.study.volume.map(|volume| format!(", at the prices for {volume} cars"));
    Listing::new(
        format!("Bill of materials{}{}", currency.unwrap_or_default(), volume.unwrap_or_default()),
        table,
    )
    .with_total()
}
