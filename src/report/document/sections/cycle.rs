//! The cycles that are safe, and why the design has its own.

use crate::evaluate::Target;
use crate::evaluate::network::{self, Misfit, Setting};
use crate::report::document::model::{Cycles, Report, SafeCycle};
use crate::report::number::{figure, significant};
use crate::report::words::targets;
use crate::report::{Listing, Page};
use crate::report::{Table, row, words};
use crate::results::Check;
use crate::search::SAME_RISK;
use crate::units::Span;

/// With more safe cycles, the table has only those with a name.
const MOST_ROWS: usize = 16;

pub fn add(page: &mut Page, report: &Report, setting: &Setting) {
    let Some(Cycles { safe, barred }) = &report.details.cycles else { return };
    let all = network::cycles(setting.network, setting.bus);
    page.heading("Why this cycle");
    let safest = safe
        .iter()
        .rev()
        .min_by(|a, b| a.risk.total_cmp(&b.risk).then(a.failure.total_cmp(&b.failure)));
    let Some(safest) = safest else {
        page.paragraph(format!(
            "With this hardware, none of the study's {} cycles is safe.",
            all.len()
        ));
        return page.bullets(objections(report, &all, barred));
    };
    page.paragraph(format!(
        "With this hardware, {} of the study's {} cycles are safe: they fit, and meet the targets on \
         routes and risks. They are {}. {}",
        safe.len(),
        all.len(),
        stretches(&all, &Vec::from_iter(safe.iter().map(|safe| safe.cycle))),
        reason(report, safe, setting.cycle, safest)
    ));
    page.bullets(objections(report, &all, barred));
    let header = ["Cycle", "Lost cycles tolerated", "Failure on any route", "Risk (/h)", "Mark"];
    let mut table = Table::new(header).align_right(1..4);
    for safe_cycle in safe {
        let marks = [
            (setting.cycle, "chosen"),
            (safest.cycle, "safest"),
            (safe[safe.len() - 1].cycle, "longest"),
        ];
        let marks = Vec::from_iter(
            marks.into_iter().filter(|mark| mark.0 == safe_cycle.cycle).map(|mark| mark.1),
        );
        if safe.len() <= MOST_ROWS || !marks.is_empty() {
            table.push(row![
                safe_cycle.cycle.to_string(),
                safe_cycle.tolerated_losses,
                figure(safe_cycle.failure),
                significant(safe_cycle.risk, 4),
                marks.join(", ")
            ]);
        }
    }
    let caption = if safe.len() > MOST_ROWS { "Safe cycles of note" } else { "The safe cycles" };
    page.listing(
        Listing::new(caption, table).noting("The failure is that of one trip along each route."),
    );
}

/// A sentence for each reason why cycles are not safe.
fn objections(
    report: &Report,
    all: &[Span],
    barred: &[(Span, Result<Vec<Target>, Misfit>)],
) -> Vec<String> {
    let (study, mut by_reason) = (report.study, indexmap::IndexMap::<String, Vec<Span>>::new());
    for (cycle, objection) in barred {
        let reason = match objection {
            // The delay is another at each cycle.
            Err(Misfit::Delay(_)) => "Too long, since the delay is above `max_delay`".into(),
            Err(misfit) => format!("No fit, since {}", misfit.reason(study)),
            Ok(missed) => {
                let check = |&target: &Target| {
                    Check::of(
                        study,
                        &crate::evaluate::Check { target, limit: 0.0, attained: 0.0, met: false },
                    )
                };
                format!(
                    "Missing the target of {}",
                    targets::missed(&Vec::from_iter(missed.iter().map(check)))
                )
            }
        };
        by_reason.entry(reason).or_default().push(*cycle);
    }
    by_reason
        .into_iter()
        .map(|(reason, cycles)| format!("{reason}: {}.", stretches(all, &cycles)))
        .collect()
}

/// `2 ms to 4 ms, 5 ms`
fn stretches(all: &[Span], some: &[Span]) -> String {
    let place = |cycle: &Span| all.partition_point(|other| other < cycle);
    let runs = some.chunk_by(|a, b| place(a) + 1 == place(b)).map(|run| match run {
        [first, .., last] => format!("{first} to {last}"),
        _ => run[0].to_string(),
    });
    words::first_of(&Vec::from_iter(runs), ", ")
}

fn reason(report: &Report, safe: &[SafeCycle], cycle: Span, safest: &SafeCycle) -> String {
    let Some(safe_cycle) = safe.iter().find(|safe_cycle| safe_cycle.cycle == cycle) else {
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
    if safest.failure >= safe_cycle.failure {
        return taken;
    }
    format!(
        "{taken} The safest is {}, with a failure of {} against {}.",
        safest.cycle,
        figure(safest.failure),
        figure(safe_cycle.failure)
    )
}
