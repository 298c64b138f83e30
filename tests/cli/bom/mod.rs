//! `bywire bom`, and a board as a part.

mod layouts;
mod rules;

use crate::support::{Run, Scratch, assert_close, bywire, number, project};

const EXAMPLE: [&str; 6] = [
    "bom",
    "examples/bom/board.csv",
    "--rules",
    "examples/bom/rules.csv",
    "--temperature",
    "motor-control",
];

fn bom(board: &str, rules: &str, flags: &[&str]) -> Run {
    let scratch = Scratch::new();
    scratch.write("b.csv", board).write("r.csv", rules);
    let usual: &[&str] =
        if flags.contains(&"--temperature") { &[] } else { &["--temperature", "25C"] };
    scratch.run([&["bom", "b.csv", "--rules", "r.csv", "--format", "json"], usual, flags].concat())
}

#[test]
fn shares_add_up_largest_first_and_a_study_has_the_same_rate() {
    let board = bywire([&EXAMPLE[..], &["--format", "json", "--strict"]].concat()).exits(0).json();
    let shares = Vec::from_iter(
        board["lines"].as_array().unwrap().iter().map(|value| number(&value["share"])),
    );
    assert!(shares.is_sorted_by(|a, b| a >= b) && (shares.iter().sum::<f64>() - 1.0).abs() < 1e-13);
    let rates = |flags: &[&str]| {
        bywire([&["rate", "examples/bom/study.yaml", "--format", "json"], flags].concat())
            .exits(0)
            .json()
    };
    assert_close(&rates(&[])["parts"][0]["fit"], number(&board["fit"]), 1e-13);
    assert_close(&rates(&[])["parts"][1]["fit"], 0.5 * number(&board["fit"]), 1e-13);
    assert!(
        number(&rates(&["--temperature", "105C"])["parts"][0]["fit"]) > 2.0 * number(&board["fit"])
    );
    bywire(["optimize", "examples/bom/study.yaml", "--strict"]).exits(0);
}

#[test]
fn a_rate_that_follows_temperature_needs_one() {
    bywire(&EXAMPLE[..4]).exits(2).says("--temperature");
}

#[test]
fn a_line_without_a_rate_is_never_zero() {
    let scratch = Scratch::new();
    scratch
        .write("b.csv", "Ref,Value\nR1,10k\nR2,1k\nU1,=LDO\n")
        .write("some.csv", "class,fit\nresistor,2\n");
    let json =
        scratch.run(["bom", "b.csv", "--rules", "some.csv", "--format", "json"]).exits(1).json();
    assert!(json["fit"].is_null() && json["lines"][0]["fit"].is_null());
    assert_close(&json["rated_fit"], 4.0, 1e-13);
    scratch
        .write("s.yaml", "parts: {p: {cost: 1, failure: {bom: {file: b.csv, rules: some.csv}}}}");
    scratch.run(["rate", "s.yaml"]).exits(2).says("no rate for `U1`");

    scratch.run(["bom", "b.csv", "--write-rules", "r.csv"]).exits(1).prints(",resistor,");
    scratch.run(["bom", "b.csv", "--rules", "r.csv"]).exits(1).prints("not filled in");
    let filled =
        scratch.read("r.csv").replace("resistor,,,", "resistor,,,2").replace("ic,,,", "ic,,,30");
    scratch
        .write("r.csv", &filled)
        .run(["bom", "b.csv", "--rules", "r.csv"])
        .exits(0)
        .prints("34 FIT");
    scratch.run(["bom", "b.csv", "--write-rules", "r.csv"]).exits(2).says("the file exists");
    assert_eq!(scratch.read("r.csv"), filled);
}

#[test]
fn the_blank_fmeda_is_read_once_it_is_filled_in() {
    let scratch = Scratch::new();
    let [board, rules] =
        ["board", "rules"].map(|text| project(&format!("examples/bom/{text}.csv")));
    let [board, rules] = [&board, &rules].map(|path| path.to_str().unwrap());
    let fit = scratch
        .run([
            "bom",
            board,
            "--rules",
            rules,
            "--fmeda",
            "s.csv",
            "--temperature",
            "25C",
            "--format",
            "json",
        ])
        .exits(0)
        .json()["fit"]
        .take();
    scratch.run(["fmeda", "s.csv"]).exits(2);
    let blank = scratch.read("s.csv");
    assert!(blank.contains("R14 (10k),") && blank.contains(",open,59,"));
    scratch.write("s.csv", blank.replace("?,,,?,,", "yes,check,90,no,,"));
    let sheet = scratch.run(["fmeda", "s.csv", "--format", "json"]).exits(0).json();
    assert_close(&sheet["fault_classes"]["residual_fit"], 0.1 * number(&fit), 1e-9);
}

#[test]
fn one_chips_package_does_not_hide_that_another_has_none() {
    let die = "die_rate: 3 FIT, process: mos, profile: motor-control";
    let rules = format!(
        "part,handbook,more\nA,iec62380,\"{die}, package_rate: 7 FIT\"\nB,iec62380,\"{die}\"\n"
    );
    let flags = ["--service", "15y", "--cycles", "motor-control", "--temperature", "motor-control"];
    bom("Ref,Value\nU1,A\nU2,B\n", &rules, &flags).exits(2).says("`U2` has no package");
}
