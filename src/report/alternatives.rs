//! A design's decisions and hosts, and alternatives side by side.

use super::explain::{self, conflict};
use super::{Cell, Page, Table, number, row, words};
use crate::evaluate::{Evaluation, Requirement, Target};
use crate::explain::{Alternative, Margin};
use crate::results::Status;
use crate::search::Ending;
use crate::study::{Design, Study};
use crate::units::decimal::listed;
use indexmap::{IndexMap, IndexSet};

/// The most alternatives in one table on a terminal.
const SIDE_BY_SIDE: usize = 4;

pub const MARGINS: &str = "In brackets: the share of each target's allowance that is left.";
pub const PRICES: &str = "Each is the best design with that alternative. Its other decisions and its parts may differ too.";

/// Each decision that is made and places no load, with the alternatives that it passes over.
pub fn decisions(study: &Study, design: &Design) -> Table {
    let mut table = Table::new(["decision", "chosen", "instead of"]);
    for (own, &label) in
        study.decisions.iter().zip(&design.choices).filter(|own| own.0.uses.is_empty())
    {
        let Some(label) = label else { continue };
        let others = own.labels.iter().enumerate().filter(|other| other.0 != label);
        let fixed = if own.fixed.is_some() { " (fixed)" } else { "" };
        table.push(row![
            &own.name,
            format!("{}{fixed}", own.labels[label]),
            listed(others.map(|own| own.1))
        ]);
    }
    table
}

/// Each host with its tasks, and what they take of what it offers.
pub fn hosts(study: &Study, design: &Design) -> Table {
    let loads = study.loads.iter().map(|own| own.name.as_str());
    let mut table =
        Table::new(["host", "runs"].into_iter().chain(loads)).align_right(2..2 + study.loads.len());
    for (host, units) in design.present().filter(|_| !study.loads.is_empty()) {
        let tasks =
            study.tasks_on(host, &design.choices).map(|own| study.decisions[own].name.as_str());
        let tasks = Vec::from_iter(tasks);
        let fill = |load| {
            let (taken, offered) =
                (study.load_on(host, load, &design.choices), study.least_offer(units, load));
            Cell::from(format!("{} of {}", number::amount(taken), number::amount(offered)))
        };
        if !tasks.is_empty() {
            let named = row![&study.blocks[host].name, tasks.join(", ")];
            table.push(named.into_iter().chain((0..study.loads.len()).map(fill)).collect());
        }
    }
    table
}

/// What each other alternative costs beside `base`.
pub fn prices(study: &Study, base: &Evaluation, others: &[Alternative]) -> Table {
    let header = ["decision", "alternative", "cost", "more", "ASIL", "risk /h", ""];
    let (mut table, mut last) = (Table::new(header).align_right([2, 3, 5]), None);
    for own in others {
        let (decision, best) = (&study.decisions[own.decision], own.optimum.ending.best());
        table.push(row![
            (last.replace(own.decision) != Some(own.decision)).then_some(&decision.name),
            &decision.labels[own.label],
            best.map(|best| number::amount(best.cost.total)),
            best.map(|best| number::signed(best.extra_cost(base))),
            best.map(|best| best.asil(&study.risk_functions()).to_string()),
            best.map(|best| number::figure(best.risk)),
            shortfall(study, own)
        ]);
    }
    table
}

/// What an alternative lacks, if it has no proved design.
fn shortfall(study: &Study, alternative: &Alternative) -> Option<String> {
    Some(match (&alternative.optimum.ending, &alternative.conflict) {
        (Ending::Optimal(_), _) => return None,
        (Ending::Infeasible, Some(own)) => {
            format!("cannot reach {}", conflict::in_short(study, own))
        }
        (Ending::Infeasible, None) => "cannot reach the targets".into(),
        (Ending::Feasible { .. }, _) => "not proved best".into(),
        (Ending::Unknown { .. }, _) => "no design was found, and none was ruled out".into(),
    })
}

