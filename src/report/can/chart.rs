//! A log's load over time.

use crate::can::trace::{Trace, Window};
use crate::diagnostic::{Error, Result};
use crate::report::plot::{Axis, Chart, Colour, Mark, Series};

/// Each channel's load over time; without a bit rate, its frames a second.
pub fn load_chart(trace: &Trace) -> Result<Chart> {
    if trace.duration.is_none() {
        return Err(Error::new("a log without times cannot be drawn", "Leave out --plot."));
    }
    let height = Axis::linear(if trace.rates.is_some() { "load (%)" } else { "frames a second" });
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
