//! The definitions of a model, by name. What a study cannot hold is refused by its name.

use super::xml::Element;
use crate::diagnostic::{Diagnostic, Error, Result, suggest};
use indexmap::IndexMap;
use rustc_hash::FxHashMap;
use std::rc::Rc;

pub const MOST_ERRORS: usize = 200;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Gate,
    BasicEvent,
    HouseEvent,
    Parameter,
}

/// The fault trees and components that a definition lies in.
#[derive(Debug, Clone, Default)]
pub struct Scope {
    /// Their names, each followed by a dot.
    path: Rc<str>,
    is_private: bool,
}

#[derive(Clone)]
pub struct Definition<'a> {
    pub kind: Kind,
    /// For a member of a common-cause group, that of the group.
    pub element: Element<'a>,
    pub scope: Scope,
}

/// Definitions by the name that is unique to each: a private one's has its path before it.
#[derive(Default)]
pub struct Names<'a> {
    pub all: IndexMap<String, Definition<'a>>,
    by_path: FxHashMap<String, usize>,
}

#[derive(Default)]
pub struct Tree<'a> {
    pub label: Option<String>,
    /// Gates, basic events and house events.
    pub events: Names<'a>,
    pub parameters: Names<'a>,
}

impl Scope {
    /// The name that tells a definition in it from all others.
    pub fn unique(&self, name: &str) -> String {
        if self.is_private { format!("{}{name}", self.path) } else { name.into() }
    }

    fn with_role(&self, element: Element) -> Result<Self, Diagnostic> {
        let is_private = match element.attribute("role") {
            None => self.is_private,
            Some("private") => true,
            Some("public") => false,
            Some(other) => {
                return Err(
                    element.error(format!("`{other}` is no role"), "Write `private` or `public`.")
                );
            }
        };
        Ok(Self { path: self.path.clone(), is_private })
    }
}

impl<'a> Names<'a> {
    /// `named` is the element that has the name.
    fn define(&mut self, named: Element, definition: Definition<'a>) -> Result<(), Diagnostic> {
        let name = named.need("name")?;
        let path = format!("{}{name}", definition.scope.path);
        let unique = definition.scope.unique(name);
        let (index, earlier) = self.all.insert_full(unique, definition);
        if earlier.is_some() || self.by_path.insert(path, index).is_some() {
            return Err(
                named.error(format!("`{name}` is defined twice"), "Give each its own name.")
            );
        }
        Ok(())
    }

    /// What `reference` names from within `scope`: that of its own scope, else a public one or a
    /// whole path, else that of a scope further out.
    pub fn find(
        &self,
        reference: Element,
        scope: &Scope,
        kinds: &[Kind],
    ) -> Result<usize, Diagnostic> {
        let name = reference.need("name")?;
        let within = |path: &str| self.by_path.get(&format!("{path}{name}")).copied();
        let outer =
            scope.path.rmatch_indices('.').skip(1).map(|(at, _)| within(&scope.path[..=at]));
        let candidates = [within(&scope.path), self.all.get_index_of(name), within("")];
        let is_wanted = |index: &usize| kinds.contains(&self.all[*index].kind);
        candidates.into_iter().chain(outer).flatten().find(is_wanted).ok_or_else(|| {
            const MOST_SUGGESTED: usize = 2000;
            let known = self.all.iter().filter(|(_, definition)| kinds.contains(&definition.kind));
            let noun = reference.tag().replace('-', " ");
            reference.error(
                format!("the {noun} `{name}` is not defined in the files given"),
                suggest(name, known.map(|(name, _)| name.as_str()).take(MOST_SUGGESTED)),
            )
        })
    }

    pub fn name(&self, index: usize) -> &str {
        self.all.get_index(index).map_or("", |(name, _)| name)
    }
}

