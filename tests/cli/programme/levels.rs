//! Levels against design faults, as an architect and an assessor see them.

use crate::support::{Run, Scratch, bywire};
use calamine::{Reader, Xlsx, open_workbook};
use serde_json::json;

const STUDY: &str = "\
version: 2
mission: {lifetime: 1000 h}
x-chip: &chip {failure: {rate: 10 FIT}, coverage: 100 %, latent_coverage: 100 %, fails_silent: true}
parts:
  north: {<<: *chip, cost: 2, asil: B, family: north}
  south: {<<: *chip, cost: 3, asil: B, family: south}
  lockstep: {<<: *chip, cost: 9, asil: D}
blocks:
  left: {parts: [north, south, lockstep]}
  right: {parts: [north, south, lockstep]}
functions:
  steer: {needs: [{any: [left, right], independent: true}], targets: {asil: D}}
";

fn run(folder: &Scratch, arguments: &str) -> Run {
    folder.write("s.yaml", STUDY).run(arguments.split(' ').chain(["s.yaml", "--strict"])).exits(0)
}

#[test]
fn two_b_chips_make_a_d_only_if_they_are_of_different_families() {
    let folder = Scratch::new();
    let best = run(&folder, "optimize --format json").json();
    assert_eq!(
        (&best["cost"]["total"], &best["functions"]["steer"]["capability"]),
        (&json!(5.0), &json!("D"))
    );
    let elements = best["allocations"]["steer"]["elements"].as_array().unwrap();
    let written =
        elements.iter().map(|one| json!([one["element"], one["allocation"], one["relies_on"]]));
    assert_eq!(
        json!(Vec::from_iter(written)),
        json!([["north", "B(D)", ["south"]], ["south", "B(D)", ["north"]]])
    );
    let alike = run(&folder, "optimize --format json --set parts.south.family=north").json();
    assert_eq!(alike["cost"]["total"], 11.0);
}

#[test]
fn explain_and_the_ladder_say_what_a_level_costs() {
    let folder = Scratch::new();
    let text = run(&folder, "explain").stdout.replace("\n  ", " ");
    assert!(
        text.contains("1 x north may not be used: a design fault of north alone, worth B"),
        "{text}"
    );
    let ladder = &run(&folder, "pareto --format json").json()["cheapest_by_asil"];
    assert_eq!(["B", "C", "D"].map(|level| &ladder[level]["cost"]["total"]), [4.0, 5.0, 5.0]);
}

#[test]
fn the_assessor_gets_each_set_against_the_seven_classes() {
    let folder = Scratch::new();
    run(&folder, "report --output r.md");
    assert!(
        folder.read("r.md").contains(&format!("| steer | north + south | D |{}", " □ |".repeat(7)))
    );
    run(&folder, "report --output r.xlsx");
    let mut workbook: Xlsx<_> = open_workbook(folder.path("r.xlsx")).unwrap();
    let sheet = workbook.worksheet_range("Independence").unwrap();
    let cells = Vec::from_iter(sheet.cells().map(|(_, _, cell)| cell.to_string().to_lowercase()));
    assert!(
        ["north + south", "systematic coupling"]
            .iter()
            .all(|text| cells.iter().any(|cell| cell == text))
    );
}

#[test]
fn without_levels_only_the_hardware_metrics_are_claimed() {
    let text = bywire(["optimize", "dual-lane-steering"]).exits(0).stdout.replace('\n', " ");
    assert!(text.contains("the hardware metrics of ASIL D"), "{text}");
}
