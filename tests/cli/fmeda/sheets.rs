//! `bywire fmeda`

use crate::support::{Run, Scratch, assert_close, bywire, number, project};
use serde_json::Value;

fn worked_out(sheet: &str) -> Run {
    Scratch::new()
        .write("s.csv", sheet)
        .run("fmeda s.csv --lifetime 10000h --format json".split(' '))
}

/// A figure under the name that the table of totals gives it.
fn total(result: &Value, name: &str) -> f64 {
    let class = |key: &str| number(&result["fault_classes"][key]);
    let residual = |at: usize| number(&result["modes"][at]["residual_fit"]);
    let estimate = number(&result["pmhf_split"]["annex_f_fit"]);
    match name {
        "all" => class("total_fit") + number(&result["unrelated_fit"]),
        "related" => class("total_fit"),
        "spf_rf" => class("single_point_fit") + class("residual_fit"),
        "spfm_percent" => 100.0 * number(&result["spfm"]),
        "lfm_percent" => 100.0 * number(&result["lfm"]),
        "top_two_percent_of_pmhf" => 100.0 * (residual(0) + residual(1)) / estimate,
        other => class(&format!("{other}_fit")),
    }
}

/// The first two are after ISO 26262-5, Annex E, and from memory.
#[test]
fn eight_published_tables_give_their_totals() {
    let read = |name| std::fs::read_to_string(project("tests/data/fmeda").join(name)).unwrap();
    let (modes, totals) = (read("fmeda-modes.csv"), read("fmeda-totals.csv"));
    let totals = Vec::from_iter(totals.lines().skip(1).map(|line| Vec::from_iter(line.split(','))));
    let tables = Vec::from_iter(totals.chunk_by(|a, b| a[0] == b[0]));
    assert_eq!(tables.len(), 8);
    for printed in tables {
        let rows = modes.lines().filter_map(|line| line.split_once(','));
        let rows = rows.filter(|(table, _)| ["example", printed[0][0]].contains(table));
        let result = worked_out(&Vec::from_iter(rows.map(|own| own.1)).join("\n")).exits(0).json();
        for row in printed {
            let [expected, tolerance] = [row[2], row[3]].map(|own| own.parse::<f64>().unwrap());
            let found = total(&result, row[1]);
            assert!((found - expected).abs() <= tolerance + 1e-12 * expected, "{row:?}: {found}");
        }
    }
}

const GOAL_1: &str = "tests/data/fmeda/fmeda-sheet-goal-1.csv";

#[test]
fn a_sheet_laid_out_after_annex_e_is_read_and_judged() {
    let result = bywire(["fmeda", GOAL_1, "--strict", "--format", "json"]).exits(0).json();
    assert_close(&result["spfm"], 1.0 - 9.65 / 142.0, 1e-12);
    assert_close(&result["lfm"], 1.0 - 13.25 / (142.0 - 9.65), 1e-12);
    assert!(result["asil"] == "B" && result["modes"][0]["component"] == "uC");
    bywire(["fmeda", GOAL_1, "--asil", "C"]).exits(1).prints("MISSED");
}

#[test]
fn a_sheets_wrong_sums_are_named() {
    let sheet = std::fs::read_to_string(project(GOAL_1)).unwrap();
    let run = worked_out(&sheet.replace("Sum;9,65", "Sum;8,65").replace("0 %;1,8;", "0 %;0,18;"));
    let wrong = &run.exits(0).says("s.csv:6: the sheet has 0.18 FIT").json()["differences"];
    assert_eq!(wrong.as_array().unwrap().len(), 2);
    assert_close(&wrong[0]["computed_fit"], 1.8, 1e-12);
    assert_close(&wrong[1]["computed_fit"], 9.65, 1e-12);
}

#[test]
fn bare_shares_are_judged_by_their_column() {
    let with = |a, b| {
        worked_out(&format!("Part,FIT,Mode,Distribution,DC\nx,100,open,60,{a}\n,,short,40,{b}"))
    };
    for run in [with("90", "99"), with("0.9", "0.99"), with("90 %", "99 %")] {
        assert_close(&run.exits(0).json()["fault_classes"]["residual_fit"], 6.4, 1e-12);
    }
    with("90", "0.99").exits(2).says("may be shares of 1, or per cent");
}

#[test]
fn shares_must_sum_to_the_whole_but_may_be_rounded() {
    let with = |last| {
        worked_out(&format!("Part,FIT,Mode,Distribution\nx,99,a,33 %\n,,b,33 %\n,,c,{last} %"))
    };
    assert_close(&with(33).exits(0).json()["fault_classes"]["single_point_fit"], 99.0, 1e-12);
    with(23).exits(2).says("s.csv:2: the shares of the modes of `x` sum to 89 %");
}

#[test]
fn transient_rows_have_their_own_spfm() {
    let result = bywire(["fmeda", "tests/data/version-2/sheet.csv", "--format", "json"]).json();
    assert_close(&result["spfm"], 1.0 - 6.0 / 80.0, 1e-12);
    assert_close(&result["transient_spfm"], 0.99, 1e-12);
    assert_close(&result["combined_spfm"], 1.0 - 10.0 / 480.0, 1e-12);
    assert_close(&result["pmhf_split"]["transient_fit"], 4.0, 1e-12);
}
