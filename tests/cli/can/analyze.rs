use super::{can, column, poisson_tail};
use crate::support::{Scratch, assert_close, project};
use serde_json::{Value, json};

const PSA: &str = "analyze examples/can/psa.csv --bitrate 250kbit/s --format json";

/// The microseconds in a file's last column, as milliseconds.
fn expected_times(file: &str) -> Value {
    let text = std::fs::read_to_string(project(file)).unwrap();
    let time = |line: &str| line.rsplit(',').next().unwrap().parse::<f64>().unwrap() / 1e3;
    text.lines().skip(1).map(time).collect()
}

fn analyze(table: &str, flags: &str) -> crate::support::Run {
    let line = format!("can analyze set.csv {flags}");
    Scratch::new().write("set.csv", table).run(line.split_whitespace())
}

#[test]
fn navet_song_response_times() {
    let result = can(PSA).exits(0).json();
    let expected = expected_times("tests/data/can/psa-response-times.csv");
    assert_eq!(column(&result["messages"], "response_ms"), expected);
    assert_close(&result["load"], 0.2155, 2e-4);
}

#[test]
fn navet_song_bus_off() {
    for (ber, node, mean, deviation) in [
        ("1e-3", "engine", 40.86934865, 32.80735934),
        ("7e-4", "engine", 156097139.4, 156097135.7),
        ("1e-3", "gateway", 15485.62312, 15425.22716),
        ("7e-4", "gateway", 5.327415331e11, 5.327415331e11),
    ] {
        let result = can(&format!("{PSA} --ber {ber}")).exits(0).json();
        let nodes = result["nodes"].as_array().unwrap();
        let node = nodes.iter().find(|figures| figures["name"] == node).unwrap();
        assert_close(&node["bus_off_mean_s"], mean, 1e-9);
        assert_close(&node["bus_off_stddev_s"], deviation, 1e-9);
    }
}

#[test]
fn a_thousand_messages_get_their_known_times() {
    let file = "tests/data/can/messages-1000.csv";
    let result = can(&format!("analyze {file} --bitrate 500kbit/s --format json")).json();
    assert_eq!(column(&result["messages"], "response_ms"), expected_times(file));
}

#[test]
fn errors_lengthen_the_first_message_by_hand() {
    // 1.04 ms without errors, and (23 + 135) bits of 4 us for each: 14 fit in 10 ms.
    let flags = "--recovery-bits 23 --error-rate 30/s --bounded-errors 2 --error-gap 2ms";
    let first = &can(&format!("{PSA} {flags}")).json()["messages"][0];
    assert_close(&first["response_ms"], 1.04 + 3.0 * 0.632, 1e-15);
    assert_eq!(first["tolerated_errors"], 14);
    let mean: f64 = 30.0 * (1.04 + 14.0 * 0.632) / 1e3;
    assert_close(&first["deadline_failure_probability"], poisson_tail(14, mean), 1e-12);
}

#[test]
fn a_late_message_gets_a_better_identifier() {
    let set = "name,id,length,period_ms\nA,1,8,3\nB,2,8,4\nC,3,1,4.5\nD,4,8,1000\n";
    analyze(set, "--bitrate 125k").exits(1).prints("1 of 4 messages can be late").prints("0x002");
    let result = analyze(set, "--bitrate 125k --error-rate 1/s --format json").exits(1).json();
    assert_eq!(column(&result["messages"], "proposed_id"), json!([1, 3, 2, 4]));
    let late = &result["messages"][2];
    assert_eq!((&late["response_ms"], &late["tolerated_errors"]), (&json!(5.92), &Value::Null));
    assert_eq!(late["deadline_failure_probability"], 1.0);
    assert_eq!(result["lowest_bitrate"], 250e3);
    analyze(set, "--bitrate 50k").exits(1).prints("The bus is overloaded");
}

#[test]
fn a_message_with_no_period_is_never_left_out() {
    let set = "name,id,length,period_ms\nA,1,1,10\nEvent,2,8,\nB,3,1,10\n";
    let run = analyze(set, "--bitrate 500k --format json").exits(1);
    let messages = &run.says("set.csv:3: `Event` has no period").json()["messages"];
    assert_eq!(column(messages, "schedulable"), json!([true, null, null]));
    assert_eq!(column(messages, "response_ms"), json!([0.4, null, null]));
    let result = analyze(set, "--bitrate 500k --default-period 5ms --format json").exits(0).json();
    assert_eq!(column(&result["messages"], "response_ms"), json!([0.4, 0.53, 0.53]));
}

#[test]
fn a_long_message_is_taken_as_can_fd() {
    let set = "Name;ID (hex);Length;Period [s];FD\nBig;1A0;64;0,01;\n";
    let run = analyze(set, "--bitrate 500k --data-bitrate 2M --format json").exits(0);
    let message = &run.says("CAN FD is assumed").json()["messages"][0];
    assert_eq!((&message["id"], &message["response_ms"]), (&json!(416), &json!(0.404)));
}

#[test]
fn least_gaps_allow_for_events() {
    let dbc = r#"BO_ 1 Door: 8 Body
        BO_ 2 Speed: 8 Brake
        BA_DEF_ BO_ "GenMsgSendType" ENUM "Cyclic","CyclicAndSpontan";
        BA_DEF_DEF_ "GenMsgCycleTime" 100;
        BA_ "GenMsgSendType" BO_ 1 1;
        BA_ "GenMsgDelayTime" BO_ 1 2;"#;
    let scratch = Scratch::new();
    let run = |flags: &str| {
        let line = format!("can analyze bus.dbc --bitrate 500k --format json {flags}");
        scratch.write("bus.dbc", dbc).run(line.split_whitespace()).exits(0)
    };
    assert_close(&run("").json()["load"], 0.135 + 0.0027, 1e-12);
}

#[test]
fn a_sender_in_two_spellings_is_refused() {
    let set = "name,id,length,period_ms,sender\nA,1,8,10,ABS\nB,2,8,10,abs\n";
    analyze(set, "--bitrate 500k --ber 1e-3").exits(2).says("`ABS` and `abs` may be one");
}

#[test]
fn a_deadline_of_years_is_no_endless_sum() {
    let flags = "--bitrate 500k --error-rate 30/s --burst-share 0.1 --format json";
    let result = analyze("name,id,length,period (y)\nA,1,8,90\n", flags).exits(0).json();
    assert_eq!(result["messages"][0]["tolerated_errors"], 1_000_000);
    assert_eq!(result["messages"][0]["deadline_failure_probability"], 0.0);
}

#[test]
fn mistakes_are_named() {
    let header = "name,id,length,period_ms\nA,1,8,10\n";
    analyze(header, "").exits(2).says("--bitrate");
    analyze(header, "--bitrate 500").exits(2).says("kbit/s");
    analyze(header, "--bitrate 500k --data-bitrate 250k").exits(2).says("below the nominal");
    for row in ["B,1,8,10", "B,2,-1,10", "B,2,8,soon", "B,1A0,8,10", "B,2,8,-5", "B,,8,10"] {
        analyze(&format!("{header}{row}\n"), "--bitrate 500k").exits(2).says("set.csv:3:");
    }
}
