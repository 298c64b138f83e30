//! `bywire markov`

mod export;

use crate::support::{Run, Scratch, assert_close, bywire, public};
use serde_json::Value;

const LABELS: &str = "0=\"init\" 1=\"failed\" 2=\"unused\"\n0: 0\n1: 1\n";

fn solve(transitions: &str, labels: &str, flags: &[&str]) -> Run {
    let args = ["markov", "m.tra", "--labels", "m.lab", "--format", "json"];
    Scratch::new().write("m.tra", transitions).write("m.lab", labels).run([&args, flags].concat())
}

#[test]
fn public_chains_give_their_expected_values() {
    let Some(folder) = public("ctmc") else { return };
    let expected = std::fs::read_to_string(folder.join("expected.json")).unwrap();
    for query in serde_json::from_str::<Vec<Value>>(&expected).unwrap() {
        let path = |key: &str| folder.join(query[key].as_str().unwrap()).display().to_string();
        let not = if query["negated"] == true { "!" } else { "" };
        let mut args = vec!["markov".into(), path("file"), "--format=json".into()];
        args.push(format!("--labels={}", path("labels")));
        args.push(format!("--target={not}{}", query["label"].as_str().unwrap()));
        args.push(format!("--time={}", query["time"]));
        if query["has_init_label"] == false {
            args.push(format!("--initial={}", query["initial_state"]));
        }
        let result = bywire(args).exits(0).json();
        assert_eq!(
            (&result["states"], &result["initial"]),
            (&query["states"], &query["initial_state"])
        );
        for figure in ["probability", "mean_time"] {
            assert_close(&result[figure], query[figure].as_f64().unwrap(), 1e-9);
        }
    }
}

#[test]
fn every_dialect_gives_the_same_figures() {
    let named = "# DECLARATION\ninit failed\n#END\n";
    for (transitions, labels) in [
        ("2 1\n0 1 2\n", LABELS),
        ("# Transitions (CTMC)\r\n2 2\r\n0 1 3/2 wear\r\n0 1 5e-1\r\n", LABELS),
        ("2 2\n0 7:0:idle 2:1\n1\n", LABELS),
        ("cTmC\n1 1 0.0\n0\t1\t2.0\n", &format!("{named}0 init\n1 failed\n")),
        ("STATES 2\nTRANSITIONS 1\n1 2 2\n\n", &format!("{named}1 init\n2 failed\n\n")),
    ] {
        let result =
            solve(transitions, labels, &["--target", "failed", "--time", "5"]).exits(0).json();
        assert_close(&result["probability"], 0.999954600070238, 1e-14);
        assert_eq!((&result["states"], &result["mean_time"]), (&2.into(), &0.5.into()));
    }
}

#[test]
fn very_short_and_very_long_times() {
    for (time, expected) in [("0", 0.0), ("1e-200", 2e-200), ("5000", 1.0), ("1e300", 1.0)] {
        let run = solve("2 1\n0 1 2\n", LABELS, &["--target", "!init", "--time", time]);
        assert_close(&run.exits(0).json()["probability"], expected, 1e-12);
    }
}

#[test]
fn a_target_that_may_be_missed_has_no_mean_time() {
    let chain = "3 2\n0 1 1e-6\n0 2 1e-6\n";
    let result = solve(chain, LABELS, &["--target", "failed", "--time", "1e9"]).exits(0).json();
    assert_close(&result["probability"], 0.5, 1e-12);
    assert_eq!(result.get("mean_time"), Some(&Value::Null));
    let run = solve(chain, LABELS, &["--target", "unused", "--time", "1"]).says("holds no state");
    assert_eq!(run.json()["probability"], 0.0);
}

#[test]
fn three_stiff_units_with_repair() {
    let chain = "4 5\n0 2 3e-9\n2 3 2e-9\n3 1 1e-9\n2 0 1e3\n3 2 1e3\n";
    let result = solve(chain, LABELS, &["--target", "failed", "--time", "1e5"]).exits(0).json();
    // The first failure can only come after two mean repair times.
    assert_close(&result["probability"], 6e-33 * (1e5 - 2e-3), 1e-10);
    assert_close(&result["mean_time"], 1.0 / 6e-33, 1e-10);
}

#[test]
fn each_mistake_in_the_transitions_is_named() {
    for (transitions, message) in [
        ("2 1\n0 1 -0.5\n", "m.tra:2: the rate `-0.5` is negative"),
        ("2 1\n0 1 NaN\n", "`NaN` is not a number"),
        ("2 1\n0 1 0,5\n", "`0,5` is not a number"),
        ("2 1\n0 1 1/0\n", "`1/0` is outside"),
        ("2 1\n0 1 1e-400\n", "`1e-400` is outside"),
        ("2 1\n0 7 1\n", "m.tra:2: state `7` is out of range"),
        ("STATES 2\nTRANSITIONS 1\n0 1 1\n", "numbered 1 to 2"),
        ("2 2\n0 1 1\n", "declares 2 transitions, but the file has 1"),
        ("2 1\n0 1\n", "is not a transition"),
        ("2 1\n0 0 1 0.5\n", "is not a transition"),
        ("dtmc\n0 1 1\n", "not a CTMC"),
        ("# Transitions (DTMC)\n2 1\n0 1 1\n", "not a CTMC"),
        ("0 1 1\n", "is not a CTMC's header"),
        ("99999999999 1\n0 1 1\n", "declares 99999999999 states"),
        ("", "no whole header"),
    ] {
        solve(transitions, LABELS, &["--target", "failed"]).exits(2).says(message);
    }
}

#[test]
fn each_mistake_in_the_labels_or_the_flags_is_named() {
    let chain = "2 1\n0 1 2\n";
    for (labels, flags, message) in [
        (LABELS, &["--target", "faild"][..], "unknown label `faild`. Did you mean `failed`"),
        (LABELS, &["--target", "failed", "--initial", "2"], "state `2` is out of range"),
        (LABELS, &["--target", "failed", "--time", "-1"], "negative"),
        ("0=\"a\"\n0: 3\n", &["--target", "a"], "m.lab:2: unknown label `3`"),
        ("0=\"a\"\n5: 0\n", &["--target", "a"], "m.lab:2: state `5` is out of range"),
        ("0=\"a\"\n1: 0\n", &["--target", "a"], "no state is labelled `init`"),
        ("0=\"init\"\n0: 0\n1: 0\n", &["--target", "init"], "several states"),
        ("#DECLARATION\na\n1 a\n", &["--target", "a"], "no whole declaration"),
    ] {
        solve(chain, labels, flags).exits(2).says(message);
    }
}
