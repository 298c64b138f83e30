//! Fits, and their way into a study.

use super::{emi, emi_in, study};
use crate::support::{Scratch, assert_close};

#[test]
fn a_study_takes_the_fitted_models() {
    let folder = Scratch::new();
    let fit = |arguments: &str, truth: &[f64]| {
        let result = emi(&format!("fit {arguments} --format json")).exits(0).json();
        for (parameter, truth) in result["parameters"].as_array().unwrap().iter().zip(truth) {
            let [low, high] = ["low", "high"].map(|end| parameter[end].as_f64().unwrap());
            assert!((low..high).contains(truth), "{parameter} does not hold {truth}");
        }
        result["yaml"].as_str().unwrap().to_owned()
    };
    folder.write("a.yaml", fit("constant examples/emi/chamber.csv --duration 2s", &[0.004]));
    folder.write("b.yaml", fit("radio examples/emi/mast.csv", &[0.3, 1.5, 5.0]));
    folder.write("c.yaml", fit("radar examples/emi/airfield.csv", &[0.1, 0.09, 4.8]));
    let failure =
        fit("arrhenius examples/emi/life-tests.csv", &[200.0, 0.7]).replace('\n', "\n    ");
    folder.write(
        "study.yaml",
        study(&format!(
            "parts:\n  ecu:\n    {failure}cost: 1\nroutes: {{a: a.yaml, b: b.yaml, c: c.yaml}}\n\
         network: {{buses: [bus], cycle: 6 ms, tolerated_losses: 7}}"
        )),
    );
    folder.run(["evaluate", "study.yaml", "--temperature", "85C"]).exits(0);
}

#[test]
fn no_losses_give_an_upper_bound() {
    let folder = Scratch::new();
    folder.write("counts.csv", "frames,lost\n400000,0\n600000,0\n");
    let result =
        emi_in(&folder, "fit constant counts.csv --format json -o loss.yaml").exits(0).json();
    assert!(result["parameters"][0]["estimate"].is_null());
    assert_close(&result["parameters"][0]["high"], -(0.05f64.ln() / 1e6).exp_m1(), 1e-10);
    assert_eq!(folder.read("loss.yaml"), "loss: 2.99573e-6\n");
    folder.write("life.csv", "temperature (C),device hours,failures\n125,1e6,0\n");
    emi_in(&folder, "fit arrhenius life.csv").exits(0).prints("2995.73 FIT").says("nothing failed");
}

#[test]
fn data_that_cannot_carry_a_model_are_refused() {
    let folder = Scratch::new();
    for (model, text, message) in [
        ("constant", "frames,lost\n10,1\n10,11", "data.csv:3: in column `lost`"),
        ("radio", "frames,lost\n10,1\n10,2", "no column `time`"),
        ("radio", "time (s),frames,lost\n0,100,5\n1,100,9", "do not determine"),
        (
            "radio",
            "time (s),frames,lost\n0,100,5\n1,100,5\n2,100,5\n3,100,5\n4,100,5",
            "do not determine",
        ),
        ("radar", "time (s),frames,lost\n0,100,5\n1,100,9\n2,100,1", "do not determine"),
        (
            "arrhenius",
            "temperature (C),unit hours,failures\n85,1e6,0\n125,1e6,9",
            "one temperature",
        ),
        ("arrhenius", "temperature (C),unit hours,failures\n85,1e6,9\n125,1e6,2", "falls"),
        ("arrhenius", "temperature,unit hours,failures\n85,1e6,9", "has no unit"),
        ("arrhenius", "temperature (C),hours,failures\n85,1000,9", "how long"),
    ] {
        folder.write("data.csv", text);
        emi_in(&folder, &format!("fit {model} data.csv")).exits(2).says(message);
    }
}
