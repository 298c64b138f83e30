//! The study's CAN buses, and the messages of the chosen one.

use super::phrases::note_left_out;
use crate::report::can::bitrates;
use crate::report::document::model::{CanDetail, Report};
use crate::report::number::{amount, figure, percent};
use crate::report::words::targets::verdict;
use crate::report::{Listing, Page};
use crate::report::{Table, row};
use crate::results::LeftOut;
use crate::units::Span;

pub fn add(page: &mut Page, report: &Report) {
    if report.details.can_buses.is_empty() {
        note_left_out(page, report, &[LeftOut::Can]);
        return;
    }
    page.paragraph(
        "A CAN bus is a candidate if every message meets its deadline without errors, by the \
         revised analysis of Davis, Burns, Bril and Lukkien. In a zone with an error rate, a \
         channel loses a period when the control frame misses its deadline, with Navet and Song's \
         worst-case probability.",
    );
    page.listing(candidates(&report.details.can_buses));
    match report.details.can_buses.iter().find(|bus| bus.is_chosen) {
        Some(chosen) => page.listing(messages(chosen)),
        None if report.chosen().is_some() => page.paragraph("The design uses none of them."),
        None => {}
    }
}

/// Rounded up to the microsecond, with a margin for the error of the multiplication.
fn response(milliseconds: Option<f64>) -> String {
    milliseconds.map_or("no bound".into(), |ms| format!("{:.3}", (ms * 1e3 - 1e-6).ceil() / 1e3))
}

fn candidates(buses: &[CanDetail]) -> Listing {
    let header = ["Bus", "Bit rate", "Load", "Control frame's response (ms)", "Deadlines"];
    let mut table = Table::new(header).align_right([2, 3]);
    for detail in buses {
        table.push(row![
            format!("{}{}", detail.name, if detail.is_chosen { " (chosen)" } else { "" }),
            bitrates(detail.bus.rates),
            percent(detail.analysis.load),
            response(detail.analysis.messages[detail.control].response_ms),
            detail.fault().map_or(verdict(true).into(), |fault| fault.replace('`', ""))
        ]);
    }
    let loads = buses.iter().map(|detail| Some(detail.analysis.load));
    let met = buses.iter().map(|detail| Some(detail.fault().is_none()));
    Listing::new("The study's CAN buses", table).with_meter(2, loads).with_verdicts(4, met)
}

fn messages(detail: &CanDetail) -> Listing {
    let (analysis, control) = (&detail.analysis, &detail.analysis.messages[detail.control].message);
    let rate = analysis.conditions.error_rate;
    let times = ["Period (ms)", "Deadline (ms)", "Response (ms)"];
    let risks =
        ["Errors tolerated", "Late with probability"].into_iter().filter(|_| rate.is_some());
    let mut table =
        Table::new(["Message", "Identifier", "Bytes"].into_iter().chain(times).chain(risks));
    let last = table.header.len();
    table.header.push("Deadline".into());
    for figures in analysis.by_priority() {
        let message = &figures.message;
        let time = |span: Option<Span>| span.map_or("none".into(), |s| amount(s.milliseconds()));
        let mut cells = row![
            format!("{}{}", message.name, if message.id == control.id { " (control)" } else { "" }),
            message.id.to_string(),
            message.length,
            time(message.period) + if message.period_assumed { " assumed" } else { "" },
            time(message.due()),
            response(figures.response_ms)
        ];
        if rate.is_some() {
            let late = figures.risk.map(|risk| match risk.deadline_failure.value() {
                ..1e-300 => "< 1e-300".into(),
                probability => figure(probability),
            });
            cells.extend(row![figures.risk.and_then(|risk| risk.tolerated_errors), late]);
        }
        cells.extend(row![figures.schedulable.map(verdict)]);
        table.push(cells);
    }
    let mut note =
        "A response is the worst case without errors, from a message's event to the end \
                    of its frame."
            .to_string();
    if let Some(rate) = rate {
        let errors = &analysis.conditions.errors;
        note += &format!(
            " The probabilities are for one channel in the worst zone: {} disturbances a second, {} \
             of them bursts, and {} bit times to recover from each error.",
            figure(rate.per_second()),
            percent(errors.burst_share.value()),
            errors.recovery_bits
        );
    }
    let caption = format!("The messages on {}, highest priority first", detail.name);
    let met = analysis.by_priority().into_iter().map(|figures| figures.schedulable);
    Listing::new(caption, table.align_right(1..last)).with_verdicts(last, met).noting(note)
}
