//! A parts table with a row for each failure mode.

use crate::diagnostic::Diagnostic;
use crate::input::sheet::{Marks, check_shares};
use crate::input::table::{Row, Table};
use crate::study::{Effect, Mode, Part, Treatment};
use crate::units::decimal::quoted;
use crate::units::parse::{self, Parsed};
use indexmap::IndexMap;

/// The columns that only rows of modes can use.
pub const COLUMNS: [&str; 4] = ["distribution", "safety related", "violates", "multi_point"];

/// The rows of each grade of each part. A row of a mode continues the part and grade above it, unless
/// it names another.
pub fn groups(table: &Table) -> Vec<Vec<Row<'_>>> {
    let (mut groups, mut above) = (IndexMap::<_, Vec<Row>>::new(), (None, None));
    for row in table.rows() {
        above = match (row.text("part"), row.text("grade")) {
            (None, grade) if row.text("failure mode").is_some() => (above.0, grade.or(above.1)),
            (part, None) if row.text("failure mode").is_some() && part == above.0 => above,
            named => named,
        };
        let alone = row.text("failure mode").is_none().then(|| row.line());
        groups.entry((above, alone)).or_default().push(row);
    }
    groups.into_values().collect()
}

/// Gives `part` the modes of one of its grades, which must be those of any other.
pub fn add(marks: Marks, part: &mut Part, rows: &[Row]) -> Parsed<()> {
    let mut modes: Vec<Mode> = Vec::new();
    for &row in rows {
        for column in ["cost", "fit", "mtbf"] {
            if row.text(column).is_some_and(|text| Some(text) != rows[0].text(column)) {
                let remedy =
                    "Give the part's own once, and each mode its share under `distribution`.";
                return Err(row.fault(
                    column,
                    Diagnostic::new("the value differs from that in the part's first row", remedy),
                ));
            }
        }
        let name = row.text("failure mode").unwrap_or_default();
        if modes.iter().any(|mode| mode.name == name) {
            return Err(row.fault(
                "failure mode",
                Diagnostic::new(
                    format!("{} is listed again", quoted(name)),
                    "Rename one, or merge them.",
                ),
            ));
        }
        let share = row
            .quantity("distribution", parse::share)
            .map(|share| share.or((rows.len() == 1).then_some(1.0)));
        let (share, (usual, is_implied)) =
            (row.required("distribution", share)?, marks.treatment(rows[0], row)?);
        let safe = row
            .quantity("safe_fraction", parse::share)?
            .filter(|&safe| safe > 0.0 && usual.effect != Effect::Unrelated);
        let mode = |name, share, usual| Mode::new(name, share, usual, row.place());
        modes.push(mode(name.into(), share * (1.0 - safe.unwrap_or(0.0)), usual));
        modes.extend(safe.map(|safe| {
            mode(format!("{name} (safe)"), share * safe, Treatment::uncovered(Effect::Safe))
        }));
        part.latent_coverage_implied |= is_implied;
    }
    check_shares(&part.name, modes.iter().map(|mode| mode.share))?;
    let facts = |modes: &[Mode]| {
        modes.iter().map(|mode| (mode.name.clone(), mode.share, mode.usual)).collect::<Vec<_>>()
    };
    if !part.modes.is_empty() && facts(&part.modes) != facts(&modes) {
        let cause =
            format!("the modes of {} differ from those of its other grade", quoted(&part.name));
        return Err(Diagnostic::new(
            cause,
            "Make them agree, or list this grade under another part name.",
        ));
    }
    part.modes = modes;
    Ok(())
}
