//! The time until a target is reached, one strongly connected class after the other.

use super::chain::{Chain, Moments, TOLERANCE, TooHard};
use super::graph::Classes;
use super::sparse::Sparse;
use super::sweeps::Sweeps;
use super::{elimination, krylov};

/// The steps that a first try at elimination may take. A class of [`SMALL`] states needs fewer.
const QUICK: f64 = 4e6;
const SMALL: usize = 100;
/// Above this many jumps before a class is left, BiCGSTAB has too few digits to work with.
const RARELY_LEFT: f64 = 1e12;

impl Chain {
    /// The time from `start` to the first target, in a chain that is small or nearly a line.
    /// It is infinite if a target may never be reached.
    pub fn time_to_reach(&self, start: usize, targets: &[bool]) -> Moments {
        if targets[start] {
            return Moments { mean: 0.0, std_dev: 0.0 };
        }
        let classes = self.classes(start, targets);
        let collect = |reward: &dyn Fn(usize) -> f64| {
            let solve =
                |part: &Sparse, reward: &[f64]| elimination::solve(part, reward, f64::INFINITY);
            self.collect(&classes, reward, solve).expect("an unlimited elimination ends")
        };
        let means = collect(&|_| 1.0);
        let mean = means[start];
        if mean.is_infinite() {
            return Moments { mean, std_dev: mean };
        }
        // Half the second moment over the mean, which cannot overflow before the mean does. The
        // variance is at least mean²/n (Aldous and Shepp, 1987), so the subtraction is harmless.
        let half = collect(&|state| means[state] / mean)[start];
        Moments { mean, std_dev: mean * (2.0 * (half / mean) - 1.0).sqrt() }
    }

    /// The mean of [`Self::time_to_reach`] in a chain of any size, to a relative 1e-9.
    pub fn mean_time(&self, start: usize, targets: &[bool]) -> Result<f64, TooHard> {
        if targets[start] {
            return Ok(0.0);
        }
        let classes = self.classes(start, targets);
        // The errors of the classes that are iterated add up along a path through them.
        let large = classes.live.iter().filter(|class| class.len() > SMALL).count();
        let tolerance = TOLERANCE / large.max(1) as f64;
        let means = self.collect(&classes, &|_| 1.0, |part, reward| solve(part, reward, tolerance));
        means.filter(|_| !self.stop.is_due()).map(|means| means[start]).ok_or(TooHard)
    }

    /// What each state collects until a target, at `reward(state)` per unit of time.
    fn collect(
        &self,
        classes: &Classes,
        reward: &dyn Fn(usize) -> f64,
        solve: impl Fn(&Sparse, &[f64]) -> Option<Vec<f64>>,
    ) -> Option<Vec<f64>> {
        if classes.may_miss {
            return Some(vec![f64::INFINITY; self.states()]);
        }
        let mut collected = vec![0.0; self.states()];
        let mut positions = vec![None; self.states()];
        for class in &classes.live {
            if let [state] = class[..] {
                let exit = self.exit_rate(state);
                let onward = self.rows[state].iter().filter(|entry| entry.1 / exit > 0.0);
                let onward: f64 = onward.map(|&(to, rate)| rate / exit * collected[to]).sum();
                collected[state] = reward(state) / exit + onward;
                continue;
            }
            let mut rewards: Vec<f64> = class.iter().map(|&state| reward(state)).collect();
            let part = Sparse::new(self, class, &mut positions, |row, to, rate| {
                rewards[row] += rate * collected[to];
            });
            let finite = rewards.iter().all(|reward| reward.is_finite());
            let solved =
                if finite { solve(&part, &rewards)? } else { vec![f64::INFINITY; class.len()] };
            class.iter().zip(solved).for_each(|(&state, figure)| collected[state] = figure);
        }
        Some(collected)
    }
}

/// Tries the methods in turn, with growing patience. Each gives a proved figure or none.
fn solve(part: &Sparse, reward: &[f64], tolerance: f64) -> Option<Vec<f64>> {
    if let Some(solution) = elimination::solve(part, reward, QUICK) {
        return Some(solution);
    }
    let passes = |work: f64| (work / part.size()).clamp(200.0, 2e5) as usize;
    let mut sweeps = Sweeps::new(part, reward);
    if let Some(solution) = sweeps.run(4, tolerance) {
        return Some(solution);
    }
    let jump =
        reward.iter().zip(&part.exit).map(|(reward, exit)| reward / exit).fold(0.0, f64::max);
    let rarely_left = sweeps.range().0 > RARELY_LEFT * jump;
    let by_krylov = |most| (!rarely_left).then(|| krylov::solve(part, reward, most, tolerance))?;
    by_krylov(250)
        .or_else(|| sweeps.run(passes(1e8), tolerance))
        .or_else(|| elimination::solve(part, reward, 2e9))
        .or_else(|| by_krylov(passes(2e9).min(5000)))
        .or_else(|| sweeps.run(passes(5e9), tolerance))
        .or_else(|| elimination::solve(part, reward, 1e10))
}
