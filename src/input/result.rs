//! A saved result of `optimize`, `evaluate` or `explain`, read without its study.

use super::text;
use crate::diagnostic::{Diagnostic, Result};
use crate::yaml::{Document, MOST_BYTES, Node};
use serde::de::DeserializeOwned;
use std::path::Path;

/// Keys that `T` lacks are passed over, since results gain keys over time.
pub fn load<T: DeserializeOwned>(path: &Path) -> Result<T> {
    let text = text::read(path, MOST_BYTES)?;
    Document::parse(&text, &text::label(path), Path::new(""))?.read(check_kind)?;
    let read = serde_json::from_str(&text).or_else(|error| match error.is_syntax() {
        true => serde_yaml::from_str(&text)
            .map_err(|e| (e.to_string(), e.location().map(|at| at.line()))),
        false => Err((error.to_string(), Some(error.line()))),
    });
    read.map_err(|(fault, line)| {
        let fault = fault.split(" at line ").next().unwrap_or_default();
        let remedy = "Save the result again, or name its study with `--study`.";
        let place = text::place_of(path).line(line.unwrap_or(1));
        Diagnostic::new(format!("this result is not whole: {fault}"), remedy).at(&place).into()
    })
}

fn check_kind(file: Node) -> Option<()> {
    if file.peek("points").is_some() {
        let remedy = "Save one of its `points` as a file of its own.";
        return file.fail("this file holds several designs, not one", remedy);
    }
    let Some(design) = file.peek("design").filter(|_| file.peek("cost").is_some()) else {
        let is_design = ["design", "blocks", "network"].iter().any(|key| file.peek(key).is_some());
        return if is_design && file.peek("mission").is_none() {
            file.fail("this design has no figures of its own", "Name its study with `--study`.")
        } else {
            file.fail(
                "this file is not a saved result",
                "Save one with `bywire optimize --format json`.",
            )
        };
    };
    if design.is_null() {
        return design.fail("this result holds no design", "Name a result that has one.");
    }
    Some(())
}
