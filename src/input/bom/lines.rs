//! The lines of a BOM. Each row is a line, a total, or text without a designator.

use super::class::{self, Class};
use super::columns::COLUMNS;
use super::designators::{self, is_designator};
use super::fitting;
use crate::columns::ColumnRoles;
use crate::diagnostic::{Diagnostic, Error, Place, Result};
use crate::input::table::{self, Label, Row, Sort, Table, is_blank, number_in};
use crate::rates::MOST_PIECES;
use crate::units::decimal::quoted;
use crate::units::parse::Parsed;
use crate::yaml::Loaded;
use rustc_hash::{FxHashMap, FxHashSet};
use std::path::Path;

const MOST_COMPONENTS: u64 = 2_000_000;
const MOST_ERRORS: usize = 200;
/// What describes a component, the most telling first.
const DESCRIBING: [&str; 7] =
    ["value", "comment", "part", "name", "footprint", "mpn", "description"];

/// Components that are alike.
#[derive(Debug, Clone)]
pub struct Line {
    pub place: Place,
    /// The designators as they are written, or else the value.
    pub label: String,
    /// None for such things as the bare board.
    pub designators: Vec<String>,
    pub quantity: u32,
    pub is_fitted: bool,
    pub class: Class,
    /// Why the class is not known, where the line contradicts itself.
    pub dispute: Option<String>,
    pub value: Option<String>,
    pub footprint: Option<String>,
    pub part_number: Option<String>,
    /// What a rule's `part` is compared with, the most telling first.
    pub names: Vec<String>,
    /// The title and the text of each single word in a column that has no role.
    pub unread: Vec<(String, String)>,
    /// The value, and all else that describes it.
    pub words: String,
    /// Those of its class, once its rule has settled that.
    pub modes: Vec<super::ClassMode>,
}

impl Line {
    /// What an FMEDA calls each of its components. A line without designators is one.
    pub fn components(&self) -> Vec<String> {
        let names = if self.designators.is_empty() {
            std::slice::from_ref(&self.label)
        } else {
            &self.designators
        };
        let row = self.place.line.unwrap_or_default();
        // Designators without numbers would be read as one component.
        let numbered = |(at, name): (usize, &String)| {
            if designators::is_open(name) {
                format!("{name} {row}.{}", at + 1)
            } else {
                name.clone()
            }
        };
        names.iter().enumerate().map(numbered).collect()
    }
}

/// The rows that are no line of their own.
#[derive(Debug, Clone, Default)]
pub struct OtherRows {
    /// Those that go on with the list of designators above.
    pub continued: Vec<usize>,
    /// Those that list again what stands above.
    pub repeated: Vec<usize>,
    pub totals: Vec<usize>,
    /// Those without a designator or a part.
    pub remarks: Vec<usize>,
}

pub fn load(path: &Path, roles: &ColumnRoles) -> Result<Loaded<(Vec<Line>, OtherRows)>> {
    let table = Table::open_sorted(path, COLUMNS, roles, sort)?;
    let column = if table.has("designator") { "designator" } else { "part" };
    let mut reader = Reader { column, has_quantities: table.has("quantity"), ..Reader::default() };
    let (mut rows, mut errors) = (table.all_rows().map(|(_, row)| row).peekable(), Vec::new());
    while let Some(row) = rows.next().filter(|_| errors.len() < MOST_ERRORS) {
        // A long list may go on in the rows below, which hold nothing else.
        let mut label = cell(row, column).unwrap_or_default().to_owned();
        while let Some(next) = rows.next_if(|&next| label.ends_with(',') && reader.is_bare(next)) {
            label += cell(next, column).unwrap_or_default();
            reader.others.continued.push(next.line());
        }
        if let Err(error) = reader.take(row, &label) {
            errors.push(if error.line().is_some() { error } else { error.at(&row.place()) });
        }
        if reader.components > MOST_COMPONENTS {
            let excess =
                Diagnostic::new("the BOM has over two million components", "Check its ranges.");
            return Err(excess.at(&row.place()).into());
        }
    }
    Error::unless_empty(errors)?;
    if !reader.lines.iter().any(|line| line.is_fitted) {
        let empty = Diagnostic::new("no component is fitted", "Check that it is a board's BOM.");
        return Err(empty.at(&table.header_place()).into());
    }
    Ok(table.loaded(path, (reader.lines, reader.others), Vec::new()))
}

