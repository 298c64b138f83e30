//! Sets of design faults, by how far they reach into each family.
//!
//! A set is worth the sum over its families of the highest level in each. More faults never do less harm, so
//! of all the sets with those highest levels only the largest need be tried.

use super::elements::{Element, Family};
use crate::study::Asil;

/// In each of these families every element up to its level has failed, and so has each element of level QM.
#[derive(Debug, Clone, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Fault<'a>(Vec<(Family<'a>, Asil)>);

impl<'a> Fault<'a> {
    pub fn strikes(&self, element: &Element<'a>) -> bool {
        element.level <= self.reach(element.family)
    }

    fn reach(&self, family: Family<'a>) -> Asil {
        self.0.iter().find(|&&(other, _)| other == family).map_or(Asil::QM, |&(_, level)| level)
    }

    fn worth(&self) -> usize {
        self.0.iter().map(|&(_, level)| level as usize).sum()
    }
}

/// The faults that some elements can have.
pub struct Faults<'a> {
    /// Each level above QM that each family has, rising.
    levels: Vec<(Family<'a>, Asil)>,
}

impl<'a> Faults<'a> {
    pub fn of(elements: impl IntoIterator<Item = Element<'a>>) -> Self {
        let mut levels =
            Vec::from_iter(elements.into_iter().map(|element| (element.family, element.level)));
        levels.retain(|&(_, level)| level > Asil::QM);
        levels.sort_unstable();
        levels.dedup();
        Self { levels }
    }

    /// The least worth of a fault that `violates`, and at most D.
    pub fn least_worth(&self, mut violates: impl FnMut(&Fault<'a>) -> bool) -> Asil {
        let is_enough = |&worth: &Asil| {
            !self.extend(&mut Fault::default(), 0, worth as usize, &mut |fault| !violates(fault))
        };
        [Asil::QM, Asil::A, Asil::B, Asil::C].iter().copied().find(is_enough).unwrap_or(Asil::D)
    }

    /// Up to `most` faults that are worth less than `level` and that `accepts` takes, the slightest first.
    pub fn below(
        &self,
        level: Asil,
        most: usize,
        mut accepts: impl FnMut(&Fault<'a>) -> bool,
    ) -> Vec<Fault<'a>> {
        let mut found = Vec::new();
        for worth in 0..level as usize {
            self.extend(&mut Fault::default(), 0, worth, &mut |fault| {
                if found.len() < most && accepts(fault) {
                    found.push(fault.clone());
                }
                found.len() < most
            });
        }
        found
    }

    /// Whether a fault can reach no further, and still be worth less than `level`.
    pub fn is_widest(&self, fault: &Fault<'a>, level: Asil) -> bool {
        let room = level as usize - fault.worth();
        !self.levels.iter().any(|&(family, next)| {
            (1..room).contains(&(next as usize).saturating_sub(fault.reach(family) as usize))
        })
    }

    /// Visits each way to add exactly this worth from the levels at `from` on, until `goes_on` says no.
    /// Returns whether it saw them all.
    fn extend(
        &self,
        fault: &mut Fault<'a>,
        from: usize,
        worth: usize,
        goes_on: &mut impl FnMut(&Fault<'a>) -> bool,
    ) -> bool {
        if worth == 0 {
            return goes_on(fault);
        }
        for (at, &(family, level)) in self.levels.iter().enumerate().skip(from) {
            if level as usize <= worth && fault.reach(family) == Asil::QM {
                fault.0.push((family, level));
                let saw_all = self.extend(fault, at + 1, worth - level as usize, goes_on);
                fault.0.pop();
                if !saw_all {
                    return false;
                }
            }
        }
        true
    }
}
