//! How reports are written, and the committed ones.

use super::saved;
use crate::support::{Scratch, project};
use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

/// Every file below `folder`, by its path from there.
fn files(folder: &Path) -> BTreeMap<PathBuf, Vec<u8>> {
    let mut all = BTreeMap::new();
    for entry in fs::read_dir(folder).unwrap().map(Result::unwrap) {
        let name = PathBuf::from(entry.file_name());
        match fs::read(entry.path()) {
            Ok(bytes) => all.extend([(name, bytes)]),
            Err(_) => all.extend(
                files(&entry.path()).into_iter().map(|(path, bytes)| (name.join(path), bytes)),
            ),
        }
    }
    all
}

#[cfg(unix)]
#[test]
fn the_committed_reports_are_fresh() {
    let folder = Scratch::new();
    let mut script = std::process::Command::new(project("scripts/reports"));
    script.arg(folder.path("")).env("BYWIRE", env!("CARGO_BIN_EXE_bywire"));
    crate::support::Run::of(&mut script).exits(0);
    let (fresh, committed) = (files(&folder.path("")), files(&project("reports")));
    let names = fresh.keys().chain(committed.keys());
    let stale: Vec<_> = names.filter(|&name| fresh.get(name) != committed.get(name)).collect();
    assert!(stale.is_empty(), "run scripts/reports, because these are stale: {stale:?}");
    assert!(fresh[Path::new("steer-by-wire.html")].len() < 1_000_000);
}

#[test]
fn the_resolved_study_gives_the_same_bytes_again() {
    let (first, second) = (Scratch::new(), Scratch::new());
    let names = ["report.json", "report.html", "report.md", "report.xlsx"];
    first
        .run(["report", "d2cyber", "--lifetime", "5y", "--temperature", "mild", "-o", names[0]])
        .exits(0);
    let mut original = saved(&first, "report.json");
    for folder in [&first, &second] {
        folder.write("study.yaml", original["resolved_study"].as_str().unwrap());
        for name in names {
            folder.run(["report", "study.yaml", "-o", name]).exits(0);
        }
    }
    // It differs from the first report only in the files that it names.
    let resolved = saved(&second, "report.json");
    original["inputs"] = resolved["inputs"].clone();
    assert!(original == resolved);
    let again = files(&second.path(""));
    for (name, bytes) in files(&first.path("")) {
        assert!(again[&name] == bytes, "{name:?} differs");
    }
    // Runs within one second would hide a time stamp.
    let mut workbook =
        zip::ZipArchive::new(fs::File::open(first.path("report.xlsx")).unwrap()).unwrap();
    let properties =
        std::io::read_to_string(workbook.by_name("docProps/core.xml").unwrap()).unwrap();
    assert_eq!(properties.matches("2000-01-01T00:00:00Z").count(), 2, "{properties}");
}

#[test]
fn a_failed_run_leaves_every_file_as_it_was() {
    let folder = Scratch::new();
    folder.run(["report", "d2cyber", "-o", "report.md"]).exits(0);
    let best = folder.run(["optimize", "d2cyber", "--format", "json"]).stdout;
    folder.write("best.json", &best).write("broken.yaml", "version: 1\nblocks: [");
    folder.write("study.json", super::awkward_study()).write("report-chain-1.svg", &best);
    let before = files(&folder.path(""));
    let refused =
        |args: &[&str], cause| folder.run([&["report"], args].concat()).exits(2).says(cause);
    refused(&["broken.yaml", "-o", "report.md"], "broken.yaml");
    refused(&["study.json", "-o", "./study.json"], "one of the inputs");
    refused(&["d2cyber", "--design", "best.json", "-o", "best.json"], "one of the inputs");
    // The last picture is refused, after the others were drawn anew.
    refused(
        &["d2cyber", "--lifetime", "1y", "--design", "report-chain-1.svg", "-o", "report.md"],
        "one of the inputs",
    );
    refused(&["d2cyber", "-o", "report.pdf"], "print the HTML");
    refused(&["d2cyber", "-o", "absent/report.html"], "cannot write");
    assert!(files(&folder.path("")) == before);
}
