//! A design must be one of its study's choices.

use super::STUDY;
use crate::support::{Run, Scratch};

const DESIGN: &str = "\
blocks:
  ecu: [{part: core, grade: S, count: 2}]
network: {bus: twin, channels: 2, cycle_ms: 5}
";

fn check(design: &str) -> Run {
    let folder = Scratch::new();
    folder.write("study.yaml", STUDY).write("design.yaml", design);
    folder.run(["check", "study.yaml", "--design", "design.yaml"])
}

#[test]
fn what_leaves_no_choice_may_be_left_out() {
    check(DESIGN).exits(0);
    check(&DESIGN.replace("ecu", "spare").replace("bus: twin, ", "")).exits(0);
    check(&format!("status: optimal\ndesign:\n  {}", DESIGN.replace('\n', "\n  "))).exits(0);
}

#[test]
fn a_design_outside_the_choices_is_refused() {
    let faults = [
        ("ecu", "ecus", "unknown block `ecus`"),
        ("part: core", "part: motor", ":2: the part `motor` is not a choice of `ecu`"),
        ("grade: S", "grade: C", "the grade `C` is not a choice"),
        ("grade: S, ", "", "needs `grade`"),
        ("count: 2", "count: 4", "has 4 units, and the study allows 1 to 3"),
        ("count: 2}", "count: 1}, {part: core, grade: B}", "`mix: true`"),
        ("}]\n", "}]\n  spare: {part: core, grade: S}\n", ":3: `spare` differs from `ecu`"),
        (
            "ecu: [{part: core, grade: S, count: 2}]",
            "drive: {part: motor}",
            "lacks the block `ecu`",
        ),
        ("channels: 2", "channels: 3", "allows 1 to 2"),
        ("cycle_ms: 5", "cycle_ms: 5.2", "Take the nearest, 5 ms"),
        ("network", "# network", "lacks the `network`"),
        (DESIGN, "{\"status\": \"infeasible\", \"design\": null}", "holds no design"),
        (DESIGN, STUDY, "is a study, not a design"),
    ];
    for (from, to, words) in faults {
        check(&DESIGN.replacen(from, to, 1)).exits(2).says(words);
    }
}
