//! Which rule a line gets, and what the rule then says.

use super::bom;
use crate::support::{assert_close, number};

const BOARD: &str = "Ref,Value,Footprint,MPN\nC1,100n/50V,C_0603,\nC2,10u,C_1206,\nC3,47u,CP_Elec,\n\
                     U1,CAN,SOIC-8,TCAN1044ADRQ1\nU2,TCAN1043,SOIC-14,\nU3,LDO,SOT-223,\n";

#[test]
fn the_narrowest_rule_wins_in_any_order() {
    let mut rules = [
        "*,,,1",
        ",capacitor,,2",
        ",capacitor-ceramic,,4",
        ",capacitor,1206,8",
        "tcan*,,,16",
        "TCAN1044ADRQ1,,,32",
    ];
    for _ in 0..2 {
        let board = bom(BOARD, &format!("part,class,footprint,fit\n{}", rules.join("\n")), &[])
            .exits(0)
            .json();
        let order = board["lines"]
            .as_array()
            .unwrap()
            .iter()
            .map(|line| line["designators"][0].as_str().unwrap());
        assert_eq!(Vec::from_iter(order), ["U1", "U2", "C2", "C1", "C3", "U3"]);
        assert_close(&board["fit"], 63.0, 1e-13);
        rules.reverse();
    }
}

#[test]
fn a_rule_reaches_every_handbook() {
    let fit = |rule: &str, flags: &[&str]| {
        let rules = format!("part,handbook,fit,at,quality,per,more\n*,{rule}");
        number(
            &bom("Ref,Value,Footprint\nC1-C2,100n/50V,C_0603\n", &rules, flags).exits(0).json()["fit"],
        ) / 2.0
    };
    let close = |ours: f64, expected| assert_close(&ours.into(), expected, 1e-12);
    close(fit("IEC 61709,2,25 C,,,voltage: 12.5 V", &[]), 2.0 * (-1.0_f64).exp());
    close(fit(",3,,,calendar_hour,", &["--service", "80000h"]), 30.0);
    close(fit(",3,25 C,,,activation_energy: 0.7 eV", &[]), 3.0);
    close(fit("MIL-HDBK-217F,,,3,,stress: 0.6", &[]), 2.0 * 0.1_f64.powf(0.09) * 2.0 * 3.0 * 20.0);
    let package = "iec62380,,,,,\"die: none, package_rate: 7 FIT, profile: motor-control\"";
    close(fit(package, &["--service", "80000h", "--cycles", "motor-control"]), 70.0);
}

#[test]
fn a_faulty_rule_is_named() {
    for (rules, message) in [
        (",capacitr,,1,,", "Did you mean `capacitor`"),
        (",ic-analog,,1,,", "Give the rule a `part`"),
        ("*,,fides,1,,", "no handbook"),
        ("LDO,,,1,,\nldo,,,2,,", "r.csv:3: this rule and that in row 2 fit `U3` equally well"),
        ("LDO,,iec61709,1,,", "r.csv:2: for `U3` (row 7 of the BOM)"),
        (",capacitor-ceramic,mil217,,,stress: 0.5", "no `quality`"),
        ("*,,,1,,gates", "no list of an element's keys"),
        ("*,,,1,calendar,", "--service 15y"),
    ] {
        bom(BOARD, &format!("part,class,handbook,fit,per,more\n{rules}\n"), &[])
            .exits(2)
            .says(message);
    }
    bom(BOARD, "part,fit\n*,1", &["--quality", "M", "--stress", "0.5"])
        .exits(2)
        .says("no quality of a whole board");
}
