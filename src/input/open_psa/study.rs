//! A model as the YAML of a study, with a line for each part, block and gate.

use super::gates::{Formula, Gates};
use super::mission::Mission;
use super::tree::{Kind, MOST_ERRORS, Tree};
use crate::diagnostic::{Diagnostic, Error, Result};
use crate::input::resolved::scalar;
use indexmap::IndexMap;

const PREAMBLE: &str = "\
# From an Open-PSA fault tree. Each basic event is a block of one unit, which fails at a constant
# rate. The tree has no prices: each cost of 1 is illustrative.
# To optimize it, enter prices, give blocks a `count: {min: 1, max: 3}`, and add `targets`.
version: 2
";

struct Writer<'a> {
    tree: &'a Tree<'a>,
    mission: Mission,
    /// Each with its `failure` and its description.
    parts: IndexMap<String, (String, Option<String>)>,
    gates: String,
    functions: String,
}

pub fn text(
    tree: &Tree,
    gates: &Gates,
    mission: Mission,
    name: &str,
) -> Result<(String, Vec<Diagnostic>)> {
    let (parts, lines, functions) = Default::default();
    let mut writer = Writer { tree, mission, parts, gates: lines, functions };
    let (mut errors, mut warnings) = (Vec::new(), Vec::from_iter(unnamed_events(tree, gates)));
    let mut is_top = vec![false; gates.formulas.len()];
    gates.tops.iter().for_each(|&top| is_top[top] = true);
    for (event, _) in gates.in_use().into_iter().enumerate().filter(|(_, is_used)| *is_used) {
        let (name, element) = (tree.events.name(event), tree.events.all[event].element);
        match (&gates.formulas[event], gates.chances[event]) {
            (Some(Formula::Constant(true)), _) => {
                let cause = format!("the top event `{name}` is certain");
                errors.push(element.error(cause, "Check the house events and the probabilities."));
            }
            (Some(Formula::Constant(false)), _) => {
                let cause = format!("the top event `{name}` is left out, since it cannot happen");
                warnings.push(element.error(cause, "Check the house events."));
            }
            (Some(formula), _) if is_top[event] => writer.add_function(event, formula),
            (Some(formula), _) => writer.add_gate(name, &writer.gate(formula), element.label()),
            (None, Some(chance)) => {
                errors.extend(mission.check(name, chance.law, element).err());
                writer.add_event(event, chance);
            }
            (None, None) => {}
        }
    }
    if errors.is_empty() && writer.functions.is_empty() {
        errors.extend(warnings.pop());
    }
    errors.truncate(MOST_ERRORS);
    Error::unless_empty(errors)?;
    Ok((writer.finish(name), warnings))
}

fn unnamed_events(tree: &Tree, gates: &Gates) -> Option<Diagnostic> {
    let events = tree.events.all.iter().zip(&gates.chances);
    let mut idle =
        events.filter(|((_, event), chance)| event.kind == Kind::BasicEvent && chance.is_none());
    let ((name, first), _) = idle.next()?;
    let cause = format!(
        "the events that no gate names are left out: `{name}`, of {} in all",
        idle.count() + 1
    );
    Some(first.element.error(cause, "Name them in a gate if they matter."))
}

impl Writer<'_> {
    /// A block's or a gate's name in YAML. A study keeps `network` for its bus.
    fn block(&self, name: &str) -> String {
        if name == "network" { scalar(&self.unused(name, "_")) } else { scalar(name) }
    }

    /// `name` with `suffix` as often as it takes to differ from every gate and event.
    fn unused(&self, name: &str, suffix: &str) -> String {
        let mut longer = format!("{name}{suffix}");
        while self.tree.events.all.contains_key(&longer) {
            longer += suffix;
        }
        longer
    }

    /// What must work so that `formula` does not happen.
    fn needs(&self, formula: &Formula) -> String {
        let Formula::AtLeast(least, entries) = formula else {
            return formula
                .events()
                .iter()
                .map(|&event| self.block(self.tree.events.name(event)))
                .collect();
        };
        let rule = match entries.len() - least + 1 {
            all if all == entries.len() => "all".into(),
            1 => "any".into(),
            working => format!("at_least: {working}, of"),
        };
        let entries: Vec<String> = entries.iter().map(|entry| self.needs(entry)).collect();
        format!("{{{rule}: [{}]}}", entries.join(", "))
    }

    fn gate(&self, formula: &Formula) -> String {
        match formula {
            Formula::AtLeast(..) => self.needs(formula),
            _ => format!("{{all: [{}]}}", self.needs(formula)),
        }
    }

    fn add_gate(&mut self, name: &str, gate: &str, label: Option<String>) {
        let comment = label.map(|label| format!("  # {}", scalar(&label))).unwrap_or_default();
        self.gates += &format!("  {}: {gate}{comment}\n", self.block(name));
    }

    fn add_function(&mut self, top: usize, formula: &Formula) {
        self.functions += &format!("  {}:\n", scalar(self.tree.events.name(top)));
        if let Some(label) = self.tree.events.all[top].element.label() {
            self.functions += &format!("    goal: {}\n", scalar(&format!("Never: {label}")));
        }
        self.functions += &format!("    needs: [{}]\n", self.gate(formula));
    }

    /// A member of a group is a gate over its own block and the one that the group shares.
    fn add_event(&mut self, event: usize, chance: super::events::Chance) {
        let (name, definition) = (self.tree.events.name(event), &self.tree.events.all[event]);
        let label = definition.element.label();
        let Some(beta) = chance.beta else {
            self.parts.insert(name.into(), (self.mission.failure(chance.law, 1.0), label));
            return;
        };
        let group =
            definition.scope.unique(definition.element.attribute("name").unwrap_or_default());
        let (alone, common) = (self.unused(name, "_alone"), self.unused(&group, "_common_cause"));
        self.add_gate(
            name,
            &format!("{{all: [{}, {}]}}", self.block(&alone), self.block(&common)),
            None,
        );
        self.parts.insert(alone, (self.mission.failure(chance.law, 1.0 - beta), None));
        self.parts.insert(common, (self.mission.failure(chance.law, beta), label));
    }

    fn finish(self, name: &str) -> String {
        let mut text = format!("{PREAMBLE}name: {}\n", scalar(name));
        text.extend(
            self.tree.label.iter().map(|label| format!("description: {}\n", scalar(label))),
        );
        let remark = if self.mission.is_assumed {
            "  # assumed: the tree gives no mission time; see `--lifetime`"
        } else {
            ""
        };
        text += &format!("mission: {{lifetime: {} h}}{remark}\n\nparts:\n", self.mission.lifetime);
        for (name, (failure, label)) in &self.parts {
            let description =
                label.as_ref().map(|label| format!(", description: {}", scalar(label)));
            text += &format!(
                "  {}: {{failure: {failure}, cost: 1{}}}\n",
                scalar(name),
                description.unwrap_or_default()
            );
        }
        text += "\nblocks:\n";
        for name in self.parts.keys() {
            text += &format!("  {}: {{parts: [{}]}}\n", self.block(name), scalar(name));
        }
        if !self.gates.is_empty() {
            text += &format!("\ngates:\n{}", self.gates);
        }
        text + "\nfunctions:\n" + &self.functions
    }
}
