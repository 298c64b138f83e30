//! The result of `bywire can trace`.

use super::words::{bitrates, milliseconds};
use crate::can::trace::{Channel, Delays, Trace, Window};
use crate::report::number::{amount, percent, significant};
use crate::report::records::tabulate;
use crate::report::words::counted;
use crate::report::{Page, Render, Table, Tone, row};
use crate::results::can::{self, Departure, Finding, Identifier};
use crate::study::can::Id;
use crate::units::Span;

/// A table for people is cut off here.
const MOST_ROWS: usize = 2048;
const BARS: [char; 9] = [' ', '▁', '▂', '▃', '▄', '▅', '▆', '▇', '█'];

impl Render for can::Trace {
    fn page(&self, page: &mut Page) {
        headline(self, page);
        if !self.channels.is_empty() {
            channels(&self.detail, page);
        }
        if !self.ids.is_empty() {
            cut(page, id_table(&self.detail));
            page.note(
                "Times are in ms. The period is the mean gap, and the jitter its standard deviation.",
            );
        }
        if let Some(findings) = self.findings.as_deref().filter(|findings| !findings.is_empty()) {
            page.heading("Findings");
            cut(page, finding_table(findings));
        }
        if let Some(delays) = &self.detail.delays {
            let probe = &delays.probe;
            page.heading(format!("Delay from {} to {}", probe.stimulus.text, probe.response.text));
            page.paragraph(delay_text(delays));
        }
    }

    fn json(&self) -> impl serde::Serialize {
        self
    }

    /// The identifiers that were seen, then those that are missing.
    fn csv(&self) -> Table {
        let Some(findings) = &self.findings else { return tabulate(&self.ids) };
        let id = |value, extended| Id { value, extended };
        let is_seen =
            |wanted| self.ids.binary_search_by_key(&wanted, |s| id(s.id, s.extended)).is_ok();
        let missing = findings.iter().filter(|finding| !is_seen(id(finding.id, finding.extended)));
        let missing = missing.map(|&Finding { id, extended, ref name, .. }| Identifier {
            id,
            extended,
            name: name.clone(),
            ..Identifier::default()
        });
        let ids: Vec<Identifier> = self.ids.iter().cloned().chain(missing).collect();
        let mut table = tabulate(&ids);
        table.header.push("findings".into());
        for (cells, seen) in table.rows.iter_mut().zip(&ids) {
            let item = id(seen.id, seen.extended);
            let from = findings.partition_point(|f| id(f.id, f.extended) < item);
            let of_message = findings[from..].iter().take_while(|f| id(f.id, f.extended) == item);
            cells.push(of_message.map(|finding| finding.kind).collect::<Vec<_>>().join(" ").into());
        }
        table
    }
}

fn headline(trace: &can::Trace, page: &mut Page) {
    let time = trace.duration_s.map(|seconds| format!(" in {} s", significant(seconds, 6)));
    let (frames, errors) =
        (counted(trace.frames, "frame"), counted(trace.error_frames, "error frame"));
    let totals = format!("{frames} and {errors}{} ({}).", time.unwrap_or_default(), trace.format);
    let Some(findings) = &trace.findings else { return page.headline(&totals, Tone::Plain) };
    let traffic = if findings.is_empty() { "agrees with" } else { "departs from" };
    let delay = trace.delay.as_ref().map_or("", |delay| match delay.meets_limit {
        None => "",
        Some(true) => " The delay is within its limit.",
        Some(false) if delay.over_limit == Some(0) => " No delay was measured.",
        Some(false) => " The delay is over its limit.",
    });
    let tone = if trace.passes { Tone::Good } else { Tone::Bad };
    page.headline(format!("The traffic {traffic} the database.{delay}"), tone);
    page.note(&totals);
}

fn cut(page: &mut Page, mut table: Table) {
    let more = table.rows.len().saturating_sub(MOST_ROWS);
    table.rows.truncate(MOST_ROWS);
    page.table(&table);
    if more > 0 {
        page.note(format!("... and {more} more, which --format json lists."));
    }
}

