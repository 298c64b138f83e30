use super::*;
use crate::can::tests::{at, message, random_set};
use crate::study::can::ErrorModel;
use crate::units::tolerance::assert_close;
use crate::units::{Probability, Rate};
use rand::SeedableRng;
use rand_pcg::Pcg64;

fn plan(seconds: u64, runs: u64, phases: Phases) -> Plan {
    let duration = Span(seconds * 1_000_000_000);
    Plan { duration, runs, seed: 1, phases, aperiodic_gap: None, percentile: 0.99 }
}

fn run(set: &[Message], conditions: &Conditions, plan: &Plan) -> Simulation {
    simulate(set, conditions, plan, |_, _| Ok::<(), Error>(())).unwrap()
}

#[test]
fn no_response_exceeds_the_bound_and_the_critical_instant_reaches_it() {
    let mut rng = Pcg64::seed_from_u64(3);
    let mut reached = 0;
    for round in 0..120 {
        let mut set = random_set(&mut rng, 7);
        if round % 4 == 0 {
            // A series of three frames.
            set[0] = message(1, 12, 30_000);
        }
        let conditions = at([125e3, 133_333.0][round % 2]);
        let critical = (0..set.len()).map(|m| plan(2, 1, Phases::Critical(m)));
        for plan in critical.chain([plan(4, 40, Phases::Random), plan(1, 1, Phases::Synchronous)]) {
            for (m, (figures, seen)) in run(&set, &conditions, &plan).messages.iter().enumerate() {
                let Some(bound) = figures.response_ms else { continue };
                assert!(seen.max_ms <= Some(bound), "{seen:?} exceeds {figures:?}");
                assert!(seen.misses == 0 || figures.schedulable == Some(false));
                if plan.phases == Phases::Critical(m) {
                    assert_eq!(seen.max_ms, Some(bound), "message {m} of {set:?}");
                    reached += 1;
                }
            }
        }
    }
    assert!(reached > 300, "{reached}");
}

#[test]
fn poisson_arrivals_wait_as_pollaczek_and_khinchine_say() {
    // Frames of 1 ms at a load of one half wait 0.5 ms on average.
    let set = [Message { period: None, ..message(1, 7, 1) }];
    let covered = (0..40).filter(|&seed| {
        let aperiodic_gap = Some(Span(2_000_000));
        let plan = Plan { seed, aperiodic_gap, ..plan(30, 1, Phases::Random) };
        let mean = run(&set, &at(125e3), &plan).messages[0].1.mean_ms.unwrap();
        let [low, high] = mean.interval.unwrap();
        assert!(high - low < 0.15);
        (low..high).contains(&1.5)
    });
    assert!(covered.count() >= 34);
}

#[test]
fn a_frame_with_no_slack_misses_whenever_an_error_hits_it() {
    let set = [Message { deadline: Some(Span(1_000_000)), ..message(1, 7, 10_000) }];
    let errors = ErrorModel { recovery_bits: 1, ..ErrorModel::default() };
    let conditions = Conditions { errors, error_rate: Some(Rate(100.0 * 3600.0)), ..at(125e3) };
    let (figures, seen) = run(&set, &conditions, &plan(900, 30, Phases::Random)).messages.remove(0);
    let expected = 1.0 - (-0.1f64).exp();
    assert_close(figures.risk.unwrap().deadline_failure.value(), expected, 1e-12);
    assert_close(seen.miss_rate.unwrap().value, expected, 0.04);
}

#[test]
fn bursts_hold_as_many_errors_as_their_law_says() {
    let errors = ErrorModel { burst_share: Probability::new(0.1), ..ErrorModel::default() };
    let conditions = Conditions { errors, error_rate: Some(Rate(30.0 * 3600.0)), ..at(1e6) };
    let simulation = run(&[message(1, 8, 100_000)], &conditions, &plan(3000, 1, Phases::Random));
    assert_close(simulation.errors as f64, 90_000.0 * (0.9 + 0.1 * 49.0), 0.04);
}

#[test]
fn a_starved_message_misses_every_deadline() {
    let set = [message(1, 7, 1000), message(2, 7, 10_000)];
    let simulation = run(&set, &at(125e3), &plan(3, 1, Phases::Synchronous));
    let starved = &simulation.messages[1].1;
    assert_eq!((starved.sent, starved.misses, simulation.load), (0, 300, 1.0));
}

#[test]
fn offsets_keep_the_frames_of_one_sender_apart() {
    let sent_at = |id, offset| Message {
        sender: Some("ecu".into()),
        offset: Span(offset),
        ..message(id, 7, 10_000)
    };
    let slowest = |offset| {
        let set = [sent_at(1, 0), sent_at(2, offset)];
        run(&set, &at(125e3), &plan(3, 30, Phases::Random)).messages[1].1.max_ms
    };
    assert_eq!([slowest(0), slowest(5_000_000)], [Some(2.0), Some(1.0)]);
}
