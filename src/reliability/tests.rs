//! Gates against the enumeration of all states, and blocks against closed forms.

use super::*;
use crate::evaluate::Evaluator;
use crate::input::parse_study;
use crate::study::{State, Study, Units};
use crate::units::Hours;
use crate::units::tolerance::assert_close;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

const BLOCKS: usize = 6;
const STATES: [State; 3] = [State::Up, State::Lost, State::Violated];

/// It may share the gates that were `made` before it, and name a block twice.
fn random_gate(rng: &mut Pcg64, depth: usize, made: &mut Vec<Node>) -> Gate {
    let mut entry = |rng: &mut Pcg64| match depth < 3 && rng.random_bool(0.4) {
        true if !made.is_empty() && rng.random_bool(0.3) => {
            made[rng.random_range(0..made.len())].clone()
        }
        true => {
            let gate = Node::from(random_gate(rng, depth + 1, made));
            made.push(gate.clone());
            gate
        }
        false => Node::Block(rng.random_range(0..BLOCKS)),
    };
    let entries: Vec<Node> = (0..rng.random_range(1..5)).map(|_| entry(rng)).collect();
    let need = rng.random_range(1..=entries.len());
    Gate { need, masks: rng.random_bool(0.4), ..Gate::all(entries) }
}

/// The definition of a gate.
fn state_of(gate: &Gate, blocks: &[State]) -> State {
    let states = gate.entries.iter().map(|entry| match entry {
        Node::Block(block) => blocks[*block],
        Node::Gate(gate) => state_of(gate, blocks),
    });
    let states: Vec<State> = states.collect();
    let enough = states.iter().filter(|&&state| state == State::Up).count() >= gate.need;
    match (enough, states.contains(&State::Violated)) {
        (true, violated) if gate.masks || !violated => State::Up,
        (_, true) => State::Violated,
        _ => State::Lost,
    }
}

fn all_states() -> impl Iterator<Item = Vec<State>> {
    let digits = |n: usize| (0..BLOCKS as u32).map(|i| STATES[n / 3usize.pow(i) % 3]).collect();
    (0..3usize.pow(BLOCKS as u32)).map(digits)
}

fn random_cases() -> impl Iterator<Item = (Gate, Vec<Outcome>)> {
    (0..400).map(|seed| {
        let mut rng = Pcg64::seed_from_u64(seed);
        let mut outcome = || {
            let [lost, violated] = [(); 2].map(|()| 0.4 * 10f64.powf(-rng.random_range(0.0..20.0)));
            Outcome { up: 1.0 - lost - violated, lost, violated }
        };
        let outcomes = (0..BLOCKS).map(|_| outcome()).collect();
        (random_gate(&mut rng, 0, &mut Vec::new()), outcomes)
    })
}

#[test]
fn gates_with_shared_blocks_equal_enumeration() {
    for ((gate, mut outcomes), case) in random_cases().zip(0..) {
        // All blocks, some or none can be violated.
        for outcome in outcomes.iter_mut().skip([BLOCKS, 2, 0][case % 3]) {
            *outcome = Outcome { lost: outcome.down(), violated: 0.0, ..*outcome };
        }
        let mut expected = Outcome::default();
        for states in all_states() {
            let probability = states.iter().zip(&outcomes).map(|(&state, o)| o.of(state)).product();
            expected.add(probability, Outcome::certain(state_of(&gate, &states)));
        }
        let structure = Structure::new(&gate, |block| outcomes[block].violated > 0.0).unwrap();
        let inputs: Vec<Outcome> =
            structure.blocks().iter().map(|&block| outcomes[block]).collect();
        let found = structure.outcome(&inputs, &mut Vec::new());
        STATES
            .into_iter()
            .for_each(|state| assert_close(found.of(state), expected.of(state), 1e-12));
        let (_, gains) = structure.importances(&inputs, Measure::Down, &mut Vec::new());
        for (at, [lost, violated]) in gains.into_iter().enumerate() {
            let mut spared = inputs.clone();
            let outcome = std::mem::replace(&mut spared[at], Outcome::UP);
            let without = structure.outcome(&spared, &mut Vec::new()).down();
            assert_close(
                without + outcome.lost * lost + outcome.violated * violated,
                expected.down(),
                1e-10,
            );
        }
        for (&block, effects) in structure.blocks().iter().zip(structure.effects()) {
            let alone = |state| {
                state_of(
                    &gate,
                    &std::array::from_fn::<_, BLOCKS, _>(|b| {
                        if b == block { state } else { State::Up }
                    }),
                )
            };
            assert_eq!(effects, [State::Lost, State::Violated].map(alone));
        }
    }
}

