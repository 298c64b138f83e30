//! Random parts with failure modes and transient faults, and assemblies of them.

use super::random::Random;
use rand::RngExt;
use serde_json::{Value, json};

const COVERAGES: [f64; 5] = [0.6, 0.9, 0.99, 0.999, 1.0];

impl Random {
    /// It has the modes `wrong` and `silent`.
    pub(super) fn part_with_modes(&mut self, fractional: bool) -> Value {
        let mut part = self.part(false, fractional);
        let replaced = ["coverage", "latent_coverage", "safe_fraction"];
        part.as_object_mut().unwrap().retain(|key, _| !replaced.contains(&key.as_str()));
        for (name, share) in [("wrong", 0.5), ("silent", 0.3), ("other", 0.2)] {
            let mut mode = self.treatment();
            mode["share"] = json!(share);
            if self.chance(0.3) {
                mode["for"][self.one_of(&["f0", "f1"])] = self.treatment();
            }
            part["modes"][name] = mode;
        }
        if self.chance(0.3) {
            let rate = format!("{:e} /h", self.rate() * 2.0);
            part["transient"] = json!({"rate": rate, "coverage": self.one_of(&COVERAGES)});
            self.maybe(&mut part["transient"], "safe_fraction", 0.5, &[0.5]);
        }
        part
    }

    fn treatment(&mut self) -> Value {
        let effect = match self.rng.random_range(0..8) {
            0 => return json!({"effect": "safe"}),
            1 => return json!({"effect": "unrelated"}),
            2 => "multi_point",
            _ => "violates",
        };
        let mut mode = json!({"effect": effect});
        self.maybe(&mut mode, "coverage", if effect == "violates" { 0.6 } else { 0.0 }, &COVERAGES);
        self.maybe(&mut mode, "latent_coverage", 0.6, &COVERAGES);
        mode
    }

    /// Its items' parts are added to `parts`.
    pub(super) fn assembly(&mut self, name: &str, parts: &mut Value, fractional: bool) -> Value {
        let mut assembly = json!({"cost": self.rng.random_range(0..3)});
        let (mut subjects, mut required) = (Vec::new(), Vec::new());
        for item in (0..self.one_of(&[1, 2, 2, 3])).map(|at| format!("i{at}")) {
            let names: Vec<String> =
                (0..self.one_of(&[1, 1, 2])).map(|at| format!("{name}-{item}-{at}")).collect();
            for name in &names {
                let has_modes = self.chance(0.6);
                parts[name] = match has_modes {
                    true => self.part_with_modes(fractional),
                    false => self.part(false, fractional),
                };
                subjects.extend(has_modes.then(|| format!("{item}.wrong")));
            }
            required.push(json!({&item: names[0]}));
            assembly["items"][&item] = json!({"parts": names});
            self.maybe(&mut assembly["items"][&item], "quantity", 0.2, &[2, 3]);
            subjects.push(item);
        }
        for at in 0..self.one_of(&[0, 1, 2, 2, 3]) {
            let rate = self.rate() * self.one_of(&[0.0, 0.01, 0.1, 1.0]);
            let failure = json!({"rate": format!("{rate:e} /h")});
            let mut value = json!({"cost": self.rng.random_range(0..4), "failure": failure});
            for claim in ["covers", "covers", "reveals", "reveals"] {
                if self.chance(0.5) {
                    value[claim][self.one_of(&subjects)] = json!(self.one_of(&COVERAGES));
                }
            }
            if at > 0 && self.chance(0.4) {
                value["reveals"][format!("m{}", at - 1)] = json!(self.one_of(&COVERAGES));
            }
            self.maybe(&mut value, "own_latent_coverage", 0.3, &COVERAGES);
            self.maybe(&mut value, "requires", 0.2, &required);
            self.maybe(&mut value, "always", 0.15, &[true]);
            assembly["mechanisms"][format!("m{at}")] = value;
        }
        assembly
    }
}
