//! Parts and buses, from a study, a YAML catalog or a parts table.

pub mod failure;
pub mod part;
mod table;

use super::source::Source;
use super::yaml::{Loaded, Node};
use crate::diagnostic::{Place, Result};
use crate::study::{Failure, Part};
use crate::units::{Probability, Rate};

pub const KEYS: &[&str] = &["version", "description", "parts", "buses"];
/// The most grades of one part.
pub const MOST_GRADES: usize = 100;

/// A part or a bus whose resources are still named, because no study has numbered them.
#[derive(Debug, Clone)]
pub struct Entry {
    pub part: Part,
    pub uses: Vec<(String, f64)>,
}

/// The parts of a catalog, and then its buses.
#[derive(Debug, Clone)]
pub struct Catalog {
    pub description: Option<String>,
    pub entries: Vec<Entry>,
}

pub fn load(source: &Source) -> Result<Loaded<Catalog>> {
    match source.table() {
        Some(path) => table::load(path),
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
    let fields = node.file_fields(KEYS)?;
    let section = |key| fields.get(key).map_or(Some(Vec::new()), Node::entries);
    let (parts, buses) = (section("parts"), section("buses"));
    let mut entries: Vec<Option<Entry>> = parts?.into_iter().map(part::part).collect();
    entries.extend(buses?.into_iter().map(part::bus));
    if entries.is_empty() {
        return node.fail("the catalog is empty", "Add `parts` or `buses`.");
    }
    let description = fields.string("description");
    Some(Catalog { description, entries: entries.into_iter().collect::<Option<_>>()? })
}

/// A part with every default, and no grade yet.
fn bare_part(name: &str, place: Place) -> Part {
    Part {
        name: name.into(),
        description: None,
        failure: Failure::Rate(Rate(0.0)),
        grades: Vec::new(),
        uses: Vec::new(),
        safe_fraction: Probability::ZERO,
        coverage: None,
        latent_coverage: None,
        self_heating: 0.0,
        min_cycle: None,
        error_factor: None,
        source: None,
        bus: None,
        place,
    }
}
