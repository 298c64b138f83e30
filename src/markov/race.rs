//! The probability of reaching a target in time, in a chain of any size.

use super::chain::{Chain, TooHard};
use super::sparse::Sparse;

/// The most multiplications that each method may take.
const MOST_WORK: f64 = 2e10;

impl Chain {
    /// The probability of reaching a target from `start` by time `t`, to a relative 1e-9.
    pub fn probability_within(
        &self,
        start: usize,
        targets: &[bool],
        t: f64,
    ) -> Result<f64, TooHard> {
        if targets[start] {
            return Ok(1.0);
        }
        let Some(race) = Race::new(self, start, targets).filter(|_| t > 0.0) else {
            return Ok(0.0);
        };
        let squaring = race.squaring_work(t);
        let within = |work: f64| {
            let by_squaring = || (squaring <= work).then(|| race.by_squaring(t));
            race.by_jumps(t, work.min(squaring)).or_else(by_squaring)
        };
        let shortcut = || within(MOST_WORK / 10.0).or_else(|| race.by_extrapolation(t, MOST_WORK));
        let too_many_jumps = race.rate * t * race.part.size() > MOST_WORK / 2.0;
        (if too_many_jumps { shortcut() } else { None })
            .or_else(|| within(MOST_WORK))
            .filter(|_| !self.stop.is_due())
            .map(|probability| probability.min(1.0))
            .ok_or(TooHard)
    }
}

/// The states from which a target can still be reached, and their rates out.
pub(super) struct Race {
    pub part: Sparse,
    pub start: usize,
    pub to_target: Vec<f64>,
    to_dead_end: Vec<f64>,
    /// q: a little above every exit rate, so that the jumps cannot be periodic.
    pub rate: f64,
}

impl Race {
    /// `None` if there is no path to a target.
    pub fn new(chain: &Chain, start: usize, targets: &[bool]) -> Option<Self> {
        let mut states = chain.classes(start, targets).live.concat();
        states.sort_unstable();
        let start = states.binary_search(&start).ok()?;
        let (mut to_target, mut to_dead_end) = (vec![0.0; states.len()], vec![0.0; states.len()]);
        let part = Sparse::new(chain, &states, &mut vec![None; chain.states()], |row, to, rate| {
            (if targets[to] { &mut to_target } else { &mut to_dead_end })[row] += rate;
        });
        let rate = 1.02 * part.exit.iter().copied().fold(0.0, f64::max);
        Some(Self { part, start, to_target, to_dead_end, rate })
    }

    /// In multiplications of the sparse product, each of which takes as long as four dense ones.
    fn squaring_work(&self, t: f64) -> f64 {
        let states = self.part.states() as f64;
        let squarings = (self.rate.log2() + t.log2() + 2.0).max(1.0);
        squarings * states.powi(3) / 4.0 + states.min(200.0) * states * self.part.size()
    }

    pub fn by_squaring(&self, t: f64) -> f64 {
        let target = self.part.states();
        let mut chain = Chain { stop: self.part.stop.clone(), ..Chain::new(target + 2) };
        for from in 0..target {
            self.part.row(from).for_each(|(to, rate)| chain.add(from, to, rate));
            chain.add(from, target, self.to_target[from]);
            chain.add(from, target + 1, self.to_dead_end[from]);
        }
        chain.distribution(self.start, t)[target]
    }
}
