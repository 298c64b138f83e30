//! Tells a sheet's modes from its totals, its metrics and its remarks.

use crate::input::bom::is_designator;
use crate::input::table::{
    Label, Row, Sort, is_blank, is_error, is_only_total, is_quantity, label, mark, number_in, words,
};

pub const RATE_COLUMNS: [&str; 3] = ["fit", "mode fit", "transient fit"];
/// They begin the lines that say what a sheet is, or who made it.
const CAPTIONS: &str = "asil lifetime life mission operating temperature hours date revision rev \
    version author prepared approved reviewed checked signature signed note notes legend target pmhf \
    spfm lfm";

/// A ratio that a sheet works out for itself.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Metric {
    Spfm,
    Lfm,
}

/// The metric that a cell such as `SPFM:` or `Latent fault metric = 90 %` is the label of.
pub fn metric(cell: &str) -> Option<Metric> {
    let name = words(cell.split([':', '=', '(']).next()?);
    let is_filler = |word: &&String| {
        ["fault", "faults", "point", "total", "achieved", "result", "calculated", "permanent"]
            .contains(&word.as_str())
    };
    let telling: Vec<&str> =
        name.iter().filter(|word| !is_filler(word)).map(String::as_str).collect();
    match telling[..] {
        ["spfm"] | ["spf" | "single", "metric"] => Some(Metric::Spfm),
        ["lfm"] | ["lf" | "latent", "metric"] => Some(Metric::Lfm),
        _ => None,
    }
}

/// Whether the row says something about the sheet, such as its lifetime or its SPFM.
pub fn is_caption(row: Row) -> bool {
    let opens_caption = |word: &String| CAPTIONS.split_whitespace().any(|known| known == word);
    let label = row.label();
    let is_short = words(label).len() == 1 || label.contains([':', '=', '(']) || {
        let last = words(label).pop().unwrap_or_default();
        opens_caption(&last) || ["by", "time", "profile"].contains(&last.as_str())
    };
    metric(label).is_some() || (words(label).first().is_some_and(opens_caption) && is_short)
}

fn has_figure(row: Row, columns: &[&str]) -> bool {
    columns
        .iter()
        .filter_map(|column| row.text(column))
        .any(|text| is_quantity(text) || is_error(text) || text == "=" || text == "?")
}

/// Whether it has a cross, a yes or a no, as no total has.
pub fn is_marked(row: Row) -> bool {
    let is_mark = |text: &str| mark(text).is_some() && number_in(text).is_none();
    ["violates", "multi_point"].iter().filter_map(|column| row.text(column)).any(is_mark)
}

pub fn sort(row: Row) -> Sort {
    if is_marked(row) {
        return Sort::Data;
    }
    let (has_rate, has_share) =
        (has_figure(row, &RATE_COLUMNS), has_figure(row, &["distribution"]));
    let mode = row
        .text("failure mode")
        .filter(|text| !is_blank(text) && !is_only_total(text) && metric(text).is_none());
    let is_total = row.cells().any(|cell| cell.len() < 80 && label(cell) == Label::Total);
    // A line of totals has a figure where a mode has its name.
    let has_mode = mode.is_some_and(|text| !(is_total && is_quantity(text)));
    if has_mode && (has_rate || has_share) {
        return Sort::Data;
    }
    if row.cells().next().is_some_and(|first| first.starts_with('#') && !is_error(first)) {
        return Sort::Comment;
    }
    if is_caption(row) || (is_total && !has_mode) {
        return Sort::Summary;
    }
    let component = row.text("component").filter(|text| !is_blank(text));
    let is_whole = |text| number_in(text).is_some_and(|(share, _)| share == 1.0 || share == 100.0);
    let is_part_of_whole = has_share && !row.text("distribution").is_some_and(is_whole);
    let is_related = row.text("safety related").is_some_and(|text| mark(text).is_some());
    let is_designated =
        component.and_then(|name| name.split([' ', ',']).next()).is_some_and(is_designator);
    match component {
        _ if has_mode && !row.label().ends_with(':') => Sort::Data,
        _ if is_part_of_whole || is_related || is_designated => Sort::Data,
        Some(_) if has_rate || has_share => Sort::Data,
        _ if has_rate || has_share => Sort::Summary,
        _ if has_figure(row, &["residual fit", "spf fit", "latent fit"]) => Sort::Summary,
        _ if row.cells().filter(|cell| !cell.is_empty()).count() == 1 => Sort::Heading,
        _ => Sort::Remark,
    }
}
