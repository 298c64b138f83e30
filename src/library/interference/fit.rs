//! Models from measurements.

use crate::columns::ColumnRoles;
use crate::diagnostic::{Diagnostic, Result};
use crate::emi::fit::{self, LossFit};
use crate::input::emi::{measurements, write};
use crate::input::{resolved, text};
use crate::library::plain;
use crate::report::emi::FitResult;
use crate::results::emi::{Fit, Goodness, Parameter};
use crate::study::route::{Peak, Zone};
use crate::units::parse::{self, Parsed};
use serde_json::{Value, json};
use std::path::PathBuf;
use std::time::Duration;

/// A table of frames sent and lost, or of life tests.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Measurements {
    /// A CSV file or a workbook.
    pub file: PathBuf,
    /// Which of its columns is which.
    pub columns: ColumnRoles,
    /// The level of the intervals. By default 0.95.
    pub confidence: f64,
    /// The speed at which its distances were driven.
    pub speed_m_per_s: Option<f64>,
    /// The duration of the zone in the YAML. By default that of the measurement.
    pub duration: Option<Duration>,
}

/// What to fit. A figure that is `None` is fitted too.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub enum Model {
    /// One loss probability.
    Constant,
    /// A transmitter: a / (d² + b).
    Radio {
        /// The driving time in which d counts.
        unit: Duration,
        /// Whether it stands at the start of the measurement, rather than in its middle.
        at_start: Option<bool>,
    },
    /// A turning antenna: a + b·sin(2πt / period).
    Radar {
        /// The time of one turn.
        period: Option<Duration>,
    },
    /// A failure rate that rises with the junction temperature.
    Arrhenius {
        /// The junction temperature to state the rate at.
        at_c: f64,
        /// The activation energy.
        electronvolts: Option<f64>,
    },
}

impl Measurements {
    /// The table in `file`.
    pub fn new(file: impl Into<PathBuf>) -> Self {
        Self {
            file: file.into(),
            columns: ColumnRoles::default(),
            confidence: 0.95,
            speed_m_per_s: None,
            duration: None,
        }
    }

    /// Fits `model` by maximum likelihood.
    pub fn fit(&self, model: Model) -> Result<Fit> {
        Ok(self.fitted(model)?.result)
    }

    pub(crate) fn fitted(&self, model: Model) -> Result<FitResult> {
        let mut warnings = Vec::new();
        let mut fitted = self.columns.all_used_by(|_| self.read_and_fit(model, &mut warnings))?;
        fitted.result.warnings.splice(..0, warnings);
        Ok(fitted)
    }

    /// `warnings` gets those about the table.
    fn read_and_fit(&self, model: Model, warnings: &mut Vec<Diagnostic>) -> Result<FitResult> {
        let level = plain::number("confidence", self.confidence, confidence)?;
        let speed =
            plain::optional("speed_m_per_s", self.speed_m_per_s, "m/s", parse::metres_per_second)?;
        let span = |name, time: Option<Duration>| {
            time.map(|duration| plain::positive_span(name, duration)).transpose()
        };
        let placed = |error: Diagnostic| error.at(&text::place_of(&self.file));
        let mut counts = |shaped| {
            measurements::loss_counts(&self.file, speed, shaped, &self.columns)
                .map(|loaded| loaded.telling(warnings))
        };
        let fitted = match model {
            Model::Constant => Ok(fit::constant(&counts(false)?, level)),
            Model::Radio { unit, at_start } => {
                let peak =
                    at_start.map(|at_start| if at_start { Peak::Start } else { Peak::Middle });
                fit::radio(&counts(true)?, plain::positive_span("unit", unit)?, peak, level)
            }
            Model::Radar { period } => fit::radar(&counts(true)?, span("period", period)?, level),
            Model::Arrhenius { at_c, electronvolts } => {
                let at = plain::quantity("at_c", at_c, "C", parse::temperature)?;
                let energy =
                    plain::optional("electronvolts", electronvolts, "eV", parse::electronvolts)?;
                let tests = measurements::life_tests(&self.file, &self.columns)?.telling(warnings);
                let law = fit::arrhenius(&tests, at, energy, level).map_err(placed)?;
                return Ok(result(write::arrhenius(&law), law.fit, "a part"));
            }
        };
        let LossFit { fit, loss, duration } = fitted.map_err(placed)?;
        Ok(match span("duration", self.duration)?.or(duration) {
            Some(duration) => {
                result(json!({"zones": [write::zone(&Zone::new(duration, loss))]}), fit, "a route")
            }
            None => result(json!({"loss": write::loss(&loss)}), fit, "a zone"),
        })
    }
}

fn result(written: Value, fit: fit::Fit, belongs_in: &'static str) -> FitResult {
    let parameter = |&fit::Parameter { name, unit, estimate, low, high }| Parameter {
        name,
        unit: Some(unit).filter(|unit| !unit.is_empty()),
        estimate,
        low,
        high,
    };
    let goodness = |fit::Goodness { chi_squared, degrees_of_freedom, p_value }| Goodness {
        chi_squared,
        degrees_of_freedom,
        p_value,
    };
    let result = Fit {
        model: fit.model,
        confidence: fit.confidence,
        parameters: fit.parameters.iter().map(parameter).collect(),
        goodness_of_fit: fit.goodness.map(goodness),
        yaml: resolved::yaml(written),
        warnings: fit.warnings.clone(),
    };
    FitResult { result, fit, belongs_in }
}

fn confidence(text: &str) -> Parsed<f64> {
    let refusal = || Diagnostic::new("this level is of no use", "Give one from 50 % to 99.9999 %.");
    Some(parse::share(text)?).filter(|level| (0.5..=0.999999).contains(level)).ok_or_else(refusal)
}
