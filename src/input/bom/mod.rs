//! A board from its BOM: each line with the failure model that the user's rules give it.
//!
//! A line is written as a study would have it, and read by the study's own reader. So a board has
//! the keys, checks and formulas of every other part.

mod class;
mod columns;
mod designators;
mod element;
mod fitting;
mod lines;
mod modes;
mod rules;
mod value;

pub use designators::is_designator;
pub use lines::{Line, OtherRows};
pub use modes::ClassMode;
pub use rules::TITLES as RULE_TITLES;

use super::forms::{mapping, name, object, share};
use crate::columns::ColumnRoles;
use crate::diagnostic::{Diagnostic, Error, Place, Result};
use crate::study::Failure;
use crate::units::decimal::{listed, quoted};
use crate::units::parse;
use crate::yaml::{Document, Loaded, MOST_WARNINGS, Node};
use indexmap::{IndexMap, IndexSet};
use rayon::prelude::*;
use rules::{Rule, Rules};
use serde_json::{Value, json};
use std::path::{Path, PathBuf};

/// The reader of a part's `failure`.
pub type Reader = fn(Node) -> Option<Failure>;
const MOST_ERRORS: usize = 20;
const LINES_WORTH_A_THREAD: usize = 200;

/// Where the rates come from.
#[derive(Debug, Clone, Default)]
pub struct Sources {
    pub rules: Option<PathBuf>,
    /// With both, MIL-HDBK-217F rates the lines that have no rule.
    pub quality: Option<String>,
    pub stress: Option<f64>,
}

#[derive(Debug, Clone)]
pub struct Board {
    /// With the reason where there is no rating.
    pub fitted: Vec<(Line, Result<Rating, String>)>,
    pub not_fitted: Vec<Line>,
    pub other_rows: OtherRows,
}

#[derive(Debug, Clone)]
pub struct Rating {
    pub failure: Failure,
    /// The row of its rule.
    pub rule: Option<usize>,
    pub handbook: Option<&'static str>,
    pub element: Value,
}

pub fn load(
    path: &Path,
    sources: &Sources,
    roles: &ColumnRoles,
    read: Reader,
) -> Result<Loaded<Board>> {
    let standing_in = match (&sources.quality, sources.stress) {
        (Some(quality), Some(stress)) => Some(checked(Rule::standing_in(quality, stress))?),
        (None, None) => None,
        _ => {
            let remedy = "Give both, such as the quality `commercial` and the stress 50 %.";
            return Err(Error::new("MIL-HDBK-217F needs both a quality and a stress", remedy));
        }
    };
    let (lines, rules) = rayon::join(
        || lines::load(path, roles),
        || sources.rules.as_ref().map(|path| Rules::load(path, roles)).transpose(),
    );
    let (Loaded { value: (lines, other_rows), mut warnings, mut files }, rules) = (lines?, rules?);
    files.extend(rules.iter().flat_map(|rules| rules.files.clone()));
    let rules = rules.map(|rules| rules.telling(&mut warnings)).unwrap_or_default();
    let (lines, not_fitted): (Vec<_>, Vec<_>) = lines.into_iter().partition(|line| line.is_fitted);
    let lines = lines.into_par_iter().with_min_len(LINES_WORTH_A_THREAD);
    let judged: Vec<_> =
        lines.map(|line| judge(line, &rules, standing_in.as_ref(), read)).collect();
    let (mut fitted, mut doubts, mut errors) = (Vec::new(), IndexSet::new(), IndexMap::new());
    for outcome in judged {
        match outcome {
            Ok((line, rating)) => {
                doubts.extend(rating.iter().flat_map(|rating| rating.warnings.clone()));
                fitted.push((line, rating.map(|rating| rating.value)));
            }
            // A rule's fault is the same for each of its lines.
            Err(error) => drop(errors.entry(error.place.clone()).or_insert(error)),
        }
    }
    Error::unless_empty(errors.into_values().take(MOST_ERRORS).collect())?;
    warnings.extend(doubts.into_iter().take(MOST_WARNINGS));
    Ok(Loaded { value: Board { fitted, not_fitted, other_rows }, warnings, files })
}

/// The line with the class that its rule gives it, and its rating or the reason why it has none.
fn judge(
    mut line: Line,
    rules: &Rules,
    standing_in: Option<&Rule>,
    read: Reader,
) -> Result<(Line, Result<Loaded<Rating>, String>), Diagnostic> {
    let fitting = rules.of(&line)?;
    if let Some(dispute) =
        line.dispute.clone().filter(|_| !fitting.is_some_and(Rule::needs_no_class))
    {
        line.modes = modes::of_class(line.class);
        return Ok((line, Err(dispute)));
    }
    if let Some(class) =
        fitting.and_then(|rule| rule.class).filter(|&class| !line.class.is_a(class))
    {
        line.class = class;
    }
    line.modes = rules.modes_of(&line)?;
    let Some(rule) = fitting.filter(|rule| !rule.is_blank()).or(standing_in) else {
        let blank =
            fitting.map(|rule| format!("its rule, in row {}, is not filled in", rule.row()));
        return Ok((line, Err(blank.unwrap_or_else(|| "no rule fits it".into()))));
    };
    let rating = match (rated(&line, rule, read), &rule.place) {
        (Ok(mut rating), place) => {
            let place = place.as_ref().unwrap_or(&line.place);
            rating.warnings = rating.warnings.into_iter().map(|doubt| doubt.at(place)).collect();
            Ok(rating)
        }
        (Err(error), None) => Err(format!("by MIL-HDBK-217F, {}", error.diagnostics()[0].cause)),
        (Err(error), Some(place)) => return Err(misfit(&line, &error, place)),
    };
    Ok((line, rating))
}

