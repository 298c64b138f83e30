//! The time until errors drive a node off the bus, by Navet and Song's chain.

use super::frame::{frame_count, longest_frame};
use crate::markov::{Chain, Moments};
use crate::study::can::{BitRates, Message};
use crate::units::Probability;
use indexmap::IndexMap;

/// The transmit error counter at which a node goes off the bus.
const BUS_OFF: usize = 256;
/// What a corrupted frame adds to the counter. A good one takes off one.
const PENALTY: usize = 8;

/// A sender and its figures.
#[derive(Debug, Clone)]
pub struct NodeFigures {
    pub name: String,
    /// The share of the time that its messages need without errors.
    pub load: f64,
    pub frame_error_rate: Probability,
    /// Whether it would need more than the whole bus to send its frames again.
    pub saturated: bool,
    /// The time to bus-off, in seconds.
    pub bus_off: Moments,
}

/// The senders of messages that have a period, in the order in which they first occur.
pub(super) fn nodes(messages: &[Message], rates: BitRates, ber: Probability) -> Vec<NodeFigures> {
    let mut senders: IndexMap<&str, Sent> = IndexMap::new();
    for message in messages {
        let (Some(sender), Some(period)) = (&message.sender, message.period) else { continue };
        let bits = longest_frame(message);
        let frames = f64::from(frame_count(message)) / period.seconds();
        let corrupted = Probability::from_hazard(ber.hazard() * bits.total() as f64);
        let sent = senders.entry(sender).or_default();
        sent.load += frames * bits.seconds(rates);
        sent.corrupted += frames * corrupted.value();
        sent.intact += frames * corrupted.complement();
    }
    senders.into_iter().map(|(name, sent)| sent.figures(name)).collect()
}

/// A node's load, and its first attempts a second by their fate.
#[derive(Default)]
struct Sent {
    load: f64,
    corrupted: f64,
    intact: f64,
}

impl Sent {
    fn figures(&self, name: &str) -> NodeFigures {
        let frames = self.corrupted + self.intact;
        let error = Probability::with_complement(self.corrupted / frames, self.intact / frames);
        let attempts = self.load / error.complement();
        let busy = attempts.min(1.0);
        let slots = slots_to_bus_off(busy * error.complement(), busy * error.value());
        let slot = self.load / frames;
        NodeFigures {
            name: name.into(),
            load: self.load,
            frame_error_rate: error,
            saturated: attempts > 1.0,
            bus_off: Moments { mean: slots.mean * slot, std_dev: slots.std_dev * slot },
        }
    }
}

/// The slots from a counter of zero to bus-off, where a slot holds a good or a corrupted frame
/// with the given probabilities.
///
/// The counter is a discrete chain. With its probabilities as rates, each slot lasts an exponential
/// time of mean and variance one: the mean is unchanged, and the variance is too high by the mean.
fn slots_to_bus_off(good: f64, corrupted: f64) -> Moments {
    let mut chain = Chain::new(BUS_OFF + 1);
    for counter in 0..BUS_OFF {
        chain.add(counter, counter.saturating_sub(1), good);
        chain.add(counter, BUS_OFF.min(counter + PENALTY), corrupted);
    }
    let targets: Vec<bool> = (0..=BUS_OFF).map(|counter| counter == BUS_OFF).collect();
    let Moments { mean, std_dev } = chain.time_to_reach(0, &targets);
    if !std_dev.is_finite() {
        return Moments { mean, std_dev };
    }
    Moments { mean, std_dev: std_dev * (1.0 - mean / std_dev / std_dev).max(0.0).sqrt() }
}
