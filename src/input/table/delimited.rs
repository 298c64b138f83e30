//! Tables in text, separated by commas, semicolons, tabs or bars.

use super::fixed_width;
use super::grid::Grid;
use super::header::{Header, HeaderSearch, MOST_TITLE_ROWS};
use super::matching::Matcher;
use crate::diagnostic::{Diagnostic, Place};
use csv::StringRecord;

const DELIMITERS: [u8; 4] = *b",;\t|";
/// The header lies within this many bytes of the start.
const MOST_TITLE_BYTES: usize = 1 << 18;
/// No row is longer; one that is would take many times its size in memory.
const MOST_ROW_BYTES: usize = 1 << 20;

pub fn read(text: &str, place: &Place, matcher: &Matcher) -> Result<Grid, Diagnostic> {
    let start = &text[..text.floor_char_boundary(MOST_TITLE_BYTES)];
    let (delimiter, header) = find_header(start, matcher);
    if !header.is_complete()
        && let Some(header) = fixed_width::find_header(start, matcher)
    {
        return fixed_width::read(text, place, header.checked(place, matcher)?);
    }
    let header = header.checked(place, matcher)?;
    let (header_line, width) = (header.line, header.titles.len());
    let mut grid = Grid::new(place, header, delimiter == b',');
    if let Some(line) = text.split('\n').position(|line| line.len() > MOST_ROW_BYTES) {
        let long =
            Diagnostic::new("this line is over 1 MB long", "Check that it is the right file.");
        return Err(long.at(&place.line(line + 1)));
    }
    let mut records = Records::new(text, delimiter);
    while let Some((line, raw)) = records.next() {
        let record = &records.record;
        if line > header_line {
            check_shape(record, raw, width).map_err(|error| error.at(&place.line(line)))?;
        }
        grid.push(line, record.len(), |at| unquoted(record.get(at).unwrap_or_default()))?;
    }
    Ok(grid)
}

/// The delimiter and the row that give the most of the wanted columns.
fn find_header(start: &str, matcher: &Matcher) -> (u8, Header) {
    let mut best = (b',', Header::default());
    let is_used = |&delimiter: &u8| delimiter == b',' || start.contains(char::from(delimiter));
    for delimiter in DELIMITERS.into_iter().filter(is_used) {
        let (mut records, mut search) =
            (Records::new(start, delimiter), HeaderSearch::new(matcher));
        for _ in 0..MOST_TITLE_ROWS {
            let Some((line, _)) = records.next() else { break };
            search.offer(line, records.record.iter().map(unquoted));
            if search.is_done {
                break;
            }
        }
        if search.best.is_better_than(&best.1) {
            best = (delimiter, search.best);
        }
    }
    best
}

/// Refuses a row whose cells may have slipped into the wrong columns, or swallowed other rows.
fn check_shape(record: &StringRecord, raw: &str, width: usize) -> Result<(), Diagnostic> {
    let spans_lines = memchr::memchr(b'\n', record.as_slice().as_bytes()).is_some();
    if spans_lines && raw.matches('"').count() % 2 == 1 {
        return Err(Diagnostic::new("a quote opens in this row and is never closed", "Close it."));
    }
    if !raw.starts_with("# ") && record.iter().skip(width).any(|cell| !cell.trim().is_empty()) {
        return Err(Diagnostic::new(
            format!("this row has {} cells, but the header has {width}", record.len()),
            "Put quotes round a cell that holds the separator, such as a number with a comma.",
        ));
    }
    Ok(())
}

/// Drops the quotes that a space before them hid from the parser, and a spreadsheet's `="007"`.
fn unquoted(cell: &str) -> &str {
    let Some(start) = cell.trim_end().strip_suffix('"') else { return cell };
    start.strip_prefix(" \"").or_else(|| start.strip_prefix("=\"")).unwrap_or(cell)
}

struct Records<'a> {
    text: &'a str,
    reader: csv::Reader<&'a [u8]>,
    record: StringRecord,
    /// A byte offset, and the line that it is on.
    counted: (usize, usize),
}

impl<'a> Records<'a> {
    fn new(text: &'a str, delimiter: u8) -> Self {
        let mut builder = csv::ReaderBuilder::new();
        builder.has_headers(false).flexible(true).delimiter(delimiter);
        let reader = builder.from_reader(text.as_bytes());
        Self { text, reader, record: StringRecord::new(), counted: (0, 1) }
    }

    /// Reads into `record`, and returns its first line and its text.
    fn next(&mut self) -> Option<(usize, &'a str)> {
        let is_rule =
            |raw: &str| raw.contains("---") && raw.chars().all(|c| "-|:+ \r\n".contains(c));
        std::iter::from_fn(|| self.next_or_rule()).find(|&(_, raw)| !is_rule(raw))
    }

    /// The same, but also for a line of dashes such as Markdown has below its titles.
    fn next_or_rule(&mut self) -> Option<(usize, &'a str)> {
        let start = self.reader.position().byte() as usize;
        // Valid text in memory, with rows of any length, leaves the parser nothing to fail on.
        self.reader.read_record(&mut self.record).ok().filter(|&more| more)?;
        let end = self.reader.position().byte() as usize;
        let raw = self.text.get(start..end)?.trim_start_matches(['\r', '\n']);
        let (from, line) = self.counted;
        let passed = &self.text.as_bytes()[from..end - raw.len()];
        self.counted = (end - raw.len(), line + memchr::memchr_iter(b'\n', passed).count());
        Some((self.counted.1, raw))
    }
}
