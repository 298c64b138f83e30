//! Figures to start an FMEDA from: FMD-91's mode shares, and the usual safety mechanisms.

use indexmap::IndexMap;

/// The table of MIL-HDBK-338B, section 7.8.
const FMD_91: &str = include_str!("../../catalogs/fmd-91.csv");
/// The highest coverage that is usually claimed for each, after ISO 26262-5, Annex D.
const MECHANISMS: &str = include_str!("../../catalogs/mechanisms.csv");

fn rows<const N: usize>(table: &'static str) -> impl Iterator<Item = [&'static str; N]> {
    let cells = |line: &'static str| {
        Vec::from_iter(line.split(',')).try_into().expect("the table is built in")
    };
    table.lines().skip(1).map(cells)
}

/// For each class of part, its modes with their shares in per cent.
pub fn mode_shares() -> IndexMap<&'static str, Vec<(&'static str, f64)>> {
    let mut classes = IndexMap::<_, Vec<_>>::new();
    for [class, mode, percent] in rows(FMD_91) {
        classes
            .entry(class)
            .or_default()
            .push((mode, percent.parse().expect("the table is built in")));
    }
    classes
}

/// Each one's name, and what there is to say of it.
pub fn mechanisms() -> impl Iterator<Item = (&'static str, String)> {
    rows(MECHANISMS).map(|[element, name, clause, percent]| {
        let clause = if clause.is_empty() { String::new() } else { format!(" ({clause})") };
        (name, format!("{element}: typically up to {percent} %{clause}"))
    })
}