/// One alternative as a column.
pub struct Column<'a> {
    pub label: &'a str,
    pub status: String,
    pub best: Option<&'a Evaluation>,
}

impl<'a> Column<'a> {
    pub fn of(study: &'a Study, own: &'a Alternative) -> Self {
        let (label, ending) =
            (&study.decisions[own.decision].labels[own.label], &own.optimum.ending);
        Self { label, status: Status::of(ending).to_string(), best: ending.best() }
    }
}

/// Their figures, each target with its margin, and their designs. `name` is their decision's.
pub fn side_by_side(study: &Study, name: &str, columns: &[Column]) -> Table {
    let mut table = Table::new([name].into_iter().chain(columns.iter().map(|own| own.label)));
    table.push(
        [Cell::from("status")]
            .into_iter()
            .chain(columns.iter().map(|own| Cell::from(&own.status)))
            .collect(),
    );
    let mut add = |title: String, cell: &dyn Fn(usize, &Evaluation) -> String| {
        let cells =
            columns.iter().enumerate().map(|(at, own)| own.best.map(|best| cell(at, best)).into());
        table.push([title.into()].into_iter().chain(cells).collect());
    };
    if columns.iter().all(|own| own.best.is_none()) {
        return table;
    }
    add("cost".into(), &|_, own| number::amount(own.cost.total));
    add("ASIL".into(), &|_, own| own.asil(&study.risk_functions()).to_string());
    add("risk".into(), &|_, own| number::per_hour(own.risk));
    let mut last = None;
    for (at, Requirement { target, .. }) in Requirement::all(study).into_iter().enumerate() {
        let with_margin = |_, own: &Evaluation| {
            let margin = explain::words::margin(&Margin { check: own.checks[at], binds: None });
            format!("{} ({margin})", words::attained(&own.checks[at]))
        };
        if !Target::is_yes_or_no(target) {
            let subject = target.subject(study);
            if last.replace(subject) != Some(subject) {
                add(subject.into(), &|_, _| String::new());
            }
            add(format!("· {}", words::figure(study, target)), &with_margin);
        }
    }
    let pieces = |own: &Column| {
        IndexMap::from_iter(
            own.best.into_iter().flat_map(|best| words::pieces(study, &best.design)),
        )
    };
    let pieces: Vec<IndexMap<String, String>> = columns.iter().map(pieces).collect();
    let mut titles = IndexSet::<&String>::from_iter(pieces.iter().flat_map(IndexMap::keys));
    let rank = |title: &str| {
        study.blocks.iter().position(|own| Some(own.name.as_str()) == title.split(" / ").next())
    };
    titles.sort_by_cached_key(|title| rank(title));
    for title in titles.into_iter().filter(|&title| *title != words::decision(name)) {
        let name = title.split_once(" / ").map_or(title.clone(), |(_, piece)| format!("· {piece}"));
        add(name, &|at, _| pieces[at].get(title).cloned().unwrap_or("-".into()));
    }
    table
}

/// A sentence for each of them that has no proved design.
pub fn shortfalls(study: &Study, alternatives: &[Alternative]) -> Vec<String> {
    let sentence = |own: &Alternative| {
        Some(format!(
            "{}: {}.",
            study.decisions[own.decision].labels[own.label],
            shortfall(study, own)?
        ))
    };
    alternatives.iter().filter_map(sentence).collect()
}

/// The alternatives of one decision.
pub fn page(page: &mut Page, study: &Study, alternatives: &[Alternative]) {
    for some in alternatives.chunks(SIDE_BY_SIDE) {
        let columns = Vec::from_iter(some.iter().map(|own| Column::of(study, own)));
        page.table(&side_by_side(study, &study.decisions[some[0].decision].name, &columns));
    }
    page.note(MARGINS);
    let shortfalls = shortfalls(study, alternatives);
    if !shortfalls.is_empty() {
        page.bullets(shortfalls);
    }
}
