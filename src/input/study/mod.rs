//! A study: read, checked, and with every name resolved.

pub(super) mod block;
pub(super) mod function;
pub(super) mod mission;
pub(super) mod network;
pub(super) mod own_chain;
mod routes;
mod shelf;
#[cfg(test)]
mod tests;

use super::builtin::Kind;
use super::source::Source;
use super::yaml::{Document, Fields, Loaded, Node};
use super::{catalog, emi};
use crate::diagnostic::{Diagnostic, Error, Result};
use crate::study::{AsilMetrics, Function, Mission, Objective, Study};
use crate::units::parse;
use block::Blocks;
use shelf::{MOST_RESOURCES, Shelf, Sort};
use std::path::Path;

pub const KEYS: &[&str] = &[
    "version",
    "name",
    "description",
    "catalogs",
    "parts",
    "buses",
    "mission",
    "blocks",
    "network",
    "routes",
    "functions",
    "asil_metrics",
    "limits",
    "objective",
];
pub const OBJECTIVES: [(&str, Objective); 2] =
    [("cost", Objective::Cost), ("risk", Objective::Risk)];

/// What a file is read for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Purpose {
    Design,
    /// Listing its parts, for which it needs no mission, blocks or functions.
    Parts,
}

/// Reads the built-in study of that name, or else the YAML or JSON file at that path.
pub fn load_study(name_or_path: impl AsRef<Path>) -> Result<Study> {
    let source = Source::named(Kind::Study, name_or_path.as_ref())?;
    if source.is_spreadsheet() && name_or_path.as_ref().extension().is_none_or(|e| e != "txt") {
        let path = name_or_path.as_ref().display();
        let remedy = format!("Make a study of a parts table with `bywire init --parts {path}`.");
        return Err(Error::new(format!("{path} is a table, not a study"), remedy));
    }
    finish(source.open()?, &source.name(), Purpose::Design)
}

/// Reads a study from `text`. `label` names it in messages, and its paths start at `base_dir`.
pub fn parse_study(text: &str, label: &str, base_dir: impl AsRef<Path>) -> Result<Study> {
    let name = Path::new(label).file_stem().unwrap_or_default().to_string_lossy();
    finish(Document::parse(text, label, base_dir.as_ref())?, &name, Purpose::Design)
}

/// Reads a study or a catalog for its parts alone, so the result may have no blocks or functions.
///
/// It holds all the parts of the user's own catalogs, and those of the built-in ones that blocks
/// name; all of them, if there are no blocks. Without a mission it has the usual one.
pub fn load_parts(name_or_path: impl AsRef<Path>) -> Result<Study> {
    let path = name_or_path.as_ref();
    let catalog = path.to_str().and_then(|name| Kind::Catalog.find(name)).map(Source::Builtin);
    let source = catalog.map_or_else(|| Source::named(Kind::Study, path), Ok)?;
    if !source.is_spreadsheet() {
        return finish(source.open()?, &source.name(), Purpose::Parts);
    }
    load_catalog(&source)
}

/// A whole catalog, as a study with the usual mission and nothing to design.
pub fn load_catalog(source: &Source) -> Result<Study> {
    let Loaded { value, warnings, files } = catalog::load(source)?;
    let mut shelf = Shelf::default();
    shelf.list(value.entries, false);
    shelf.take_the_rest(true);
    Ok(Study {
        description: value.description,
        warnings,
        files,
        ..of_parts(source.name(), shelf, mission::usual())?
    })
}

fn finish(document: Document, name: &str, purpose: Purpose) -> Result<Study> {
    let Loaded { value, warnings, files } = document.read(|node| read(node, name, purpose))?;
    Ok(Study { warnings, files, ..value })
}

/// A study with nothing to design.
fn of_parts(name: String, shelf: Shelf, mission: Mission) -> Result<Study> {
    let resources = shelf.resources();
    if resources.len() > MOST_RESOURCES {
        return Err(Error::new(
            format!("the parts use over {MOST_RESOURCES} resources"),
            "Name fewer.",
        ));
    }
    Ok(Study {
        version: 1,
        name,
        description: None,
        parts: shelf.into_parts(&resources),
        mission,
        blocks: Vec::new(),
        network: None,
        routes: Vec::new(),
        functions: Vec::new(),
        asil_metrics: AsilMetrics { spfm: true, lfm: true },
        cost_limit: None,
        resources,
        objective: Objective::Cost,
        warnings: Vec::new(),
        files: Vec::new(),
    })
}

