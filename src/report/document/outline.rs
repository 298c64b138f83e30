//! A report laid out for people: its first screen, and a page for each section.

use crate::report::{Item, Page, Tone, printable};

pub struct Outline {
    pub title: String,
    pub description: Option<String>,
    pub tone: Tone,
    pub verdict: String,
    /// What stands behind the verdict.
    pub grounds: Vec<String>,
    /// A few names with their figures.
    pub key_figures: Vec<(String, String)>,
    /// What else a reader needs before anything else, each with its name.
    pub facts: Vec<(&'static str, String)>,
    pub sections: Vec<Section>,
    pub version: &'static str,
    pub fingerprint: String,
}

pub struct Section {
    pub id: &'static str,
    pub title: &'static str,
    pub page: Page,
}

impl Outline {
    pub fn items(&self) -> impl Iterator<Item = &Item> {
        self.sections.iter().flat_map(|section| &section.page.items)
    }
}

/// The stretches of a paragraph, each with whether it is code. Odd backticks are text.
pub fn spans(text: &str) -> Vec<(bool, String)> {
    if text.matches('`').count() % 2 == 1 || text.contains("``") {
        return vec![(false, printable(text))];
    }
    text.split('`').enumerate().map(|(at, span)| (at % 2 == 1, printable(span))).collect()
}
