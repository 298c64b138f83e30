//! A TDMA network under electromagnetic interference.
//!
//! A function survives k lost cycles in a row and fails at k + 1, so a zone is a
//! consecutive-(k + 1)-out-of-n:F system (Simonot, Simonot-Lion and Song). Erratum: that paper's
//! text says that k losses fail, while all three of its tables use k + 1.

mod bisect;
pub mod checks;
pub mod fit;
pub mod limits;
mod link;
mod profile;
pub mod recording;
mod runs;
mod steady;
mod sweep;
#[cfg(test)]
mod tests;

pub use link::Link;
pub use sweep::{CycleSweep, LossMap, SweepPoint, Timing, loss_map, loss_steps, sweep};

use crate::study::route::{Loss, Route, Zone};
use crate::units::{Probability, Span};
use profile::Profile;

/// The most lost cycles in a row that may be tolerated in a zone that can fail: memory grows with it.
pub const MOST_TOLERATED: u64 = 10_000_000;

/// The probability that one trip along `route` fails.
pub fn route_failure(route: &Route, link: &Link) -> Probability {
    any_of(route.zones.iter().map(|zone| zone_failure(zone, link)))
}

/// The probability that a trip fails, from those of its zones.
pub fn any_of(zones: impl IntoIterator<Item = Probability>) -> Probability {
    zones.into_iter().fold(Probability::ZERO, Probability::or)
}

/// The probability that `link` loses more cycles in a row than it tolerates while in `zone`.
pub fn zone_failure(zone: &Zone, link: &Link) -> Probability {
    zone_failure_with(zone, link.cycle, link.tolerated_losses, link.frame_loss())
}

/// As [`zone_failure`], with any map from a cycle's reference loss p_i to its frame loss P_i.
pub fn zone_failure_with(
    zone: &Zone,
    cycle: Span,
    tolerated_losses: u64,
    frame_loss: impl Fn(f64) -> f64,
) -> Probability {
    let cycles = zone.cycles(cycle);
    if tolerated_losses >= cycles {
        return Probability::ZERO;
    }
    let run = tolerated_losses + 1;
    let varying = |mut profile: Profile| {
        runs::failure(cycles, run as usize, |losses| {
            profile.fill(losses);
            losses.iter_mut().for_each(|loss| *loss = frame_loss(*loss));
        })
    };
    let failure = match zone.loss {
        Loss::Constant(loss) => steady::constant(cycles, run, frame_loss(loss)),
        Loss::Bursts(bursts) => {
            let losses = [bursts.loss_in_gap, bursts.loss_in_burst].map(&frame_loss);
            steady::Channel::sampled(&bursts, cycle, losses).failure(cycles, run)
        }
        Loss::Radio { a, b, unit, peak } => {
            varying(Profile::radio(a, b, unit, peak, cycle, cycles))
        }
        Loss::Radar { a, b, sweep } if sweep.outruns(cycle, cycles) => {
            steady::constant(cycles, run, frame_loss(a + b))
        }
        Loss::Radar { a, b, sweep } => varying(Profile::radar(a, b, sweep, cycle, cycles)),
        Loss::Series(ref values) => varying(Profile::series(values, cycles)),
    };
    // A subnormal number has lost its digits.
    if failure.value().is_subnormal() { Probability::ZERO } else { failure }
}

/// The nearest number of `digits` significant digits.
pub fn rounded(value: f64, digits: usize) -> f64 {
    format!("{value:.*e}", digits - 1).parse().unwrap_or(value)
}
