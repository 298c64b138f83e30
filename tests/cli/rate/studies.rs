//! The built-in studies.

use crate::support::{assert_close, bywire};
use serde_json::Value;

fn optimum(study: &str, flags: &[&str]) -> Value {
    bywire([&["optimize", study, "--format", "json"], flags].concat()).json()
}

#[test]
fn each_reaches_asil_d_without_a_default() {
    for study in ["steer-by-wire", "d2cyber", "brake-by-wire", "dual-lane-steering"] {
        let run = bywire(["optimize", study]).exits(0).prints("Optimal").prints("ASIL D");
        // The LFM of the first binds, so that a better grade of a well-covered part would miss it.
        let warnings = run.messages();
        assert_eq!(warnings.len(), usize::from(study == "steer-by-wire"), "{}", run.stderr);
        assert!(warnings.iter().all(|warning| warning.contains("would have a lower PMHF")));
        assert!(!run.stdout.contains("(default)"), "{}", run.stdout);
        assert!(run.stdout.lines().all(|line| line.chars().count() <= 80), "{}", run.stdout);
    }
}

#[test]
fn each_answer_is_a_trade_off_that_moves_with_every_flag() {
    for (study, lifetime, heat, grade) in [
        ("steer-by-wire", "10y", "85C", "B"),
        ("d2cyber", "20y", "85C", "B"),
        ("brake-by-wire", "20000h", "65C", "S"),
        ("dual-lane-steering", "20000h", "85C", "S"),
    ] {
        let cost = |flags: &[&str]| optimum(study, flags)["cost"]["total"].as_f64().unwrap();
        let usual = cost(&[]);
        assert!(cost(&["--asil", "B"]) < usual, "{study}");
        for flags in [["--lifetime", lifetime], ["--temperature", heat], ["--grade", grade]] {
            assert!(cost(&flags) > usual, "{study} {flags:?}");
        }
    }
}

#[test]
fn commercial_parts_cannot_steer_by_wire() {
    assert_eq!(optimum("steer-by-wire", &["--grade", "C"])["status"], "infeasible");
}

#[test]
fn the_handbook_core_under_d2cybers_profile() {
    let profile = [(0.05, 15.0), (0.35, 20.0), (0.3, 30.0), (0.2, 45.0), (0.1, 100.0)];
    let pi_t = |energy: f64| -> f64 {
        let at = |t: f64| 0.1 * (energy / 8.617e-5 * (1.0 / 298.0 - 1.0 / (t + 273.0))).exp();
        profile.iter().map(|&(share, t)| share * at(t)).sum()
    };
    let memories = (0.016 + 0.016 + 0.031 + 0.062) * pi_t(0.6);
    let fit = 250.0 * (0.56 * pi_t(0.35) + memories + 4.0 * 3.6e-4 * 176_f64.powf(1.08));
    let json = bywire(["rate", "d2cyber", "--grade", "S", "--format", "json"]).exits(0).json();
    assert_close(&json["parts"][0]["fit"], fit, 1e-13);
}
