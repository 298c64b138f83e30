//! The components of a sheet, and the rate of each of their modes.

use super::marks::{self, check_shares};
use super::sorting::is_marked;
use crate::diagnostic::{Diagnostic, Error, Result};
use crate::input::plausible;
use crate::input::table::{Row, Sort, Table, flag, is_blank, mark};
use crate::units::decimal::quoted;
use crate::units::parse::{self, Parsed};
use indexmap::IndexMap;

/// How far a rate and the sum of its rounded parts may differ.
const ROUNDED_SUM: f64 = 0.01;

/// The rows of one component's permanent faults, or of its transient ones.
pub struct Component<'t> {
    pub name: Option<&'t str>,
    pub is_transient: bool,
    /// Its first row, which may have nothing but its name and its rate.
    pub top: Row<'t>,
    pub modes: Vec<Row<'t>>,
}

/// A row without a component's name continues the one above it.
pub fn of(table: &Table) -> Result<Vec<Component<'_>>> {
    let mut components = IndexMap::<_, Component>::new();
    let (mut name, mut heading, mut errors) = (None, None, Vec::new());
    let (mut is_transient, mut is_transient_section) = (false, false);
    for row in table.preamble().last().into_iter().filter(|row| row.cells().len() == 1) {
        is_transient_section = marks::is_transient(row.label()) == Ok(true);
    }
    for (sort, row) in table.all_rows() {
        match (sort, marks::is_transient(row.label())) {
            (Sort::Heading, Ok(kind)) => is_transient_section = kind,
            (Sort::Heading, Err(_)) => heading = row.text("component"),
            _ => {}
        }
        if sort != Sort::Data {
            continue;
        }
        let named = row.text("component").or(heading.take().filter(|_| row.text("fit").is_some()));
        let usual = is_transient_section || (is_transient && named.is_none());
        match row.parse("fault type", marks::is_transient) {
            Ok(kind) => is_transient = kind.unwrap_or(usual),
            Err(error) => errors.push(error),
        }
        name = named.or(name);
        let new = || Component { name, is_transient, top: row, modes: Vec::new() };
        components.entry((name, is_transient)).or_insert_with(new).modes.push(row);
    }
    Error::unless_empty(errors)?;
    for component in components.values_mut() {
        let top = component.top;
        let is_a_mode = top.text("violates").and_then(mark).is_some()
            || is_marked(top)
            || ["failure mode", "distribution"].iter().any(|column| top.text(column).is_some());
        if !is_a_mode && component.modes.len() > 1 {
            component.modes.remove(0);
        }
    }
    Ok(components.into_values().collect())
}

fn rate(row: Row, column: &str) -> Parsed<Option<f64>> {
    if row.text(column).is_none_or(is_blank) {
        return Ok(None);
    }
    Ok(row.quantity(column, plausible::rate)?.map(|rate| rate.0))
}

fn are_near(a: f64, b: f64) -> bool {
    (a - b).abs() <= ROUNDED_SUM * a.max(b)
}

/// Where a sheet has the rate of a mode.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Layout {
    /// It is the mode's share of the component's.
    Shared,
    /// In its own row, under this column.
    Own(&'static str),
    /// Under `fit`, where no component shows whether that is the mode's or its own.
    Unclear,
}

impl Layout {
    pub fn of(table: &Table, components: &[Component]) -> Self {
        let has_several_rates = |component: &Component| {
            let mut rates = component.modes.iter().filter_map(|&row| rate(row, "fit").ok()?);
            rates.next().is_some_and(|first| rates.any(|other| other != first))
        };
        match (table.has("fit") && !components.iter().any(has_several_rates), table.has("mode fit"))
        {
            (true, _) if table.has("distribution") => Self::Shared,
            (_, true) => Self::Own("mode fit"),
            (true, false) => Self::Unclear,
            (false, false) => Self::Own("fit"),
        }
    }
}

