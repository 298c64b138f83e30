//! A board's failure modes: those of each line's class with the effects that the rules give them, or those of a sheet.

use super::Board;
use super::class::Class;
use super::designators;
use super::lines::Line;
use crate::diagnostic::{Diagnostic, Error, Place, Result, suggest};
use crate::input::sheet::Analysis;
use crate::input::table::Row;
use crate::input::typical;
use crate::study::{Effect, Failure, Mode, Part, Treatment};
use crate::units::Probability;
use crate::units::decimal::{listed, quoted};
use crate::units::parse::{self, Parsed};
use indexmap::{IndexMap, IndexSet};
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::LazyLock;

/// The one mode of a class that FMD-91 lacks.
const ANY_FAILURE: &str = "any failure";
const MOST_ERRORS: usize = 20;

static FMD_91: LazyLock<IndexMap<&str, Vec<(&str, f64)>>> = LazyLock::new(typical::mode_shares);

/// A mode of FMD-91.
#[derive(Debug, Clone, PartialEq)]
pub struct ClassMode {
    pub name: &'static str,
    pub percent: f64,
    /// `None` if no rule says what it does.
    pub answer: Option<Answer>,
}

/// What a rule says that a mode does.
#[derive(Debug, Clone, PartialEq)]
pub struct Answer {
    pub treatment: Treatment,
    pub mechanism: Option<String>,
    pub place: Place,
}

pub fn of_class(class: Class) -> Vec<ClassMode> {
    let modes = FMD_91.get(class.fmd_91).map_or(&[(ANY_FAILURE, 100.0)][..], Vec::as_slice);
    modes.iter().map(|&(name, percent)| ClassMode { name, percent, answer: None }).collect()
}

/// The mode that a rule names. `None` for `*`, which stands for all.
pub fn named(text: &str) -> Parsed<Option<&'static str>> {
    let names = || {
        IndexSet::<&str>::from_iter(
            FMD_91.values().flatten().map(|&(name, _)| name).chain([ANY_FAILURE]),
        )
    };
    match names().into_iter().find(|name| name.eq_ignore_ascii_case(text)) {
        None if text != "*" => Err(Diagnostic::new(
            format!("{} is no mode of FMD-91", quoted(text)),
            suggest(text, names()),
        )),
        found => Ok(found),
    }
}

impl Answer {
    pub fn read(row: Row) -> Parsed<Self> {
        let effect = row.parse("effect", |text| {
            let found = Effect::NAMED
                .into_iter()
                .find(|(name, _)| name.eq_ignore_ascii_case(&text.replace(['-', ' '], "_")));
            let unknown = || {
                Diagnostic::new(
                    format!("{} is no effect", quoted(text)),
                    "Write violates, multi_point, safe or unrelated.",
                )
            };
            found.map(|(_, effect)| effect).ok_or_else(unknown)
        });
        let effect = row.required("effect", effect)?;
        let share = |column| {
            Ok::<_, Diagnostic>(
                row.quantity(column, parse::probability)?.unwrap_or(Probability::ZERO),
            )
        };
        let treatment = Treatment {
            effect,
            coverage: share("coverage")?,
            latent_coverage: share("latent_coverage")?,
        };
        let is_harmless = matches!(effect, Effect::Safe | Effect::Unrelated);
        if (effect != Effect::Violates && treatment.coverage.value() > 0.0)
            || (is_harmless && treatment.latent_coverage.value() > 0.0)
        {
            let cause = format!("a mode that is `{}` has no use for this coverage", effect.name());
            return Err(Diagnostic::new(cause, "Correct its effect, or empty the cell."));
        }
        Ok(Self { treatment, mechanism: row.text("mechanism").map(Into::into), place: row.place() })
    }
}

impl Board {
    /// Whether a rule says what some mode of it does.
    pub fn has_effects(&self) -> bool {
        self.fitted.iter().flat_map(|(line, _)| &line.modes).any(|mode| mode.answer.is_some())
    }

