//! The keys of a whole programme for the seeded studies: causes, cross-checks, times, levels, prices and missions.

use super::random::Random;
use serde_json::{Value, json};

const LEVELS: [&str; 7] = ["QM", "A", "B", "B", "C", "D", "D"];

fn entries<'v>(study: &'v mut Value, key: &str) -> impl Iterator<Item = &'v mut Value> {
    study.get_mut(key).and_then(Value::as_object_mut).into_iter().flat_map(|map| map.values_mut())
}

impl Random {
    /// The study may then be one that is refused.
    pub(super) fn add_programme(&mut self, study: &mut Value) {
        self.add_operation(study);
        if self.chance(0.4) {
            self.add_times(study);
        }
        if self.chance(0.5) {
            self.add_levels(study);
        }
        if self.chance(0.4) {
            self.add_prices(study);
        }
        if self.chance(0.3) {
            let lifetime = self.lifetime * self.one_of(&[0.3, 2.0]);
            study["missions"] = json!({"other": {"lifetime": format!("{lifetime} h"), "rate_margin": self.one_of(&[0.8, 1.0, 1.3])}});
        }
    }

    fn add_operation(&mut self, study: &mut Value) {
        let (parts, mut plain) = (study["parts"].clone(), Vec::new());
        let wears_out =
            |name: &Value| parts[name.as_str().unwrap()]["failure"].get("weibull").is_some();
        for (name, block) in study["blocks"].as_object_mut().unwrap() {
            if block
                .get("parts")
                .is_none_or(|names| names.as_array().unwrap().iter().any(wears_out))
                || block.get("chain").is_some()
            {
                continue;
            }
            self.maybe(block, "repair", 0.6, &["1 h", "20 h", "500 h"]);
            self.maybe(block, "common_cause_coverage", 0.3, &[0.6, 1.0]);
            self.maybe(block, "voted", 0.15, &[json!(["f0"])]);
            self.maybe(
                block,
                "cross_check",
                if block.get("dormancy").is_some() { 0.0 } else { 0.35 },
                &[0.9, 0.99, 1.0],
            );
            plain.push(name.clone());
        }
        plain.extend(study.get("network").map(|_| "network".into()));
        for cause in 0..self.one_of(&[0, 1, 1, 2]) {
            let count = self.one_of(&[2, 2, 3, 4]);
            let (of, share) = (self.some_of(&plain, count), self.one_of(&[0.001, 0.02, 0.3]));
            study["common_causes"][format!("cause{cause}")] =
                json!({"of": of, "share": share, "coverage": self.one_of(&[0.0, 0.9])});
        }
    }

    fn add_times(&mut self, study: &mut Value) {
        for part in entries(study, "parts") {
            for mechanism in entries(part, "mechanisms") {
                mechanism["reacts_in"] = self.one_of(&["1 ms", "1 ms", "50 ms"]).into();
                self.maybe(mechanism, "every", 0.3, &["10 ms", "10 h", "300 h"]);
            }
        }
        for function in entries(study, "functions") {
            function["fault_tolerant_time"] = self.one_of(&["40 ms", "100 ms"]).into();
        }
    }

    fn add_levels(&mut self, study: &mut Value) {
        for key in ["parts", "buses", "gates"] {
            for part in
                entries(study, key).filter(|part| key != "gates" || part.get("choose").is_some())
            {
                for mechanism in entries(part, "mechanisms") {
                    mechanism["asil"] = self.one_of(&LEVELS[1..]).into();
                    self.maybe(mechanism, "family", 0.3, &["x", "y"]);
                }
                if part.get("items").is_some() {
                    continue;
                }
                part["asil"] = if self.chance(0.15) { "none" } else { self.one_of(&LEVELS) }.into();
                self.maybe(part, "family", 0.8, &["x", "y", "z"]);
                self.maybe(part, "fails_silent", 0.25, &[true]);
                for grade in entries(part, "grades") {
                    self.maybe(grade, "asil", 0.4, &LEVELS);
                }
            }
        }
    }

    fn add_prices(&mut self, study: &mut Value) {
        study["volume"] = self.one_of(&[1000, 3000]).into();
        self.maybe(study, "warranty_cost", 0.5, &[50, 5000]);
        for part in entries(study, "parts") {
            self.maybe(part, "development_cost", 0.5, &[1000, 4000, 20_000]);
            if let Some(cost) =
                part.get("cost").and_then(Value::as_f64).filter(|_| self.chance(0.3))
            {
                part["cost"] = json!({"1": cost + 3.0, "2000": cost});
            }
            for key in ["grades", "mechanisms"] {
                for priced in entries(part, key) {
                    self.maybe(priced, "development_cost", 0.3, &[2000, 9000]);
                }
            }
        }
    }
}
