//! Seeded random studies whose targets lie close to what some design attains.

use crate::evaluate::{Evaluator, Mttf};
use crate::input::parse_study;
use crate::search::units::fillings;
use crate::study::{Asil, Choices, Design, Overrides, Study};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;
use serde_json::{Value, json};
use std::collections::BTreeSet;

/// The most designs in a study, so that trying them all stays quick.
const MOST_DESIGNS: usize = 4000;

/// From this seed on, in each hundred thousand, studies have decisions.
pub const WITH_DECISIONS: u64 = 50_000;

/// From this seed on, in each fifty thousand, they have the keys of a whole programme.
pub const WITH_PROGRAMME: u64 = 20_000;

pub struct Random {
    pub(super) rng: Pcg64,
    nested: bool,
    /// Whether it has failure modes, transient faults and assemblies.
    has_modes: bool,
    /// The rate an hour that the parts' rates lie around.
    rate: f64,
    pub(super) lifetime: f64,
}

/// With `nested`, it has gates, shared blocks, mixes, wear-out, limits and either objective.
/// Those of odd seeds have the keys of an FMEDA as well.
pub fn study(seed: u64, nested: bool) -> (Study, String) {
    let has_decisions = seed % 100_000 >= WITH_DECISIONS;
    let mut rng = Pcg64::seed_from_u64(seed);
    let has_programme = seed % WITH_DECISIONS >= WITH_PROGRAMME;
    let rate = 10f64.powf(rng.random_range(if has_programme { -10.0..-5.0 } else { -12.5..-3.5 }));
    let lifetime = 10f64.powf(rng.random_range(3.0..5.0)).min(0.3 / rate).round();
    let mut random = Random { rng, nested, has_modes: seed % 2 == 1, rate, lifetime };
    loop {
        let mut text = random.untargeted(has_decisions);
        if has_programme {
            random.add_programme(&mut text);
        }
        let Some(study) =
            (!has_decisions && !has_programme).then(|| parsed(&text)).or_else(|| read(&text).ok())
        else {
            continue;
        };
        if study.blocks.iter().any(|block| block.mix && study.variants(block).len() > 20) {
            continue;
        }
        let options =
            Vec::from_iter(study.blocks.iter().map(|block| fillings(&study, block).len()));
        let (mut architectures, mut designs) = (Vec::new(), 0);
        study.each_architecture(&mut |choices| {
            let is_present = study.makeup(choices).is_present;
            let present = (0..options.len()).filter(|&id| is_present[id]);
            let leaders = BTreeSet::from_iter(present.map(|id| study.leader(id)));
            designs += leaders.into_iter().map(|id| options[id]).product::<usize>();
            architectures.push(choices.clone());
            true
        });
        let cycles = study.network.as_ref().map_or(1, |network| network.cycles.len());
        if designs * cycles <= MOST_DESIGNS && has_decisions == (architectures.len() > 1) {
            let choices = if has_decisions { random.one_of(&architectures) } else { Vec::new() };
            if let Some((name, label)) =
                study.labelled(&choices).last().filter(|_| random.chance(0.1))
            {
                text["choose"][name] = label.into();
            }
            random.add_targets(&mut text, &study, choices);
            random.add_sils(&mut text);
            return (parsed(&text), text.to_string());
        }
    }
}

fn read(study: &Value) -> crate::Result<Study> {
    let mut study = parse_study(&study.to_string(), "random.json", ".", &Overrides::default())?;
    let (has_levels, _) = crate::evaluate::capability::rules::review(&study);
    for (function, has_levels) in study.functions.iter_mut().zip(has_levels) {
        function.has_levels = has_levels;
    }
    Ok(study)
}

fn parsed(study: &Value) -> Study {
    read(study).unwrap_or_else(|e| panic!("{e}\n{study}"))
}

impl Random {
    pub(super) fn chance(&mut self, probability: f64) -> bool {
        self.rng.random_bool(probability)
    }

    pub(super) fn one_of<T: Clone>(&mut self, values: &[T]) -> T {
        values[self.rng.random_range(0..values.len())].clone()
    }

    /// Sets `key` to one of `values`, with some probability.
    pub(super) fn maybe<T: Clone + Into<Value>>(
        &mut self,
        object: &mut Value,
        key: &str,
        probability: f64,
        values: &[T],
    ) {
        if self.chance(probability) {
            object[key] = self.one_of(values).into();
        }
    }

