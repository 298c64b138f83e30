//! Writing into a file of an earlier release what that release took for granted.
//!
//! Each refusal of a once valid file carries its own [`Mend`]. So an upgrade only has to read the file,
//! make the mends, and read it again, until nothing is refused.

mod rewrite;
mod targets;

use crate::diagnostic::{Change, Mend, Place, Result};
use crate::units::parse;
use crate::yaml::Document;
use crate::yaml::layout::{self, Piece, PieceId, Shape};
use serde_json::Value;
use std::path::Path;
use targets::{Targets, by_hand};

/// A value that was written into a file.
pub struct Edit {
    /// The keys that lead to it, as `--set` takes them.
    pub path: String,
    pub value: String,
}

/// The text with these mends, and what they wrote.
pub fn mended(text: &str, file: &Place, mends: &[&Mend]) -> Result<(String, Vec<Edit>)> {
    let pieces = layout::pieces(text);
    let targets = Targets::of(&pieces, mends)?;
    let new = rewrite::rewritten(text, &pieces, &targets);
    let values = |text: &str| {
        Some(
            Document::parse(text, "", Path::new("")).ok()?.read(|top| Some(top.json())).ok()?.value,
        )
    };
    let replaced = Vec::from_iter(targets.replacements.values());
    if !values(text).zip(values(&new)).is_some_and(|(old, new)| keeps(&old, &new, &replaced)) {
        let first = mends.iter().find(|mend| matches!(mend.change, Change::Add(_)));
        return Err(by_hand(first.map_or(file, |mend| &mend.place)).into());
    }
    Ok((new, edits(&pieces, &targets)))
}

/// Whether every old value is still there, with all aliases followed, unless it was to be replaced.
fn keeps(old: &Value, new: &Value, replaced: &[&Value]) -> bool {
    let number = |value: &Value| value.as_f64().or_else(|| parse::number(value.as_str()?).ok());
    match (old, new) {
        (Value::Null, _) => true,
        (Value::Object(old), Value::Object(new)) => {
            old.iter().all(|(key, old)| new.get(key).is_some_and(|new| keeps(old, new, replaced)))
        }
        (Value::Array(old), Value::Array(new)) => {
            old.len() == new.len()
                && old.iter().zip(new).all(|(old, new)| keeps(old, new, replaced))
        }
        _ => {
            old == new
                || replaced.contains(&new)
                || number(old).is_some_and(|old| Some(old) == number(new))
        }
    }
}

/// In the order of the file.
fn edits(pieces: &[Piece], targets: &Targets) -> Vec<Edit> {
    let mut paths = vec![String::new(); pieces.len()];
    for (id, piece) in pieces.iter().enumerate() {
        for (at, &child) in piece.children.iter().enumerate() {
            let step = match targets.keys.get(&child).map(|&key| &pieces[key].shape) {
                Some(Shape::Scalar(key)) => key.clone(),
                _ => at.to_string(),
            };
            paths[child] = joined(&paths[id], &step);
        }
    }
    let mut edits = Vec::<(PieceId, Edit)>::new();
    for (&id, value) in &targets.replacements {
        edits.push((id, Edit { path: paths[id].clone(), value: rewrite::flow(value) }));
    }
    for (&id, keys) in &targets.additions {
        let mut waiting =
            Vec::from_iter(keys.iter().rev().map(|(key, value)| (joined(&paths[id], key), value)));
        while let Some((path, value)) = waiting.pop() {
            match value.as_object() {
                Some(inner) => waiting
                    .extend(inner.iter().rev().map(|(key, value)| (joined(&path, key), value))),
                None => edits.push((id, Edit { path, value: rewrite::flow(value) })),
            }
        }
    }
    edits.sort_by_key(|(id, _)| *id);
    edits.into_iter().map(|(_, edit)| edit).collect()
}

fn joined(path: &str, step: &str) -> String {
    if path.is_empty() { step.into() } else { format!("{path}.{step}") }
}
