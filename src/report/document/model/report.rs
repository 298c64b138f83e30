//! A study and its design, with all that a report says about them.

use super::details::Details;
use super::fronts::{self, Omission};
use crate::diagnostic::Diagnostic;
use crate::evaluate::{self, Evaluation, Evaluator};
use crate::report::explain::page::Explained;
use crate::report::front::Fronts;
use crate::report::optimum::Optimized;
use crate::results::{Conflict, Design, LeftOut};
use crate::search::Method;
use crate::study::Study;
use sha2::{Digest, Sha256};

/// A study and its design, if it has one, with all that a report says about them.
#[non_exhaustive]
pub struct Report<'a> {
    pub(crate) study: &'a Study,
    pub(crate) method: Method,
    pub(crate) explained: Explained<'a>,
    pub(crate) details: Details<'a>,
    pub(crate) fronts: Result<Fronts, Omission>,
    /// The study as YAML that names no other file.
    pub(crate) resolved: String,
}

impl<'a> Report<'a> {
    /// Whether there is a design, and it meets every target.
    pub fn meets_targets(&self) -> bool {
        self.chosen().is_some_and(Evaluation::meets_targets)
    }

    /// What the design gives cause to warn of, beyond the study's own warnings.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.explained.warnings
    }

    /// What the time did not allow. The report says so in every form.
    pub fn left_out(&self) -> Vec<LeftOut> {
        let fronts = self.fronts.iter().flat_map(Fronts::left_out);
        let parts = self.explained.left_out().into_iter().chain(self.details.left_out.clone());
        parts.chain(fronts).collect::<indexmap::IndexSet<_>>().into_iter().collect()
    }

    pub(crate) fn evaluator(&self) -> &Evaluator<'a> {
        self.explained.origin.evaluator()
    }

    /// `None` if the design was given.
    pub(crate) fn search(&self) -> Option<&Optimized<'a>> {
        self.explained.origin.search()
    }

    pub(crate) fn conflict(&self) -> Option<&Conflict> {
        self.search()?.conflict.as_ref()
    }

    pub(crate) fn chosen(&self) -> Option<&Evaluation> {
        self.explained.origin.evaluation()
    }

    /// With the blocks that rest on one default named together.
    pub(crate) fn assumptions(&self) -> Vec<String> {
        let of = |own| evaluate::assumptions(self.evaluator(), own);
        self.chosen().map(of).unwrap_or_default()
    }

    /// The study's and the design's, without the places in files that the reader does not have.
    pub(crate) fn all_warnings(&self) -> impl Iterator<Item = String> {
        let all = self.study.warnings.iter().chain(self.warnings()).filter(|own| !own.is_note());
        all.map(|warning| format!("{}. {}", warning.cause(), warning.remedy()))
    }

    pub(crate) fn method_name(&self) -> String {
        format!("{:?}", self.method).to_lowercase()
    }

    /// The flags, each after a space, that make this report from the resolved study.
    pub(crate) fn flags(&self) -> String {
        let front = match self.fronts {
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
        Some(serde_json::to_string_pretty(&Design::of(self.study, &given.design)).ok()? + "\n")
    }

    /// The SHA-256 of the resolved study, followed by the design if one was given.
    pub(crate) fn fingerprint(&self) -> String {
        let design = self.given_design().unwrap_or_default();
        let digest = Sha256::new().chain_update(&self.resolved).chain_update(design).finalize();
        digest.iter().map(|byte| format!("{byte:02x}")).collect()
    }
}