fn channels(trace: &Trace, page: &mut Page) {
    let titles = ["channel", "frames", "errors", "load", "peak", "frames over time"];
    let mut table = Table::new(titles).align_right(1..=4);
    for channel in &trace.channels {
        let total = Window::sum(&channel.windows);
        let range = |[least, most]: [f64; 2]| format!("{:.1}-{:.1} %", least * 100.0, most * 100.0);
        let load = trace.mean_load(channel).map_or("-".into(), range);
        let peak = trace.peak_load(channel).map_or("-".into(), percent);
        table.push(row![
            &channel.name,
            total.frames,
            total.error_frames,
            load,
            peak,
            bars(channel)
        ]);
    }
    page.table(&table);
    match trace.rates {
        _ if trace.duration.is_none() => {}
        Some(rates) => page.note(format!(
            "The load at {} runs from no stuff bits to the most. The peak is the most in {}.",
            bitrates(rates),
            trace.window
        )),
        None => page.note("Give --bitrate to see the load."),
    }
}

/// The busiest window of each stretch of the log, as a bar.
fn bars(channel: &Channel) -> String {
    const WIDTH: usize = 24;
    let busiest = |windows: &[Window]| windows.iter().map(|w| w.frames).max().unwrap_or(0);
    let (windows, top) = (&channel.windows, busiest(&channel.windows).max(1));
    let stretches = windows.chunks(windows.len().div_ceil(WIDTH).max(1));
    stretches.map(|stretch| BARS[(8 * busiest(stretch)).div_ceil(top) as usize]).collect()
}

fn id_table(trace: &Trace) -> Table {
    let titles = ["id", "message", "frames", "period", "jitter", "min gap", "max gap"];
    let mut table = Table::new(titles).align_right([0, 2, 3, 4, 5, 6]);
    for seen in &trace.ids {
        let gaps = seen.gaps;
        let [period, jitter, least, most] =
            [gaps.mean_ms(), gaps.std_dev_ms(), gaps.least_ms(), gaps.most_ms()].map(milliseconds);
        let (id, name) = (seen.id.to_string(), seen.name.as_ref());
        table.push(row![id, name, seen.count, period, jitter, least, most]);
    }
    if trace.findings.is_none() {
        table.header.remove(1);
        table.rows.iter_mut().for_each(|row| drop(row.remove(1)));
        return table.align_right(0..=5);
    }
    table
}

fn finding_table(findings: &[Finding]) -> Table {
    let titles = ["message", "finding", "times", "first (s)", "detail"];
    let mut table = Table::new(titles).align_right([2, 3]);
    let time = |ms: f64| Span((ms * 1e6).round() as u64);
    for &Finding { kind, id, extended, ref name, count, first_s, ref details } in findings {
        let detail = match *details {
            Departure::Unknown {} => "not in the database".into(),
            Departure::Missing { period_ms } => format!("due every {}", time(period_ms)),
            Departure::Late { period_ms, max_gap_ms } => {
                format!("up to {} for {}", time(max_gap_ms), time(period_ms))
            }
            Departure::TooOften { period_ms, min_gap_ms } => {
                format!("down to {} for {}", time(min_gap_ms), time(period_ms))
            }
            Departure::WrongFormat {} => "CAN FD for a classic message".into(),
            Departure::WrongLength { expected, seen } => format!("length {seen} for {expected}"),
            Departure::OutOfRange { ref signal, min, max, seen } => {
                format!("{signal} is {}, not {} to {}", amount(seen), amount(min), amount(max))
            }
        };
        let name = name.clone().unwrap_or_else(|| Id { value: id, extended }.to_string());
        let first = first_s.map_or("-".into(), |seconds| format!("{seconds:.3}"));
        table.push(row![name, kind.replace('_', " "), count, first, detail]);
    }
    table
}

fn delay_text(delays: &Delays) -> String {
    let seen = &delays.observed;
    let mut text = format!("Stimuli: {}. Responses: {}.", delays.stimuli, seen.count);
    if seen.count > 0 {
        let [least, mean, most] =
            [seen.least_ms(), seen.mean_ms(), seen.most_ms()].map(milliseconds);
        text += &format!(" On the bus they took {least} to {most} ms, {mean} ms on average. ");
        text += &match delays.bound_ms {
            Some(bound) => format!("From the stimulus itself, that is at most {bound:.3} ms."),
            None => {
                "A bound on the real delay needs --bitrate and a periodic stimulus frame.".into()
            }
        };
    }
    if let Some(waited) = delays.still_waiting {
        text += &format!(" The last stimulus had no response after {waited}.");
    }
    if let Some(limit) = delays.probe.limit {
        text += &format!(" Over the limit of {limit}: {}.", delays.over_limit);
    }
    text
}
