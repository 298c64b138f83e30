use super::{load_study, parse_study};
use crate::input::resolved_yaml;
use crate::study::Study;
use std::path::{Path, PathBuf};

/// Every field that results depend on. `Debug` prints each bit of a number.
fn fingerprint(study: &Study) -> String {
    let text = format!("{:?}", Study { warnings: Vec::new(), files: Vec::new(), ..study.clone() });
    let without_place =
        |piece: &str| piece.split_once(" }").map_or(piece, |(_, rest)| rest).to_owned();
    let mut pieces = text.split("place: Place {");
    pieces.next().unwrap().to_owned() + &pieces.map(without_place).collect::<String>()
}

#[track_caller]
fn assert_round_trip(study: &Study) {
    let resolved = resolved_yaml(study);
    let again = parse_study(&resolved, "resolved", "/nowhere")
        .unwrap_or_else(|e| panic!("{e}\n{resolved}"));
    assert_eq!(fingerprint(&again), fingerprint(study), "{resolved}");
    assert_eq!(resolved_yaml(&again), resolved);
}

fn studies_in(folder: &str) -> Vec<PathBuf> {
    let files = Path::new(env!("CARGO_MANIFEST_DIR")).join(folder).read_dir().into_iter().flatten();
    files.map(|file| file.unwrap().path()).filter(|path| !path.ends_with("answers.json")).collect()
}

#[test]
fn a_resolved_study_loads_to_the_same_bits() {
    for folder in ["../shared/cases/series", "../shared/cases/nested", "../shared/cases/large"] {
        for path in studies_in(folder) {
            let study = load_study(&path).unwrap_or_else(|e| panic!("{e}"));
            assert_round_trip(&study);
        }
    }
}
