//! The evaluator against the papers, the enumeration of all outcomes, and a plain Markov chain.

use super::*;
use crate::study::route::{Bursts, Peak, Sweep};
use crate::units::tolerance::assert_close;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;
use std::f64::consts::TAU;

const MS: Span = Span(1_000_000);

/// A zone of exactly `cycles` cycles of 1 ms.
fn zone_of(cycles: u64, loss: Loss) -> Zone {
    Zone::new(MS.times(cycles - 2), loss)
}

fn failure(cycles: u64, tolerated: u64, loss: Loss) -> Probability {
    zone_failure(&zone_of(cycles, loss), &Link::plain(MS, tolerated))
}

/// A hidden chain written out from the definitions: its start, its step, and each cycle's losses.
struct Plain {
    start: [f64; 2],
    step: [[f64; 2]; 2],
    losses: Vec<[f64; 2]>,
}

impl Plain {
    fn new(zone: &Zone, link: &Link) -> Self {
        let n = zone.cycles(link.cycle);
        let all = |x: f64, r: u32, diverse: f64| (1.0 - diverse) * x + diverse * x.powi(r as i32);
        let ecu = all(link.producer_loss.value(), link.replicas, link.producer_diversity);
        let frame = |p: f64| {
            let bus = all((link.susceptibility * p).min(1.0), link.channels, link.diversity);
            1.0f64.min(ecu * (1.0 - bus) + bus)
        };
        let losses = (1..=n).map(|i| reference(&zone.loss, i, n, link.cycle).map(frame)).collect();
        let Loss::Bursts(bursts) = zone.loss else {
            return Self { start: [1.0, 0.0], step: [[1.0, 0.0], [0.0, 1.0]], losses };
        };
        let (begins, ends) = (1.0 / bursts.mean_gap.seconds(), 1.0 / bursts.mean_burst.seconds());
        let moved = -(-(begins + ends) * link.cycle.seconds()).exp_m1() / (begins + ends);
        let step = [[1.0 - begins * moved, begins * moved], [ends * moved, 1.0 - ends * moved]];
        Self { start: [ends / (begins + ends), begins / (begins + ends)], step, losses }
    }

    fn next(&self, before: [f64; 2], cycle: usize, lost: bool) -> [f64; 2] {
        [0, 1].map(|to| {
            let loss = self.losses[cycle][to];
            let there = before[0] * self.step[0][to] + before[1] * self.step[1][to];
            there * if lost { loss } else { 1.0 - loss }
        })
    }

    /// The chances of failure and survival, summed over all 2^n patterns of loss.
    fn enumerate(&self, tolerated: u64) -> [f64; 2] {
        let mut sums = [0.0; 2];
        for pattern in 0..1u32 << self.losses.len() {
            let weigh = |before, cycle| self.next(before, cycle, pattern >> cycle & 1 == 1);
            let weight = (0..self.losses.len()).fold(self.start, weigh);
            let runs = (0..tolerated).fold(pattern, |runs, _| runs & runs >> 1);
            sums[usize::from(runs == 0)] += weight[0] + weight[1];
        }
        sums
    }

    /// The same from a chain on the length of the current run.
    fn chain(&self, tolerated: u64) -> [f64; 2] {
        let total = |pairs: &[[f64; 2]]| [0, 1].map(|s| pairs.iter().map(|p| p[s]).sum::<f64>());
        let (mut by_run, mut failed) = (vec![self.start], 0.0);
        for cycle in 0..self.losses.len() {
            let arrived = self.next(total(&by_run), cycle, false);
            by_run.iter_mut().for_each(|pair| *pair = self.next(*pair, cycle, true));
            by_run.insert(0, arrived);
            if by_run.len() as u64 > tolerated + 1 {
                failed += by_run.pop().unwrap().iter().sum::<f64>();
            }
        }
        [failed, total(&by_run).iter().sum()]
    }
}

