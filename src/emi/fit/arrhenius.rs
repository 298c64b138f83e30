//! Arrhenius's law from life tests at several temperatures.

use super::distribution::poisson_interval;
use super::likelihood::{Family, Likelihood, Observation, minimum};
use super::{Fit, Goodness, Parameter};
use crate::diagnostic::Diagnostic;
use crate::units::{BOLTZMANN, Celsius, Hours, Rate};

/// The failures among units that ran at one junction temperature.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct LifeTest {
    pub temperature: Celsius,
    /// Summed over the units, and above zero.
    pub unit_hours: Hours,
    pub failures: u64,
}

/// A fitted law, as a part takes it.
#[derive(Debug, Clone, PartialEq)]
pub struct ArrheniusFit {
    pub fit: Fit,
    pub rate_in_fit: f64,
    pub at: Celsius,
    /// eV
    pub activation_energy: f64,
}

/// The rate at `at`, by Poisson regression on at least one test. The activation energy is fitted
/// too, unless it is given.
pub fn arrhenius(
    tests: &[LifeTest],
    at: Celsius,
    activation_energy: Option<f64>,
    confidence: f64,
) -> Result<ArrheniusFit, Diagnostic> {
    let observation = |test: &LifeTest| Observation {
        at: (1.0 / at.kelvin() - 1.0 / test.temperature.kelvin()) / BOLTZMANN,
        exposure: test.unit_hours.0,
        events: test.failures as f64,
    };
    let mut seen: Vec<Observation> = tests.iter().map(observation).collect();
    seen.sort_by(|a, b| a.at.total_cmp(&b.at));
    let mut warnings = Vec::new();
    let (parameters, goodness) = match activation_energy {
        Some(energy) => with_known_energy(&seen, energy, confidence),
        None if tests.iter().any(|test| test.failures > 0) => {
            with_fitted_energy(&seen, confidence)?
        }
        None => {
            warnings.push(Diagnostic::new(
                "nothing failed, so the bound takes no credit for heat and holds only up to the coolest test's temperature",
                "Give --activation-energy for a tighter bound that follows the temperature.",
            ));
            with_known_energy(&seen, 0.0, confidence)
        }
    };
    if goodness.as_ref().is_some_and(Goodness::rejects) {
        warnings.push(Diagnostic::new(
            "the failures do not follow one Arrhenius law, so the intervals are too narrow",
            "Fit each failure mechanism on its own, or leave out the hottest test.",
        ));
    }
    if !parameters[0].usable().is_normal() || !parameters[0].high.is_finite() {
        let remedy = "Check the temperatures, --at and --activation-energy.";
        return Err(Diagnostic::new("the fitted rate is beyond the range of numbers", remedy));
    }
    let rate_in_fit = parameters[0].usable();
    let activation_energy = parameters.get(1).map(Parameter::usable).or(activation_energy);
    let fit = Fit { model: "arrhenius", parameters, confidence, goodness, warnings };
    Ok(ArrheniusFit { fit, rate_in_fit, at, activation_energy: activation_energy.unwrap_or(0.0) })
}

type Estimates = (Vec<Parameter>, Option<Goodness>);

/// The failures, and the hours at the reference temperature that the tests amount to.
fn totals(seen: &[Observation], energy: f64) -> (f64, f64) {
    let hours = seen.iter().map(|seen| seen.exposure * (energy * seen.at).exp());
    (seen.iter().map(|seen| seen.events).sum(), hours.sum())
}

fn with_known_energy(seen: &[Observation], energy: f64, confidence: f64) -> Estimates {
    let (failures, hours) = totals(seen, energy);
    let (low, high) = poisson_interval(failures, confidence);
    let estimate = (failures > 0.0).then_some(failures);
    let count = Parameter { name: "rate", unit: "FIT", estimate, low, high };
    let law = |p: &[f64], at: f64| p[0] * (energy * at).exp();
    let likelihood = Likelihood { observations: seen, family: Family::Poisson, law };
    (
        vec![count.through(|count| Rate(count / hours).fit())],
        likelihood.goodness(&[failures / hours]),
    )
}

fn with_fitted_energy(seen: &[Observation], confidence: f64) -> Result<Estimates, Diagnostic> {
    let refusal = |cause| Diagnostic::new(cause, "Give --activation-energy, such as `0.7 eV`.");
    let failing: Vec<f64> = seen.iter().filter(|s| s.events > 0.0).map(|s| s.at).collect();
    if failing.first() == failing.last() {
        return Err(refusal("failures at one temperature do not determine the activation energy"));
    }
    // The parameters are the logarithm of the rate, and the energy. Given the energy, the best rate
    // is the failures over the hours, so the search has one dimension.
    let law = |p: &[f64], at: f64| (p[0] + p[1] * at).exp();
    let likelihood = Likelihood { observations: seen, family: Family::Poisson, law };
    let natural = |s: &[f64]| {
        let (failures, hours) = totals(seen, s[0]);
        [(failures / hours).ln(), s[0]]
    };
    let undetermined = || refusal("the tests do not determine the activation energy");
    let found = minimum(|s| likelihood.deviance(&natural(s)), &[0.7], &[0.5]);
    let best = natural(&found.ok_or_else(undetermined)?);
    if best[1] < 0.0 {
        return Err(refusal("the failure rate falls as the temperature rises"));
    }
    let margins = likelihood.margins(&best, &[1.0, 0.1], confidence).ok_or_else(undetermined)?;
    let rate =
        Parameter::around("rate", "FIT", best[0], margins[0]).through(|ln| Rate(ln.exp()).fit());
    let energy = Parameter::around("activation_energy", "eV", best[1], margins[1]);
    Ok((vec![rate, energy], likelihood.goodness(&best)))
}
