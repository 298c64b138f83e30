//! What a row's marks and coverages say of its mode.

use crate::diagnostic::Diagnostic;
use crate::input::table::{self, Row, Table, Vocabulary, is_blank, words};
use crate::study::{Effect, Treatment};
use crate::units::Probability;
use crate::units::decimal::quoted;
use crate::units::parse::{self, Parsed};

pub const FAULT_TYPES: Vocabulary =
    Vocabulary { noun: "types of fault", has: |text| text.len() > 1 && is_transient(text).is_ok() };
pub const FAULT_CLASSES: Vocabulary = Vocabulary {
    noun: "classes of fault",
    has: |text| text.len() > 1 && fault_class(text).is_ok(),
};

const COVERAGES: [&str; 4] = ["coverage", "latent_coverage", "safe_fraction", "transient coverage"];

/// Refuses shares that are further from 100 % than rounding each to a whole per cent explains.
pub fn check_shares(owner: &str, shares: impl Iterator<Item = f64>) -> Parsed<()> {
    let (count, sum) = shares.fold((0.0, 0.0), |(count, sum), share| (count + 1.0, sum + share));
    if (sum - 1.0_f64).abs() < f64::min(0.005 * count, 0.02) - 1e-9 {
        return Ok(());
    }
    let cause = format!(
        "the shares of the modes of {} sum to {} %, not 100 %",
        quoted(owner),
        (sum * 1e8).round() / 1e6
    );
    Err(Diagnostic::new(cause, "Correct them, or add the missing mode."))
}

/// Decides for each column whether its bare numbers are in per cent, and refuses one that leaves doubt.
pub fn judge_shares(table: &mut Table) -> Parsed<()> {
    let is_percent =
        |table: &Table, column| table.bare_numbers(column).iter().any(|&number| number > 1.0);
    let any_is_percent =
        COVERAGES.iter().chain(&["distribution"]).any(|column| is_percent(table, column));
    if is_percent(table, "distribution") {
        table.take_as_percent("distribution");
    }
    for column in COVERAGES {
        let numbers = table.bare_numbers(column);
        let has_fraction = numbers.iter().any(|&number| number > 0.0 && number < 1.0);
        let has_percent = numbers.iter().any(|&number| number > 1.0);
        if (has_percent && has_fraction)
            || (any_is_percent && !has_percent && !has_fraction && numbers.contains(&1.0))
        {
            let title = quoted(table.title(column).unwrap_or(column));
            let cause =
                format!("the bare numbers in the column {title} may be shares of 1, or per cent");
            let remedy = "Write each with its `%`, or put `(%)` in the title.";
            return Err(Diagnostic::new(cause, remedy).at(&table.header_place()));
        }
        if has_percent {
            table.take_as_percent(column);
        }
    }
    Ok(())
}

/// The words of a cell, but for `fault` and `failure`.
fn telling_words(text: &str) -> String {
    let mut all = words(text);
    all.retain(|word| !["fault", "faults", "failure", "failures"].contains(&word.as_str()));
    all.join(" ")
}

pub fn is_transient(text: &str) -> Parsed<bool> {
    match telling_words(text).as_str() {
        "permanent" | "perm" | "p" | "hard" | "hard error" | "永久" | "永久故障" => Ok(false),
        "transient" | "transients" | "trans" | "t" | "soft" | "soft error" | "soft errors"
        | "seu" | "瞬态" | "瞬态故障" => Ok(true),
        _ => {
            let cause = format!("{} is no type of fault", quoted(text));
            Err(Diagnostic::new(cause, "Write permanent or transient."))
        }
    }
}

fn fault_class(text: &str) -> Parsed<Effect> {
    match telling_words(text).as_str() {
        "spf"
        | "rf"
        | "spf rf"
        | "single point"
        | "residual"
        | "dangerous"
        | "violates"
        | "du"
        | "dd"
        | "d"
        | "dangerous detected"
        | "dangerous undetected" => Ok(Effect::Violates),
        "mpf" | "dpf" | "lf" | "latent" | "multi point" | "multiple point" | "dual point"
        | "mpf l" | "mpf d" | "mpf dp" | "mpf latent" | "mpf detected" => Ok(Effect::MultiPoint),
        "safe" | "sf" | "s" | "sd" | "su" | "safe detected" | "safe undetected" => Ok(Effect::Safe),
        "unrelated" | "not safety related" => Ok(Effect::Unrelated),
        _ => {
            let cause = format!("{} is no class of fault", quoted(text));
            Err(Diagnostic::new(cause, "Write SPF, RF, MPF, latent or safe."))
        }
    }
}

