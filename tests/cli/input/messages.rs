//! Messages point at their column, and are JSON for scripts.

use super::changed;
use crate::support::{Run, Scratch, bywire};
use serde_json::{Value, json};

fn check(study: &str, flags: &[&str]) -> Run {
    Scratch::new().write("s.yaml", study).run([&["check", "s.yaml"], flags].concat())
}

fn parsed(run: &Run) -> Vec<Value> {
    run.stderr.lines().map(|line| serde_json::from_str(line).expect(line)).collect()
}

/// What the pointer stands under, where `wide` characters take two cells.
fn pointed_at(run: &Run, wide: &str) -> String {
    let lines: Vec<&str> = run.stderr.lines().collect();
    let at = lines.iter().position(|line| line.contains('^')).expect(&run.stderr);
    let cells = lines[at - 1].chars().flat_map(|c| vec![c; 1 + usize::from(wide.contains(c))]);
    cells.zip(lines[at].chars()).filter(|(_, under)| *under == '^').map(|(c, _)| c).collect()
}

#[test]
fn the_key_or_the_value_is_pointed_at() {
    for (from, to, place, marked) in [
        ("cost: 30", "cost: 30, covrage: 1", ":7:46: ", "covrage"),
        ("80 FIT", "80 h", ":7:27: ", "80 h"),
        ("[motor]", "[motor, moter]", ":14:26: ", "moter"),
        ("[motor]", "[motor], repair: 20 h", ":14:27: ", "repair: 20 h"),
        ("{failure: {rate: 80 FIT}", "{source: 車載,\tfailure: {rate: x}", ":7:39: ", "x"),
        ("cost: 30", "cost: 30, cost: 3", ":7:46: ", "cost"),
        ("[motor]", "[motor}", ":14:18: ", "["),
    ] {
        let run = check(&changed(from, to), &[]).says(&format!("s.yaml{place}"));
        assert_eq!(pointed_at(&run, "車載"), marked, "{}", run.stderr);
    }
}

#[test]
fn a_very_long_line_of_json_is_cut_around_the_mistake() {
    let long = "ä".repeat(50_000);
    let study = json!({
        "name": long,
        "parts": {"p": {"failure": {"rate": "5 h"}, "cost": 1}},
        "description": long,
        "mission": {"lifetime": "1 h"},
        "blocks": {"b": {"parts": "p"}},
        "functions": {"f": {"needs": "b"}},
    });
    let study = study.to_string();
    let column = study[..study.find("\"5 h").unwrap()].chars().count() + 1;
    let run = check(&study, &[]).exits(2).says(&format!("s.yaml:1:{column}: "));
    assert_eq!(pointed_at(&run, ""), "\"5 h\"");
    assert!(run.stderr.lines().skip(1).all(|line| line.chars().count() <= 110), "{}", run.stderr);
}

#[test]
fn under_format_json_each_message_is_a_line_of_json() {
    let run = check(&changed("80 FIT", "80").replace("repair", "repiar"), &["--format", "json"]);
    let run = run.exits(2);
    let places: Vec<_> = parsed(&run)
        .iter()
        .map(|one| json!([one["severity"], one["file"], one["line"], one["column"]]))
        .collect();
    assert_eq!(places, [json!(["error", "s.yaml", 7, 27]), json!(["error", "s.yaml", 12, 49])]);
    assert_eq!(run.stdout, "");

    let run = check(&changed("80 FIT", "50 /h"), &["--format=JSON"]).exits(0);
    let doubts =
        |one: &Value| one["severity"] == "warning" && one["line"] == 7 && one["column"] == 21;
    assert!(parsed(&run).iter().any(doubts), "{}", run.stderr);
}

#[test]
fn mistakes_in_the_arguments_are_json_too() {
    for (arguments, cause, remedy) in [
        ("optimize --lifetim 1h", "'--lifetim'", "`--lifetime`"),
        ("optimize --lifetime 10", "`10` has no unit", "Add the unit"),
        ("markov", "required", "--help"),
        ("can analyze absent.dbc --bitrate 500kbit/s", "no such file", "Check the path"),
    ] {
        let run = bywire(arguments.split(' ').chain(["--format", "json"])).exits(2);
        let [only] = &parsed(&run)[..] else { panic!("{}", run.stderr) };
        let holds = |key: &str, words| only[key].as_str().unwrap().contains(words);
        assert!(holds("cause", cause) && holds("remedy", remedy), "{only}");
    }
}
