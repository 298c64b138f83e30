//! No verdict rests on a value that nobody gave: the cautious one is taken, or the input is refused.

use crate::expected;
use crate::support::{Run, Scratch, assert_close, bywire, number, project};
use serde_json::Value;

fn case(name: &str) -> String {
    std::fs::read_to_string(project("tests/data/cases/defaults").join(name)).unwrap()
}

fn run(study: &str, args: &str) -> Run {
    Scratch::new().write("s.yaml", study).run(args.split(' ').chain(["s.yaml"]))
}

fn evaluated(study: &str) -> Value {
    run(study, "evaluate --format json").json()
}

/// The rate in FIT of a part with this `failure`, and what a study with a target on it says.
fn rated(failure: &str, mission: &str) -> (Run, Run) {
    let study = |targets| {
        format!(
            "parts: {{p: {{failure: {failure}, cost: 1}}}}\nmission: {{lifetime: 8000 h, {mission}}}\n\
             blocks: {{b: {{parts: p}}}}\nfunctions: {{f: {{needs: b{targets}}}}}"
        )
    };
    (run(&study(""), "rate --format json"), run(&study(", targets: {mttf: 1 h}"), "check"))
}

fn fit(failure: &str) -> f64 {
    number(&rated(failure, "temperature: 55 C").0.exits(0).json()["parts"][0]["fit"])
}

#[test]
fn each_case_holds() {
    expected::holds("defaults", |_| true);
}

#[test]
fn all_that_is_missing_is_reported_in_one_run() {
    let study = "parts:
  a: {failure: {sn29500: {class: ic-analog, rate: 5 FIT, at: 55 C}}, cost: 1, transient: {rate: 1 FIT}}
  b: {failure: {rate: 1 FIT}, cost: 1, uses: {weight: 1}}
mission: {lifetime: 8000 h}
limits: {weight: 9}
blocks: {x: {parts: [a, b], count: 2}, y: {parts: b}}
functions: {f: {needs: {any: [x, y]}, targets: {lfm: 60 %}}}";
    let mut refusal = run(study, "check").exits(2);
    for key in [
        "temperature`",
        "calendar",
        "`rise`",
        "`stress`",
        "`coverage` or `latent_coverage`",
        "`common_cause`",
        "`transient`",
        "`weight`",
        "independent: true",
    ] {
        refusal = refusal.says(key);
    }
    assert!(refusal.messages().iter().all(|message| message.contains("bywire upgrade")));
}

#[test]
fn a_block_diagram_has_no_metrics_in_any_command() {
    let study = case("no-safety-target.yaml").replace("cost: 1", "cost: 1, error_factor: 2");
    let figures = &evaluated(&study)["functions"]["f"];
    assert_close(&figures["risk_per_h"], 5e-6, 1e-9);
    for key in ["pmhf_per_h", "spfm", "lfm"] {
        assert!(figures[key].is_null(), "{key}");
    }
    for command in
        ["optimize", "evaluate", "pareto", "explain", "sweep --over lifetime --values 2000h"]
    {
        let text = run(&study, command).exits(0).stdout;
        assert!(!text.contains(" FIT") && !text.contains("SPFM 1"), "{command}:\n{text}");
    }
    let scratch = Scratch::new();
    scratch.write("s.yaml", &study).run(["report", "s.yaml", "--output", "r.json"]).exits(0);
    let report: Value = serde_json::from_str(&scratch.read("r.json")).unwrap();
    assert!(!report.to_string().contains("\"asil\":\"D\""));
    scratch
        .write("a.json", evaluated(&study).to_string())
        .run(["diff", "a.json", "a.json"])
        .exits(0);
    run(&study, "optimize --asil A").exits(2).says("coverage");
    run(&study, "sweep --over asil").exits(2).says("coverage");
}

#[test]
fn an_alternative_that_is_not_chosen_must_be_stated_too() {
    let study = "parts: {p: {failure: {rate: 1 FIT}, cost: 1}}
mission: {lifetime: 8000 h}
blocks: {a: {parts: p, coverage: 0, latent_coverage: 0}, b: {parts: p}}
choose: {layout: a}
functions: {f: {needs: {choose: layout, of: [a, b]}, targets: {asil: A}}}";
    run(study, "sweep --over layout").exits(2).says("in `b`");
}

