//! The formats and hidden rows of the sheets in an xls workbook ([MS-XLS], 2.4), which `calamine` lacks.
//! Under the title `Stress (%)`, only its format tells 50 % from 0.5 %.

use super::layout::Layout;
use super::shown::Shown;
use super::xml::unreadable;
use crate::diagnostic::Diagnostic;
use rustc_hash::FxHashMap;
use std::io::{Cursor, Read};

const FORMULA: u16 = 0x0006;
const END: u16 = 0x000a;
const COLUMNS: u16 = 0x007d;
const SHEET: u16 = 0x0085;
const SHORT_NUMBERS: u16 = 0x00bd;
const STYLE: u16 = 0x00e0;
const NUMBER: u16 = 0x0203;
const ROW: u16 = 0x0208;
const SHORT_NUMBER: u16 = 0x027e;
const FORMAT: u16 = 0x041e;
const BEGIN: u16 = 0x0809;

/// One for each sheet, in their order.
pub fn layouts(bytes: &[u8]) -> Result<Vec<Layout>, Diagnostic> {
    let mut file = cfb::CompoundFile::open(Cursor::new(bytes)).map_err(unreadable)?;
    let stream = file
        .open_stream("Workbook")
        .map_err(|_| unreadable("it has a password, or is older than Excel 97"))?;
    let mut content = Vec::new();
    stream.take(bytes.len() as u64).read_to_end(&mut content).map_err(unreadable)?;
    // Two of the built-in formats are in per cent.
    let mut formats = FxHashMap::from_iter([(9, Shown::Percent), (10, Shown::Percent)]);
    let (mut styles, mut starts) = (Vec::new(), Vec::new());
    for (kind, data) in records(&content) {
        match kind {
            FORMAT => drop(formats.insert(word(data, 0), Shown::of_format(&format_code(data)))),
            STYLE => styles.push(word(data, 2)),
            SHEET => starts.push(word(data, 0) as usize | (word(data, 2) as usize) << 16),
            _ => {}
        }
    }
    let styles: Vec<_> = styles.iter().map(|format| formats.get(format)).collect();
    let mut order = starts.clone();
    order.sort_unstable();
    let sheet = |&start: &usize| {
        let next = order.get(order.partition_point(|&other| other <= start));
        layout(content.get(start..next.copied().unwrap_or(content.len())).unwrap_or(&[]), &styles)
    };
    if order.windows(2).any(|pair| pair[0] == pair[1]) {
        return Err(unreadable("two of its sheets overlap"));
    }
    Ok(starts.iter().map(sheet).collect())
}

fn layout(content: &[u8], styles: &[Option<&Shown>]) -> Layout {
    let mut layout = Layout::default();
    for (kind, data) in records(content) {
        let (row, column) = (word(data, 0), word(data, 2));
        let mut show = |column, style: u32| {
            let shown = styles.get(style as usize).copied().flatten();
            let shown = shown.filter(|shown| **shown != Shown::Plain);
            layout.shown.extend(shown.map(|shown| ((row, column), shown.clone())));
        };
        match kind {
            NUMBER | SHORT_NUMBER | FORMULA => show(column, word(data, 4)),
            SHORT_NUMBERS => {
                let numbers = data.get(4..).unwrap_or_default().chunks_exact(6);
                (column..).zip(numbers).for_each(|(column, number)| show(column, word(number, 0)));
            }
            ROW if word(data, 12) & 0x20 != 0 => layout.hidden_rows.push(row..=row),
            COLUMNS if word(data, 8) & 1 != 0 => {
                layout.hidden_columns.push(word(data, 0)..=word(data, 2))
            }
            _ => {}
        }
    }
    layout
}

/// The kind and data of each record of one part of the file, without those of its charts.
fn records(mut content: &[u8]) -> impl Iterator<Item = (u16, &[u8])> {
    let mut depth = 0;
    let all = std::iter::from_fn(move || {
        let (kind, length) = (word(content, 0) as u16, word(content, 2) as usize);
        let (data, rest) = content.get(4..)?.split_at_checked(length)?;
        content = rest;
        depth += i32::from(kind == BEGIN) - i32::from(kind == END);
        (depth > 0).then_some((depth, kind, data))
    });
    all.filter(|(depth, ..)| *depth == 1).map(|(_, kind, data)| (kind, data))
}

/// The 16 bits at `at`, or 0 past the end.
fn word(data: &[u8], at: usize) -> u32 {
    data.get(at..at + 2).map_or(0, |pair| u32::from(pair[0]) | u32::from(pair[1]) << 8)
}

/// The text of a format's record, which has one or two bytes for each character.
fn format_code(data: &[u8]) -> String {
    let size = 1 + usize::from(data.get(4).is_some_and(|flags| flags & 1 == 1));
    let code = |bytes: &[u8]| if size == 1 { bytes[0].into() } else { word(bytes, 0) };
    data.get(5..).unwrap_or_default().chunks(size).map(code).filter_map(char::from_u32).collect()
}
