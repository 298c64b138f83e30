//! The parser's errors, each with the slip that usually causes it.

use super::file::File;
use super::tree::{Extent, MOST_DEPTH, Mark};
use crate::diagnostic::Diagnostic;
use serde_saphyr::granit_parser::{ErrorKind, ScanError};

pub fn explain(error: &ScanError, file: &File) -> Diagnostic {
    let (text, marker) = (&*file.text, error.marker());
    let line = marker.line().max(1);
    let start = text.char_indices().nth(marker.index()).map_or(text.len(), |(at, _)| at);
    let extent = Extent::new(line, marker.col() + 1, start, text.ceil_char_boundary(start + 1));
    let place = file.place_of(&Mark::Written(extent));
    let content = text.lines().nth(line - 1).unwrap_or_default();
    let indentation = &content[..content.len() - content.trim_start().len()];
    let remedy = match error.kind() {
        ErrorKind::RecursionLimitExceeded => return too_deep().at(&place),
        _ if indentation.contains('\t') => "Indent with spaces, not tabs.",
        _ if !indentation.is_ascii() => "Indent with plain spaces, not no-break spaces.",
        _ if text.lines().take(line).any(|line| line.trim_start().starts_with("//")) => {
            "Start comments with `#`, not `//`."
        }
        _ if content.starts_with("```") => "Remove the lines of backticks.",
        ErrorKind::UnknownAnchor => "Mark the value with `&name` above the first `*name`.",
        ErrorKind::UnclosedQuotedScalar => "Close the quotes.",
        ErrorKind::UnknownQuotedScalarEscape | ErrorKind::InvalidQuotedScalarHexEscape => {
            "Put text that has backslashes in single quotes."
        }
        ErrorKind::UnclosedFlowCollection { .. }
        | ErrorKind::MismatchedFlowCollectionEnd { .. }
        | ErrorKind::MisplacedFlowCollectionEnd
        | ErrorKind::ExpectedFlowMappingSeparator
        | ErrorKind::ExpectedFlowSequenceSeparator => {
            "Check the brackets and commas on this line and the one before."
        }
        _ => {
            "Check the indentation, put a space after each key's colon, and quote text that holds `: `."
        }
    };
    Diagnostic::new(format!("this is not valid YAML: {}", error.info()), remedy).at(&place)
}

pub fn too_deep() -> Diagnostic {
    Diagnostic::new(format!("values are nested more than {MOST_DEPTH} deep"), "Nest them less.")
}
