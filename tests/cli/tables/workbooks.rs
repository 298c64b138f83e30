//! The same sheet as xlsx, xls and ods. `tests/data/workbooks/` has them as LibreOffice saves them.

use crate::support::{Run, assert_close, bywire};

fn each_kind(sheet: &str, flags: &[&str]) -> impl Iterator<Item = Run> {
    ["xlsx", "xls", "ods"].into_iter().map(move |kind| {
        let path = format!("tests/data/workbooks/book.{kind}#{sheet}");
        bywire([&["catalog", "show", &path, "--format", "json"], flags].concat())
    })
}

#[test]
fn merged_cells_formulas_and_hidden_rows_are_read_as_shown() {
    for run in each_kind("Parts", &[]) {
        let parts =
            run.exits(0).says("hidden or filtered out, but read: 4").json()["parts"].clone();
        assert_eq!(
            [&parts["a"]["coverage"], &parts["b"]["coverage"], &parts["c"]["coverage"]],
            [0.6, 0.6, 0.99]
        );
        assert_eq!(parts["c"]["cost"], 7.5);
    }
}

#[test]
fn an_error_cell_is_refused() {
    each_kind("Broken", &[]).for_each(|run| drop(run.exits(2).says("formula's error")));
}

#[test]
fn durations_are_hours_and_minutes() {
    for run in each_kind("Profile", &["--kind", "temperature"]) {
        assert_close(&run.exits(0).json()["temperature"][0]["share"], 350.5 / 500.0, 1e-9);
    }
}
