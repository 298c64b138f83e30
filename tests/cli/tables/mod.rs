//! Spreadsheets as people save them, and files that are written.
