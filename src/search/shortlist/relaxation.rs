//! The whole study under its rows alone, and the builds that it cannot rule out.
//!
//! For any μ ≥ 0 a valid design costs at least Σ_v (c_v + μ·a_v) − μ·b (Geoffrion 1974). So a build
//! stays only if its own c + μ·a, with every other block's least, is within the cutoff. Good
//! multipliers come from generating builds as columns (Dantzig and Wolfe 1960); any are valid. Where
//! that leaves too many builds, the choices of another block are halved, and each half tried apart.

use super::family::{Family, most_rate};
use super::mixes;
use super::rows::{Lanes, Row, rows};
use super::visitors::{Best, List, MOST_LISTED, MOST_NODES};
use super::walk::{Lagrangian, Visitor, Walk};
use crate::evaluate::{Cost, Evaluator};
use crate::search::control::Control;
use crate::search::ids::{OptionId, SubproblemId, VariableId};
use crate::search::linear::{self, Multipliers, Problem, Var, dot, range};
use crate::search::margins::MANY_SUMS_ROUNDING;
use crate::search::proof::Stop;
use crate::search::space::Shortlists;
use crate::search::units::fillings;
use crate::study::{BlockId, Units};
use rayon::prelude::*;
use std::collections::BTreeSet;

/// The nodes of a walk after which another block is halved.
const NODES_BEFORE_HALVING: usize = 100_000;
const MOST_COLUMN_ROUNDS: usize = 60;

/// The blocks that get shortlists.
#[derive(Clone, Copy)]
pub struct Open<'o> {
    pub blocks: &'o [BlockId],
    /// Those of them whose lanes may differ. They have only assemblies.
    pub mixed: &'o [BlockId],
}

/// A block with those that are `same_as` it.
struct Slot<'a> {
    blocks: Vec<BlockId>,
    /// Its choices that are listed, with their exact terms.
    listed: Var,
    /// Its other choices. Empty, unless it gets a shortlist.
    families: Vec<Family<'a>>,
    /// Whether its lanes may be of different builds.
    may_differ: bool,
    /// Those of its choices that are in every shortlist: the plain ones, and the columns so far.
    kept: BTreeSet<Vec<Units>>,
}

pub struct Relaxation<'a> {
    evaluator: &'a Evaluator<'a>,
    control: &'a Control,
    rows: Vec<Row>,
    slots: Vec<Slot<'a>>,
    /// One for each family; where lanes may differ, one for each count.
    roots: Vec<Node>,
}

/// The designs in which one slot has builds of some families, and the others some of their choices.
#[derive(Clone)]
struct Node {
    slot: usize,
    families: Vec<usize>,
    /// A variable for each slot. One with families has the columns that they have given so far.
    problem: Problem,
    multipliers: Vec<f64>,
    /// For each slot, the least c + μ·a.
    least: Vec<f64>,
    /// For each row, the least term of each slot.
    least_terms: Vec<Vec<f64>>,
    bound: f64,
}

impl<'a> Relaxation<'a> {
    pub fn new(
        evaluator: &'a Evaluator<'a>,
        Open { blocks: open, mixed }: Open,
        control: &'a Control,
    ) -> Result<Self, Stop> {
        let study = evaluator.study;
        let mut own = Self {
            evaluator,
            control,
            rows: rows(evaluator),
            slots: Vec::new(),
            roots: Vec::new(),
        };
        let mut ties = vec![Vec::new(); study.blocks.len()];
        let present = (0..ties.len()).filter(|&id| evaluator.architecture.is_present[id]);
        present.for_each(|id| ties[study.leader(id)].push(id));
        for (id, blocks) in ties.into_iter().enumerate().filter(|own| !own.1.is_empty()) {
            let slot = own.slot(blocks, open.contains(&id), mixed.contains(&id))?;
            own.slots.push(slot);
        }
        for slot in 0..own.slots.len() {
            let Slot { families, may_differ, .. } = &own.slots[slot];
            let all = Vec::from_iter(0..families.len());
            let go_together =
                |&a: &usize, &b: &usize| *may_differ && families[a].count == families[b].count;
            for together in Vec::from_iter(all.chunk_by(go_together)) {
                let root = own.root(slot, together.into())?;
                own.roots.push(root);
            }
        }
        Ok(own)
    }

