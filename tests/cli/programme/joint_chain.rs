//! The PMHF under repair across blocks, against the joint chain of all blocks. This shares no code with the product.

use crate::support::{Scratch, number};
use rand::{RngExt, SeedableRng};
use serde_json::{Value, json};

const HOURS: f64 = 10_000.0;

/// One or two hot units, of which one is needed.
#[derive(Clone, Copy)]
struct Block {
    units: u32,
    rate: f64,
    coverage: f64,
    latent_coverage: f64,
    repair_h: f64,
}

#[derive(Clone, Copy, PartialEq)]
enum State {
    Whole,
    OneDownUnseen,
    OneDownWarned,
    LostUnseen,
    LostWarned,
    Violated,
}
use State::*;
const STATES: [State; 6] = [Whole, OneDownUnseen, OneDownWarned, LostUnseen, LostWarned, Violated];

impl Block {
    fn steps(self, state: State) -> Vec<(State, f64)> {
        let failing = |units: f64, unseen, warned| {
            let covered = units * self.rate * self.coverage;
            let seen = covered * self.latent_coverage;
            vec![(Violated, units * self.rate - covered), (unseen, covered - seen), (warned, seen)]
        };
        let repaired = vec![(Whole, 1.0 / self.repair_h)];
        match state {
            Whole if self.units == 2 => failing(2.0, OneDownUnseen, OneDownWarned),
            Whole | OneDownUnseen => failing(1.0, LostUnseen, LostWarned),
            OneDownWarned => [failing(1.0, LostWarned, LostWarned), repaired].concat(),
            LostWarned => repaired,
            LostUnseen | Violated => Vec::new(),
        }
    }
}

/// Whether a function is up, from which blocks are up and which are violated.
type Logic = fn(&[bool], &[bool]) -> bool;

/// From the probability that the function has been down at some time, by Runge and Kutta's method.
fn exact_pmhf(blocks: &[Block], is_up: Logic) -> f64 {
    let size = 6usize.pow(blocks.len() as u32);
    let state_of = |joint: usize, block: usize| joint / 6usize.pow(block as u32) % 6;
    let works = |joint: usize| {
        let states = (0..blocks.len()).map(|block| STATES[state_of(joint, block)]);
        let up = states.clone().map(|state| matches!(state, Whole | OneDownUnseen | OneDownWarned));
        is_up(&Vec::from_iter(up), &Vec::from_iter(states.map(|state| state == Violated)))
    };
    let mut flows = Vec::new();
    for from in (0..size).filter(|&joint| works(joint)) {
        for (at, block) in blocks.iter().enumerate() {
            let (now, weight) = (state_of(from, at), 6usize.pow(at as u32));
            for (next, rate) in block.steps(STATES[now]) {
                flows.push((from, from - now * weight + next as usize * weight, rate));
            }
        }
    }
    let slope = |p: &[f64]| {
        let mut change = vec![0.0; size];
        for &(from, to, rate) in &flows {
            change[from] -= p[from] * rate;
            change[to] += p[from] * rate;
        }
        change
    };
    let moved = |p: &[f64], by: &[f64], time: f64| {
        Vec::from_iter(p.iter().zip(by).map(|(p, by)| p + by * time))
    };
    let (mut p, step) = (vec![0.0; size], HOURS / 1000.0);
    p[0] = 1.0;
    for _ in 0..1000 {
        let first = slope(&p);
        let second = slope(&moved(&p, &first, step / 2.0));
        let third = slope(&moved(&p, &second, step / 2.0));
        let fourth = slope(&moved(&p, &third, step));
        for (by, sixths) in [(first, 1.0), (second, 2.0), (third, 2.0), (fourth, 1.0)] {
            p = moved(&p, &by, step * sixths / 6.0);
        }
    }
    let down: f64 = (0..size).filter(|&joint| !works(joint)).map(|joint| p[joint]).sum();
    -(-down).ln_1p() / HOURS
}

