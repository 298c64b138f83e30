//! The user's table of rules, which give the lines of any BOM their rates.

use super::class::{self, Class};
use super::lines::Line;
use super::modes::{self, Answer, ClassMode};
use crate::columns::ColumnRoles;
use crate::diagnostic::{Diagnostic, Place, Result, suggest};
use crate::input::plausible;
use crate::input::sheet::columns::{COVERAGE, LATENT_COVERAGE};
use crate::input::sheet::judge_shares;
use crate::input::table::{Column, Row, Table, flag};
use crate::rates::HANDBOOKS;
use crate::units::decimal::quoted;
use crate::units::parse::{self, Parsed};
use crate::units::write;
use crate::yaml::{Document, Loaded};
use rustc_hash::FxHashMap;
use serde_json::{Map, Value, json};
use std::cmp::Reverse;
use std::path::Path;

/// The titles of a new table.
pub const TITLES: [&str; 12] = [
    "part",
    "class",
    "footprint",
    "handbook",
    "fit",
    "at",
    "stress",
    "rise",
    "quality",
    "per",
    "more",
    "source",
];
const COLUMNS: &[Column] = &[
    Column::text(&["part", "part number", "mpn", "manufacturer part number"]),
    Column::text(&["class"]).instead_of("part"),
    Column::text(&["footprint"]).optional(),
    Column::text(&["handbook", "standard"]).optional(),
    Column::rates(&["fit", "failure rate", "reference rate", "lambda"]).optional(),
    Column::number(&["at", "reference temperature"]).optional(),
    Column::shares(&["stress"]),
    Column::number(&["rise", "self heating"]).optional(),
    Column::text(&["quality"]).optional(),
    Column::text(&["per", "rate per", "kind of hour"]).optional(),
    Column::text(&["more"]).optional(),
    Column::text(&["source"]).optional(),
    Column::text(&["mode", "failure mode"]).optional(),
    Column::text(&["effect"]).optional(),
    Column::text(&["mechanism", "safety mechanism"]).optional(),
    COVERAGE,
    LATENT_COVERAGE,
];

/// How to rate the lines that it fits.
#[derive(Debug, Clone, Default)]
pub struct Rule {
    /// `None` for the one that stands in for all others.
    pub place: Option<Place>,
    /// As it is written, where `*` stands for any text.
    part: Option<String>,
    footprint: Option<String>,
    pub class: Option<Class>,
    /// A handbook's key; `None` for a rate that holds as it is.
    pub handbook: Option<&'static str>,
    /// The keys of an element, as a study has them.
    pub keys: Map<String, Value>,
}

#[derive(Debug, Default)]
pub struct Rules {
    by_part: FxHashMap<String, Vec<Rule>>,
    /// Those with a pattern or without a part.
    others: Vec<Rule>,
    effects: Vec<EffectRule>,
}

/// What one mode, or every mode, of the lines that `scope` fits does.
#[derive(Debug)]
struct EffectRule {
    scope: Rule,
    mode: Option<&'static str>,
    answer: Answer,
}

impl Rule {
    /// MIL-HDBK-217F for whatever has no other rule.
    pub fn standing_in(quality: &str, stress: f64) -> Self {
        let keys =
            Map::from_iter([("quality".into(), json!(quality)), ("stress".into(), json!(stress))]);
        Self { handbook: Some("mil217"), keys, ..Self::default() }
    }

    pub fn row(&self) -> usize {
        self.place.as_ref().and_then(|place| place.line).unwrap_or_default()
    }

    /// Whether it has yet to be filled in.
    pub fn is_blank(&self) -> bool {
        self.handbook.is_none() && !self.keys.contains_key("rate")
    }

    /// Whether it holds for a line whatever the line's class is.
    pub fn needs_no_class(&self) -> bool {
        match (&self.part, self.class) {
            (Some(_), Some(_)) => true,
            (None, Some(_)) => false,
            (_, None) => self.handbook.is_none(),
        }
    }

    /// How closely it describes the line, if it fits at all.
    fn closeness(&self, line: &Line) -> Option<impl Ord + use<>> {
        let part = match &self.part {
            Some(pattern) => {
                let at = line.names.iter().position(|name| names(pattern, name, line.class))?;
                Some((!pattern.contains('*'), pattern.replace('*', "").len(), Reverse(at)))
            }
            None if self.class.is_some_and(|class| !line.class.is_a(class)) => return None,
            None => None,
        };
        let footprint = line.footprint.as_deref().unwrap_or_default();
        if self
            .footprint
            .as_ref()
            .is_some_and(|pattern| !matches(pattern, &footprint.to_uppercase()))
        {
            return None;
        }
        // A bare `*` says less than a class does.
        let part = part.filter(|(_, length, _)| *length > 0);
        Some((
            part,
            self.footprint.as_ref().map(String::len),
            self.class.map(|class| class.name.len()),
        ))
    }
}

