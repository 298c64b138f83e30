//! Modes and assemblies in a study, and in each command.

use crate::support::{Run, Scratch, assert_close, bywire, number};
use serde_json::json;

const STUDY: &str = "\
version: 2
parts:
  mcu:
    failure: {rate: 100 FIT}
    cost: 9
    modes:
      wrong: {share: 60 %, effect: violates}
      silent: {share: 40 %, effect: violates, coverage: 90 %, for: {steer: {effect: safe}}}
  lane:
    items:
      brain: {parts: [mcu]}
    mechanisms:
      dog: {cost: 1, failure: {rate: 10 FIT}, covers: {brain.wrong: 99 %}}
mission: {lifetime: 8000 h}
blocks:
  ecu: {parts: [lane], repair: 20 h}
functions:
  steer: {needs: [ecu], safe_state: true, targets: {spfm: 95 %}}
";
const LANES: &str = "tests/data/version-2/lanes.yaml";
const LANE_12: &str = "tests/data/cases/large/lane-12.json";

fn run(study: &str, args: &str) -> Run {
    let (command, flags) = args.split_once(' ').unwrap_or((args, ""));
    let args = [command, "s.yaml"].into_iter().chain(flags.split_whitespace());
    Scratch::new().write("s.yaml", study).run(args)
}

#[test]
fn a_bought_mechanism_gives_the_figures_worked_out_by_hand() {
    let result = run(STUDY, "optimize --strict --format json").exits(0).json();
    assert_eq!(result["design"]["blocks"]["ecu"][0]["mechanisms"], json!(["dog"]));
    let steer = &result["functions"]["steer"];
    for (class, fit) in [("total", 110.0), ("safe", 40.0), ("residual", 0.6), ("latent", 69.4)] {
        assert_close(&steer["fault_classes"][format!("{class}_fit")], fit, 1e-12);
    }
    // All 59.4 covered FIT and the watchdog's 10 are latent, and wait half the lifetime.
    let pairs = (2.0 * 59.4 * 10.0 + 10.0 * 10.0) * 4000.0 * 1e-9;
    assert_close(&steer["pmhf_per_h"], (0.6 + pairs) * 1e-9, 1e-9);
    assert_close(&steer["pmhf_split"]["dual_point_fit"], pairs, 1e-6);
}

#[test]
fn mistakes_get_located_errors() {
    for (old, new, message) in [
        ("60 %", "50 %", "the shares of the modes of `mcu` sum to 90 %"),
        ("brain.wrong", "brian.wrong", "s.yaml:13: unknown item `brian`"),
        ("brain.wrong", "brain.worng", "s.yaml:13: no part of the item `brain` has the mode"),
        ("covers: {brain.wrong", "reveals: {cat", "s.yaml:13: unknown item or mechanism `cat`"),
        ("parts: [mcu]", "parts: [lane]", "s.yaml:11: `lane` is an assembly"),
        ("failure: {rate: 10 FIT}, ", "", "s.yaml:13: `dog` needs `failure`"),
        ("repair: 20 h", "coverage: 99 %", "s.yaml:16: "),
    ] {
        run(&STUDY.replace(old, new), "check").exits(2).says(message);
    }
}

#[test]
fn an_idle_mechanism_gets_a_warning_and_a_stray_mode_an_error() {
    for (old, new, message) in [
        (", covers: {brain.wrong: 99 %}", "", "s.yaml:13: `dog` neither covers nor reveals"),
        ("for: {steer", "for: {stear", "`mcu` has modes `for` `stear`"),
        ("effect: violates}", "effect: multi_point}", "but none that `violates`"),
    ] {
        let is_idle = message.contains("neither");
        run(&STUDY.replace(old, new), "check").exits(if is_idle { 0 } else { 2 }).says(message);
    }
}

#[test]
fn a_sheets_missing_second_mark_is_not_full_latent_coverage() {
    let modes = &STUDY[STUDY.find("    failure").unwrap()..STUDY.find("  lane:").unwrap()];
    let study = STUDY.replace(modes, "    fmeda: mcu.csv\n    cost: 9\n");
    let folder = Scratch::new();
    folder.write("s.yaml", study).write("mcu.csv", "Mode,FIT,Violates,Multi-point\nwrong,50,X,\n");
    let resolved =
        folder.run(["check", "s.yaml", "--resolved"]).exits(0).prints("effect: violates");
    assert!(!resolved.stdout.contains("latent_coverage"), "{}", resolved.stdout);
}