impl<'a> Tree<'a> {
    pub fn read(roots: &[Element<'a>]) -> Result<Self> {
        let (mut tree, mut errors) = (Self::default(), Vec::new());
        for &root in roots {
            if !["opsa-mef", "open-psa"].contains(&root.tag()) {
                let cause =
                    format!("the outermost element is `<{}>`, not `<opsa-mef>`", root.tag());
                return Err(root.error(cause, "Export the tree in the Open-PSA format.").into());
            }
            errors.extend(root.descendants().filter_map(unknown_attribute).take(MOST_ERRORS));
            tree.add_content(root, &Scope::default(), &mut errors);
        }
        if let Some(root) = roots.first().filter(|_| errors.is_empty())
            && tree.events.all.values().all(|definition| definition.kind != Kind::Gate)
        {
            errors
                .push(root.error("no gate is defined", "Name the file that holds the fault tree."));
        }
        errors.truncate(MOST_ERRORS);
        Error::unless_empty(errors).map(|()| tree)
    }

    fn add_content(&mut self, container: Element<'a>, scope: &Scope, errors: &mut Vec<Diagnostic>) {
        self.label = self.label.take().or_else(|| container.label());
        for element in container.content() {
            let outcome = scope.with_role(element).and_then(|scope| {
                let name = element.attribute("name").unwrap_or_default();
                let path = match element.tag() {
                    "model-data" => scope.path.clone(),
                    "define-fault-tree" | "define-component" => {
                        format!("{}{name}.", scope.path).into()
                    }
                    _ => return self.define(element, scope),
                };
                self.add_content(element, &Scope { path, ..scope }, errors);
                Ok(())
            });
            errors.extend(outcome.err());
        }
    }

    fn define(&mut self, element: Element<'a>, scope: Scope) -> Result<(), Diagnostic> {
        let of_kind = |kind| Definition { kind, element, scope: scope.clone() };
        match element.tag() {
            "define-gate" => self.events.define(element, of_kind(Kind::Gate)),
            "define-basic-event" => self.events.define(element, of_kind(Kind::BasicEvent)),
            "define-house-event" => self.events.define(element, of_kind(Kind::HouseEvent)),
            "define-parameter" => self.parameters.define(element, of_kind(Kind::Parameter)),
            "define-CCF-group" => {
                let mut members = element.child("members")?.children();
                members.try_for_each(|member| self.events.define(member, of_kind(Kind::BasicEvent)))
            }
            _ => Err(element.refusal()),
        }
    }
}

/// A dialect's attribute may change what an element means.
fn unknown_attribute(element: Element) -> Option<Diagnostic> {
    let known: &[&str] = match element.tag() {
        "opsa-mef" | "open-psa" => &["name", "version", "id", "author"],
        "define-fault-tree" | "define-component" | "define-gate" | "define-basic-event"
        | "define-house-event" => &["name", "role"],
        "define-parameter" => &["name", "role", "unit"],
        "define-CCF-group" => &["name", "role", "model"],
        "gate" | "basic-event" | "house-event" => &["name"],
        "event" => &["name", "type"],
        "parameter" => &["name", "unit"],
        "system-mission-time" | "mission-time" => &["unit"],
        "attribute" => &["name", "value", "type"],
        "float" | "int" | "bool" | "constant" => &["value"],
        "atleast" => &["min"],
        "factor" => &["level"],
        "and" | "or" | "not" | "exponential" | "members" | "distribution" | "factors"
        | "model-data" => &[],
        "add" | "sub" | "mul" | "div" | "min" | "max" | "neg" | "exp" | "log" | "sqrt" | "pow" => {
            &[]
        }
        tag if tag.ends_with("-deviate") || tag == "histogram" || tag == "bin" => &[],
        // Any other element is refused as a whole, if it is used.
        _ => return None,
    };
    let unknown = element.attribute_names().find(|name| !known.contains(name))?;
    let cause =
        format!("`<{}>` has the attribute `{unknown}`, which is not Open-PSA's", element.tag());
    Some(element.error(cause, "Write out what it means, and remove it."))
}
