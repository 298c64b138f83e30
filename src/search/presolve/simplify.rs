//! Writes a problem anew without what no longer matters: dead options, fixed variables and met constraints.
//!
//! A formula that depends on one variable alone is worked out for each of its options, and so becomes
//! a term of a sum. That is how gates, decisions and assemblies turn linear as their variables merge.

use super::Excess;
use super::thin::{Sieve, two_sided};
use crate::search::budget::Budget;
use crate::search::formula::Formula;
use crate::search::problem::{
    Constraint, Domains, Figure, FigureId, Problem, Range, Statement, Variable, VariableId,
};
use crate::search::proof::Stop;

/// A variable is compared for dominance for at most this much work, after which its options are all kept.
const MOST_COMPARISONS: usize = 10_000_000;

/// The variables that a figure still depends on.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Owner {
    None,
    One(VariableId),
    Two(VariableId, VariableId),
    Many,
}

impl Owner {
    fn with(self, variable: VariableId) -> Self {
        match self {
            Self::None => Self::One(variable),
            Self::One(first) if first != variable => {
                Self::Two(first.min(variable), first.max(variable))
            }
            Self::Two(first, second) if first != variable && second != variable => Self::Many,
            Self::One(_) | Self::Two(..) | Self::Many => self,
        }
    }

    fn join(self, other: Self) -> Self {
        match other {
            Self::None => self,
            Self::One(variable) => self.with(variable),
            Self::Two(first, second) => self.with(first).with(second),
            Self::Many => Self::Many,
        }
    }
}

/// That of each figure.
pub fn owners(problem: &Problem, domains: &Domains) -> Vec<Owner> {
    let mut owners: Vec<Owner> = Vec::with_capacity(problem.figures.len());
    for (id, figure) in problem.figures.iter().enumerate() {
        let mut owner = Owner::None;
        for member in &problem.members[id] {
            if !domains.spans(problem, member.variable)[member.slot].is_point() {
                owner = owner.with(member.variable);
            }
        }
        for input in figure.live_inputs(&domains.ranges) {
            owner = owner.join(owners[input]);
        }
        owners.push(owner);
    }
    owners
}

/// Whether [`simplified`] would make the problem smaller.
pub fn has_work(problem: &Problem, domains: &Domains) -> bool {
    let is_foldable = |(figure, owner): (&Figure, Owner)| {
        !figure.is_sum() && matches!(owner, Owner::None | Owner::One(_))
    };
    domains.is_met.contains(&true)
        || domains.is_live.contains(&false)
        || domains.sizes.contains(&1)
        || problem.figures.iter().zip(owners(problem, domains)).any(is_foldable)
}

/// `domains` have been narrowed.
pub fn simplified(
    problem: &Problem,
    domains: &Domains,
    excess: Option<&Excess>,
    budget: &Budget,
) -> Result<Problem, Stop> {
    budget.spend(problem.size())?;
    let mut writer = Writer {
        problem,
        domains,
        owners: owners(problem, domains),
        figures: Vec::new(),
        new_ids: vec![None; problem.figures.len()],
        sources: vec![Vec::new(); problem.variables.len()],
    };
    let mut statement = Statement {
        settled: problem.settled.clone(),
        has_whole_costs: problem.has_whole_costs,
        slack: excess.map_or(problem.slack, |excess| excess.slack),
        ..Statement::default()
    };
    for (constraint, &is_met) in problem.constraints.iter().zip(&domains.is_met) {
        if !is_met {
            let figure = writer.figure(constraint.figure);
            statement.constraints.push(Constraint { figure, ..*constraint });
        }
    }
    let is_two_sided = two_sided(&writer.figures);
    let mut values = domains.ranges.clone();
    for (id, old) in problem.variables.iter().enumerate() {
        let excess =
            excess.map_or(&old.excess[..], |all| &all.of_option[problem.first_option[id]..]);
        if writer.sources[id].is_empty() {
            // Nothing depends on it, so it takes its cheapest option.
            let live = domains.live(problem, id);
            let cheapest = live.min_by(|&a, &b| old.costs[a].total_cmp(&old.costs[b]));
            old.pick(cheapest.expect("narrowed domains are not empty"), &mut statement.settled);
            continue;
        }
        let variable = writer.variable(id, excess, &mut values, budget)?;
        let mut variable =
            if variable.is_thin { variable } else { thinned(&variable, &is_two_sided, budget)? };
        let least = variable.costs[0];
        statement.settled.cost += least;
        for cost in &mut variable.costs {
            *cost -= least;
        }
        statement.variables.push(variable);
    }
    statement.figures = writer.figures;
    Ok(Problem::new(statement))
}

