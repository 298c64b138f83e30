//! A board's failure rate, from its BOM.
//!
//! ```
//! use bywire::bom::{self, Options};
//!
//! let options = Options::default().rules("examples/bom/rules.csv").temperature("motor-control");
//! let board = bom::rate("examples/bom/board.csv", &options)?;
//! assert_eq!((board.fitted, board.lines[0].designators[0].as_str()), (41, "U1"));
//! # Ok::<(), bywire::Error>(())
//! ```

pub use crate::results::bom::Board;

use crate::columns::ColumnRoles;
use crate::diagnostic::{Diagnostic, Error, Result};
use crate::input::bom::{self, Sources};
use crate::input::catalog::failure;
use crate::input::catalog::part::bare_part;
use crate::input::source::Source;
use crate::input::{self, plausible};
use crate::rates;
use crate::report::bom::{blank_fmeda, rules_to_fill};
use crate::results::bom::Line;
use crate::results::parts::{self, Element};
use crate::results::{Ledger, RowKind};
use crate::study::{Failure, Grade, Mission, Part};
use crate::units::{Hours, Probability, Rate, parse, write};
use crate::yaml::Loaded;
use serde_json::json;
use std::collections::HashSet;
use std::path::{Path, PathBuf};

/// Where a board's rates come from, and its mission.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct Options {
    /// The table of rules.
    pub rules: Option<PathBuf>,
    /// With `stress`, it has MIL-HDBK-217F rate the lines without a rule: `commercial`, or a π_Q.
    pub quality: Option<String>,
    /// The applied over the rated power or voltage of those lines, from 0 to 1.
    pub stress: Option<f64>,
    /// The air around the board: such as `85 C`, a profile's name, or a path. It is needed where a
    /// rate follows it.
    pub temperature: Option<String>,
    /// How much warmer than that air every component runs, in kelvin.
    pub self_heating_k: Option<f64>,
    /// The operating time. By default 8,000 h.
    pub lifetime_h: Option<f64>,
    /// The time in service, with the power on or off.
    pub service_h: Option<f64>,
    /// The thermal cycles: `motor-control` or `passenger-compartment`.
    pub cycles: Option<String>,
    /// That of MIL-HDBK-217F. By default `GM`.
    pub environment: Option<String>,
    /// Which column is which.
    pub columns: ColumnRoles,
}

macro_rules! setters {
    ($($field:ident: $type:ty),*) => {
        impl Options {$(
            #[doc = concat!("Sets [`", stringify!($field), "`](field@Self::", stringify!($field), ").")]
            #[must_use]
            pub fn $field(self, $field: impl Into<$type>) -> Self {
                Self { $field: Some($field.into()), ..self }
            }
        )*}
    };
}
setters!(rules: PathBuf, quality: String, stress: f64, temperature: String, self_heating_k: f64, lifetime_h: f64, service_h: f64, cycles: String, environment: String);

/// Reads a BOM from a CSV file or a workbook. A line without a rate is no error, but is never
/// taken as zero: see [`Board::fit`].
pub fn rate(path: impl AsRef<Path>, options: &Options) -> Result<Board> {
    let (path, name) = (path.as_ref(), Source::File(path.as_ref().into()).name());
    let Loaded { value: mission, mut warnings, mut files } = mission(options)?;
    let stress = options.stress.map(|value| parse::share(&value.to_string())).transpose()?;
    let sources =
        Sources { rules: options.rules.clone(), quality: options.quality.clone(), stress };
    let loaded = bom::load(path, &sources, &options.columns, failure::read)?;
    files.splice(..0, loaded.files.clone());
    let board = loaded.telling(&mut warnings);
    let mut whole = Part {
        failure: board.failure(failure::read).unwrap_or(Failure::Rate(Rate(0.0))),
        grades: vec![Grade::only(0.0)],
        self_heating: (options.self_heating_k)
            .map(|rise| plausible::self_heating(&write::quantity(rise, "K")))
            .transpose()?,
        // What an element lacks is missing from its rule.
        ..bare_part(&name, input::text::place_of(options.rules.as_deref().unwrap_or(path)))
    };
    let remedy = |error: &Diagnostic| {
        Diagnostic::new(
            &error.cause,
            "Give `--service 15y`, and for cycles `--cycles motor-control`.",
        )
    };
    let no_calendar = rates::calendar_omissions(std::slice::from_ref(&whole), &mission);
    let mut omissions = Vec::from_iter(no_calendar.iter().map(remedy));
    omissions.extend(rates::omissions_of(&whole, &mission));
    if options.temperature.is_none() && whole.depends_on_temperature() {
        let remedy = "Give the air around the board, as in `--temperature motor-control` or `85C`.";
        omissions
            .push(Diagnostic::new("no `temperature` is given, and some rates follow it", remedy));
    }
    Error::unless_empty(omissions)?;
    warnings.extend(rates::warnings_of(&whole, &mission));
    let rated_for = rated_for(&whole, &mission, options);
    let mut rated = |(line, rating): (bom::Line, Result<bom::Rating, String>)| match rating {
        Err(reason) => Line { unrated: Some(reason), ..plain(line) },
        Ok(bom::Rating { failure, rule, .. }) => {
            whole.failure = failure;
            let breakdown = rates::breakdown(&whole, &whole.grades[0], &mission);
            let elements = breakdown.terms.iter().map(Element::of).collect();
            Line { fit: Some(breakdown.rate.fit()), rule, elements, ..plain(line) }
        }
    };
    let mut lines = Vec::from_iter(board.fitted.into_iter().map(&mut rated));
    let rated_fit = lines.iter().filter_map(|line| line.fit).fold(0.0, |sum, fit| sum + fit);
    if !f64::is_finite(rated_fit) {
        return Err(Diagnostic::new(
            "the board's rate is too large to work with",
            "Check the temperatures and the rules.",
        )
        .into());
    }
    lines.iter_mut().for_each(|line| {
        line.share = line.fit.map(|fit| Probability::share(fit, rated_fit).value())
    });
    lines.sort_by(|a, b| b.fit.unwrap_or(f64::INFINITY).total_cmp(&a.fit.unwrap_or(f64::INFINITY)));
    let (fit, mission) = (
        lines.iter().all(|line| line.fit.is_some()).then_some(rated_fit),
        parts::Mission::of(&mission),
    );
    let not_fitted: Vec<Line> = board.not_fitted.into_iter().map(plain).collect();
    Ok(Board {
        name,
        ledger: ledger(&lines, &not_fitted, rated_fit, board.other_rows),
        fitted: lines.iter().map(|line| u64::from(line.quantity)).sum(),
        fit,
        calendar_fit: fit.and_then(|fit| mission.per_calendar_hour(fit)),
        rated_fit,
        mission,
        lines,
        not_fitted,
        warnings,
        inputs: input::provenance::of(&files),
        files,
        rated_for,
    })
}

