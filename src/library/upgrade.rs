//! Keeping the files of earlier releases open.
//!
//! ```
//! let upgrade = bywire::upgrade::plan(&["tests/data/version-1/small.json"])?;
//! let file = &upgrade.files[0];
//! assert!(file.written.iter().any(|value| value.path == "parts.core.coverage"));
//! assert!(bywire::Study::parse(&file.text).is_ok());
//! # Ok::<(), bywire::Error>(())
//! ```

pub use crate::results::upgrade::{Upgrade, UpgradedFile, WrittenValue};

use crate::diagnostic::{Diagnostic, Error, Mend, Place, Result};
use crate::evaluate::omissions::Omissions;
use crate::input::source::{Source, draft_or_text};
use crate::input::upgrade::{Edit, mended};
use crate::input::{self, emi, text};
use crate::rates;
use crate::yaml::{Document, Drafts};
use indexmap::{IndexMap, IndexSet};
use std::path::{Path, PathBuf};

/// Works out the new text of each file, and of the catalogs and routes that they name where those
/// need it. Nothing is saved.
pub fn plan(paths: &[impl AsRef<Path>]) -> Result<Upgrade> {
    let mut plan = Plan::default();
    for path in paths {
        plan.file(path.as_ref())?;
        while plan.mend(refusals(path.as_ref(), &plan.drafts))? {}
    }
    Ok(Upgrade { files: plan.files.into_values().collect() })
}

/// By the files' canonical paths.
#[derive(Default)]
struct Plan {
    files: IndexMap<PathBuf, UpgradedFile>,
    drafts: Drafts,
}

impl Plan {
    fn file(&mut self, path: &Path) -> Result<(PathBuf, &mut UpgradedFile)> {
        let canonical = path.canonicalize().map_err(|error| text::cannot_read(path, &error))?;
        let untouched =
            || UpgradedFile { path: path.into(), written: Vec::new(), text: String::new() };
        Ok((canonical.clone(), self.files.entry(canonical).or_insert_with(untouched)))
    }

    /// Says whether there was anything to mend. Fails with the refusals that no mend removes.
    fn mend(&mut self, refusals: Vec<Diagnostic>) -> Result<bool> {
        let mut by_file = IndexMap::<&str, IndexSet<&Mend>>::new();
        for mend in refusals.iter().flat_map(|refusal| &refusal.mends) {
            by_file.entry(mend.place.file.as_deref().unwrap_or_default()).or_default().insert(mend);
        }
        let mut has_changed = false;
        for (label, mends) in by_file {
            let old = draft_or_text(Path::new(label), &self.drafts)?;
            let (new, edits) = mended(&old, &Place::file(label), &Vec::from_iter(mends))?;
            let (canonical, file) = self.file(Path::new(label))?;
            for Edit { path, value } in edits {
                let written = WrittenValue { path, value };
                has_changed |= new != *old && !file.written.contains(&written);
                file.written.push(written);
            }
            file.text.clone_from(&new);
            self.drafts.insert(canonical, new.into());
        }
        if !has_changed {
            Error::unless_empty(refusals)?;
        }
        Ok(has_changed)
    }
}

/// All that keeps a file from opening with the figures that it had.
fn refusals(path: &Path, drafts: &Drafts) -> Vec<Diagnostic> {
    reviewed(path, drafts).unwrap_or_else(|error| error.diagnostics().into())
}

fn reviewed(path: &Path, drafts: &Drafts) -> Result<Vec<Diagnostic>> {
    let source = Source::File(path.into());
    let is_dbc = path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("dbc"));
    if source.is_spreadsheet() || is_dbc {
        return Ok(Vec::new());
    }
    let open = || Document::open_draft(path, drafts);
    let keys = open()?
        .read(|top| Some(Vec::from_iter(top.entries()?.iter().map(|node| node.key().to_owned()))))?
        .value;
    let has = |wanted: &[&str]| keys.iter().any(|key| wanted.contains(&key.as_str()));
    if has(&["meets_targets", "design", "points"]) {
        Ok(Vec::new())
    } else if has(&["functions"]) {
        of_study(path, drafts)
    } else if has(&["parts", "buses", "mission", "catalogs"]) {
        Ok(rates::omissions(&input::load_draft(path, drafts, true)?))
    } else if has(&["zones", "recording", "profile"]) {
        open()?.read(|top| emi::route(top, None)).map(|_| Vec::new())
    } else if has(&["temperature", "blocks", "network", "choices"]) {
        Ok(Vec::new())
    } else {
        let cause = "this is no study, catalog, profile, design or result";
        Err(Diagnostic::new(cause, "Check that it is the right file.")
            .at(&text::place_of(path))
            .into())
    }
}

/// A function without a safety target opens as it is, but had an ASIL that it would lose. And
/// `bywire rate` lists the parts of the study's catalogs that no block names, too.
fn of_study(path: &Path, drafts: &Drafts) -> Result<Vec<Diagnostic>> {
    let study = input::load_draft(path, drafts, false)?;
    let mut found = Omissions::of(&study).tolerated;
    if let Ok(parts) = input::load_draft(path, drafts, true) {
        found.extend(
            rates::omissions(&parts).into_iter().filter(|refusal| !refusal.mends.is_empty()),
        );
    }
    if let Err(error) = study.reviewed() {
        found.extend_from_slice(error.diagnostics());
    }
    Ok(found)
}
