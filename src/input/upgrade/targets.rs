//! From mends to the values of a file's text that they change.

use crate::diagnostic::{Change, Diagnostic, Mend, Place};
use crate::yaml::layout::{Piece, PieceId, Shape};
use indexmap::IndexMap;
use rustc_hash::FxHashMap;
use serde_json::{Map, Value};

/// What is to change in one file.
#[derive(Default)]
pub struct Targets {
    /// The keys that each mapping gets. An alias gets them by becoming one that merges it.
    pub additions: IndexMap<PieceId, Map<String, Value>>,
    /// The new value of each key.
    pub replacements: IndexMap<PieceId, Value>,
    /// The key of each value that has one.
    pub keys: FxHashMap<PieceId, PieceId>,
}

impl Targets {
    pub fn of(pieces: &[Piece], mends: &[&Mend]) -> Result<Self, Diagnostic> {
        let entries = pieces.iter().flat_map(Piece::entries);
        let mut targets =
            Self { keys: entries.map(|(key, value)| (value, key)).collect(), ..Self::default() };
        let mut starting_at = FxHashMap::<usize, Vec<PieceId>>::default();
        for (id, piece) in pieces.iter().enumerate() {
            let mark = targets.keys.get(&id).map_or(&piece.mark, |&key| &pieces[key].mark);
            starting_at.entry(mark.start).or_default().push(id);
        }
        for Mend { place, change } in mends.iter().copied() {
            let found =
                targets.value_at(place, pieces, &starting_at).ok_or_else(|| by_hand(place))?;
            match change {
                Change::Add(keys) => {
                    targets.add(pieces, found, keys).ok_or_else(|| by_hand(place))?
                }
                Change::Replace(value) => drop(targets.replacements.insert(found, value.clone())),
            }
        }
        targets.shield_mergers(pieces);
        // An alias mostly lacks what its anchor does, so it waits to see whether that is enough.
        let is_alias = |id: &PieceId| matches!(pieces[*id].shape, Shape::Alias(_));
        if !targets.additions.keys().all(is_alias) {
            targets.additions.retain(|id, _| !is_alias(id));
        }
        Ok(targets)
    }

    /// A message points at a value's key if it has one, and else at the value itself.
    fn value_at(
        &self,
        place: &Place,
        pieces: &[Piece],
        starting_at: &FxHashMap<usize, Vec<PieceId>>,
    ) -> Option<PieceId> {
        let Some(pointer) = &place.pointer else { return Some(0) };
        let bytes = pointer.bytes();
        let is_meant = |id: &PieceId| match self.keys.get(id) {
            Some(&key) => bytes.end >= pieces[key].mark.end,
            None => pieces[*id].mark == bytes && !matches!(pieces[*id].shape, Shape::Scalar(_)),
        };
        starting_at.get(&bytes.start)?.iter().copied().rfind(is_meant)
    }

    /// `None` if the value is no mapping, or is to get two values for one key.
    fn add(&mut self, pieces: &[Piece], id: PieceId, keys: &Value) -> Option<()> {
        if !pieces[id].is_map() && !matches!(pieces[id].shape, Shape::Alias(_)) {
            return None;
        }
        for (key, new) in keys.as_object()? {
            match entry(pieces, id, key) {
                Some(old) if pieces[old].says("null") || pieces[old].says("~") || new.is_null() => {
                    self.replacements.insert(old, new.clone());
                }
                Some(old) if new.is_object() => self.add(pieces, old, new)?,
                Some(_) => {}
                None if only_blanks(new) => {}
                None => merge(self.additions.entry(id).or_default(), key, new)?,
            }
        }
        Some(())
    }

    /// A mapping that merges an anchor with `<<` would inherit its new keys, which may not suit it.
    fn shield_mergers(&mut self, pieces: &[Piece]) {
        let anchored = self.additions.iter().filter(|&(&id, _)| pieces[id].anchor != 0);
        let new_keys: FxHashMap<usize, Vec<String>> = anchored
            .map(|(&id, keys)| (pieces[id].anchor, keys.keys().cloned().collect()))
            .collect();
        for id in (0..pieces.len()).filter(|_| !new_keys.is_empty()) {
            let Some(merged) = entry(pieces, id, "<<") else { continue };
            let listed = if pieces[merged].shape == Shape::List {
                &pieces[merged].children[..]
            } else {
                &[]
            };
            for &source in listed.iter().chain([&merged]) {
                let anchor = match pieces[source].shape {
                    Shape::Alias(anchor) => anchor,
                    _ => pieces[source].anchor,
                };
                for key in new_keys.get(&anchor).into_iter().flatten() {
                    if entry(pieces, id, key).is_none() {
                        self.additions.entry(id).or_default().entry(key).or_insert(Value::Null);
                    }
                }
            }
        }
    }
}

pub fn by_hand(place: &Place) -> Diagnostic {
    let cause = "the upgrade cannot write here without changing another value, through an anchor or an alias";
    Diagnostic::new(cause, "Run `bywire check`, and write in by hand what it asks for.").at(place)
}

/// The value under a key that the mapping has itself.
fn entry(pieces: &[Piece], map: PieceId, name: &str) -> Option<PieceId> {
    pieces[map].entries().find(|&(key, _)| pieces[key].says(name)).map(|(_, value)| value)
}

fn only_blanks(value: &Value) -> bool {
    value.as_object().map_or(value.is_null(), |keys| keys.values().all(only_blanks))
}

/// `None` if the key has another value already.
fn merge(keys: &mut Map<String, Value>, key: &str, new: &Value) -> Option<()> {
    match (keys.entry(key).or_insert_with(|| new.clone()), new) {
        (Value::Object(inner), Value::Object(more)) => {
            more.iter().try_for_each(|(key, new)| merge(inner, key, new))
        }
        (old, new) => (old == new).then_some(()),
    }
}
