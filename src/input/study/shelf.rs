//! The parts and buses that a study can name, and those that it has taken.

use crate::diagnostic::{Diagnostic, Place, suggest};
use crate::input::builtin::Kind;
use crate::input::catalog::assembly::link_items;
use crate::input::catalog::{self, Entry};
use crate::input::source::Source;
use crate::study::can::CanBus;
use crate::study::{Part, PartId, Protocol, Resource};
use crate::units::decimal::quoted;
use crate::yaml::Node;
use indexmap::IndexMap;
use std::collections::BTreeSet;

pub const MOST_CATALOGS: usize = 100;
pub const MOST_RESOURCES: usize = 100;
const MOST_SUGGESTED: usize = 1000;

/// Parts and buses are named apart.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Sort {
    Part,
    Bus,
}

enum Slot {
    Listed {
        entry: Box<Entry>,
        is_builtin: bool,
        /// Whether an earlier catalog has the name too.
        hides: bool,
    },
    Taken(PartId),
    /// Its errors have been recorded.
    Faulty,
}

impl Slot {
    fn take(&mut self, taken: &mut Vec<Entry>) -> Option<PartId> {
        if let Self::Listed { entry, .. } = self {
            taken.push((**entry).clone());
            *self = Self::Taken(taken.len() - 1);
        }
        if let Self::Taken(part) = self { Some(*part) } else { None }
    }
}

#[derive(Default)]
pub struct Shelf {
    /// By [`Sort`].
    names: [IndexMap<String, Slot>; 2],
    taken: Vec<Entry>,
    /// So many of those have had their items looked up.
    linked: usize,
    /// Whether a file could not be read, so that an unknown name may be right.
    incomplete: bool,
}

impl Shelf {
    pub fn add_catalogs(&mut self, list: Node) {
        let names = list.items();
        if names.len() > MOST_CATALOGS {
            self.incomplete = true;
            return list.error(format!("there are over {MOST_CATALOGS} catalogs"), "Merge some.");
        }
        let mut currency = None;
        for name in names {
            let source = name.source(Kind::Catalog);
            let catalog = source.as_ref().and_then(|source| match source.table() {
                Some(_) => name.absorb(catalog::load(source, &name.roles())),
                None => name.include(Kind::Catalog, catalog::read),
            });
            match catalog {
                Some(catalog) => {
                    if let Some(named) = catalog.currency {
                        let first = currency.get_or_insert_with(|| named.clone());
                        first.check(&named).unwrap_or_else(|error| name.record(error));
                    }
                    self.list(catalog.entries, matches!(source, Some(Source::Builtin(_))))
                }
                None => self.incomplete = true,
            }
        }
    }

    pub fn list(&mut self, entries: Vec<Entry>, is_builtin: bool) {
        for entry in entries {
            let names = &mut self.names[usize::from(entry.part.bus.is_some())];
            let name = entry.part.name.clone();
            let hides = names.contains_key(&name);
            names.insert(name, Slot::Listed { entry: entry.into(), is_builtin, hides });
        }
    }

    /// Gives the catalogs' parts and buses the values under the study's `amend`.
    pub fn amend(&mut self, section: Node) {
        for node in section.entries().unwrap_or_default() {
            let mut is_known = self.incomplete;
            for names in &mut self.names {
                if let Some(Slot::Listed { entry, .. }) = names.get_mut(node.key()) {
                    catalog::amendment::apply(node, entry);
                    is_known = true;
                }
            }
            if !is_known {
                let names = self.names.iter().flat_map(IndexMap::keys).map(String::as_str);
                let cause = format!("no catalog has the part or bus {}", node.title());
                node.error(cause, node.suggest(node.key(), names));
            }
        }
    }

    /// Takes the study's own `parts` or `buses`.
    pub fn define(&mut self, sort: Sort, section: Option<Node>) {
        let nodes = section.map_or(Some(Vec::new()), Node::entries);
        self.incomplete |= nodes.is_none();
        for node in nodes.unwrap_or_default() {
            let read = if sort == Sort::Part { catalog::part::part } else { catalog::part::bus };
            let slot = read(node).map_or(Slot::Faulty, |entry| {
                self.taken.push(entry);
                Slot::Taken(self.taken.len() - 1)
            });
            if self.names[sort as usize].insert(node.key().into(), slot).is_some()
                && !node.is_written_out()
            {
                node.warn(
                    format!("{} is also in a catalog; the study's own is used", node.title()),
                    "Rename it if both are meant.",
                );
            }
        }
    }

    /// The part or bus that `node` names.
    pub fn take(&mut self, sort: Sort, node: Node) -> Option<PartId> {
        let name = node.text()?;
        let Some(slot) = self.names[sort as usize].get_mut(name) else {
            return self.unknown(sort, node, name);
        };
        if let Slot::Listed { hides: true, .. } = slot {
            let cause =
                format!("{} is in two catalogs; that of the later one is used", quoted(name));
            node.warn(cause, "Rename one if both are meant.");
        }
        let part = slot.take(&mut self.taken);
        self.link().into_iter().for_each(|fault| node.record(fault));
        part
    }