fn reference(loss: &Loss, i: u64, n: u64, cycle: Span) -> [f64; 2] {
    let p = match *loss {
        Loss::Bursts(bursts) => return [bursts.loss_in_gap, bursts.loss_in_burst],
        Loss::Constant(p) => p,
        Loss::Radio { a, b, unit, peak } => {
            let m = if peak == Peak::Middle { (n + 1) as f64 / 2.0 } else { 0.5 };
            a / (((m - i as f64) * cycle.seconds() / unit.unwrap_or(cycle).seconds()).powi(2) + b)
        }
        Loss::Radar { a, b, sweep } => {
            let period = match sweep {
                Sweep::Period(period) => period.seconds() / cycle.seconds(),
                Sweep::Turns(turns) => n as f64 / turns,
            };
            // A sweep that the cycles could miss counts at its peak.
            if period < 4.0 { a + b } else { a + b * (TAU * i as f64 / period).sin() }
        }
        Loss::Series(ref values) => {
            let length = values.len() as u64;
            let overlapped = (i - 1) * length / n..(i * length).div_ceil(n);
            overlapped.map(|index| values[index as usize]).fold(0.0, f64::max)
        }
    };
    [p; 2]
}

fn random_probability(rng: &mut Pcg64) -> f64 {
    match rng.random_range(0..12) {
        0 => 0.0,
        1 => 1.0,
        2..6 => 10f64.powf(rng.random_range(-9.0..0.0)),
        _ => rng.random(),
    }
}

fn random_loss(rng: &mut Pcg64) -> Loss {
    let p = random_probability(rng);
    let span = Span(rng.random_range(300_000..90_000_000));
    match rng.random_range(0..5) {
        0 => Loss::Constant(p),
        1 => {
            let b = rng.random_range(0.5..40.0);
            let peak = if rng.random() { Peak::Middle } else { Peak::Start };
            Loss::Radio { a: p * b, b, unit: rng.random::<bool>().then_some(span), peak }
        }
        2 => {
            let turns = Sweep::Turns(rng.random_range(0.2..9.0));
            let sweep = if rng.random() { Sweep::Period(span) } else { turns };
            Loss::Radar { a: p, b: p.min(1.0 - p) * rng.random::<f64>(), sweep }
        }
        3 => Loss::Series((0..rng.random_range(1..40)).map(|_| random_probability(rng)).collect()),
        _ => Loss::Bursts(Bursts {
            mean_burst: span,
            mean_gap: Span(rng.random_range(300_000..900_000_000)),
            loss_in_burst: p,
            loss_in_gap: p * random_probability(rng),
        }),
    }
}

fn random_link(rng: &mut Pcg64, tolerated_losses: u64) -> Link {
    if rng.random() {
        return Link::plain(MS, tolerated_losses);
    }
    Link {
        susceptibility: rng.random_range(0.1..2.0),
        channels: rng.random_range(1..6),
        diversity: rng.random_range(0..=4) as f64 / 4.0,
        producer_loss: Probability::new(random_probability(rng) / 10.0),
        replicas: rng.random_range(1..5),
        producer_diversity: random_probability(rng),
        ..Link::plain(MS, tolerated_losses)
    }
}

#[track_caller]
fn assert_agrees(actual: Probability, expected: [f64; 2]) {
    for (actual, expected) in [actual.value(), actual.complement()].into_iter().zip(expected) {
        if actual.max(expected) > 1e-300 {
            assert_close(actual, expected, 1e-9);
        }
    }
}

#[test]
fn agrees_with_the_enumeration_of_all_outcomes() {
    let mut rng = Pcg64::seed_from_u64(1);
    for case in 0..400 {
        let cycles = if case < 20 { 13 + case % 4 } else { rng.random_range(3..=12) };
        let tolerated = rng.random_range(0..=cycles + 1);
        let (zone, link) =
            (zone_of(cycles, random_loss(&mut rng)), random_link(&mut rng, tolerated));
        assert_agrees(zone_failure(&zone, &link), Plain::new(&zone, &link).enumerate(tolerated));
    }
}

#[test]
fn agrees_with_a_chain_on_long_zones() {
    let mut rng = Pcg64::seed_from_u64(2);
    for case in 0..300 {
        let tolerated = rng.random_range(0..if case % 10 == 0 { 200 } else { 12 });
        let zone = zone_of(rng.random_range(3..3000), random_loss(&mut rng));
        let link = random_link(&mut rng, tolerated);
        assert_agrees(zone_failure(&zone, &link), Plain::new(&zone, &link).chain(tolerated));
    }
}

#[test]
fn more_replicas_never_do_harm() {
    let mut rng = Pcg64::seed_from_u64(3);
    for _ in 0..500 {
        let zone = zone_of(rng.random_range(3..300), random_loss(&mut rng));
        let tolerated = rng.random_range(0..9);
        let link = random_link(&mut rng, tolerated);
        let more = Link { replicas: link.replicas + 1, ..link };
        let (before, after) = (zone_failure(&zone, &link), zone_failure(&zone, &more));
        assert!(after.value() <= before.value() * (1.0 + 1e-12), "{zone:?} {link:?}");
    }
}

