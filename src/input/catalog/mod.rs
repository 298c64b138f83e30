//! Parts and buses, from a study, a YAML catalog or a parts table.

pub mod amendment;
pub mod assembly;
pub mod failure;
mod modes;
pub mod part;
pub mod price;
mod table;

use super::source::Source;
use crate::columns::ColumnRoles;
use crate::diagnostic::Result;
use crate::input::forms::{name, named, version};
use crate::input::keys::{Keys, keys};
use crate::yaml::{Loaded, Node};
pub use part::{Entry, MOST_GRADES};
pub use table::{Currency, Quantities};

pub const KEYS: Keys<Catalog> = keys!(Catalog {
    version => version();
    description => name("Free text.");
    parts => named(part::part_schema());
    buses => named(part::bus_schema());
});

/// The parts of a catalog, and then its buses.
#[derive(Debug, Clone)]
pub struct Catalog {
    pub description: Option<String>,
    pub entries: Vec<Entry>,
    /// If it is a table that has them.
    pub quantities: Option<Quantities>,
    /// If it is a table that names one.
    pub currency: Option<Currency>,
}

/// Refuses a table with quantities, which only an assembly can use.
pub fn load(source: &Source, roles: &ColumnRoles) -> Result<Loaded<Catalog>> {
    let catalog = load_with_quantities(source, roles)?;
    match catalog.value.quantities.as_ref().and_then(|quantities| quantities.refusal.clone()) {
        Some(refusal) => Err(refusal.into()),
        None => Ok(catalog),
    }
}

pub fn load_with_quantities(source: &Source, roles: &ColumnRoles) -> Result<Loaded<Catalog>> {
    match source.table() {
        Some(path) => table::load(path, roles),
        None => source.open()?.read(read),
    }
}

pub fn read(node: Node) -> Option<Catalog> {
    if let Some(key) = node.peek("catalogs").or_else(|| node.peek("blocks")) {
        return key.fail(
            format!("this file is named as a catalog, and a catalog cannot have {}", key.title()),
            "List only files of parts and buses under the study's `catalogs`.",
        );
    }
    let fields = node.file_fields(KEYS.names)?;
    let section = |key| fields.get(key).map_or(Some(Vec::new()), Node::entries);
    let (parts, buses) = (section("parts"), section("buses"));
    let mut entries: Vec<Option<Entry>> = parts?.into_iter().map(part::part).collect();
    entries.extend(buses?.into_iter().map(part::bus));
    if entries.is_empty() {
        return node.fail("the catalog is empty", "Add `parts` or `buses`.");
    }
    let description = fields.string("description");
    Some(Catalog {
        description,
        quantities: None,
        currency: None,
        entries: entries.into_iter().collect::<Option<_>>()?,
    })
}