/// The keys of the mission that the board's rates follow, if there are any.
fn rated_for(board: &Part, mission: &Mission, options: &Options) -> Option<String> {
    let mut keys = input::rated_for::of(mission, |key| match key {
        "temperature" => board.depends_on_temperature(),
        "environment" => board.depends_on_environment(),
        _ => board.needs_calendar(),
    });
    // A file of temperatures may change, and so is written out.
    if let Some((written, typed)) = keys
        .get_mut("temperature")
        .zip(options.temperature.as_ref())
        .filter(|(_, typed)| !Path::new(typed).exists())
    {
        *written = typed.as_str().into();
    }
    (!keys.is_empty()).then(|| json!(keys).to_string())
}

fn ledger(fitted: &[Line], not_fitted: &[Line], rated_fit: f64, others: bom::OtherRows) -> Ledger {
    let rows = |is_rated: bool| {
        fitted.iter().filter(|line| line.fit.is_some() == is_rated).map(|line| line.row).collect()
    };
    // A row whose components are partly fitted is counted with those.
    let partly: HashSet<usize> = fitted.iter().map(|line| line.row).collect();
    let absent =
        not_fitted.iter().map(|line| line.row).filter(|row| !partly.contains(row)).collect();
    Ledger::of([
        (RowKind::Rated, rows(true), Some(rated_fit)),
        (RowKind::Unrated, rows(false), None),
        (RowKind::NotFitted, absent, None),
        (RowKind::Continued, others.continued, None),
        (RowKind::Repeated, others.repeated, None),
        (RowKind::Total, others.totals, None),
        (RowKind::Remark, others.remarks, None),
    ])
}

fn mission(options: &Options) -> Result<Loaded<Mission>> {
    let hours = |value: Option<f64>| value.map(|value| write::hours(Hours(value)));
    let has_calendar = options.service_h.is_some() || options.cycles.is_some();
    let mut loaded = input::mission_of(
        json!({
            "lifetime": hours(options.lifetime_h),
            "temperature": options.temperature,
            "environment": options.environment,
            "calendar": has_calendar.then(|| json!({"service": hours(options.service_h), "cycles": options.cycles})),
        }),
        &options.columns,
    )?;
    loaded.warnings.extend(loaded.value.doubt_of_whole_years());
    Ok(loaded)
}

fn plain(line: bom::Line) -> Line {
    let components = line.components();
    let bom::Line {
        place,
        label,
        modes,
        designators,
        quantity,
        class,
        value,
        footprint,
        part_number,
        ..
    } = line;
    Line {
        row: place.line.unwrap_or_default(),
        designators,
        quantity,
        class: class.name.into(),
        value,
        footprint,
        part_number,
        fit: None,
        share: None,
        rule: None,
        unrated: None,
        elements: Vec::new(),
        label,
        is_plain: class.is_plain(),
        components,
        modes,
    }
}

impl Board {
    /// A table of rules as CSV, with a row to fill in for each kind of line that has no rate.
    pub fn rules_to_fill(&self) -> String {
        rules_to_fill(self).to_csv()
    }

    /// An FMEDA sheet as CSV, with each component's rate and FMD-91's modes. It cannot be read
    /// until every `?` that the rules leave is answered, nor under another mission.
    pub fn blank_fmeda(&self) -> String {
        blank_fmeda(self).to_csv()
    }
}
