//! The one reader of tables, in text and in workbooks, as spreadsheets and people save them.
//!
//! ```text
//! const COLUMNS: &[Column] =
//!     &[Column::text(&["name", "message"]), Column::number(&["period", "cycle time"]).optional()];
//! let table = Table::open(path, COLUMNS, &roles)?;
//! let periods = table.read_rows(|row| row.quantity("period", parse::span))?;
//! let warnings = table.warnings();
//! ```
//!
//! A column is addressed by its first name, unless it is `called` another. A unit may follow its title: `period_ms`, `Period (ms)`
//! and `period / ms` are all the column `period` in `ms`. Each column and row is either read or
//! named in [`Table::warnings`], which must reach the user.

mod aside;
mod column;
mod delimited;
mod grid;
mod header;
mod intake;
mod matching;
mod notation;
mod reader;
mod row;
mod summary;
mod title;
mod workbook;

pub use column::Column;
pub use grid::MOST_BYTES;
pub use reader::{Table, file_and_sheet};
pub use row::Row;
pub use summary::mentions_total;
pub use title::words;
