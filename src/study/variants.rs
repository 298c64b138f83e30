//! What a unit is made of, and which units a block may have. Only this needs to tell an assembly
//! from a plain part.

use super::assembly::{Assembly, Build, Mechanism};
use super::block::Block;
use super::design::Units;
use super::part::{Part, PartId, Variant};
use super::system::Study;
use crate::units::Span;
use smallvec::{SmallVec, smallvec};

/// What a block leaves to choose of one assembly.
#[derive(Debug, Clone)]
pub struct Builds<'a> {
    study: &'a Study,
    pub part: PartId,
    pub assembly: &'a Assembly,
    /// For each item, the indexes of the variants that it may have.
    pub allowed: Vec<Vec<usize>>,
}

impl Study {
    /// `None` for a plain part.
    pub(crate) fn build(&self, variant: Variant) -> Option<(&Assembly, Build)> {
        let assembly = self.part(variant).assembly.as_deref()?;
        Some((assembly, assembly.build(variant.build)))
    }

    /// The part itself, and for an assembly its items; each with its quantity.
    pub(crate) fn pieces(&self, variant: Variant) -> SmallVec<[(Variant, u32); 1]> {
        let mut pieces = smallvec![(Variant { build: 0, ..variant }, 1)];
        if let Some((assembly, build)) = self.build(variant) {
            pieces.extend(assembly.chosen(&build).map(|(item, variant)| (variant, item.quantity)));
        }
        pieces
    }

    /// The pieces of all these units, with repeats.
    pub(crate) fn pieces_of<'u>(
        &self,
        units: impl IntoIterator<Item = &'u Units>,
    ) -> impl Iterator<Item = Variant> {
        units.into_iter().flat_map(|units| self.pieces(units.variant)).map(|(piece, _)| piece)
    }

    /// A sum over the pieces of one unit.
    pub(crate) fn summed(&self, variant: Variant, amount: impl Fn(Variant) -> f64) -> f64 {
        if self.part(variant).assembly.is_none() {
            return amount(variant);
        }
        self.pieces(variant)
            .iter()
            .map(|&(variant, quantity)| f64::from(quantity) * amount(variant))
            .sum()
    }

    /// Of one unit.
    pub(crate) fn price(&self, variant: Variant) -> f64 {
        let mechanisms = |(assembly, build): (&Assembly, Build)| -> f64 {
            assembly.fitted(&build).map(|mechanism| mechanism.cost).sum()
        };
        self.summed(variant, |variant| self.grade(variant).cost)
            + self.build(variant).map_or(0.0, mechanisms)
    }

    /// The hours that a fault in these units waits for the slowest of their periodic tests, on average.
    pub(crate) fn test_wait(&self, units: &[Units]) -> f64 {
        let mut longest = 0.0;
        for &Units { variant, .. } in units {
            if self.part(variant).mechanisms().iter().any(|mechanism| mechanism.every.is_some())
                && let Some((assembly, build)) = self.build(variant)
            {
                longest = assembly.fitted(&build).map(Mechanism::wait).fold(longest, f64::max);
            }
        }
        longest
    }

    /// The longest `min_cycle` among these units, and whose it is.
    pub(crate) fn slowest<'u>(
        &self,
        units: impl IntoIterator<Item = &'u Units>,
    ) -> Option<(Span, PartId)> {
        self.pieces_of(units)
            .filter_map(|variant| Some((self.part(variant).min_cycle?, variant.part)))
            .max()
    }

    /// `None` for a plain part.
    pub(crate) fn builds(&self, block: &Block, part: PartId) -> Option<Builds<'_>> {
        self.builds_within(&block.item_grades, part)
    }

    /// The same outside any block. No `grades` allow all.
    pub(crate) fn builds_within(&self, grades: &[String], part: PartId) -> Option<Builds<'_>> {
        let assembly = self.parts[part].assembly.as_deref()?;
        let items = assembly.items.iter();
        let allowed = items.map(|item| item.allowed(|id| &self.parts[id], grades));
        Some(Builds { study: self, part, assembly, allowed: allowed.collect() })
    }

    /// Every piece that some unit of the block may have, with repeats.
    pub(crate) fn offered(&self, block: &Block) -> Vec<Variant> {
        let mut offered = block.candidates.clone();
        for builds in block.candidates.iter().filter_map(|variant| self.builds(block, variant.part))
        {
            for (item, allowed) in builds.assembly.items.iter().zip(&builds.allowed) {
                offered.extend(allowed.iter().map(|&at| item.variants[at]));
            }
        }
        offered
    }

    pub(crate) fn offers(&self, block: &Block, wanted: impl Fn(&Part) -> bool) -> bool {
        self.offered(block).into_iter().any(|variant| wanted(self.part(variant)))
    }

    /// Every kind of unit that the block may have, in their order. See [`Self::variant_count`] first.
    pub(crate) fn variants(&self, block: &Block) -> Vec<Variant> {
        let of = |&variant: &Variant| {
            self.builds(block, variant.part).map_or(vec![variant], |all| all.all())
        };
        block.candidates.iter().flat_map(of).collect()
    }

    /// At most as many as this; fewer where mechanisms require parts.
    pub(crate) fn variant_count(&self, block: &Block) -> f64 {
        let of =
            |variant: &Variant| self.builds(block, variant.part).map_or(1.0, |all| all.count());
        block.candidates.iter().map(of).sum()
    }

    /// The units of a block that leaves nothing to choose, and so is the same in every design.
    pub(crate) fn only_units(&self, block: &Block) -> Option<Units> {
        let variant = (self.variant_count(block) == 1.0).then(|| self.variants(block).pop())??;
        let count = self.count(block, variant);
        (count.min == count.max).then_some(Units { variant, count: count.min })
    }

    /// The kinds of unit that are one step from `variant`: another candidate, another part or grade
    /// for one item, or one mechanism more or fewer.
    pub(crate) fn alternatives(&self, block: &Block, variant: Variant) -> Vec<Variant> {
        let of = |&other: &Variant| match self.builds(block, other.part) {
            Some(builds) if other.part == variant.part => builds.around(variant),
            Some(builds) => vec![builds.barest()],
            None => Vec::from_iter((other != variant).then_some(other)),
        };
        block.candidates.iter().flat_map(of).collect()
    }
}

