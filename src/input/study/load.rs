//! From a name, a file or a text to a study, with the caller's overrides.

use super::mission;
use super::shelf::Shelf;
use super::top::{self, Purpose};
use crate::columns::ColumnRoles;
use crate::diagnostic::{Error, Result};
use crate::input::builtin::Kind;
use crate::input::source::Source;
use crate::input::{catalog, plausible, provenance, temperature, text};
use crate::study::{Changes, Mission, Origin, Overrides, Part, Study};
use crate::yaml::{Document, Drafts, Loaded, MOST_BYTES};
use serde_json::{Value, json};
use std::path::Path;
use std::sync::Arc;

/// Reads the built-in study of that name, or else the YAML or JSON file at that path.
pub fn load_study(name_or_path: impl AsRef<Path>, overrides: &Overrides) -> Result<Study> {
    let source = Source::named(Kind::Study, name_or_path.as_ref())?;
    if source.is_spreadsheet() && name_or_path.as_ref().extension().is_none_or(|e| e != "txt") {
        let path = name_or_path.as_ref().display();
        let remedy = format!("Make a study of a parts table with `bywire init --parts {path}`.");
        return Err(Error::new(format!("{path} is a table, not a study"), remedy));
    }
    read(origin(&source, overrides)?, Purpose::Design)
}

/// Reads a study from `text`. `label` names it in messages, and its paths start at `folder`.
pub fn parse_study(
    text: &str,
    label: &str,
    folder: impl AsRef<Path>,
    overrides: &Overrides,
) -> Result<Study> {
    let name = Path::new(label).file_stem().unwrap_or_default().to_string_lossy().into();
    let (label, folder, overrides) = (label.into(), folder.as_ref().into(), overrides.clone());
    read(Origin { text: text.into(), label, name, folder, file: None, overrides }, Purpose::Design)
}

/// Reads a study again, with more overrides. The files that it names are read again too.
pub fn reload(study: &Study, overrides: &Overrides) -> Result<Study> {
    let origin = study.origin.as_deref().expect("a study that can be designed has an origin");
    read(Origin { overrides: origin.overrides.then(overrides), ..origin.clone() }, Purpose::Design)
}

/// Reads a study or a catalog for its parts alone, so the result may have no blocks or functions.
///
/// It holds all the parts of the user's own catalogs, and those of the built-in ones that blocks
/// name; all of them, if there are no blocks. Without a mission it has the usual one.
pub fn load_parts(name_or_path: &Path, overrides: &Overrides) -> Result<Study> {
    let catalog =
        name_or_path.to_str().and_then(|name| Kind::Catalog.find(name)).map(Source::Builtin);
    let source = catalog.map_or_else(|| Source::named(Kind::Study, name_or_path), Ok)?;
    if !source.is_spreadsheet() {
        return read(origin(&source, overrides)?, Purpose::Parts);
    }
    let table = load_catalog(&source, &overrides.columns)?;
    if overrides.settings.is_empty() {
        return changed(table, overrides);
    }
    let mut document = Document::of(&top::write(&table));
    edit(&mut document, overrides, || Ok(table.clone()))?;
    let study = document.read(|node| top::read(node, &table.name, Purpose::Parts))?.value;
    changed(Study { warnings: table.warnings, files: table.files, ..study }, overrides)
}

/// Reads a study's file, or its draft, for all its parts if `is_for_parts`.
pub fn load_draft(path: &Path, drafts: &Drafts, is_for_parts: bool) -> Result<Study> {
    let purpose = if is_for_parts { Purpose::Parts } else { Purpose::Design };
    Ok(Document::open_draft(path, drafts)?.read(|node| top::read(node, "", purpose))?.value)
}

/// A whole catalog, as a study with the usual mission and nothing to design.
pub fn load_catalog(source: &Source, roles: &ColumnRoles) -> Result<Study> {
    let Loaded { value, warnings, files } = catalog::load(source, roles)?;
    let mut shelf = Shelf::default();
    shelf.list(value.entries, false);
    shelf.take_the_rest(true);
    let study = top::of_parts(source.name(), shelf, None)?;
    Ok(Study { description: value.description, warnings, files, ..study })
}

