//! Tables whose columns are lined up with spaces, as in Eagle's text export.

use super::grid::Grid;
use super::header::{Header, HeaderSearch, MOST_TITLE_ROWS};
use super::matching::Matcher;
use crate::diagnostic::{Diagnostic, Place};

/// A sentence may happen to hold this many titles.
const TITLES_BY_CHANCE: usize = 2;

/// The header, if one of the first lines has each title as a single word.
pub fn find_header(text: &str, matcher: &Matcher) -> Option<Header> {
    for (index, line) in text.lines().take(MOST_TITLE_ROWS).enumerate() {
        if line.contains([',', ';', '|', '\t']) {
            continue;
        }
        let mut search = HeaderSearch::new(matcher);
        search.offer(index + 1, line.split(' ').filter(|word| !word.is_empty()));
        let header = search.best;
        if header.is_complete() && header.found.len() > TITLES_BY_CHANCE && line.contains("  ") {
            return Some(header);
        }
    }
    None
}

pub fn read(text: &str, place: &Place, header: Header) -> Result<Grid, Diagnostic> {
    let header_line = header.line;
    let starts = word_starts(text.lines().nth(header_line - 1).unwrap_or_default());
    let mut grid = Grid::new(place, header, true);
    for (number, line) in (1..).zip(text.lines()) {
        let cells = match number < header_line {
            true => vec![line],
            false => split(line, &starts).ok_or_else(|| {
                let cause = "this row does not keep to the fixed width of the columns";
                Diagnostic::new(
                    cause,
                    "Give each column a title of one word, or export the table as CSV.",
                )
                .at(&place.line(number))
            })?,
        };
        grid.push(number, cells.len(), |at| cells.get(at).copied().unwrap_or_default())?;
    }
    Ok(grid)
}

/// Where each word but the first begins, in characters.
fn word_starts(line: &str) -> Vec<usize> {
    let characters: Vec<char> = line.trim_end().chars().collect();
    let indent = characters.iter().take_while(|&&c| c == ' ').count();
    let starts_word = |&at: &usize| characters[at - 1] == ' ' && characters[at] != ' ';
    (indent + 1..characters.len()).filter(starts_word).collect()
}

/// `None` if a word runs from one column into the next.
fn split<'l>(line: &'l str, starts: &[usize]) -> Option<Vec<&'l str>> {
    let is_rule = line.chars().all(|c| "-=_ ".contains(c));
    let (mut cells, mut from) = (Vec::new(), 0);
    for (column, (at, character)) in line.char_indices().enumerate() {
        if starts.get(cells.len()) == Some(&column) {
            if character != ' ' && !line[..at].ends_with(' ') && !is_rule {
                return None;
            }
            cells.push(&line[from..at]);
            from = at;
        }
    }
    cells.push(&line[from..]);
    Some(cells)
}
