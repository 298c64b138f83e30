//! Named gates, decisions and tasks for the seeded studies.

use super::random::Random;
use rand::RngExt;
use serde_json::{Value, json};

impl Random {
    /// Puts choices into the functions. The study may then be one that is refused.
    pub(super) fn add_decisions(&mut self, study: &mut Value, names: &[String]) {
        let mut names = names.to_vec();
        let blocks = Vec::from_iter(names.iter().filter(|name| *name != "network").cloned());
        for part in study["parts"].as_object_mut().unwrap().values_mut() {
            part["offers"] =
                json!({"memory": self.one_of(&[4, 6, 10]), "time": self.one_of(&[0, 5, 5, 9])});
        }
        let tasks = Vec::from_iter((0..self.one_of(&[0, 0, 1, 2, 3, 4])).map(|i| format!("t{i}")));
        for task in &tasks {
            let count = self.rng.random_range(2..4);
            study["gates"][task] = json!({"choose": task, "of": self.some_of(&blocks, count)});
            let uses =
                [json!({"memory": 2}), json!({"memory": 4}), json!({"memory": 3, "time": 3})];
            self.maybe(&mut study["gates"][task], "uses", 0.85, &uses);
        }
        names.extend(tasks.iter().chain(&tasks).cloned());
        if self.chance(0.4) {
            study["gates"]["shared"] = json!({"any": self.distinct(&names, 2)});
            names.extend(["shared".into(), "shared".into()]);
        }
        let mut decisions = tasks.clone();
        for function in study["functions"].as_object_mut().unwrap().values_mut() {
            let count = self.rng.random_range(1..4);
            let mut needs = self.distinct(&names, count);
            for entry in &mut needs {
                if self.chance(if tasks.len() > 2 { 0.3 } else { 0.7 }) {
                    *entry = self.entry_with_choices(&names, 0, &mut decisions);
                }
            }
            function["needs"] = needs.into();
        }
        if decisions.len() > 1 && self.chance(0.4) {
            let count = self.one_of(&[2, 2, 3]);
            study["apart"] = json!([self.distinct(&decisions, count)]);
        }
        if study.get("network").is_some() && !tasks.is_empty() {
            self.maybe(&mut study["network"], "producer", 0.6, &[json!("t0"), json!(["t0", "b1"])]);
        }
    }

    fn distinct(&mut self, names: &[String], count: usize) -> Vec<Value> {
        let mut entries = self.some_of(names, count + 2);
        let mut seen = std::collections::HashSet::new();
        entries.retain(|entry| seen.insert(entry.to_string()));
        entries.truncate(count);
        entries
    }

    fn entry_with_choices(
        &mut self,
        names: &[String],
        depth: usize,
        decisions: &mut Vec<String>,
    ) -> Value {
        let mut below = |random: &mut Self| match depth < 2 && random.chance(0.35) {
            true => random.entry_with_choices(names, depth + 1, decisions),
            false => json!(random.one_of(names)),
        };
        let entries = [below(self), below(self), below(self)];
        let (name, labels) = self.one_of(&[("d0", 2), ("d1", 3), ("d2", 2)]);
        let mut gate = match self.rng.random_range(0..6) {
            0 => json!({"any": entries[..2]}),
            1 => json!({"at_least": 2, "of": entries}),
            2 => json!({"any": [entries[0], {"choose": "d2", "of": {"l1": entries[1], "l0": []}}]}),
            _ => {
                let mut choice = json!({"choose": name});
                for (label, entry) in entries.iter().take(labels).enumerate() {
                    choice["of"][format!("l{label}")] = match self.rng.random_range(0..8) {
                        0 => json!([]),
                        1 | 2 => json!({"any": self.distinct(names, 2)}),
                        3 => json!(self.distinct(names, 2)),
                        _ => entry.clone(),
                    };
                }
                decisions.push(name.into());
                return choice;
            }
        };
        self.maybe(&mut gate, "masks", 0.3, &[true]);
        gate
    }
}
