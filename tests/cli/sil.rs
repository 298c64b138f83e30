//! IEC 61508's architectural constraints on a `sil` target.

use crate::support::{Scratch, number};

/// The highest SIL that the hardware of a study's one design allows.
fn allowed(parts: &str, blocks: &str, function: &str) -> f64 {
    let study = format!(
        "version: 2\nparts: {{{parts}}}\nmission: {{lifetime: 8000 h}}\nblocks: {{{blocks}}}\n\
         functions: {{f: {{{function}, targets: {{sil: 1}}}}}}"
    );
    let result = Scratch::new()
        .write("a.yaml", study)
        .run(["evaluate", "a.yaml", "--format", "json"])
        .json();
    let targets = result["targets"].as_array().unwrap();
    number(&targets.iter().find(|target| target["figure"] == "sil_hardware").unwrap()["attained"])
}

fn part(coverage: f64, sil_type: &str) -> String {
    format!(
        "p: {{failure: {{rate: 1 FIT}}, cost: 1, coverage: {coverage}, latent_coverage: 1, sil_type: {sil_type}}}"
    )
}

/// Turck's safety manual 100030003, and Pepperl+Fuchs' for the KFD2-STC4. By its rate, each has SIL 3.
#[test]
fn two_published_devices_have_sil_2() {
    for (safe, detected, undetected) in [(247.99, 6.90, 79.20), (192.0, 118.0, 36.0)] {
        let whole: f64 = safe + detected + undetected;
        let (safe_fraction, coverage) = (safe / whole, detected / (detected + undetected));
        let study = |sil| {
            format!(
                "version: 2
parts:
  device: {{failure: {{rate: {whole} FIT}}, cost: 1, sil_type: A, safe_fraction: {safe_fraction}, coverage: {coverage}, latent_coverage: 0}}
mission: {{lifetime: 8760 h}}
blocks: {{channel: {{parts: [device]}}}}
functions: {{trip: {{needs: [channel], safe_state: true, targets: {{sil: {sil}}}}}}}"
            )
        };
        let scratch = Scratch::new();
        scratch.write("2.yaml", study(2)).run(["optimize", "2.yaml"]).exits(0);
        scratch.write("3.yaml", study(3));
        let targets =
            scratch.run(["evaluate", "3.yaml", "--format", "json"]).exits(1).json()["targets"]
                .take();
        assert_eq!((&targets[0]["met"], &targets[1]["met"]), (&true.into(), &false.into()));
        // The fractions are 76.294 % and 89.595 %, and a coverage is never rounded up.
        let printed = if safe > 200.0 { "76.2 %" } else { "89.5 %" };
        scratch.run(["explain", "3.yaml"]).exits(1).prints(printed);
    }
}

#[test]
fn both_tables_of_route_1h_are_reproduced() {
    for (coverage, simple, complex) in [
        (0.59, [1, 2, 3], [0, 1, 2]),
        (0.6, [2, 3, 4], [1, 2, 3]),
        (0.9, [3, 4, 4], [2, 3, 4]),
        (0.99, [3, 4, 4], [3, 4, 4]),
    ] {
        for (sil_type, levels) in [("A", simple), ("B", complex)] {
            for (count, level) in (1..).zip(levels) {
                let block = format!("b: {{parts: [p], count: {count}, common_cause: 1 %}}");
                let found =
                    allowed(&part(coverage, sil_type), &block, "needs: [b], safe_state: true");
                assert_eq!(found, f64::from(level), "{coverage} {sil_type} {count}");
            }
        }
    }
}

#[test]
fn the_fault_tolerance_counts_other_blocks_and_a_vote_is_no_diagnosis() {
    // Of type B and under 60 %, the SIL is the fault tolerance.
    let bare = part(0.0, "B");
    let blocks = |counts: [u32; 3]| {
        let each = ["a", "b", "c"].iter().zip(counts);
        let each =
            each.map(|(name, n)| format!("{name}: {{parts: [p], count: {n}, common_cause: 1 %}}"));
        Vec::from_iter(each).join(", ")
    };
    for (counts, needs, tolerance) in [
        ([1, 1, 1], "{any: [a, b, c], independent: true}", 2.0),
        ([1, 1, 1], "{at_least: 2, of: [a, b, c], masks: true, independent: true}", 1.0),
        ([1, 1, 3], "[{any: [a, b], independent: true}, c]", 1.0),
        ([1, 2, 3], "[{any: [a, b], independent: true}, c]", 2.0),
        ([1, 2, 1], "{any: [[a, b], [a, c]], independent: true}", 0.0),
        ([1, 2, 2], "[{any: [a, b], independent: true}, {any: [a, c], independent: true}]", 2.0),
        ([1, 2, 1], "[{any: [a, b], independent: true}, {any: [a, c], independent: true}]", 1.0),
    ] {
        assert_eq!(
            allowed(&bare, &blocks(counts), &format!("needs: {needs}")),
            tolerance,
            "{needs}"
        );
    }
    let voted = "b: {parts: [p], count: 3, need: 2, voted: true, common_cause: 1 %}";
    assert_eq!(allowed(&bare, voted, "needs: [b]"), 1.0);
    // Without a safe state, a detected loss of the only channel is dangerous too.
    assert_eq!(allowed(&part(0.99, "B"), "b: {parts: [p]}", "needs: [b]"), 0.0);
}
