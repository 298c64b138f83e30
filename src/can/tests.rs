use super::bursts::more_errors_than;
use super::frame::longest_frame;
use super::*;
use crate::study::can::{BitRates, BurstSizes, ErrorModel, Format, Id, Message};
use crate::units::tolerance::assert_close;
use crate::units::{Probability, Rate, Span};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

pub(super) fn message(id: u32, length: u32, period_us: u64) -> Message {
    let (name, id) = (format!("m{id}"), Id { value: id, extended: false });
    Message { name, id, length, period: Some(Span(period_us * 1000)), ..Message::default() }
}

pub(super) fn at(nominal: f64) -> Conditions {
    Conditions::undisturbed(BitRates { nominal, data: None }, ErrorModel::default())
}

/// Up to `most` messages of every kind, which load a bus of 125 kbit/s heavily.
pub(super) fn random_set(rng: &mut Pcg64, most: u32) -> Vec<Message> {
    let count = rng.random_range(2..=most);
    let one = |index| {
        let period = u64::from(count) * rng.random_range(700..2500);
        let extended = rng.random_bool(0.2);
        Message {
            id: Id { value: if extended { index << 18 } else { index }, extended },
            format: [Format::Classic, Format::Fd { switched: true }][rng.random_range(0..5) / 4],
            jitter: Span([0, rng.random_range(0..period * 1300)][rng.random_range(0..3) / 2]),
            deadline: Some(Span(period * rng.random_range(700..1800))),
            ..message(index, rng.random_range(0..=8), period)
        }
    };
    (1..=count).map(one).collect()
}

fn responses(messages: &[Message], conditions: &Conditions) -> Vec<Option<f64>> {
    analyze(messages, conditions).messages.iter().map(|figures| figures.response_ms).collect()
}

/// The paper's equations as they stand, in nanoseconds at 125 kbit/s.
fn by_the_book(set: &[Message], m: usize, errors: BoundedErrors) -> Option<f64> {
    let c = |k: usize| longest_frame(&set[k]).total() * 8000;
    let (t, j) = (|k: usize| set[k].period.unwrap().0, |k: usize| set[k].jitter.0);
    let cost = 31 * 8000 + (0..=m).map(c).max().unwrap();
    let gap = errors.gap.map_or(u64::MAX, |gap| gap.0);
    let e = |window: u64| cost * (errors.burst + window.div_ceil(gap) - 1);
    if (0..=m).map(|k| c(k) as f64 / t(k) as f64).sum::<f64>() + cost as f64 / gap as f64 >= 1.0 {
        return None;
    }
    let sum = |upto, w: u64| (0..upto).map(|k| (w + j(k)).div_ceil(t(k)) * c(k)).sum::<u64>();
    let solve = |start, f: &dyn Fn(u64) -> u64| {
        std::iter::successors(Some(start), |&x| Some(f(x)).filter(|&y| y != x)).last().unwrap()
    };
    let b = (m + 1..set.len()).map(c).max().unwrap_or(0);
    let busy = solve(c(m), &|x| e(x) + b + sum(m + 1, x));
    let response = |q| {
        let w = solve(b + q * c(m), &|w| e(w + c(m)) + b + q * c(m) + sum(m, w + 8000));
        (j(m) + w + c(m)).saturating_sub(q * t(m))
    };
    (0..(busy + j(m)).div_ceil(t(m))).map(response).max().map(|ns| ns as f64 / 1e6)
}

#[test]
fn davis_counter_example_misses_with_its_second_instance() {
    let mut set = [message(1, 7, 2500), message(2, 7, 3500), message(3, 7, 3500)];
    set[1..].iter_mut().for_each(|message| message.deadline = Some(Span(3_250_000)));
    assert_eq!(responses(&set, &at(125e3)), [Some(2.0), Some(3.0), Some(3.5)]);
    let analysis = analyze(&set, &at(125e3));
    assert_eq!(analysis.messages[2].schedulable, Some(false));
    assert_eq!(analysis.messages[2].slack_ms, Some(-0.25));
    assert_eq!(analysis.lowest_bitrate, Some(250e3));
}

#[test]
fn response_times_and_tolerated_errors_equal_the_plain_equations() {
    let mut rng = Pcg64::seed_from_u64(1);
    for round in 0..400 {
        let set = random_set(&mut rng, 8);
        let gap = (round % 3 == 2).then(|| Span(rng.random_range(5_000_000..50_000_000)));
        let bounded_errors = BoundedErrors { burst: round % 3, gap };
        let conditions = Conditions { bounded_errors, error_rate: Some(Rate(1e5)), ..at(125e3) };
        for (m, figures) in analyze(&set, &conditions).messages.iter().enumerate() {
            assert_eq!(figures.response_ms, by_the_book(&set, m, bounded_errors), "{set:?}");
            let meets = |&burst: &u64| {
                let response = by_the_book(&set, m, BoundedErrors { burst, gap: None });
                response.is_some_and(|r| r <= set[m].due().unwrap().milliseconds())
            };
            assert_eq!(figures.risk.unwrap().tolerated_errors, (0..).take_while(meets).last());
        }
    }
}

#[test]
fn overload_and_missing_periods_leave_no_bound() {
    let bounds = |set: &[Message]| -> Vec<Bound> {
        analyze(set, &at(125e3)).messages.iter().map(|figures| figures.bound).collect()
    };
    let full = [message(1, 7, 2000), message(2, 7, 2000)];
    assert_eq!(bounds(&full), [Bound::Exact, Bound::Overloaded]);
    let event = Message { period: None, ..message(2, 8, 1) };
    let set = [message(1, 7, 9000), event, message(3, 1, 9000)];
    assert_eq!(bounds(&set), [Bound::Exact, Bound::NoPeriod, Bound::BelowNoPeriod]);
    assert_eq!(responses(&set, &at(125e3))[0], Some(2.08));
    let ids = analyze(&set, &at(125e3)).better_ids.unwrap();
    assert_eq!(ids.iter().map(|id| id.value).collect::<Vec<_>>(), [1, 3, 2]);
}

