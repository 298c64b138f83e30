//! The results of `bywire can`.

mod analysis;
mod candump;
mod simulation;
mod trace;
mod trace_page;

pub use candump::Candump;
pub use trace::Recording;

use super::number::{amount, figure, percent};
use super::words::counted;
use super::{Cell, Table};
use crate::can::Conditions;
use crate::study::can::{BitRates, BurstSizes};
use serde_json::{Value, json};

const EARLIER_BURSTS: &str = "The analysis leaves out a burst that began before a message's event, \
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
fn milliseconds(time: Option<f64>) -> String {
    time.map_or("-".into(), |time| format!("{time:.3}"))
}

/// The random errors as a phrase, if there are any.
fn disturbances(conditions: &Conditions) -> Option<String> {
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

fn conditions_json(conditions: &Conditions) -> Value {
    let (errors, bounded) = (&conditions.errors, conditions.bounded_errors);
    let (law, measured) = match &errors.burst_sizes {
        BurstSizes::Law { p } => (Some(p), None),
        BurstSizes::Measured(sizes) => (None, Some(sizes)),
    };
    json!({
        "bitrate": conditions.rates.nominal,
        "data_bitrate": conditions.rates.data,
        "recovery_bits": errors.recovery_bits,
        "bounded_errors": bounded.burst,
        "error_gap_ms": bounded.gap.map(|gap| gap.milliseconds()),
        "error_rate_per_s": conditions.error_rate.map(|rate| rate.per_second()),
        "burst_share": errors.burst_share.value(),
        "burst_p": law,
        "burst_sizes": measured,
        "ber": conditions.bit_error_rate.map(|ber| ber.value()),
    })
}

/// Flat JSON objects with the same keys as a table, so that the two forms cannot disagree.
fn table_of(objects: &[Value]) -> Table {
    let cell = |value: &Value| match value {
        Value::Bool(flag) => Cell::from(*flag),
        Value::String(text) => Cell::from(text),
        other => Cell::from(other.as_f64()),
    };
    let objects = || objects.iter().filter_map(Value::as_object);
    let mut table = Table::new(objects().take(1).flat_map(|object| object.keys()));
    objects().for_each(|object| table.push(object.values().map(cell).collect()));
    table
}