/// The text of a cell that says more than `-` or `none`.
pub fn stated<'a>(row: Row<'a>, column: &str) -> Option<&'a str> {
    let says_none = |text: &str| ["none", "no", "无"].contains(&text.to_lowercase().as_str());
    row.text(column).filter(|text| !is_blank(text) && !says_none(text))
}

pub fn share(row: Row, column: &str) -> Parsed<Option<Probability>> {
    match stated(row, column) {
        Some(_) => row.quantity(column, parse::probability),
        None => Ok(None),
    }
}

/// A dash says no, but does not show that the column's blanks are open.
fn mark(row: Row, column: &str) -> Parsed<Option<bool>> {
    row.parse(column, |text| {
        table::mark(text).or(is_blank(text).then_some(false)).ok_or_else(|| {
            let cause = format!("{} is no mark", quoted(text));
            Diagnostic::new(cause, "Write X or yes; else no, or nothing.")
        })
    })
}

/// How a table fills in one column of marks.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Style {
    Absent,
    Empty,
    /// A blank says no.
    Crosses,
    /// A blank says nothing.
    YesAndNo,
}

impl Style {
    fn of(table: &Table, column: &str) -> Self {
        let says_no = |row: Row| row.text(column).and_then(table::mark) == Some(false);
        match table.has(column) {
            false => Self::Absent,
            true if !table.is_filled(column) => Self::Empty,
            true if table.rows().any(says_no) => Self::YesAndNo,
            true => Self::Crosses,
        }
    }
}

/// Reads the marks of a table's rows.
#[derive(Debug, Clone, Copy)]
pub struct Marks<'t> {
    table: &'t Table,
    related: Style,
    first: Style,
    second: Style,
}

impl<'t> Marks<'t> {
    pub fn of(table: &'t Table) -> Parsed<Self> {
        let [related, first, second] =
            ["safety related", "violates", "multi_point"].map(|column| Style::of(table, column));
        if second != Style::Absent && first == Style::Absent && !table.has("fault class") {
            let cause =
                "the table marks multi-point faults, but not those that violate the goal alone";
            let remedy = "Name that column with `--column violates=TITLE`.";
            return Err(Diagnostic::new(cause, remedy).at(&table.header_place()));
        }
        Ok(Self { table, related, first, second })
    }

    /// Whether a row that says nothing would count as safe.
    pub fn can_be_silent(self) -> bool {
        self.first != Style::Absent
    }

    /// That of `row`, whose component begins in `top`; and whether its full latent coverage is only
    /// implied, by the lack of a second mark.
    pub fn treatment(self, top: Row, row: Row) -> Parsed<(Treatment, bool)> {
        let class = match stated(row, "fault class") {
            Some(_) => row.parse("fault class", fault_class)?,
            None => None,
        };
        let is_related = self.is_related(top, row)?;
        if !is_related {
            self.check_unrelated(top, row)?;
        }
        if !is_related || (class == Some(Effect::Unrelated) && !self.can_be_silent()) {
            return Ok((Treatment::uncovered(Effect::Unrelated), false));
        }
        let effect = self.effect(row, class)?;
        let (coverage, latent) = (share(row, "coverage")?, share(row, "latent_coverage")?);
        let is_covered = coverage.is_some_and(|share| share.value() > 0.0);
        if effect == Effect::MultiPoint && is_covered && !self.table.has("latent_coverage") {
            let cause = "a multi-point fault has a coverage, but only a latent coverage acts on it";
            let remedy = "Move it to a column `latent coverage`, or take it out.";
            return Err(row.fault("coverage", Diagnostic::new(cause, remedy)));
        }
        let lacks_second_mark = match self.second {
            Style::Crosses => mark(row, "multi_point")? != Some(true),
            Style::YesAndNo => mark(row, "multi_point")? == Some(false),
            Style::Absent | Style::Empty => false,
        };
        let is_implied = effect == Effect::Violates && lacks_second_mark && latent.is_none();
        let coverage = coverage.unwrap_or(Probability::ZERO);
        let latent_coverage =
            if is_implied { Probability::ONE } else { latent.unwrap_or(Probability::ZERO) };
        let treatment = match effect {
            Effect::Violates => Treatment { effect, coverage, latent_coverage },
            Effect::MultiPoint => Treatment { latent_coverage, ..Treatment::uncovered(effect) },
            Effect::Safe | Effect::Unrelated => Treatment::uncovered(effect),
        };
        Ok((treatment, is_implied))
    }

    fn is_related(self, top: Row, row: Row) -> Parsed<bool> {
        match (mark(row, "safety related")?.or(mark(top, "safety related")?), self.related) {
            (Some(is_related), _) => Ok(is_related),
            (None, Style::Absent) => Ok(true),
            (None, Style::Crosses) => Ok(false),
            (None, Style::Empty | Style::YesAndNo) => Err(open_cell(top, "safety related")),
        }
    }

