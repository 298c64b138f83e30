//! A sheet's rows, each with its rate.

use super::columns::COLUMNS;
use super::marks::{check_shares, judge_shares, treatment};
use crate::columns::ColumnRoles;
use crate::diagnostic::{Diagnostic, Error, Place, Result};
use crate::input::plausible;
use crate::input::table::{Row, Table, words};
use crate::reliability::UnitRates;
use crate::study::{Effect, Treatment};
use crate::units::Probability;
use crate::units::decimal::{listed, quoted};
use crate::units::parse::{self, Parsed};
use crate::yaml::Loaded;
use indexmap::IndexMap;
use std::path::Path;

const MOST_ROWS: usize = 50_000;

#[derive(Debug, Clone)]
pub struct Sheet {
    pub entries: Vec<Entry>,
    /// Its own results that are not ours.
    pub differences: Vec<Printed>,
}

/// One failure mode. Rates are per hour.
#[derive(Debug, Clone)]
pub struct Entry {
    pub component: Option<String>,
    pub mode: String,
    pub rate: f64,
    pub safe_fraction: Probability,
    pub treatment: Treatment,
    pub is_transient: bool,
    pub implies_latent_coverage: bool,
    pub mechanism: Option<String>,
    pub latent_mechanism: Option<String>,
    pub place: Place,
}

/// A rate in one of the sheet's result columns, beside what its row or rows give.
#[derive(Debug, Clone)]
pub struct Printed {
    pub what: String,
    pub printed: f64,
    pub ours: f64,
    pub place: Place,
}

impl Entry {
    /// `R3 open`
    pub fn name(&self) -> String {
        self.component.as_ref().map_or(self.mode.clone(), |own| format!("{own} {}", self.mode))
    }

    /// Its single-point or residual rate, and its latent rate.
    pub fn results(&self) -> [f64; 2] {
        let mut rates = UnitRates::default();
        rates.add(self.rate * self.safe_fraction.complement(), self.treatment);
        [rates.uncovered, rates.covered_latent + rates.multi_point_latent]
    }
}

pub fn load(path: &Path, roles: &ColumnRoles) -> Result<Loaded<Sheet>> {
    let mut table = Table::open(path, COLUMNS, roles)?;
    let refusal = |table: &Table, cause: String, remedy| {
        Err(Diagnostic::new(cause, remedy).at(&table.header_place()).into())
    };
    if table.rows().len() > MOST_ROWS {
        return refusal(&table, format!("the sheet has over {MOST_ROWS} rows"), "Split it.");
    }
    if table.has("multi_point") && !table.has("violates") {
        let remedy = "Name it with `--column violates=TITLE`.";
        return refusal(
            &table,
            "the sheet marks multi-point faults, but not those that violate the goal alone".into(),
            remedy,
        );
    }
    judge_shares(&mut table)?;
    let (components, mut warnings) = components(&table)?;
    let (mut rows, mut errors) = (Vec::new(), Vec::new());
    for (&(name, is_transient), own) in &components {
        match entries(&table, name, is_transient, own) {
            Ok(entries) => rows.extend(own.iter().copied().zip(entries)),
            Err(error) if error.line().is_some() => errors.push(error),
            Err(error) => errors.push(error.at(&own[0].place())),
        }
    }
    Error::unless_empty(errors)?;
    rows.sort_by_key(|(row, _)| row.line());
    if !rows.iter().any(|(_, own)| {
        own.rate > 0.0 && !own.is_transient && own.treatment.effect != Effect::Unrelated
    }) {
        return refusal(
            &table,
            "no row is a safety-related permanent fault with a rate".into(),
            "Check the rates and the marks.",
        );
    }
    let differences = differences(&table, &rows);
    warnings.extend(differences.iter().map(|own| {
        let [printed, ours] = [own.printed, own.ours].map(|rate| (rate * 1e15).round() / 1e6);
        let cause =
            format!("the sheet has {printed} FIT for {}, but its inputs give {ours} FIT", own.what);
        Diagnostic::new(cause, "The inputs are used. Correct them, or the sheet's result.")
            .at(&own.place)
    }));
    warnings.extend(unmarked_coverages(&rows));
    let entries = rows.into_iter().map(|(_, entry)| entry).collect();
    Ok(table.loaded(path, Sheet { entries, differences }, warnings))
}

