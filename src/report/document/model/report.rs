//! A study and its design, with all that a report says about them.

use super::details::Details;
use super::fronts::{self, Omission};
use crate::diagnostic::Diagnostic;
use crate::evaluate::{self, Evaluator};
use crate::results::{Conflict, Evaluation, Explanation, Front, LeftOut, Solution};
use crate::search::Method;
use crate::study::Study;

/// A study and its design, if it has one, with all that a report says about them.
#[non_exhaustive]
pub struct Report<'a> {
    pub(crate) study: &'a Study,
    pub(crate) method: Method,
    pub(crate) evaluator: Evaluator<'a>,
    /// The design as the evaluator has it.
    pub(crate) judged: Option<evaluate::Evaluation>,
    pub(crate) explanation: Explanation,
    pub(crate) details: Details<'a>,
    pub(crate) front: Result<Front, Omission>,
    /// The study as YAML that names no other file.
    pub(crate) resolved: String,
}

impl Report<'_> {
    /// Whether there is a design, and it meets every target.
    pub fn meets_targets(&self) -> bool {
        self.chosen().is_some_and(|chosen| chosen.meets_targets)
    }

    /// What the design gives cause to warn of, beyond the study's own warnings.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.explanation.warnings
    }

    /// What the time did not allow. The report says so in every form.
    pub fn left_out(&self) -> Vec<LeftOut> {
        let of_front = self.front.iter().flat_map(|front| &front.left_out);
        let parts = self.explanation.left_out.iter().chain(&self.details.left_out).chain(of_front);
        parts.copied().collect::<indexmap::IndexSet<_>>().into_iter().collect()
    }

    /// `None` if the design was given.
    pub(crate) fn search(&self) -> Option<&Solution> {
        self.explanation.solution()
    }

    pub(crate) fn conflict(&self) -> Option<&Conflict> {
        self.search()?.conflict.as_ref()
    }

    pub(crate) fn chosen(&self) -> Option<&Evaluation> {
        self.explanation.evaluation()
    }

    pub(crate) fn assumptions(&self) -> &[String] {
        self.chosen().map_or(&[], |chosen| &chosen.assumptions)
    }

    /// The study's and the design's, without the places in files that the reader does not have.
    pub(crate) fn all_warnings(&self) -> impl Iterator<Item = String> {
        let all = self
            .study
            .warnings
            .iter()
            .chain(self.warnings())
            .filter(|diagnostic| !diagnostic.is_note());
        all.map(|warning| format!("{}. {}", warning.cause(), warning.remedy()))
    }

    pub(crate) fn method_name(&self) -> String {
        format!("{:?}", self.method).to_lowercase()
    }

    /// The flags, each after a space, that make this report from the resolved study.
    pub(crate) fn flags(&self) -> String {
        let front = match self.front {
            Ok(_) if fronts::is_large(self.study) => Some("--front always"),
            Err(Omission::Declined) => Some("--front never"),
            _ => None,
        };
        let flags = [
            self.search().is_none().then(|| "--design design.json".into()),
            (self.method != Method::Auto).then(|| format!("--method {}", self.method_name())),
            front.map(String::from),
        ];
        flags.into_iter().flatten().map(|flag| format!(" {flag}")).collect()
    }

    /// The file of a design that was given, not searched for.
    pub(crate) fn given_design(&self) -> Option<String> {
        let given = self.chosen().filter(|_| self.search().is_none())?;
        Some(serde_json::to_string_pretty(&given.design).ok()? + "\n")
    }

    /// The SHA-256 of the resolved study, followed by the design if one was given.
    pub(crate) fn fingerprint(&self) -> String {
        crate::input::provenance::sha256(
            (self.resolved.clone() + &self.given_design().unwrap_or_default()).as_bytes(),
        )
    }
}
