//! YAML as people type and save it.

use super::{STUDY, changed, resolve, utf16};

#[test]
fn other_spellings_give_the_same_study() {
    let clean = resolve(STUDY).exits(0);
    assert_eq!(clean.stderr, "");
    let spellings = [
        ("85 C", "85 °C"),
        ("85 C", "85°C"),
        ("85 C", "[{share: 100%, at: 85 C}]"),
        ("87600 h", "3650 days"),
        ("87600 h", "87,600 h"),
        ("87600 h", "'87 600 hours'"),
        ("50 FIT", "50 fit"),
        ("50 FIT", "0.05/Mh"),
        ("40.5", "40,5"),
        ("40.5", "'40.50'"),
        ("99 %", "0.99"),
        ("asil: D", "asil: ASIL-D"),
        ("asil: D", "asil: d"),
        ("0.25 ms", "250 µs"),
        ("parts: [core]", "parts: core"),
        ("{min: 1, max: 3}", "{max: 3}"),
        ("{from: 4 ms, to: 6 ms, step: 1 ms}", "[6 ms, 4 ms, 5 ms]"),
        (
            "drive: {parts: [motor]}",
            "drive: {<<: [{parts: [motor]}, {parts: [core]}], repair: null}",
        ),
        ("version: 1", "---\nx-unused: &anchor {a: 1}"),
    ];
    for (from, to) in spellings {
        let run = resolve(changed(from, to)).exits(0);
        assert_eq!((run.stdout, run.stderr), (clean.stdout.clone(), String::new()), "{to}");
    }
}

#[test]
fn other_encodings_give_the_same_study() {
    let text = changed("85 C", "85 °C").replace("core", "Gerät");
    let marked = format!("\u{feff}{}", text.replace('\n', "\r\n"));
    let saved = [
        marked.clone().into_bytes(),
        text.replace('\n', "\r").into_bytes(),
        text.replace(' ', "\u{a0}").into_bytes(),
        format!("{text}\u{1a}").into_bytes(),
        text.chars().map(|latin| latin as u8).collect(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
    ];
    let clean = resolve(&text).exits(0).prints("Gerät");
    for (index, bytes) in saved.into_iter().enumerate() {
        assert_eq!(resolve(bytes).exits(0).stdout, clean.stdout, "form {index}");
    }
}

#[test]
fn names_stay_text() {
    for name in
        ["no", "1234", "007", "1e3", "null", "true", "'a: b'", "'#1'", "'=1+1'", "2024-01-01"]
    {
        let resolved = resolve(STUDY.replace("motor", name)).exits(0).stdout;
        assert!(resolved.contains(name.trim_matches('\'')), "{name}");
        assert_eq!(resolve(&resolved).exits(0).stdout, resolved, "{name}");
    }
}
