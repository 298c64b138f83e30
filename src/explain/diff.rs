//! Two results side by side. They go by names, so they may come from different studies.

use crate::units::tolerance::equal;
use indexmap::{IndexMap, IndexSet};

/// The part of a result that an entry belongs to.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Section {
    Block,
    Design,
    Function,
    Route,
    Target,
}

/// Names an entry: whose it is, and its key in JSON.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Key {
    pub section: Section,
    pub of: String,
    pub figure: String,
}

#[derive(Debug, Clone, PartialEq)]
pub enum Entry {
    Number(f64),
    Text(String),
}

/// A design and its figures, without its study.
#[derive(Debug, Clone, Default)]
pub struct Snapshot {
    pub meets_targets: bool,
    pub entries: IndexMap<Key, Entry>,
}

/// One entry of both results; `None` where a result lacks it.
#[derive(Debug, Clone, Copy)]
pub struct Pair<'a> {
    pub key: &'a Key,
    pub first: Option<&'a Entry>,
    pub second: Option<&'a Entry>,
}

impl Pair<'_> {
    pub fn numbers(&self) -> Option<(f64, f64)> {
        match (self.first?, self.second?) {
            (&Entry::Number(first), &Entry::Number(second)) => Some((first, second)),
            _ => None,
        }
    }

    /// Rounding is no change.
    pub fn has_changed(&self) -> bool {
        self.numbers().map_or(self.first != self.second, |(first, second)| !equal(first, second))
    }
}

/// Every entry of either, section by section.
pub fn pairs<'a>(first: &'a Snapshot, second: &'a Snapshot) -> Vec<Pair<'a>> {
    let keys: IndexSet<&Key> = first.entries.keys().chain(second.entries.keys()).collect();
    let pair = |key| Pair { key, first: first.entries.get(key), second: second.entries.get(key) };
    let mut pairs: Vec<Pair> = keys.into_iter().map(pair).collect();
    pairs.sort_by_key(|pair| pair.key.section);
    pairs
}
