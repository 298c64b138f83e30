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
//! and `period / ms` are all the column `period` in `ms`.
//!
//! A table is read in four steps: `header` finds the titles, `sorting` tells data from totals and
//! remarks, `roles` settles each column by its title and its cells, and `unexplained` refuses a column
//! that has no role and could change a figure. The rest is named in [`Table::warnings`].

mod aside;
mod column;
mod contents;
mod delimited;
mod fixed_width;
mod grid;
mod header;
mod matching;
mod notation;
mod proposal;
mod reader;
mod roles;
mod row;
mod sorting;
mod summary;
mod title;
mod unexplained;
mod workbook;

pub use column::Column;
pub use contents::{Holds, Vocabulary, is_blank, mark, number_in};
pub use grid::MOST_BYTES;
pub use proposal::flag;
pub use reader::{Table, file_and_sheet, opening_rows};
pub use row::Row;
pub use sorting::{Sort, is_error, is_quantity};
pub use summary::{Label, is_only_total, label, mentions_total};
pub use title::words;
