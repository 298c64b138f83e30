//! What the targets in `.fuzz/` call. Any input may be refused; none may panic or hang.

use super::source::Source;
use super::{can, chain, design, emi, temperature};
use crate::units::{parse, write};
use crate::yaml;
use std::path::{Path, PathBuf};
use std::sync::LazyLock;

static FOLDER: LazyLock<tempfile::TempDir> = LazyLock::new(|| tempfile::tempdir().unwrap());

fn saved(name: &str, bytes: &[u8]) -> PathBuf {
    let path = FOLDER.path().join(name);
    std::fs::write(&path, bytes).unwrap();
    path
}

/// A study that loads must also load from its resolved form, and resolve to the same text.
pub fn study(bytes: &[u8]) {
    let Ok(study) = super::load_study(saved("study.yaml", bytes), &Default::default()) else {
        return;
    };
    let resolved = super::resolved_yaml(&study);
    let again =
        super::parse_study(&resolved, "resolved", FOLDER.path(), &Default::default()).unwrap();
    assert_eq!(super::resolved_yaml(&again), resolved);
}

/// A design of the built-in study.
pub fn design(bytes: &[u8]) {
    static STUDY: LazyLock<crate::study::Study> =
        LazyLock::new(|| super::load_study("steer-by-wire", &Default::default()).unwrap());
    if let Ok(document) =
        yaml::Document::parse(&String::from_utf8_lossy(bytes), "design", Path::new(""))
    {
        let _ = document.read(|node| design::read_file(node, &STUDY));
    }
}

/// One table, as each thing that a table can be.
pub fn table(bytes: &[u8]) {
    let path = saved("table.csv", bytes);
    let (source, roles) = (Source::File(path.clone()), &Default::default());
    let _ = super::load_catalog(&source, roles);
    let _ = super::sheet::load(&path, roles);
    let (rules, quality) = (Some(path.clone()), Some("commercial".to_owned()));
    for rules in [None, rules] {
        let sources = super::bom::Sources { rules, quality: quality.clone(), stress: Some(0.5) };
        let _ = super::bom::load(&path, &sources, roles, super::catalog::failure::read);
    }
    let _ = temperature::load(&source, roles);
    let _ = can::read_database(&path, roles);
    let _ = emi::measurements::loss_counts(&path, Some(25.0), true, roles);
    let _ = emi::measurements::life_tests(&path, roles);
    let route = "{speed: 90 km/h, recording: {file: table.csv, loss: 0.1}}";
    let route = yaml::Document::parse(route, "route", FOLDER.path()).unwrap();
    let _ = route.read(|node| emi::route(node, None));
}

/// What is read must be written so that it reads back to the same bits.
pub fn quantity(bytes: &[u8]) {
    fn round_trip<T: PartialEq + Copy + std::fmt::Debug>(
        text: &str,
        read: fn(&str) -> parse::Parsed<T>,
        write: fn(T) -> String,
    ) {
        if let Ok(value) = read(text) {
            assert_eq!(read(&write(value)), Ok(value));
        }
    }
    let text = &String::from_utf8_lossy(bytes);
    round_trip(text, parse::rate, write::rate);
    round_trip(text, parse::hours, write::hours);
    round_trip(text, parse::temperature, write::temperature);
    round_trip(text, parse::probability, write::probability);
    round_trip(text, parse::span, |span| span.to_string());
    round_trip(text, parse::number, |number| number.to_string());
    round_trip(text, parse::metres_per_second, |speed| write::quantity(speed, "m/s"));
}

/// A CAN database.
pub fn dbc(bytes: &[u8]) {
    let _ = can::read_database(&saved("bus.dbc", bytes), &Default::default());
}

/// A CAN log in any of the formats, which the content tells apart.
pub fn log(bytes: &[u8]) {
    let path = saved("traffic.log", bytes);
    for skip_broken in [false, true] {
        let _ = can::log::read(can::log::open(&path).unwrap(), &path, skip_broken, |_| {});
    }
}

/// A chain's transitions and, after a `~`, its labels.
pub fn chain(bytes: &[u8]) {
    let mut files = bytes.splitn(2, |&byte| byte == b'~');
    let mut next = |name| saved(name, files.next().unwrap_or_default());
    if let Ok(model) = chain::read(&next("chain.tra")) {
        let _ = chain::read_labels(&next("chain.lab"), &model);
    }
}

/// An Open-PSA model. What it is imported as must be YAML.
pub fn tree(bytes: &[u8]) {
    if let Ok((yaml, _)) = super::open_psa::import(&[&saved("tree.xml", bytes)], None) {
        assert!(serde_yaml::from_str::<serde_yaml::Value>(&yaml).is_ok(), "{yaml}");
    }
}
