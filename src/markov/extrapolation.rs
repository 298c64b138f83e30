//! For a stiff chain that does not forget where it started, such as one with latent faults.
//!
//! If the deadline t is replaced by m exponential phases of rate m/t, the probability of beating it
//! takes m solutions of one system, by elimination and so without regard to stiffness. That figure
//! has a series in 1/m (the Post-Widder formula), and is extrapolated to 1/m = 0. The error of this
//! method alone is estimated, from successive extrapolations, and not proved.

use super::chain::TOLERANCE;
use super::elimination::Factors;
use super::race::Race;

/// Bulirsch's sequence, with which extrapolation amplifies rounding about a hundred times.
const PHASES: [u32; 16] = [4, 6, 8, 12, 16, 24, 32, 48, 64, 96, 128, 192, 256, 384, 512, 768];
/// How many successive extrapolations must agree.
const AGREEING: usize = 3;

impl Race {
    /// `None` unless the figure settles within `work` steps.
    pub fn by_extrapolation(&self, t: f64, mut work: f64) -> Option<f64> {
        // Neville's scheme: the extrapolations through the last 1, 2, 3, ... points.
        let mut row: Vec<f64> = Vec::new();
        let mut best = Vec::new();
        for (done, &phases) in PHASES.iter().enumerate() {
            let mut figure = self.within_phases(phases, t, &mut work)?;
            for (slot, &earlier) in row.iter_mut().zip(PHASES[..done].iter().rev()) {
                let before = std::mem::replace(slot, figure);
                figure += (figure - before) / (f64::from(phases) / f64::from(earlier) - 1.0);
            }
            row.push(figure);
            best.push(figure);
            let agrees = |other: &f64| (other / figure - 1.0).abs() <= TOLERANCE / 2.0;
            let settled = best.last_chunk::<AGREEING>().is_some_and(|last| last.iter().all(agrees));
            if settled && figure > 1e-280 {
                return Some(figure);
            }
        }
        None
    }

    /// The probability of reaching a target before the last of `phases` with a mean total of `t` ends.
    fn within_phases(&self, phases: u32, t: f64, work: &mut f64) -> Option<f64> {
        let rate = f64::from(phases) / t;
        // Some ten eliminations are needed, so one that takes more than its share is in vain.
        let factors = Factors::new(&self.part, rate, *work / 8.0)?;
        *work -= factors.work + f64::from(phases) * factors.size();
        (*work > 0.0).then(|| {
            let one_more = |won: Vec<f64>, _| {
                factors
                    .solve(won.iter().zip(&self.to_target).map(|(p, hit)| rate * p + hit).collect())
            };
            (0..phases)
                .take_while(|_| !self.part.stop.is_due())
                .fold(vec![0.0; self.part.states()], one_more)[self.start]
        })
    }
}
