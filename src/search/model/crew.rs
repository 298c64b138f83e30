//! The units of a block whose builds are not listed, for one number of units: a variable for each item
//! and each mechanism. A *lane* is one unit of a mix, or else all the units, which are alike.
//!
//! Option 0 of each variable is that the piece is not there.

use super::builder::{Builder, Condition};
use super::slots::SlotOption;
use crate::evaluate::Evaluator;
use crate::search::problem::{FigureId, Rank, VariableId};
use crate::study::{Block, Build, Builds, PartId, Study, Variant};

pub struct Crew {
    pub count: u32,
    /// How many of the slot's blocks have it.
    copies: u32,
    /// When the block has this crew.
    pub is_chosen: Condition,
    pub lanes: Vec<Lane>,
}

pub struct Lane {
    /// Which of the block's candidates it is.
    pub candidate: Piece,
    /// For each option of that; `None` unless it is an assembly.
    pub kits: Vec<Option<Kit>>,
}

/// A place that one part fills.
pub struct Piece {
    pub variable: VariableId,
    /// For each option.
    pub parts: Vec<Option<Variant>>,
    quantity: u32,
}

/// What there is to choose of one assembly.
pub struct Kit {
    pub items: Vec<Piece>,
    /// For each mechanism, when it is fitted.
    pub fitted: Vec<Condition>,
    /// Of the mechanisms that are a choice.
    mechanisms: Vec<VariableId>,
}

/// What the pieces of one lane cost, with their warranty.
#[derive(Clone, Copy)]
struct Tariff<'a> {
    evaluator: &'a Evaluator<'a>,
    /// The number of its units that are paid for.
    bought: f64,
    /// The share of their rate at which those fail.
    powered: f64,
}

impl Tariff<'_> {
    fn of(self, price: f64, rate: f64) -> f64 {
        self.bought
            * (price
                + self.evaluator.study.warranty_cost
                    * self.powered
                    * rate
                    * self.evaluator.lifetime().0)
    }

    fn part(self, variant: Variant) -> f64 {
        self.of(self.evaluator.study.grade(variant).cost, self.evaluator.rates().mean(variant))
    }

    fn mechanism(self, assembly: PartId, at: usize) -> f64 {
        self.of(
            self.evaluator.study.parts[assembly].mechanisms()[at].cost,
            self.evaluator.rates().mechanisms(assembly)[at],
        )
    }
}

impl Crew {
    pub fn new(
        evaluator: &Evaluator,
        block: &Block,
        option: SlotOption,
        is_chosen: Condition,
        builder: &mut Builder,
    ) -> Self {
        let SlotOption { count, copies, .. } = option;
        let lane_count = if block.mix { count } else { 1 };
        let (bought, powered) =
            (f64::from(copies * count / lane_count), block.powered_units(count) / f64::from(count));
        let tariff = Tariff { evaluator, bought, powered };
        let lanes =
            (0..lane_count).map(|_| Lane::new(tariff, block, &is_chosen, builder)).collect();
        Self { count, copies, is_chosen, lanes }
    }

    /// A sum that is the longest wait for a periodic test among those that are fitted.
    pub fn test_wait(&self, study: &Study, builder: &mut Builder) -> FigureId {
        let all = self.lanes.iter().flat_map(Lane::mechanisms);
        let mut tests = Vec::from_iter(all.map(|(part, at, is_fitted)| {
            (study.parts[part].mechanisms()[at].wait(), is_fitted.clone())
        }));
        tests.retain(|&(wait, _)| wait > 0.0);
        tests.sort_by(|(a, _), (b, _)| a.total_cmp(b));
        let (sum, mut reached) = (builder.sum(), 0.0);
        for (at, &(wait, _)) in tests.iter().enumerate() {
            if wait > reached {
                let is_as_slow = builder.any_of(&Vec::from_iter(
                    tests[at..].iter().map(|(_, is_fitted)| is_fitted.clone()),
                ));
                builder.add_if(sum, &is_as_slow, wait - std::mem::replace(&mut reached, wait));
            }
        }
        sum
    }

    pub fn units_per_lane(&self) -> u32 {
        self.count / self.lanes.len() as u32
    }

    /// In all the slot's blocks together.
    pub fn bought_per_lane(&self) -> f64 {
        f64::from(self.copies * self.units_per_lane())
    }
}

impl Piece {
    /// It has one of `parts` exactly if it `is_there`.
    fn new(
        parts: &[Variant],
        quantity: u32,
        cost: impl Fn(Variant) -> f64,
        is_there: &Condition,
        builder: &mut Builder,
    ) -> Self {
        let parts = Vec::from_iter([None].into_iter().chain(parts.iter().copied().map(Some)));
        let costs =
            parts.iter().map(|part| part.map_or(0.0, |part| f64::from(quantity) * cost(part)));
        let variable = builder.variable(Rank::Piece, costs.collect());
        builder.equate(&builder.is(variable, 0).not(), is_there);
        Self { variable, parts, quantity }
    }
}

