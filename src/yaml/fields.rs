//! A mapping with a fixed set of keys.

use super::node::Node;
use super::tree::Entry;
use crate::diagnostic::Diagnostic;
use crate::units::decimal::quoted;
use crate::units::parse::{self, Parsed};

/// The latest version of the file formats. Files of every earlier one stay readable.
pub const VERSION: u32 = 2;

/// A mapping whose keys have been checked.
#[derive(Debug, Clone, Copy)]
pub struct Fields<'a> {
    /// The mapping itself.
    pub node: Node<'a>,
    entries: &'a [Entry],
}

impl<'a> Node<'a> {
    /// A mapping that may have the given keys. Any other is an error, and reading goes on.
    pub fn fields(self, keys: &[&str]) -> Option<Fields<'a>> {
        Fields::new(self, keys, |_| false)
    }

    /// The same for the top of a file, with its `version` checked. `$schema` is for editors, and
    /// keys that start with `x-` are a home for anchors.
    pub fn file_fields(self, keys: &[&str]) -> Option<Fields<'a>> {
        let fields = Fields::new(self, keys, |key| key == "$schema" || key.starts_with("x-"))?;
        fields.check_version();
        Some(fields)
    }
}

impl<'a> Fields<'a> {
    fn new(node: Node<'a>, keys: &[&str], is_free: fn(&str) -> bool) -> Option<Self> {
        let entries = node.raw_entries()?;
        for entry in
            entries.iter().filter(|entry| !keys.contains(&&*entry.key) && !is_free(&entry.key))
        {
            let (name, stray) = (&*entry.key, node.entry(entry));
            let error = if name.split_once(':').is_some_and(|(key, _)| keys.contains(&key)) {
                Diagnostic::new(
                    format!("{} lacks a space", stray.title()),
                    "Put one after the colon.",
                )
            } else {
                let remedy = stray.suggest(name, keys.iter().copied());
                Diagnostic::new(format!("unknown key {}", quoted(name)), remedy)
            };
            stray.record(error.at(&stray.key_place()));
        }
        Some(Self { node, entries })
    }

    /// The value under `key`, unless it is absent or `null`. It records nothing.
    pub fn get(self, key: &str) -> Option<Node<'a>> {
        self.node.peek(key).filter(|node| !node.is_null())
    }

    pub fn has(self, key: &str) -> bool {
        self.get(key).is_some()
    }

    /// The value under `key`; an error if there is none.
    pub fn need(self, key: &str) -> Option<Node<'a>> {
        self.get(key).or_else(|| self.lacks(&[key]))
    }

    /// `None` if the key is absent, or if its value is wrong, which is recorded.
    pub fn optional<T>(self, key: &str, parser: impl FnOnce(&str) -> Parsed<T>) -> Option<T> {
        self.get(key)?.parse(parser)
    }

    pub fn required<T>(self, key: &str, parser: impl FnOnce(&str) -> Parsed<T>) -> Option<T> {
        self.need(key)?.parse(parser)
    }

    /// Optional free text, such as a description.
    pub fn string(self, key: &str) -> Option<String> {
        self.get(key).filter(|node| !node.is_blank())?.text().map(Into::into)
    }

    /// The value under exactly one of `keys`; [`Node::key`] says which.
    pub fn one_of(self, keys: &[&str]) -> Option<Node<'a>> {
        let mut given = keys.iter().filter_map(|key| self.get(key));
        match (given.next(), given.next()) {
            (Some(only), None) => Some(only),
            (None, _) => self.lacks(keys),
            (Some(first), Some(second)) => second.fail(
                format!("{} and {} exclude each other", first.title(), second.title()),
                "Keep one of them.",
            ),
        }
    }

    /// The `version` at the top of a file. A file without one is version 1.
    fn version(self) -> Option<u32> {
        let Some(node) = self.get("version") else { return Some(1) };
        let typed = node.text()?;
        (1..=VERSION).find(|&known| parse::number(typed) == Ok(known.into()))
    }

    pub fn check_version(self) {
        if let Some(node) = self.get("version").filter(|_| self.version().is_none())
            && let Some(version) = node.text()
        {
            node.error(
                format!("this bywire reads versions 1 to {VERSION}, not version {version}"),
                format!("Use a newer bywire, or write `version: {VERSION}`."),
            );
        }
    }

    fn lacks<T>(self, keys: &[&str]) -> Option<T> {
        // A misspelt key has had its error, which names the right one.
        let misspelt = |key: &&str| {
            let near =
                |typed: &str| typed.len() < 40 && strsim::osa_distance(typed, key) <= key.len() / 4;
            self.entries.iter().any(|entry| &*entry.key != *key && near(&entry.key.to_lowercase()))
        };
        if self.node.has_errors() && keys.iter().any(misspelt) {
            return None;
        }
        let (names, remedy) = match keys {
            [key] => (format!("`{key}`"), "Add it."),
            _ => (format!("one of `{}`", keys.join("`, `")), "Add the one that fits."),
        };
        self.node.fail(format!("{} needs {names}", self.node.title()), remedy)
    }
}