type Components<'t> = IndexMap<(Option<&'t str>, bool), Vec<Row<'t>>>;

/// The rows of each component's permanent faults, and of its transient ones. A row without a
/// component's name continues the one above it.
fn components(table: &Table) -> Result<(Components<'_>, Vec<Diagnostic>)> {
    let (mut components, mut name, mut is_transient, mut metrics) =
        (Components::new(), None, false, Vec::new());
    table.read_rows(|row| {
        let is_metric = |label: &str| {
            words(label).iter().any(|own| {
                ["spfm", "lfm", "pmhf", "metric", "total", "sum"].contains(&own.as_str())
            })
        };
        if row.text("failure mode").is_none() && row.text("component").is_some_and(is_metric) {
            metrics.push(row);
            return Ok(());
        }
        let kind = row.parse("fault type", |text| match text.to_lowercase().as_str() {
            "permanent" | "perm" | "p" | "hard" => Ok(false),
            "transient" | "trans" | "t" | "soft" => Ok(true),
            _ => Err(Diagnostic::new(
                format!("{} is no type of fault", quoted(text)),
                "Write permanent or transient.",
            )),
        })?;
        is_transient = kind.unwrap_or(is_transient && row.text("component").is_none());
        name = row.text("component").or(name);
        components.entry((name, is_transient)).or_default().push(row);
        Ok(())
    })?;
    let note = metrics.first().map(|first| {
        let names = listed(metrics.iter().filter_map(|row| row.text("component")).map(quoted));
        Diagnostic::new(
            format!("skipped as a result: {names}"),
            "If one is a component, give it a failure mode.",
        )
        .at(&first.place())
        .into_note()
    });
    Ok((components, note.into_iter().collect()))
}

fn entries(
    table: &Table,
    component: Option<&str>,
    is_transient: bool,
    rows: &[Row],
) -> Parsed<Vec<Entry>> {
    let entry = |(&row, rate): (&Row, f64)| {
        let (treatment, implies_latent_coverage) = treatment(table, rows[0], row)?;
        let named = |column| {
            row.text(column)
                .filter(|text| !["none", "-", "–"].contains(&text.to_lowercase().as_str()))
                .map(String::from)
        };
        Ok(Entry {
            component: component.map(Into::into),
            mode: row.text("failure mode").unwrap_or("any").into(),
            rate,
            safe_fraction: row
                .quantity("safe_fraction", parse::probability)?
                .unwrap_or(Probability::ZERO),
            treatment,
            is_transient,
            implies_latent_coverage,
            mechanism: named("mechanism"),
            latent_mechanism: named("latent_mechanism"),
            place: row.place(),
        })
    };
    rows.iter().zip(rates(table, component.unwrap_or("the sheet"), rows)?).map(entry).collect()
}

