//! The cycles that are safe, and why the design has its own.

use crate::evaluate::network::{self, Setting};
use crate::report::document::model::{Report, SafeCycle};
use crate::report::document::outline::{Listing, Section};
use crate::report::number::{figure, significant};
use crate::report::{Table, row, words};
use crate::search::SAME_RISK;
use crate::units::Span;

/// With more safe cycles, the table has only those with a name.
const MOST_ROWS: usize = 16;

pub fn add(section: &mut Section, report: &Report, setting: &Setting) {
    let Some(safe) = &report.details.safe_cycles else { return };
    let all = network::cycles(setting.network, setting.bus);
    section.heading("Why this cycle");
    let safest = safe
        .iter()
        .rev()
        .min_by(|a, b| a.risk.total_cmp(&b.risk).then(a.failure.total_cmp(&b.failure)));
    let Some(safest) = safest else {
        return section.paragraph(format!(
            "With this hardware, none of the study's {} cycles is safe.",
            all.len()
        ));
    };
    section.paragraph(format!(
        "With this hardware, {} of the study's {} cycles are safe: they fit, and meet the targets on \
         routes and risks. They are {}. {}",
        safe.len(),
        all.len(),
        stretches(&all, safe),
        reason(report, safe, setting.cycle, safest)
    ));
    let header = ["Cycle", "Lost cycles tolerated", "Failure on any route", "Risk (/h)", "Mark"];
    let mut table = Table::new(header).align_right(1..4);
    for own in safe {
        let marks = [
            (setting.cycle, "chosen"),
            (safest.cycle, "safest"),
            (safe[safe.len() - 1].cycle, "longest"),
        ];
        let marks =
            Vec::from_iter(marks.into_iter().filter(|mark| mark.0 == own.cycle).map(|mark| mark.1));
        if safe.len() <= MOST_ROWS || !marks.is_empty() {
            table.push(row![
                own.cycle.to_string(),
                own.tolerated_losses,
                figure(own.failure),
                significant(own.risk, 4),
                marks.join(", ")
            ]);
        }
    }
    let caption = if safe.len() > MOST_ROWS { "Safe cycles of note" } else { "The safe cycles" };
    section.listing(
        Listing::new(caption, table).noting("The failure is that of one trip along each route."),
    );
}

/// `2 ms to 4 ms, 5 ms`
fn stretches(all: &[Span], safe: &[SafeCycle]) -> String {
    let place = |own: &SafeCycle| all.partition_point(|&cycle| cycle < own.cycle);
    let runs =
        Vec::from_iter(safe.chunk_by(|a, b| place(a) + 1 == place(b)).map(|run| match run {
            [first, .., last] => format!("{} to {}", first.cycle, last.cycle),
            _ => run[0].cycle.to_string(),
        }));
    words::first_of(&runs, ", ")
}

fn reason(report: &Report, safe: &[SafeCycle], cycle: Span, safest: &SafeCycle) -> String {
    let Some(own) = safe.iter().find(|own| own.cycle == cycle) else {
        return format!(
            "The design's cycle of {cycle} is not among them. The safest is {}.",
            safest.cycle
        );
    };
    let tied =
        Vec::from_iter(safe.iter().filter(|other| other.risk <= safest.risk * (1.0 + SAME_RISK)));
    let is_last = tied.last().is_some_and(|last| last.cycle == cycle);
    let taken = match tied.len() {
        _ if report.search().is_none() => format!("{cycle} came with the design."),
        _ if !is_last => format!("{cycle} is where the search ended."),
        1 => format!("{cycle} is taken because it gives the least risk."),
        count => {
            let adds_nothing = report.study.routes.iter().all(|route| route.every.is_none());
            format!(
                "Of these, {count} tie in cost and risk{}. The longest of them, {cycle}, is taken, since it leaves the bus the most room.",
                if adds_nothing { ", because no route with `every` adds to the risk" } else { "" }
            )
        }
    };
    if safest.failure >= own.failure {
        return taken;
    }
    format!(
        "{taken} The safest is {}, with a failure of {} against {}.",
        safest.cycle,
        figure(safest.failure),
        figure(own.failure)
    )
}
