//! What is paid once for all blocks: a variable for each, which every use of it implies.

use super::Writer;
use super::builder::Condition;
use crate::search::problem::Rank;
use crate::study::Developed;
use std::collections::{BTreeMap, BTreeSet};

impl Writer<'_> {
    pub(super) fn pay_development(&mut self) {
        for (developed, uses) in self.uses_of_developed() {
            let share = self.study.development_share(developed);
            match &uses[..] {
                _ if share == 0.0 => {}
                [Condition::Among(variable, marks)] => self.builder.charge(*variable, marks, share),
                _ => {
                    let fee = self.builder.variable(Rank::Fee, vec![0.0, share]);
                    let is_paid = self.builder.is(fee, 1);
                    for is_used in &uses {
                        self.builder.imply(is_used, &is_paid);
                    }
                }
            }
        }
    }

    fn uses_of_developed(&self) -> BTreeMap<Developed, Vec<Condition>> {
        let mut uses = BTreeMap::<Developed, Vec<Condition>>::new();
        let mut add = |variable, of_option: Vec<BTreeSet<Developed>>| {
            for &developed in BTreeSet::from_iter(of_option.iter().flatten()) {
                let is_used =
                    self.builder.among(variable, |option| of_option[option].contains(&developed));
                uses.entry(developed).or_default().push(is_used);
            }
        };
        let slots = || self.slots.all.iter().filter(|_| self.study.volume.is_some());
        let lanes = || slots().flat_map(|slot| &slot.crews).flat_map(|crew| &crew.lanes);
        for slot in slots() {
            add(
                slot.variable,
                slot.of_listed(self.listing, |units| {
                    self.study.developed(units).into_keys().collect()
                }),
            );
        }
        for piece in lanes().flat_map(|lane| lane.pieces()) {
            add(
                piece.variable,
                piece
                    .parts
                    .iter()
                    .map(|part| part.iter().copied().flat_map(Developed::with).collect())
                    .collect(),
            );
        }
        for (assembly, at, is_fitted) in lanes().flat_map(|lane| lane.mechanisms()) {
            uses.entry(Developed::Mechanism(assembly, at)).or_default().push(is_fitted.clone());
        }
        uses
    }
}
