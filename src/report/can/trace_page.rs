//! The result of `bywire can trace`, for people.

use super::trace::{Recording, kind};
use super::{bitrates, counted, milliseconds};
use crate::can::trace::{Channel, Delays, Fault, Finding, Trace, Window};
use crate::report::number::{amount, percent, significant};
use crate::report::{Page, Table, Tone, row};

/// A table for people is cut off here.
const MOST_ROWS: usize = 2048;
const BARS: [char; 9] = [' ', '▁', '▂', '▃', '▄', '▅', '▆', '▇', '█'];

pub fn write(Recording { format, trace }: &Recording, page: &mut Page) {
    let time = trace.duration.map(|time| format!(" in {} s", significant(time.seconds(), 6)));
    let (frames, errors) =
        (counted(trace.frames, "frame"), counted(trace.error_frames, "error frame"));
    let totals = format!("{frames} and {errors}{} ({format}).", time.unwrap_or_default());
    match trace.findings.as_deref() {
        None => page.headline(&totals, Tone::Plain),
        Some([]) => page.headline("The traffic agrees with the database.", Tone::Good),
        Some(_) => page.headline("The traffic departs from the database.", Tone::Bad),
    }
    trace.findings.iter().for_each(|_| page.note(&totals));
    if !trace.channels.is_empty() {
        channels(trace, page);
    }
    if !trace.ids.is_empty() {
        cut(page, id_table(trace));
        page.note(
            "Times are in ms. The period is the mean gap, and the jitter its standard deviation.",
        );
    }
    if let Some(findings) = trace.findings.as_deref().filter(|findings| !findings.is_empty()) {
        page.heading("Findings");
        cut(page, finding_table(findings));
    }
    if let Some(delays) = &trace.delays {
        let probe = &delays.probe;
        page.heading(&format!("Delay from {} to {}", probe.stimulus.text, probe.response.text));
        page.paragraph(&delay_text(delays));
    }
}

fn cut(page: &mut Page, mut table: Table) {
    let more = table.rows.len().saturating_sub(MOST_ROWS);
    table.rows.truncate(MOST_ROWS);
    page.table(&table);
    if more > 0 {
        page.note(&format!("... and {more} more, which --format json lists."));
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
        Some(rates) => page.note(&format!(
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
    for Finding { id, name, fault, count, first } in findings {
        let detail = match fault {
            Fault::Unknown => "not in the database".into(),
            Fault::Missing { period } => format!("due every {period}"),
            Fault::Late { period, longest_gap } => format!("up to {longest_gap} for {period}"),
            Fault::WrongLength { expected, seen } => format!("length {seen} for {expected}"),
            Fault::OutOfRange { signal, least, most, seen } => {
                let [least, most, seen] = [least, most, seen].map(|&value| amount(value));
                format!("{signal} is {seen}, not {least} to {most}")
            }
        };
        let name = name.clone().unwrap_or_else(|| id.to_string());
        let first = first.map_or("-".into(), |time| format!("{:.3}", time.seconds()));
        table.push(row![name, kind(fault).replace('_', " "), *count, first, detail]);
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
    text
}