#[test]
fn a_suppliers_metrics_come_back_exactly() {
    let part = "  chip: {failure: {rate: 200 FIT}, cost: 1, spfm: 97.5 %, lfm: 83 %}\nmission";
    let study = STUDY.replace("mission", part).replace("[lane], repair: 20 h", "[chip]");
    let steer = &run(&study, "evaluate --format json").exits(0).json()["functions"]["steer"];
    assert_close(&steer["spfm"], 0.975, 1e-12);
    assert_close(&steer["lfm"], 0.83, 1e-12);
}

#[test]
fn the_saved_design_of_lanes_opens() {
    let design = "tests/data/version-2/lanes-design.yaml";
    let run = bywire(["evaluate", LANES, "--design", design, "--strict", "--format", "json"]);
    let result = run.exits(0).json();
    assert_close(&result["cost"]["total"], 2.0 * (6.0 + 9.0 + 12.0 + 2.0 + 3.0 + 1.0 + 1.3), 1e-12);
    let lane = 95.0 + 80.0 + 40.0 + 18.0 + 2.0 + 10.0 + 4.0;
    assert_close(&result["functions"]["assist"]["fault_classes"]["total_fit"], 2.0 * lane, 1e-12);
}

#[test]
fn a_lane_of_twelve_items_is_proved_and_mixing_never_costs_more() {
    let alike = bywire(["optimize", LANE_12, "--format", "json"]).exits(0).json();
    assert_close(&alike["cost"]["total"], 156.86, 1e-12);
    let mixed = bywire(["optimize", LANE_12, "--set", "blocks.lanes.mix=true", "--format", "json"]);
    let mixed = mixed.exits(0).json();
    assert!(mixed["status"] == "optimal" && number(&mixed["cost"]["total"]) <= 156.86);
}

#[test]
fn sweeps_and_comparisons_name_the_mechanisms_that_change() {
    run(STUDY, "sweep --over functions.steer.targets.spfm --values 0.3,0.95")
        .prints("ecu / mechanisms: none")
        .prints("ecu / mechanisms: dog");
    let folder = Scratch::new();
    for (name, target) in [("a.json", "30 %"), ("b.json", "95 %")] {
        folder.write(name, run(&STUDY.replace("95 %", target), "optimize --format json").stdout);
    }
    folder
        .run(["diff", "a.json", "b.json"])
        .prints("in 1 block.")
        .prints("ecu / dog  none   fitted");
}

#[test]
fn an_explanation_says_what_a_mechanism_buys() {
    let result = run(STUDY, "explain --format json").exits(0).json();
    assert_eq!(result["mechanisms"][0]["mechanism"], "dog");
    run(STUDY, "explain").prints("What each mechanism buys").prints("steer SPFM: 40 %");
}

#[test]
fn each_function_has_its_own_chain_to_export() {
    let (folder, study) = (Scratch::new(), crate::support::project(LANES));
    let export = |flags: &[&str]| {
        let args = ["markov", "export", study.to_str().unwrap(), "--block", "lanes"];
        folder.run([&args, flags].concat())
    };
    export(&["--output", "a.tra"]).exits(2).says("--function");
    export(&["--output", "a.tra", "--function", "assist"]).exits(0);
    let chain =
        folder.run("markov a.tra --target down --time 8000 --format json".split(' ')).json();
    let best = bywire(["optimize", LANES, "--format", "json"]).json();
    assert_close(
        &chain["probability"],
        number(&best["functions"]["assist"]["unreliability"]),
        1e-9,
    );
}

#[test]
fn a_board_with_quantities_becomes_one_assembly() {
    let folder = Scratch::new();
    folder.write(
        "b.csv",
        "Part,Qty,Cost,FIT,DC,DC latent\nmcu,1,9,100,99 %,90 %\nfet,6,1,5,90 %,90 %",
    );
    folder.run(["init", "s.yaml", "--parts", "b.csv"]).exits(0);
    let run = folder.run(["optimize", "s.yaml", "--asil", "A", "--format", "json"]).exits(0);
    assert_close(&run.json()["cost"]["total"], 15.0, 0.0);
    assert_close(&run.json()["risk_per_h"], 130e-9, 1e-9);
}
