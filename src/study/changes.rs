//! Changes to a study that has been read.

use super::{Asil, Block, DecisionId, Part, Phase, Study, Variant};
use crate::diagnostic::{Diagnostic, Error, Result, suggest};
use crate::units::Hours;
use crate::units::decimal::quoted;
use indexmap::IndexSet;

/// What `--asil`, `--lifetime`, `--temperature`, `--grade`, `--rate-margin` and `--choose` replace.
#[derive(Debug, Clone, Default)]
pub struct Changes {
    pub asil: Option<Asil>,
    pub lifetime: Option<Hours>,
    /// The profile's name, if it has one, and its phases.
    pub temperature: Option<(Option<String>, Vec<Phase>)>,
    /// The grades to keep; all, if empty.
    pub grades: Vec<String>,
    pub rate_margin: Option<f64>,
    /// Decisions with their labels. Of two for one decision, the later holds.
    pub choices: Vec<(String, String)>,
}

impl Study {
    /// Makes the changes, and adds a warning for each that has no effect.
    pub(crate) fn apply(&mut self, changes: &Changes) -> Result<()> {
        if !changes.grades.is_empty() {
            self.keep_grades(&changes.grades)?;
        }
        if let Some(asil) = changes.asil {
            let none_has_one = self.functions.iter().all(|f| f.targets.asil.is_none());
            let rated =
                self.functions.iter_mut().filter(|f| none_has_one || f.targets.asil.is_some());
            rated.for_each(|function| function.targets.asil = Some(asil));
        }
        if let Some(lifetime) = changes.lifetime {
            self.set_lifetime(lifetime)?;
        }
        if let Some((profile, phases)) = &changes.temperature {
            (self.mission.profile, self.mission.temperature) = (profile.clone(), phases.clone());
            self.mission.states_temperature = true;
            if !self.parts_in_use().any(Part::depends_on_temperature) {
                self.warnings.push(Diagnostic::new(
                    "`--temperature` has no effect, because every rate is fixed",
                    "Give parts an `arrhenius` model or a handbook's, or leave the flag out.",
                ));
            }
        }
        if let Some(margin) = changes.rate_margin {
            self.mission.rate_margin = margin;
        }
        changes.choices.iter().try_for_each(|(name, label)| self.fix(name, label))?;
        self.first_architecture().map(drop)
    }

    pub(crate) fn decision_named(&self, name: &str) -> Result<DecisionId> {
        let names = || self.decisions.iter().map(|decision| decision.name.as_str());
        names().position(|text| text == name).ok_or_else(|| {
            let remedy = match self.decisions.is_empty() {
                true => "The study has no `choose`. Add one, or leave this out.".into(),
                false => suggest(name, names()),
            };
            Error::new(format!("unknown decision {}", quoted(name)), remedy)
        })
    }

    /// The decision of that name, and the index of one of its labels.
    pub(crate) fn label_named(&self, name: &str, label: &str) -> Result<(DecisionId, usize)> {
        let decision = self.decision_named(name)?;
        let labels = || self.decisions[decision].labels.iter().map(String::as_str);
        let cause = || format!("{} is no alternative of {}", quoted(label), quoted(name));
        let found = labels().position(|text| text == label);
        Ok((decision, found.ok_or_else(|| Error::new(cause(), suggest(label, labels())))?))
    }

    pub(crate) fn fix(&mut self, name: &str, label: &str) -> Result<()> {
        let (decision, label) = self.label_named(name, label)?;
        self.decisions[decision].fixed = Some(label);
        Ok(())
    }

    /// The candidates' parts, with repeats; every part, if there are no blocks.
    fn parts_in_use(&self) -> impl Iterator<Item = &Part> {
        let candidates = self.blocks.iter().flat_map(|block| self.offered(block));
        let unplaced = if self.blocks.is_empty() { &self.parts[..] } else { &[] };
        candidates.map(|variant| self.part(variant)).chain(unplaced)
    }

    fn set_lifetime(&mut self, lifetime: Hours) -> Result<()> {
        let is_new = self.mission.lifetime != lifetime;
        self.mission.change_lifetime(lifetime);
        self.warnings.extend(self.mission.doubt_of_whole_years().filter(|_| is_new));
        self.mission.overrun().map_or(Ok(()), |error| Err(error.into()))
    }

    /// Replaces every block's `grades`.
    fn keep_grades(&mut self, typed: &[String]) -> Result<()> {
        let grades = self.parts_in_use().flat_map(|part| &part.grades);
        let offered: IndexSet<&str> = grades.filter_map(|grade| grade.name.as_deref()).collect();
        if offered.is_empty() {
            let cause = "`--grade` has no effect, because every part is sold in one grade";
            self.warnings.push(Diagnostic::new(cause, "Leave the flag out."));
            return Ok(());
        }
        let known = |name: &String| {
            let alike = || offered.iter().find(|grade| grade.eq_ignore_ascii_case(name));
            offered.get(name.as_str()).or_else(alike).copied().ok_or_else(|| {
                Error::new(
                    format!("no part comes in grade `{name}`"),
                    suggest(name, offered.iter().copied()),
                )
            })
        };
        let names = typed.iter().map(known).collect::<Result<Vec<&str>>>()?;
        let kept = self.blocks.iter().map(|block| self.candidates_among(block, &names));
        let kept = kept.collect::<Result<Vec<_>>>()?;
        let names: Vec<String> = names.into_iter().map(String::from).collect();
        let assemblies = self.parts.iter_mut().filter_map(|part| part.assembly.as_mut());
        assemblies.flat_map(|assembly| &mut assembly.items).for_each(|item| item.grades.clear());
        for (block, candidates) in self.blocks.iter_mut().zip(kept) {
            let has_items =
                candidates.iter().any(|variant| self.parts[variant.part].assembly.is_some());
            block.item_grades = if has_items { names.clone() } else { Vec::new() };
            block.candidates = candidates;
        }
        self.check_items()
    }

    /// Refuses an assembly of which a block can make none.
    pub(crate) fn check_items(&self) -> Result<()> {
        for block in &self.blocks {
            let mut assemblies =
                block.candidates.iter().filter_map(|variant| self.builds(block, variant.part));
            if let Some(item) = assemblies.find_map(|builds| builds.empty_item().map(String::from))
            {
                let cause = format!("no part is left for the item `{item}` in `{}`", block.name);
                let remedy = "Allow more grades, or ease what a mechanism that is `always` fitted `requires`.";
                return Err(Diagnostic::new(cause, remedy).at(&block.place).into());
            }
        }
        Ok(())
    }

    fn candidates_among(&self, block: &Block, names: &[&str]) -> Result<Vec<Variant>> {
        let parts: IndexSet<usize> = block.candidates.iter().map(|variant| variant.part).collect();
        let of = |&part: &usize| {
            self.parts[part].grades_among(names).map(move |grade| Variant::new(part, grade))
        };
        let mut kept: Vec<Variant> = parts.iter().flat_map(of).collect();
        if kept.is_empty() {
            // A table names the grade even of a part that is sold in only one.
            kept.extend(
                block.candidates.iter().filter(|&&variant| self.part(variant).grades.len() == 1),
            );
        }
        if kept.is_empty() {
            let cause =
                format!("no part of `{}` comes in grade {}", block.name, names.join(" or "));
            let remedy =
                "Add one of its grades to `--grade`, or set `grades` in each block instead.";
            return Err(Diagnostic::new(cause, remedy).at(&block.place).into());
        }
        Ok(kept)
    }
}
