//! The merged cells, formats and hidden rows of the sheets in an ods workbook (OpenDocument 1.3,
//! part 3, 9.1), which `calamine` lacks.

use super::layout::Layout;
use super::shown::Shown;
use super::xml::{self, Archive, attribute, unreadable, whole};
use crate::diagnostic::Diagnostic;
use calamine::Dimensions;
use quick_xml::events::{BytesStart, Event};

/// The most cells in the rectangles that hold the sheets' values, since all are kept in memory.
pub const MOST_CELLS: u64 = 5_000_000;

/// Where the reading stands in a sheet.
#[derive(Default)]
struct Sheet {
    name: String,
    layout: Layout,
    row: u32,
    /// How often the row is repeated.
    height: u32,
    /// The column after the cells that were read last.
    column: u32,
    /// How many columns have been described.
    described: u32,
    /// The rows and columns up to the last value.
    extent: (u32, u32),
}

/// Each sheet's name and layout.
pub fn layouts(archive: &mut Archive) -> Result<Vec<(String, Layout)>, Diagnostic> {
    let content = xml::member(archive, "content.xml")?;
    let mut reader = xml::reader(&content);
    let (mut layouts, mut sheet, mut room) = (Vec::new(), Sheet::default(), MOST_CELLS);
    loop {
        match reader.read_event().map_err(unreadable)? {
            Event::Start(element) => match element.local_name().as_ref() {
                "table" => sheet.name = attribute(&element, "name").unwrap_or_default(),
                "table-column" => sheet.describe_columns(&element),
                "table-row" => sheet.start_row(&element),
                "table-cell" | "covered-table-cell" => sheet.add_cells(&element, room)?,
                _ => {}
            },
            Event::End(element) if element.local_name().as_ref() == "table" => {
                room -= sheet.area();
                let Sheet { name, layout, .. } = std::mem::take(&mut sheet);
                layouts.push((name, layout));
            }
            Event::Eof => return Ok(layouts),
            _ => {}
        }
    }
}

impl Sheet {
    fn area(&self) -> u64 {
        u64::from(self.extent.0) * u64::from(self.extent.1)
    }

    fn describe_columns(&mut self, element: &BytesStart) {
        let first = self.described;
        self.described = first.saturating_add(count(element, "number-columns-repeated"));
        self.layout.hidden_columns.extend(is_hidden(element).then_some(first..=self.described - 1));
    }

    fn start_row(&mut self, element: &BytesStart) {
        (self.row, self.column) = (self.row.saturating_add(self.height), 0);
        self.height = count(element, "number-rows-repeated");
        let rows = self.row..=self.row.saturating_add(self.height - 1);
        self.layout.hidden_rows.extend(is_hidden(element).then_some(rows));
    }

    fn add_cells(&mut self, element: &BytesStart, room: u64) -> Result<(), Diagnostic> {
        let rows = self.row..self.row.saturating_add(self.height);
        let first = self.column;
        self.column = first.saturating_add(count(element, "number-columns-repeated"));
        let (kind, formula) = (attribute(element, "value-type"), attribute(element, "formula"));
        let value = attribute(element, "value");
        if kind.is_none() && formula.is_none() && value.is_none() {
            return Ok(());
        }
        self.extent = (rows.end, self.extent.1.max(self.column));
        if self.area() > room {
            let cause =
                format!("the workbook's values are spread over more than {MOST_CELLS} cells");
            return Err(Diagnostic::new(cause, "Save it as .xlsx, or the one sheet as CSV."));
        }
        let spans =
            ["number-rows-spanned", "number-columns-spanned"].map(|n| count(element, n) - 1);
        let shown = match kind.as_deref() {
            Some("percentage") => Some(Shown::Percent),
            Some("currency") => attribute(element, "currency").map(|c| Shown::Money(c.into())),
            _ => None,
        };
        for cell in rows.flat_map(|row| (first..self.column).map(move |column| (row, column))) {
            if spans != [0, 0] {
                let end = (cell.0.saturating_add(spans[0]), cell.1.saturating_add(spans[1]));
                self.layout.merged.push(Dimensions::new(cell, end));
            }
            self.layout.shown.extend(shown.clone().map(|shown| (cell, shown)));
        }
        Ok(())
    }
}

fn count(element: &BytesStart, name: &str) -> u32 {
    whole(element, name).unwrap_or(1).max(1)
}

fn is_hidden(element: &BytesStart) -> bool {
    attribute(element, "visibility").is_some_and(|state| state != "visible")
}
