//! Routes, sweeps, maps, limits and risk.

use super::{ECU, emi, emi_in, study};
use crate::support::{Scratch, assert_close};

#[test]
fn a_missed_target_or_delay_exits_with_1() {
    let route = "route x-by-wire --cycle 6ms --tolerated-outage";
    emi(&format!("{route} 30ms")).exits(1).prints("Target missed");
    emi(&format!("{route} 30ms --target 1e-7")).exits(0);
    let delay = format!("{route} 40ms --sampling 2ms --lead 1.75ms --max-delay");
    emi(&format!("{delay} 6.25ms")).exits(0).prints("6.25 ms, within");
    emi(&format!("{delay} 6.24ms")).exits(1).prints("does not fit");
    emi(&format!("{route} 40ms --lead 7ms")).exits(1).prints("The lead exceeds");
    emi("sweep x-by-wire --tolerated-outage 2ms").exits(1).prints("No cycle");
}

#[test]
fn a_sweep_recommends_no_cycle_whose_delay_is_too_long() {
    let sweep = "sweep --duration 1500ms --loss 0.1 --tolerated-outage 40ms --target 2.8e-7";
    let result = emi(&format!("{sweep} --max-delay 4.6ms --format json")).exits(0).json();
    assert_eq!(result["recommended_cycle_ms"], 4.25);
}

#[test]
fn a_map_holds_the_papers_table_and_is_drawn_alike_each_time() {
    let folder = Scratch::new();
    let map = "map --duration 1500ms --tolerated-outage 40ms --target 1e-7";
    let result = emi(&format!("{map} --cycle 4ms,10ms --losses 0.1,0.01 --format json")).json();
    assert_close(&result["points"][1]["failure_probability"], 3.303999994878e-9, 1e-11);
    assert_close(&result["points"][3]["failure_probability"], 1.332176642075e-3, 1e-11);
    let csv = emi_in(&folder, &format!("{map} --output a.svg --format csv")).exits(0).stdout;
    assert_eq!(csv.lines().count(), 1 + 37 * 49);
    emi_in(&folder, &format!("{map} --output b.svg")).exits(0);
    assert!(
        folder.read("a.svg").contains("target 1e-7")
            && folder.read("a.svg") == folder.read("b.svg")
    );
    emi_in(&folder, &format!("{map} --output c.png")).exits(2).says(".svg");
}

#[test]
fn each_limit_meets_the_target_and_a_step_beyond_it_does_not() {
    let zone = "--duration 20s --cycle 5ms --target 1e-9 --format json";
    let limits = emi(&format!("limits {zone} --loss 0.1 --tolerated-losses 7")).exits(1).json();
    let limit = |key: &str| limits[key].as_f64().unwrap();
    for (beyond, code) in [(0.0, 0), (1.0, 1)] {
        let loss = limit("largest_loss") * (1.0 + beyond * 1e-6);
        let tolerated = limit("least_tolerated_losses") - beyond;
        let diversity = limit("least_diversity") - beyond * 1e-6;
        for change in [
            format!("--loss {loss} --tolerated-losses 7"),
            format!("--loss 0.1 --tolerated-losses {tolerated}"),
            format!("--loss 0.1 --tolerated-losses 7 --channels 2 --diversity {diversity}"),
        ] {
            emi(&format!("route {zone} {change}")).exits(code);
        }
    }
    for (given, key) in
        [("--loss 0.1", "least_tolerated_losses"), ("--tolerated-losses 7", "largest_loss")]
    {
        assert_eq!(emi(&format!("limits {zone} {given}")).exits(0).json()[key], limits[key]);
    }
    let hopeless =
        emi(&format!("limits {zone} --loss 0.1 --tolerated-losses 7 --producer-loss 0.5")).json();
    assert!(hopeless["largest_loss"].is_null() && hopeless["least_diversity"].is_null());
}

