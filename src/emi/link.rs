//! From the interference on one channel to the loss of a whole cycle.

use crate::units::{Probability, Span};

/// Everything about a design that bears on a route.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Link {
    pub cycle: Span,
    /// The lost cycles in a row that the function survives, k.
    pub tolerated_losses: u64,
    /// Scales a zone's loss probability.
    pub susceptibility: f64,
    pub channels: u32,
    /// How independently the channels are disturbed, from 0 to 1.
    pub diversity: f64,
    /// The chance that one producer misses its slot.
    pub producer_loss: Probability,
    pub replicas: u32,
    pub producer_diversity: f64,
}

impl Link {
    /// One channel of susceptibility 1 and one producer that never misses its slot.
    pub fn plain(cycle: Span, tolerated_losses: u64) -> Self {
        Self {
            cycle,
            tolerated_losses,
            susceptibility: 1.0,
            channels: 1,
            diversity: 0.0,
            producer_loss: Probability::ZERO,
            replicas: 1,
            producer_diversity: 0.0,
        }
    }

    /// The same link with one channel and one replica left.
    pub fn degraded(self) -> Self {
        Self { channels: 1, replicas: 1, ..self }
    }

    /// The map from a cycle's reference loss to the chance that no copy of its frame arrives.
    pub fn frame_loss(self) -> impl Fn(f64) -> f64 {
        let ecu = all_fail(self.producer_loss.value(), self.replicas, self.producer_diversity);
        move |reference| {
            let one = self.susceptibility * reference;
            let bus = all_fail(if one < 1.0 { one } else { 1.0 }, self.channels, self.diversity);
            bus + ecu * (1.0 - bus)
        }
    }
}

/// D(x, r, N) = (1 − N)·x + N·x^r: the chance that all r copies fail, with diversity N
/// (Wilwert, Simonot-Lion, Song and Simonot).
#[inline]
fn all_fail(each: f64, copies: u32, diversity: f64) -> f64 {
    let others = match copies {
        0 | 1 => return each,
        2 => each,
        3 => each * each,
        _ => each.powi((copies - 1).min(i32::MAX as u32) as i32),
    };
    each * ((1.0 - diversity) + diversity * others)
}