    fn slot(
        &self,
        blocks: Vec<BlockId>,
        is_open: bool,
        may_differ: bool,
    ) -> Result<Slot<'a>, Stop> {
        let (study, mut block) =
            (self.evaluator.study, self.evaluator.study.blocks[blocks[0]].clone());
        let mut families = Vec::new();
        if is_open {
            let all = Vec::from_iter(
                block.candidates.iter().filter_map(|own| study.builds(&block, own.part)),
            );
            let rates =
                Vec::from_iter(all.iter().map(|own| most_rate(self.evaluator, blocks[0], own)));
            let of_any = rates.iter().copied().fold(0.0, f64::max);
            for count in block.count.min..=block.count.max {
                for (builds, &own) in all.iter().zip(&rates) {
                    self.control.check()?;
                    let most_rate = if may_differ { of_any } else { own };
                    let lanes = Lanes { block: blocks[0], count, most_rate, may_differ };
                    families.push(Family::new(
                        self.evaluator,
                        &self.rows,
                        &blocks,
                        builds.clone(),
                        lanes,
                    )?);
                }
            }
            block.candidates.retain(|&own| study.part(own).assembly.is_none());
            block.mix = false;
        }
        let (mut listed, all) = (self.variable(), fillings(study, &block));
        for (cost, terms) in self.exact(&blocks, &all)? {
            add(&mut listed, cost, &terms);
        }
        Ok(Slot {
            blocks,
            listed,
            families,
            may_differ,
            kept: all.into_iter().filter(|_| is_open).collect(),
        })
    }

    fn variable(&self) -> Var {
        let (options, cost, tie, terms) = Default::default();
        Var {
            id: VariableId::new(0),
            options,
            cost,
            tie,
            rows: (0..self.rows.len()).collect(),
            terms,
        }
    }

    /// The cost and the terms of each of some choices.
    fn exact(&self, blocks: &[BlockId], all: &[Vec<Units>]) -> Result<Vec<(f64, Vec<f64>)>, Stop> {
        let of = |units: &Vec<Units>| {
            self.control.check()?;
            let figures = self.evaluator.block(blocks[0], units);
            let term = |row: &Row| {
                blocks.iter().map(|&own| row.term(self.evaluator, own, units, &figures)).sum()
            };
            let cost = blocks.len() as f64 * Cost::total_of(self.evaluator.study, blocks[0], units);
            Ok((cost, self.rows.iter().map(term).collect()))
        };
        all.par_iter().map(of).collect()
    }

    fn root(&mut self, slot: usize, families: Vec<usize>) -> Result<Node, Stop> {
        let mut vars: Vec<Var> = self.slots.iter().map(|own| own.listed.clone()).collect();
        vars[slot] = self.variable();
        let row = |own: &Row| linear::Row { bound: own.bound, subproblem: SubproblemId::COMMON };
        let problem = Problem { vars, rows: self.rows.iter().map(row).collect(), step: 0.0 };
        let (multipliers, least, least_terms) = Default::default();
        let mut node =
            Node { slot, families, problem, multipliers, least, least_terms, bound: 0.0 };
        for row in 0..self.rows.len() {
            let alone: Vec<f64> =
                (0..self.rows.len()).map(|other| f64::from(other == row)).collect();
            let least =
                self.generate(&mut node, Lagrangian { weight: 0.0, multipliers: &alone })?;
            node.least_terms.push(least);
        }
        node.multipliers = vec![0.0; self.rows.len()];
        self.tighten(&mut node).map(|()| node)
    }

    /// Gives each slot with families its best build as a column. Returns each slot's least value.
    fn generate(&mut self, node: &mut Node, lagrangian: Lagrangian) -> Result<Vec<f64>, Stop> {
        let mut least = Vec::new();
        for (at, (slot, var)) in self.slots.iter_mut().zip(&mut node.problem.vars).enumerate() {
            let value = |index| {
                lagrangian.weight * var.cost[index] + var.charge(index, lagrangian.multipliers)
            };
            let mut own = range((0..var.len()).map(value)).0;
            for (_, family) in slot
                .families
                .iter()
                .enumerate()
                .filter(|&(f, _)| at != node.slot || node.families.contains(&f))
            {
                let mut walk = Walk::new(family, lagrangian);
                let mut best = Best {
                    control: self.control,
                    value: own,
                    noise: walk.noise,
                    found: None,
                    nodes: 0,
                };
                if walk.run(&mut best).is_break() {
                    return Err(self.control.check().err().unwrap_or(Stop::TooLarge));
                }
                own = own.min(best.limit());
                if let Some((units, cost, terms)) = best.found {
                    add(var, cost, &terms);
                    slot.kept.insert(vec![units]);
                }
            }
            least.push(own);
        }
        Ok(least)
    }

    /// Raises the node's bound, starting from its multipliers.
    fn tighten(&mut self, node: &mut Node) -> Result<(), Stop> {
        let mut multipliers = node.multipliers.clone();
        node.bound = f64::NEG_INFINITY;
        for round in 0..MOST_COLUMN_ROUNDS {
            let size = node.problem.size();
            let least =
                self.generate(node, Lagrangian { weight: 1.0, multipliers: &multipliers })?;
            let allowance = self.rows.iter().zip(&multipliers).map(|(row, by)| -by * row.bound);
            let bound = least
                .iter()
                .copied()
                .chain(allowance)
                .map(|own| own - MANY_SUMS_ROUNDING * own.abs())
                .sum();
            if bound > node.bound {
                (node.bound, node.least, node.multipliers) = (bound, least, multipliers);
            }
            if self.rows.is_empty()
                || node.bound > self.dearest()
                || (round > 0 && node.problem.size() == size)
            {
                break;
            }
            multipliers = Multipliers::by_simplex(&node.problem, f64::INFINITY).of_row;
        }
        Ok(())
    }

    /// No design costs more.
    pub fn dearest(&self) -> f64 {
        let of = |slot: &Slot| {
            slot.families
                .iter()
                .map(Family::dearest)
                .chain(slot.listed.cost.iter().copied())
                .fold(0.0, f64::max)
        };
        self.slots.iter().map(of).sum::<f64>() * (1.0 + MANY_SUMS_ROUNDING)
    }

    /// No valid design costs less.
    pub fn bound(&self) -> f64 {
        let of_slot = |(at, slot): (usize, &Slot)| {
            let roots = self.roots.iter().filter(|root| root.slot == at).map(|root| root.bound);
            Some(roots.reduce(f64::min)?).filter(|_| slot.listed.len() == 0)
        };
        self.slots.iter().enumerate().filter_map(of_slot).fold(0.0, f64::max)
    }

    /// Every choice of an open block that a valid design within `cutoff` may have, and some more.
    pub fn shortlists(&mut self, cutoff: f64) -> Result<Shortlists, Stop> {
        let (mut listed, mut nodes) = (vec![BTreeSet::new(); self.slots.len()], 0);
        let mut waiting = self.roots.clone();
        while let Some(mut node) = waiting.pop() {
            if node.bound > cutoff {
                continue;
            }
            let widest = self.narrow(&mut node, cutoff);
            let most = if widest.is_some() { NODES_BEFORE_HALVING } else { MOST_NODES };
            match (self.list(&node, cutoff, most, &mut nodes)?, widest) {
                _ if nodes > MOST_NODES => return Err(Stop::TooLarge),
                (Some(found), _) => listed[node.slot].extend(found),
                (None, Some(slot)) => waiting.extend(self.halves(&node, slot)?),
                (None, None) => return Err(Stop::TooLarge),
            }
        }
        let open = self.slots.iter().zip(listed).filter(|(slot, _)| !slot.families.is_empty());
        Ok(open
            .map(|(slot, listed)| {
                (
                    self.evaluator.study.leader(slot.blocks[0]),
                    listed.union(&slot.kept).cloned().collect(),
                )
            })
            .collect())
    }

    /// Drops the listed choices that their reduced cost rules out. Returns the slot whose others differ most.
    fn narrow(&self, node: &mut Node, cutoff: f64) -> Option<usize> {
        let mut widest = None;
        for (at, var) in node
            .problem
            .vars
            .iter_mut()
            .enumerate()
            .filter(|(at, _)| self.slots[*at].families.is_empty())
        {
            let best = var.best(&node.multipliers).1;
            var.retain(|var, index| {
                var.lagrangian(index, &node.multipliers) - best <= cutoff - node.bound
            });
            for (least, (_, term, _)) in node.least_terms.iter_mut().zip(var.ranges()) {
                least[at] = term;
            }
            let (least, most) = range(var.cost.iter().copied());
            widest = widest
                .filter(|&(_, width)| width >= most - least)
                .or((most > least).then_some((at, most - least)));
        }
        widest.map(|(at, _)| at)
    }

    fn halves(&mut self, node: &Node, slot: usize) -> Result<[Node; 2], Stop> {
        let (least, most) = range(node.problem.vars[slot].cost.iter().copied());
        let middle = least.midpoint(most).min(most.next_down());
        let mut half = |is_cheap: bool| {
            let mut half = node.clone();
            half.problem.vars[slot].retain(|var, index| (var.cost[index] <= middle) == is_cheap);
            self.tighten(&mut half).map(|()| half)
        };
        Ok([half(true)?, half(false)?])
    }

    /// `None` if that takes more than `most` nodes, or leaves too many.
    fn list(
        &self,
        node: &Node,
        cutoff: f64,
        most: usize,
        nodes: &mut usize,
    ) -> Result<Option<Vec<Vec<Units>>>, Stop> {
        let (slot, multipliers) = (&self.slots[node.slot], &node.multipliers[..]);
        let room = self.rows.iter().zip(&node.least_terms).map(|(row, least)| {
            let size = row.bound + least.iter().map(|own| own.abs()).sum::<f64>();
            let others =
                least.iter().enumerate().filter(|&(at, _)| at != node.slot).map(|(_, own)| own);
            row.bound - others.sum::<f64>() + MANY_SUMS_ROUNDING * size
        });
        let (limit, room) = (cutoff - node.bound + node.least[node.slot], Vec::from_iter(room));
        // One of n lanes can take up all that the others leave, when they are at their least.
        let count = slot.families[node.families[0]].count;
        let others = if slot.may_differ { f64::from(count - 1) } else { 0.0 };
        let of_one = |all: f64, least: f64| all + others * (all - least).max(0.0);
        let mut list = List {
            control: self.control,
            limit: of_one(limit, node.least[node.slot]),
            room: room
                .iter()
                .zip(&node.least_terms)
                .map(|(&all, least)| of_one(all, least[node.slot]))
                .collect(),
            found: Vec::new(),
            left: most,
        };
        let mut noise = 0.0f64;
        let flow = node.families.iter().try_for_each(|&family| {
            let mut walk =
                Walk::new(&slot.families[family], Lagrangian { weight: 1.0, multipliers });
            noise = noise.max(walk.noise);
            walk.run(&mut list)
        });
        let builds = std::mem::take(&mut list.found);
        (list.limit, list.room) = (limit, room);
        let found = match flow.is_continue() {
            true if slot.may_differ => {
                let block = &self.evaluator.study.blocks[slot.blocks[0]];
                mixes::sets(block, builds, count, &mut list, MOST_LISTED)
            }
            true => Some(builds.into_iter().map(|own| vec![own.units]).collect()),
            false => None,
        };
        *nodes += most - list.left;
        self.control.check()?;
        let Some(found) = found else { return Ok(None) };
        // The rows' own terms are tighter than their linear floors.
        let exact = self.exact(&slot.blocks, &found)?;
        let stays = |(cost, terms): &(f64, Vec<f64>)| {
            cost + dot(multipliers, terms) - noise <= limit
                && terms.iter().zip(&list.room).all(|(term, room)| term <= room)
        };
        let kept = found.into_iter().zip(&exact).filter(|(_, own)| stays(own));
        Ok(Some(kept.map(|(units, _)| units).collect()))
    }
}

fn add(var: &mut Var, cost: f64, terms: &[f64]) {
    var.options.push(OptionId::new(var.len()));
    var.cost.push(cost);
    var.tie.push(0.0);
    var.terms.extend(terms);
}