#[test]
fn minimal_cut_sets_equal_enumeration() {
    for ((gate, outcomes), measure) in
        random_cases().zip([Measure::Down, Measure::Violated].into_iter().cycle())
    {
        let fails = |states: &[State]| measure.counts(state_of(&gate, states));
        // In half of the cases, some blocks cannot be lost, or violated, or either.
        let can_be = |block: usize, state: State| {
            let bit = if state == State::Lost { 1 } else { 2 };
            state == State::Up || gate.need % 2 == 0 || outcomes[block].lost.to_bits() & bit != 0
        };
        let eased = |states: &[State], block: usize| {
            let mut eased = states.to_vec();
            let is_lost = states[block] == State::Violated && can_be(block, State::Lost);
            eased[block] = if is_lost { State::Lost } else { State::Up };
            eased
        };
        let is_minimal = |s: &Vec<State>| {
            let is_needed = |b: usize| s[b] == State::Up || !fails(&eased(s, b));
            fails(s) && (0..BLOCKS).all(|b| can_be(b, s[b]) && is_needed(b))
        };
        let expected: Vec<Vec<State>> = all_states().filter(is_minimal).collect();
        let found = cut_sets(&gate, measure, |block| outcomes[block], can_be, 1000).unwrap();
        assert_eq!((found.likeliest.len(), found.count), (expected.len(), expected.len() as f64));
        for set in &found.likeliest {
            let mut states = vec![State::Up; BLOCKS];
            set.blocks.iter().for_each(|&(b, need)| {
                states[b] = if need == Measure::Down { State::Lost } else { State::Violated }
            });
            assert!(expected.contains(&states));
            assert_close(
                set.probability,
                set.blocks.iter().map(|&(b, need)| outcomes[b].failure(need).value()).product(),
                1e-12,
            );
        }
        let few = cut_sets(&gate, measure, |block| outcomes[block], can_be, 2).unwrap().likeliest;
        few.iter()
            .zip(&found.likeliest)
            .for_each(|(a, b)| assert_close(a.probability, b.probability, 1e-9));
    }
}

/// A study of one block, of parts with these failure models.
fn one_block(failures: &[&str], block: &str) -> Study {
    let parts =
        failures.iter().enumerate().map(|(i, f)| format!("p{i}: {{cost: 1, failure: {f}}}"));
    let names: Vec<String> = (0..failures.len()).map(|i| format!("p{i}")).collect();
    let text = format!(
        "version: 1\nparts: {{{}}}\nmission: {{lifetime: 1000 h}}\nblocks: {{b: {{parts: {names:?}, {block}}}}}\n\
         functions: {{f: {{needs: [b]}}}}",
        parts.collect::<Vec<_>>().join(", ")
    );
    parse_study(&text, "block.yaml", ".", &Default::default()).unwrap()
}

/// Its life with these many units of each part, and its MTTF.
fn life_of(study: &Study, counts: &[u32]) -> (Life, f64) {
    let units = study.blocks[0]
        .candidates
        .iter()
        .zip(counts)
        .map(|(&variant, &count)| Units { variant, count });
    let evaluator = Evaluator::new(study).unwrap();
    let life = evaluator.life(0, 0, &units.collect::<Vec<_>>());
    let mean = mttf(&evaluator.compiled(0).structure, std::slice::from_ref(&life));
    (life, mean.0)
}

#[test]
fn mean_times_equal_closed_forms() {
    let (rate, mean) = (1e-6, 1e6);
    let cases = [
        ("count: 3", 3, mean * (1.0 + 1.0 / 2.0 + 1.0 / 3.0)),
        ("count: 40, dormancy: 0", 40, 40.0 * mean),
        ("count: 3, need: 2", 3, mean * 5.0 / 6.0),
        ("count: 2, coverage: 0.9", 2, mean * (0.5 + 0.9)),
        ("count: 2, repair: 0.001 h", 2, (3.0 * rate + 1e3) / (2.0 * rate * rate)),
    ];
    for (block, count, expected) in cases {
        assert_close(life_of(&one_block(&["{rate: 1e-6 /h}"], block), &[count]).1, expected, 1e-11);
    }
    assert_eq!(life_of(&one_block(&["{rate: 0 FIT}"], "count: 1"), &[1]).1, f64::INFINITY);
}

