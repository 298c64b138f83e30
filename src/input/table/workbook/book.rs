//! A workbook of any kind, as rows of text.

use super::layout::{Layout, Saved};
use super::shown::{Shown, text_of};
use super::xml::{Archive, unreadable};
use super::{ods, xls, xlsx};
use crate::diagnostic::Diagnostic;
use crate::input::table::column::Content;
use crate::input::table::grid::MOST_BYTES;
use crate::input::table::header::Header;
use crate::input::text::MEGABYTE;
use calamine::{Data, Ods, Reader, Sheets, Xls, XlsOptions, Xlsx};
use std::io::{self, Cursor, Read};
use std::ops::ControlFlow;

/// A sheet has no more.
const MOST_COLUMNS: u32 = 16_384;
const ZIP: &[u8] = b"PK\x03\x04";
/// The container of the `.xls` format, and of workbooks with a password.
const COMPOUND_FILE: &[u8] = b"\xd0\xcf\x11\xe0";

pub fn is_workbook(bytes: &[u8]) -> bool {
    bytes.starts_with(ZIP) || bytes.starts_with(COMPOUND_FILE)
}

pub enum Book<'a> {
    /// Its sheets are streamed, so that a stray cell far away costs nothing.
    Xlsx(Box<Xlsx<Cursor<&'a [u8]>>>, Archive<'a>),
    /// Read whole, with each sheet's name and layout.
    Whole(Box<Sheets<Cursor<&'a [u8]>>>, Vec<(String, Layout)>),
}

impl<'a> Book<'a> {
    pub fn open(bytes: &'a [u8]) -> Result<Self, Diagnostic> {
        if !bytes.starts_with(ZIP) {
            return Self::open_xls(bytes);
        }
        let mut archive = Archive::new(Cursor::new(bytes)).map_err(unreadable)?;
        check_size(&mut archive)?;
        if archive.index_for_name("content.xml").is_none() {
            return Ok(Self::Xlsx(
                Xlsx::new(Cursor::new(bytes)).map_err(unreadable)?.into(),
                archive,
            ));
        }
        let layouts = ods::layouts(&mut archive)?;
        let book = Ods::new(Cursor::new(bytes)).map_err(unreadable)?;
        Ok(Self::Whole(Sheets::Ods(book).into(), layouts))
    }

    fn open_xls(bytes: &'a [u8]) -> Result<Self, Diagnostic> {
        let (layouts, mut options) = (xls::layouts(bytes)?, XlsOptions::default());
        options.max_cells = ods::MOST_CELLS as usize;
        let book = Xls::new_with_options(Cursor::new(bytes), options).map_err(unreadable)?;
        let with_merges = |(name, layout): (String, Layout)| {
            let merged = book.merge_cells_by_sheet_name(&name).unwrap_or_default();
            (name, Layout { merged, ..layout })
        };
        let layouts = book.sheet_names().into_iter().zip(layouts).map(with_merges).collect();
        Ok(Self::Whole(Sheets::Xls(book).into(), layouts))
    }

    pub fn sheets(&self) -> Vec<calamine::Sheet> {
        match self {
            Self::Xlsx(book, _) => book.sheets_metadata().to_vec(),
            Self::Whole(book, _) => book.sheets_metadata().to_vec(),
        }
    }

    pub fn layout(&mut self, sheet: &str) -> Result<Layout, Diagnostic> {
        let layout = match self {
            Self::Xlsx(book, archive) => xlsx::layout(book, archive, sheet)?,
            Self::Whole(book, layouts) => {
                let named = layouts.iter_mut().find(|(name, _)| name == sheet);
                let (_, layout) = named.ok_or_else(|| unreadable("a sheet is missing from it"))?;
                let values = book.worksheet_range(sheet).map_err(unreadable)?;
                let formulas = book.worksheet_formula(sheet).map_err(unreadable)?;
                let (top, left) = formulas.start().unwrap_or_default();
                for (row, column, _) in formulas.used_cells() {
                    let cell = (top + row as u32, left + column as u32);
                    layout.add_formula(cell, values.get_value(cell).unwrap_or(&Data::Empty));
                }
                std::mem::take(layout)
            }
        };
        Ok(layout.finished())
    }

