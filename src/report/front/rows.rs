//! The rows of a front and of the ladder of ASILs, the same on a terminal and in a report.

use crate::evaluate::Evaluation;
use crate::report::{Cell, Table, number, row, words};
use crate::search::{Front, Ladder, Rung};
use crate::study::Study;
use std::collections::BTreeSet;

/// What the ladder is, and why its designs may be missing from a front.
pub const LADDER: &str = "Each is the cheapest design with at least that ASIL in every function \
    that counts for the risk, proved by a search of its own. An ASIL rests on SPFM and LFM too, \
    which the risk does not show, so it need not lie on a front.";

/// How a design differs from the one in the row above.
fn change(study: &Study, above: Option<&Evaluation>, point: &Evaluation) -> Option<String> {
    Some(match &words::changes(study, &above?.design, &point.design)[..] {
        [] => "none".into(),
        changes => words::first_of(changes, "; "),
    })
}

fn misses(study: &Study, point: &Evaluation) -> String {
    Some(words::missed(study, &point.checks))
        .filter(|own| !own.is_empty())
        .unwrap_or("nothing".into())
}

fn price(above: Option<&Evaluation>, point: &Evaluation) -> Option<String> {
    above.map(|above| number::signed(point.extra_cost(above)))
}

/// About `most` points spread from the first to the last, with the knee and `chosen` among them.
pub fn thinned(study: &Study, front: &Front, most: usize, chosen: Option<&Evaluation>) -> Table {
    let (points, knee, rated) = (&front.points, front.marks(study).knee, study.risk_functions());
    let chosen = chosen.and_then(|own| points.iter().position(|point| point.design == own.design));
    let spread =
        (0..most).filter_map(|step| Some((step * points.len().checked_sub(1)?).div_ceil(most - 1)));
    let with = front.with.map(|own| study.resources[own].name.as_str());
    let header = ["point", "cost", "risk /h"].into_iter().chain(with);
    let header = header.chain(["ASIL", "misses", "change from the row above"]);
    let mut table = Table::new(header).align_right(1..3 + with.iter().len());
    let mut above = None;
    for at in BTreeSet::from_iter(spread.chain(knee).chain(chosen)) {
        let point = &points[at];
        let marks =
            [(knee, " knee"), (chosen, " chosen")].into_iter().filter(|own| own.0 == Some(at));
        let name = format!("{}{}", at + 1, String::from_iter(marks.map(|own| own.1)));
        let mut cells = row![name, number::amount(point.cost.total), number::figure(point.risk)];
        cells.extend(front.with.map(|own| Cell::from(number::amount(point.uses[own]))));
        cells.extend(row![
            point.asil(&rated).to_string(),
            misses(study, point),
            change(study, above.replace(point), point)
        ]);
        table.push(cells);
    }
    table
}

/// The cheapest design of all, that of each ASIL, and the optimum, with the price of each step.
pub fn steps(
    study: &Study,
    cheapest: &Evaluation,
    ladder: &Ladder,
    optimum: Option<(&str, &Evaluation)>,
) -> Table {
    let header = ["design", "cost", "step", "risk /h", "misses", "change from the row above"];
    let (mut table, mut above) = (Table::new(header).align_right(1..4), None);
    let rungs = ladder.0.iter().map(|(asil, rung)| {
        let why = if matches!(rung, Rung::Unknown) {
            "the search ended early"
        } else {
            "no design has it"
        };
        (format!("ASIL {asil}"), rung.design().ok_or(why))
    });
    let mut rows = Vec::from_iter([("cheapest".into(), Ok(cheapest))].into_iter().chain(rungs));
    if let Some((name, best)) = optimum {
        let within =
            rows.iter().rposition(|own| own.1.is_ok_and(|own| own.extra_cost(best) <= 0.0));
        rows.insert(within.map_or(0, |at| at + 1), (name.into(), Ok(best)));
    }
    for (name, point) in rows {
        table.push(match point {
            Err(why) => row![name, "", "", "", "", why],
            Ok(point) => {
                let (cost, risk) = (number::amount(point.cost.total), number::figure(point.risk));
                let step = price(above, point);
                row![
                    name,
                    cost,
                    step,
                    risk,
                    misses(study, point),
                    change(study, above.replace(point), point)
                ]
            }
        });
    }
    table
}
