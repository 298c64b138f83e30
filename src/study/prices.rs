//! Prices that go by volume, and what is paid once for a whole programme.

use super::{PartId, Study, Units, Variant};
use std::collections::BTreeMap;

/// From each number of cars on, a price. They rise by that number. Empty for a plain price.
pub type Breaks = Vec<(u32, f64)>;

/// Something with a development cost.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Developed {
    Part(PartId),
    Grade(PartId, usize),
    /// Of an assembly, by its index.
    Mechanism(PartId, usize),
}

impl Developed {
    /// What one piece brings with it.
    pub fn with(piece: Variant) -> [Self; 2] {
        [Self::Part(piece.part), Self::Grade(piece.part, piece.grade)]
    }
}

impl Study {
    /// What each car pays of its development.
    pub(crate) fn development_share(&self, developed: Developed) -> f64 {
        let whole = match developed {
            Developed::Part(part) => self.parts[part].development_cost,
            Developed::Grade(part, grade) => self.parts[part].grades[grade].development_cost,
            Developed::Mechanism(part, at) => self.parts[part].mechanisms()[at].development_cost,
        };
        self.volume.map_or(0.0, |volume| whole / f64::from(volume))
    }

    /// What must be developed for some units, each once and with what a car pays for it.
    pub(crate) fn developed<'u>(
        &self,
        units: impl IntoIterator<Item = &'u Units>,
    ) -> BTreeMap<Developed, f64> {
        let mut all = Vec::new();
        for &Units { variant, .. } in units.into_iter().take_while(|_| self.volume.is_some()) {
            all.extend(
                self.pieces(variant).into_iter().flat_map(|(piece, _)| Developed::with(piece)),
            );
            let fitted = self.build(variant).map_or(Vec::new(), |(_, build)| build.fitted);
            all.extend(
                (0..fitted.len())
                    .filter(|&at| fitted[at])
                    .map(|at| Developed::Mechanism(variant.part, at)),
            );
        }
        let priced =
            all.into_iter().map(|developed| (developed, self.development_share(developed)));
        priced.filter(|&(_, share)| share > 0.0).collect()
    }

    /// Each volume at which some price changes, rising.
    pub(crate) fn price_breaks(&self) -> Vec<u32> {
        let mut volumes = Vec::new();
        for part in &self.parts {
            let of_grades = part.grades.iter().map(|grade| &grade.breaks);
            let all = of_grades.chain(part.mechanisms().iter().map(|mechanism| &mechanism.breaks));
            volumes.extend(all.flatten().map(|&(volume, _)| volume));
        }
        volumes.sort_unstable();
        volumes.dedup();
        volumes
    }
}