#[test]
fn a_dead_unit_under_masks_is_as_one_whose_mode_says_so() {
    let study = case("dead-voter.yaml");
    let spelled_out = study.replace(
        "effect: safe, for: {g: {effect: violates, coverage: 100 %}}",
        "effect: violates, coverage: 100 %",
    );
    let pmhf = &evaluated(&study)["functions"]["f"]["pmhf_per_h"];
    assert_close(pmhf, number(&evaluated(&spelled_out)["functions"]["f"]["pmhf_per_h"]), 1e-12);
    // Two of three units of 3,000 FIT must be up.
    let down = -(-3e-6f64 * 8000.0).exp_m1();
    assert_close(pmhf, -(-(3.0 - 2.0 * down) * down * down).ln_1p() / 8000.0, 1e-9);
}

#[test]
fn a_fast_radar_and_a_late_outage_get_the_cautious_figure() {
    let trip = |study: &str| evaluated(study)["routes"]["r"]["failure_probability"].clone();
    let radar = case("fast-radar.yaml");
    let peak = radar.replace("{radar: {a: 0.05, b: 0.05, period: 10 ms}}", "0.1");
    assert_eq!(trip(&radar), trip(&peak));
    assert_close(&trip(&radar), 1.73e-9, 3e-3);
    let late = case("late-outage.yaml");
    assert_eq!(trip(&late), trip(&late.replace("outage: 100 ms", "outage: 30 ms")));
    assert_eq!(
        trip(&late),
        trip(&late.replace("tolerated_outage: 100 ms", "tolerated_losses: 10"))
    );
    assert_close(&trip(&late), 0.00118, 3e-3);
}

#[test]
fn another_lifetime_changes_no_rate() {
    let eeprom = "{mil217: {type: eeprom, bits: 65536, cycles: 1000, package: none}}";
    for failure in ["{reliability: 0.99}", eeprom] {
        let study = format!(
            "parts: {{p: {{failure: {failure}, cost: 1}}}}\nmission: {{lifetime: 1000 h, temperature: 55 C}}\nblocks: {{b: {{parts: p}}}}\nfunctions: {{f: {{needs: b}}}}"
        );
        let rate = |study: &str, flags: &str| {
            run(study, &format!("rate --format json{flags}")).json()["parts"][0]["fit"].clone()
        };
        assert_eq!(rate(&study, ""), rate(&study, " --lifetime 8000h"));
        assert_eq!(
            rate(&study, ""),
            rate(&run(&study, "check --resolved --lifetime 8000h").stdout, "")
        );
    }
}

#[test]
fn a_point_that_may_mark_thousands_is_refused_wherever_it_stands() {
    let study = case("plain-hours.yaml");
    for (old, new) in [
        ("8000 h", "8.766 h"),
        ("count: 2", "count: 2, repair: 1.000 h"),
        ("asil: D", "mttf: 100.000 h"),
    ] {
        run(&study.replace(old, new), "check").exits(2).says("ambiguous");
    }
    run(
        &case("late-outage.yaml")
            .replace("zones: [{duration: 2 s", "speed: 90 km/h, zones: [{length: 1.250 m"),
        "check",
    )
    .exits(2)
    .says("1250 m");
    run(&study, "sweep --over lifetime --values 8.000h").exits(2).says("ambiguous");
    run(&study.replace("8000 h", "8.1250 h"), "check").exits(0);
}

#[test]
fn an_element_without_a_quality_is_commercial() {
    for element in [
        "type: linear, transistors: 100, package: can, pins: 8",
        "type: mosfet, application: linear",
        "type: crystal, frequency: 8 MHz",
    ] {
        assert_eq!(
            fit(&format!("{{mil217: {{{element}}}}}")),
            fit(&format!("{{mil217: {{{element}, quality: commercial}}}}"))
        );
    }
}

#[test]
fn a_target_asks_more_of_a_handbook_element() {
    for (failure, missing) in [
        ("{mil217: {type: sram, bits: 1024}}", "no package"),
        ("{mil217: {type: logic, gates: 1000000, package: can, pins: 8}}", "`c1`"),
        ("{iec61709: {class: diode-or-power-semiconductor, rate: 1 FIT, at: 55 C}}", "`rise`"),
        ("{iec62380: {technology: sram, transistors: 9, year: 2008, package: none}}", "`rise`"),
    ] {
        let (listed, judged) = rated(failure, "temperature: 55 C");
        listed.exits(0);
        judged.exits(2).says(missing);
    }
}