/// The handbook's levels differ from family to family, so only these suit every line.
fn checked(rule: Rule) -> Result<Rule> {
    let quality = rule.keys["quality"].as_str().unwrap_or_default();
    if ["commercial", "grade"].contains(&&*quality.to_lowercase())
        || parse::positive(quality).is_ok()
    {
        return Ok(rule);
    }
    let remedy = "Give `commercial`, `grade` or a piQ. A rule can give a class a level of its own.";
    Err(Error::new(format!("{} is no quality of a whole board", quoted(quality)), remedy))
}

fn misfit(line: &Line, error: &Error, rule: &Place) -> Diagnostic {
    let (first, row) = (&error.diagnostics()[0], line.place.line.unwrap_or_default());
    let cause = format!("for {} (row {row} of the BOM), {}", quoted(&line.label), first.cause);
    let columns = "The column `fit` gives `rate`, and a key without a column goes in `more`.";
    Diagnostic::new(cause, format!("{} {columns}", first.remedy)).at(rule)
}

fn rated(line: &Line, rule: &Rule, read: Reader) -> Result<Loaded<Rating>> {
    let element = element::written(line, line.class, rule)?;
    let loaded = of_list(rule.handbook, vec![element.clone()], read)?;
    let (handbook, rule) = (rule.handbook, rule.place.as_ref().and_then(|place| place.line));
    Ok(loaded.map(|failure| Rating { failure, rule, handbook, element }))
}

/// The sum of elements of one handbook, or of terms without one.
fn of_list(handbook: Option<&str>, elements: Vec<Value>, read: Reader) -> Result<Loaded<Failure>> {
    let terms = match handbook {
        Some(handbook) => vec![mapping([(handbook, elements.into())])],
        None => elements,
    };
    let whole = mapping([("element", mapping([("sum", terms.into())]))]);
    Document::of(&whole).read(|node| read(node.peek("element")?))
}

impl Board {
    /// The sum of the lines that have a rate, with one list for each handbook; `None` if none has.
    pub fn failure(&self, read: Reader) -> Option<Failure> {
        let mut lists = IndexMap::<_, Vec<&Value>>::new();
        let ratings = self.fitted.iter().filter_map(|(_, rating)| rating.as_ref().ok());
        for (at, rating) in ratings.enumerate() {
            // A list of IEC TR 62380 is one chip, which is warned of if it lacks a die or a package.
            let chip = (rating.handbook == Some("iec62380")).then_some(at);
            lists.entry((rating.handbook, chip)).or_default().push(&rating.element);
        }
        let mut lists = Vec::from_iter(lists);
        lists.sort_by_key(|((handbook, _), _)| handbook.is_none());
        let sums = lists.into_par_iter().map(|((handbook, _), elements)| {
            match of_list(handbook, elements.into_iter().cloned().collect(), read).ok()?.value {
                Failure::Sum(terms) => Some(terms),
                other => Some(vec![other]),
            }
        });
        let terms = Vec::from_iter(sums.collect::<Option<Vec<_>>>()?.into_iter().flatten());
        (!terms.is_empty()).then_some(Failure::Sum(terms))
    }
}

/// The value of a `failure`'s `bom`, all of whose lines have a rate.
pub fn read_board(node: Node, reader: Reader) -> Option<Board> {
    if node.as_text().is_some() {
        let remedy = "Write `bom: {file: board.csv, rules: rules.csv}`.";
        return node.fail("a BOM alone gives no rates", remedy);
    }
    let fields = node.fields(&["file", "rules", "quality", "stress"])?;
    let sources = Sources {
        rules: fields.get("rules").and_then(Node::path),
        quality: fields.string("quality"),
        stress: fields.optional("stress", parse::share),
    };
    let board =
        node.absorb(load(&fields.need("file")?.path()?, &sources, &node.roles(), reader))?;
    let unrated = Vec::from_iter(board.fitted.iter().filter(|(_, rating)| rating.is_err()));
    if !unrated.is_empty() {
        let cause = format!(
            "the board has no rate for {}",
            listed(unrated.iter().map(|(line, _)| quoted(&line.label)))
        );
        return node.fail(cause, "Run `bywire bom` on it, which gives the rules to fill in.");
    }
    Some(board)
}

pub fn schema() -> Value {
    let keys = json!({
        "file": name("The BOM, as CSV or a workbook."),
        "rules": name("The table that gives its lines their rates."),
        "quality": name("For lines without a rule, by MIL-HDBK-217F: `commercial`, `grade` or a piQ."),
        "stress": share("For those lines, the applied over the rated power or voltage."),
    });
    object(keys, &["file"])
}