    pub(super) fn rate(&mut self) -> f64 {
        self.rate * 10f64.powf(self.rng.random_range(-0.5..0.5))
    }

    pub(super) fn part(&mut self, wears_out: bool, fractional: bool) -> Value {
        let (rate, shape) = (self.rate(), self.one_of(&[0.7, 1.5, 2.5]));
        let scale = self.lifetime / (rate * self.lifetime).powf(1.0 / shape);
        let failure = match wears_out {
            true => json!({"weibull": {"shape": shape, "scale": format!("{scale:e} h")}}),
            false => json!({"rate": format!("{rate:e} /h")}),
        };
        let mut part = json!({"failure": failure, "uses": {"weight": self.rng.random_range(1..6)}});
        let cost = if fractional {
            self.rng.random_range(2.0..12.0)
        } else {
            f64::from(self.rng.random_range(2..12))
        };
        match self.rng.random_range(0..3) {
            0 => part["cost"] = json!(cost),
            1 => part["grades"] = json!({"S": {"cost": 2.0 * cost}, "B": {"cost": cost}}),
            _ => {
                part["grades"] = json!({"S": {"cost": 3.0 * cost}, "B": {"cost": cost}, "C": {"cost": cost - 1.0}})
            }
        }
        self.maybe(&mut part, "coverage", 0.5, &[0.9, 0.99, 0.999]);
        self.maybe(&mut part, "latent_coverage", 0.3, &[0.6, 0.9, 0.99]);
        self.maybe(&mut part, "safe_fraction", 0.2, &[0.2, 0.5]);
        self.maybe(&mut part, "min_cycle", 0.15, &["5 ms", "6 ms"]);
        part
    }

    fn block(&mut self, name: &str, parts: &mut Value, fractional: bool) -> Value {
        let has_modes = self.has_modes && self.chance(0.6);
        let wears_out = self.nested && !has_modes && self.chance(0.1);
        let names: Vec<String> =
            (0..self.one_of(&[1, 1, 2])).map(|i| format!("{name}-{i}")).collect();
        for name in &names {
            let wears_out = wears_out && self.chance(0.7);
            parts[name] = match has_modes {
                true if self.chance(0.5) => self.assembly(name, parts, fractional),
                true => self.part_with_modes(fractional),
                false => self.part(wears_out, fractional),
            };
        }
        if !wears_out && !has_modes && self.chance(0.1) {
            return json!({"parts": names, "count": 2, "chain": self.own_chain()});
        }
        let need = self.one_of(&[1, 1, 1, 2]);
        let count = json!({"min": need, "max": need + self.one_of(&[0, 1, 1, 2])});
        let mut block = json!({"parts": names, "need": need, "count": count});
        self.maybe(&mut block, "coverage", if has_modes { 0.0 } else { 0.2 }, &[0.99, 0.9999]);
        self.maybe(&mut block, "voted", 0.2, &[true]);
        self.maybe(&mut block, "overhead", 0.2, &[2, 1_000_000]);
        self.maybe(&mut block, "spare_cost", 0.2, &[1, 4]);
        if self.nested && self.chance(0.25) {
            block["mix"] = json!(true);
        } else if !wears_out {
            self.maybe(&mut block, "dormancy", 0.2, &[0.0, 0.3]);
        }
        if !wears_out {
            self.maybe(&mut block, "common_cause", 0.3, &[0.005, 0.05]);
            self.maybe(&mut block, "repair", 0.25, &["1 h", "500 h"]);
        }
        block
    }

    /// Two lanes, with a way straight to a violation and perhaps a repair.
    fn own_chain(&mut self) -> Value {
        let unnoticed = self.one_of(&[0.001, 0.02, 0.5]);
        let mut transitions = vec![
            json!({"from": "both", "to": "one", "times": 2.0 - unnoticed}),
            json!({"from": "both", "to": "runaway", "times": unnoticed}),
            json!({"from": "one", "to": "silent", "times": 1}),
        ];
        transitions.extend(
            self.chance(0.5).then(|| json!({"from": "one", "to": "both", "after": "20 h"})),
        );
        let states = json!({"both": "up", "one": "up", "silent": "lost", "runaway": "violated"});
        json!({"states": states, "transitions": transitions})
    }

