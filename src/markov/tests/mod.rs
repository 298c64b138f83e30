//! The solvers against closed forms.

mod methods;

use super::Chain;
use crate::units::tolerance::assert_close;

fn chain(states: usize, transitions: &[(usize, usize, f64)]) -> Chain {
    let mut chain = Chain::new(states);
    transitions.iter().for_each(|&(from, to, rate)| chain.add(from, to, rate));
    chain
}

fn only(state: usize, states: usize) -> Vec<bool> {
    (0..states).map(|s| s == state).collect()
}

/// `units` hot units without repair; the state is the number that have failed.
fn parallel(units: usize, rate: f64) -> Chain {
    let steps: Vec<_> = (0..units).map(|i| (i, i + 1, (units - i) as f64 * rate)).collect();
    chain(units + 1, &steps)
}

/// Two hot units with repair.
fn duplex(rate: f64, repair: f64) -> Chain {
    chain(3, &[(0, 1, 2.0 * rate), (1, 0, repair), (1, 2, rate)])
}

/// The two decay rates of [`duplex`], slow then fast.
fn duplex_decay(rate: f64, repair: f64) -> (f64, f64) {
    let (sum, product) = (3.0 * rate + repair, 2.0 * rate * rate);
    let fast = (sum + (sum * sum - 4.0 * product).sqrt()) / 2.0;
    (product / fast, fast)
}

#[test]
fn zero_rates_and_self_loops_are_dropped_and_duplicates_summed() {
    let chain = chain(3, &[(0, 2, 1.0), (0, 0, 5.0), (1, 2, 0.0), (0, 1, 2.0), (0, 2, 0.5)]);
    assert_eq!(chain.transitions().collect::<Vec<_>>(), [(0, 1, 2.0), (0, 2, 1.5)]);
}

#[test]
fn hot_units_fail_binomially() {
    let units = 19;
    for hazard in [1e-15_f64, 1e-6, 0.3, 5.0, 36.0] {
        let (down, up) = (-(-hazard).exp_m1(), (-hazard).exp());
        let mut ways = 1.0;
        for (failed, p) in parallel(units, hazard / 1e4).distribution(0, 1e4).iter().enumerate() {
            let expected = ways * down.powi(failed as i32) * up.powi((units - failed) as i32);
            assert_close(*p, expected, 1e-12);
            ways *= (units - failed) as f64 / (failed + 1) as f64;
        }
    }
}

#[test]
fn a_stiff_duplex_keeps_its_small_entries() {
    for (rate, repair, t) in [(1e-13, 1e3, 1e5), (1e-151, 1e3, 1e5), (1e-155, 1e3, 1e15)] {
        // The quotient first: the square of the rate can underflow.
        let absorbed = 2.0 * (rate * (t - 1.0 / repair)) * (rate / repair);
        let p = duplex(rate, repair).distribution(0, t);
        assert_close(p[1], 2.0 * rate / repair, 1e-12);
        assert_close(p[2], absorbed, 1e-12);
    }
}

#[test]
fn doubling_follows_the_survival_down_to_1e_minus_300() {
    let (slow, fast) = duplex_decay(1e-9, 1e3);
    let first = libm::scalbn(690.0 / slow, -70);
    for (doublings, p) in duplex(1e-9, 1e3).doubling(0, first).take(71).enumerate() {
        let t = libm::scalbn(first, doublings as i32);
        let survival = (fast * (-slow * t).exp() - slow * (-fast * t).exp()) / (fast - slow);
        assert_close(p[0] + p[1], survival, 1e-11);
    }
}

#[test]
fn nothing_moves_without_time_or_transitions() {
    assert_eq!(duplex(1.0, 2.0).distribution(1, 0.0), [0.0, 1.0, 0.0]);
    assert_eq!(Chain::new(2).distribution(1, 1e300), [0.0, 1.0]);
    assert_eq!(Chain::new(2).doubling(0, 1.0).nth(1000), Some(vec![1.0, 0.0]));
}

#[test]
fn a_stiff_duplex_has_its_closed_form_moments() {
    for rate in [1e-2, 1e-13, 1e-140] {
        let (slow, fast) = duplex_decay(rate, 1e3);
        let time = duplex(rate, 1e3).time_to_reach(0, &only(2, 3));
        assert_close(time.mean, 1.0 / slow + 1.0 / fast, 1e-13);
        assert_close(time.std_dev, (1.0 / slow).hypot(1.0 / fast), 1e-13);
    }
}

#[test]
fn a_target_that_may_be_missed_takes_forever() {
    let leaky = chain(3, &[(0, 1, 1.0), (0, 2, 1e-300)]);
    assert_eq!(leaky.time_to_reach(0, &only(1, 3)).mean, f64::INFINITY);
    assert_eq!(leaky.time_to_reach(1, &only(1, 3)).mean, 0.0);
    // A trap behind the target does not count.
    assert_eq!(chain(3, &[(0, 1, 4.0), (1, 2, 1.0)]).time_to_reach(0, &only(1, 3)).mean, 0.25);
}

#[test]
fn a_mean_beyond_the_largest_float_is_infinite() {
    assert_eq!(duplex(1e-200, 1.0).time_to_reach(0, &only(2, 3)).mean, f64::INFINITY);
}
