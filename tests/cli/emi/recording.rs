//! Routes from recordings.

use super::{ECU, emi_in, study};
use crate::support::{Scratch, assert_close};
use serde_json::Value;

const LINK: &str = "--cycle 6ms --tolerated-losses 7 --format json";

/// A table with a row for each of `0..rows`.
fn table(header: &str, rows: u32, row: impl Fn(u32) -> String) -> String {
    (0..rows).fold(format!("{header}\n"), |text, at| text + &row(at) + "\n")
}

/// The x-by-wire paper's road, at every 10 m.
fn field(at: u32) -> f64 {
    if matches!(at, 10..15 | 30..155 | 170..220 | 240..245) { 1000.0 } else { 10.0 }
}

fn failure(folder: &Scratch, route: &str) -> Value {
    emi_in(folder, &format!("route {route} {LINK}")).exits(0).json()["failure_probability"].take()
}

#[test]
fn every_form_of_one_drive_gives_the_papers_route() {
    let folder = Scratch::new();
    let expected = failure(&folder, "x-by-wire");
    let drive =
        |header, row: &dyn Fn(u32, f64) -> String| table(header, 260, |at| row(at, field(at)));
    for (text, flags) in [
        (drive("distance_m,field_V_m", &|at, f| format!("{},{f}", 10 * at)), "--speed 90km/h"),
        (drive("x (km),speed (km/h),E (kV/m)", &|at, f| format!("{at}e-2,90,{}", f / 1e3)), ""),
        (drive("Time [ms];Field strength [V/m]", &|at, f| format!("{};{f},0", 400 * at)), ""),
        (drive("time,field", &|at, f| format!("{} ms,{f} V/m", 400 * at)), ""),
        (
            drive("t (s),field (dBµV/m)", &|at, f| {
                format!("{}e-1,{}", 4 * at, 120.0 + 20.0 * f.log10())
            }),
            "",
        ),
    ] {
        folder.write("drive.csv", text);
        assert_eq!(failure(&folder, &format!("drive.csv --loss 0.01 {flags}")), expected);
    }
}

#[test]
fn a_study_and_a_saved_profile_agree_with_the_recording() {
    let folder = Scratch::new();
    let rising = |at| format!("{},{}", 10 * at, field(at) * f64::from(at) / 300.0);
    folder.write("drive.csv", table("distance (m),field (V/m)", 260, rising));
    folder.write("curve.csv", "field (V/m),loss (%)\n100,1\n1000,20\n");
    let drive = "drive.csv --speed 80km/h --curve curve.csv";
    let expected = failure(&folder, drive).as_f64().unwrap();
    emi_in(&folder, &format!("recording {drive} --output road.yaml")).exits(0);
    let curve = "[{field: 1 kV/m, loss: 0.2}, {field: 100 V/m, loss: 1 %}]";
    folder.write("study.yaml", study(&format!(
        "{ECU}\nnetwork: {{buses: [bus], cycle: 6 ms, tolerated_losses: 7}}\nroutes:\n  saved: road.yaml\n  \
         named: {{speed: 80 km/h, recording: {{file: drive.csv, curve: {curve}}}}}"
    )));
    let run =
        folder.run(["evaluate", "study.yaml", "--format", "json"]).says("`target` or `every`");
    for route in ["saved", "named"] {
        assert_close(&run.json()["routes"][route]["failure_probability"], expected, 1e-12);
    }
}

#[test]
fn zones_that_one_run_can_span_are_one() {
    let folder = Scratch::new();
    let row = |at| format!("{},{}", 10 * at, if matches!(at, 1..3 | 7..9) { 200 } else { 0 });
    folder.write("drive.csv", table("time (ms),field (V/m)", 10, row));
    let route = "drive.csv --loss 0.5 --cycle 5ms --target 1e-9 --format json";
    let zones = |k| {
        emi_in(&folder, &format!("route {route} --tolerated-losses {k}")).json()["zones"].take()
    };
    assert_eq!((zones(6).as_array().unwrap().len(), &zones(6)[1]["duration_s"]), (2, &0.02.into()));
    assert_eq!((zones(7).as_array().unwrap().len(), &zones(7)[0]["duration_s"]), (1, &0.08.into()));
    // The least tolerance must hold for the zones as that tolerance joins them.
    for cycle in ["4ms", "2.5ms", "10ms", "20ms"] {
        let route = route.replace("5ms", cycle);
        let least =
            emi_in(&folder, &format!("limits {route}")).json()["least_tolerated_losses"].take();
        emi_in(&folder, &format!("route {route} --tolerated-losses {least}")).exits(0);
    }
}

#[test]
fn a_bad_recording_is_refused_by_row_or_column() {
    let folder = Scratch::new();
    folder.write("curve.csv", "field (V/m),loss\n100,0.01\n200,0.1\n");
    for (text, message) in [
        (
            "distance (m),speed (km/h),field (V/m)\n0,9,1\n9,9,1\n8,9,1",
            "drive.csv:4: in column `distance (m)`, the distance runs backwards",
        ),
        (
            "time (s),field (V/m)\n1,1\n0,1",
            "drive.csv:3: in column `time (s)`, the time runs backwards",
        ),
        ("distance,field (V/m)\n0,1\n1,1", "the column `distance` has no unit"),
        ("time (s),field\n0,1\n1,1", "the column `field` has no unit"),
        ("time (s),field (A/m)\n0,1\n1,1", "in column `field (A/m)`"),
        ("time (s),field (V/m)\n0,1\n1,-3", "drive.csv:3: in column `field (V/m)`, -3 is negative"),
        ("time (s),field (V/m)\n0,1\n1,NaN", "drive.csv:3: in column `field (V/m)`"),
        (
            "time (s),field (V/m)\n0,1\n1,\n2,1",
            "drive.csv:3: in column `field (V/m)`, the cell is empty",
        ),
        (
            "time (s),field (V/m)\n0,1\n1,201",
            "drive.csv:3: in column `field (V/m)`, the field is beyond",
        ),
        ("time (s),field (V/m)\n0,150", "span no time"),
        ("distance (m),field (V/m)\n0,1\n1,1", "neither times nor a speed"),
        ("distance (m),speed (m/s),field (V/m)\n0,0,1\n0,0,1", "stands still"),
        ("field (V/m)\n1\n1", "no column `time` or `distance`"),
    ] {
        folder.write("drive.csv", text);
        emi_in(&folder, "recording drive.csv --curve curve.csv -o road.yaml")
            .exits(2)
            .says(message);
    }
    assert!(!folder.path("road.yaml").exists());
}