    /// Refuses a row that a blank would leave out, though a mark or a coverage says that it matters.
    fn check_unrelated(self, top: Row, row: Row) -> Parsed<()> {
        let is_said = mark(row, "safety related")?.or(mark(top, "safety related")?).is_some();
        let is_marked =
            mark(row, "violates")? == Some(true) || mark(row, "multi_point")? == Some(true);
        if is_said || (!is_marked && evidence(row, &["coverage", "latent_coverage"])?.is_none()) {
            return Ok(());
        }
        let cause = "the row is not marked as safety related, but has the marks or the coverage of \
                     one that is";
        let remedy = "Mark it as safety related, or take those out.";
        Err(row.fault("safety related", Diagnostic::new(cause, remedy)))
    }

    fn effect(self, row: Row, class: Option<Effect>) -> Parsed<Effect> {
        let class = class.or(mark(row, "safe mode")?.filter(|&is| is).map(|_| Effect::Safe));
        let (first, second) = (mark(row, "violates")?, mark(row, "multi_point")?);
        let effect = match (first, self.first) {
            (_, Style::Absent) if second == Some(true) && class == Some(Effect::Safe) => {
                Effect::MultiPoint
            }
            (_, Style::Absent) => return Ok(class.unwrap_or(Effect::Violates)),
            (Some(true), _) => return Ok(Effect::Violates),
            (None, Style::YesAndNo) => return Err(open_cell(row, "violates")),
            _ => self.without_first_mark(row, second)?,
        };
        match class {
            Some(Effect::Violates) => Err(contradiction(row, "fault class")),
            Some(Effect::MultiPoint) => Ok(Effect::MultiPoint),
            _ => Ok(effect),
        }
    }

    fn without_first_mark(self, row: Row, second: Option<bool>) -> Parsed<Effect> {
        let latent = share(row, "latent_coverage")?;
        let is_second = match (second, self.second) {
            (Some(is_second), _) => is_second,
            (None, Style::YesAndNo) => return Err(open_cell(row, "multi_point")),
            (None, Style::Crosses | Style::Empty) => false,
            // Without a column for the second mark, a latent coverage stands for it.
            (None, Style::Absent) => match latent {
                Some(Probability::ZERO) => row.text("coverage").is_none(),
                stated => stated.is_some(),
            },
        };
        let against = match (is_second, row.text("violates")) {
            (true, Some(_)) => None,
            (true, None) => evidence(row, &["coverage"])?,
            (false, _) => {
                evidence(row, &["coverage", "latent_coverage", "mechanism", "latent_mechanism"])?
            }
        };
        match against {
            Some(column) => Err(contradiction(row, column)),
            None if is_second => Ok(Effect::MultiPoint),
            // The sheet's own latent rate for the row shows that it has been thought of.
            None if self.second == Style::Empty && row.text("latent fit").is_none() => {
                Err(self.empty_column("multi_point"))
            }
            None => Ok(Effect::Safe),
        }
    }

    /// The error for a column that is blank throughout, where a blank would be the kindest entry.
    pub fn empty_column(self, column: &str) -> Diagnostic {
        let title = quoted(self.table.title(column).unwrap_or(column));
        let remedy =
            format!("Fill it in, or leave it out with {}.", self.table.flag_to_ignore(column));
        Diagnostic::new(format!("the column {title} is empty in every row"), remedy)
            .at(&self.table.header_place())
    }
}

/// The first of `columns` in which the row names a mechanism, or has a coverage above 0.
fn evidence(row: Row, columns: &[&'static str]) -> Parsed<Option<&'static str>> {
    for &column in columns {
        let is_there = match column.ends_with("mechanism") {
            true => stated(row, column).is_some_and(|name| name != "0"),
            false => share(row, column)?.is_some_and(|coverage| coverage != Probability::ZERO),
        };
        if is_there {
            return Ok(Some(column));
        }
    }
    Ok(None)
}

fn open_cell(row: Row, column: &str) -> Diagnostic {
    row.fault(
        column,
        Diagnostic::new("the cell is empty, and says neither yes nor no", "Fill it in."),
    )
}

fn contradiction(row: Row, column: &str) -> Diagnostic {
    let text = quoted(row.text(column).unwrap_or_default());
    let cause = format!("the row has {text}, but not the mark of a mode that needs it");
    row.fault(
        column,
        Diagnostic::new(cause, "Add the mark; or if the mode is safe, empty this cell."),
    )
}