    pub(super) fn some_of(&mut self, names: &[String], count: usize) -> Vec<Value> {
        let mut left = names.to_vec();
        let count = count.min(left.len());
        (0..count).map(|_| left.swap_remove(self.rng.random_range(0..left.len())).into()).collect()
    }

    fn entries(&mut self, names: &[String], depth: usize) -> Vec<Value> {
        let count = self.rng.random_range(2..4);
        let mut entries = self.some_of(names, count);
        for entry in &mut entries {
            if self.chance([0.7, 0.35, 0.0][depth]) {
                let below = self.entries(names, depth + 1);
                *entry = match self.rng.random_range(0..4) {
                    0 if depth > 0 => json!({"all": below}),
                    1 => json!({"at_least": 2, "of": below}),
                    _ => json!({"any": below}),
                };
                self.maybe(entry, "masks", 0.3, &[true]);
            }
        }
        entries
    }

    fn untargeted(&mut self, has_decisions: bool) -> Value {
        let mut study = json!({"version": 1, "parts": {}, "mission": {"lifetime": format!("{} h", self.lifetime)}});
        let mut names: Vec<String> =
            (0..self.rng.random_range(2..6)).map(|i| format!("b{i}")).collect();
        let fractional = self.chance(0.2);
        for (index, name) in names.iter().enumerate() {
            study["blocks"][name] = match self.rng.random_range(0..10) {
                0 if index > 0 && self.nested => json!({"same_as": "b0"}),
                1 if index > 0 => study["blocks"]["b0"].clone(),
                _ => self.block(name, &mut study["parts"], fractional),
            };
        }
        if self.chance(0.3) {
            self.add_network(&mut study);
            names.push("network".into());
        }
        for function in 0..self.one_of(&[1, 1, 2, 3]) {
            let count = self.rng.random_range(2..6);
            let needs =
                if self.nested { self.entries(&names, 0) } else { self.some_of(&names, count) };
            study["functions"][format!("f{function}")] =
                json!({"needs": needs, "safe_state": self.chance(0.3)});
        }
        if has_decisions {
            self.add_decisions(&mut study, &names);
        }
        self.maybe(&mut study, "asil_metrics", 0.2, &[json!(["pmhf"]), json!(["pmhf", "lfm"])]);
        if self.nested {
            self.maybe(&mut study, "objective", 0.3, &["risk"]);
        }
        study
    }

    fn add_network(&mut self, study: &mut Value) {
        for (name, susceptibility) in [("plain", 1.0), ("shielded", 0.3)] {
            study["buses"][name] = json!({
                "channels": {"min": 1, "max": 2}, "cost": self.rng.random_range(2..12), "slot": "1 ms",
                "failure": {"rate": format!("{:e} /h", self.rate() / 5.0)},
                "susceptibility": susceptibility, "diversity": 0.5,
            });
        }
        study["network"] = json!({
            "buses": ["plain", "shielded"], "cycle": ["4 ms", "5.5 ms", "7 ms"], "other_slots": 3,
            "producer": self.one_of(&[json!("b0"), json!(["b0", "b1"])]), "producer_loss": 0.01,
            "producer_diversity": 0.5, "tolerated_outage": self.one_of(&["22 ms", "28 ms", "35 ms"]),
        });
        study["routes"]["trip"] = json!({"zones": [{"duration": "1 s", "loss": 0.03}]});
        self.maybe(&mut study["buses"]["plain"], "max_cycle", 0.2, &["5.5 ms"]);
        self.maybe(&mut study["buses"]["shielded"], "idle", 0.2, &["1 ms"]);
        if self.chance(0.4) {
            self.add_can(study);
        }
        self.maybe(&mut study["routes"]["trip"], "every", 0.6, &["200 h"]);
    }

    /// In place of the plain bus.
    fn add_can(&mut self, study: &mut Value) {
        let message = |id: u32, period| json!({"name": format!("m{id}"), "id": id, "length": 8, "period": period});
        study["buses"]["plain"] = json!({
            "protocol": "can", "bitrate": self.one_of(&["125 kbit/s", "500 kbit/s"]),
            "channels": {"min": 1, "max": 2}, "cost": self.rng.random_range(2..12), "diversity": 0.5,
            "failure": {"rate": format!("{:e} /h", self.rate() / 5.0)},
            "messages": [message(1, "10 ms"), message(2, "5 ms"), message(3, "20 ms")],
            "control_frame": "m2",
        });
        study["routes"]["trip"]["zones"][0]["error_rate"] =
            json!(self.one_of(&["30 /s", "1000 /s"]));
    }