#[test]
fn the_mean_life_of_wear_out_is_a_gamma_function() {
    for shape in [0.2, 0.5, 1.0, 2.5, 12.0, 50.0] {
        let study = one_block(
            &[&format!("{{weibull: {{shape: {shape}, scale: 9e5 h}}}}")],
            "count: 2, coverage: 0.9",
        );
        // R = S² + 2c·S·(1 − S), and S² is a Weibull too.
        let (one, both) = (9e5 * libm::tgamma(1.0 + 1.0 / shape), 0.5f64.powf(1.0 / shape));
        assert_close(life_of(&study, &[2]).1, one * (both + 1.8 * (1.0 - both)), 1e-10);
    }
}

#[test]
fn wear_out_of_one_shape_is_a_chain_in_stretched_time() {
    let block = "count: 4, mix: true, coverage: 0.95, voted: true";
    let worn = one_block(
        &["{weibull: {shape: 3, scale: 1 h}}", "{weibull: {shape: 3, scale: 2 h}}"],
        block,
    );
    let steady = one_block(&["{rate: 1 /h}", "{rate: 0.125 /h}"], block);
    let (worn, steady) = (life_of(&worn, &[1, 3]).0, life_of(&steady, &[1, 3]).0);
    for t in [1e-20, 1e-3, 0.5, 2.0, 9.0] {
        let (found, expected) = (worn.at(Hours(t)), steady.at(Hours(t.powi(3))));
        STATES
            .into_iter()
            .for_each(|state| assert_close(found.of(state), expected.of(state), 1e-10));
    }
}

#[test]
fn wear_out_of_two_shapes_equals_the_closed_form() {
    let parts = ["{weibull: {shape: 0.6, scale: 5e4 h}}", "{weibull: {shape: 4, scale: 2e3 h}}"];
    let outcome =
        life_of(&one_block(&parts, "count: 2, mix: true, coverage: 0.9"), &[1, 1]).0.at(Hours(1e3));
    let [a, b] = [(1e3f64 / 5e4).powf(0.6), 0.5f64.powi(4)].map(|hazard| -(-hazard).exp_m1());
    assert_close(outcome.lost, 0.81 * a * b, 1e-11);
    assert_close(outcome.violated, 0.1 * (a + b) - 0.01 * a * b, 1e-11);
}

#[test]
fn a_reliability_beyond_a_float_keeps_its_logarithm() {
    // Each unit has a cumulative hazard of 2,000, and a pair survives with 2c times its chance.
    let (steady, worn) = ("{rate: 2 /h}", "{weibull: {shape: 2, scale: 22.360679774997898 h}}");
    let cases = [
        (steady, "count: 1", 1, 1.0),
        (steady, "count: 2", 2, 2.0),
        (steady, "count: 2, coverage: 0.9", 2, 1.8),
        (worn, "count: 2, coverage: 0.9", 2, 1.8f64),
    ];
    for (failure, block, count, factor) in cases {
        let life = life_of(&one_block(&[failure], block), &[count]).0;
        assert_close(life.log_reliability(Hours(1e3)), factor.ln() - 2000.0, 1e-12);
    }
}

#[test]
fn a_chain_of_ones_own_equals_the_standard_one() {
    let text = "count: 2, chain: {states: {two: up, one: up, silent: lost, wrong: violated}, transitions: [
        {from: two, to: one, times: 1.98}, {from: two, to: wrong, times: 0.02}, {from: one, to: two, after: 20 h},
        {from: one, to: silent, times: 0.99}, {from: one, to: wrong, times: 0.01}]}";
    let [entry, standard] = [text, "count: 2, coverage: 0.99, repair: 20 h"]
        .map(|b| life_of(&one_block(&["{rate: 300 FIT}"], b), &[2]));
    assert_close(entry.1, standard.1, 1e-11);
    for state in STATES {
        assert_close(entry.0.at(Hours(1e3)).of(state), standard.0.at(Hours(1e3)).of(state), 1e-11);
    }
}
