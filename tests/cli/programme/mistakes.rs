//! Each mistake in the keys of these studies is named with its line and its remedy.

use super::operation::LANES;
use crate::support::Scratch;
use serde_json::Value;

/// Each text of the study, with what replaces it.
type Changes<'a> = &'a [(&'a str, &'a str)];

#[test]
fn each_mistake_is_located_and_has_a_remedy() {
    let cause = |of: &str| format!("common_causes: {{heat: {{of: {of}, share: 1 %}}}}\nblocks:");
    let cold = "left: {parts: [lane], count: 2, common_cause: 0, dormancy: 0, cross_check: 99 %}";
    let second = "  spare: {failure: {rate: 9 FIT}, cost: 5, coverage: 1, latent_coverage: 1, asil: B}\n  lane:";
    let with_second =
        [("  lane:", second), ("[core]", "[core, spare]"), ("{cost: 1,", "{asil: B, cost: 1,")];
    let mistakes: [(Changes, u64, &str); 12] = [
        (&[("blocks:", &cause("[left, rigth]"))], 9, "Did you mean `right`?"),
        (&[("blocks:", &cause("[left]"))], 9, "only one block"),
        (&[("left: {parts: [lane]}", cold)], 10, "hot"),
        (&[("10 ms}", "10 ms, every: 5 ms}")], 10, "repair"),
        (&with_second, 4, "asil"),
        (&[("{cost: 1,", "{asil: QM, cost: 1,"), ("cost: 5,", "asil: D, cost: 5,")], 8, "QM"),
        (&[("cost: 5,", "asil: B(D), cost: 5,")], 4, "B(D)"),
        (&[("cost: 5,", "cost: 5, development_cost: 9000,")], 4, "volume"),
        (&[("cost: 5,", "cost: {1: 5, 1000: 4},")], 4, "volume"),
        (&[("cost: 5,", "cost: {1000: 4},"), ("version: 2", "volume: 10")], 4, "volume"),
        (&[("version: 2", "missions: {taxi: {liftime: 9 h}}")], 1, "Did you mean `lifetime`?"),
        (&[("    fault_tolerant_time: 20 ms\n", "")], 13, "fault_tolerant_time"),
    ];
    let mut faults = Vec::new();
    for (changes, line, said) in mistakes {
        let study =
            changes.iter().fold(LANES.to_string(), |text, (old, new)| text.replace(old, new));
        let run =
            Scratch::new().write("s.yaml", study).run(["check", "s.yaml", "--format", "json"]);
        let mut messages =
            run.stderr.lines().map(|line| serde_json::from_str::<Value>(line).unwrap());
        let is_it = |error: Value| {
            error["line"] == line
                && error["message"].as_str().unwrap().contains(said)
                && error["remedy"] != ""
        };
        if run.code != 2 || !messages.any(is_it) {
            faults.push(format!("{changes:?}: {}", run.stderr));
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}
