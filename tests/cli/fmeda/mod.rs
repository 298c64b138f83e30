//! Failure modes, assemblies and FMEDA sheets.

mod sheets;
mod studies;
mod workbook;