    /// Visits the rows that have cells. Below `header`, numbers are written to be read back.
    pub fn each_row(
        &mut self,
        sheet: &str,
        layout: &Layout,
        header: &Header,
        mut visit: impl FnMut(u32, &mut Vec<String>) -> ControlFlow<()>,
    ) -> Result<(), Diagnostic> {
        let (mut current, mut cells, mut flow) = (0, Vec::new(), ControlFlow::Continue(()));
        self.each_cell(sheet, layout, |(row, column), value, shown| {
            if row != current && !cells.is_empty() {
                flow = visit(current, &mut cells);
                cells.clear();
            }
            current = row;
            let roles = header.matches.get(column as usize).map_or(&[][..], |found| found.roles());
            let is_name = roles.first().is_some_and(|role| !role.column.is_number());
            let is_number = row as usize >= header.line && header.line > 0 && !is_name;
            let is_price = roles.first().is_none_or(|role| role.column.content == Content::Money);
            let shown =
                if matches!(shown, Shown::Money(_)) && !is_price { &Shown::Plain } else { shown };
            let text = match layout.stale.get(&(row, column)) {
                Some(Saved::Nothing) => "=".into(),
                Some(Saved::Zero) | None => text_of(value, shown, is_number),
            };
            if !text.is_empty() && column < MOST_COLUMNS {
                cells.resize(cells.len().max(column as usize + 1), String::new());
                cells[column as usize] = text;
            }
            flow
        })?;
        if flow.is_continue() && !cells.is_empty() {
            let _ = visit(current, &mut cells);
        }
        Ok(())
    }

    fn each_cell(
        &mut self,
        sheet: &str,
        layout: &Layout,
        mut visit: impl FnMut((u32, u32), Data, &Shown) -> ControlFlow<()>,
    ) -> Result<(), Diagnostic> {
        match self {
            Self::Xlsx(book, _) => {
                let mut reader = book.worksheet_cells_reader(sheet).map_err(unreadable)?;
                let shown = |style: &calamine::Style| {
                    Some(Shown::of_format(&style.number_format.as_ref()?.format_code))
                };
                let styles: Vec<_> = reader.styles().iter().map(shown).collect();
                while let Some((cell, style)) =
                    reader.next_cell_with_style_id().map_err(unreadable)?
                {
                    let shown = styles.get(style).and_then(Option::as_ref).unwrap_or(&Shown::Plain);
                    if visit(cell.get_position(), cell.get_value().clone().into(), shown).is_break()
                    {
                        break;
                    }
                }
            }
            Self::Whole(book, _) => {
                let range = book.worksheet_range(sheet).map_err(unreadable)?;
                let (top, left) = range.start().unwrap_or_default();
                let _ = range.cells().try_for_each(|(row, column, value)| {
                    let cell = (top + row as u32, left + column as u32);
                    visit(cell, value.clone(), layout.shown.get(&cell).unwrap_or(&Shown::Plain))
                });
            }
        }
        Ok(())
    }
}

/// Unpacks the archive into nothing first, because the sizes that it declares may be false.
fn check_size(archive: &mut Archive) -> Result<(), Diagnostic> {
    let mut room = MOST_BYTES;
    for index in 0..archive.len() {
        let member = archive.by_index(index).map_err(unreadable)?;
        let size = io::copy(&mut member.take(room + 1), &mut io::sink()).map_err(unreadable)?;
        room = room.checked_sub(size).ok_or_else(|| {
            let cause = format!("the workbook unpacks to over {} MB", MOST_BYTES / MEGABYTE);
            Diagnostic::new(cause, "Save the one sheet as CSV.")
        })?;
    }
    Ok(())
}
