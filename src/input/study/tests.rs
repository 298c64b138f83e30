use crate::diagnostic::Result;
use crate::input::builtin::Kind;
use crate::input::{load_design, resolved_yaml};
use crate::study::{Asil, Failure, Overrides, OwnRate, Study, Tolerance};
use crate::units::{Hours, Rate, Span};
use std::path::{Path, PathBuf};

fn load_study(name_or_path: impl AsRef<Path>) -> Result<Study> {
    super::load::load_study(name_or_path, &Overrides::default())
}

fn parse_study(text: &str, label: &str, folder: &str) -> Result<Study> {
    super::load::parse_study(text, label, folder, &Overrides::default())
}

/// Every field that results depend on. `Debug` prints each bit of a number.
fn fingerprint(study: &Study) -> String {
    let text = format!(
        "{:?}",
        Study {
            warnings: Vec::new(),
            files: Vec::new(),
            inputs: Vec::new(),
            origin: None,
            ..study.clone()
        }
    );
    // A CAN message's assumed period is written as its period.
    let text = text.replace("period_assumed: true", "period_assumed: false");
    let mut pieces = text.split(" Place ");
    pieces.next().unwrap().to_owned() + &pieces.map(after_braces).collect::<String>()
}

/// What follows the braces that `text` opens with.
fn after_braces(text: &str) -> &str {
    let mut depth = 0;
    let closes = |c| {
        depth += i32::from(c == '{') - i32::from(c == '}');
        depth == 0
    };
    &text[text.find(closes).unwrap() + 1..]
}

#[track_caller]
fn assert_round_trip(study: &Study) {
    let resolved = resolved_yaml(study);
    let again = parse_study(&resolved, "resolved", "/nowhere")
        .unwrap_or_else(|e| panic!("{e}\n{resolved}"));
    let (after, before) = (fingerprint(&again), fingerprint(study));
    let fields = after.split(", ").zip(before.split(", "));
    fields.for_each(|(after, before)| assert_eq!(after, before, "{}", study.name));
    assert_eq!(resolved_yaml(&again), resolved);
}

fn studies_in(folder: &str) -> Vec<PathBuf> {
    let files = Path::new(env!("CARGO_MANIFEST_DIR")).join(folder).read_dir().unwrap();
    files.map(|file| file.unwrap().path()).filter(|path| !path.ends_with("answers.json")).collect()
}

fn version_1(file: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/data/version-1").join(file)
}

#[test]
fn a_resolved_study_loads_to_the_same_bits() {
    let builtin = Kind::Study.all().map(|study| PathBuf::from(study.name));
    let cases = ["series", "nested", "large", "modes", "assemblies"]
        .map(|kind| studies_in(&format!("tests/data/cases/{kind}")));
    let builtin =
        builtin.chain(["../version-2/study.yaml", "../version-2/lanes.yaml"].map(version_1));
    for path in builtin.chain(["study.yaml", "small.json"].map(version_1)).chain(cases.concat()) {
        assert_round_trip(&load_study(&path).unwrap_or_else(|error| panic!("{error}")));
    }
}

#[test]
fn overrides_are_written_into_a_resolved_study() {
    let overrides = Overrides::default()
        .asil(Asil::B)
        .lifetime_h(1e4 / 3.0)
        .temperature("85 C")
        .grades(&["c", "S"])
        .rate_margin(3.0);
    let study = super::load::load_study("steer-by-wire", &overrides).unwrap();
    assert!(study.functions.iter().all(|function| function.targets.asil == Some(Asil::B)));
    let grades =
        study.blocks[0].candidates.iter().map(|&v| study.grade(v).name.as_deref().unwrap());
    assert_eq!(grades.collect::<Vec<_>>(), ["S", "C", "S", "C"]);
    assert_round_trip(&study);
}

#[test]
fn the_files_of_version_1_open() {
    let study = load_study(version_1("study.yaml")).unwrap();
    assert_eq!(study.warnings, []);
    assert_eq!(study.files.len(), 4);
    let part = |name: &str| study.parts.iter().find(|part| part.name == name).unwrap();
    assert_eq!(part("core").coverage.unwrap().complement(), 1e-6);
    assert_eq!(part("core").grades.iter().map(|g| g.factor).collect::<Vec<_>>(), [0.25, 1.5, 1.0]);
    assert_eq!(part("sensor").grades[0].rate, Some(Rate(1.25e-8)));
    let resources: Vec<_> = study.resources.iter().map(|r| (r.name.as_str(), r.limit)).collect();
    assert_eq!(resources[4], ("weight", Some(191.0)));
    assert_eq!(part("sensor").uses, [0.5, 0.2, 0.3, 0.4, 0.1]);
    assert!(matches!(part("motor").failure, Failure::Weibull { shape: 2.5, scale: Hours(9e5) }));
    assert_eq!((study.blocks[0].candidates.len(), study.blocks[1].same_as), (3, Some(0)));
    let chain = study.blocks[4].chain.as_ref().unwrap();
    assert_eq!((chain.initial, chain.transitions[4].rate), (1, OwnRate::Fixed(Rate(1.0 / 30.0))));
    let network = study.network.as_ref().unwrap();
    assert_eq!(network.cycles, [4, 5, 6].map(|ms| Span(ms * 1_000_000)));
    assert_eq!(study.blocks[network.block].repair, Some(Hours(20.0)));

    let design = load_design(version_1("design.json"), &study).unwrap();
    let counts = |block: usize| design.blocks[block].iter().map(|u| u.count).collect::<Vec<_>>();
    assert_eq!((counts(0), counts(5), design.cycle), (vec![2, 1], vec![2], Some(Span(5_000_000))));

    let small = load_study(version_1("small.json")).unwrap();
    assert_eq!(small.network.unwrap().tolerance, Some(Tolerance::Losses(7)));
}

#[test]
fn the_files_of_version_2_open() {
    let study = load_study(version_1("../version-2/study.yaml")).unwrap();
    assert_eq!(study.warnings, []);
    let fit = |name: &str| match study.parts.iter().find(|part| part.name == name).unwrap().failure
    {
        Failure::Rate(rate) => (rate.0 * 1e12).round() / 1e3,
        _ => f64::NAN,
    };
    assert_eq!(["supply", "cell", "twin", "relay"].map(fit), [40.0, 20.0, 10.0, 50.0]);
    let resolved = resolved_yaml(&study);
    for kept in
        ["cost: 2.5", "idle: 0.5 ms", "max_cycle: 5 ms", "max_slots: 60", "independent: true"]
    {
        assert!(resolved.contains(kept), "{kept}");
    }
}
