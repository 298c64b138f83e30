//! Figures printed in publications.

use super::{JSON, on_study};
use crate::support::{assert_close, project};
use serde_json::{Value, json};

/// The rows of a table under `tests/data/reference`, without its header.
fn reference(name: &str) -> Vec<Vec<String>> {
    let text =
        std::fs::read_to_string(project(&format!("tests/data/reference/{name}.csv"))).unwrap();
    text.lines().skip(1).map(|line| line.split(',').map(Into::into).collect()).collect()
}

fn number(text: &str) -> f64 {
    text.parse().unwrap()
}

/// Munir and Koushanfar, Table I: two ECUs in series, each of one, two or three cores. Returns the
/// entries that a core of this rate does not give to their ten digits.
fn d2cyber_misses(rate: &str) -> Vec<(String, Value)> {
    let table = reference("d2cyber-table-1");
    assert_eq!(table.len(), 8);
    let mut misses = Vec::new();
    for row in table {
        for (cores, printed) in (1..).zip(&row[1..]) {
            let ecu = json!({"parts": ["core"], "count": cores});
            let study = json!({
                "version": 1,
                "parts": {"core": {"failure": {"rate": rate}, "cost": 1}},
                "mission": {"lifetime": format!("{} h", row[0])},
                "blocks": {"hand_wheel": ecu, "front_axle": ecu},
                "functions": {"steer": {"needs": ["hand_wheel", "front_axle"]}},
            });
            let mut result = on_study("evaluate", &study.to_string(), &JSON).exits(0).json();
            let reliability = result["functions"]["steer"]["reliability"].take();
            if &format!("{:.10}", reliability.as_f64().unwrap()) != printed {
                misses.push((printed.clone(), reliability));
            }
        }
    }
    misses
}

/// The paper does not print the core's rate. Any from 147.5689235 to 147.5689236 FIT gives all 24.
#[test]
fn d2cyber_table_1() {
    assert_eq!(d2cyber_misses("147.5689236 FIT"), []);
}

/// At this rate one entry lies 3e-13 short of rounding up to the printed digit.
#[test]
fn d2cyber_table_1_at_the_rate_of_the_built_in_study() {
    let [(printed, found)] = &d2cyber_misses("147.56892376 FIT")[..] else {
        panic!("not one miss")
    };
    assert_eq!(printed, "0.9997883114");
    let core_fails = -(-147.56892376e-9f64 * 70080.0).exp_m1();
    assert_close(found, (1.0 - core_fails.powi(2)).powi(2), 1e-15);
}

/// Fyffe, Hines and Lee (1968): 14 subsystems in series, each of 1 to 8 mixed parts.
fn fyffe(limits: Value) -> String {
    let mut study = json!({"version": 1, "mission": {"lifetime": "1 h"}, "objective": "risk", "limits": limits});
    let components = reference("fyffe-components");
    let mut needs = Vec::new();
    for subsystem in components.chunk_by(|a, b| a[0] == b[0]) {
        let name = |row: &Vec<String>| format!("s{}-{}", row[0], row[1]);
        for row in subsystem {
            let failure = json!({"reliability": number(&row[2])});
            study["parts"][name(row)] = json!({"failure": failure, "cost": number(&row[3]), "uses": {"weight": number(&row[4])}});
        }
        let (block, parts) =
            (format!("s{}", subsystem[0][0]), subsystem.iter().map(name).collect::<Vec<_>>());
        study["blocks"][&block] =
            json!({"parts": parts, "count": {"min": 1, "max": 8}, "mix": true});
        needs.push(block);
    }
    study["functions"]["system"] = json!({"needs": needs});
    study.to_string()
}

