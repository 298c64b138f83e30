//! The layout of a sheet in an xlsx workbook (ECMA-376, part 1, 18.3).

use super::layout::Layout;
use super::xml::{self, Archive, attribute, flag, unreadable, whole};
use crate::diagnostic::Diagnostic;
use calamine::Dimensions;
use quick_xml::events::{BytesStart, Event};

pub fn layout(archive: &mut Archive, sheet: &str) -> Result<Layout, Diagnostic> {
    let (path, awaits_calculation) = locate(archive, sheet)?;
    let content = xml::member(archive, &path)?;
    let mut layout = Layout { awaits_calculation, ..Layout::default() };
    // Most large sheets have none of these, and are spared a second parse.
    let marks = ["hidden", "mergeCell", "<f", ":f>", ":f "];
    if marks.iter().any(|mark| memchr::memmem::find(&content, mark.as_bytes()).is_some()) {
        read_sheet(&content, &mut layout).map_err(unreadable)?;
    }
    Ok(layout)
}

/// The path of a sheet's file, and whether the workbook asks to be recalculated.
fn locate(archive: &mut Archive, sheet: &str) -> Result<(String, bool), Diagnostic> {
    let mut find = |path: &str, wanted: &dyn Fn(&BytesStart) -> Option<String>| {
        let content = xml::member(archive, path)?;
        let mut reader = xml::reader(&content);
        loop {
            match reader.read_event().map_err(unreadable)? {
                Event::Start(element) if wanted(&element).is_some() => return Ok(wanted(&element)),
                Event::Eof => return Ok::<_, Diagnostic>(None),
                _ => {}
            }
        }
    };
    let is_main = |kind: String| kind.ends_with("/officeDocument");
    let main = find("_rels/.rels", &|link| {
        attribute(link, "Target").filter(|_| attribute(link, "Type").is_some_and(is_main))
    });
    let main = main.ok().flatten().unwrap_or_else(|| "xl/workbook.xml".into());
    let main = main.trim_start_matches('/');
    let (folder, file) = main.split_at(main.rfind('/').map_or(0, |at| at + 1));
    let is_sheet = |element: &BytesStart| attribute(element, "name").as_deref() == Some(sheet);
    let id = find(main, &|element| attribute(element, "id").filter(|_| is_sheet(element)))?;
    let stale = find(main, &|element| flag(element, "fullCalcOnLoad").then(String::new))?;
    let target = find(&format!("{folder}_rels/{file}.rels"), &|link| {
        attribute(link, "Target").filter(|_| attribute(link, "Id") == id)
    })?;
    let target = target.ok_or_else(|| unreadable("a sheet is missing from it"))?;
    let path = match target.strip_prefix('/') {
        Some(from_top) => from_top.into(),
        None if target.starts_with(folder) => target,
        None => format!("{folder}{target}"),
    };
    Ok((path, stale.is_some()))
}

/// The cell that is being read.
#[derive(Default)]
struct Cell {
    has_formula: bool,
    /// Whether it is marked as text, which may rightly be empty.
    is_text: bool,
    value: String,
}

fn read_sheet(content: &[u8], layout: &mut Layout) -> quick_xml::Result<()> {
    let mut reader = xml::reader(content);
    let (mut row, mut column, mut cell, mut in_value) = (0, 0, Cell::default(), false);
    loop {
        match reader.read_event()? {
            Event::Start(element) => match element.local_name().as_ref() {
                "c" => {
                    let named = attribute(&element, "r").and_then(|name| position(&name));
                    (row, column) = named.unwrap_or((row, column));
                    let is_text = attribute(&element, "t").is_some_and(|kind| kind != "n");
                    cell = Cell { is_text, ..Cell::default() };
                }
                "f" => cell.has_formula = true,
                "v" => in_value = cell.has_formula,
                "row" => {
                    (row, column) = (whole(&element, "r").map_or(row, |r| r.saturating_sub(1)), 0);
                    layout.hidden_rows.extend(flag(&element, "hidden").then_some(row..=row));
                }
                "col" if flag(&element, "hidden") => {
                    let end = |name| whole(&element, name).unwrap_or(0).saturating_sub(1);
                    layout.hidden_columns.push(end("min")..=end("max"));
                }
                "mergeCell" => layout.merged.extend(attribute(&element, "ref").and_then(|range| {
                    let (start, end) = range.split_once(':')?;
                    Some(Dimensions::new(position(start)?, position(end)?))
                })),
                _ => {}
            },
            Event::Text(text) if in_value => cell.value.push_str(&text.xml10_content()),
            Event::End(element) => match element.local_name().as_ref() {
                "v" => in_value = false,
                "c" => {
                    if cell.has_formula && !cell.is_text {
                        layout.add_formula((row, column), cell.value.trim().parse().ok());
                    }
                    column = column.saturating_add(1);
                }
                "row" => row = row.saturating_add(1),
                _ => {}
            },
            Event::Eof => return Ok(()),
            _ => {}
        }
    }
}

/// The row and column of `D2`.
fn position(name: &str) -> Option<(u32, u32)> {
    let (letters, digits) = name.split_at(name.find(|c: char| c.is_ascii_digit())?);
    let add = |column: u32, letter: char| {
        column.checked_mul(26)?.checked_add(letter.to_digit(36)?.checked_sub(9)?)
    };
    let column = letters.chars().try_fold(0, add)?;
    Some((digits.parse::<u32>().ok()?.checked_sub(1)?, column.checked_sub(1)?))
}