#[test]
fn a_bipolar_die_has_its_own_constants_or_is_refused() {
    let die = |technology| {
        format!(
            "{{iec62380: {{technology: {technology}, process: bipolar, transistors: 1000, year: 1998, package: none}}}}"
        )
    };
    for (technology, expected) in [
        ("digital", 0.6 + 1.7),
        ("linear", 22.0 + 3.3),
        ("mixed_signal", 27.0 + 20.0),
        ("bipolar_low_voltage", 2.7 + 20.0),
    ] {
        assert_close(&fit(&die(technology)).into(), expected, 1e-12);
    }
    rated(&die("sram"), "temperature: 55 C").0.exits(2).says("lambda_1");
}

#[test]
fn a_part_that_contradicts_itself_is_refused() {
    for failure in [
        "{mil217: {type: mosfet, application: linear, power: 2 W}}",
        "{iec62380: {technology: sram, lambda_1: 0, lambda_2: 0, process: mos, transistors: 9, year: 2008, package: none}}",
        "{iec62380: {technology: sram, transistors: 9, year: 2008, die: none, package: none}}",
    ] {
        rated(failure, "temperature: 55 C").0.exits(2);
    }
    run("parts: {p: {failure: {rate: 5000 FIT}, grades: {B: {cost: 1, rate: 1 FIT}}}}", "rate")
        .exits(2)
        .says("both");
}

#[test]
fn events_count_at_their_least_gap_and_without_one_leave_no_bound() {
    let analysis = |dbc: &str, flags: &[&str]| {
        let args = ["can", "analyze", "a.dbc", "--bitrate", "125k", "--format", "json"];
        Scratch::new().write("a.dbc", dbc).run(args.iter().chain(flags))
    };
    let dbc = case("can-events.dbc");
    // Frames of 135 bits, each 1 ms and each 10 ms.
    assert_close(&analysis(&dbc, &[]).json()["load"], 135.0 / 125.0 * 1.1, 1e-12);
    let unbounded = dbc.replace("BA_ \"GenMsgDelayTime\" BO_ 16 1;", "");
    assert!(analysis(&unbounded, &[]).exits(1).json()["messages"][1]["schedulable"].is_null());
    assert_close(
        &analysis(&unbounded, &["--default-period", "5ms"]).exits(0).json()["load"],
        135.0 / 125.0 * 0.3,
        1e-12,
    );
    let folder = Scratch::copy_of("tests/data/cases/defaults");
    let resolved = folder.run(["check", "can-events.yaml", "--resolved"]).stdout;
    run(&resolved, "optimize").exits(1);
}

#[test]
fn a_study_amends_a_catalog_but_never_overrules_it() {
    let study = |amendment: &str| {
        format!(
            "catalogs: [automotive]\namend: {{{amendment}}}\nmission: {{lifetime: 8000 h}}\nlimits: {{weight: 1}}\n\
             network: {{buses: [flexray], cycle: 5 ms, common_cause: 1 %}}\nfunctions: {{f: {{needs: network, targets: {{asil: A}}}}}}"
        )
    };
    let amended = study("flexray: {coverage: 99 %, latent_coverage: 99 %, uses: {weight: 0.4}}");
    assert_close(
        &run(&amended, "optimize --format json").exits(0).json()["uses"]["weight"],
        0.4,
        0.0,
    );
    run(&study("ecu-basic: {coverage: 99 %}"), "check").exits(2).says("already settles");
    run(&study("flexry: {coverage: 99 %}"), "check").exits(2).says("Did you mean `flexray`?");
}

#[test]
fn the_first_run_has_lanes_mechanisms_and_a_cycle_and_no_warning() {
    let run = bywire(["optimize", "--strict", "--format", "json"]).exits(0);
    let (result, lanes) = (run.json(), &run.json()["design"]["blocks"]["rack_lanes"][0]);
    assert!(run.stderr.is_empty() && result["status"] == "optimal" && result["asil"] == "D");
    assert!(lanes["count"] == 2 && lanes["items"]["mcu"]["part"] == "mcu-lockstep");
    assert!(
        lanes["mechanisms"][0].is_string() && result["design"]["network"]["cycle_ms"].is_number()
    );
}

#[test]
fn init_writes_a_study_that_passes() {
    let scratch = Scratch::new();
    scratch.run(["init", "a.yaml"]).exits(0);
    scratch.run(["optimize", "a.yaml", "--strict"]).exits(0);
    scratch.write(
        "parts.yaml",
        "parts: {p: {failure: {sn29500: {class: resistor, rate: 1 FIT, at: 55 C}}, cost: 1}}",
    );
    scratch.run(["init", "b.yaml", "--parts", "parts.yaml"]).exits(0);
    scratch.run(["check", "b.yaml", "--strict"]).exits(0);
}
