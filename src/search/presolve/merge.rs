//! Joins two variables into one, whose options are the pairs of theirs that can matter.
//!
//! This is dynamic programming (Nemhauser and Ullmann 1969): a pair goes if it breaks a sum with all other
//! variables at their best, if its reduced costs are too high, or if another pair dominates it.

use super::simplify::{Owner, owners};
use super::thin::{Sieve, two_sided};
use crate::search::budget::{Budget, Halt};
use crate::search::margins::ROUNDING;
use crate::search::problem::{
    Domains, Empty, FigureId, Origin, Problem, Range, Rank, Statement, Variable, VariableId,
};
use crate::search::proof::ProofMethod;
use rustc_hash::FxHasher;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

/// The most pairs of options of one merge.
const MOST_PAIRS: usize = 20_000;
/// The same, where the merged variable is a whole front.
const MOST_PAIRS_FOR_A_FRONT: usize = 5_000_000;

/// More sums than this, or more variables in one, are many.
const MANY: usize = 8;

/// Two variables, and the most options that they are worth merging into.
struct Candidate {
    pair: [VariableId; 2],
    most_options: usize,
}

/// The problem with some pairs of its variables merged. `None` if no pair is worth it.
pub fn merged(
    problem: &Problem,
    domains: &Domains,
    budget: &Budget,
) -> Result<Option<Problem>, Halt> {
    // Once the pace is settled, the sums that hold parts to it are gone, and far more is dominated.
    if !budget.control.tuning.merges || problem.variables.iter().any(|it| it.rank == Rank::Pace) {
        return Ok(None);
    }
    merged_pairs(problem, domains, candidates(problem, domains), budget)
}

/// The problem with all its variables but the last `spared` merged into one. `None` if that takes too many options.
pub fn into_one(
    mut problem: Problem,
    spared: usize,
    budget: &Budget,
) -> Result<Option<Problem>, Halt> {
    // A merged variable comes first, and takes in the others one by one.
    while let [first, second, ..] = &problem.variables[..problem.variables.len() - spared] {
        if first.len() * second.len() > MOST_PAIRS_FOR_A_FRONT {
            return Ok(None);
        }
        let mut domains = Domains::new(&problem);
        domains.narrow(&problem)?;
        let all = vec![Candidate { pair: [0, 1], most_options: usize::MAX }];
        match merged_pairs(&problem, &domains, all, budget)? {
            Some(merged) => problem = merged,
            None => return Ok(None),
        }
    }
    Ok(Some(problem))
}

/// Merges those of the candidates that are worth it, each variable once.
fn merged_pairs(
    problem: &Problem,
    domains: &Domains,
    candidates: Vec<Candidate>,
    budget: &Budget,
) -> Result<Option<Problem>, Halt> {
    let merger = Merger::new(problem, domains);
    let mut is_taken = vec![false; problem.variables.len()];
    let mut is_closed = vec![false; problem.figures.len()];
    let mut variables = Vec::new();
    for Candidate { pair, most_options } in candidates {
        if pair.iter().any(|&id| is_taken[id]) {
            continue;
        }
        let slots = merger.slots(pair);
        let likeness = likeness(problem, pair, &slots, most_options);
        if budget.refused_merges.borrow().contains(&likeness) {
            continue;
        }
        let Some(variable) = merger.merge(pair, &slots, most_options, budget)? else {
            budget.refused_merges.borrow_mut().insert(likeness);
            continue;
        };
        for slot in slots {
            is_closed[slot.sum] |= slot.is_closed;
        }
        (is_taken[pair[0]], is_taken[pair[1]]) = (true, true);
        variables.push(variable);
    }
    if variables.is_empty() {
        return Ok(None);
    }
    budget.used(ProofMethod::DynamicProgram);
    budget.spend(problem.size())?;
    for (variable, is_taken) in problem.variables.iter().zip(is_taken) {
        if !is_taken {
            variables.push(variable.clone());
        }
    }
    let mut constraints = problem.constraints.clone();
    constraints.retain(|constraint| !is_closed[constraint.figure]);
    let (figures, settled) = (problem.figures.clone(), problem.settled.clone());
    Ok(Some(Problem::new(Statement { variables, figures, constraints, settled, ..**problem })))
}

