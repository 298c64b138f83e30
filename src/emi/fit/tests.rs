//! Fits against published quantiles, closed forms and seeded samples of known models.

use super::distribution::*;
use super::*;
use crate::study::route::{Loss, Peak};
use crate::units::tolerance::assert_close;
use crate::units::{Celsius, Hours, Span};
use rand::{RngExt, SeedableRng};
use rand_distr::{Binomial, Distribution, Poisson};
use rand_pcg::Pcg64;
use std::f64::consts::TAU;

const SECOND: Span = Span(1_000_000_000);

/// 60 counts over 12 s.
fn sample(rng: &mut Pcg64, law: impl Fn(f64) -> f64) -> Vec<LossCount> {
    let count = |at: u32| {
        let time = 0.1 + 0.2 * f64::from(at);
        LossCount { time, frames: 2000, lost: Binomial::new(2000, law(time)).unwrap().sample(rng) }
    };
    (0..60).map(count).collect()
}

fn life_test(celsius: f64, hours: f64, failures: u64) -> LifeTest {
    LifeTest { temperature: Celsius(celsius), unit_hours: Hours(hours), failures }
}

/// Intervals of 80 % must hold the truth about that often: neither too narrow nor too wide.
#[track_caller]
fn assert_calibrated(truth: &[f64], mut fit: impl FnMut(&mut Pcg64, f64) -> Fit) {
    let mut rng = Pcg64::seed_from_u64(6);
    let fits: Vec<Fit> = (0..100).map(|_| fit(&mut rng, 0.8)).collect();
    for (at, truth) in truth.iter().enumerate() {
        let holds = |fit: &&Fit| (fit.parameters[at].low..=fit.parameters[at].high).contains(truth);
        // Three standard deviations of a binomial count.
        let held = fits.iter().filter(holds).count();
        assert!((68..=92).contains(&held), "{held} of 100 for {:?}", fits[0].parameters[at]);
    }
    assert!(fits.iter().filter(|fit| fit.goodness.unwrap().rejects()).count() <= 4);
}

#[test]
fn quantiles_match_the_tables() {
    assert_close(normal_margin(0.95), 1.959963985, 1e-9);
    for (value, degrees) in [(3.841458821, 1), (11.07049769, 5), (124.3421134, 100)] {
        assert_close(chi_squared_tail(value, degrees), 0.05, 1e-7);
    }
    let (low, high) = binomial_interval(5.0, 20.0, 0.95);
    assert_close(low, 0.08657147, 1e-6);
    assert_close(high, 0.49104587, 1e-6);
    let (low, high) = poisson_interval(10.0, 0.95);
    assert_close(low, 4.795389, 1e-6);
    assert_close(high, 18.390356, 1e-6);
    assert_close(binomial_interval(20.0, 20.0, 0.95).0, 0.025f64.powf(0.05), 1e-10);
}

#[test]
fn the_normal_interval_takes_over_smoothly() {
    let [exact, normal] = [1e8, 1e8 + 1.0].map(|lost| binomial_interval(lost, 1e10, 0.95));
    assert_close(exact.0, normal.0, 1e-7);
    assert_close(exact.1, normal.1, 1e-7);
}

#[test]
fn a_constant_loss_is_recovered() {
    assert_calibrated(&[0.01], |rng, level| constant(&sample(rng, |_| 0.01), level).fit);
}

#[test]
fn a_radio_is_recovered() {
    let law = |time: f64| 0.3 / ((time - 5.0).powi(2) + 1.5);
    assert_calibrated(&[0.3, 1.5, 5.0], |rng, level| {
        radio(&sample(rng, law), SECOND, None, level).unwrap().fit
    });
    let law = |time: f64| 10.0 / ((time / 0.25).powi(2) + 20.0);
    assert_calibrated(&[10.0, 20.0], |rng, level| {
        radio(&sample(rng, law), Span(SECOND.0 / 4), Some(Peak::Start), level).unwrap().fit
    });
}