#[test]
fn risk_sums_the_hazards_of_the_trips() {
    let folder = Scratch::new();
    folder.write("a.yaml", "{every: 1000 h, zones: [{duration: 8 ms, loss: 1e-6}]}");
    let risk = "risk a.yaml a.yaml=250h --cycle 1ms --tolerated-losses 0 --format json --sil";
    let result = emi_in(&folder, &format!("{risk} 3")).exits(0).json();
    assert_close(&result["risk_per_h"], -10.0 * f64::ln_1p(-1e-6) * (0.001 + 0.004), 1e-12);
    assert_eq!(result["sil"], 3);
    emi_in(&folder, &format!("{risk} 4")).exits(1);
}

#[test]
fn the_search_takes_bursts() {
    let (folder, route) = (
        Scratch::new(),
        "{target: 1e-6, zones: [{duration: 9 s, loss: {bursts: {mean_burst: 3 ms, mean_gap: 1 s, loss_in_burst: 0.6}}}]}",
    );
    let network =
        "{buses: [bus], cycle: {from: 1 ms, to: 10 ms, step: 0.25 ms}, tolerated_outage: 30 ms}";
    folder.write("road.yaml", route);
    folder.write(
        "study.yaml",
        study(&format!("{ECU}\nnetwork: {network}\nroutes: {{road: road.yaml}}")),
    );
    let sweep =
        emi_in(&folder, "sweep road.yaml --tolerated-outage 30ms --format json").exits(0).json();
    let points = sweep["points"].as_array().unwrap();
    assert!(points.iter().any(|point| point["meets_targets"] == false));
    let best = folder.run(["optimize", "study.yaml", "--format", "json"]).exits(0).json();
    assert_eq!(best["design"]["network"]["cycle_ms"], sweep["recommended_cycle_ms"]);
}

#[test]
fn doubtful_zones_and_idle_flags_are_warned_of() {
    for (flags, warning) in [
        ("--duration 10ms --loss 0.1", "cannot fail"),
        ("--duration 1s --radar a=0.1,b=0.1,period=30ms", "under 4 cycles"),
        ("--duration 1s --radio a=1,b=2", "no `unit`"),
        ("--duration 1s --loss 0.1 --speed 90km/h", "`speed` has no effect"),
        ("--duration 1s --loss 0.1 --channels 2", "--channels has no effect"),
    ] {
        emi(&format!("sweep --tolerated-outage 40ms {flags}")).exits(0).says(warning);
    }
    assert_eq!(emi("sweep radio-mast --tolerated-outage 40ms").stderr, "");
}

#[test]
fn mistakes_are_refused_with_a_remedy() {
    for (arguments, message) in [
        ("route x-by-wyre --cycle 6ms --tolerated-losses 7", "Did you mean `x-by-wire`?"),
        ("route x-by-wire --cycle 6 --tolerated-losses 7", "has no unit"),
        ("route x-by-wire --cycle 6ms", "Give --tolerated-outage"),
        ("route x-by-wire --cycle 6ms --tolerated-losses 7 --loss 0.1", "losses of its own"),
        ("route x-by-wire --cycle 6ms --tolerated-losses 7 --join 1s", "is for a recording"),
        ("route --duration 1s --cycle 6ms --tolerated-losses 7", "no loss probability"),
        ("sweep --duration 1s,2s,3s --loss 0.1,0.2 --tolerated-outage 9ms", "3 zones, but 2"),
        ("sweep --duration 1s --radio a=1,c=2 --tolerated-outage 9ms", "error: unknown key `c`"),
        ("sweep x-by-wire --tolerated-losses 7", "a longer cycle would buy"),
        ("sweep x-by-wire --tolerated-outage 9ms --from 20ms", "is above --to"),
        ("sweep x-by-wire --tolerated-outage 9ms --step 1ns", "longer --step"),
        ("sweep --duration 9y --series 0.1 --tolerated-outage 9ms", "cycles to evaluate"),
        ("limits radio-mast --cycle 6ms", "Give --target"),
        ("risk radio-mast --cycle 6ms --tolerated-losses 7", "radio-mast=100h"),
    ] {
        emi(arguments).exits(2).says(message);
    }
}
