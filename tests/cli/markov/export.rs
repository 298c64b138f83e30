//! `bywire markov export`

use crate::support::{Scratch, assert_close};

const STUDY: &str = "
parts:
  'e\"c\\u': {failure: {rate: 1e-5 /h}, grades: {S: {cost: 3}, B: {cost: 1}}}
  worn: {failure: {weibull: {shape: 2, scale: 1e9 h}}, cost: 1}
mission: {lifetime: 1000 h}
blocks:
  ecu: {parts: ['e\"c\\u'], count: {min: 1, max: 2}, coverage: 99 %}
  motor: {parts: [worn]}
functions:
  f: {needs: [ecu, motor], targets: {reliability: 0.999}}
";

fn scratch() -> Scratch {
    let scratch = Scratch::new();
    scratch.write("s.yaml", STUDY);
    scratch
}

fn export<'a>(block: &'a str, output: &'a str, more: &[&'a str]) -> Vec<&'a str> {
    [&["markov", "export", "s.yaml", "--block", block, "--output", output], more].concat()
}

#[test]
fn the_best_designs_chain_reads_back_in_every_dialect() {
    let scratch = scratch();
    let x = (-0.01_f64).exp();
    for dialect in ["prism", "storm", "mrmc"] {
        scratch.run(export("ecu", "b.tra", &["--dialect", dialect])).exits(0).says("2 x ");
        let solve = ["markov", "b.tra", "--target", "down", "--time", "1000", "--format", "json"];
        let result = scratch.run(solve).exits(0).json();
        assert_close(&result["probability"], 1.0 - x * x - 2.0 * 0.99 * x * (1.0 - x), 1e-10);
        assert_close(&result["mean_time"], (0.5 + 0.99) / 1e-5, 1e-12);
    }
}

#[test]
fn a_named_design_is_drawn_with_its_names_escaped() {
    let scratch = scratch();
    let design = "blocks:\n  ecu: [{part: 'e\"c\\u', grade: S, count: 1}]\n  motor: [{part: worn, count: 1}]";
    scratch.write("d.yaml", design).run(export("ecu", "b.dot", &["--design", "d.yaml"])).exits(0);
    let drawing = scratch.read("b.dot");
    assert!(drawing.contains(r#"1 x e\"c\\u (S)"#), "{drawing}");
    assert!(drawing.contains(r#"0 -> 2 [label="2.5e-8"]"#), "{drawing}");
}

#[test]
fn what_cannot_be_exported_is_refused_and_nothing_is_written() {
    let scratch = scratch();
    scratch.run(export("ecv", "b.tra", &[])).exits(2).says("Did you mean `ecu`");
    scratch.run(export("motor", "b.tra", &[])).exits(2).says("wears out");
    scratch.run(export("ecu", "b.png", &[])).exits(2).says("names no format");
    scratch.run(export("ecu", "b.tra", &["--lifetime", "50y"])).exits(1).says("no design meets");
    std::fs::create_dir(scratch.path("b.lab")).unwrap();
    scratch.run(export("ecu", "b.tra", &[])).exits(2).says("b.lab");
    assert!(!scratch.path("b.tra").exists());
}
