//! The forms in which a report is written.

/// The form of a report's file.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum ReportFormat {
    /// One page that works offline.
    Html,
    /// With each figure in an SVG file beside it.
    Markdown,
    /// A workbook, at full precision.
    Xlsx,
    /// Every figure, at full precision.
    Json,
}

impl ReportFormat {
    /// The form that a file's extension, without its dot and in any letter case, stands for.
    pub fn of_extension(extension: &str) -> Option<Self> {
        match extension.to_ascii_lowercase().as_str() {
            "html" | "htm" => Some(Self::Html),
            "md" | "markdown" => Some(Self::Markdown),
            "xlsx" => Some(Self::Xlsx),
            "json" => Some(Self::Json),
            _ => None,
        }
    }
}

/// A report, ready to be saved.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct ReportFiles {
    /// The content of its own file.
    pub main: Vec<u8>,
    /// The name and text of each picture that belongs in the same folder.
    pub beside: Vec<(String, String)>,
}
