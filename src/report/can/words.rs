//! Phrases that the pages of `bywire can` share.

use crate::can::Conditions;
use crate::report::number::{amount, figure, percent};
use crate::study::can::{BitRates, BurstSizes};

pub const EARLIER_BURSTS: &str = "The analysis leaves out a burst that began before a message's event, \
    so the simulated miss rate can be higher where bursts outlast deadlines.";

/// `500 kbit/s`
pub fn bitrate(bits_per_second: f64) -> String {
    match bits_per_second >= 1e6 {
        true => format!("{} Mbit/s", amount(bits_per_second / 1e6)),
        false => format!("{} kbit/s", amount(bits_per_second / 1e3)),
    }
}

/// `500 kbit/s with data at 2 Mbit/s`
pub fn bitrates(rates: BitRates) -> String {
    let data = rates.data.map(|data| format!(" with data at {}", bitrate(data)));
    bitrate(rates.nominal) + &data.unwrap_or_default()
}

/// Milliseconds to the microsecond.
pub fn milliseconds(time: Option<f64>) -> String {
    time.map_or("-".into(), |time| format!("{time:.3}"))
}

/// The random errors as a phrase, if there are any.
pub fn disturbances(conditions: &Conditions) -> Option<String> {
    let (rate, model) = (figure(conditions.error_rate?.per_second()), &conditions.errors);
    let bursts = match (model.burst_share.value(), &model.burst_sizes) {
        (0.0, _) => "each a single error".into(),
        (share, BurstSizes::Law { p }) => {
            format!(
                "{} of them bursts of {} errors on average",
                percent(share),
                figure(2.0 / p - 1.0)
            )
        }
        (share, _) => format!("{} of them bursts of the measured sizes", percent(share)),
    };
    Some(format!("{rate} disturbances a second, {bursts}"))
}