/// The usual mission, with the keys of `given` that are not null.
pub fn mission_of(mut given: Value, roles: &ColumnRoles) -> Result<Loaded<Mission>> {
    if given["lifetime"].is_null() {
        given["lifetime"] = mission::write(&mission::usual())["lifetime"].take();
    }
    Document::of(&json!({"mission": given})).read(|node| {
        node.add_roles(roles);
        mission::read(node.peek("mission")?)
    })
}

/// One unit of `part`, as a study of one function with a safe state.
pub fn of_unit(part: &Part, overrides: &Overrides) -> Result<Study> {
    let written = json!({
        "parts": {"unit": catalog::part::write(part, Value::Null)},
        "mission": mission::write(&mission::usual()),
        "blocks": {"unit": {"parts": "unit"}},
        "functions": {"goal": {"needs": "unit", "safe_state": true}},
    });
    let study = Document::of(&written).read(|node| top::read(node, &part.name, Purpose::Design))?;
    changed(study.value, overrides)
}

fn origin(source: &Source, overrides: &Overrides) -> Result<Origin> {
    let (text, label, file) = match source {
        Source::Builtin(file) => (file.text.into(), format!("built-in {}", file.name), None),
        Source::File(path) => {
            (text::read(path, MOST_BYTES)?.into(), text::label(path), Some(path.clone()))
        }
    };
    let folder = file.as_ref().and_then(|path| path.parent()).unwrap_or(Path::new("")).into();
    Ok(Origin { text, label, name: source.name(), folder, file, overrides: overrides.clone() })
}

fn read(origin: Origin, purpose: Purpose) -> Result<Study> {
    let Origin { text, label, name, folder, file, overrides } = &origin;
    let open = || Document::parse_shared(text.clone(), label, folder);
    let finish = |document: Document| {
        let Loaded { value, warnings, files } = document.read(|node| {
            node.add_roles(&overrides.columns);
            top::read(node, name, purpose)
        })?;
        Ok(Study { warnings, files: file.iter().cloned().chain(files).collect(), ..value })
    };
    let mut document = open()?;
    edit(&mut document, overrides, || finish(open()?))?;
    let mut study = changed(finish(document)?, overrides)?;
    study.inputs = provenance::of(&study.files);
    if file.is_some() {
        study.inputs[0].revision.clone_from(&study.revision);
    }
    Ok(Study { origin: Some(Arc::new(origin)), ..study })
}

/// Makes the settings. What the file only names, such as a catalog's part, comes from `unedited`.
fn edit(
    document: &mut Document,
    overrides: &Overrides,
    unedited: impl Fn() -> Result<Study>,
) -> Result<()> {
    const NAMING: &[&str] = &[
        "parts",
        "buses",
        "blocks",
        "routes",
        "functions",
        "gates",
        "choose",
        "grades",
        "states",
        "missions",
        "common_causes",
    ];
    for (path, value) in &overrides.settings {
        document.set(path, value, NAMING, &|| Ok(top::write(&unedited()?)))?;
    }
    Ok(())
}

fn changed(mut study: Study, overrides: &Overrides) -> Result<Study> {
    let Loaded { value, warnings, files } = changes(overrides)?;
    overrides.columns.check_used()?;
    study.warnings.extend(warnings);
    study.files.extend(files);
    study.apply(&value).map(|()| study)
}

/// The overrides other than settings, checked by the rules that hold in files.
pub fn changes(overrides: &Overrides) -> Result<Loaded<Changes>> {
    let lifetime = overrides.lifetime_h.map(|hours| plausible::duration(&format!("{hours} h")));
    let margin = overrides.rate_margin.map(|factor| plausible::rate_margin(&factor.to_string()));
    let changes = Changes {
        asil: overrides.asil,
        lifetime: lifetime.transpose()?,
        temperature: None,
        grades: overrides.grades.iter().map(|grade| grade.trim().into()).collect(),
        rate_margin: margin.transpose()?,
        choices: overrides.choices.clone(),
    };
    Ok(match &overrides.temperature {
        Some(name) => temperature::load_named(name, &overrides.columns)?.map(|profile| Changes {
            temperature: Some((profile.name, profile.phases)),
            ..changes
        }),
        None => Loaded { value: changes, warnings: Vec::new(), files: Vec::new() },
    })
}
