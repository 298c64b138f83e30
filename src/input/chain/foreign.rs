//! Names the files that people take for a chain, and that are not read.

use super::rows::lines;
use crate::diagnostic::Diagnostic;

/// A file shows what it is within this many bytes.
const START: usize = 1 << 16;
const EXPORT: &str = "Export the chain with `prism -exportmodel model.pexp`, or with \
    `storm --exportbuild model.drn`.";
const UNPACK: &str = "Unpack it; only gzip is read. If it is a UMB file, export the chain as .drn \
    or .pexp instead.";
const TRANSITIONS: &str = "Name the .tra file, and give any labels with --labels.";

fn refusal(what: &str, remedy: &str) -> Diagnostic {
    Diagnostic::new(format!("this is {what}, which is not read as a chain"), remedy)
}

/// Why a file is refused, if it is an archive.
pub(super) fn archive(bytes: &[u8]) -> Option<Diagnostic> {
    let (what, remedy) = match bytes {
        [0xFD, b'7', b'z', b'X', b'Z', ..] => ("an xz archive", UNPACK),
        [b'P', b'K', 3, 4, ..] => ("a zip archive or a workbook", UNPACK),
        _ if bytes.get(257..262) == Some(b"ustar") => ("a UMB file or another tar archive", EXPORT),
        _ => return None,
    };
    Some(refusal(what, remedy))
}

/// Why a file is refused, if it holds rewards. Those of transitions look just like their rates.
pub(super) fn rewards(text: &str, extension: &str) -> Option<Diagnostic> {
    let titles = ["# Reward structure", "# State rewards", "# Transition rewards"];
    let titled = titles.iter().any(|title| text.trim_start().starts_with(title));
    let named = ["srew", "trew", "rew", "rewi"].contains(&extension);
    (titled || named).then(|| refusal("a file of rewards", TRANSITIONS))
}

/// What a text that could not be read is, if that can be told.
pub(super) fn text(text: &str) -> Option<Diagnostic> {
    let start = &text[..text.floor_char_boundary(START)];
    let (what, remedy) = lines(start).enumerate().find_map(|(index, (_, line))| {
        let begins = |words: &[&str]| words.iter().any(|word| line.starts_with(word));
        Some(match index {
            _ if begins(&["module ", "const ", "formula "]) => {
                ("a model in PRISM's language", EXPORT)
            }
            _ if begins(&["toplevel "]) => ("a fault tree in the Galileo format", EXPORT),
            _ if begins(&["digraph "]) => ("a Graphviz drawing", EXPORT),
            _ if line.contains("= sparse(") => ("PRISM's export for Matlab", EXPORT),
            0 if begins(&["// storm exported dd"]) => ("Storm's DRDD format", EXPORT),
            0 if begins(&["%%MatrixMarket"]) => ("a Matrix Market file", EXPORT),
            0 if begins(&["{"]) && text.contains("\"jani-version\"") => ("a JANI model", EXPORT),
            0 if begins(&["{", "["]) => ("a JSON file", EXPORT),
            0 if begins(&["<"]) => ("an XML file", EXPORT),
            0 if begins(&["# States", "("]) => ("PRISM's list of states", TRANSITIONS),
            0 if begins(&["# Labels", "0=\"", "#DECLARATION", "# DECLARATION"]) => {
                ("a file of labels", TRANSITIONS)
            }
            _ => return None,
        })
    })?;
    Some(refusal(what, remedy))
}
