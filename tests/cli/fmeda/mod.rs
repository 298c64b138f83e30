//! Failure modes, assemblies and FMEDA sheets.

mod layouts;
mod sheets;
mod studies;
mod workbook;
