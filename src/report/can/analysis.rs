//! The result of `bywire can analyze`.

use super::words::{EARLIER_BURSTS, bitrate, bitrates, disturbances, milliseconds};
use crate::can::{Analysis, Bound, MessageFigures, NodeFigures};
use crate::report::number::{amount, figure, percent, years};
use crate::report::records::tabulate;
use crate::report::words::counted;
use crate::report::{Page, Render, Table, Tone, row};
use crate::results;
use crate::study::can::Message;
use crate::units::HOURS_PER_YEAR;

impl Render for results::can::Analysis {
    fn page(&self, page: &mut Page) {
        let analysis = &self.detail;
        page.headline(verdict(analysis), if self.schedulable { Tone::Good } else { Tone::Bad });
        page.note(summary(analysis));
        page.table(&response_table(analysis));
        page.note("Times are in ms, from a message's event to the end of its frame.");
        if self.messages.iter().any(|message| message.period_assumed) {
            page.note("* An assumed least gap.");
        }
        if let Some(disturbances) = disturbances(&analysis.conditions) {
            page.heading(format!("Under {disturbances}"));
            page.table(&risk_table(analysis));
            if self.conditions.burst_share > 0.0 {
                page.note(EARLIER_BURSTS);
            }
        }
        if let Some(ber) = self.conditions.ber.filter(|_| !analysis.nodes.is_empty()) {
            page.heading(format!("Time to bus-off at a bit error rate of {}", figure(ber)));
            page.table(&node_table(&analysis.nodes));
        }
        advise(analysis, page);
    }

    fn json(&self) -> impl serde::Serialize {
        self
    }

    fn csv(&self) -> Table {
        let mut table = tabulate(&self.messages);
        let Some(nodes) = &self.nodes else { return table };
        table.header.extend(["bus_off_mean_s", "bus_off_stddev_s"].map(String::from));
        for (cells, message) in table.rows.iter_mut().zip(&self.messages) {
            let node = nodes.iter().find(|node| Some(&node.name) == message.sender.as_ref());
            cells.extend(row![node.map(|n| n.bus_off_mean_s), node.map(|n| n.bus_off_stddev_s)]);
        }
        table
    }
}

fn verdict(analysis: &Analysis) -> String {
    let count = |verdict| analysis.messages.iter().filter(|m| m.schedulable == verdict).count();
    let all = counted(analysis.messages.len(), "message");
    match (count(Some(false)), count(None)) {
        (0, 0) => "Every message meets its deadline.".into(),
        (0, _) if analysis.passes() => "Every message with a period meets its deadline.".into(),
        (0, unknown) => format!("No deadline is assured for {unknown} of {all}."),
        _ if analysis.messages.iter().any(|figures| figures.bound == Bound::Overloaded) => {
            format!("The bus is overloaded: {} of {all} can be late.", count(Some(false)))
        }
        (late, _) => format!("{late} of {all} can be late."),
    }
}

fn summary(analysis: &Analysis) -> String {
    let (conditions, load) = (&analysis.conditions, percent(analysis.load));
    let uncounted = analysis.messages.iter().any(|figures| figures.message.period.is_none());
    let caveat = if uncounted { ", without the messages that have no period" } else { "" };
    let mut text = format!("The load is {load} at {}{caveat}.", bitrates(conditions.rates));
    let errors = conditions.bounded_errors;
    if errors.burst > 0 {
        let later = errors.gap.map(|gap| format!(" and one more every {gap}")).unwrap_or_default();
        text += &format!(" The times allow for {} at once{later}.", counted(errors.burst, "error"));
    }
    text
}

fn response_table(analysis: &Analysis) -> Table {
    let titles = ["message", "id", "bytes", "period", "response", "slack", "verdict"];
    let mut table = Table::new(titles).align_right(1..=5);
    for figures in analysis.by_priority() {
        let message = &figures.message;
        let verdict = match (figures.schedulable, figures.bound) {
            (Some(true), _) => "ok",
            (_, Bound::Overloaded) => "OVERLOAD",
            (Some(false), _) => "LATE",
            (_, Bound::NoPeriod) => "aperiodic",
            (None, _) => "unknown",
        };
        // Rounded to the safe side, with a margin for the error of the multiplication.
        let response = figures.response_ms.map(|ms| (ms * 1e3 - 1e-6).ceil() / 1e3);
        let slack = figures.slack_ms.map(|ms| (ms * 1e3 + 1e-6).floor() / 1e3);
        let (response, slack) = (milliseconds(response), milliseconds(slack));
        let (id, period) = (message.id.to_string(), period(message));
        table.push(row![&message.name, id, message.length, period, response, slack, verdict]);
    }
    table
}

fn period(message: &Message) -> String {
    let mark = if message.period_assumed { "*" } else { "" };
    message.period.map_or("-".into(), |period| format!("{mark}{}", amount(period.milliseconds())))
}

fn risk_table(analysis: &Analysis) -> Table {
    let titles = ["message", "tolerated errors", "deadline failure probability"];
    let mut table = Table::new(titles).align_right(1..=2);
    for MessageFigures { message, risk, .. } in analysis.by_priority() {
        let tolerated = risk.and_then(|risk| risk.tolerated_errors);
        let failure = risk.map_or("-".into(), |risk| match risk.deadline_failure.value() {
            ..1e-300 if analysis.conditions.error_rate.is_some_and(|r| r.0 > 0.0) => {
                "< 1e-300".into()
            }
            probability => figure(probability),
        });
        table.push(row![&message.name, tolerated.map_or("-".into(), |k| k.to_string()), failure]);
    }
    table
}

fn node_table(nodes: &[NodeFigures]) -> Table {
    let titles = ["sender", "load", "frame error rate", "mean", "standard deviation"];
    let mut table = Table::new(titles).align_right(1..=4);
    let time = |seconds: f64| match seconds / 3600.0 {
        ..1.0 => format!("{} s", figure(seconds)),
        hours @ ..HOURS_PER_YEAR => format!("{} h", figure(hours)),
        hours => years(hours),
    };
    for node in nodes {
        let (errors, off) = (figure(node.frame_error_rate.value()), node.bus_off);
        table.push(row![&node.name, percent(node.load), errors, time(off.mean), time(off.std_dev)]);
    }
    table
}

/// What would make the bus work, or how slow it could be.
fn advise(analysis: &Analysis, page: &mut Page) {
    if let Some(rate) = analysis.lowest_bitrate.map(bitrate) {
        page.paragraph(format!(
            "The lowest standard bit rate that meets every deadline is {rate}."
        ));
    }
    let timed = analysis.messages.iter().all(|figures| figures.message.period.is_some());
    if timed && analysis.lowest_bitrate.is_none() {
        page.paragraph("No standard bit rate meets every deadline with these identifiers.");
    }
    let Some(ids) = &analysis.better_ids else {
        if timed && !analysis.meets_deadlines() {
            page.paragraph("No order of the identifiers meets every deadline at this bit rate.");
        }
        return;
    };
    let messages = analysis.messages.iter().map(|figures| &figures.message);
    let mut moved: Vec<_> = ids.iter().zip(messages).filter(|(id, m)| **id != m.id).collect();
    moved.sort_by_key(|&(id, _)| id);
    let mut table = Table::new(["message", "id", "proposed id"]).align_right(1..=2);
    for (id, message) in moved {
        table.push(row![&message.name, message.id.to_string(), id.to_string()]);
    }
    page.heading("With these identifiers every deadline is met at this bit rate");
    page.table(&table);
}
