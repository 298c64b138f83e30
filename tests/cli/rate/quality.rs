//! The quality of elements that state none.

use super::rate;
use crate::support::assert_close;

const RELAY: &str = "type: relay, style: general_armature, contacts: SPST, \
                     rated_temperature: 85 C, load: resistive, stress: 0, cycles_per_hour: 1";

#[test]
fn a_relay_is_commercial_unless_it_says_otherwise() {
    // At 25 C and no load: lambda_b, piF and piE of section 13.1, in FIT.
    let base = 5.9 * 3.0 * 15.0;
    for (price, quality, pi_q_and_pi_cyc) in [
        ("cost: 1", "", 2.9),
        ("grades: {S: {cost: 1}}", "", 2.9),
        ("cost: 1", ", pi_q: 1.5", 1.5),
        ("cost: 1", ", quality: P", 0.3 * 0.1),
    ] {
        let part = format!("{price}, failure: {{mil217: [{{{RELAY}{quality}}}]}}");
        let run = rate(&part, "lifetime: 1 h");
        assert_close(&run.json()["parts"][0]["fit"], base * pi_q_and_pi_cyc, 1e-12);
    }
}
