//! The methods against each other, and against LAPACK where a chain is well conditioned.

use super::only;
use crate::markov::chain::TOLERANCE;
use crate::markov::race::Race;
use crate::markov::sparse::Sparse;
use crate::markov::sweeps::Sweeps;
use crate::markov::{Chain, elimination, krylov};
use crate::units::tolerance::assert_close;
use ndarray::{Array1, Array2};
use ndarray_linalg::Solve;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

/// Each state leads to the next and to a few others; the last one is the target.
fn random(rng: &mut Pcg64, decades: f64) -> Chain {
    let states = rng.random_range(3..20);
    let mut chain = Chain::new(states);
    for from in 0..states - 1 {
        let others: Vec<usize> =
            (0..rng.random_range(0..4)).map(|_| rng.random_range(0..states)).collect();
        for to in others.into_iter().chain([from + 1]) {
            chain.add(from, to, 10f64.powf(-decades * rng.random::<f64>()));
        }
    }
    chain
}

/// Independent units that fail and are repaired; the state is the set that has failed.
fn cube(units: usize, rate: f64, repair: f64) -> Chain {
    let mut chain = Chain::new(1 << units);
    for (state, bit) in (0..1 << units).flat_map(|state| (0..units).map(move |u| (state, 1 << u))) {
        chain.add(state, state ^ bit, if state & bit == 0 { rate } else { repair });
    }
    chain
}

/// The same by the number that has failed.
fn line(units: usize, rate: f64, repair: f64) -> Chain {
    let mut chain = Chain::new(units + 1);
    for failed in 0..units {
        chain.add(failed, failed + 1, (units - failed) as f64 * rate);
        chain.add(failed, failed.saturating_sub(1), failed as f64 * repair);
    }
    chain
}

fn last(chain: &Chain) -> Vec<bool> {
    only(chain.states() - 1, chain.states())
}

/// All states but the last, and a reward of one in each.
fn transient(chain: &Chain) -> (Sparse, Vec<f64>) {
    let states: Vec<usize> = (0..chain.states() - 1).collect();
    let part = Sparse::new(chain, &states, &mut vec![None; chain.states()], |_, _, _| {});
    (part, vec![1.0; states.len()])
}

#[test]
fn moments_agree_with_lapack_on_well_conditioned_chains() {
    let mut rng = Pcg64::seed_from_u64(1);
    for _ in 0..200 {
        let chain = random(&mut rng, 1.0);
        let n = chain.states() - 1;
        let mut matrix = Array2::zeros((n, n));
        for (from, to, rate) in chain.transitions() {
            matrix[[from, from]] += rate;
            if to < n {
                matrix[[from, to]] -= rate;
            }
        }
        let means: Array1<f64> = matrix.solve(&Array1::ones(n)).unwrap();
        let second = 2.0 * matrix.solve(&means).unwrap()[0];
        let time = chain.time_to_reach(0, &last(&chain));
        assert_close(time.mean, means[0], 1e-9);
        assert_close(time.std_dev, (second - means[0].powi(2)).sqrt(), 1e-9);
        assert_eq!(chain.mean_time(0, &last(&chain)), Ok(time.mean));
    }
}

#[test]
fn an_iteration_is_right_or_gives_nothing() {
    let mut rng = Pcg64::seed_from_u64(2);
    let mut solved = [0; 2];
    for case in 0..300 {
        let (part, reward) = transient(&random(&mut rng, f64::from(case % 30)));
        let exact = elimination::solve(&part, &reward, f64::INFINITY).unwrap();
        let by_sweeps = Sweeps::new(&part, &reward).run(200, TOLERANCE);
        let by_krylov = krylov::solve(&part, &reward, 60, TOLERANCE);
        for (count, solution) in solved.iter_mut().zip([by_sweeps, by_krylov]) {
            *count += usize::from(solution.is_some());
            let pairs = solution.iter().flatten().zip(&exact);
            pairs.for_each(|(&x, &exact)| assert_close(x, exact, 1.01 * TOLERANCE));
        }
    }
    assert!(solved.iter().all(|&count| count > 100), "{solved:?}");
}

#[test]
fn jumps_and_extrapolation_agree_with_squaring_or_give_nothing() {
    let mut rng = Pcg64::seed_from_u64(3);
    let mut solved = [0; 2];
    for case in 0..240 {
        let mut chain = random(&mut rng, f64::from(case % 12));
        let targets = last(&chain);
        if case % 5 == 0 {
            // A dead end.
            chain.rows[1].clear();
        }
        let Some(race) = Race::new(&chain, 0, &targets) else { continue };
        let t = 10f64.powf(rng.random_range(-12.0..9.0));
        let results = [race.by_jumps(t, 1e5), race.by_extrapolation(t, 1e9)];
        for (count, probability) in solved.iter_mut().zip(results) {
            *count += usize::from(probability.is_some());
            probability.inspect(|&p| assert_close(p, race.by_squaring(t), 1.01 * TOLERANCE));
        }
    }
    assert!(solved.iter().all(|&count| count > 150), "{solved:?}");
}

#[test]
fn a_large_chain_agrees_with_its_lumped_form_however_stiff() {
    for (rate, repair, t) in [(0.5, 1.0, 3.0), (0.1, 1.0, 1e4), (1e-13, 1e3, 1e5)] {
        let (large, small) = (cube(10, rate, repair), line(10, rate, repair));
        let mean = small.time_to_reach(0, &last(&small)).mean;
        assert_close(large.mean_time(0, &last(&large)).unwrap(), mean, 1e-9);
        let probability = large.probability_within(0, &last(&large), t).unwrap();
        assert_close(probability, small.distribution(0, t)[10], 1e-9);
    }
}

#[test]
fn a_long_random_walk_takes_a_triangular_number_of_steps() {
    let steps = 20_000;
    let mut walk = Chain::new(steps + 1);
    for state in 0..steps {
        walk.add(state, state + 1, 1.0);
        walk.add(state, state.saturating_sub(1), 1.0);
    }
    let mean = walk.mean_time(0, &last(&walk)).unwrap();
    assert_close(mean, (steps * (steps + 1) / 2) as f64, 1e-11);
}