/// Each mode's own rate, or else its share of the component's.
fn rates(table: &Table, name: &str, rows: &[Row]) -> Parsed<Vec<f64>> {
    let rate =
        |row: Row, column| row.quantity(column, plausible::rate).map(|own| own.map(|rate| rate.0));
    let each = |column| {
        rows.iter()
            .map(|&row| row.required(column, rate(row, column)))
            .collect::<Parsed<Vec<f64>>>()
    };
    let quantity = rows[0].whole("quantity", 0..=1_000_000)?.unwrap_or(1) as f64;
    let rates = if table.has("distribution") && table.has("fit") {
        let whole = rows[0].required("fit", rate(rows[0], "fit"))?;
        let share = |&row: &Row| match rate(row, "fit")? {
            Some(other) if other != whole => {
                let cause =
                    format!("the rate differs from that in the first row of {}", quoted(name));
                Err(row.fault(
                    "fit",
                    Diagnostic::new(cause, "Give each component a name of its own, and one rate."),
                ))
            }
            _ => row.required(
                "distribution",
                row.quantity("distribution", parse::share)
                    .map(|own| own.or((rows.len() == 1).then_some(1.0))),
            ),
        };
        let shares = rows.iter().map(share).collect::<Parsed<Vec<f64>>>()?;
        check_shares(name, shares.iter().copied())?;
        let sum: f64 = shares.iter().sum();
        shares.iter().map(|share| whole * share / sum).collect()
    } else if table.has("mode fit") {
        each("mode fit")?
    } else if rows.len() > 1
        && rows[1..]
            .iter()
            .all(|row| row.text("fit").is_none_or(|own| Some(own) == rows[0].text("fit")))
    {
        let cause =
            format!("nothing says how the rate of {} is shared among its modes", quoted(name));
        return Err(Diagnostic::new(
            cause,
            "Add a column `distribution`; or if each row has its own rate, title that `mode FIT`.",
        ));
    } else {
        each("fit")?
    };
    Ok(rates.into_iter().map(|rate: f64| rate * quantity).collect())
}

/// Each row's results and each column's sum, where they are further from ours than rounding explains.
fn differences(table: &Table, rows: &[(Row, Entry)]) -> Vec<Printed> {
    let mut differences = Vec::new();
    for (at, column, title) in
        [(0, "residual fit", "single-point or residual rate"), (1, "latent fit", "latent rate")]
    {
        let printed = |row: Row| {
            let typed = row.text(column)?;
            let read = row.quantity(column, |text| {
                parse::rate(text).or_else(|_| parse::rate(&format!("{text} FIT")))
            });
            let decimals = typed.rfind(['.', ',']).map_or(0, |mark| {
                typed[mark + 1..].chars().take_while(char::is_ascii_digit).count()
            });
            Some((read.ok()??.0, 0.51e-9 / 10f64.powi(decimals as i32)))
        };
        let compare = |row: Row, ours: f64, what: String| {
            let (printed, rounding) =
                printed(row).or_else(|| row.text(column).is_none().then_some((0.0, 5e-13)))?;
            let allowed = f64::min(rounding, 0.05 * ours + 5e-12) + 1e-3 * ours;
            ((printed - ours).abs() > allowed).then(|| Printed {
                what,
                printed,
                ours,
                place: row.place(),
            })
        };
        let permanent = || rows.iter().filter(|(_, own)| !own.is_transient && table.has(column));
        let of_row = |(row, own): &(Row, Entry)| {
            compare(*row, own.results()[at], format!("the {title} of {}", quoted(&own.name())))
        };
        differences.extend(permanent().filter_map(of_row));
        // Among subtotals, one should be the whole sum.
        let sum = permanent().map(|(_, own)| own.results()[at]).sum();
        let sums = table.summaries().filter(|&row| printed(row).is_some());
        let wrong: Option<Vec<Printed>> =
            sums.map(|row| compare(row, sum, format!("the whole {title}"))).collect();
        differences.extend(wrong.and_then(|mut all| all.pop()));
    }
    differences
}

/// A latent coverage in a row without the second mark, which counts as full whatever it says.
fn unmarked_coverages(rows: &[(Row, Entry)]) -> Option<Diagnostic> {
    let is_lower = |row: Row| {
        row.quantity("latent_coverage", parse::share)
            .is_ok_and(|own| own.is_some_and(|c| c > 0.0 && c < 1.0))
    };
    let all = || {
        rows.iter()
            .filter(|(row, own)| own.implies_latent_coverage && is_lower(*row))
            .map(|(_, own)| own)
    };
    let cause = format!(
        "for lack of the second mark, the latent coverage counts as full in {}",
        listed(all().map(|own| quoted(&own.name())))
    );
    Some(Diagnostic::new(cause, "Add the mark.").at(&all().next()?.place))
}
