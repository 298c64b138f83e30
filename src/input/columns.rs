//! The key `columns`, which says which column of a table is which.

use super::forms::{name, named, one_or_more};
use crate::columns::ColumnRoles;
use crate::yaml::{Fields, Node};
use serde_json::{Map, Value};

/// Runs `reader` with the roles under `columns` in force, and refuses those that it did not use.
pub fn applying<T>(fields: Fields, reader: impl FnOnce() -> Option<T>) -> Option<T> {
    let mut given = Vec::new();
    for role in fields.get("columns").and_then(Node::entries).unwrap_or_default() {
        for title in role.items() {
            let column_roles =
                title.text().map(|text| ColumnRoles::default().with(role.key(), text));
            column_roles.iter().for_each(|column_roles| title.add_roles(column_roles));
            given.extend(column_roles.map(|column_roles| (title, column_roles)));
        }
    }
    let value = reader().filter(|_| !fields.node.has_errors())?;
    for (title, column_roles) in given {
        title.accept(column_roles.check_used());
    }
    Some(value)
}

pub fn write(roles: &ColumnRoles) -> Value {
    let mut written = Map::new();
    for (role, _) in roles.pairs() {
        let titles = roles.pairs().filter(|&(other, _)| other == role);
        written.insert(role.into(), titles.map(|(_, title)| title).collect());
    }
    written.into()
}

pub fn schema() -> Value {
    named(one_or_more(name("The title of the column that has this role, or is to be ignored.")))
}