/// The options that no other dominates, cheapest first.
fn thinned(variable: &Variable, is_two_sided: &[bool], budget: &Budget) -> Result<Variable, Stop> {
    // Of equal costs the least terms come first, so that no option is dominated by a later one.
    let mut order = Vec::from_iter(0..variable.len());
    order.sort_by(|&a, &b| {
        let by_terms = || variable.terms_of(a).partial_cmp(variable.terms_of(b));
        let by_cost = variable.costs[a].total_cmp(&variable.costs[b]);
        by_cost.then_with(|| by_terms().expect("no term is NaN"))
    });
    let empty = Variable::new(variable.sums.clone(), variable.origin.clone(), variable.rank);
    let mut sieve = Sieve::new(empty, is_two_sided);
    for option in order {
        let terms = variable.terms_of(option);
        if sieve.work > MOST_COMPARISONS || !sieve.dominates(terms) {
            sieve.keep(
                variable.labels[option],
                variable.costs[option],
                variable.excess[option],
                terms,
            );
        }
    }
    budget.spend(sieve.work)?;
    Ok(sieve.variable)
}

/// An old figure that gives a variable a term in a new sum.
#[derive(Clone, Copy)]
struct Source {
    sum: FigureId,
    from: Term,
}

#[derive(Clone, Copy)]
enum Term {
    /// The variable's term in this slot.
    Slot(usize),
    /// The value of a formula that depends on the variable alone.
    Formula(FigureId),
}

struct Writer<'a> {
    problem: &'a Problem,
    domains: &'a Domains,
    owners: Vec<Owner>,
    /// The new figures so far.
    figures: Vec<Figure>,
    /// For each old figure, the new one that it has become.
    new_ids: Vec<Option<FigureId>>,
    /// For each old variable, in the order of the new sums.
    sources: Vec<Vec<Source>>,
}