impl Lane {
    fn new(tariff: Tariff, block: &Block, is_there: &Condition, builder: &mut Builder) -> Self {
        let study = tariff.evaluator.study;
        let mut candidates = block.candidates.clone();
        candidates.retain(|&variant| block.mix || study.part(variant).assembly.is_some());
        let cost = |variant: Variant| {
            let always = study
                .part(variant)
                .mechanisms()
                .iter()
                .enumerate()
                .filter(|(_, mechanism)| mechanism.always);
            tariff.part(variant)
                + always.map(|(at, _)| tariff.mechanism(variant.part, at)).sum::<f64>()
        };
        let candidate = Piece::new(&candidates, 1, cost, is_there, builder);
        let mut kits = Vec::new();
        for (option, part) in candidate.parts.iter().enumerate() {
            let builds = part.and_then(|variant| study.builds(block, variant.part));
            kits.push(builds.map(|builds| {
                Kit::new(tariff, &builds, &builder.is(candidate.variable, option), builder)
            }));
        }
        Self { candidate, kits }
    }

    /// Its candidate, and the items of each assembly among those.
    pub fn pieces(&self) -> impl Iterator<Item = &Piece> {
        [&self.candidate].into_iter().chain(self.kits.iter().flatten().flat_map(|kit| &kit.items))
    }

    /// Each mechanism of each assembly that it may be: the assembly, its index there, and when it is fitted.
    pub fn mechanisms(&self) -> impl Iterator<Item = (PartId, usize, &Condition)> {
        let kits = self
            .candidate
            .parts
            .iter()
            .zip(&self.kits)
            .filter_map(|(part, kit)| part.zip(kit.as_ref()));
        kits.flat_map(|(assembly, kit)| {
            kit.fitted.iter().enumerate().map(move |(at, is_fitted)| (assembly.part, at, is_fitted))
        })
    }

    pub fn variables(&self) -> impl Iterator<Item = VariableId> {
        let mechanisms = self.kits.iter().flatten().flat_map(|kit| &kit.mechanisms);
        self.pieces().map(|piece| piece.variable).chain(mechanisms.copied())
    }

    /// Adds an amount that each part has, over the pieces of one unit, to a sum.
    pub fn add_amount(
        &self,
        sum: FigureId,
        amount: impl Fn(Variant) -> f64,
        builder: &mut Builder,
    ) {
        for Piece { variable, parts, quantity } in self.pieces() {
            builder.add(
                sum,
                *variable,
                parts
                    .iter()
                    .map(|part| part.map_or(0.0, |part| f64::from(*quantity) * amount(part))),
            );
        }
    }

    /// What it is in a solution that has it.
    pub fn variant(&self, study: &Study, options: &[usize]) -> Variant {
        let option = options[self.candidate.variable];
        let variant = self.candidate.parts[option].expect("a lane that is there has a part");
        let (Some(kit), Some(assembly)) = (&self.kits[option], &study.part(variant).assembly)
        else {
            return variant;
        };
        let mut choices = Vec::new();
        for (item, piece) in assembly.items.iter().zip(&kit.items) {
            let part = piece.parts[options[piece.variable]];
            choices.push(
                item.variants
                    .iter()
                    .position(|&other| Some(other) == part)
                    .expect("an item has a part"),
            );
        }
        let fitted = kit.fitted.iter().map(|condition| condition.holds(options)).collect();
        assembly.variant(variant.part, &Build { choices, fitted })
    }
}

impl Kit {
    fn new(tariff: Tariff, builds: &Builds, is_chosen: &Condition, builder: &mut Builder) -> Self {
        let (study, assembly, always) = (tariff.evaluator.study, builds.assembly, builds.always());
        let mut items = Vec::new();
        for (at, (item, allowed)) in assembly.items.iter().zip(&builds.allowed).enumerate() {
            let permitted = allowed.iter().filter(|&&choice| builds.permits(at, choice, &always));
            let parts = Vec::from_iter(permitted.map(|&choice| item.variants[choice]));
            items.push(Piece::new(
                &parts,
                item.quantity,
                |part| tariff.part(part),
                is_chosen,
                builder,
            ));
        }
        let (mut fitted, mut mechanisms) = (Vec::new(), Vec::new());
        for (index, mechanism) in assembly.mechanisms.iter().enumerate() {
            if mechanism.always {
                fitted.push(is_chosen.clone());
                continue;
            }
            let variable =
                builder.variable(Rank::Piece, vec![0.0, tariff.mechanism(builds.part, index)]);
            let is_fitted = builder.is(variable, 1);
            builder.imply(&is_fitted, is_chosen);
            for &(at, _) in &mechanism.requires {
                let allows = |option: usize| {
                    items[at].parts[option]
                        .is_some_and(|part| mechanism.allows(at, &study.part(part).name))
                };
                builder.imply(&is_fitted, &builder.among(items[at].variable, allows));
            }
            fitted.push(is_fitted);
            mechanisms.push(variable);
        }
        Self { items, fitted, mechanisms }
    }
}