/// Letter case does not count, except between a resistor's milli and its mega.
fn names(pattern: &str, name: &str, class: Class) -> bool {
    fn prefix(value: &str) -> Option<char> {
        let rest = value.trim_start_matches(|c: char| c.is_ascii_digit() || ".,".contains(c));
        rest.trim_start().chars().next().filter(|c| rest.len() < value.len() && "mM".contains(*c))
    }
    let is_other_size = class.name.starts_with("resistor")
        && prefix(pattern).zip(prefix(name)).is_some_and(|(wanted, found)| wanted != found);
    !is_other_size && matches(&pattern.to_uppercase(), &name.to_uppercase())
}

fn matches(pattern: &str, text: &str) -> bool {
    let Some((start, rest)) = pattern.split_once('*') else { return pattern == text };
    let (middle, end) = rest.rsplit_once('*').unwrap_or(("", rest));
    let within = text.strip_prefix(start).and_then(|text| text.strip_suffix(end));
    within
        .and_then(|text| {
            middle.split('*').try_fold(text, |text, piece| Some(text.split_once(piece)?.1))
        })
        .is_some()
}

impl Rules {
    pub fn load(path: &Path, roles: &ColumnRoles) -> Result<Loaded<Self>> {
        let mut table = Table::open(path, COLUMNS, roles)?;
        table.infer_percent("stress");
        let mut rules = Self::default();
        judge_shares(&mut table)?;
        for (rule, effect) in table.read_rows(|row| Ok((rule(row)?, effect(row)?)))? {
            if let Some((mode, answer)) = effect {
                rules.effects.push(EffectRule { scope: rule, mode, answer });
                continue;
            }
            match rule.part.clone().filter(|part| !part.contains('*')) {
                Some(part) => rules.by_part.entry(part.to_uppercase()).or_default().push(rule),
                None => rules.others.push(rule),
            }
        }
        Ok(table.loaded(path, rules, Vec::new()))
    }

    /// Those of the line's class, each with what the narrowest rule for it says.
    pub fn modes_of(&self, line: &Line) -> Parsed<Vec<ClassMode>> {
        let mut modes = modes::of_class(line.class);
        for mode in &mut modes {
            let for_it =
                self.effects.iter().filter(|rule| rule.mode.is_none_or(|name| name == mode.name));
            let mut fitting = Vec::from_iter(for_it.filter_map(|rule| {
                Some(((rule.scope.closeness(line)?, rule.mode.is_some()), &rule.answer))
            }));
            fitting.sort_by(|(a, _), (b, _)| b.cmp(a));
            let Some((closest, best)) = fitting.first() else { continue };
            if let Some((_, rival)) = fitting.iter().find(|(closeness, other)| {
                closeness == closest && other.treatment != best.treatment
            }) {
                let row = best.place.line.unwrap_or_default();
                let cause = format!(
                    "this rule and that in row {row} fit `{}` of {} equally well",
                    mode.name,
                    quoted(&line.label)
                );
                return Err(
                    Diagnostic::new(cause, "Remove one, or make it narrower.").at(&rival.place)
                );
            }
            mode.answer = Some((*best).clone());
        }
        Ok(modes)
    }

    /// Those that may name `name` as their part.
    fn for_part(&self, name: &str) -> &[Rule] {
        self.by_part.get(&name.to_uppercase()).map_or(&[], Vec::as_slice)
    }

    /// Refuses a line whose own rule would be passed over, since its part number is in a column
    /// without a role.
    fn check_unread(&self, line: &Line) -> Parsed<()> {
        const SHORTEST: usize = 5;
        for (title, text) in &line.unread {
            let is_for_it = |rule: &&Rule| {
                let pattern = rule.part.as_deref().unwrap_or_default();
                pattern.replace('*', "").len() >= SHORTEST && names(pattern, text, line.class)
            };
            if let Some(rule) = self.for_part(text).iter().chain(&self.others).find(is_for_it) {
                let (name, text, row) = (quoted(title), quoted(text), rule.row());
                let cause = format!(
                    "the column {name} has no role, but holds {text}, which the rule in row {row} names"
                );
                let (take, ignore) = (flag("mpn", title), flag("ignore", title));
                let remedy =
                    format!("If it holds part numbers, add {take}. To leave it out, add {ignore}.");
                return Err(Diagnostic::new(cause, remedy).at(&line.place));
            }
        }
        Ok(())
    }

    /// The one that describes the line most closely: by part number, else by footprint and class.
    pub fn of(&self, line: &Line) -> Parsed<Option<&Rule>> {
        let best = self.closest(line)?;
        if best.and_then(|rule| rule.part.as_deref()).is_none_or(|part| part == "*") {
            self.check_unread(line)?;
        }
        Ok(best)
    }

    fn closest(&self, line: &Line) -> Parsed<Option<&Rule>> {
        let named = line.names.iter().flat_map(|name| self.for_part(name));
        let fitting =
            named.chain(&self.others).filter_map(|rule| Some((rule.closeness(line)?, rule)));
        let mut fitting = Vec::from_iter(fitting);
        fitting.sort_by(|a, b| (&b.0, !b.1.is_blank()).cmp(&(&a.0, !a.1.is_blank())));
        let Some((closest, best)) = fitting.first() else { return Ok(None) };
        let differs = |other: &Rule| {
            !other.is_blank()
                && (other.handbook, other.class, &other.keys)
                    != (best.handbook, best.class, &best.keys)
        };
        if let Some((_, rival)) =
            fitting.iter().find(|(closeness, other)| closeness == closest && differs(other))
        {
            let row = best.row();
            let cause =
                format!("this rule and that in row {row} fit {} equally well", quoted(&line.label));
            let fault = Diagnostic::new(cause, "Remove one, or make it narrower.");
            return Err(fault.at(&rival.place.clone().unwrap_or_default()));
        }
        Ok(Some(best))
    }
}