/// The columns are judged by the rows that have a designator or a quantity, and some text beside it.
fn sort(row: Row) -> Sort {
    let has_designator = row.cells().any(designators::LISTS.has);
    let is_counted = cell(row, "quantity").is_some_and(|text| number_in(text).is_some());
    let filled = row.cells().filter(|cell| !cell.is_empty()).count();
    let is_named = cell(row, "designator").or(cell(row, "part")).is_some() && filled > 1;
    let is_summary = table::label(row.label()) != Label::Name;
    let is_line = is_counted || (is_named && row.text("quantity").is_none());
    if has_designator || (is_line && !is_summary && filled > 1) { Sort::Data } else { Sort::Remark }
}

/// Without KiCad's `~` for nothing, and without the single quotes of some of its scripts.
pub fn cell<'a>(row: Row<'a>, column: &str) -> Option<&'a str> {
    row.text(column).map(unquoted).filter(|text| !is_blank(text))
}

fn unquoted(text: &str) -> &str {
    text.strip_prefix('\'').and_then(|rest| rest.strip_suffix('\'')).unwrap_or(text).trim()
}

#[derive(Default)]
struct Reader {
    /// The column of the designators.
    column: &'static str,
    has_quantities: bool,
    lines: Vec<Line>,
    others: OtherRows,
    components: u64,
    /// The line that each designator of a fitted component is in.
    seen: FxHashMap<String, usize>,
    /// Under a heading of parts that are not fitted: its row, and the row of the last line below it.
    absent_section: Option<(usize, Option<usize>)>,
}

