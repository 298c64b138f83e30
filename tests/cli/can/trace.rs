use super::{can, column};
use crate::support::{Run, Scratch, assert_close};
use serde_json::json;

const DRIVE: &str = "trace examples/can/drive.log --dbc examples/can/chassis.dbc";
const DBC: &str = r#"BO_ 1 Pedal: 1 X
 SG_ Travel : 0|8@1+ (1,0) [0|100] "" X
BO_ 2 Lamp: 2 X
 SG_ On : 0|1@1+ (1,0) [0|1] "" X
BA_ "GenMsgCycleTime" BO_ 1 10;"#;

fn trace(log: &str, flags: &str) -> Run {
    let line = format!("can trace bus.log --format json {flags}");
    Scratch::new().write("bus.log", log).write("bus.dbc", DBC).run(line.split_whitespace())
}

#[test]
fn periods_and_loads_are_those_worked_out_by_hand() {
    let log =
        "(5.000) can0 001#00\n(5.009) can0 001#00\n(5.010) can1 001#00\n(5.020) can0 001#00\n";
    let result = trace(log, "--bitrate 125k --window 10ms").exits(0).json();
    let (id, channel) = (&result["ids"][0], &result["channels"][0]);
    assert_eq!(
        [&id["count"], &id["period_ms"], &id["max_gap_ms"]],
        [&json!(4), &json!(10.0), &json!(11.0)]
    );
    assert_close(&id["jitter_ms"], 2f64.sqrt(), 1e-12);
    assert_eq!(column(&channel["windows"], "frames"), json!([2, 0, 1]));
    assert_close(&channel["load"], 3.0 * 0.52 / 20.0, 1e-12);
    assert_close(&channel["load_unstuffed"], 3.0 * 0.44 / 20.0, 1e-12);
    assert_close(&channel["peak_load"], 0.104, 1e-12);
    assert_eq!(trace(log, "--channel can1").json()["frames"], 1);
    trace(log, "--channel can2").exits(2).says("can0, can1");
}

#[test]
fn a_long_log_keeps_to_a_thousand_windows() {
    let result = trace("(0.0) c 001#\n(0.15) c 001#\n(9000000.0) c 001#\n", "").exits(0).json();
    let windows = result["channels"][0]["windows"].as_array().unwrap();
    assert!((500..=1000).contains(&windows.len()) && windows[0]["frames"] == 2);
}

#[test]
fn each_planted_fault_is_found() {
    let findings = &can(&format!("{DRIVE} --format json")).exits(1).json()["findings"];
    assert_eq!(
        column(findings, "kind"),
        json!(["late", "wrong_length", "out_of_range", "unknown"])
    );
    assert_eq!(column(findings, "id"), json!([0x90, 0x100, 0x300, 0x7DF]));
    can(DRIVE).prints("Coolant is 180, not -40 to 150");
}

#[test]
fn a_message_that_never_comes_or_stops_is_found() {
    let kinds = |log| column(&trace(log, "--dbc bus.dbc").exits(1).json()["findings"], "kind");
    assert_eq!(kinds("(0.0) c 002#0000\n(0.1) c 002#0000\n"), json!(["missing"]));
    assert_eq!(kinds("(0.0) c 001#00\n(0.1) c 002#0000\n"), json!(["late"]));
}

#[test]
fn navet_song_bound_on_a_delay() {
    let log = "(0.000) c 001#00\n(0.001) c 002#0000\n(0.010) c 001#20\n(0.020) c 001#30\n\
               (0.023) c 002#0100\n";
    let flags = "--dbc bus.dbc --bitrate 125k --response Lamp.On=1 --stimulus";
    let delay = &trace(log, &format!("{flags} Travel>10")).exits(0).json()["delay"];
    assert_eq!((&delay["stimuli"], &delay["max_ms"]), (&json!(1), &json!(13.0)));
    assert_close(&delay["bound_ms"], 10.0 + 13.0 + 0.52 - 0.6, 1e-12);
    trace(log, &format!("{flags} Travle")).exits(2).says("Did you mean `Travel`?");
}

#[test]
fn a_broken_line_is_named_and_a_cut_log_is_read() {
    let broken = "(0.0) c 001#00\n(0.1) c 0x1#00\n(0.2) c 001#00\n";
    trace(broken, "").exits(2).says("bus.log:2:");
    assert_eq!(trace(broken, "--skip-broken").exits(0).says("bus.log:2:").json()["frames"], 2);
    let cut = trace("(0.0) c 001#00\n(0.1) c 0", "").exits(0).says("bus.log:2: the log is cut off");
    assert_eq!(cut.json()["frames"], 1);
    trace("", "").exits(2).says("empty");
    trace(DBC, "").exits(2).says("no CAN log");
}