    /// Gives a part a term for each line, and each component's modes: those of `sheet` if that has it, and
    /// else those of its class. One that no rule answers violates, uncovered.
    pub fn fill(self, part: &mut Part, sheet: Option<Analysis>) -> Result<()> {
        let needs_every_component = sheet.is_some() && !self.has_effects();
        let listed_modes = sheet.map(|sheet| sheet.by_component(part)).unwrap_or_default();
        let on_board =
            FxHashSet::from_iter(self.fitted.iter().flat_map(|(line, _)| line.components()));
        let mut in_sheet = FxHashMap::default();
        let (mut errors, mut missing) = (Vec::new(), Vec::new());
        for (name, modes) in &listed_modes {
            for component in components_named(name, &on_board) {
                let fault = match in_sheet.insert(component.clone(), (name, modes)) {
                    Some(_) => "has modes under two names",
                    None if !on_board.contains(&component) => {
                        "is in the sheet, but not fitted in the BOM"
                    }
                    None => continue,
                };
                let remedy = "Bring the sheet up to date. `bywire diff` shows what changed between two BOMs.";
                errors.push(
                    Diagnostic::new(format!("{} {fault}", quoted(&component)), remedy)
                        .at(&modes[0].place),
                );
            }
        }

        let mut terms = Vec::new();
        for (line, rating) in self.fitted {
            let components = line.components();
            for component in &components {
                let modes = match in_sheet.get(component) {
                    Some((name, modes)) => from_sheet(component, name, modes),
                    None => {
                        missing.extend(needs_every_component.then(|| quoted(component)));
                        from_rules(component, &line)
                    }
                };
                let of_line = |mode: Mode| Mode {
                    term: Some(terms.len()),
                    share: mode.share / components.len() as f64,
                    ..mode
                };
                part.modes.extend(modes.into_iter().map(of_line));
            }
            terms.extend(rating.map(|rating| rating.failure));
        }
        part.failure = Failure::Sum(terms);
        if !missing.is_empty() {
            let remedy =
                "Add their rows, or give the rules a `mode` and an `effect` for their class.";
            errors.push(Diagnostic::new(
                format!("the sheet has no modes for {}", listed(&missing)),
                remedy,
            ));
        }
        errors.truncate(MOST_ERRORS);
        make_names_unique(&mut part.modes);
        Error::unless_empty(errors)
    }
}

/// The components that a sheet means by `R1`, `R1 (10k)` or `R1-R4`.
fn components_named(name: &str, on_board: &FxHashSet<String>) -> Vec<String> {
    let bare = name.split_once(" (").map_or(name, |(designators, _)| designators);
    match [name, bare].into_iter().find(|name| on_board.contains(*name)) {
        Some(only) => vec![only.into()],
        None => designators::expand(bare).ok().flatten().unwrap_or_else(|| vec![name.into()]),
    }
}

/// The sheet's rates give only the shares. If they are all zero, nothing says which modes are harmless.
fn from_sheet(component: &str, name: &str, modes: &[Mode]) -> Vec<Mode> {
    let sum: f64 = modes.iter().map(|mode| mode.share).sum();
    if sum == 0.0 {
        return vec![Mode::new(
            format!("{component} {ANY_FAILURE}"),
            1.0,
            Treatment::uncovered(Effect::Violates),
            modes[0].place.clone(),
        )];
    }
    let is_alone = name.split(" (").next() == Some(component) || name == component;
    let renamed = |mode: &Mode| {
        if is_alone { mode.name.clone() } else { mode.name.replacen(name, component, 1) }
    };
    modes
        .iter()
        .map(|mode| Mode { name: renamed(mode), share: mode.share / sum, ..mode.clone() })
        .collect()
}

fn from_rules(component: &str, line: &Line) -> Vec<Mode> {
    let sum: f64 = line.modes.iter().map(|mode| mode.percent).sum();
    let unanswered = Answer {
        treatment: Treatment::uncovered(Effect::Violates),
        mechanism: None,
        place: line.place.clone(),
    };
    let mut modes = Vec::new();
    for ClassMode { name, percent, answer } in &line.modes {
        let Answer { treatment, mechanism, place } = answer.as_ref().unwrap_or(&unanswered).clone();
        modes.push(Mode {
            mechanism,
            ..Mode::new(format!("{component} {name}"), percent / sum, treatment, place)
        });
    }
    modes
}

/// Lines without designators may be called alike.
fn make_names_unique(modes: &mut [Mode]) {
    let mut taken = FxHashSet::default();
    for (at, mode) in modes.iter_mut().enumerate() {
        if !taken.insert(mode.name.clone()) {
            mode.name = format!("{} ({})", mode.name, at + 1);
        }
    }
}