#[test]
fn tdma_paper_tables_1_to_3() {
    let radio = |a, b| Loss::Radio { a, b, unit: None, peak: Peak::Start };
    let rows: Vec<&str> = include_str!("../../tests/data/emi/tdma-tables.csv").lines().collect();
    assert_eq!(rows.len(), 101);
    for row in &rows[1..] {
        let cells: Vec<&str> = row.split(',').collect();
        let number = |column: usize| cells[column].parse::<f64>().unwrap();
        let loss = match cells[1] {
            "constant p=0.1" => Loss::Constant(0.1),
            "radio a=10 b=20 peak=start" => radio(10.0, 20.0),
            "radio a=11 b=19 peak=start" => radio(11.0, 19.0),
            _ => Loss::Radar { a: 0.1, b: 0.09, sweep: Sweep::Turns(4.0) },
        };
        let (zone, cycle) = (Zone::new(MS.times(1500), loss), Span((number(2) * 1e6) as u64));
        let link = Link::plain(cycle, MS.times(40).div_floor(cycle));
        assert_eq!([zone.cycles(cycle), link.tolerated_losses], [3, 4].map(|c| number(c) as u64));
        let failure = zone_failure(&zone, &link).value();
        assert_close(failure, number(6), 1e-11);
        // Half a unit of the last printed digit. The paper rounds 3.11499995e-8 up.
        let last_digit = match cells[5].split_once('E') {
            Some((_, exponent)) => exponent.parse::<i32>().unwrap() - 2,
            None => 2 - cells[5].len() as i32,
        };
        assert!((failure - number(5)).abs() <= 0.50001 * 10f64.powi(last_digit), "{row}");
    }
}

#[test]
fn certain_and_impossible_losses() {
    for model in [Loss::Constant, |p| Loss::Series(vec![p; 3])] {
        assert_eq!(failure(50, 3, model(0.0)), Probability::ZERO);
        assert_eq!(failure(50, 49, model(1.0)), Probability::ONE);
        assert_eq!(failure(50, 50, model(1.0)), Probability::ZERO);
        assert_eq!(failure(50, u64::MAX, model(1.0)), Probability::ZERO);
        assert_close(failure(900, 0, model(0.5)).complement(), 0.5f64.powi(900), 1e-11);
    }
}

#[test]
fn results_near_1e_minus_300_keep_their_digits() {
    let bursts =
        |p| Loss::Bursts(Bursts { mean_burst: MS, mean_gap: MS, loss_in_burst: p, loss_in_gap: p });
    for model in [Loss::Constant, |p| Loss::Series(vec![p; 3]), bursts] {
        for (p, run) in [(1e-3, 101), (1e-101, 3), (0.5, 1010)] {
            let expected = f64::powi(p, run as i32) * (1.0 + (20_000 - run) as f64 * (1.0 - p));
            assert_close(failure(20_000, run - 1, model(p)).value(), expected, 1e-10);
        }
    }
}

#[test]
fn a_window_recovers_from_a_product_that_underflows() {
    let values = [[1e-200; 8], [0.5; 8]].concat();
    assert_close(failure(16, 7, Loss::Series(values)).value(), 0.5f64.powi(8), 1e-12);
}

#[test]
fn a_constant_zone_of_any_length_follows_its_closed_form() {
    let cycles = 3_000_000_000_000;
    for p in [1e-20, 1e-13, 1e-12, 1e-10] {
        let hazard = -(cycles as f64) * f64::ln_1p(-p);
        assert_close(failure(cycles, 0, Loss::Constant(p)).hazard(), hazard, 1e-10);
    }
    // Runs are so rare here that they come as a Poisson stream.
    let hazard = cycles as f64 * 0.99 * 1e-12;
    assert_close(failure(cycles, 5, Loss::Constant(0.01)).hazard(), hazard, 1e-10);
}

#[test]
fn rounding_does_not_add_up_along_a_zone() {
    // As doubles, 0.1 and 1 − 0.1 sum to 1 + 3e-17: survival must not gain that in every cycle.
    let [stepped, closed] =
        [Loss::Series(vec![0.1]), Loss::Constant(0.1)].map(|loss| failure(3_000_000, 5, loss));
    assert_close(stepped.complement(), closed.complement(), 1e-12);
}
