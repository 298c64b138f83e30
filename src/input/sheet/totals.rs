//! A sheet's totals, each of which must be a sum of its rows.

use super::in_fit;
use super::rows::Entry;
use super::sorting::{RATE_COLUMNS, is_caption, is_marked};
use crate::diagnostic::{Diagnostic, Error, Result};
use crate::input::table::{Row, Sort, Table, is_quantity, mentions_total, number_in};
use crate::study::Effect;
use crate::units::decimal::quoted;
use crate::units::parse;
use std::ops::Range;

/// What rounding each row, and each of its inputs, may add up to.
pub const ROUNDED_INPUTS: f64 = 0.01;

/// A rate that the sheet shows.
#[derive(Debug, Clone, Copy)]
pub struct Shown {
    pub rate: f64,
    /// Half of its last digit.
    pub rounding: f64,
}

impl Shown {
    /// A bare number is in FIT. Other cells of the column have up to `decimals` places.
    pub fn of(row: Row, column: &str, decimals: usize) -> Option<Self> {
        let typed = row.text(column).filter(|text| is_quantity(text))?;
        let in_any_unit =
            |text: &str| parse::rate(text).or_else(|_| parse::rate(&format!("{text} FIT")));
        let rate = row.quantity(column, in_any_unit).ok()??.0;
        let mantissa = typed.split(['e', 'E']).next()?;
        let decimals =
            if mantissa == typed { decimals.max(places(typed)) } else { places(mantissa) };
        let (number, _) = number_in(mantissa)?;
        let unit = if number > 0.0 { rate / number } else { 1e-9 };
        Some(Self { rate, rounding: 0.51 * unit / 10f64.powi(decimals as i32) })
    }

    pub fn equals(self, ours: f64) -> bool {
        (self.rate - ours).abs() <= self.rounding + ROUNDED_INPUTS * ours
    }
}

/// The digits after the decimal mark.
pub fn places(number: &str) -> usize {
    let after_mark = number.rfind(['.', ',']).map_or("", |mark| &number[mark + 1..]);
    after_mark.chars().take_while(char::is_ascii_digit).count()
}

/// What a total may add up.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Summand {
    All,
    Related,
    /// The cells of the column of rates, which may repeat a component's for each of its modes.
    Typed,
    Unrelated,
    Safe,
    Harmful,
    Violating,
    SinglePoint,
    /// With the single-point faults.
    Residual,
    Covered,
    Detected,
    Latent,
}

impl Summand {
    /// The first three are those that a row without a label may be.
    const ALL: [Self; 12] = {
        use Summand::*;
        [
            All,
            Related,
            Typed,
            Unrelated,
            Safe,
            Harmful,
            Violating,
            SinglePoint,
            Residual,
            Covered,
            Detected,
            Latent,
        ]
    };

    fn of(self, row: Row, entry: &Entry) -> f64 {
        let effect = entry.treatment.effect;
        let related = if effect == Effect::Unrelated { 0.0 } else { entry.rate };
        let harmful =
            if effect == Effect::Safe { 0.0 } else { related * entry.safe_fraction.complement() };
        let violating = if effect == Effect::Violates { harmful } else { 0.0 };
        let [residual, latent] = entry.results();
        match self {
            Self::All => entry.rate,
            Self::Related => related,
            Self::Typed => Shown::of(row, "fit", 0).map_or(0.0, |shown| shown.rate),
            Self::Unrelated => entry.rate - related,
            Self::Safe => related - harmful,
            Self::Harmful => harmful,
            Self::Violating => violating,
            Self::SinglePoint if entry.treatment.coverage.value() > 0.0 => 0.0,
            Self::SinglePoint | Self::Residual => residual,
            Self::Covered => harmful - residual,
            Self::Detected => harmful - residual - latent,
            Self::Latent => latent,
        }
    }
}

/// The running sums of a sheet's modes.
pub struct Sums<'a> {
    table: &'a Table,
    modes: &'a [(Row<'a>, Entry)],
    /// Before each mode and after the last: for each summand, of permanent and of transient faults.
    running: Vec<[[f64; 2]; Summand::ALL.len()]>,
    /// The numbers of modes after which a total, a heading or a remark stands.
    breaks: Vec<usize>,
}