impl Reader {
    fn text<'a>(&self, row: Row<'a>, column: &str) -> Option<&'a str> {
        cell(row, column).filter(|_| column != self.column)
    }

    fn is_described(&self, row: Row) -> bool {
        DESCRIBING.iter().any(|column| self.text(row, column).is_some())
    }

    fn is_bare(&self, row: Row) -> bool {
        cell(row, self.column).is_some()
            && !self.is_described(row)
            && cell(row, "quantity").is_none()
    }

    fn take(&mut self, row: Row, label: &str) -> Parsed<()> {
        let Some(designators) = self.designators(row, label)? else { return self.take_other(row) };
        let mut line = self.line(row, label, designators)?;
        self.components += u64::from(line.quantity);
        if let Some((heading, last)) = &mut self.absent_section {
            if last.is_some_and(|last| row.line() > last + 1) && line.is_fitted {
                let cause = format!(
                    "after the gap, this line may still be under the heading in row {heading}"
                );
                let remedy = "Close the gap if it is not fitted, or give it a heading of its own.";
                return Err(Diagnostic::new(cause, remedy));
            }
            *last = Some(self.others.continued.last().map_or(0, |&line| line).max(row.line()));
            line.is_fitted = false;
        }
        if line.is_fitted && self.is_repeat(&line)? {
            self.others.repeated.push(row.line());
            return Ok(());
        }
        let absent = FxHashSet::from_iter(fitting::named_as_absent(row, &line.designators));
        if absent.is_empty() || !line.is_fitted {
            self.lines.push(line);
            return Ok(());
        }
        for is_fitted in [true, false] {
            let mut designators = line.designators.clone();
            designators.retain(|name| absent.contains(name) != is_fitted);
            let (label, quantity) = (designators.join(", "), designators.len() as u32);
            let part = Line { label, designators, quantity, is_fitted, ..line.clone() };
            self.lines.extend((quantity > 0).then_some(part));
        }
        Ok(())
    }

    /// `None` for a row that is no line. One such as a screw's has no designators.
    fn designators(&self, row: Row, label: &str) -> Parsed<Option<Vec<String>>> {
        let is_counted = cell(row, "quantity").is_some_and(|text| number_in(text).is_some());
        let is_described = self.is_described(row);
        // A title block has words where a line has its quantity or its footprint.
        let is_packaged =
            self.text(row, "footprint").is_some_and(|text| text.contains(char::is_numeric));
        let is_ordered = label.ends_with(char::is_numeric)
            && self.text(row, "mpn").is_some_and(|text| text.contains(char::is_numeric));
        let is_a_part = is_described && (is_counted || is_packaged || is_ordered);
        let is_total = table::label(label) == Label::Total || table::is_only_total(row.label());
        let is_quantity = |names: &Vec<String>| quantity(row) == Ok(Some(names.len() as u32));
        if let Some(names) = designators::without_ranges(label).filter(is_quantity) {
            return Ok(Some(names));
        }
        let expanded = designators::expand(label).map_err(|error| row.fault(self.column, error))?;
        let is_numbered =
            |name: &String| name.contains(|c: char| c.is_numeric() || "?*".contains(c));
        let is_capitals = !label.contains(char::is_lowercase);
        match expanded {
            Some(all) if all.iter().all(is_numbered) && (is_described || is_counted) => {
                Ok(Some(all))
            }
            Some(all) if all.iter().all(|name| is_designator(name)) => Ok(Some(all)),
            _ if is_total && !is_packaged => Ok(None),
            Some(all) if is_a_part || (is_described && is_capitals && !self.has_quantities) => {
                // A name such as `Screws` is no designator, whatever its quantity.
                let is_a_name = all.len() == 1 && quantity(row)?.is_some_and(|count| count > 1);
                Ok(Some(if is_a_name { Vec::new() } else { all }))
            }
            Some(all) if is_described && all.iter().any(|name| is_designator(name)) => {
                Ok(Some(all))
            }
            _ if label.split([' ', ',']).next().is_some_and(is_designator)
                && (is_described || is_counted) =>
            {
                let cause = format!("{} is no list of designators", quoted(label));
                let remedy = "Write them as in `R1, R2` or `R1-R4`, and remarks in another column.";
                Err(row.fault(self.column, Diagnostic::new(cause, remedy)))
            }
            _ => Ok((is_a_part || (is_counted && is_accessory(label))).then(Vec::new)),
        }
    }

    /// A heading, a total or a remark.
    fn take_other(&mut self, row: Row) -> Parsed<()> {
        let mut texts = row.cells().filter(|cell| cell.contains(char::is_alphabetic));
        let heading = texts.next().filter(|_| texts.next().is_none());
        self.absent_section =
            heading.filter(|text| fitting::heads_absent_parts(text)).map(|_| (row.line(), None));
        let is_total = heading.is_none_or(table::is_only_total);
        match quantity(row).ok().flatten().filter(|_| is_total).map(u64::from) {
            Some(total) if total > self.components && self.components > 0 => {
                let above = self.components;
                let cause =
                    format!("the total is {total} components, but the rows above have {above}");
                return Err(Diagnostic::new(
                    cause,
                    "Find the rows that are missing, or correct the total.",
                ));
            }
            Some(_) => self.others.totals.push(row.line()),
            None => self.others.remarks.push(row.line()),
        }
        Ok(())
    }

    fn line(&self, row: Row, label: &str, designators: Vec<String>) -> Parsed<Line> {
        let stated = quantity(row)?;
        let count = stated.filter(|&count| count > 0).unwrap_or(designators.len().max(1) as u32);
        if !designators.is_empty() && count as usize != designators.len() {
            return Err(Diagnostic::new(
                format!(
                    "the quantity is {count}, but {} names {}",
                    quoted(label),
                    designators.len()
                ),
                "Correct one of them. The quantity is that of one board.",
            ));
        }
        let text = |column: &str| self.text(row, column);
        // Altium has the value under `Comment`, where others have remarks.
        let comment = text("comment").filter(|comment| !is_sentence(comment) || !row.has("value"));
        let comment = comment.filter(|comment| text("value").is_none() || !has_a_word(comment));
        let value = text("value").or(comment).or(text("part")).or(text("name"));
        let description = row.texts("description").collect::<Vec<_>>().join(" ");
        let part_numbers = row.texts("mpn").map(unquoted).filter(|number| !is_blank(number));
        let short = [text("value"), comment, text("part"), text("name")].into_iter().flatten();
        let names: Vec<&str> = part_numbers.chain(short.clone()).collect();
        let words: Vec<&str> = short.chain([&*description]).chain(text("mpn")).collect();
        let words = words.join(" ").trim().to_owned();
        let signs = class::Signs {
            designator: designators
                .iter()
                .find(|name| is_designator(name))
                .or(designators.first())
                .map_or("", String::as_str),
            value: value.unwrap_or_default(),
            description: &description,
            footprint: text("footprint").unwrap_or_default(),
            words: &words,
        };
        // Some libraries have a `Class` of their own, such as `Passive`.
        let (class, dispute) = match row.parse("class", class::named) {
            Ok(Some(class)) => (class, None),
            _ if is_accessory(label) => (class::OTHER, None),
            _ => signs.class().map_or_else(|why| (class::OTHER, Some(why)), |class| (class, None)),
        };
        let unread = row.unread().filter(|(_, text)| !text.contains(' '));
        Ok(Line {
            place: row.place(),
            label: if label.is_empty() {
                words.clone()
            } else {
                label.trim_end_matches([',', ' ']).into()
            },
            designators,
            quantity: count,
            is_fitted: fitting::is_fitted(row, value, class, count)? && stated != Some(0),
            class,
            dispute,
            value: value.map(Into::into),
            footprint: text("footprint").map(Into::into),
            part_number: text("mpn").map(Into::into),
            names: names.into_iter().map(Into::into).collect(),
            unread: unread.map(|(title, text)| (title.into(), text.into())).collect(),
            words,
            modes: Vec::new(),
        })
    }

    /// Whether the line only lists again what stands above, as the second half of KiCad's grouped
    /// export does. A designator that is used for two things is an error.
    fn is_repeat(&mut self, line: &Line) -> Parsed<bool> {
        let is_same =
            |other: &Line| (&other.value, &other.footprint) == (&line.value, &line.footprint);
        let is_listed =
            |name| self.seen.get(name).and_then(|&at| self.lines.get(at)).is_some_and(is_same);
        if !line.designators.is_empty() && line.designators.iter().all(is_listed) {
            return Ok(true);
        }
        let is_unique =
            |name: &&String| !designators::is_open(name) && name.contains(char::is_numeric);
        for designator in line.designators.iter().filter(is_unique) {
            if let Some(earlier) = self.seen.insert(designator.clone(), self.lines.len()) {
                let row = self.lines.get(earlier).unwrap_or(line).place.line.unwrap_or_default();
                let cause = format!("{} is listed twice, first in row {row}", quoted(designator));
                return Err(Diagnostic::new(
                    cause,
                    "Remove one, or export one variant of the board.",
                ));
            }
        }
        Ok(false)
    }
}

