//! A study: read, checked, and with every name resolved.

use super::block::{self, Blocks};
use super::gates::{self, Gates};
use super::shelf::{MOST_RESOURCES, Shelf, Sort};
use super::{architectures, calendar, causes, decisions, function, mission, network, routes};
use crate::diagnostic::{Diagnostic, Error, Result};
use crate::input::builtin::Kind;
use crate::input::catalog::{amendment, part, price};
use crate::input::forms::*;
use crate::input::keys::{Keys, keys};
use crate::input::{columns, emi};
use crate::study::{AsilMetrics, Function, Mission, Objective, Study};
use crate::units::parse;
use crate::yaml::{Fields, Node};
use serde_json::{Value, json};

pub const KEYS: Keys<Study> = keys!(Study {
    version => version();
    name => name("The study's title.");
    description => name("Free text.");
    author => name("Who answers for the study. The report shows it.");
    revision => json!({"description": "The study's revision. The report shows it.", "type": ["string", "number"]});
    currency => name("What costs are in, such as EUR. It is a label: nothing is converted.");
    catalogs => one_or_more(builtin_or_path(Kind::Catalog));
    columns => columns::schema();
    amend => amendment::schema();
    parts => named(part::part_schema());
    buses => named(part::bus_schema());
    mission => object(mission::KEYS.schema(), &["lifetime"]);
    missions => named(object(mission::KEYS.schema(), &[]));
    volume => json!({"description": "The number of cars, which prices and development costs go by.", "type": ["integer", "string"]});
    warranty_cost => number("The price of one failure. Default: 0.");
    blocks => named(object(merged([block::KEYS.schema(), block::FAULT_KEYS.schema()]), &[]));
    common_causes => causes::schema();
    network => network::schema();
    routes => named(emi::schema());
    gates => named(link("entry"));
    apart => list(one_or_more(name("A decision that must share no block with the others of its group.")));
    choose => named(name("The label that this decision is fixed to."));
    functions => named(object(function::KEYS.schema(), &["needs"]));
    asil_metrics => one_or_more(json!({"description": "What an ASIL rests on. Default: all three.", "enum": ["pmhf", "spfm", "lfm"]}));
    limits => named(number("The most that the design may cost, or use of a resource."));
    objective => json!({"description": "What to lower. Default: cost.", "enum": OBJECTIVES.map(|(word, _)| word)});
});
const OBJECTIVES: [(&str, Objective); 2] = [("cost", Objective::Cost), ("risk", Objective::Risk)];

/// What a file is read for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    Design,
    /// Listing its parts, for which it needs no mission, blocks or functions.
    Parts,
}

/// A study with nothing to design.
pub fn of_parts(name: String, mut shelf: Shelf, mission: Option<Mission>) -> Result<Study> {
    Error::unless_empty(shelf.link())?;
    let resources = shelf.resources();
    if resources.len() > MOST_RESOURCES {
        return Err(Error::new(
            format!("the parts use over {MOST_RESOURCES} resources"),
            "Name fewer.",
        ));
    }
    let parts = shelf.into_parts(&resources);
    let usual = || Mission { calendar: calendar::usual_for(&parts), ..mission::usual() };
    let mission = mission.unwrap_or_else(usual);
    Ok(Study {
        name,
        description: None,
        author: None,
        revision: None,
        currency: None,
        parts,
        mission,
        missions: Vec::new(),
        volume: None,
        warranty_cost: 0.0,
        common_causes: Vec::new(),
        blocks: Vec::new(),
        network: None,
        routes: Vec::new(),
        functions: Vec::new(),
        gates: Vec::new(),
        named_gates: Vec::new(),
        decisions: Vec::new(),
        loads: Vec::new(),
        apart: Vec::new(),
        asil_metrics: AsilMetrics { spfm: true, lfm: true },
        cost_limit: None,
        resources,
        objective: Objective::Cost,
        warnings: Vec::new(),
        files: Vec::new(),
        inputs: Vec::new(),
        origin: None,
    })
}

/// Parts are numbered before buses, so that a resolved study numbers them as its original does.
pub fn read(node: Node, default_name: &str, purpose: Purpose) -> Option<Study> {
    if node.peek("meets_targets").is_some() {
        return node.fail(
            "this is a saved result, not a study",
            "Name its study, and give this with `--design`.",
        );
    }
    let fields = node.file_fields(KEYS.names)?;
    columns::applying(fields, || read_sections(fields, default_name, purpose))
}