    /// Gives some studies with low rates a SIL in each function, so that their hardware decides.
    fn add_sils(&mut self, study: &mut Value) {
        if self.rate >= 1e-7 || !self.chance(0.2) {
            return;
        }
        for part in study["parts"].as_object_mut().unwrap().values_mut() {
            self.maybe(part, "sil_type", 0.5, &["A"]);
        }
        for function in study["functions"].as_object_mut().unwrap().values_mut() {
            function["targets"] = json!({"sil": self.one_of(&[1, 2, 2, 3])});
        }
    }

    /// Sets targets near the figures of a random design, or exactly on them.
    fn add_targets(&mut self, text: &mut Value, study: &Study, choices: Choices) {
        let mut blocks: Vec<_> =
            study.blocks.iter().map(|b| self.one_of(&fillings(study, b))).collect();
        for (id, block) in study.blocks.iter().enumerate() {
            blocks[id] = blocks[block.same_as.unwrap_or(id)].clone();
        }
        let cycle = study.network.as_ref().map(|network| self.one_of(&network.cycles));
        let evaluator = Evaluator::deciding(study, &choices).unwrap();
        let absent =
            blocks.iter_mut().zip(&evaluator.architecture.is_present).filter(|entry| !entry.1);
        absent.for_each(|(units, _)| units.clear());
        let attained = evaluator.evaluate(&Design { blocks, choices, cycle }, Mttf::All);
        let slack = |random: &mut Self| random.one_of(&[1.0, 1.0, 1.01, 1.3, 0.9, 0.4]);
        for (function, figures) in study.functions.iter().zip(&attained.functions) {
            let mut targets = json!({});
            let unreliability = (figures.outcome.down() * slack(self)).clamp(1e-15, 0.9);
            let mttf = (figures.mttf.unwrap().0 / slack(self)).min(1e30);
            let most = 0.9 / self.lifetime;
            let rates = [figures.pmhf, figures.risk]
                .map(|rate| format!("{:e} /h", (rate * slack(self)).clamp(1e-99, most)));
            for (key, attained) in
                [("spfm", figures.faults.spfm().value()), ("lfm", figures.faults.lfm().value())]
            {
                let target = 1.0 - ((1.0 - attained) * slack(self)).clamp(1e-6, 0.99);
                self.maybe(&mut targets, key, if self.has_modes { 0.25 } else { 0.0 }, &[target]);
            }
            self.maybe(&mut targets, "reliability", 0.3, &[1.0 - unreliability]);
            self.maybe(&mut targets, "mttf", 0.4, &[format!("{mttf:e} h")]);
            self.maybe(&mut targets, "pmhf", 0.25, &rates[..1]);
            self.maybe(&mut targets, "risk", 0.15, &rates[1..]);
            let is_low = self.rate < 1e-6;
            self.maybe(
                &mut targets,
                "asil",
                if is_low { 0.5 } else { 0.05 },
                &["A", "B", "C", "D", "D"],
            );
            self.maybe(&mut targets, "sil", if is_low { 0.1 } else { 0.0 }, &[2, 3, 4]);
            if figures.capability.is_some() && self.chance(0.8) {
                targets["asil"] = figures
                    .asil
                    .max(self.one_of(&[Asil::QM, Asil::QM, Asil::QM, Asil::B]))
                    .to_string()
                    .into();
            }
            text["functions"][&function.name]["targets"] = targets;
        }
        if let Some(network) = &attained.network {
            let target = (network.routes[0].failure.value() * slack(self)).min(1.0);
            self.maybe(&mut text["routes"]["trip"], "target", 0.6, &[target]);
        }
        if self.nested {
            let mut limits = json!({});
            self.maybe(&mut limits, "weight", 0.5, &[attained.uses[0] + 2.0]);
            self.maybe(&mut limits, "cost", 0.4, &[attained.cost.total]);
            text["limits"] = limits;
        }
    }
}
