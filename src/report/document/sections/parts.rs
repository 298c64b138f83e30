//! Each part's rate with its factors and source, and each block's Markov chain.

use super::links;
use super::phrases::{block_for, block_names, note_left_out};
use crate::evaluate::Evaluation;
use crate::rates::{Breakdown, Term};
use crate::reliability::Redundancy;
use crate::report::document::draw::chain_diagram;
use crate::report::document::model::Report;
use crate::report::document::model::fmeda::source_of_part;
use crate::report::number::{self, amount, figure, in_fit, percent, significant};
use crate::report::rate::{are_many, basis, kind_of_hour, legend};
use crate::report::{Figure, Listing, Page};
use crate::report::{Table, row};
use crate::results::LeftOut;
use crate::results::parts::Element;
use crate::study::{BlockId, Mission};
use crate::units::Probability;
use indexmap::IndexSet;
use rustc_hash::FxHashMap;

const MOST_DIAGRAMS: usize = 64;
const NAMED_PHASES: usize = 16;

pub fn add_rates(page: &mut Page, report: &Report) {
    page.paragraph(mission(&report.study.mission));
    let header = ["Part", "Basis", "Grade factor", "Rate (FIT)", "Dangerous (FIT)", "Source"];
    let mut table = Table::new(header).align_right(2..5);
    for (variant, rate) in &report.details.rates {
        table.push(row![
            report.study.variant_name(*variant),
            match is_itemized(rate) {
                true => "its elements, below".into(),
                false => rate.terms.iter().map(basis).collect::<Vec<_>>().join(" + "),
            },
            report.study.grade(*variant).rate.is_none().then(|| amount(rate.factor)),
            in_fit(rate.rate.0),
            in_fit(rate.dangerous.0),
            rate.source.clone().unwrap_or_else(|| source_of_part(report.study.part(*variant)))
        ]);
    }
    let whose = if report.chosen().is_some() { "the design's parts" } else { "the candidates" };
    let mut note = "The dangerous rate leaves out the part's safe fraction.".to_string();
    let mut terms = report.details.rates.iter().flat_map(|(_, rate)| &rate.terms);
    if terms.any(|term| matches!(term, Term::Arrhenius { .. })) {
        note += " A basis with an activation energy is the rate at a junction temperature, times \
                 the mean acceleration over the mission by Arrhenius's law.";
    }
    page.listing(
        Listing::new(format!("The rates of {whose}, for one unit"), table).noting(note).anchored(
            report.details.rates.iter().map(|&(variant, _)| links::rate(report, variant)),
        ),
    );
    for (variant, rate) in report.details.rates.iter().filter(|(_, rate)| is_itemized(rate)) {
        page.listing(elements(&report.study.variant_name(*variant), rate));
    }
    let (paragraphs, formulas) =
        legend(report.details.rates.iter().flat_map(|(_, rate)| &rate.terms));
    paragraphs.into_iter().for_each(|paragraph| page.paragraph(paragraph));
    page.bullets(formulas.iter().map(|formula| format!("section `{formula}`")));
}

fn mission(mission: &Mission) -> String {
    let phases = match &mission.temperature[..] {
        [only] => format!("all of it at {} °C", amount(only.at.0)),
        many if many.len() > NAMED_PHASES => {
            format!("{} temperatures, as in the resolved study", many.len())
        }
        few => {
            let each = few.iter().map(|p| format!("{} at {} °C", percent(p.share), amount(p.at.0)));
            // No line breaks within a phase.
            each.map(|phase| phase.replace(' ', "\u{a0}")).collect::<Vec<_>>().join(", ")
        }
    };
    let (lifetime, environment) = (amount(mission.lifetime.0), mission.environment.code());
    let mut text = format!(
        "The mission is {lifetime} h in environment {environment}: {phases}. A rate that depends on \
         temperature is its mean over the mission, not the rate at the mean temperature."
    );
    if mission.rate_margin != 1.0 {
        text += &format!(" Each part's rate includes a margin of {} times.", mission.rate_margin);
    }
    format!("{text} {}", kind_of_hour(&crate::results::parts::Mission::of(mission)))
}

fn is_itemized(rate: &Breakdown) -> bool {
    are_many(rate.terms.iter(), 2)
}

fn elements(name: &str, rate: &Breakdown) -> Listing {
    let header = ["Element", "Section", "Factors", "Count", "Rate (FIT)"];
    let mut table = Table::new(header).align_right([3, 4]);
    for term in &rate.terms {
        let line = Element::of(term);
        table.push(row![
            &line.name,
            line.clause(),
            basis(term),
            line.count,
            significant(line.fit, 4)
        ]);
    }
    table.push(row![
        "Total",
        "",
        "",
        "",
        in_fit(rate.terms.iter().map(|term| term.rate().0).sum())
    ]);
    Listing::new(format!("The elements of {name}"), table).with_total()
}