    /// Takes the parts that the items of the assemblies so far name. Returns what is wrong with those.
    pub fn link(&mut self) -> Vec<Diagnostic> {
        let mut faults = Vec::new();
        for id in self.linked..self.taken.len() {
            let Some(mut assembly) = self.taken[id].part.assembly.clone() else { continue };
            let mut find = |(name, place): &(String, Place)| {
                let names = &mut self.names[Sort::Part as usize];
                if !names.contains_key(name) && !self.incomplete {
                    let remedy =
                        suggest(name, names.keys().map(String::as_str).take(MOST_SUGGESTED));
                    faults.push(
                        Diagnostic::new(format!("unknown part {}", quoted(name)), remedy).at(place),
                    );
                }
                names.get_mut(name)?.take(&mut self.taken)
            };
            let ids: Vec<Vec<_>> = assembly
                .items
                .iter()
                .map(|item| item.parts.iter().map(&mut find).collect())
                .collect();
            let ids: Option<Vec<Vec<PartId>>> =
                ids.into_iter().map(|set| set.into_iter().collect()).collect();
            if let Some(ids) = ids {
                faults.extend(link_items(self.part(id), &mut assembly, &ids, |id| self.part(id)));
                self.taken[id].part.assembly = Some(assembly);
            }
        }
        // An assembly that an item has just taken is an error already.
        self.linked = self.taken.len();
        faults
    }

    fn unknown<T>(&self, sort: Sort, node: Node, name: &str) -> Option<T> {
        if self.incomplete || node.is_saturated() {
            return None;
        }
        let (noun, section) = if sort == Sort::Part { ("part", "parts") } else { ("bus", "buses") };
        let defines = |text: &str| {
            text.lines().any(|line| {
                line.strip_prefix("  ")
                    .and_then(|l| l.split_once(':'))
                    .is_some_and(|(key, _)| key == name)
            })
        };
        let names = &self.names[sort as usize];
        let remedy = match Kind::Catalog.all().find(|catalog| defines(catalog.text)) {
            _ if self.names[1 - sort as usize].contains_key(name) => {
                "Name parts under a block's `parts`, and buses under the network's `buses`.".into()
            }
            Some(catalog) => format!("Add `{}` to the study's `catalogs`.", catalog.name),
            None if names.is_empty() => format!("Define it under `{section}`, or add `catalogs`."),
            None => return node.unknown(noun, name, names.keys().map(String::as_str)),
        };
        node.refuse(format!("unknown {noun} {}", quoted(name)), remedy)
    }

    /// Takes what no block has named from the user's catalogs, and perhaps from the built-in ones.
    pub fn take_the_rest(&mut self, builtin_too: bool) {
        for slot in self.names.iter_mut().flat_map(IndexMap::values_mut) {
            if builtin_too || matches!(slot, Slot::Listed { is_builtin: false, .. }) {
                slot.take(&mut self.taken);
            }
        }
    }

    pub fn part(&self, part: PartId) -> &Part {
        &self.taken[part].part
    }

    /// The CAN buses among `parts`, with their names.
    pub fn can_buses(&mut self, parts: &[PartId]) -> Vec<(&str, &mut CanBus)> {
        let wanted: BTreeSet<PartId> = parts.iter().copied().collect();
        let taken = self.taken.iter_mut().enumerate().filter(|(id, _)| wanted.contains(id));
        let buses =
            taken.filter_map(|(_, Entry { part, .. })| match &mut part.bus.as_mut()?.protocol {
                Protocol::Can(bus) => Some((part.name.as_str(), bus)),
                Protocol::Tdma { .. } => None,
            });
        buses.collect()
    }

    /// What the parts taken so far use, by name.
    pub fn resources(&self) -> Vec<Resource> {
        let used = self.taken.iter().flat_map(|entry| &entry.uses);
        let names: BTreeSet<&String> = used.map(|(name, _)| name).collect();
        names.into_iter().map(|name| Resource { name: name.clone(), limit: None }).collect()
    }

    pub fn into_parts(self, resources: &[Resource]) -> Vec<Part> {
        let numbered = |Entry { part, uses }| {
            let used = |resource: &Resource| uses.iter().find(|(name, _)| *name == resource.name);
            let amounts = resources.iter().map(|r| used(r).map_or(0.0, |(_, amount)| *amount));
            let states_use = resources.iter().map(|resource| used(resource).is_some()).collect();
            Part { uses: amounts.collect(), states_use, ..part }
        };
        self.taken.into_iter().map(numbered).collect()
    }
}