impl Block {
    /// The same units in the form that a design has: each kind once, in the block's order.
    pub fn arranged(&self, units: impl IntoIterator<Item = (Variant, i64)>) -> Vec<Units> {
        let mut units = Vec::from_iter(units);
        let rank = |variant: Variant| {
            self.candidates.iter().position(|&c| c == Variant { build: 0, ..variant })
        };
        units.sort_by_key(|&(variant, _)| (rank(variant), variant));
        let merged = units.chunk_by(|a, b| a.0 == b.0).filter_map(|same| {
            let count = u32::try_from(same.iter().map(|&(_, count)| count).sum::<i64>()).ok()?;
            (count > 0).then_some(Units { variant: same[0].0, count })
        });
        merged.collect()
    }
}

impl Builds<'_> {
    /// At most as many as this.
    pub fn count(&self) -> f64 {
        let optional =
            self.assembly.mechanisms.iter().filter(|mechanism| !mechanism.always).count();
        self.allowed.iter().map(|allowed| allowed.len() as f64).product::<f64>()
            * (optional as f64).exp2()
    }

    /// Whether the mechanisms that are `fitted` leave an item this choice.
    pub fn permits(&self, item: usize, choice: usize, fitted: &[bool]) -> bool {
        let part = &self.study.part(self.assembly.items[item].variants[choice]).name;
        self.assembly
            .mechanisms
            .iter()
            .zip(fitted)
            .all(|(mechanism, &is)| !is || mechanism.allows(item, part))
    }

    fn checked(&self, build: &Build) -> Option<Variant> {
        let mut choices = build.choices.iter().enumerate();
        let is_valid = choices.all(|(item, &choice)| self.permits(item, choice, &build.fitted));
        is_valid.then(|| self.assembly.variant(self.part, build))
    }

    pub fn always(&self) -> Vec<bool> {
        self.assembly.mechanisms.iter().map(|mechanism| mechanism.always).collect()
    }

    /// The cheapest one.
    pub fn barest(&self) -> Variant {
        let fitted = self.always();
        let cheapest = |(item, allowed): (usize, &Vec<usize>)| {
            let cost = |&at: &usize| self.study.grade(self.assembly.items[item].variants[at]).cost;
            let permitted = allowed.iter().copied().filter(|&at| self.permits(item, at, &fitted));
            permitted.min_by(|a, b| cost(a).total_cmp(&cost(b))).unwrap_or(0)
        };
        let choices = self.allowed.iter().enumerate().map(cheapest).collect();
        self.assembly.variant(self.part, &Build { choices, fitted: fitted.clone() })
    }

    /// That, with every mechanism that its parts allow.
    pub fn fullest(&self) -> Variant {
        let barest = self.assembly.build(self.barest().build);
        let fits = |mechanism: &Mechanism| {
            self.assembly
                .chosen(&barest)
                .enumerate()
                .all(|(at, (_, part))| mechanism.allows(at, &self.study.part(part).name))
        };
        let fitted = self.assembly.mechanisms.iter().map(fits).collect();
        self.assembly.variant(self.part, &Build { fitted, ..barest.clone() })
    }

    fn all(&self) -> Vec<Variant> {
        let build = |number: usize| {
            let mut rest = number;
            let mut digit = |base: usize| {
                let digit = rest % base;
                rest /= base;
                digit
            };
            let choices =
                self.allowed.iter().map(|allowed| allowed[digit(allowed.len())]).collect();
            let fitted =
                self.assembly.mechanisms.iter().map(|mechanism| mechanism.always || digit(2) == 1);
            self.checked(&Build { choices, fitted: fitted.collect() })
        };
        (0..self.count() as usize).filter_map(build).collect()
    }

    fn around(&self, variant: Variant) -> Vec<Variant> {
        let (build, mut others) = (self.assembly.build(variant.build), Vec::new());
        for (item, allowed) in self.allowed.iter().enumerate() {
            for &choice in allowed.iter().filter(|&&choice| choice != build.choices[item]) {
                let mut other = build.clone();
                other.choices[item] = choice;
                others.extend(self.checked(&other));
            }
        }
        for (at, _) in self.assembly.mechanisms.iter().enumerate().filter(|(_, one)| !one.always) {
            let mut other = build.clone();
            other.fitted[at] ^= true;
            others.extend(self.checked(&other));
        }
        others
    }

    /// The first item that is left no part at all.
    pub fn empty_item(&self) -> Option<&str> {
        let fitted = self.always();
        let is_empty =
            |&item: &usize| !self.allowed[item].iter().any(|&at| self.permits(item, at, &fitted));
        Some(&self.assembly.items[(0..self.allowed.len()).find(is_empty)?].name)
    }
}