fn study(blocks: &[Block], needs: &Value) -> Value {
    let mut study = json!({"version": 2, "mission": {"lifetime": format!("{HOURS} h")}});
    for (block, name) in blocks.iter().zip(["a", "b", "c", "d"]) {
        study["parts"][name] = json!({
            "failure": {"rate": format!("{:e} /h", block.rate)}, "cost": 1,
            "coverage": block.coverage, "latent_coverage": block.latent_coverage,
        });
        study["blocks"][name] = json!({
            "parts": [name], "count": block.units, "common_cause": 0, "repair": format!("{} h", block.repair_h),
        });
    }
    study["functions"]["f"] = json!({"needs": needs, "targets": {"pmhf": "1e-4 /h"}});
    study
}

#[test]
fn the_formula_is_within_its_bounds_of_the_joint_chain() {
    let shapes: [(usize, Value, Logic); 4] = [
        (3, json!([{"any": ["a", "b"], "independent": true}, "c"]), |up, violated| {
            (up[0] || up[1]) && up[2] && !violated.contains(&true)
        }),
        (
            3,
            json!([{"at_least": 2, "of": ["a", "b", "c"], "masks": true, "independent": true}]),
            |up, _| up.iter().filter(|&&up| up).count() >= 2,
        ),
        (
            4,
            json!([{"any": [["a", "d"], ["b", "c"], ["a", "b"]], "masks": true, "independent": true}]),
            |up, _| (up[0] && up[3]) || (up[1] && up[2]) || (up[0] && up[1]),
        ),
        (
            4,
            json!([{"any": [["a", "c"], ["b", "c"], ["d"]], "independent": true}]),
            |up, violated| (((up[0] || up[1]) && up[2]) || up[3]) && !violated.contains(&true),
        ),
    ];
    let (mut random, folder) = (rand_pcg::Pcg64::seed_from_u64(27), Scratch::new());
    for (count, needs, logic) in shapes.iter().cycle().take(24) {
        let blocks = Vec::from_iter((0..*count).map(|_| Block {
            units: random.random_range(1..=2),
            rate: random.random_range(5e-8..1e-6),
            coverage: [1.0, 1.0, 0.999][random.random_range(0..3)],
            latent_coverage: [0.6, 0.9, 0.99, 1.0][random.random_range(0..4)],
            repair_h: random.random_range(50.0..500.0),
        }));
        let study = study(&blocks, needs);
        let result = folder
            .write("s.json", study.to_string())
            .run(["evaluate", "s.json", "--format", "json"]);
        let excess = number(&result.exits(0).json()["functions"]["f"]["pmhf_per_h"])
            / exact_pmhf(&blocks, *logic)
            - 1.0;
        assert!((-0.001..0.04).contains(&excess), "{excess} for {study}");
    }
}

/// ISO 26262-10 allows 772 h and 31 h by its own, more cautious formula. The joint chain is the measure here.
#[test]
fn the_longest_repair_of_the_standards_example_uses_up_its_pmhf() {
    let channel =
        |repair_h| Block { units: 1, rate: 6e-6, coverage: 1.0, latent_coverage: 0.9, repair_h };
    for (rest_fit, by_the_chain) in [(14.0, 881.3), (62.0, 44.6)] {
        let exact = |repair_h| {
            exact_pmhf(&[channel(repair_h); 2], |up, _| up[0] || up[1]) + rest_fit * 1e-9
        };
        crate::support::assert_close(&exact(by_the_chain).into(), 100e-9, 1e-4);
        let mut study =
            study(&[channel(10.0); 2], &json!([{"any": ["a", "b"], "independent": true}, "rest"]));
        study["parts"]["rest"] = json!({"failure": {"rate": format!("{rest_fit} FIT")}, "cost": 1, "coverage": 0, "latent_coverage": 0});
        study["blocks"]["rest"] = json!({"parts": ["rest"]});
        study["functions"]["f"]["targets"] = json!({"pmhf": "100 FIT"});
        let folder = Scratch::new();
        let result = folder
            .write("s.json", study.to_string())
            .run(["explain", "s.json", "--format", "json"])
            .exits(0)
            .json();
        let longest = number(&result["longest_repair_h"]["value"]);
        let pmhf = exact(longest);
        assert!((0.96e-7..1.001e-7).contains(&pmhf), "{longest} h give {pmhf}");
        // The second limit: 10,000 h times 100 FIT, over all that can still violate the goal.
        let second = HOURS * 100.0 / (6000.0 + rest_fit);
        crate::support::assert_close(
            &result["functions"]["f"]["emergency_operation_h"],
            second,
            1e-9,
        );
    }
}