impl Component<'_> {
    pub fn title(&self) -> &str {
        self.name.unwrap_or("the sheet")
    }

    fn has_own_top(&self) -> bool {
        self.top.line() != self.modes[0].line()
    }

    fn quantity(&self, table: &Table) -> Parsed<f64> {
        let of_row = |row: Row| row.whole("quantity", 0..=1_000_000);
        let stated = of_row(self.top)?;
        for &row in &self.modes {
            if of_row(row)?.is_some_and(|other| Some(other) != stated) {
                return Err(self.differs(row, "quantity"));
            }
        }
        match table.has("quantity") {
            true => Ok(self.top.required("quantity", Ok(stated))? as f64),
            false => Ok(1.0),
        }
    }

    fn differs(&self, row: Row, column: &str) -> Diagnostic {
        let cause =
            format!("the value differs from that in the first row of {}", quoted(self.title()));
        row.fault(
            column,
            Diagnostic::new(cause, "Give each component a name of its own, and one value."),
        )
    }

    /// They sum to 1.
    pub fn shares(&self) -> Parsed<Vec<f64>> {
        let mut shares = Vec::new();
        for &row in &self.modes {
            let share = row.quantity("distribution", parse::share)?;
            let whole = (self.modes.len() == 1).then_some(1.0);
            shares.push(row.required("distribution", Ok(share.or(whole)))?);
        }
        check_shares(self.title(), shares.iter().copied())?;
        let sum: f64 = shares.iter().sum();
        Ok(shares.into_iter().map(|share| share / sum).collect())
    }

    /// That of each mode, for all the component's pieces.
    pub fn rates(&self, table: &Table, layout: Layout) -> Parsed<Vec<f64>> {
        let above_modes = if self.has_own_top() { rate(self.top, "mode fit")? } else { None };
        let whole = rate(self.top, "fit")?.or(above_modes).or(rate(self.modes[0], "fit")?);
        if whole.is_none() && rate(self.modes[0], "mode fit")?.is_none() && self.name.is_some() {
            let cause = format!("{} has no rate", quoted(self.title()));
            return Err(Diagnostic::new(
                cause,
                "Fill it in; or if the row is a remark, start it with `#`.",
            ));
        }
        let quantity = self.quantity(table)?;
        let column = match layout {
            Layout::Shared => {
                let whole = self.top.required("fit", Ok(whole))?;
                if rate(self.modes[0], "fit")?.is_some_and(|first| first != whole) {
                    return Err(self.differs(self.modes[0], "fit"));
                }
                return Ok(self.shares()?.iter().map(|share| whole * share * quantity).collect());
            }
            Layout::Unclear if self.modes.len() > 1 && !self.has_own_top() => {
                return Err(Diagnostic::new(
                    format!(
                        "nothing says how the rate of {} is shared among its modes",
                        quoted(self.title())
                    ),
                    format!(
                        "Add a column `distribution`; or if each row has its own rate, add {}.",
                        flag("mode fit", table.title("fit").unwrap_or_default())
                    ),
                ));
            }
            Layout::Unclear => "fit",
            Layout::Own(column) => column,
        };
        let rates = self.own_rates(table, column)?;
        let sum: f64 = rates.iter().sum();
        match whole.filter(|_| column != "fit" || self.has_own_top()) {
            Some(whole) if are_near(sum, whole * quantity) => Ok(rates),
            Some(whole) if !are_near(sum, whole) => {
                let [whole, sum] = [whole, sum].map(super::in_fit);
                let name = quoted(self.title());
                let cause = format!("{name} has {whole} FIT, but its modes sum to {sum} FIT");
                Err(Diagnostic::new(cause, "Correct them, or add the missing mode."))
            }
            _ => Ok(rates.into_iter().map(|rate| rate * quantity).collect()),
        }
    }

    fn own_rates(&self, table: &Table, column: &'static str) -> Parsed<Vec<f64>> {
        let first = self.modes[0].text("fit");
        let repeats = |row: &Row| row.text("fit").is_none_or(|text| Some(text) == first);
        let rates = self.modes.iter().map(|&row| row.required(column, rate(row, column)));
        let rates: Vec<f64> = rates.collect::<Parsed<_>>()?;
        // Beside a distribution, the rates are the modes' own only if they are in its proportions.
        if column == "fit" && table.has("distribution") {
            let sum: f64 = rates.iter().sum();
            for ((&row, rate), share) in self.modes.iter().zip(&rates).zip(self.shares()?) {
                if (rate - share * sum).abs() > ROUNDED_SUM * sum {
                    let odd = self.modes.iter().find(|row| !repeats(row)).unwrap_or(&row);
                    return Err(self.differs(*odd, "fit"));
                }
            }
        }
        Ok(rates)
    }

    /// Those of a column of transient rates, which is shared out if it is laid out as the permanent one.
    pub fn transient_rates(&self, table: &Table, layout: Layout) -> Parsed<Vec<f64>> {
        let quantity = self.quantity(table)?;
        let whole = rate(self.top, "transient fit")?;
        let (mut rates, mut is_shared) = (Vec::new(), layout == Layout::Shared);
        for &row in &self.modes {
            let stated = rate(row, "transient fit")?;
            is_shared &= stated == whole.filter(|_| row.text("fit").is_some());
            rates.push(stated.unwrap_or(0.0) * quantity);
        }
        match whole {
            Some(whole) if is_shared => {
                Ok(self.shares()?.iter().map(|share| whole * share * quantity).collect())
            }
            Some(whole)
                if self.has_own_top() && !are_near(whole * quantity, rates.iter().sum()) =>
            {
                Err(self.differs(self.modes[0], "transient fit"))
            }
            _ => Ok(rates),
        }
    }
}