impl<'a> Sums<'a> {
    pub fn of(table: &'a Table, modes: &'a [(Row<'a>, Entry)]) -> Self {
        let mut sums = Self { table, modes, running: vec![Default::default()], breaks: vec![0] };
        let has_totals = table.all_rows().any(|(sort, _)| sort == Sort::Summary);
        for (row, entry) in modes {
            let mut next = sums.running[sums.running.len() - 1];
            for summand in
                Summand::ALL.into_iter().filter(|&one| has_totals || one != Summand::Typed)
            {
                next[summand as usize][usize::from(entry.is_transient)] += summand.of(*row, entry);
            }
            sums.running.push(next);
        }
        for (_, row) in table.all_rows().filter(|(sort, _)| *sort != Sort::Data) {
            sums.breaks.push(sums.modes_above(row));
        }
        sums.breaks.push(modes.len());
        sums.breaks.dedup();
        sums
    }

    fn modes_above(&self, row: Row) -> usize {
        self.modes.partition_point(|(mode, _)| mode.line() < row.line())
    }

    /// Of the permanent faults, and of the transient ones.
    pub fn whole(&self, summand: Summand) -> [f64; 2] {
        self.running[self.modes.len()][summand as usize]
    }

    /// The modes that a total in `row` may be of: all, or those back to or up to a break.
    fn reaches(&self, row: Row) -> Vec<Range<usize>> {
        const MOST_BREAKS: usize = 50;
        let here = self.modes_above(row);
        let (before, after) = self.breaks.split_at(self.breaks.partition_point(|&at| at < here));
        let mut reaches = vec![0..self.modes.len(), 0..here];
        reaches.extend(before.iter().rev().take(MOST_BREAKS).map(|&start| start..here));
        reaches.extend(after.iter().find(|&&end| end > here).map(|&end| here..end));
        reaches
    }

    /// Whether `shown` is a sum of one of `summands` that a total in `row` may be.
    pub fn explain(&self, row: Row, shown: Shown, summands: &[Summand]) -> bool {
        for reach in self.reaches(row) {
            for &summand in summands {
                let [start, end] =
                    [reach.start, reach.end].map(|at| self.running[at][summand as usize]);
                let (permanent, transient) = (end[0] - start[0], end[1] - start[1]);
                if [permanent, transient, permanent + transient]
                    .into_iter()
                    .any(|sum| shown.equals(sum))
                {
                    return true;
                }
            }
        }
        false
    }

    /// Refuses a row that has a rate, and is neither a mode nor a sum of modes.
    pub fn check_totals(&self) -> Result<()> {
        let mut errors = Vec::new();
        for (_, row) in self.table.all_rows().filter(|(sort, _)| *sort == Sort::Summary) {
            let is_labelled = row.cells().any(mentions_total);
            let summands = if is_labelled { &Summand::ALL[..] } else { &Summand::ALL[..3] };
            let rates = RATE_COLUMNS.iter().filter_map(|column| Shown::of(row, column, 0));
            let odd = rates
                .filter(|_| !is_caption(row))
                .find(|&shown| !self.explain(row, shown, summands));
            errors.extend(odd.map(|shown| self.wrong_total(row, shown, is_labelled)));
        }
        errors.extend(self.total_as_mode());
        Error::unless_empty(errors)
    }

    fn wrong_total(&self, row: Row, shown: Shown, is_labelled: bool) -> Diagnostic {
        let above = in_fit(self.running[self.modes_above(row)][Summand::All as usize][0]);
        let subject =
            if is_labelled { quoted(row.label()) } else { "this row, which names no mode,".into() };
        let cause = format!(
            "{subject} has {} FIT, but the total of the rows above is {above} FIT",
            in_fit(shown.rate)
        );
        let remedy =
            "Find the row that is missing, or correct the total. If this is a mode, name it.";
        Diagnostic::new(cause, remedy).at(&row.place())
    }

    /// A safe mode that is called a total and equals one would pad the metrics.
    fn total_as_mode(&self) -> Option<Diagnostic> {
        for (index, (row, entry)) in self.modes.iter().enumerate().skip(2) {
            let is_suspect = entry.treatment.effect == Effect::Safe && !is_marked(*row);
            let is_sum = |summand: Summand| {
                let sum = self.running[index][summand as usize][0];
                (entry.rate - sum).abs() <= ROUNDED_INPUTS * sum
            };
            if is_suspect
                && mentions_total(&entry.name())
                && (is_sum(Summand::All) || is_sum(Summand::Related))
            {
                let cause = format!(
                    "{} may be a safe mode, or the total of the rows above",
                    quoted(&entry.name())
                );
                let remedy = "Give a mode its marks, or empty a total's cell for the failure mode.";
                return Some(Diagnostic::new(cause, remedy).at(&entry.place));
            }
        }
        None
    }
}
