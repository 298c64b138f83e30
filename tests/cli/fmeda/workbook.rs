//! The design's FMEDA in the report's workbook.

use crate::support::{Scratch, assert_close, number, project};
use calamine::{Data, Reader, Xlsx};
use serde_json::Value;
use std::io::Write;
use std::process::Command;

const STUDIES: [&str; 5] = [
    "tests/data/version-2/lanes.yaml",
    "tests/data/cases/large/lane-12.json",
    "tests/data/cases/modes/a-silent-lane-cannot-vote.yaml",
    "tests/data/cases/series/lockstep.yaml",
    "examples/dual-lane-steering.yaml",
];

/// Writes `r.xlsx`, and returns the figures of the functions.
fn reported(folder: &Scratch, study: &str) -> Value {
    let study = project(study);
    folder
        .run(["report", study.to_str().unwrap(), "--output", "r.xlsx", "--front", "never"])
        .exits(0);
    folder.run(["optimize", study.to_str().unwrap(), "--format", "json"]).json()["functions"].take()
}

#[test]
fn each_sheet_reads_back_to_the_designs_figures() {
    for study in STUDIES {
        let folder = Scratch::new();
        for (function, expected) in reported(&folder, study).as_object().unwrap() {
            println!("{study}: {function}");
            let sheet = format!("r.xlsx#FMEDA {function}");
            let found =
                folder.run(["fmeda", &sheet, "--strict", "--format", "json"]).exits(0).json();
            for path in ["/spfm", "/lfm", "/fault_classes/total_fit", "/fault_classes/latent_fit"] {
                assert_close(
                    found.pointer(path).unwrap(),
                    number(expected.pointer(path).unwrap()),
                    1e-9,
                );
            }
        }
    }
}

/// The number at the right of the cell that says `label`.
fn labelled(book: &mut Xlsx<std::io::BufReader<std::fs::File>>, sheet: &str, label: &str) -> Value {
    let cells = book.worksheet_range(sheet).unwrap();
    let row = cells.rows().find(|row| row.contains(&Data::String(label.into()))).expect(label);
    let as_number = |cell: &Data| if let Data::Float(value) = cell { Some(*value) } else { None };
    row.iter().find_map(as_number).into()
}

#[test]
fn libreoffice_recalculates_it_to_the_same_figures() {
    if Command::new("soffice").arg("--version").output().is_err() {
        return std::io::stderr().write_all(b"skipped: LibreOffice is absent\n").unwrap();
    }
    let folder = Scratch::new();
    let functions = reported(&folder, STUDIES[0]);
    // It would otherwise trust the values that are saved with the formulas.
    std::fs::create_dir_all(folder.path("profile/user")).unwrap();
    folder.write("profile/user/registrymodifications.xcu", ALWAYS_RECALCULATE);
    let profile = format!("-env:UserInstallation=file://{}", folder.path("profile").display());
    let args = [&profile, "--headless", "--convert-to", "xlsx", "--outdir", "again", "r.xlsx"];
    let done = Command::new("soffice").args(args).current_dir(folder.path("")).output().unwrap();
    assert!(done.status.success(), "{done:?}");
    let mut book: Xlsx<_> = calamine::open_workbook(folder.path("again/r.xlsx")).unwrap();
    for (function, expected) in functions.as_object().unwrap() {
        let sheet = format!("FMEDA {function}");
        assert!(book.worksheet_formula(&sheet).unwrap().used_cells().count() > 20);
        for (label, key) in [("SPFM:", "spfm"), ("LFM:", "lfm")] {
            assert_close(&labelled(&mut book, &sheet, label), number(&expected[key]), 1e-12);
        }
        folder.run(["fmeda", &format!("again/r.xlsx#{sheet}"), "--strict"]).exits(0);
    }
}

const ALWAYS_RECALCULATE: &str = r#"<?xml version="1.0" encoding="UTF-8"?>
<oor:items xmlns:oor="http://openoffice.org/2001/registry">
<item oor:path="/org.openoffice.Office.Calc/Formula/Load">
<prop oor:name="OOXMLRecalcMode" oor:op="fuse"><value>0</value></prop></item>
</oor:items>"#;
