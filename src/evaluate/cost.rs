//! Cost, split as in D2Cyber, and resources.

use crate::study::{BlockId, Design, Study, Units};

/// What a block or a design costs.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Cost {
    pub total: f64,
    /// Overheads, and each block's `need` dearest units at the cheapest of their part's grades.
    pub base: f64,
    /// What the grades and the mechanisms of those units add.
    pub quality: f64,
    /// The other units, and their `spare_cost`.
    pub redundancy: f64,
    /// A car's share of what is paid once.
    pub development: f64,
    /// The price of a car's failures.
    pub warranty: f64,
}

impl Cost {
    /// What a block costs to buy.
    pub fn total_of(study: &Study, block: BlockId, units: &[Units]) -> f64 {
        if units.is_empty() {
            return 0.0;
        }
        let block = &study.blocks[block];
        let prices = units.iter().map(|u| f64::from(u.count) * study.price(u.variant));
        let spares = f64::from(Units::total(units) - block.need);
        block.overhead + prices.sum::<f64>() + spares * block.spare_cost
    }

    pub fn of_block(study: &Study, id: BlockId, units: &[Units]) -> Self {
        let block = &study.blocks[id];
        let price = |units: &Units| study.price(units.variant);
        let mut dearest_first = units.to_vec();
        dearest_first.sort_by(|a, b| price(b).total_cmp(&price(a)));
        let total = Self::total_of(study, id, units);
        let mut cost = Self {
            total,
            base: if units.is_empty() { 0.0 } else { block.overhead },
            ..Self::default()
        };
        let mut needed = block.need;
        for units in &dearest_first {
            let cheapest = study.summed(units.variant, |piece| {
                study
                    .part(piece)
                    .grades
                    .iter()
                    .map(|grade| grade.cost)
                    .fold(f64::INFINITY, f64::min)
            });
            let essential = units.count.min(needed);
            needed -= essential;
            cost.base += f64::from(essential) * cheapest;
            cost.quality += f64::from(essential) * (price(units) - cheapest);
            cost.redundancy +=
                f64::from(units.count - essential) * (price(units) + block.spare_cost);
        }
        cost
    }

    pub fn of_design(study: &Study, design: &Design, failures_per_car: f64) -> Self {
        let mut cost = Self {
            development: development(study, design),
            warranty: study.warranty_cost * failures_per_car,
            ..Self::default()
        };
        for (id, units) in design.present() {
            let block = Self::of_block(study, id, units);
            cost.total += block.total;
            cost.base += block.base;
            cost.quality += block.quality;
            cost.redundancy += block.redundancy;
        }
        Self { total: cost.total + cost.development + cost.warranty, ..cost }
    }
}

/// What each car pays for the development of all that a design has.
pub fn development(study: &Study, design: &Design) -> f64 {
    study
        .developed(design.blocks.iter().flatten())
        .into_values()
        .fold(0.0, |sum, share| sum + share)
}

/// How much `units` use of one resource.
pub fn use_of(study: &Study, resource: usize, units: &[Units]) -> f64 {
    let of_one =
        |units: &Units| study.summed(units.variant, |piece| study.part(piece).uses[resource]);
    units.iter().map(|units| f64::from(units.count) * of_one(units)).sum()
}

/// How much a design uses of each resource.
pub fn uses(study: &Study, design: &Design) -> Vec<f64> {
    let total = |resource| design.blocks.iter().map(|units| use_of(study, resource, units)).sum();
    (0..study.resources.len()).map(total).collect()
}

/// For each load, the share of its offer that the fullest host has taken.
pub fn fills(study: &Study, design: &Design) -> Vec<f64> {
    (0..study.loads.len())
        .map(|load| study.fullest(design, load).map_or(0.0, |entry| entry.1))
        .collect()
}
