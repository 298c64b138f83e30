//! The design report. One [`Report`] holds every figure; it is laid out as an outline for HTML
//! and Markdown, and written at full precision as JSON and as a workbook.

mod data;
mod draw;
mod html;
mod markdown;
mod model;
mod outline;
mod sections;
mod workbook;

pub use model::{Report, Wanted};

use crate::diagnostic::{Error, Result};

/// The form of a report's file.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Form {
    Html,
    Markdown,
    Workbook,
    Json,
}

impl Form {
    pub fn of_extension(extension: &str) -> Option<Self> {
        match extension.to_ascii_lowercase().as_str() {
            "html" | "htm" => Some(Self::Html),
            "md" | "markdown" => Some(Self::Markdown),
            "xlsx" => Some(Self::Workbook),
            "json" => Some(Self::Json),
            _ => None,
        }
    }
}

/// A report's file, and the pictures that belong beside it by name.
pub struct Files {
    pub main: Vec<u8>,
    pub beside: Vec<(String, String)>,
}

impl Report<'_> {
    /// The names of the files beside it start with `stem`.
    pub fn files(&self, form: Form, stem: &str) -> Result<Files> {
        let alone = |main: Vec<u8>| Files { main, beside: Vec::new() };
        Ok(match form {
            Form::Html => alone(html::page(&sections::outline(self)).into()),
            Form::Markdown => markdown::files(&sections::outline(self), stem),
            Form::Json => alone(format!("{:#}\n", data::json(self)).into()),
            Form::Workbook => alone(workbook::bytes(self).map_err(|error| {
                let cause = format!("the report does not fit a workbook: {error}");
                Error::new(cause, "Write it as .json or .html.")
            })?),
        })
    }
}