pub fn add_chains(page: &mut Page, report: &Report) {
    let (study, Some(chosen)) = (report.study, &report.judged) else { return };
    page.paragraph(
        "Each block is a Markov chain. A covered failure takes a \
         spare, or with none left leaves the block lost. An uncovered failure or a common cause \
         leaves it violated. A spare's failure lights a warning with the latent coverage, and only \
         a warning leads to a repair, which is drawn in blue.",
    );
    if chosen.architecture.functions.iter().any(|function| !function.repaired.is_empty()) {
        page.paragraph("A block that is lost and warned while others do its job is repaired too, which these chains do not show. `bywire export --output model.prism` writes each function's joint chain.");
    }
    let mut numbers = FxHashMap::default();
    for (number, chain) in (1..).zip(&report.details.chains) {
        numbers.extend(chain.views.iter().map(|&view| (view, number)));
    }
    page.listing(parameters(report, chosen, &numbers));
    if note_left_out(page, report, &[LeftOut::Chains]) {
        return;
    }
    let (mut figures, mut undrawn) = (Vec::new(), Vec::new());
    for (at, chain) in report.details.chains.iter().enumerate().take(MOST_DIAGRAMS) {
        let title = format!("Chain {}, of {}", at + 1, block_names(study, &chain.blocks));
        match chain_diagram(chain, &title) {
            Some(svg) => figures.push(Figure::new(format!("chain-{}", at + 1), title + ".", svg)),
            None => undrawn.push(format!(
                "{title}, is too large to draw: {} states and {} transitions. JSON lists them.",
                chain.states.len(),
                chain.transitions.len()
            )),
        }
    }
    if report.details.chains.len() > MOST_DIAGRAMS {
        let all = report.details.chains.len();
        undrawn
            .push(format!("These are the first {MOST_DIAGRAMS} of {all} chains. JSON lists all."));
    }
    let has_views = |block| report.evaluator.views(block)[0].of.is_some();
    let unchained = (0..study.blocks.len())
        .filter(|&id| report.evaluator.architecture.is_present[id])
        .filter(|&block| !has_views(block) && !numbers.contains_key(&(block, None)));
    let wears_out =
        |&b: &BlockId| report.evaluator.redundancy(b, 0, &chosen.design.blocks[b]).wears_out();
    let (ageing, vast): (Vec<_>, Vec<_>) = unchained.partition(wears_out);
    let reasons = [
        ("Units that wear out have no constant rates, so no chain", ageing),
        ("Too many independent units for a chain to be written out", vast),
    ];
    for (reason, blocks) in reasons.iter().filter(|(_, blocks)| !blocks.is_empty()) {
        undrawn.push(format!("{reason}: {}.", block_names(study, blocks)));
    }
    page.figures(figures);
    page.bullets(undrawn);
}

fn parameters(
    report: &Report,
    chosen: &Evaluation,
    chains: &FxHashMap<(BlockId, Option<usize>), usize>,
) -> Listing {
    let header = [
        "Block",
        "Spares",
        "Coverage",
        "Latent coverage",
        "Common cause",
        "Repair",
        "Lost",
        "Violated",
        "Chain",
    ];
    let mut table = Table::new(header).align_right(2..9);
    let views =
        |id| report.evaluator.views_through(id).map(move |(view, function)| (id, view, function));
    let rows = Vec::from_iter((0..report.study.blocks.len()).flat_map(views));
    for &(id, view, function) in &rows {
        let redundancy = report.evaluator.redundancy(id, view, &chosen.design.blocks[id]);
        let each = |shares: Vec<Probability>| {
            let distinct: IndexSet<String> = shares.into_iter().map(number::coverage).collect();
            Vec::from_iter(distinct).join(", ")
        };
        let (kinds, outcome) = (&redundancy.kinds, chosen.blocks[id][view].outcome);
        table.push(row![
            block_for(report.study, id, function),
            spares(&redundancy),
            each(kinds.iter().map(|kind| kind.coverage).collect()),
            each(kinds.iter().map(|kind| kind.latent_coverage).collect()),
            percent(redundancy.common_cause),
            redundancy.repair.map_or("none".into(), |repair| number::hours(repair.0)),
            figure(outcome.lost),
            figure(outcome.violated),
            chains.get(&(id, function)).copied()
        ]);
    }
    let first_user =
        |id| chosen.architecture.functions.iter().position(|function| function.has(id));
    Listing::new("Each block's parameters, and its probabilities at the end of the mission", table)
        .anchored(rows.iter().map(|&(id, _, function)| links::block(report, id, function)))
        .linking(0, rows.iter().map(|&(id, ..)| links::rate_of(report, id)))
        .linking(
            2,
            rows.iter().map(|&(id, _, function)| {
                function.or_else(|| first_user(id)).map(|function| links::modes(function, id))
            }),
        )
        .linking(8, rows.iter().map(|&(id, _, function)| links::chain_of(report, id, function)))
}

fn spares(redundancy: &Redundancy) -> String {
    let block = redundancy;
    let voted = if redundancy.outvotes() { ", voted" } else { "" };
    match (redundancy.count - block.need, block.dormancy) {
        _ if block.chain.is_some() => "own chain".into(),
        (0, _) => format!("none{voted}"),
        (spares, 1.0) => format!("{spares} hot{voted}"),
        (spares, 0.0) => format!("{spares} cold{voted}"),
        (spares, share) => format!("{spares} at {} of the rate{voted}", percent(share)),
    }
}
