//! The results of `bywire emi`, and the charts of a route.

mod fit;
mod limits;
mod map;
mod recording;
mod risk;
mod route;
mod sweep;

pub use fit::FitResult;
pub use limits::{LimitsResult, Question};
pub use map::{MapResult, heat_map};
pub use recording::RecordingResult;
pub use risk::RiskResult;
pub use route::RouteResult;
pub use sweep::{SweepResult, sweep_chart};

use super::number::figure;
use super::words::counted;
use super::{Cell, Table};
use crate::emi::Link;
use crate::study::route::{Loss, Route};
use crate::units::Span;
use serde_json::{Value, json};

/// A terminal lists this many zones; JSON and CSV have them all.
const MOST_ZONES: usize = 40;

/// A loss model in a few words.
pub fn describe_loss(loss: &Loss) -> String {
    let model = match loss {
        Loss::Constant(loss) => return figure(*loss),
        Loss::Radio { .. } => "radio",
        Loss::Radar { .. } => "radar",
        Loss::Series(_) => "series",
        Loss::Bursts(_) => "bursts",
    };
    format!("{model}, up to {}", figure(loss.peak()))
}

/// A link's redundancy as a sentence.
fn describe_redundancy(link: &Link) -> String {
    let mut text = counted(link.channels, "channel");
    if link.channels > 1 {
        text += &format!(" of diversity {}", link.diversity);
    }
    if link.susceptibility != 1.0 {
        text += &format!(", susceptibility {}", link.susceptibility);
    }
    if link.producer_loss.value() > 0.0 {
        let (producers, loss) = (counted(link.replicas, "producer"), link.producer_loss.value());
        text += &format!("; {producers} with a loss of {}", figure(loss));
        if link.replicas > 1 {
            text += &format!(" and diversity {}", link.producer_diversity);
        }
    }
    text + "."
}

/// A link as two sentences.
fn describe_link(link: &Link) -> String {
    let (cycle, tolerated) = (link.cycle, link.tolerated_losses);
    let redundancy = describe_redundancy(link);
    format!("A cycle of {cycle}; up to k = {tolerated} may be lost in a row. {redundancy}")
}

/// A time to five digits.
fn short_time(span: Span) -> String {
    Span(crate::emi::rounded(span.0 as f64, 5) as u64).to_string()
}

fn target(route: &Route) -> Option<f64> {
    route.target.map(|target| target.value())
}

fn redundancy_json(link: &Link) -> Value {
    json!({
        "susceptibility": link.susceptibility,
        "channels": link.channels,
        "diversity": link.diversity,
        "producer_loss": link.producer_loss.value(),
        "replicas": link.replicas,
        "producer_diversity": link.producer_diversity,
    })
}

/// Flat JSON objects as a table with the columns `keys`, so that JSON and CSV cannot disagree.
fn tabulate(keys: &[&str], objects: &[Value]) -> Table {
    let cell = |value: &Value| match value {
        Value::String(text) => text.into(),
        Value::Bool(flag) => (*flag).into(),
        other => Cell::from(other.as_f64()),
    };
    let mut table = Table::new(keys.iter().copied());
    for object in objects {
        table.push(keys.iter().map(|key| cell(&object[key])).collect());
    }
    table
}

/// The indexes of the [`MOST_ZONES`] zones of the highest `weights`, in the route's order.
fn weightiest(weights: &[f64]) -> Vec<usize> {
    let mut indexes: Vec<usize> = (0..weights.len()).collect();
    indexes.sort_by(|&a, &b| weights[b].total_cmp(&weights[a]));
    indexes.truncate(MOST_ZONES);
    indexes.sort_unstable();
    indexes
}
