//! The alternatives of a decision: their prices, and their designs side by side.

use super::conflict;
use crate::report::words::{self, designs, targets};
use crate::report::{Cell, Listing, Page, Table, number, row};
use crate::results::{Alternative, Conflict, Evaluation, Status};
use crate::study::Study;
use indexmap::IndexSet;

const PRICES: &str = "Each is the best design with that alternative. Its other decisions and its parts may differ too.";

/// What each other alternative costs more.
pub fn add_prices(page: &mut Page, study: &Study, others: &[Alternative]) {
    let header =
        ["decision", "alternative", "cost", "more", words::asil_title(study), "risk /h", ""];
    let mut table = Table::new(header).align_right([2, 3, 5]);
    for other in others {
        let best = other.best.as_ref();
        table.push(row![
            &other.decision,
            &other.label,
            best.map(|best| number::amount(best.cost.total)),
            other.extra_cost.map(number::signed),
            best.map(|best| best.asil.to_string()),
            best.map(|best| number::figure(best.risk_per_h)),
            shortfall(study, other.status, other.conflict.as_ref())
        ]);
    }
    page.listing(
        Listing::new("The price of each other alternative", table)
            .grouped()
            .first(page.room(40, usize::MAX))
            .noting(PRICES),
    );
}

/// What an alternative lacks, if it has no proved design.
pub fn shortfall(study: &Study, status: Status, conflict: Option<&Conflict>) -> Option<String> {
    Some(match (status, conflict) {
        (Status::Optimal, _) => return None,
        (Status::Infeasible, Some(conflict)) => {
            format!("cannot reach {}", conflict::in_short(study, &conflict.detail))
        }
        (Status::Infeasible, None) => "cannot reach the targets".into(),
        (Status::Feasible, _) => "not proved best".into(),
        (Status::Unknown, _) => "no design was found, and none was ruled out".into(),
    })
}

/// One alternative.
pub struct Column<'a> {
    pub label: &'a str,
    pub status: String,
    pub best: Option<&'a Evaluation>,
    pub shortfall: Option<String>,
}

/// Their figures, each target with its margin, and their designs.
pub fn add_side_by_side(page: &mut Page, study: &Study, decision: &str, columns: &[Column]) {
    let mut table =
        Table::new([decision].into_iter().chain(columns.iter().map(|column| column.label)));
    table.push(
        [Cell::from("status")]
            .into_iter()
            .chain(columns.iter().map(|column| Cell::from(&column.status)))
            .collect(),
    );
    let mut add = |title: String, cell: &dyn Fn(usize, &Evaluation) -> String| {
        let cells = columns
            .iter()
            .enumerate()
            .map(|(at, column)| column.best.map(|best| cell(at, best)).into());
        table.push([title.into()].into_iter().chain(cells).collect());
    };
    if let Some(first) = columns.iter().find_map(|column| column.best) {
        add("cost".into(), &|_, best| number::amount(best.cost.total));
        add(words::asil_title(study).into(), &|_, best| best.asil.to_string());
        add("risk".into(), &|_, best| number::per_hour(best.risk_per_h));
        let mut subject = None;
        for (at, check) in
            first.targets.iter().enumerate().filter(|(_, check)| targets::is_graded(check))
        {
            if subject.replace(&check.of) != Some(&check.of) {
                add(check.of.clone(), &|_, _| String::new());
            }
            add(format!("· {}", targets::figure(check)), &|_, best| {
                format!(
                    "{} ({})",
                    targets::attained(&best.targets[at]),
                    targets::margin(&best.targets[at])
                )
            });
        }
    }
    let pieces = Vec::from_iter(columns.iter().map(|column| {
        column.best.map(|best| designs::pieces(study, &best.design)).unwrap_or_default()
    }));
    let mut titles = IndexSet::<&String>::from_iter(pieces.iter().flat_map(|pieces| pieces.keys()));
    titles.sort_by_cached_key(|title| {
        study.blocks.iter().position(|block| Some(block.name.as_str()) == title.split(" / ").next())
    });
    for title in titles.into_iter().filter(|&title| *title != designs::decision(decision)) {
        let name = title.split_once(" / ").map_or(title.clone(), |(_, piece)| format!("· {piece}"));
        add(name, &|at, _| pieces[at].get(title).cloned().unwrap_or("-".into()));
    }
    let listing = Listing::new(format!("The alternatives of {decision}, side by side"), table)
        .without_heading()
        .with_named_columns();
    page.listing(
        listing
            .noting("In brackets: the share of each target's allowance that is left.")
            .with_legend(PRICES),
    );
    page.bullets(
        columns.iter().filter_map(|column| {
            Some(format!("{}: {}.", column.label, column.shortfall.as_ref()?))
        }),
    );
}
