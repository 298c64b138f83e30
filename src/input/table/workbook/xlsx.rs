//! The layout of a sheet in an xlsx workbook (ECMA-376, part 1, 18.3).

use super::layout::Layout;
use super::xml::{self, Archive, flag, unreadable, whole};
use crate::diagnostic::Diagnostic;
use calamine::Xlsx;
use quick_xml::events::Event;
use std::io::Cursor;

pub fn layout(
    book: &mut Xlsx<Cursor<&[u8]>>,
    archive: &mut Archive,
    sheet: &str,
) -> Result<Layout, Diagnostic> {
    let (path, awaits_calculation) = locate(archive, sheet)?;
    let content = xml::member(archive, &path)?;
    let mut layout = Layout { awaits_calculation, ..Layout::default() };
    // Each of these takes another pass, which most large sheets are spared.
    let mentions = |text: &str| memchr::memmem::find(&content, text.as_bytes()).is_some();
    if mentions("mergeCell") {
        layout.merged = book.merge_cells_by_sheet_name(sheet).map_err(unreadable)?;
    }
    if ["<f", ":f>", ":f "].into_iter().any(mentions) {
        let mut cells = book.worksheet_cells_reader(sheet).map_err(unreadable)?;
        while let Some(cell) = cells.next_cell_with_formula_metadata().map_err(unreadable)? {
            if cell.formula.is_some() {
                layout.awaits_calculation |= cell.value == calamine::DataRef::Empty;
                layout.add_formula(cell.pos, &cell.value.into());
            }
        }
    }
    if ["hidden=\"1", "hidden=\"true"].into_iter().any(mentions) {
        find_hidden(&content, &mut layout).map_err(unreadable)?;
    }
    Ok(layout)
}

/// The path of a sheet's file, and whether the workbook asks to be recalculated.
fn locate(archive: &mut Archive, sheet: &str) -> Result<(String, bool), Diagnostic> {
    let mut find = |path: &str, key: &str, fits: &dyn Fn(&str) -> bool, wanted: &str| {
        let content = xml::member(archive, path)?;
        let text = String::from_utf8_lossy(&content);
        let document = roxmltree::Document::parse(&text).map_err(unreadable)?;
        let value = |node: roxmltree::Node, name: &str| {
            Some(node.attributes().find(|attribute| attribute.name() == name)?.value().to_owned())
        };
        let is_it = |node: &roxmltree::Node| value(*node, key).is_some_and(|text| fits(&text));
        Ok::<_, Diagnostic>(
            document.descendants().filter(is_it).find_map(|node| value(node, wanted)),
        )
    };
    let main = find("_rels/.rels", "Type", &|kind| kind.ends_with("/officeDocument"), "Target");
    let main = main.ok().flatten().unwrap_or_else(|| "xl/workbook.xml".into());
    let main = main.trim_start_matches('/');
    let (folder, file) = main.split_at(main.rfind('/').map_or(0, |at| at + 1));
    let id = find(main, "name", &|name| name == sheet, "id")?;
    let stale = find(main, "fullCalcOnLoad", &|on| on == "1" || on == "true", "fullCalcOnLoad")?;
    let links = format!("{folder}_rels/{file}.rels");
    let target = find(&links, "Id", &|link| Some(link) == id.as_deref(), "Target")?;
    let target = target.ok_or_else(|| unreadable("a sheet is missing from it"))?;
    let path = match target.strip_prefix('/') {
        Some(from_top) => from_top.into(),
        None if target.starts_with(folder) => target,
        None => format!("{folder}{target}"),
    };
    Ok((path, stale.is_some()))
}

/// A hidden part can be bought, and a hidden mode counts, though the user sees neither.
fn find_hidden(content: &[u8], layout: &mut Layout) -> quick_xml::Result<()> {
    let (mut reader, mut next_row) = (xml::reader(content), 0);
    loop {
        match reader.read_event()? {
            Event::Start(element) => match element.local_name().as_ref() {
                "row" => {
                    let row = whole(&element, "r").map_or(next_row, |line| line.saturating_sub(1));
                    layout.hidden_rows.extend(flag(&element, "hidden").then_some(row..=row));
                    next_row = row.saturating_add(1);
                }
                "col" if flag(&element, "hidden") => {
                    let end = |name| whole(&element, name).unwrap_or(0).saturating_sub(1);
                    layout.hidden_columns.push(end("min")..=end("max"));
                }
                _ => {}
            },
            Event::Eof => return Ok(()),
            _ => {}
        }
    }
}