fn rule(row: Row) -> Parsed<Rule> {
    // A text that a spreadsheet would run is written with an apostrophe before it.
    let part = row.text("part").map(|text| text.trim_start_matches('\'').to_owned());
    let class = row.parse("class", class::named)?;
    let footprint = row.text("footprint").map(|text| format!("*{}*", text.to_uppercase()));
    if part.is_none() && footprint.is_none() && class.is_none() {
        return Err(Diagnostic::new(
            "this rule has no part and no class",
            "Give one, or `*` as the part for every line.",
        ));
    }
    if let Some(class) = class.filter(|class| {
        part.is_none() && class.name.starts_with("ic-") && row.text("mode").is_none()
    }) {
        let cause = format!("no BOM shows that a chip is an `{}`", class.name);
        return Err(Diagnostic::new(cause, "Give the rule a `part` too, or the class `ic`."));
    }
    let mut keys = row.parse("more", more)?.unwrap_or_default();
    let cells = [
        ("rate", row.quantity("fit", plausible::rate)?.map(|rate| json!(write::rate(rate)))),
        ("at", row.quantity("at", plausible::temperature)?.map(|at| json!(write::temperature(at)))),
        ("stress", row.quantity("stress", parse::share)?.map(Value::from)),
        (
            "rise",
            row.quantity("rise", plausible::self_heating)?
                .map(|rise| json!(write::quantity(rise, "K"))),
        ),
        ("quality", row.text("quality").map(Value::from)),
        (
            "per",
            row.parse("per", plausible::hour)?
                .filter(|&hour| hour != crate::study::Hour::Operating)
                .map(|_| json!("calendar_hour")),
        ),
        ("source", row.text("source").map(Value::from)),
    ];
    for (key, value) in cells {
        if value.and_then(|value| keys.insert(key.into(), value)).is_some() {
            return Err(Diagnostic::new(
                format!("`{key}` is given in its column and in `more`"),
                "Remove one.",
            ));
        }
    }
    let handbook = row.parse("handbook", handbook)?;
    Ok(Rule { place: Some(row.place()), part, footprint, class, handbook, keys })
}

/// `None` for a rule that gives a rate.
fn effect(row: Row) -> Parsed<Option<(Option<&'static str>, Answer)>> {
    let filled = |columns: &[&'static str]| {
        columns.iter().copied().find(|column| row.text(column).is_some())
    };
    let Some(mode) = row.parse("mode", modes::named)? else {
        let lacks_mode = |column| {
            row.fault(
                column,
                Diagnostic::new(
                    "the rule names no `mode`",
                    "Name one, or `*` for all, in a row of its own.",
                ),
            )
        };
        return filled(&["effect", "mechanism", "coverage", "latent_coverage"])
            .map_or(Ok(None), |column| Err(lacks_mode(column)));
    };
    match filled(&["handbook", "fit", "at", "stress", "rise", "quality", "per", "more"]) {
        Some(column) => Err(row.fault(
            column,
            Diagnostic::new(
                "a rule for a `mode` gives no rate",
                "Put the rate in a row of its own.",
            ),
        )),
        None => Ok(Some((mode, Answer::read(row)?))),
    }
}

/// `sn29500`, `SN 29500`, `IEC TR 62380` or `MIL-HDBK-217F`.
fn handbook(text: &str) -> Parsed<&'static str> {
    let keys = || HANDBOOKS.iter().map(|handbook| handbook.key);
    let numbers = || text.split(|c: char| !c.is_ascii_digit());
    let found = keys()
        .find(|key| numbers().any(|number| number == key.trim_start_matches(char::is_alphabetic)));
    found.ok_or_else(|| {
        Diagnostic::new(format!("{} is no handbook", quoted(text)), suggest(text, keys()))
    })
}

/// `key: value, key: value`.
fn more(text: &str) -> Parsed<Map<String, Value>> {
    let text = text.strip_prefix('{').and_then(|rest| rest.strip_suffix('}')).unwrap_or(text);
    let read = Document::parse(&format!("{{{text}}}"), "", Path::new(""))
        .and_then(|document| document.read(|node| Some(node.json())));
    match read.map(|loaded| loaded.value) {
        Ok(Value::Object(keys))
            if !keys.values().any(Value::is_null)
                && !keys.contains_key("name")
                && !keys.contains_key("count") =>
        {
            Ok(keys)
        }
        _ => Err(Diagnostic::new(
            format!("{} is no list of an element's keys", quoted(text)),
            "Write it as in `type: logic, gates: 500`. The BOM gives `name` and `count`.",
        )),
    }
}
