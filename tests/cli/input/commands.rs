//! `init`, `check`, `catalog`, `schema`, `completions` and `man`.

use super::changed;
use crate::support::{Run, Scratch, bywire, command};
use std::process::Stdio;

#[test]
fn init_writes_a_study_without_warnings_and_keeps_an_earlier_one() {
    let folder = Scratch::new();
    folder.run(["init"]).exits(0).says("bywire optimize study.yaml");
    folder.run(["check", "study.yaml", "--strict"]).exits(0).prints("no errors, no warnings");
    folder.write("study.yaml", "mine").run(["init"]).exits(2).says("--force");
    assert_eq!(folder.read("study.yaml"), "mine");
    folder.run(["init", "--force", "--template", "d2cyber"]).exits(0);
    assert_eq!(folder.read("study.yaml"), bywire(["catalog", "show", "d2cyber"]).stdout);
    folder.run(["init", "-", "--template", "brake"]).exits(2).says("Did you mean");
}

#[test]
fn init_makes_a_block_of_each_part_of_a_table() {
    let folder = Scratch::new();
    std::fs::create_dir(folder.path("studies")).unwrap();
    folder.write("my parts.csv", "part;cost;fit\nno;1;2\na: [b], #c;3;4\nnetwork;5;6\n");
    folder.run(["init", "studies/s.yaml", "--parts", "my parts.csv"]).exits(0);
    let study =
        folder.run(["check", "studies/s.yaml", "--strict", "--format", "json"]).exits(0).json();
    let parts: Vec<_> =
        study["blocks"].as_array().unwrap().iter().map(|b| &b["parts"][0]).collect();
    assert_eq!(parts, ["no", "a: [b], #c", "network"]);
    folder
        .run(["init", "my parts.csv", "--parts", "my parts.csv", "--force"])
        .exits(2)
        .says("inputs");
}

#[test]
fn check_is_strict_only_when_asked() {
    let folder = Scratch::new();
    folder.write("study.yaml", changed("99 %", "0.99 %"));
    let checked = folder.run(["check", "study.yaml", "--format", "json"]).exits(0).json();
    assert_eq!(checked["warnings"][0]["line"], 6);
    folder.run(["check", "study.yaml", "--strict"]).exits(2);
}

#[test]
fn everything_that_the_catalog_lists_can_be_shown() {
    let listed = bywire(["catalog", "--format", "json"]).exits(0).json();
    let items = listed["items"].as_array().unwrap();
    assert!(items.len() > 30);
    for item in items {
        let [name, kind] = ["name", "kind"].map(|key| item[key].as_str().unwrap());
        let show = ["catalog", "show", name, "--kind", kind];
        assert_eq!(bywire(show).exits(0).stderr, "");
        assert!(bywire([&show[..], &["--format", "json"]].concat()).exits(0).json().is_object());
    }
    assert!(bywire(["catalog"]).stdout.lines().all(|line| line.chars().count() <= 80));
    bywire(["catalog", "list", "buses"]).prints("flexray-shielded");
    bywire(["catalog", "show", "flexary"]).exits(2).says("Did you mean `flexray`?");
}

#[test]
fn schemas_completions_and_manual_pages_are_printed() {
    for kind in ["study", "catalog", "temperature", "route", "design"] {
        assert!(bywire(["schema", kind]).exits(0).json()["$schema"].is_string());
    }
    for shell in ["bash", "zsh", "fish", "powershell"] {
        bywire(["completions", shell]).exits(0).prints("rate-margin");
    }
    bywire(["man", "catalog", "show"])
        .exits(0)
        .prints(".TH bywire-catalog-show 1")
        .prints("EXAMPLES");
    bywire(["man", "optimise"]).exits(2).says("Did you mean `optimize`?");
    let folder = Scratch::new();
    folder.run(["man", "--output", "man/man1"]).exits(0);
    assert!(folder.read("man/man1/bywire-check.1").contains("strict"));
}

#[test]
fn a_closed_pipe_is_no_error() {
    for arguments in
        [&["completions", "bash"][..], &["man"], &["schema"], &["catalog"], &["init", "-"]]
    {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        assert_eq!(
            Run::of(command().args(arguments).stdout(Stdio::from(writer))).exits(0).stderr,
            ""
        );
    }
}
