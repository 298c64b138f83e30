//! The keys of one kind of mapping, in one table for the reader, the schema and the writer.

use crate::yaml::{Fields, Node};
use serde_json::{Map, Value};

/// Made by [`keys!`].
pub struct Keys<T: 'static> {
    pub names: &'static [&'static str],
    pub rows: &'static [Row<T>],
}

pub struct Row<T> {
    pub schema: fn() -> Value,
    pub read: fn(&mut T, Node),
    /// `None` for a key that is read and written by hand.
    pub write: Option<fn(&T) -> Value>,
}

impl<T> Keys<T> {
    /// Sets the field of each key that is given and has a form. The others keep their defaults.
    pub fn read(&self, fields: Fields, mut value: T) -> T {
        for (name, row) in self.names.iter().zip(self.rows) {
            fields.get(name).into_iter().for_each(|node| (row.read)(&mut value, node));
        }
        value
    }

    /// The fields that differ from those of `usual`, and the keys `by_hand`, in the table's order.
    pub fn write(&self, value: &T, usual: &T, mut by_hand: Value) -> Value {
        let mut written = Map::new();
        for (&name, row) in self.names.iter().zip(self.rows) {
            let value = match row.write {
                Some(write) => Some(write(value)).filter(|value| *value != write(usual)),
                None => by_hand.as_object_mut().and_then(|rest| rest.remove(name)),
            };
            written
                .extend(value.filter(|value| !value.is_null()).map(|value| (name.into(), value)));
        }
        debug_assert!(by_hand.as_object().is_none_or(Map::is_empty), "no row for {by_hand}");
        written.into()
    }

    /// The `properties` of a JSON Schema.
    pub fn schema(&self) -> Value {
        self.names.iter().zip(self.rows).map(|(&name, row)| (name, (row.schema)())).collect()
    }
}

/// A table of keys for a struct. `name: FORM => "description";` is a key that fills the field of
/// its name; `name => schema;` is one that is read and written by hand. The struct's other fields
/// are listed at the end, so that a new field does not compile until it has a row.
macro_rules! keys {
    ($type:ident { $($name:ident $(: $form:ident)? => $about:expr;)* } $(others { $($other:ident),* })?) => {{
        $crate::input::keys::keys!(@whole $type [$($name $($form)?,)*] $([$($other),*])?);
        $crate::input::keys::Keys::<$type> {
            names: &[$(stringify!($name)),*],
            rows: &[$($crate::input::keys::keys!(@row $name $($form)? => $about)),*],
        }
    }};
    (@row $name:ident => $schema:expr) => {
        $crate::input::keys::Row { schema: || $schema, read: |_, _| {}, write: None }
    };
    (@row $name:ident $form:ident => $about:expr) => {
        $crate::input::keys::Row {
            schema: || ($form.schema)($about),
            read: |value, node| {
                if let Some(read) = ($form.read)(node) {
                    value.$name = read.into();
                }
            },
            write: Some(|value| Option::from(value.$name.to_owned()).map($form.write).into()),
        }
    };
    (@whole $type:ident [$($name:ident $($form:ident)?,)*] [$($other:ident),*]) => {
        let _ = |$type { $($($name: $crate::input::keys::keys!(@any $form),)?)* $($other: _),* }: &$type| ();
    };
    (@whole $type:ident [$($rows:tt)*]) => {};
    (@any $form:ident) => { _ };
}
pub(crate) use keys;