/// Parts are numbered before buses, so that a resolved study numbers them as its original does.
fn read(node: Node, default_name: &str, purpose: Purpose) -> Option<Study> {
    if node.peek("meets_targets").is_some() {
        return node.fail(
            "this is a saved result, not a study",
            "Name its study, and give this with `--design`.",
        );
    }
    let fields = node.file_fields(KEYS)?;
    let section = |key| if purpose == Purpose::Design { fields.need(key) } else { fields.get(key) };
    let mission = section("mission").and_then(mission::read).unwrap_or_else(mission::usual);
    let mut shelf = Shelf::default();
    if let Some(list) = fields.get("catalogs") {
        shelf.add_catalogs(list);
    }
    shelf.define(Sort::Part, fields.get("parts"));
    let listed = if fields.has("network") { fields.get("blocks") } else { section("blocks") };
    let mut blocks =
        listed.map_or(Some(Blocks::new()), |node| block::read_all(node, &mut shelf))?;
    shelf.define(Sort::Bus, fields.get("buses"));
    let has_routes = routes::are_given(fields);
    let network =
        fields.get("network").and_then(|n| network::read(n, has_routes, &mut shelf, &mut blocks));
    let routes = routes::read(fields, network.as_ref());
    let functions = section("functions").and_then(|node| functions(node, &blocks));
    if purpose == Purpose::Parts {
        shelf.take_the_rest(blocks.is_empty());
    }
    let name = fields.string("name").unwrap_or_else(|| default_name.into());
    let mut study = node.accept(of_parts(name, shelf, mission))?;
    read_goals(fields, &mut study, blocks.values().all(Option::is_some));
    study.version = fields.version().unwrap_or(1);
    study.description = fields.string("description");
    study.blocks = blocks.into_values().collect::<Option<_>>()?;
    (study.network, study.routes, study.functions) =
        (network, routes?, functions.unwrap_or_default());
    if !node.has_errors() && !study.functions.is_empty() {
        warn_of_idle_pieces(fields, &study);
    }
    Some(study)
}

fn functions(node: Node, blocks: &Blocks) -> Option<Vec<Function>> {
    let functions: Vec<_> =
        node.entries()?.into_iter().map(|f| function::read(f, blocks)).collect();
    if functions.is_empty() {
        return node.fail("the study has no function", "Add one, with the blocks that it `needs`.");
    }
    functions.into_iter().collect()
}

/// `asil_metrics`, `objective` and `limits`. `has_all_parts` says whether every resource is known.
fn read_goals(fields: Fields, study: &mut Study, has_all_parts: bool) {
    if let Some(metrics) = fields.get("asil_metrics").and_then(asil_metrics) {
        study.asil_metrics = metrics;
    }
    if let Some(objective) = fields.get("objective").and_then(|node| node.choice(&OBJECTIVES)) {
        study.objective = objective;
    }
    for node in fields.get("limits").and_then(Node::entries).unwrap_or_default() {
        let limit = if node.is_null() { None } else { node.parse(parse::amount) };
        match study.resources.iter_mut().find(|resource| resource.name == node.key()) {
            Some(resource) => resource.limit = limit,
            None if node.key() == "cost" => study.cost_limit = limit,
            None if has_all_parts => {
                let used = study.resources.iter().map(|resource| resource.name.as_str());
                let remedy = match study.resources.is_empty() {
                    true => "Add it to the parts' `uses`, or limit only `cost`.".into(),
                    false => node.suggest(node.key(), used.chain(["cost"])),
                };
                node.error(format!("no part uses the resource {}", node.title()), remedy);
            }
            None => {}
        }
    }
}

fn asil_metrics(node: Node) -> Option<AsilMetrics> {
    let metrics = ["pmhf", "spfm", "lfm"].map(|name| (name, name));
    let named = node.list(|metric| metric.choice(&metrics))?;
    if !named.contains(&"pmhf") {
        return node.fail("`asil_metrics` lacks `pmhf`, which every ASIL rests on", "Add `pmhf`.");
    }
    Some(AsilMetrics { spfm: named.contains(&"spfm"), lfm: named.contains(&"lfm") })
}

fn warn_of_idle_pieces(fields: Fields, study: &Study) {
    let mut needed = vec![false; study.blocks.len()];
    study.functions.iter().for_each(|f| f.needs.visit(&mut |block| needed[block] = true));
    for (block, _) in study.blocks.iter().zip(needed).filter(|(_, needed)| !needed) {
        let cause = format!(
            "no function needs `{}`, so it is paid for and its failures do not count",
            block.name
        );
        let warning = Diagnostic::new(cause, "Add it to a function's `needs`, or remove it.");
        fields.node.record_warning(warning.at(&block.place));
    }
    if let Some(node) = fields.get("mission") {
        mission::warn_of_idle_keys(node, study);
    }
    emi::warnings(study).into_iter().for_each(|warning| fields.node.record_warning(warning));
}