/// A search meets much the same pair again and again. Merges with the same likeness fare alike.
fn likeness(problem: &Problem, pair: [VariableId; 2], slots: &[Slot], most_options: usize) -> u64 {
    let mut hasher = FxHasher::default();
    hasher.write_usize(most_options);
    for slot in slots {
        (slot.places.map(|place| place.is_some()), slot.is_closed).hash(&mut hasher);
    }
    for variable in pair.map(|id| &problem.variables[id]) {
        for figure in variable.costs.iter().chain(variable.terms_of(0)) {
            hasher.write_u64(figure.to_bits());
        }
    }
    hasher.finish()
}

/// The pairs to try, the most promising first.
fn candidates(problem: &Problem, domains: &Domains) -> Vec<Candidate> {
    let mut candidates = alike_pairs(problem);
    candidates.extend(closing_pairs(problem, domains));
    let pairs = |candidate: &Candidate| {
        candidate.pair.map(|id| problem.variables[id].len()).iter().product::<usize>()
    };
    candidates.retain(|candidate| pairs(candidate) <= MOST_PAIRS);
    candidates.sort_by_key(|candidate| {
        (pairs(candidate), candidate.pair, usize::MAX - candidate.most_options)
    });
    candidates.dedup_by_key(|candidate| candidate.pair);
    candidates
}

impl Candidate {
    /// It may have about so many times the options of the two together.
    fn growing(problem: &Problem, pair: [VariableId; 2], growth: f64) -> Self {
        let together = problem.variables[pair[0]].len() + problem.variables[pair[1]].len();
        Self { pair, most_options: (growth * together as f64) as usize + 16 }
    }
}

/// Blocks that serve the same functions compete in the same sums, so most of their pairs are dominated.
fn alike_pairs(problem: &Problem) -> Vec<Candidate> {
    let (mut alike, mut candidates) = (Vec::new(), Vec::new());
    for (id, variable) in problem.variables.iter().enumerate() {
        if variable.rank == Rank::Plain && !variable.is_decision() {
            alike.push((problem.functions_of(id, |_| true), &variable.sums, variable.len(), id));
        }
    }
    alike.sort_unstable();
    for ((functions, sums, _, first), (others, other_sums, _, second)) in
        alike.iter().zip(alike.iter().skip(1))
    {
        let shared = sums.iter().filter(|sum| other_sums.binary_search(sum).is_ok()).count();
        if functions == others && 2 * shared > sums.len().min(other_sums.len()) {
            // With many sums few pairs are dominated, so it pays only where it leaves few variables in them.
            let is_one_of_many =
                sums.len() > MANY && sums.iter().all(|&sum| problem.members[sum].len() > MANY);
            candidates.push(Candidate::growing(
                problem,
                [*first, *second],
                if is_one_of_many { 0.5 } else { 3.0 },
            ));
        }
    }
    candidates
}

/// A constraint or a formula on just two variables is settled by merging them.
fn closing_pairs(problem: &Problem, domains: &Domains) -> Vec<Candidate> {
    let (owners, mut candidates) = (owners(problem, domains), Vec::new());
    let mut is_capped = vec![false; problem.figures.len()];
    for constraint in &problem.constraints {
        is_capped[constraint.figure] |= !constraint.is_open;
    }
    for (id, figure) in problem.figures.iter().enumerate() {
        let Owner::Two(first, second) = owners[id] else { continue };
        let pair = [first, second];
        let [first, second] = pair.map(|id| &problem.variables[id]);
        let is_of_pieces = first.rank == Rank::Piece;
        if is_of_pieces != (second.rank == Rank::Piece) || burdens(problem, pair) {
            continue;
        }
        let pairs = first.len() * second.len();
        if figure.is_sum() && is_capped[id] {
            // Only small ones may double, or else a chain of them would grow without end.
            let growth = if is_of_pieces || pairs > 256 { 1.0 } else { 2.0 };
            candidates.push(Candidate::growing(problem, pair, growth));
        } else if !figure.is_sum() && pairs * (first.sums.len() + second.sums.len()) <= MOST_PAIRS {
            candidates.push(Candidate { pair, most_options: pairs });
        }
    }
    candidates
}

