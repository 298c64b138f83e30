//! The design report. One [`Report`] holds every figure; it is laid out as an outline for HTML
//! and Markdown, and written at full precision as JSON and as a workbook.

mod data;
mod draw;
mod files;
mod fmeda_sheet;
mod html;
mod markdown;
mod model;
mod outline;
mod sections;
mod sheet;
mod workbook;
mod write;

pub use data::Data;
pub use files::{ReportFiles, ReportFormat};
pub use html::fragment;
pub use model::{Details, FrontChoice, Report};
pub use sheet::Sheet;
