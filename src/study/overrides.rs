//! What a caller changes about a study, and what it was read from.

use super::function::Asil;
use crate::columns::ColumnRoles;
use std::path::PathBuf;
use std::sync::Arc;

/// Changes to a study. They are checked when the study is read with them.
///
/// ```
/// use bywire::{Asil, Overrides, Study};
///
/// let overrides = Overrides::default().asil(Asil::C).set("limits.cost", "400");
/// let study = Study::load("steer-by-wire")?.with(&overrides)?;
/// assert!(study.resolved().contains("cost: 400"));
/// # Ok::<(), bywire::Error>(())
/// ```
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct Overrides {
    pub(crate) asil: Option<Asil>,
    pub(crate) lifetime_h: Option<f64>,
    pub(crate) temperature: Option<String>,
    pub(crate) grades: Vec<String>,
    pub(crate) rate_margin: Option<f64>,
    pub(crate) settings: Vec<(String, String)>,
    pub(crate) choices: Vec<(String, String)>,
    pub(crate) columns: ColumnRoles,
}

impl Overrides {
    /// The ASIL of each function that has one, or of all if none has.
    #[must_use]
    pub fn asil(self, asil: Asil) -> Self {
        Self { asil: Some(asil), ..self }
    }

    /// The operating time.
    #[must_use]
    pub fn lifetime_h(self, hours: f64) -> Self {
        Self { lifetime_h: Some(hours), ..self }
    }

    /// A temperature such as `85 C`, the name of a built-in profile, or a profile's file.
    #[must_use]
    pub fn temperature(self, profile: &str) -> Self {
        Self { temperature: Some(profile.into()), ..self }
    }

    /// The grades that every block chooses from.
    #[must_use]
    pub fn grades(self, grades: &[&str]) -> Self {
        Self { grades: grades.iter().map(|&grade| grade.into()).collect(), ..self }
    }

    /// Multiplies every failure rate.
    #[must_use]
    pub fn rate_margin(self, factor: f64) -> Self {
        Self { rate_margin: Some(factor), ..self }
    }

    /// Replaces the value at a path such as `parts.mcu.cost`, with `value` as a study would write it.
    #[must_use]
    pub fn set(mut self, path: &str, value: &str) -> Self {
        self.settings.push((path.into(), value.into()));
        self
    }

    /// Fixes a decision: every design makes it, with this label.
    #[must_use]
    pub fn choose(mut self, decision: &str, label: &str) -> Self {
        self.choices.push((decision.into(), label.into()));
        self
    }

    /// Which column is which in the tables that are read. They come before the study's `columns`.
    #[must_use]
    pub fn columns(self, columns: ColumnRoles) -> Self {
        Self { columns, ..self }
    }

    /// These, and over them `later`.
    pub(crate) fn then(&self, later: &Self) -> Self {
        Self {
            asil: later.asil.or(self.asil),
            lifetime_h: later.lifetime_h.or(self.lifetime_h),
            temperature: later.temperature.clone().or_else(|| self.temperature.clone()),
            grades: if later.grades.is_empty() { &self.grades } else { &later.grades }.clone(),
            rate_margin: later.rate_margin.or(self.rate_margin),
            settings: [&self.settings[..], &later.settings].concat(),
            choices: [&self.choices[..], &later.choices].concat(),
            columns: later.columns.and(&self.columns),
        }
    }
}

/// All that it takes to read a study again.
#[derive(Debug, Clone)]
pub struct Origin {
    pub text: Arc<str>,
    /// What messages call it.
    pub label: String,
    /// The study's name, unless it gives one.
    pub name: String,
    /// Where its paths start.
    pub folder: PathBuf,
    pub file: Option<PathBuf>,
    pub overrides: Overrides,
}