#[test]
fn a_radar_is_recovered() {
    assert_calibrated(&[0.1, 0.09, 2.6], |rng, level| {
        let phase = rng.random_range(0.0..TAU);
        let counts = sample(rng, |time| 0.1 + 0.09 * (TAU * time / 2.6 + phase).sin());
        radar(&counts, None, level).unwrap().fit
    });
}

#[test]
fn models_at_the_edge_of_their_range_stay_valid() {
    let mut rng = Pcg64::seed_from_u64(7);
    for _ in 0..10 {
        let counts = sample(&mut rng, |time| 0.02 + 0.02 * (TAU * time / 3.0).sin());
        let Loss::Radar { a, b, .. } = radar(&counts, None, 0.95).unwrap().loss else { panic!() };
        assert!(b <= a && b > 0.018 && a < 0.022, "{a} {b}");
        let counts = sample(&mut rng, |time| 1.0 / ((time - 6.1).powi(2) + 1.0));
        let peak = radio(&counts, SECOND, None, 0.95).unwrap().loss.peak();
        assert!((0.99..=1.0).contains(&peak), "{peak}");
    }
}

#[test]
fn the_wrong_model_is_not_passed_off_as_right() {
    let mut rng = Pcg64::seed_from_u64(8);
    let peaked = sample(&mut rng, |time| 0.3 / ((time - 5.0).powi(2) + 1.5));
    assert!(constant(&peaked, 0.95).fit.goodness.unwrap().rejects());
    assert!(radar(&peaked, None, 0.95).unwrap().fit.goodness.unwrap().rejects());
    let flat = sample(&mut rng, |_| 0.01);
    assert!(radar(&flat, None, 0.95).unwrap().fit.warnings[0].cause().contains("chance"));
}

#[test]
fn no_losses_give_an_upper_bound() {
    let counts = sample(&mut Pcg64::seed_from_u64(9), |_| 0.0);
    let shaped = [radio(&counts, SECOND, None, 0.95), radar(&counts, None, 0.95)];
    for fit in shaped.map(Result::unwrap).into_iter().chain([constant(&counts, 0.95)]) {
        assert_eq!(fit.fit.parameters[0].estimate, None);
        assert_eq!(fit.loss, Loss::Constant(2.49641e-5));
        assert_close(fit.fit.parameters[0].high, -(0.05f64.ln() / 120_000.0).exp_m1(), 1e-10);
    }
    let bound = arrhenius(&[life_test(125.0, 77_000.0, 0)], Celsius(55.0), Some(0.7), 0.6).unwrap();
    let acceleration = f64::exp(0.7 / 8.617333262e-5 * (1.0 / 328.15 - 1.0 / 398.15));
    assert_close(bound.fit.parameters[0].high, -1e9 * 0.4f64.ln() / (77e3 * acceleration), 1e-10);
}

#[test]
fn two_temperatures_give_the_line_through_both() {
    let tests = [life_test(85.0, 1e6, 4), life_test(125.0, 5e5, 25)];
    let law = arrhenius(&tests, Celsius(85.0), None, 0.95).unwrap();
    let lever = (1.0 / 358.15 - 1.0 / 398.15) / 8.617333262e-5;
    assert_close(law.activation_energy, 12.5f64.ln() / lever, 1e-4);
    assert_close(law.rate_in_fit, 4000.0, 1e-4);
    let margin = 1.959963985 * f64::sqrt(1.0 / 4.0 + 1.0 / 25.0) / lever;
    assert_close(law.fit.parameters[1].high - law.activation_energy, margin, 1e-4);
}

#[test]
fn an_arrhenius_law_is_recovered() {
    assert_calibrated(&[200.0, 0.7], |rng, level| {
        let tests = [85.0, 105.0, 125.0, 150.0].map(|celsius| {
            let rate =
                2e-7 * f64::exp(0.7 / 8.617333262e-5 * (1.0 / 328.15 - 1.0 / (celsius + 273.15)));
            life_test(celsius, 5e6, Poisson::new(rate * 5e6).unwrap().sample(rng) as u64)
        });
        arrhenius(&tests, Celsius(55.0), None, level).unwrap().fit
    });
}
