//! Response times summed up in constant memory, with 95 % confidence intervals.
//!
//! The instances of one run depend on one another, so the intervals come from the spread between
//! batches of runs.

use crate::can::frame::{Clock, Ticks};

/// Each doubling of the response time has 2⁷ bins, so a percentile is at most 0.8 % too high.
const BIN_BITS: u32 = 7;
/// The 97.5th percentile of the normal law.
const NORMAL: f64 = 1.959_964;
/// That of Student's law, from one degree of freedom up.
const STUDENT: [f64; 29] = [
    12.706, 4.303, 3.182, 2.776, 2.571, 2.447, 2.365, 2.306, 2.262, 2.228, 2.201, 2.179, 2.160,
    2.145, 2.131, 2.120, 2.110, 2.101, 2.093, 2.086, 2.080, 2.074, 2.069, 2.064, 2.060, 2.056,
    2.052, 2.048, 2.045,
];

/// A figure, and its confidence interval if there were batches enough.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Estimate {
    pub value: f64,
    pub interval: Option<[f64; 2]>,
}

/// What the simulation saw of one message. The times, in milliseconds, are of the instances sent.
#[derive(Debug, Clone, PartialEq)]
pub struct Observed {
    pub sent: u64,
    /// The instances that were sent late, or were overdue at the end of a run.
    pub misses: u64,
    pub miss_rate: Option<Estimate>,
    pub mean_ms: Option<Estimate>,
    pub percentile_ms: Option<Estimate>,
    pub max_ms: Option<f64>,
}

#[derive(Debug, Clone, Copy, Default)]
struct Batch {
    sent: u64,
    unsent: u64,
    misses: u64,
    total: f64,
    percentile: Ticks,
}

/// The running sums of one message.
#[derive(Debug, Clone, Default)]
pub struct Tally {
    /// The bin of the shortest possible response, where the histograms begin.
    first_bin: usize,
    open_bins: Vec<u64>,
    closed_bins: Vec<u64>,
    open: Batch,
    closed: Vec<Batch>,
    longest: Ticks,
}

impl Tally {
    pub fn new(shortest: Ticks) -> Self {
        Self { first_bin: bin(shortest), ..Self::default() }
    }

    pub fn record(&mut self, response: Ticks, late: bool) {
        let index = bin(response).saturating_sub(self.first_bin);
        if index >= self.open_bins.len() {
            self.open_bins.resize(index + 1, 0);
        }
        self.open_bins[index] += 1;
        self.open.sent += 1;
        self.open.misses += u64::from(late);
        self.open.total += response as f64;
        self.longest = self.longest.max(response);
    }

    pub fn record_unsent(&mut self) {
        self.open.unsent += 1;
        self.open.misses += 1;
    }

    pub fn close_batch(&mut self, share: f64) {
        self.open.percentile = self.percentile(&self.open_bins, self.open.sent, share);
        self.closed.push(std::mem::take(&mut self.open));
        self.closed_bins.resize(self.closed_bins.len().max(self.open_bins.len()), 0);
        for (closed, open) in self.closed_bins.iter_mut().zip(self.open_bins.drain(..)) {
            *closed += open;
        }
    }

    fn percentile(&self, bins: &[u64], count: u64, share: f64) -> Ticks {
        let (wanted, mut seen) = ((share * count as f64).ceil() as u64, 0);
        let index = bins.iter().position(|&in_bin| {
            seen += in_bin;
            seen >= wanted.max(1)
        });
        index.map_or(0, |index| top_of(self.first_bin + index).min(self.longest))
    }

    pub fn observed(&self, share: f64, clock: Clock) -> Observed {
        let total = |of: fn(&Batch) -> u64| self.closed.iter().map(of).sum::<u64>();
        let (sent, instances) = (total(|b| b.sent), total(|b| b.sent + b.unsent));
        let tick = clock.milliseconds(1);
        let misses = self.ratio(|b| (b.misses as f64, (b.sent + b.unsent) as f64));
        let percentile = || {
            let value = clock.milliseconds(self.percentile(&self.closed_bins, sent, share));
            let batches = self.closed.iter().filter(|batch| batch.sent > 0);
            estimate(value, batches.map(|batch| clock.milliseconds(batch.percentile) - value))
        };
        Observed {
            sent,
            misses: total(|b| b.misses),
            miss_rate: misses.map(|rate| widened(rate, instances as f64)),
            mean_ms: self.ratio(|b| (b.total * tick, b.sent as f64)),
            percentile_ms: (sent > 0).then(percentile),
            max_ms: (sent > 0).then(|| clock.milliseconds(self.longest)),
        }
    }

    /// The ratio of two sums over the batches.
    fn ratio(&self, parts: impl Fn(&Batch) -> (f64, f64)) -> Option<Estimate> {
        let parts: Vec<(f64, f64)> = self.closed.iter().map(parts).filter(|p| p.1 > 0.0).collect();
        let (above, below) = parts.iter().fold((0.0, 0.0), |sum, p| (sum.0 + p.0, sum.1 + p.1));
        let (value, mean_below) = (above / below, below / parts.len() as f64);
        let deviations = parts.iter().map(|(above, below)| (above - value * below) / mean_below);
        (below > 0.0).then(|| estimate(value, deviations))
    }
}

/// Student's interval round `value`, from each batch's deviation.
fn estimate(value: f64, deviations: impl Iterator<Item = f64>) -> Estimate {
    let (count, squares) = deviations.fold((0, 0.0), |(n, sum), d| (n + 1, sum + d * d));
    let interval = (count > 1).then(|| {
        let half = STUDENT[count - 2] * (squares / (count * (count - 1)) as f64).sqrt();
        [(value - half).max(0.0), value + half]
    });
    Estimate { value, interval }
}

/// Widens a rate's interval to at least Wilson's, so that no miss in a short run proves little.
fn widened(rate: Estimate, trials: f64) -> Estimate {
    let (p, weight) = (rate.value, NORMAL * NORMAL / trials);
    let half = (weight * (p * (1.0 - p) + weight / 4.0)).sqrt();
    let [low, high] = [-half, half].map(|half| (p + weight / 2.0 + half) / (1.0 + weight));
    let hull = |[a, b]: [f64; 2]| [a.min(low).max(0.0), b.max(high).min(1.0)];
    Estimate { value: p, interval: rate.interval.map(hull) }
}

fn bin(time: Ticks) -> usize {
    let shift = (time | 1).ilog2().saturating_sub(BIN_BITS);
    ((u64::from(shift) << BIN_BITS) + (time >> shift)) as usize
}

/// The longest time in a bin.
fn top_of(bin: usize) -> Ticks {
    let shift = (bin >> BIN_BITS).saturating_sub(1);
    (((bin - (shift << BIN_BITS)) as u64 + 1) << shift) - 1
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_bin_ends_within_one_per_cent_above_its_times() {
        for time in [0, 1, 255, 256, 257, 270_000, 1 << 40, (1 << 62) - 1] {
            assert!((time..=time + time / 128).contains(&top_of(bin(time))), "{time}");
        }
    }
}
