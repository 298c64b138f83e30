//! What the pages of `bywire emi` word alike.

use crate::emi::Link;
use crate::report::number::figure;
use crate::report::words::counted;
use crate::study::route::{Loss, Route};
use crate::units::Span;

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
pub fn describe_redundancy(link: &Link) -> String {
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
pub fn describe_link(link: &Link) -> String {
    let (cycle, tolerated) = (link.cycle, link.tolerated_losses);
    let redundancy = describe_redundancy(link);
    format!("A cycle of {cycle}; up to k = {tolerated} may be lost in a row. {redundancy}")
}

/// A time to five digits.
pub fn short_time(span: Span) -> String {
    Span(crate::emi::rounded(span.0 as f64, 5) as u64).to_string()
}

pub fn target(route: &Route) -> Option<f64> {
    route.target.map(|target| target.value())
}

/// The indexes of the [`MOST_ZONES`] zones of the highest `weights`, in the route's order.
pub fn weightiest(weights: &[f64]) -> Vec<usize> {
    let mut indexes: Vec<usize> = (0..weights.len()).collect();
    indexes.sort_by(|&a, &b| weights[b].total_cmp(&weights[a]));
    indexes.truncate(MOST_ZONES);
    indexes.sort_unstable();
    indexes
}
