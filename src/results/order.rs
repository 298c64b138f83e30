//! Maps that are sorted by name in the library, and in the study's order in every file.

use indexmap::IndexMap;
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use std::collections::BTreeMap;

/// The place of an entry in its study. It takes no part in comparisons.
#[derive(Clone, Copy, Default)]
pub struct Position(pub usize);

impl PartialEq for Position {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl std::fmt::Debug for Position {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.0.fmt(f)
    }
}

/// An entry of such a map.
pub trait Placed {
    fn position(&self) -> Position;
    fn place(&mut self, position: Position);
}

/// The entries in the order in which they come.
pub fn placed<T: Placed>(entries: impl IntoIterator<Item = (String, T)>) -> BTreeMap<String, T> {
    let place = |(at, (name, mut entry)): (usize, (String, T))| {
        entry.place(Position(at));
        (name, entry)
    };
    entries.into_iter().enumerate().map(place).collect()
}

/// The entries in the study's order.
pub fn in_order<T: Placed>(map: &BTreeMap<String, T>) -> Vec<(&String, &T)> {
    let mut entries: Vec<_> = map.iter().collect();
    entries.sort_by_key(|(_, entry)| entry.position().0);
    entries
}

pub fn serialize<T: Placed + Serialize, S: Serializer>(
    map: &BTreeMap<String, T>,
    to: S,
) -> Result<S::Ok, S::Error> {
    to.collect_map(in_order(map))
}

pub fn deserialize<'de, T: Placed + Deserialize<'de>, D: Deserializer<'de>>(
    from: D,
) -> Result<BTreeMap<String, T>, D::Error> {
    IndexMap::<String, T>::deserialize(from).map(placed)
}

/// Implements [`Placed`] by the path to a [`Position`].
macro_rules! placed_by {
    ($type:ty, $($field:ident).+) => {
        impl $crate::results::order::Placed for $type {
            fn position(&self) -> $crate::results::order::Position {
                self.$($field).+
            }

            fn place(&mut self, position: $crate::results::order::Position) {
                self.$($field).+ = position;
            }
        }
    };
}
pub(crate) use placed_by;
