//! The likelihood of counts: its maximum, the errors of the parameters, and the goodness of fit.

use super::Goodness;
use super::distribution::{chi_squared_tail, normal_margin};
use argmin::core::{CostFunction, Executor, State};
use argmin::solver::neldermead::NelderMead;
use ndarray::{Array1, Array2, Axis};
use ndarray_linalg::{Eigh, UPLO};

/// A fall in deviance below this moves no parameter by over a hundredth of its standard error.
const NO_BETTER: f64 = 1e-4;

/// `events` out of `exposure`, which is frames or hours, at some time or temperature `at`.
#[derive(Debug, Clone, Copy)]
pub struct Observation {
    pub at: f64,
    pub exposure: f64,
    pub events: f64,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Family {
    Binomial,
    Poisson,
}

/// Counts, and the events for each unit of exposure that parameters predict at each place.
pub struct Likelihood<'a, Law> {
    pub observations: &'a [Observation],
    pub family: Family,
    pub law: Law,
}

impl<Law: Fn(&[f64], f64) -> f64> Likelihood<'_, Law> {
    /// Twice the log-likelihood ratio to a model that matches every count.
    pub fn deviance(&self, parameters: &[f64]) -> f64 {
        let of = |seen: &Observation| {
            let expected = seen.exposure * (self.law)(parameters, seen.at);
            let of_the_rest = match self.family {
                Family::Binomial => {
                    divergence(seen.exposure - seen.events, seen.exposure - expected)
                }
                Family::Poisson => 0.0,
            };
            2.0 * (divergence(seen.events, expected) + of_the_rest)
        };
        let deviance: f64 = self.observations.iter().map(of).sum();
        if deviance.is_finite() { deviance } else { f64::MAX.sqrt() }
    }

    fn variance(&self, seen: &Observation, mean: f64) -> f64 {
        seen.exposure * if self.family == Family::Binomial { mean * (1.0 - mean) } else { mean }
    }

    /// Half of each parameter's interval, from the inverse of Fisher's information; `None` if the
    /// data do not determine them. `scales` are changes that alter the law markedly.
    pub fn margins(&self, best: &[f64], scales: &[f64], confidence: f64) -> Option<Vec<f64>> {
        const STEP: f64 = 1e-5;
        let shape = (self.observations.len(), best.len());
        let slopes = Array2::from_shape_fn(shape, |(row, parameter)| {
            let seen = &self.observations[row];
            let law =
                |by: f64| (self.law)(&moved(best, parameter, by * scales[parameter]), seen.at);
            let deviation = self.variance(seen, law(0.0)).sqrt();
            let slope = seen.exposure * (law(STEP) - law(-STEP)) / (2.0 * STEP * deviation);
            if slope.is_finite() { slope } else { 0.0 }
        });
        let lengths: Array1<f64> = slopes.map_axis(Axis(0), |column| column.dot(&column).sqrt());
        if !lengths.iter().all(|length| length.is_normal()) {
            return None;
        }
        let slopes = slopes / &lengths;
        let (values, vectors) = slopes.t().dot(&slopes).eigh(UPLO::Lower).ok()?;
        let errors = (vectors.pow2() / &values).sum_axis(Axis(1)).sqrt() / lengths;
        let z = normal_margin(confidence);
        let margins = errors.iter().zip(scales).map(|(error, scale)| z * error * scale);
        values.iter().all(|&value| value > 1e-12).then(|| margins.collect())
    }

    /// Neighbouring rows are pooled until they expect five events, below which χ² misleads.
    pub fn goodness(&self, best: &[f64]) -> Option<Goodness> {
        const ENOUGH: f64 = 5.0;
        // For each pool: the events less those expected, and their variance.
        let mut pools = vec![(0.0, 0.0)];
        for seen in self.observations {
            let mean = (self.law)(best, seen.at);
            let pool = pools.last_mut()?;
            *pool =
                (pool.0 + seen.events - seen.exposure * mean, pool.1 + self.variance(seen, mean));
            if pool.1 >= ENOUGH {
                pools.push((0.0, 0.0));
            }
        }
        let (rest, last) = (pools.pop()?, pools.last_mut()?);
        *last = (last.0 + rest.0, last.1 + rest.1);
        let degrees_of_freedom = pools.len().checked_sub(best.len()).filter(|&left| left > 0)?;
        let chi_squared = pools.iter().map(|(excess, variance)| excess * excess / variance).sum();
        let p_value = chi_squared_tail(chi_squared, degrees_of_freedom);
        Some(Goodness { chi_squared, degrees_of_freedom, p_value })
    }
}

/// seen·ln(seen / expected) − seen + expected
fn divergence(seen: f64, expected: f64) -> f64 {
    let excess = seen - expected;
    if seen == 0.0 { expected } else { seen * (excess / expected).ln_1p() - excess }
}

fn moved(point: &[f64], along: usize, by: f64) -> Vec<f64> {
    let mut moved = point.to_vec();
    moved[along] += by;
    moved
}

/// The least of `deviance` near `start`, or `None` if it does not settle.
///
/// Nelder and Mead's simplex can collapse short of a minimum and report success. So a point counts
/// only when a fresh simplex around it, and probes of all sizes along each axis, find nothing better.
pub fn minimum(
    deviance: impl Fn(&[f64]) -> f64,
    start: &[f64],
    scales: &[f64],
) -> Option<Vec<f64>> {
    const RESTARTS: usize = 12;
    let axes = || 0..start.len();
    let mut best = start.to_vec();
    for restart in 0..RESTARTS {
        let reach = if restart % 2 == 0 { 0.2 } else { -0.05 };
        let corners = axes().map(|axis| moved(&best, axis, reach * scales[axis]));
        let solver = NelderMead::new(corners.chain([best.clone()]).collect());
        let solver = solver.with_sd_tolerance(NO_BETTER * 1e-5).ok()?;
        let run = Executor::new(Cost(&deviance), solver).configure(|state| state.max_iters(1000));
        let found = run.run().ok()?.state().get_best_param()?.clone();
        let sizes = || (0..8).flat_map(|decade| [1.0, -1.0].map(|sign| sign * 0.1f64.powi(decade)));
        let around = |axis: usize| sizes().map(move |size| (axis, size * scales[axis]));
        let probes = axes().flat_map(around).map(|(axis, by)| moved(&found, axis, by));
        let rated = probes.chain([found.clone()]).map(|point| (deviance(&point), point));
        let (least, point) = rated.min_by(|a, b| a.0.total_cmp(&b.0))?;
        if restart > 0 && deviance(&best) - least < NO_BETTER {
            return (least < f64::MAX.sqrt()).then_some(point);
        }
        best = point;
    }
    None
}

struct Cost<F>(F);

impl<F: Fn(&[f64]) -> f64> CostFunction for Cost<F> {
    type Param = Vec<f64>;
    type Output = f64;

    fn cost(&self, point: &Vec<f64>) -> Result<f64, argmin::core::Error> {
        Ok((self.0)(point))
    }
}
