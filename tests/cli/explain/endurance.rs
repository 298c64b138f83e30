//! The longest lifetime and the largest temperature rise.

use super::{car, number, run, single};
use crate::support::assert_close;
use serde_json::json;

#[test]
fn a_design_passes_just_inside_and_fails_just_outside() {
    let mut study = car();
    let design = run("optimize", &study, None, &[]).exits(0).json();
    let with_fixed_rates = run("explain", &study, Some(&design), &[]).json();
    assert!(with_fixed_rates["largest_temperature_rise_k"].is_null());
    assert!(number(&with_fixed_rates["fixed_rate_share"]) > 0.5);
    for part in ["sensor", "probe"] {
        let failure = &mut study["parts"][part]["failure"];
        let law = json!({"rate": failure["rate"], "at": "55 C", "activation_energy": "0.4 eV"});
        *failure = json!({"arrhenius": law});
    }
    study["functions"]["steer"]["targets"]["reliability"] = json!(0.999);
    // The second mission is one that the design fails.
    for (celsius, code) in [(55.0, 0), (110.0, 1)] {
        study["mission"]["temperature"] = json!(format!("{celsius} C"));
        let result = run("explain", &study, Some(&design), &[]).exits(code).json();
        let rise = number(&result["largest_temperature_rise_k"]["value"]);
        assert_eq!(rise < 0.0, code == 1);
        for (beyond, code) in [(-1e-9, 0), (1e-5, 1)] {
            let flag = format!("--temperature={}C", celsius + rise + beyond);
            run("evaluate", &study, Some(&design), &[&flag]).exits(code);
        }
        if code == 0 {
            let hours = number(&result["longest_lifetime_h"]["value"]);
            for (factor, code) in [(1.0, 0), (1.0 + 1e-6, 1)] {
                let flag = format!("--lifetime={}h", hours * factor);
                run("evaluate", &study, Some(&design), &[&flag]).exits(code);
            }
        }
    }
}

#[test]
fn a_part_given_by_its_reliability_keeps_its_rate() {
    for (target, code) in [(0.9f64, 0), (0.999, 1)] {
        let study = single(json!({"reliability": 0.99}), json!({"reliability": target}));
        let result = run("explain", &study, None, &[]);
        let result = if code == 0 { result } else { run("explain", &study, Some(&json!({})), &[]) };
        let result = result.exits(code).json();
        let expected = 10_000.0 * target.ln() / 0.99f64.ln();
        assert_close(&result["longest_lifetime_h"]["value"], expected, 1e-7);
        assert!(result["largest_temperature_rise_k"].is_null());
    }
}

#[test]
fn a_constant_pmhf_never_breaks_or_never_holds_and_heat_follows_arrhenius() {
    let failure =
        json!({"arrhenius": {"rate": "10 FIT", "at": "55 C", "activation_energy": "0.7 eV"}});
    for (limit, status) in [(40.0f64, "at_least"), (4.0, "never")] {
        let study = single(failure.clone(), json!({"pmhf": format!("{limit} FIT")}));
        let result = run("explain", &study, Some(&json!({})), &[]).json();
        assert_eq!(result["longest_lifetime_h"]["status"], status);
        let kelvin = 1.0 / (1.0 / 328.15 - (limit / 10.0).ln() * 8.617333262e-5 / 0.7);
        assert_close(&result["largest_temperature_rise_k"]["value"], kelvin - 328.15, 1e-7);
    }
}

/// With early failures a pair's PMHF rises while its spare is used up, and then falls with the rate.
#[test]
fn a_peak_that_barely_tops_the_limit_is_found() {
    let mut study = single(json!({"weibull": {"shape": 0.7, "scale": "50000 h"}}), json!({}));
    study["blocks"]["ecu"]["count"] = json!(2);
    study["blocks"]["ecu"]["common_cause"] = json!(0);
    let pmhf = |t: f64| -(-(-(t / 5e4).powf(0.7)).exp_m1().powi(2)).ln_1p() / t;
    let peak = (10_000..200_000).map(|t| pmhf(f64::from(t))).fold(0.0, f64::max);
    assert!(pmhf(2e5) < 0.99 * peak);
    let limit = peak * (1.0 - 1e-5);
    study["functions"]["steer"]["targets"] = json!({"pmhf": format!("{limit:e} /h")});
    let first = (10_000..200_000).map(f64::from).find(|&t| pmhf(t) > limit).unwrap();
    let result = run("explain", &study, None, &[]).exits(0).json();
    assert_close(&result["longest_lifetime_h"]["value"], first, 1e-4);
}