#[test]
fn fyffe_33_problems() {
    let optima = reference("fyffe-optima");
    assert_eq!(optima.len(), 33);
    for row in optima {
        let result =
            on_study("optimize", &fyffe(json!({"cost": 130, "weight": number(&row[0])})), &JSON)
                .exits(0)
                .json();
        assert_eq!(result["status"], "optimal");
        assert_eq!(result["lower_bound"], result["risk_per_h"]);
        assert_close(&result["functions"]["system"]["unreliability"], 1.0 - number(&row[1]), 1e-9);
        assert_close(&result["cost"]["total"], number(&row[2]), 0.0);
    }
}

#[test]
fn fyffe_front_at_weight_191() {
    let result = on_study("pareto", &fyffe(json!({"weight": 191})), &JSON).exits(0).json();
    let (points, expected) = (result["points"].as_array().unwrap(), reference("fyffe-front-w191"));
    assert_eq!((points.len(), &result["complete"]), (expected.len(), &json!(true)));
    for (point, row) in points.iter().zip(expected) {
        assert_close(&point["cost"]["total"], number(&row[0]), 0.0);
        assert_close(&point["functions"]["system"]["unreliability"], 1.0 - number(&row[1]), 1e-9);
    }
}

/// Larsson and Hemlin's two brake-by-wire architectures (Chalmers, EDA122), with the figures
/// recomputed from their closed forms to more digits than they print.
#[test]
fn larsson_hemlin_brake_by_wire() {
    let distributed = [
        (0.7305026429, 32761.21982),
        (0.9536580914, 57508.58392),
        (0.9290481179, 90187.59019),
        (0.7449940968, 34385.84621),
        (0.9725764245, 63379.80177),
        (0.9806228247, 186250.0),
        (0.9999239312, 3e6),
    ];
    let centralized = [
        (0.8316166581, 45798.44755),
        (0.9842874484, 79323.13034),
        (0.9561182064, 127402.4526),
        (0.8356922072, 48331.14345),
        (0.9891111996, 89672.36627),
        (0.9951988493, 182333.3333),
        (0.9999239312, 3e6),
    ];
    for (wheel_rate, central_rate, computers, expected) in
        [(15, 8, 2, distributed), (10, 10, 3, centralized)]
    {
        let part = |rate: f64| json!({"failure": {"rate": format!("{rate} /Mh")}, "cost": 1});
        let mut blocks = json!({
            "bus": {"parts": ["bus"], "count": 2},
            "central": {"parts": ["central"], "count": computers, "coverage": "99 %", "voted": true},
        });
        let mut wheels = Vec::new();
        for wheel in 1..=4 {
            let members = [("computer", 2), ("sensor", 2), ("actuator", 1)].map(|(part, count)| {
                blocks[format!("{part}{wheel}")] = json!({"parts": [part], "count": count});
                format!("{part}{wheel}")
            });
            wheels.push(json!({"all": members}));
        }
        let (four, three) = (json!({"all": wheels}), json!({"at_least": 3, "of": wheels}));
        let needs = [
            json!(["bus", "central", four]),
            json!(["bus", "central", three]),
            json!([wheels[0]]),
            json!([four]),
            json!([three]),
            json!(["central"]),
            json!(["bus"]),
        ];
        let functions: Value = needs
            .iter()
            .enumerate()
            .map(|(i, needs)| (format!("f{i}"), json!({"needs": needs})))
            .collect();
        let parts = json!({"bus": part(0.5), "central": part(central_rate.into()), "computer": part(wheel_rate.into()), "sensor": part(2.0), "actuator": part(1.0)});
        let study = json!({"version": 1, "parts": parts, "mission": {"lifetime": "2 y"}, "blocks": blocks, "functions": functions});
        let result = on_study("evaluate", &study.to_string(), &JSON).exits(0).json();
        for (index, (reliability, mttf)) in expected.into_iter().enumerate() {
            let figures = &result["functions"][format!("f{index}")];
            assert_eq!(
                format!("{:.10}", figures["reliability"].as_f64().unwrap()),
                format!("{reliability:.10}")
            );
            assert_close(&figures["mttf_h"], mttf, 1e-9);
        }
    }
}
