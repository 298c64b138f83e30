//! The definitions of a model, by name. What a study cannot hold is refused by its name.

use super::xml::Element;
use crate::diagnostic::{Diagnostic, Error, Result, suggest};
use indexmap::IndexMap;

const KNOWN: &str = "A study holds `and`, `or` and `atleast` gates over basic events that have a \
    probability or an `exponential`, with parameters and beta-factor groups.";

#[derive(Default)]
pub struct Tree<'a> {
    pub label: Option<String>,
    pub gates: IndexMap<&'a str, &'a Element>,
    /// Each with its definition, or with that of its group.
    pub events: IndexMap<&'a str, &'a Element>,
    pub parameters: IndexMap<&'a str, &'a Element>,
    pub groups: IndexMap<&'a str, &'a Element>,
    /// The first note that a study has no place for.
    pub dropped: Option<&'a Element>,
}

impl Element {
    pub fn refusal(&self) -> Diagnostic {
        let cause = match self.tag.as_str() {
            "not" | "xor" | "nand" | "nor" | "iff" | "imply" | "cardinality" => {
                format!(
                    "`<{}>` cannot be imported: with it, a failure could mend the system",
                    self.tag
                )
            }
            _ => format!("`<{}>` cannot be imported", self.tag),
        };
        self.error(cause, KNOWN)
    }

    /// Its children but for its label and notes.
    pub fn content(&self) -> impl Iterator<Item = &Self> {
        self.children.iter().filter(|own| !["label", "attributes"].contains(&own.tag.as_str()))
    }

    /// Its one formula or expression.
    pub fn only(&self, what: &str) -> Result<&Self, Diagnostic> {
        let mut content = self.content();
        content.next().filter(|_| content.next().is_none()).ok_or_else(|| {
            let name = self
                .attribute("name")
                .map_or(format!("`<{}>`", self.tag), |name| format!("`{name}`"));
            self.error(format!("{name} must have exactly one {what}"), KNOWN)
        })
    }

    pub fn child(&self, tag: &str) -> Result<&Self, Diagnostic> {
        let lack = || self.error(format!("`<{}>` has no `<{tag}>`", self.tag), "Add it.");
        self.children.iter().find(|own| own.tag == tag).ok_or_else(lack)
    }

    /// On one line.
    pub fn label(&self) -> Option<String> {
        Some(Vec::from_iter(self.child("label").ok()?.text.split_whitespace()).join(" "))
            .filter(|own| !own.is_empty())
    }

    /// The error for a reference to a name that is not among `known`.
    pub fn undefined<'n>(
        &self,
        name: &str,
        known: impl IntoIterator<Item = &'n str>,
    ) -> Diagnostic {
        self.error(
            format!(
                "the {} `{name}` is not defined in the files given",
                self.tag.replace('-', " ")
            ),
            suggest(name, known),
        )
    }
}

impl<'a> Tree<'a> {
    pub fn read(roots: &'a [Element]) -> Result<Self> {
        if let Some(root) = roots.iter().find(|own| own.tag != "opsa-mef") {
            let cause = format!("the outermost element is `<{}>`, not `<opsa-mef>`", root.tag);
            return Err(root.error(cause, "Export the tree in the Open-PSA format.").into());
        }
        let (mut tree, mut errors, mut waiting) =
            (Self::default(), Vec::new(), Vec::from_iter(roots.iter().rev()));
        while let Some(element) = waiting.pop() {
            tree.dropped = tree.dropped.or(element.child("attributes").ok());
            if ["opsa-mef", "define-fault-tree", "model-data"].contains(&element.tag.as_str()) {
                tree.label = tree.label.or(element.label());
                waiting.extend(Vec::from_iter(element.content()).into_iter().rev());
            } else {
                errors.extend(tree.define(element).err());
            }
        }
        if errors.is_empty() && tree.gates.is_empty() {
            let place = roots.first().map(|own| own.place.clone()).unwrap_or_default();
            errors.push(
                Diagnostic::new("no gate is defined", "Name the file that holds the fault tree.")
                    .at(&place),
            );
        }
        Error::unless_empty(errors).map(|()| tree)
    }

    fn define(&mut self, element: &'a Element) -> Result<(), Diagnostic> {
        let named = match element.tag.as_str() {
            "define-gate" => &mut self.gates,
            "define-basic-event" => &mut self.events,
            "define-parameter" => &mut self.parameters,
            "define-CCF-group" => &mut self.groups,
            _ => return Err(element.refusal()),
        };
        let twice = |own: &Element, name: &str| {
            own.error(format!("`{name}` is defined twice"), "Give each its own name.")
        };
        let name = element.need("name")?;
        if named.insert(name, element).is_some()
            || (self.gates.contains_key(name) && self.events.contains_key(name))
        {
            return Err(twice(element, name));
        }
        for member in
            element.children.iter().filter(|own| own.tag == "members").flat_map(|own| &own.children)
        {
            let name = member.need("name")?;
            if self.events.insert(name, element).is_some() || self.gates.contains_key(name) {
                return Err(twice(member, name));
            }
        }
        Ok(())
    }
}