fn read_sections(fields: Fields, default_name: &str, purpose: Purpose) -> Option<Study> {
    let node = fields.node;
    let section = |key| if purpose == Purpose::Design { fields.need(key) } else { fields.get(key) };
    let mission = section("mission").and_then(mission::read);
    let mut shelf = Shelf::default();
    if let Some(list) = fields.get("catalogs") {
        shelf.add_catalogs(list);
    }
    if let Some(section) = fields.get("amend") {
        shelf.amend(section);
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
    let mut gates = Gates::new(fields.get("gates"), &blocks);
    let functions = section("functions").and_then(|node| functions(node, &mut gates));
    if purpose == Purpose::Parts {
        shelf.take_the_rest(blocks.is_empty());
    }
    let name = fields.string("name").unwrap_or_else(|| default_name.into());
    let mut study = node.accept(of_parts(name, shelf, mission))?;
    read_goals(fields, &mut study, blocks.values().all(Option::is_some));
    [study.description, study.author, study.revision, study.currency] =
        ["description", "author", "revision", "currency"].map(|key| fields.string(key));
    read_programme(fields, &mut study, purpose);
    if let Some(section) = fields.get("common_causes") {
        study.common_causes = causes::read_all(section, &blocks, &study);
    }
    let has_blocks = blocks.values().all(Option::is_some);
    gates.finish(&mut study, has_blocks)?;
    study.network =
        network.and_then(|network| network::with_producers(network, fields, &blocks, &study));
    study.blocks = blocks.into_values().collect::<Option<_>>()?;
    (study.routes, study.functions) = (routes?, functions.unwrap_or_default());
    if !node.has_errors() && !study.functions.is_empty() {
        decisions::read_rules(fields, &mut study);
        architectures::check(node, &study);
        function::shorten_outages(node, &mut study);
        check_blocks(fields, &study);
        warn_of_idle_pieces(fields, &study);
    }
    Some(study)
}

fn functions<'a>(node: Node<'a>, gates: &mut Gates<'a, '_>) -> Option<Vec<Function>> {
    let functions: Vec<_> = node.entries()?.into_iter().map(|f| function::read(f, gates)).collect();
    if functions.is_empty() {
        return node.fail("the study has no function", "Add one, with the blocks that it `needs`.");
    }
    functions.into_iter().collect()
}

/// `missions`, `volume` and `warranty_cost`.
fn read_programme(fields: Fields, study: &mut Study, purpose: Purpose) {
    if let Some(section) = fields.get("missions") {
        study.missions = mission::read_others(section, &study.mission);
    }
    study.warranty_cost = fields.get("warranty_cost").and_then(AMOUNT.read).unwrap_or(0.0);
    study.volume = fields.optional("volume", price::volume);
    for part in &mut study.parts {
        let is_told = purpose == Purpose::Design && study.volume.is_some() == fields.has("volume");
        if let Some(error) = price::settle(part, study.volume).filter(|_| is_told) {
            fields.node.record(error);
        }
    }
}

fn check_blocks(fields: Fields, study: &Study) {
    let mut is_backed_up = vec![false; study.blocks.len()];
    for block in
        (0..study.functions.len()).flat_map(|function| study.backed_up_with_repair(function))
    {
        is_backed_up[study.leader(block)] = true;
    }
    let nodes = fields.get("blocks").and_then(Node::entries).unwrap_or_default();
    for (id, node) in nodes.into_iter().chain(fields.get("network")).enumerate() {
        block::check_in_study(id, node, study, &is_backed_up);
    }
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
    study.reach(study.roots(), |_, _| true).blocks.iter().for_each(|&block| needed[block] = true);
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

pub fn write(study: &Study) -> Value {
    let blocks = &study.blocks[..study.blocks.len() - usize::from(study.network.is_some())];
    let metrics =
        [("pmhf", true), ("spfm", study.asil_metrics.spfm), ("lfm", study.asil_metrics.lfm)];
    let limits = study.resources.iter().map(|resource| (resource.name.as_str(), resource.limit));
    let limits = [("cost", study.cost_limit)].into_iter().chain(limits);
    json!({
        "version": crate::yaml::VERSION,
        "name": study.name,
        "description": study.description,
        "author": study.author,
        "revision": study.revision,
        "currency": study.currency,
        "parts": write_parts(study, false),
        "buses": write_parts(study, true),
        "mission": mission::write(&study.mission),
        "missions": mission::write_others(study),
        "volume": study.volume,
        "warranty_cost": (study.warranty_cost > 0.0).then_some(study.warranty_cost),
        "blocks": mapping(blocks.iter().map(|one| (&one.name, block::write(one, study)))),
        "common_causes": causes::write(study),
        "network": study.network.as_ref().map(|one| network::write(one, study)),
        "routes": mapping(study.routes.iter().map(|route| (&route.name, emi::write(route)))),
        "gates": gates::write(study),
        "apart": decisions::write_apart(study),
        "choose": decisions::write_fixed(study),
        "functions": mapping(study.functions.iter().map(|one| (&one.name, function::write(one, study)))),
        "asil_metrics": metrics.iter().filter(|(_, used)| *used).map(|(name, _)| *name).collect::<Value>(),
        "limits": mapping(limits.filter_map(|(name, limit)| Some((name, json!(limit?))))),
        "objective": OBJECTIVES.iter().find(|(_, one)| *one == study.objective).map(|(name, _)| name),
    })
}

pub fn write_parts(study: &Study, are_buses: bool) -> Value {
    let is_function = |name: &str| study.functions.iter().any(|function| function.name == name);
    let mut written = Vec::new();
    for part in study.parts.iter().filter(|part| part.bus.is_some() == are_buses) {
        let mut part = part.clone();
        // What a catalog says of other studies' functions would be a mistake in this one's own part.
        for mode in part.modes.iter_mut().filter(|_| !study.functions.is_empty()) {
            mode.exceptions.retain(|(name, _)| is_function(name));
        }
        let stated = (0..study.resources.len()).filter(|&at| part.states_use[at]);
        let uses = mapping(stated.map(|at| (&study.resources[at].name, json!(part.uses[at]))));
        written.push((part.name.clone(), part::write(&part, uses)));
    }
    mapping(written)
}
