//! What a design is made of, and what that costs.

use super::faults;
use crate::evaluate;
use crate::report::number::{self, amount};
use crate::report::words::{self, designs};
use crate::report::{Cell, Listing, Page, Table, row};
use crate::results::{Cost, Evaluation};
use crate::study::{Design, Study, Units};
use crate::units::decimal::listed;

/// All of it, as the commands show it.
pub fn add(page: &mut Page, study: &Study, evaluation: &Evaluation) {
    // A result of another study still has its units.
    let Ok(design) = study.checked(&evaluation.design) else {
        return page.bullets(
            designs::pieces(study, &evaluation.design)
                .iter()
                .map(|(name, piece)| format!("{name}: {piece}")),
        );
    };
    page.listing(decisions(study, &design));
    page.listing(hosts(study, &design));
    page.listing(blocks(study, &design, evaluation));
    assemblies(page, study, &design);
    page.paragraph(cost(study, evaluation));
    let unlimited = study.resources.iter().filter(|resource| resource.limit.is_none());
    let uses = Vec::from_iter(unlimited.filter_map(|resource| {
        Some(format!("{} {}", resource.name, amount(*evaluation.uses.get(&resource.name)?)))
    }));
    page.notes((!uses.is_empty()).then(|| format!("It uses {}.", uses.join(", "))));
    if let Some(timing) = &evaluation.timing {
        let replicas = words::counted(timing.replicas, "replica");
        let delay = timing.delay_ms.map(number::milliseconds);
        page.notes(delay.map(|delay| {
            format!("The control frame has {replicas} and a worst-case delay of {delay}.")
        }));
    }
    misfits(page, evaluation);
}

pub fn misfits(page: &mut Page, evaluation: &Evaluation) {
    for misfit in evaluation.timing.iter().flat_map(|timing| &timing.misfits) {
        page.caution(format!("The cycle does not fit: {misfit}."));
    }
}

/// Each decision that is made and places no load, with the alternatives that it passes over.
pub fn decisions(study: &Study, design: &Design) -> Listing {
    let mut table = Table::new(["decision", "chosen", "instead of"]);
    for (decision, &label) in study.decisions.iter().zip(&design.choices) {
        let Some(label) = label.filter(|_| decision.uses.is_empty()) else { continue };
        let chosen = &decision.labels[label];
        let fixed = if decision.fixed.is_some() { " (fixed)" } else { "" };
        let others = decision.labels.iter().filter(|other| *other != chosen);
        table.push(row![&decision.name, format!("{chosen}{fixed}"), listed(others)]);
    }
    Listing::new("The decisions", table).without_heading()
}

/// Each host with its tasks, and what they take of what it offers.
pub fn hosts(study: &Study, design: &Design) -> Listing {
    let loads = study.loads.iter().map(|load| load.name.as_str());
    let mut table =
        Table::new(["host", "runs"].into_iter().chain(loads)).align_right(2..2 + study.loads.len());
    for (host, units) in design.present().filter(|_| !study.loads.is_empty()) {
        let tasks = Vec::from_iter(
            study.tasks_on(host, &design.choices).map(|task| study.decisions[task].name.as_str()),
        );
        let mut cells = row![&study.blocks[host].name, tasks.join(", ")];
        for load in 0..study.loads.len() {
            let (taken, offered) =
                (study.load_on(host, load, &design.choices), study.least_offer(units, load));
            cells.push(Cell::from(format!("{} of {}", amount(taken), amount(offered))));
        }
        if !tasks.is_empty() {
            table.push(cells);
        }
    }
    Listing::new("The hosts, with what their tasks take", table).without_heading()
}

/// A row for each block that is there, and then for what no block has to itself.
pub fn blocks(study: &Study, design: &Design, evaluation: &Evaluation) -> Listing {
    let mut table = Table::new(["block", "need", "units", "cost"]).align_right([1, 3]);
    for (id, units) in design.present() {
        let (block, cost) = (&study.blocks[id], evaluate::Cost::total_of(study, id, units));
        table.push(row![
            &block.name,
            block.need,
            designs::block(&evaluation.design, &block.name),
            amount(cost)
        ]);
    }
    let Cost { development, warranty, .. } = evaluation.cost;
    if let Some(volume) = study.volume.filter(|_| development > 0.0) {
        table.push(row![
            "(development)",
            "",
            format!("shared by {volume} cars"),
            amount(development)
        ]);
    }
    if warranty > 0.0 {
        let failures = format!("{} failures a car", number::figure(evaluation.failures_per_car));
        table.push(row!["(warranty)", "", failures, amount(warranty)]);
    }
    Listing::new("The design, with each part's grade in brackets", table).without_heading()
}

/// The parts of a cost, with those of a programme only if the study has them.
pub fn split(study: &Study, cost: &Cost) -> Vec<(&'static str, f64)> {
    let mut parts =
        vec![("base", cost.base), ("quality", cost.quality), ("redundancy", cost.redundancy)];
    parts.extend((cost.development > 0.0).then_some(("development", cost.development)));
    parts.extend((study.warranty_cost > 0.0).then_some(("warranty", cost.warranty)));
    parts
}

fn cost(study: &Study, evaluation: &Evaluation) -> String {
    let parts = split(study, &evaluation.cost)
        .into_iter()
        .map(|(name, part)| format!("{name} {}", amount(part)));
    format!("Cost {} = {}.", amount(evaluation.cost.total), Vec::from_iter(parts).join(" + "))
}

/// For each kind of assembly in the design, what one is made of.
pub fn assemblies(page: &mut Page, study: &Study, design: &Design) {
    let mut kinds: Vec<(&Units, Vec<&str>)> = Vec::new();
    for (id, of_block) in design.present() {
        for units in of_block.iter().filter(|units| study.build(units.variant).is_some()) {
            match kinds.iter_mut().find(|(known, _)| *known == units) {
                Some((_, blocks)) => blocks.push(&study.blocks[id].name),
                None => kinds.push((units, vec![&study.blocks[id].name])),
            }
        }
    }
    for (units, blocks) in kinds {
        let Some((assembly, build)) = study.build(units.variant) else { continue };
        let mut table = Table::new(["item or mechanism", "is or does", "cost"]).align_right([2]);
        for (item, part) in assembly.chosen(&build) {
            let cost = f64::from(item.quantity) * study.grade(part).cost;
            table.push(row![
                &item.name,
                format!("{} x {}", item.quantity, study.variant_name(part)),
                amount(cost)
            ]);
        }
        for mechanism in assembly.fitted(&build) {
            table.push(row![
                &mechanism.name,
                faults::claims(assembly, mechanism),
                amount(mechanism.cost)
            ]);
        }
        let itself = study.grade(units.variant).cost;
        table.rows.extend((itself > 0.0).then(|| row!["(itself)", "", amount(itself)]));
        let (name, price) = (study.units_name(&[*units]), amount(study.price(units.variant)));
        page.listing(Listing::new(
            format!("{}: {name}, at {price} each", words::first_of(&blocks, ", ")),
            table,
        ));
    }
}
