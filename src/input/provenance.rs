//! The revision and the hash of each file that was read.

use super::source::Source;
use super::table::{self, file_and_sheet};
use super::text;
use crate::study::Input;
use indexmap::IndexSet;
use sha2::{Digest, Sha256};
use std::path::{Path, PathBuf};

pub fn sha256(bytes: &[u8]) -> String {
    Sha256::digest(bytes).iter().map(|byte| format!("{byte:02x}")).collect()
}

/// Each file once, in their order.
pub fn of(files: &[PathBuf]) -> Vec<Input> {
    let files = IndexSet::<PathBuf>::from_iter(files.iter().map(|path| file_and_sheet(path).0));
    let folder = files.first().and_then(|first| first.parent()).unwrap_or(Path::new(""));
    let mut inputs = Vec::new();
    for path in &files {
        let is_regular = path != Path::new(text::STANDARD_INPUT) && path.is_file();
        let bytes = is_regular.then(|| std::fs::read(path).ok()).flatten();
        let as_table = bytes.as_ref().filter(|_| Source::File(path.clone()).is_spreadsheet());
        inputs.push(Input {
            file: text::label(path.strip_prefix(folder).unwrap_or(path)).replace('\\', "/"),
            revision: as_table
                .and_then(|bytes| table::opening_rows(bytes).iter().find_map(|row| revision(row))),
            sha256: bytes.as_deref().map(sha256),
        });
    }
    inputs
}

/// That in a row such as `Revision | B`, `Rev. 1.2` or `Board X | Version: 3`.
fn revision(row: &[String]) -> Option<String> {
    const LONGEST: usize = 24;
    let cells = Vec::from_iter(
        row.iter().map(|cell| cell.trim_matches(['#', '"', ' '])).filter(|cell| !cell.is_empty()),
    );
    for (at, cell) in cells.iter().enumerate() {
        let (label, rest) =
            cell.split_at(cell.find(|letter: char| !letter.is_alphabetic()).unwrap_or(cell.len()));
        if !["revision", "rev", "version"].contains(&label.to_lowercase().as_str()) {
            continue;
        }
        // A title of a column has other titles beside it, and no colon.
        let has_value_beside = rest.contains(':') || (at == 0 && cells.len() == 2);
        let value = match rest.trim_start_matches(['.', ':', '=', ' ']) {
            "" if has_value_beside => *cells.get(at + 1)?,
            within => within,
        };
        let is_a_word = value.len() > 3 && !value.contains(char::is_numeric) && !rest.contains(':');
        if (1..=LONGEST).contains(&value.len()) && !is_a_word {
            return Some(value.to_string());
        }
    }
    None
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_revision_is_told_from_a_title() {
        let of = |row: &str| super::revision(&Vec::from_iter(row.split('|').map(String::from)));
        let found = ["Revision|B", "# Rev. 1.2", "Board X||Version:|3", "Revision: draft"]
            .map(|row| of(row).unwrap());
        assert_eq!(found, ["B", "1.2", "3", "draft"]);
        for row in ["Part|Rev|Qty", "Rev|Qty|Value", "Revision history", "Reverse diode|2"] {
            assert_eq!(of(row), None, "{row}");
        }
    }
}