/// `For J1, J2`
fn is_accessory(label: &str) -> bool {
    let mut words = label.trim_start_matches('(').split([' ', ',', ')']);
    let is_opening =
        |word: &str| ["for", "on", "with", "für"].contains(&word.to_lowercase().as_str());
    words.next().is_some_and(is_opening) && words.any(is_designator)
}

fn is_word(token: &str) -> bool {
    token.chars().all(char::is_alphabetic) && token.contains(char::is_lowercase)
}

/// Whether there is a plain word among several tokens, as in `was 10uF`.
fn has_a_word(text: &str) -> bool {
    text.contains(' ') && text.split(' ').any(is_word)
}

fn is_sentence(text: &str) -> bool {
    text.split(' ').filter(|token| is_word(token)).count() > 2
}

/// Also of `'3'`, and of `3 (DNF)` and `DNP`, which are 0.
fn quantity(row: Row) -> Parsed<Option<u32>> {
    let Some(text) = cell(row, "quantity") else { return Ok(None) };
    match text.parse() {
        Ok(count) if count <= MOST_PIECES => Ok(Some(count)),
        _ if fitting::says_absent(text.trim_start_matches(|c: char| c.is_ascii_digit())) => {
            Ok(Some(0))
        }
        _ => Ok(row.whole("quantity", 0..=MOST_PIECES.into())?.map(|count| count as u32)),
    }
}