impl Writer<'_> {
    /// The new figure for an old one: one sum for all that is linear in it, and the formulas that are not.
    fn figure(&mut self, old: FigureId) -> FigureId {
        if let Some(new) = self.new_ids[old] {
            return new;
        }
        let (mut linear, mut inputs) = (Vec::new(), Vec::new());
        let mut waiting = vec![old];
        while let Some(id) = waiting.pop() {
            let figure = &self.problem.figures[id];
            if figure.is_sum() || self.owners[id] == Owner::None {
                linear.push(id);
                continue;
            }
            let live = figure.live_inputs(&self.domains.ranges);
            match (&figure.formula, &live[..]) {
                (Formula::Total, _) => waiting.extend(live),
                (Formula::Choice, &[_, only_arm]) => waiting.push(only_arm),
                _ if matches!(self.owners[id], Owner::One(_)) => linear.push(id),
                _ if id != old => inputs.push(self.figure(id)),
                (formula, _) => {
                    let of_formula = live.iter().map(|&input| self.figure(input)).collect();
                    inputs.push(self.add(Figure { formula: formula.clone(), inputs: of_formula }));
                }
            }
        }
        if !linear.is_empty() || inputs.is_empty() {
            inputs.push(self.sum(&linear));
        }
        let new = match inputs[..] {
            [only] => only,
            _ => self.add(Figure { formula: Formula::Total, inputs }),
        };
        self.new_ids[old] = Some(new);
        new
    }

    fn add(&mut self, figure: Figure) -> FigureId {
        self.figures.push(figure);
        self.figures.len() - 1
    }

    /// A new sum of old figures, each of which is a sum or depends on one variable at most.
    fn sum(&mut self, parts: &[FigureId]) -> FigureId {
        let (sum, mut constant) = (self.figures.len(), 0.0);
        for &id in parts {
            let figure = &self.problem.figures[id];
            match self.owners[id] {
                Owner::None => constant += self.domains.ranges[id].low,
                Owner::One(variable) if !figure.is_sum() => {
                    self.sources[variable].push(Source { sum, from: Term::Formula(id) });
                }
                Owner::One(_) | Owner::Two(..) | Owner::Many => {
                    constant += figure.formula.constant();
                    for member in &self.problem.members[id] {
                        let span = self.domains.spans(self.problem, member.variable)[member.slot];
                        if span.is_point() {
                            constant += span.low;
                        } else {
                            let from = Term::Slot(member.slot);
                            self.sources[member.variable].push(Source { sum, from });
                        }
                    }
                }
            }
        }
        self.add(Figure::sum(constant))
    }

    /// The figures that must be worked out for each option of a variable, rising.
    fn folded_by(&self, variable: VariableId) -> Vec<FigureId> {
        let mut waiting = Vec::new();
        for source in &self.sources[variable] {
            if let Term::Formula(figure) = source.from {
                waiting.push(figure);
            }
        }
        let mut folded = std::collections::BTreeSet::new();
        while let Some(id) = waiting.pop() {
            if self.owners[id] != Owner::None && folded.insert(id) {
                waiting.extend(self.problem.figures[id].live_inputs(&self.domains.ranges));
            }
        }
        folded.into_iter().collect()
    }

    /// A variable with its live options, over the new sums. `values` starts as the figures' ranges.
    fn variable(
        &self,
        id: VariableId,
        excess: &[f64],
        values: &mut [Range],
        budget: &Budget,
    ) -> Result<Variable, Stop> {
        let (old, sources) = (&self.problem.variables[id], &self.sources[id]);
        let mut sums = Vec::from_iter(sources.iter().map(|source| source.sum));
        sums.dedup();
        let mut new = Variable::new(sums, old.origin.clone(), old.rank);
        let folded = self.folded_by(id);
        new.is_thin = old.is_thin && folded.is_empty() && new.sums.len() >= old.sums.len();
        // For each sum among those, the variable's slot and what all else adds to it.
        let mut slots = Vec::new();
        for &figure in &folded {
            let (mut slot, mut rest) = (0, self.problem.figures[figure].formula.constant());
            for member in &self.problem.members[figure] {
                if member.variable == id {
                    slot = member.slot;
                } else {
                    rest += self.domains.spans(self.problem, member.variable)[member.slot].low;
                }
            }
            slots.push((slot, rest));
        }
        let mut terms = Vec::new();
        for option in self.domains.live(self.problem, id) {
            if !folded.is_empty() {
                budget.spend(Budget::FORMULA * folded.len())?;
            }
            for (&at, &(slot, rest)) in folded.iter().zip(&slots) {
                let figure = &self.problem.figures[at];
                let value = if figure.is_sum() {
                    rest + old.term(option, slot)
                } else {
                    figure.least(values)
                };
                values[at] = Range::point(value);
            }
            terms.clear();
            for of_sum in sources.chunk_by(|a, b| a.sum == b.sum) {
                let mut total = 0.0;
                for source in of_sum {
                    total += match source.from {
                        Term::Slot(slot) => old.term(option, slot),
                        Term::Formula(figure) => values[figure].low,
                    };
                }
                terms.push(total);
            }
            new.push(old.labels[option], old.costs[option], excess[option], &terms);
        }
        Ok(new)
    }
}