/// Whether one is a decision, and the other ties it to many more. Merging them would only blur the rows.
fn burdens(problem: &Problem, [first, second]: [VariableId; 2]) -> bool {
    let ties_many = |id: VariableId| {
        let variable = &problem.variables[id];
        variable.rank == Rank::Link || (!variable.is_decision() && problem.is_hub(id))
    };
    (problem.variables[first].is_decision() && ties_many(second))
        || (problem.variables[second].is_decision() && ties_many(first))
}

/// A sum that one of a pair adds to, or both.
struct Slot {
    sum: FigureId,
    /// Its slot in each of the two.
    places: [Option<usize>; 2],
    /// The most that the pair may add to it.
    most: f64,
    /// Whether the pair alone decides if its constraints hold, and nothing else needs it.
    is_closed: bool,
}

struct Merger<'a> {
    problem: &'a Problem,
    domains: &'a Domains,
    is_two_sided: Vec<bool>,
    /// For each figure, its lowest cap.
    caps: Vec<f64>,
    /// For each figure, whether a formula or a later question needs its value.
    is_needed: Vec<bool>,
}

impl<'a> Merger<'a> {
    fn new(problem: &'a Problem, domains: &'a Domains) -> Self {
        let mut caps = vec![f64::INFINITY; problem.figures.len()];
        let mut is_needed = vec![false; problem.figures.len()];
        for constraint in &problem.constraints {
            caps[constraint.figure] = caps[constraint.figure].min(constraint.most);
            is_needed[constraint.figure] |= constraint.is_open;
        }
        for &input in problem.figures.iter().flat_map(|figure| &figure.inputs) {
            is_needed[input] = true;
        }
        Self { problem, domains, is_two_sided: two_sided(&problem.figures), caps, is_needed }
    }

    fn slots(&self, pair: [VariableId; 2]) -> Vec<Slot> {
        let variables = pair.map(|id| &self.problem.variables[id]);
        let mut sums = [&variables[0].sums[..], &variables[1].sums[..]].concat();
        sums.sort_unstable();
        sums.dedup();
        let mut slots = Vec::new();
        for sum in sums {
            let places = variables.map(|variable| variable.sums.binary_search(&sum).ok());
            let is_closed = !self.is_needed[sum]
                && self.problem.members[sum].len() == places.iter().flatten().count();
            let mut of_others = self.problem.figures[sum].formula.constant();
            let mut magnitude = of_others.abs();
            if !is_closed && self.caps[sum].is_finite() {
                for member in &self.problem.members[sum] {
                    if !pair.contains(&member.variable) {
                        let least =
                            self.domains.spans(self.problem, member.variable)[member.slot].low;
                        of_others += least;
                        magnitude += least.abs();
                    }
                }
            }
            let most = self.caps[sum] - of_others + ROUNDING * magnitude;
            slots.push(Slot { sum, places, most, is_closed });
        }
        // The closed ones come last, so that the others are the slots of the merged variable.
        slots.sort_by_key(|slot| slot.is_closed);
        slots
    }

