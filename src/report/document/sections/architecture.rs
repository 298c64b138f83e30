//! The block diagrams, the bill of materials and the split of the cost.

use super::phrases::titled;
use super::phrases::{MOST_DRAWN, block_names};
use crate::evaluate::Evaluation;
use crate::report::alternatives::{self, Column};
use crate::report::document::draw::{NARROW, Notes, WIDE, block_diagram, cost_split};
use crate::report::document::model::Report;
use crate::report::document::outline::{Figure, Listing, Section};
use crate::report::faults;
use crate::report::number::amount;
use crate::report::{Table, row};
use crate::study::Function;

/// A diagram that names more blocks would not fit a page.
const MOST_BLOCKS: usize = 120;

pub fn section(report: &Report, chosen: &Evaluation) -> Section {
    let mut section = Section::new("architecture", "Architecture and cost");
    section.paragraph(
        "A function works while a path of working units leads from the left end of its diagram to \
         the right, with as many branches as each block and gate needs. A failure that goes \
         unnoticed violates it even so, unless a voter masks it. A block marked shared is drawn \
         twice, or in two diagrams, and is one block. In one marked single point, any dangerous \
         failure violates the goal.",
    );
    let functions = report.study.functions.iter().enumerate().take(MOST_DRAWN);
    let diagrams: Vec<Figure> =
        functions.filter_map(|(at, function)| diagram(report, chosen, at, function)).collect();
    let undrawn = report.study.functions.len() - diagrams.len();
    section.figures(diagrams);
    if undrawn > 0 {
        section.paragraph(format!(
            "Functions not drawn: {undrawn}. Diagrams are kept to the first {MOST_DRAWN} functions \
             and to {MOST_BLOCKS} blocks each; the resolved study holds every gate."
        ));
    }
    for (title, table) in faults::assemblies(report.study, &chosen.design) {
        section.listing(Listing::new(title, titled(table)));
    }
    side_by_side(report, chosen).into_iter().for_each(|listing| section.listing(listing));
    section.listing(bill(report, chosen));
    if chosen.cost.total > 0.0 {
        let caption = "The split of the cost. Base: overheads, and the needed units in their \
                       cheapest grade. Quality: what their grades add. Redundancy: the spares.";
        let [wide, narrow] = [WIDE, NARROW].map(|width| cost_split(&chosen.cost, width));
        section.figures([Figure::new("cost", caption, wide).whole(Some(narrow))]);
    }
    let mut resources = Table::new(["Resource", "Used", "Limit"]).align_right([1, 2]);
    for (resource, &used) in report.study.resources.iter().zip(&chosen.uses) {
        resources.push(row![
            &resource.name,
            amount(used),
            resource.limit.map_or("none".into(), amount)
        ]);
    }
    section.listing(Listing::new("Resources", resources));
    section
}

/// For each decision that places no task, the chosen design beside the best with each other label.
fn side_by_side(report: &Report, chosen: &Evaluation) -> Vec<Listing> {
    const ACROSS: usize = 3;
    let (study, mut listings) = (report.study, Vec::new());
    let others =
        report.explained.explanation.as_ref().map_or(&[][..], |own| &own.alternatives.each);
    for some in others.chunk_by(|a, b| a.decision == b.decision).flat_map(|own| own.chunks(ACROSS))
    {
        let decision = &study.decisions[some[0].decision];
        let Some(label) =
            chosen.design.choices[some[0].decision].filter(|_| decision.uses.is_empty())
        else {
            continue;
        };
        let first =
            Column { label: &decision.labels[label], status: "chosen".into(), best: Some(chosen) };
        let columns = Vec::from_iter(
            [first].into_iter().chain(some.iter().map(|own| Column::of(study, own))),
        );
        let notes = [alternatives::PRICES.into(), alternatives::MARGINS.into()];
        let notes = Vec::from_iter(notes.into_iter().chain(alternatives::shortfalls(study, some)));
        let table = alternatives::side_by_side(study, &decision.name, &columns);
        listings.push(
            Listing::new(format!("The alternatives of {}, side by side", decision.name), table)
                .noting(notes.join(" ")),
        );
    }
    listings
}

fn diagram(report: &Report, chosen: &Evaluation, at: usize, function: &Function) -> Option<Figure> {
    let needs = &chosen.architecture.functions[at].needs;
    let named = needs.occurrences().into_values().fold(0, usize::saturating_add);
    (named <= MOST_BLOCKS).then(|| {
        let notes = notes(report, chosen, at);
        let [wide, narrow] = [WIDE, NARROW].map(|width| {
            block_diagram(report.study, &chosen.design, function, needs, &notes, width)
        });
        let caption = format!("The reliability block diagram of function {}.", function.name);
        let narrow = Some(narrow).filter(|narrow| *narrow != wide);
        Figure::new(format!("blocks-{}", at + 1), caption, wide).whole(narrow)
    })
}

fn notes(report: &Report, chosen: &Evaluation, function: usize) -> Notes {
    let functions = &chosen.architecture.functions;
    let is_elsewhere =
        |block| functions.iter().enumerate().any(|(at, other)| at != function && other.has(block));
    let here = functions[function].needs.occurrences().into_iter();
    let points = report
        .details
        .functions
        .get(function)
        .into_iter()
        .flat_map(|own| &own.failures.single_points);
    Notes {
        shared: here
            .filter(|&(block, times)| times > 1 || is_elsewhere(block))
            .map(|own| own.0)
            .collect(),
        single_points: points.filter(|own| own.unprotected).map(|own| own.block).collect(),
    }
}

fn bill(report: &Report, chosen: &Evaluation) -> Listing {
    let header = ["Part", "Grade", "Used in", "Quantity", "Price", "Cost"];
    let mut table = Table::new(header).align_right(3..6);
    for line in &report.details.purchases {
        let blocks = block_names(report.study, &line.blocks);
        let (price, cost) = (amount(line.price), amount(line.cost()));
        table.push(row![&line.item, line.grade.as_ref(), blocks, line.quantity, price, cost]);
    }
    table.push(row!["Total", "", "", "", "", amount(chosen.cost.total)]);
    Listing::new(
        report
            .study
            .currency
            .as_ref()
            .map_or("Bill of materials".into(), |own| format!("Bill of materials, in {own}")),
        table,
    )
    .with_total()
}
