//! A sheet of a workbook, filled with tables from the top down.

use crate::report::{Cell, Table};
use indexmap::IndexSet;
use rust_xlsxwriter::{
    DocProperties, ExcelDateTime, Format, FormatAlign, FormatBorder, Workbook, Worksheet, XlsxError,
};
use serde::Serialize;
use serde_json::{Map, Value};
use unicode_width::UnicodeWidthStr;

pub type Result<T = ()> = std::result::Result<T, XlsxError>;
/// The cells of a row, by their titles.
pub type Object = Map<String, Value>;

/// The most UTF-16 units of a cell are 32,767, and a character may take two.
const MOST_CHARACTERS: usize = 16_000;
const WIDEST_COLUMN: usize = 48;
const NUMBER_WIDTH: usize = 11;

/// A list or a mapping as the text of one cell.
fn flattened(value: &Value) -> String {
    let joined = |parts: Vec<String>, by| parts.join(by);
    match value {
        Value::String(text) => text.clone(),
        Value::Array(list) => joined(list.iter().map(flattened).collect(), ", "),
        Value::Object(map) => joined(
            map.iter().map(|(key, value)| format!("{key}={}", flattened(value))).collect(),
            " ",
        ),
        other => other.to_string(),
    }
}

pub fn object(record: impl Serialize) -> Object {
    let Ok(Value::Object(fields)) = serde_json::to_value(record) else {
        unreachable!("a record is a struct")
    };
    fields
}

/// A sheet that is filled from the top down.
pub struct Sheet<'a> {
    cells: &'a mut Worksheet,
    row: u32,
    widths: Vec<usize>,
}

impl<'a> Sheet<'a> {
    /// It has a fixed date, so that the same inputs give the same bytes.
    pub fn workbook() -> Result<Workbook> {
        let mut workbook = Workbook::new();
        workbook.set_properties(
            &DocProperties::new().set_creation_datetime(&ExcelDateTime::from_ymd(2000, 1, 1)?),
        );
        Ok(workbook)
    }

    pub fn add(
        workbook: &'a mut Workbook,
        name: &str,
        fill: impl FnOnce(&mut Self) -> Result,
    ) -> Result {
        let mut sheet =
            Self { cells: workbook.add_worksheet().set_name(name)?, row: 0, widths: Vec::new() };
        fill(&mut sheet)?;
        sheet.finish()
    }

    pub fn records(
        &mut self,
        title: &str,
        records: impl IntoIterator<Item = impl Serialize>,
    ) -> Result {
        self.objects(title, records.into_iter().map(object))
    }

    pub fn skip_row(&mut self) {
        self.row += 1;
    }

    /// A row for each object. Of its lists and mappings only those of names and factors get a column.
    pub fn objects(&mut self, title: &str, objects: impl IntoIterator<Item = Object>) -> Result {
        let objects = Vec::from_iter(objects);
        self.title(title)?;
        let is_plain = |key: &&String| {
            let mut values = objects.iter().filter_map(|object| object.get(*key));
            ["blocks", "factors", "relies_on"].contains(&key.as_str())
                || !values.any(|v| v.is_array() || v.is_object())
        };
        let keys: IndexSet<&String> = objects.iter().flat_map(Map::keys).collect();
        let keys: Vec<&String> = keys.into_iter().filter(is_plain).collect();
        match objects.is_empty() {
            true => self.line(&["none".into()])?,
            false => self.header(&keys)?,
        }
        for object in &objects {
            self.line(
                &keys
                    .iter()
                    .map(|&key| object.get(key).cloned().unwrap_or_default())
                    .collect::<Vec<_>>(),
            )?;
        }
        self.row += 1;
        Ok(())
    }

    pub fn table(&mut self, table: &Table) -> Result {
        self.header(&table.header.iter().collect::<Vec<_>>())?;
        self.cells.set_freeze_panes(self.row, 1)?;
        let value = |cell: &Cell| match cell {
            Cell::Empty => Value::Null,
            Cell::Text(text) => text.as_str().into(),
            Cell::Number(number) => (*number).into(),
        };
        table.rows.iter().try_for_each(|row| self.line(&row.iter().map(value).collect::<Vec<_>>()))
    }

    pub fn title(&mut self, title: &str) -> Result {
        let format = Format::new().set_bold().set_font_size(13);
        self.cells.write_string_with_format(self.row, 0, title, &format)?;
        self.row += 1;
        Ok(())
    }

    fn header(&mut self, names: &[&String]) -> Result {
        let format = Format::new().set_bold().set_border_bottom(FormatBorder::Thin);
        let format = format.set_background_color(0xEAF3F9).set_align(FormatAlign::Left);
        for (column, name) in names.iter().enumerate() {
            let column = self.column(column, name.width());
            self.cells.write_string_with_format(self.row, column, name.as_str(), &format)?;
        }
        self.row += 1;
        Ok(())
    }

    /// Text is written as text, so that none of it can become a formula.
    pub fn line(&mut self, values: &[Value]) -> Result {
        for (at, value) in values.iter().enumerate().filter(|(_, value)| !value.is_null()) {
            let (row, column) = (self.row, self.column(at, NUMBER_WIDTH));
            match (value.as_f64(), value.as_bool()) {
                (Some(number), _) if number != 0.0 && number.abs() < 1e-3 => {
                    let format = Format::new().set_num_format("0.000E+00");
                    self.cells.write_number_with_format(row, column, number, &format)?
                }
                (Some(number), _) => self.cells.write_number(row, column, number)?,
                (_, Some(flag)) => self.cells.write_boolean(row, column, flag)?,
                _ => {
                    let text: String = flattened(value).chars().take(MOST_CHARACTERS).collect();
                    // The last cell of a row may run on into the empty ones beside it.
                    self.column(at, if at + 1 < values.len() { text.width() } else { 0 });
                    self.cells.write_string(row, column, text)?
                }
            };
        }
        self.row += 1;
        Ok(())
    }

    /// The index of a column, which is widened to hold `width` characters.
    fn column(&mut self, column: usize, width: usize) -> u16 {
        self.widths.resize(self.widths.len().max(column + 1), 0);
        self.widths[column] = self.widths[column].max(width.min(WIDEST_COLUMN));
        u16::try_from(column).unwrap_or(u16::MAX)
    }

    fn finish(self) -> Result {
        for (column, width) in (0..).zip(self.widths) {
            self.cells.set_column_width(column, width as f64 + 2.0)?;
        }
        Ok(())
    }
}
