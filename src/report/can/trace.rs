//! The result of `bywire can trace`, for programs and as a chart.

use super::table_of;
use crate::can::trace::{Channel, Delays, Fault, Finding, Seen, Trace, Window};
use crate::diagnostic::{Error, Result};
use crate::report::plot::{Axis, Chart, Colour, Mark, Series};
use crate::report::{Page, Render, Table};
use crate::units::Span;
use serde_json::{Value, json};

/// A log and what it shows.
pub struct Recording {
    pub format: &'static str,
    pub trace: Trace,
}

impl Render for Recording {
    fn page(&self, page: &mut Page) {
        super::trace_page::write(self, page);
    }

    fn json(&self) -> Value {
        let trace = &self.trace;
        let mut result = json!({
            "format": self.format,
            "frames": trace.frames,
            "error_frames": trace.error_frames,
            "remote_frames": trace.remote_frames,
            "duration_s": trace.duration.map(Span::seconds),
            "window_s": trace.window.seconds(),
        });
        result["ids"] = trace.ids.iter().map(id_object).collect();
        if let Some(findings) = &trace.findings {
            result["findings"] = findings.iter().map(finding_object).collect();
        }
        if let Some(delays) = &trace.delays {
            result["delay"] = delay_object(delays);
        }
        result["channels"] = trace.channels.iter().map(|c| channel_object(trace, c)).collect();
        result
    }

    fn csv(&self) -> Table {
        let object = |seen: &Seen| {
            let mut object = id_object(seen);
            if let Some(findings) = &self.trace.findings {
                let from = findings.partition_point(|finding| finding.id < seen.id);
                let own = findings[from..].iter().take_while(|finding| finding.id == seen.id);
                object["findings"] =
                    own.map(|f| kind(&f.fault)).collect::<Vec<_>>().join(" ").into();
            }
            object
        };
        let missing = self.trace.findings.iter().flatten().filter_map(|finding| {
            let unseen = self.trace.ids.binary_search_by_key(&finding.id, |seen| seen.id).is_err();
            unseen.then(|| {
                object(&Seen { id: finding.id, name: finding.name.clone(), ..Seen::default() })
            })
        });
        let objects: Vec<Value> = self.trace.ids.iter().map(object).chain(missing).collect();
        if objects.is_empty() {
            return Table::new(table_of(&[object(&Seen::default())]).header);
        }
        table_of(&objects)
    }
}

impl Recording {
    /// Each channel's load over time; without a bit rate, its frames a second.
    pub fn chart(&self) -> Result<Chart> {
        let trace = &self.trace;
        if trace.duration.is_none() {
            return Err(Error::new("a log without times cannot be drawn", "Leave out --plot."));
        }
        let height =
            Axis::linear(if trace.rates.is_some() { "load (%)" } else { "frames a second" });
        let mut chart = Chart::new("Bus load over time", Axis::linear("time (s)"), height);
        for (index, channel) in trace.channels.iter().enumerate() {
            let point = |(at, window): (usize, &Window)| {
                let per_second = window.frames as f64 / trace.window.seconds();
                let load = trace.load(window, trace.window).map(|[_, most]| most * 100.0);
                ((at as f64 + 0.5) * trace.window.seconds(), load.unwrap_or(per_second))
            };
            // The log ends within the last window, which would look idle.
            let whole = (channel.windows.len() - 1).max(1);
            let points = channel.windows.iter().enumerate().take(whole).map(point);
            chart.series.push(Series::new(&channel.name, Mark::Line, Colour::nth(index), points));
        }
        Ok(chart)
    }
}

fn id_object(seen: &Seen) -> Value {
    json!({
        "id": seen.id.value,
        "extended": seen.id.extended,
        "name": seen.name,
        "count": seen.count,
        "period_ms": seen.gaps.mean_ms(),
        "jitter_ms": seen.gaps.std_dev_ms(),
        "min_gap_ms": seen.gaps.least_ms(),
        "max_gap_ms": seen.gaps.most_ms(),
    })
}

fn channel_object(trace: &Trace, channel: &Channel) -> Value {
    let (total, load) = (Window::sum(&channel.windows), trace.mean_load(channel));
    let window = |(at, window): (usize, &Window)| {
        json!({
            "start_s": trace.window.times(at as u64).seconds(),
            "frames": window.frames,
            "error_frames": window.error_frames,
            "load": trace.load(window, trace.window).map(|[_, most]| most),
        })
    };
    let windows = channel.windows.iter().enumerate().filter(|_| trace.duration.is_some());
    json!({
        "name": channel.name,
        "frames": total.frames,
        "error_frames": total.error_frames,
        "load": load.map(|[_, most]| most),
        "load_unstuffed": load.map(|[least, _]| least),
        "peak_load": trace.peak_load(channel),
        "windows": windows.map(window).collect::<Vec<_>>(),
    })
}

pub(super) fn kind(fault: &Fault) -> &'static str {
    match fault {
        Fault::Unknown => "unknown",
        Fault::Missing { .. } => "missing",
        Fault::Late { .. } => "late",
        Fault::WrongLength { .. } => "wrong_length",
        Fault::OutOfRange { .. } => "out_of_range",
    }
}

fn finding_object(finding: &Finding) -> Value {
    let details = match &finding.fault {
        Fault::Unknown => json!({}),
        Fault::Missing { period } => json!({"period_ms": period.milliseconds()}),
        Fault::Late { period, longest_gap } => {
            json!({"period_ms": period.milliseconds(), "max_gap_ms": longest_gap.milliseconds()})
        }
        Fault::WrongLength { expected, seen } => json!({"expected": expected, "seen": seen}),
        Fault::OutOfRange { signal, least, most, seen } => {
            json!({"signal": signal, "min": least, "max": most, "seen": seen})
        }
    };
    json!({
        "kind": kind(&finding.fault),
        "id": finding.id.value,
        "extended": finding.id.extended,
        "name": finding.name,
        "count": finding.count,
        "first_s": finding.first.map(Span::seconds),
        "details": details,
    })
}

fn delay_object(delays: &Delays) -> Value {
    json!({
        "stimulus": delays.probe.stimulus.text,
        "response": delays.probe.response.text,
        "stimuli": delays.stimuli,
        "responses": delays.observed.count,
        "min_ms": delays.observed.least_ms(),
        "mean_ms": delays.observed.mean_ms(),
        "max_ms": delays.observed.most_ms(),
        "bound_ms": delays.bound_ms,
        "unanswered_for_ms": delays.still_waiting.map(Span::milliseconds),
    })
}