#[test]
fn an_endless_busy_period_gets_a_safe_bound() {
    let slow = Message { period: Some(Span(2_000_009)), ..message(2, 7, 1) };
    let set = [message(1, 7, 2000), slow, message(3, 8, 1_000_000)];
    let figures = &analyze(&set, &at(125e3)).messages[1];
    assert_eq!(figures.bound, Bound::Loose);
    let exact = by_the_book(&set, 1, BoundedErrors::default()).unwrap();
    assert!((exact..2.0 * exact).contains(&figures.response_ms.unwrap()));
}

fn renumbered(set: &[Message], ids: &[Id]) -> Vec<Message> {
    set.iter().zip(ids).map(|(message, &id)| Message { id, ..message.clone() }).collect()
}

#[test]
fn audsley_finds_an_order_exactly_when_one_exists() {
    let mut rng = Pcg64::seed_from_u64(2);
    let mut repaired = 0;
    for _ in 0..300 {
        let set = random_set(&mut rng, 4);
        let analysis = analyze(&set, &at(125e3));
        let n = set.len() as u32;
        let exists = (0..n.pow(n)).any(|code| {
            let ranks: Vec<u32> = (0..n).map(|i| code / n.pow(i) % n).collect();
            let id = |(m, &rank): (&Message, &u32)| Id {
                value: if m.id.extended { rank << 18 } else { rank },
                ..m.id
            };
            let ids: Vec<Id> = set.iter().zip(&ranks).map(id).collect();
            (0..n).all(|rank| ranks.contains(&rank))
                && at(125e3).schedule(&renumbered(&set, &ids)).meets_deadlines(Default::default())
        });
        assert_eq!(exists, analysis.meets_deadlines() || analysis.better_ids.is_some());
        if let Some(ids) = analysis.better_ids {
            assert!(analyze(&renumbered(&set, &ids), &at(125e3)).meets_deadlines());
            assert!(ids.iter().zip(&set).all(|(id, m)| id.extended == m.id.extended));
            repaired += 1;
        }
    }
    assert!(repaired > 10, "{repaired}");
}

/// P(X > k) as a sum over the number of disturbances, by repeated convolution.
fn tail_by_convolution(k: usize, mean: f64, size: impl Fn(usize) -> f64) -> f64 {
    let beyond: Vec<f64> = (0..=k).map(|room| (room + 1..4000).map(&size).sum()).collect();
    let mut totals: Vec<f64> = (0..=k).map(|total| f64::from(total == 0)).collect();
    let (mut poisson, mut exceeded, mut tail) = ((-mean).exp(), 0.0, 0.0);
    for events in 1..400 {
        exceeded += (0..=k).map(|total| totals[total] * beyond[k - total]).sum::<f64>();
        totals = (0..=k).map(|t| (1..=t).map(|j| totals[t - j] * size(j)).sum()).collect();
        poisson *= mean / f64::from(events);
        tail += poisson * exceeded;
    }
    tail
}

#[test]
fn the_tail_of_the_error_count_is_relatively_accurate() {
    for (share, p) in [(0.0, 0.04), (0.1, 0.04), (1.0, 0.9), (0.5, 1.0)] {
        let burst_share = Probability::new(share);
        let law = ErrorModel { burst_share, burst_sizes: BurstSizes::Law { p }, recovery_bits: 0 };
        let burst = |j: usize| j as f64 * p * p * (1.0 - p).powi(j as i32 - 1);
        let sizes = BurstSizes::Measured(vec![(2, 0.75), (7, 0.25)]);
        let measured = ErrorModel { burst_sizes: sizes, ..law.clone() };
        let counted = |j: usize| 0.75 * f64::from(j == 2) + 0.25 * f64::from(j == 7);
        for (k, mean) in [(0, 1e-12), (3, 0.3), (70, 0.01), (20, 25.0)] {
            for (model, burst) in [(&law, &burst as &dyn Fn(usize) -> f64), (&measured, &counted)] {
                let size = |j| (1.0 - share) * f64::from(j == 1) + share * burst(j);
                let tail = more_errors_than(k as u64, mean, model).value();
                assert_close(tail, tail_by_convolution(k, mean, size), 1e-11);
            }
        }
    }
}

#[test]
fn a_mean_count_whose_exponential_underflows_is_handled() {
    let tail = |k, mean| more_errors_than(k, mean, &ErrorModel::default());
    // The regularized incomplete gamma function, at 50 digits.
    assert_close(tail(3000, 2000.0).value(), 1.5232679632254762e-96, 1e-10);
    assert_close(tail(1500, 2000.0).complement(), 7.468034373687017e-32, 1e-10);
    assert_eq!([tail(10, 1e300).value(), tail(1 << 40, 3.0).value()], [1.0, 0.0]);
    assert_eq!(tail(5, 0.0).value(), 0.0);
}

#[test]
fn a_node_whose_every_frame_fails_is_off_after_32_slots() {
    let set = [Message { sender: Some("ecu".into()), ..message(1, 7, 10_000) }];
    let node = |ber| {
        let conditions = Conditions { bit_error_rate: Some(Probability::new(ber)), ..at(125e3) };
        analyze(&set, &conditions).nodes.remove(0)
    };
    assert!(node(1.0).saturated && node(1.0).bus_off.std_dev < 1e-8);
    assert_close(node(1.0).bus_off.mean, 0.032, 1e-12);
    assert_eq!(node(0.0).bus_off.mean, f64::INFINITY);
}
