//! Zones whose law does not change along them: a constant loss, or bursts.
//!
//! Their time does not grow with their length.

use crate::study::route::Bursts;
use crate::units::{Probability, Span};

/// The probability of a run of `run` ≤ `cycles` losses, each of probability `loss`.
pub fn constant(cycles: u64, run: u64, loss: f64) -> Probability {
    let all_lost = loss.powf(run as f64);
    let starts_run = (1.0 - loss) * all_lost;
    if loss >= 1.0 {
        Probability::ONE
    } else if all_lost + (cycles - run) as f64 * starts_run <= 0.9 {
        Probability::new(inclusion_exclusion(cycles, run, all_lost, starts_run))
    } else {
        let stay = [[1.0, 0.0], [0.0, 1.0]];
        Channel { start: [1.0, 0.0], step: stay, losses: [loss; 2] }.failure(cycles, run)
    }
}

/// De Moivre's sum over the number l of runs, with z = (1 − p)·p^r and m = n − l·r:
/// F = Σ (−1)^(l+1)·C(m, l − 1)·z^(l−1)·(p^r + z·(m − l + 1)/l).
///
/// Its terms fall like 1/l! while fewer than one run is expected, so nothing cancels.
fn inclusion_exclusion(cycles: u64, run: u64, all_lost: f64, starts_run: f64) -> f64 {
    let mut sum = 0.0;
    for runs in 1..=(cycles + 1) / (run + 1) {
        let places = cycles - runs * run;
        let next = |placed: u64| (places - placed) as f64 * starts_run / (placed + 1) as f64;
        let term = (0..runs - 1).map(next).product::<f64>() * (all_lost + next(runs - 1));
        sum += if runs % 2 == 1 { term } else { -term };
        if term <= sum * 1e-18 {
            break;
        }
    }
    sum
}

/// A figure for each state: in a gap, and in a burst.
type Pair = [f64; 2];
type Matrix = [Pair; 2];

/// A two-state Markov chain that sets each cycle's loss probability (Gilbert and Elliott).
pub struct Channel {
    start: Pair,
    /// From the state in one cycle to the state in the next.
    step: Matrix,
    losses: Pair,
}

impl Channel {
    /// The state of `bursts` as each cycle's frame meets it, starting from the long-run shares.
    pub fn sampled(bursts: &Bursts, cycle: Span, losses: Pair) -> Self {
        let start = [bursts.share().complement(), bursts.share().value()];
        let rate = 1.0 / bursts.mean_burst.seconds() + 1.0 / bursts.mean_gap.seconds();
        let forgets = Probability::from_hazard(rate * cycle.seconds());
        let [gap, burst] = start.map(|share| share * forgets.value());
        let keeps = forgets.complement();
        Self { start, step: [[gap + keeps, burst], [gap, burst + keeps]], losses }
    }

    /// The probability of a run of `run` ≤ `cycles` losses.
    ///
    /// Blocks of `run` cycles are taken one by one until their hazard has settled, which it does
    /// geometrically; all later blocks have that same hazard.
    pub fn failure(&self, cycles: u64, run: u64) -> Probability {
        /// Beyond this hazard the chance of survival is below the least number.
        const CERTAIN: f64 = 746.0;
        const SETTLED: f64 = 1e-12;
        let mut survivors = Survivors::new(self, run as usize);
        let blocks = cycles / run;
        let (mut total, mut earlier) = (0.0, f64::NAN);
        for block in 1..=blocks {
            let hazard = survivors.advance(run as usize);
            total += hazard;
            if total > CERTAIN {
                return Probability::ONE;
            }
            if block >= 4 && block.is_power_of_two() {
                if (hazard - earlier).abs() <= SETTLED * hazard {
                    total += hazard * (blocks - block) as f64;
                    break;
                }
                earlier = hazard;
            }
        }
        Probability::from_hazard(total + survivors.advance((cycles % run) as usize))
    }

    /// One cycle on, with its frame lost.
    fn lose(&self, before: Pair) -> Pair {
        let [gap, burst] = times(before, &self.step);
        [gap * self.losses[0], burst * self.losses[1]]
    }

    /// One cycle on, with its frame received.
    fn receive(&self, before: Pair) -> Pair {
        let [gap, burst] = times(before, &self.step);
        [gap * (1.0 - self.losses[0]), burst * (1.0 - self.losses[1])]
    }
}

/// The recurrence of [`super::runs`] with a pair for each number, given that nothing has failed.
struct Survivors<'a> {
    channel: &'a Channel,
    /// `lost[j]` leads through j lost cycles, for j up to the run.
    lost: Vec<Matrix>,
    /// For each cycle of the last block: that it arrived, and the rest of the block was lost.
    tails: Vec<Pair>,
    /// The sums of `tails` from each cycle on.
    later: Vec<Pair>,
}

impl<'a> Survivors<'a> {
    fn new(channel: &'a Channel, run: usize) -> Self {
        let longer = |rows: &Matrix| Some(rows.map(|row| channel.lose(row)));
        let powers = std::iter::successors(Some([[1.0, 0.0], [0.0, 1.0]]), longer);
        let mut tails = vec![[0.0; 2]; run];
        tails[run - 1] = channel.start;
        Self {
            channel,
            lost: powers.take(run + 1).collect(),
            tails,
            later: vec![[0.0; 2]; run + 1],
        }
    }

    /// The hazard of the next `cycles`: a whole block, or what is left of the zone.
    fn advance(&mut self, cycles: usize) -> f64 {
        let run = self.tails.len();
        for at in (0..run).rev() {
            self.later[at] = plus(self.later[at + 1], self.tails[at]);
        }
        let before = sum(self.later[0]);
        let share = |pair: Pair| pair.map(|part| part / before);
        let (mut alive, mut within, mut failing) = (share(self.later[0]), [0.0; 2], 0.0);
        for at in 0..cycles {
            let head = &self.lost[at + 1];
            failing += sum(times(share(self.tails[at]), head));
            let arrived = self.channel.receive(alive);
            within = plus(self.channel.lose(within), arrived);
            alive = plus(within, times(share(self.later[at + 1]), head));
            self.tails[at] = times(arrived, &self.lost[run - 1 - at]);
        }
        Probability::with_complement(failing, sum(alive)).hazard()
    }
}

fn times(row: Pair, matrix: &Matrix) -> Pair {
    [0, 1].map(|to| row[0] * matrix[0][to] + row[1] * matrix[1][to])
}

fn plus(a: Pair, b: Pair) -> Pair {
    [a[0] + b[0], a[1] + b[1]]
}

fn sum(pair: Pair) -> f64 {
    pair[0] + pair[1]
}
