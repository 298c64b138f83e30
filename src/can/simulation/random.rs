//! The simulation's random draws. A seed gives the same ones on every machine.

use crate::can::frame::{Clock, Ticks};
use crate::study::can::{BurstSizes, ErrorModel};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;

pub struct Random(Pcg64Mcg);

impl Random {
    pub fn new(seed: u64) -> Self {
        Self(Pcg64Mcg::seed_from_u64(seed))
    }

    /// Uniform from zero to `most`.
    pub fn up_to(&mut self, most: Ticks) -> Ticks {
        if most == 0 { 0 } else { self.0.random_range(0..=most) }
    }

    pub fn exponential(&mut self, mean: f64) -> Ticks {
        ((-mean * self.log_uniform()) as Ticks).min(Clock::HORIZON)
    }

    /// The errors of one disturbance.
    pub fn errors(&mut self, model: &ErrorModel) -> u64 {
        if self.0.random::<f64>() >= model.burst_share.value() {
            return 1;
        }
        match &model.burst_sizes {
            // j·p²·(1 − p)^(j−1) is the law of one plus two geometric counts.
            BurstSizes::Law { p } => {
                let mut geometric = || (self.log_uniform() / libm::log1p(-p)) as u64;
                1 + geometric() + geometric()
            }
            BurstSizes::Measured(sizes) => {
                let mut left = self.0.random::<f64>();
                let drawn = sizes.iter().find(|(_, share)| {
                    left -= share;
                    left < 0.0
                });
                drawn.or(sizes.last()).map_or(1, |&(size, _)| size.into())
            }
        }
    }

    fn log_uniform(&mut self) -> f64 {
        libm::log(1.0 - self.0.random::<f64>())
    }
}