    /// For each option of one of the pair, a term for each slot, and then a number by which an option
    /// comes before those that it dominates.
    fn spread(&self, variable: VariableId, side: usize, slots: &[Slot]) -> (Vec<f64>, Vec<f64>) {
        let variable = &self.problem.variables[variable];
        let (mut terms, mut keys) = (Vec::new(), Vec::new());
        let widths =
            Vec::from_iter(slots.iter().map(|slot| Range::width(self.domains.ranges[slot.sum])));
        for option in 0..variable.len() {
            let mut key = 0.0;
            for (slot, width) in slots.iter().zip(&widths) {
                let term = slot.places[side].map_or(0.0, |place| variable.term(option, place));
                terms.push(term);
                if !slot.is_closed && *width > 0.0 {
                    key += term / width;
                }
            }
            keys.push(key);
        }
        (terms, keys)
    }

    /// `None` if more than `most_options` pairs are left.
    fn merge(
        &self,
        pair: [VariableId; 2],
        slots: &[Slot],
        most_options: usize,
        budget: &Budget,
    ) -> Result<Option<Variable>, Halt> {
        let [first, second] = pair.map(|id| &self.problem.variables[id]);
        let (first_terms, first_keys) = self.spread(pair[0], 0, slots);
        let (second_terms, second_keys) = self.spread(pair[1], 1, slots);
        let of_pair = |a: usize, b: usize| {
            let terms = first_terms[a * slots.len()..][..slots.len()].iter();
            terms.zip(&second_terms[b * slots.len()..]).map(|(x, y)| x + y)
        };
        let mut pairs = Vec::new();
        for (a, first_key) in first_keys.iter().enumerate() {
            for (b, second_key) in second_keys.iter().enumerate() {
                if first.excess[a] + second.excess[b] <= self.problem.slack
                    && of_pair(a, b).zip(slots).all(|(term, slot)| term <= slot.most)
                {
                    let (cost, key) = (first.costs[a] + second.costs[b], first_key + second_key);
                    pairs.push(Pair::new(cost, key, a * second.len() + b));
                }
            }
        }
        budget
            .spend((first.len() * second.len() + pairs.len()) * slots.len() + 20 * pairs.len())?;
        pairs.sort_unstable();

        let sums = Vec::from_iter(slots.iter().filter(|slot| !slot.is_closed).map(|slot| slot.sum));
        let merged = Variable::new(sums, first.origin.clone(), first.rank.max(second.rank));
        let mut sieve = Sieve::new(merged, &self.is_two_sided);
        let (mut labels, mut terms) = (Vec::new(), Vec::new());
        for pair in pairs {
            let [a, b] = [pair.number() / second.len(), pair.number() % second.len()];
            terms.clear();
            terms.extend(of_pair(a, b).take(sieve.variable.sums.len()));
            if sieve.work > 100_000 {
                budget.spend(std::mem::take(&mut sieve.work))?;
            }
            if sieve.dominates(&terms) {
                continue;
            }
            let cost = first.costs[a] + second.costs[b];
            sieve.keep(labels.len() as u32, cost, first.excess[a] + second.excess[b], &terms);
            labels.push([first.labels[a], second.labels[b]]);
            if labels.len() > most_options {
                break;
            }
        }
        budget.spend(sieve.work)?;
        if labels.is_empty() {
            return Err(Empty.into());
        }
        if labels.len() > most_options {
            return Ok(None);
        }
        let origin = Origin::Merged([first.origin.clone(), second.origin.clone()], labels);
        Ok(Some(Variable { origin: Arc::new(origin), ..sieve.variable }))
    }
}

/// A pair's cost, key and number in one integer, which sorts several times faster than the three do.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Pair(u128);

impl Pair {
    /// The number takes the place of the key's last bits. A wrong order of keys only keeps more pairs.
    const NUMBER: u64 = MOST_PAIRS_FOR_A_FRONT.next_power_of_two() as u64 - 1;

    fn new(cost: f64, key: f64, number: usize) -> Self {
        let in_order = |x: f64| if x.is_sign_negative() { !x.to_bits() } else { (-x).to_bits() };
        let rest = (in_order(key) & !Self::NUMBER) | number as u64;
        Self(u128::from(in_order(cost)) << 64 | u128::from(rest))
    }

    fn number(&self) -> usize {
        (self.0 as u64 & Self::NUMBER) as usize
    }
}
