//! A design as fault trees in the Open-PSA Model Exchange Format, one for each function.
//!
//! A block has three states, and a basic event two. So a block gets two independent events: that it
//! is violated, and that it is lost given that it is not. It is down if either happens. Likewise each
//! gate becomes up to two, and the top event has exactly the probability that the evaluator gives.
//! A fault tree has no repair across blocks, so where that counts, its probability is higher.

use super::plot::xml_text;
use super::words;
use crate::evaluate::{Evaluation, Evaluator};
use crate::input::open_psa::MISSION_ATTRIBUTE;
use crate::reliability::{Identity, Measure, Node};
use rustc_hash::{FxHashMap, FxHashSet};

/// An event or a gate as an element of a formula. `None` stands for what cannot happen.
type Reference = Option<String>;

#[derive(Default)]
struct Model {
    names: FxHashSet<String>,
    /// The definitions by their reference, each with the references in it.
    definitions: FxHashMap<String, (String, Vec<String>)>,
}

pub fn xml(evaluator: &Evaluator, evaluation: &Evaluation) -> String {
    let (study, mut model) = (evaluator.study, Model::default());
    let title = format!("{}, at {}", study.name, words::operating_time(&study.mission));
    let mut text =
        format!("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<opsa-mef>\n  {}\n", label(&title));
    text += &format!(
        "  <attributes><attribute name=\"{MISSION_ATTRIBUTE}\" value=\"{:e}\"/></attributes>\n",
        study.mission.lifetime.0
    );
    let tops = Vec::from_iter(study.functions.iter().map(|function| model.name(&function.name)));
    for (at, (function, name)) in study.functions.iter().zip(tops).enumerate() {
        let (danger, compiled) = (Measure::danger(function.safe_state), evaluator.compiled(at));
        let (needs, figures) = (&compiled.gate, evaluator.figures_in(at, &evaluation.blocks));
        let prefix = if study.functions.len() > 1 { format!("{name}-") } else { String::new() };
        // For each block and gate: that it is down, and that it is violated.
        let mut known = FxHashMap::<Identity, [Reference; 2]>::default();
        for block in needs.blocks() {
            let outcome = figures[compiled.position(block)].outcome_for(danger);
            let units = if study.cause(block).is_some() {
                "a common cause".into()
            } else {
                study.units_name(&evaluation.design.blocks[block])
            };
            let block_name = study.name_of(block);
            let suffix = if outcome.violated > 0.0 { "-lost" } else { "" };
            let lost = model.event(
                &format!("{prefix}{block_name}{suffix}"),
                &format!("{block_name} ({units}) is lost"),
                outcome.unless_violated().lost,
            );
            let violated = model.event(
                &format!("{prefix}{block_name}-unnoticed"),
                &format!("{block_name} ({units}) fails unnoticed"),
                outcome.violated,
            );
            known.insert(
                Identity::Block(block),
                [
                    model.gate(&format!("{prefix}{block_name}"), 1, vec![lost, violated.clone()]),
                    violated,
                ],
            );
        }
        for (number, gate) in (1..).zip(needs.gates()) {
            let of = |side: usize| {
                Vec::from_iter(
                    gate.entries
                        .iter()
                        .map(Node::identity)
                        .map(|entry| known[&entry][side].clone()),
                )
            };
            let name = |suffix: &str| format!("{prefix}gate{number}{suffix}");
            let short = model.gate(&name(""), gate.entries.len() - gate.need + 1, of(0));
            let marred = model.gate(&name("-unnoticed"), 1, of(1));
            let states = match (gate.is_series(), gate.masks) {
                (true, _) => [short, marred],
                (false, true) => {
                    [short.clone(), model.gate(&name("-unmasked"), 2, vec![short, marred])]
                }
                (false, false) => {
                    [model.gate(&name("-down"), 1, vec![short, marred.clone()]), marred]
                }
            };
            known.insert(Identity::Gate(gate), states);
        }
        let top = known[&Identity::Gate(needs)][usize::from(function.safe_state)].clone();
        let top = top.unwrap_or_else(|| {
            model.basic(&format!("{name}-never"), "Nothing can violate the goal", 0.0)
        });
        let goal = format!(
            "{} {}",
            function.name,
            if function.safe_state { "fails unnoticed" } else { "fails" }
        );
        text += &format!(
            "  <define-fault-tree name=\"{name}\">\n    <define-gate name=\"{name}\">{}{top}</define-gate>\n",
            label(&goal)
        );
        let mut waiting = vec![top];
        while let Some(reference) = waiting.pop() {
            if let Some((definition, entries)) = model.definitions.remove(&reference) {
                text += &format!("    {definition}\n");
                waiting.extend(entries.into_iter().rev());
            }
        }
        text += "  </define-fault-tree>\n";
    }
    text + "</opsa-mef>\n"
}

fn label(text: &str) -> String {
    format!("<label>{}</label>", xml_text(&super::printable(text)))
}

impl Model {
    /// A name that the format allows, and that is new in any letter case.
    fn name(&mut self, wanted: &str) -> String {
        let words = wanted
            .split(|c: char| !c.is_ascii_alphanumeric() && c != '_')
            .filter(|word| !word.is_empty());
        let mut name = Vec::from_iter(words).join("-");
        if !name.starts_with(|c: char| c.is_ascii_alphabetic()) {
            name.insert(0, '_');
        }
        let mut tries =
            [name.clone()].into_iter().chain((2..).map(|number| format!("{name}-{number}")));
        tries.find(|name| self.names.insert(name.to_lowercase())).unwrap_or_default()
    }

    fn event(&mut self, name: &str, text: &str, probability: f64) -> Reference {
        (probability > 0.0).then(|| self.basic(name, text, probability.min(1.0)))
    }

    fn basic(&mut self, name: &str, text: &str, probability: f64) -> String {
        let name = self.name(name);
        let definition = format!(
            "<define-basic-event name=\"{name}\">{}<float value=\"{probability:e}\"/></define-basic-event>",
            label(text)
        );
        self.defined(format!("<basic-event name=\"{name}\"/>"), definition, Vec::new())
    }

    fn defined(&mut self, reference: String, definition: String, entries: Vec<String>) -> String {
        self.definitions.insert(reference.clone(), (definition, entries));
        reference
    }

    fn with_formula(&mut self, name: &str, formula: &str, entries: Vec<String>) -> String {
        let name = self.name(name);
        self.defined(
            format!("<gate name=\"{name}\"/>"),
            format!("<define-gate name=\"{name}\">{formula}</define-gate>"),
            entries,
        )
    }

    /// That at least `least` of the entries happen. The format allows no gate of one entry, and no entry twice.
    fn gate(&mut self, name: &str, least: usize, entries: Vec<Reference>) -> Reference {
        let (mut distinct, mut seen) = (Vec::new(), FxHashSet::default());
        for entry in entries.into_iter().flatten() {
            match seen.insert(entry.clone()) {
                true => distinct.push(entry),
                false if least > 1 => distinct.push(self.with_formula(
                    &format!("{name}-again"),
                    &entry,
                    vec![entry.clone()],
                )),
                false => {}
            }
        }
        let (open, close) = match distinct.len() {
            count if count < least => return None,
            1 => return distinct.pop(),
            _ if least == 1 => ("or".into(), "or"),
            count if count == least => ("and".into(), "and"),
            _ => (format!("atleast min=\"{least}\""), "atleast"),
        };
        Some(self.with_formula(name, &format!("<{open}>{}</{close}>", distinct.concat()), distinct))
    }
}
