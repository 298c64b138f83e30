//! The manual's commands print what it says, and reproduce the papers.

use super::emi;
use crate::support::assert_close;

const MANUAL: &str = include_str!("../../../docs/emi.md");

/// Each command's arguments, and the output that is shown below it.
fn examples(text: &str) -> Vec<(&str, &str)> {
    let blocks = text.split("```console\n").skip(1).map(|rest| rest.split("```").next().unwrap());
    let commands = blocks.flat_map(|block| block.split("$ bywire emi ").skip(1));
    commands.map(|command| command.split_once('\n').unwrap()).collect()
}

fn of_the_papers() -> Vec<(&'static str, &'static str)> {
    examples(MANUAL.split_once("## The papers' figures").unwrap().1)
}

#[test]
fn every_example_prints_what_is_shown_within_80_columns() {
    let examples = examples(MANUAL);
    assert!(examples.len() > 10);
    for (arguments, shown) in examples {
        let run = emi(arguments).prints(shown);
        assert!(
            run.code < 2 && run.stdout.lines().all(|line| line.chars().count() <= 80),
            "{run:?}"
        );
    }
}

#[test]
fn tdma_paper_tables_1_to_3() {
    let run = |at: usize| emi(&format!("{} --format json", of_the_papers()[at].0)).exits(0).json();
    let results = [0, 1, 2].map(run);
    let rows: Vec<&str> = include_str!("../../data/emi/tdma-tables.csv").lines().skip(1).collect();
    assert_eq!(rows.len(), 100);
    for (at, row) in rows.iter().enumerate() {
        let cells: Vec<f64> = row.split(',').map(|cell| cell.parse().unwrap_or(f64::NAN)).collect();
        let point = &results[cells[0] as usize - 1]["points"][at % 25];
        for (key, column) in [("cycle_ms", 2), ("cycles", 3), ("tolerated_losses", 4)] {
            assert_close(&point[key], cells[column], 0.0);
        }
        let failure = if cells[0] == 2.0 {
            &point["zones"][at / 25 - 1]
        } else {
            &point["failure_probability"]
        };
        assert_close(failure, cells[6], 1e-11);
    }
}

#[test]
fn x_by_wire_paper_route_and_the_errata() {
    let route = format!("{} --format json", of_the_papers()[3].0);
    for (cycle, tolerated, expected) in
        [(6, 5, "1.9160e-10"), (6, 6, "9.5769e-13"), (6, 7, "4.7869e-15"), (7, 5, "1.6419e-10")]
    {
        let setting = format!("{cycle}ms --tolerated-losses {tolerated}");
        let result = emi(&route.replace("6ms --tolerated-losses 7", &setting)).exits(0).json();
        assert_eq!(format!("{:.4e}", result["failure_probability"].as_f64().unwrap()), expected);
    }
    let centred = emi(
        "route --duration 1500ms --radio a=10,b=20 --cycle 4ms --tolerated-outage 40ms --format json",
    );
    assert_eq!(
        format!("{:.3e}", centred.json()["failure_probability"].as_f64().unwrap()),
        "2.758e-5"
    );
}
