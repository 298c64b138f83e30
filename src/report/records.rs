//! A list of flat results as a table, so that its CSV and its JSON cannot disagree.

use super::table::{Cell, Table};
use serde::Serialize;
use serde_json::Value;

/// A column for each field of a record that is no list or map, and a row for each record.
pub fn tabulate<T: Serialize + Default>(records: &[T]) -> Table {
    headed_by(records.first().unwrap_or(&T::default()), records)
}

/// The same with the columns of `sample`.
pub fn headed_by<T: Serialize>(sample: &T, records: &[T]) -> Table {
    let mut table = Table::new(fields(sample).map(|(key, _)| key));
    for record in records {
        table.push(fields(record).map(|(_, cell)| cell).collect());
    }
    table
}

/// The same for one record.
pub fn single(record: &impl Serialize) -> Table {
    let (header, cells): (Vec<String>, Vec<Cell>) = fields(record).unzip();
    Table { header, rows: vec![cells], ..Table::default() }
}

/// The fields of a record that are no list or map.
pub fn fields<T: Serialize>(record: &T) -> impl Iterator<Item = (String, Cell)> + use<T> {
    let Ok(Value::Object(fields)) = serde_json::to_value(record) else {
        unreachable!("a record is a struct")
    };
    fields.into_iter().filter_map(|(key, value)| {
        let cell = match value {
            Value::Null => Cell::Empty,
            Value::Bool(flag) => flag.into(),
            Value::Number(number) => number.as_f64().into(),
            Value::String(text) => text.into(),
            Value::Array(_) | Value::Object(_) => return None,
        };
        Some((key, cell))
    })
}
