//! One function's own problem, and its table.

use crate::search::budget::{Budget, Halt};
use crate::search::margins::FACET_ROUNDING;
use crate::search::presolve;
use crate::search::problem::{
    Constraint, ConstraintId, Problem, Solution, Statement, Variable, VariableId,
};
use crate::search::proof::Stop;
use crate::search::tree;
use std::collections::BTreeMap;

/// The most shared variables of one function.
const MOST_SHARED: usize = 8;
const MOST_ENTRIES: usize = 50_000;
/// How often each function's prices are set, with those of the others held.
const SWEEPS: usize = 3;
/// The factor by which a table reaches further each time.
const DEEPENING: f64 = 1.4;

pub struct Groups {
    pub all: Vec<Group>,
    /// For each shared variable, its groups, each with its place there.
    holders: BTreeMap<VariableId, Vec<(usize, usize)>>,
}

/// The constraints of one function. In each solution, the costs of all groups sum to the problem's.
pub struct Group {
    /// Its own variables come first. A solution costs at least `bound` plus its options' excess.
    statement: Statement,
    shared: Vec<VariableId>,
    bound: f64,
    /// How far above the bound its last table reached.
    depth: f64,
}

/// The cheapest solution of a group for each of some settings of its shared variables.
pub struct Table {
    /// The group with its own variables merged into one, if it has any.
    merged: Problem,
    pub shared: Vec<VariableId>,
    /// For each entry in turn, an option of each variable of `merged`.
    options: Vec<usize>,
    pub costs: Vec<f64>,
    /// No solution costs less, unless an entry with its setting is as cheap.
    pub beyond: f64,
}

impl Groups {
    /// `None` unless every constraint is a function's sum, and the functions share many variables but each few.
    pub fn of(problem: &Problem, fewest_shared: usize) -> Option<Self> {
        let mut of_function = BTreeMap::<usize, Vec<ConstraintId>>::new();
        for (id, constraint) in problem.constraints.iter().enumerate() {
            of_function
                .entry(constraint.function.filter(|_| problem.is_linear(id))?)
                .or_default()
                .push(id);
        }
        let all = 0..problem.variables.len();
        let degrees = Vec::from_iter(all.map(|id| problem.functions_of(id, |_| true).len()));
        if problem.cost_step() == 0.0
            || degrees.iter().filter(|&&degree| degree > 1).count() < fewest_shared
        {
            return None;
        }
        let mut groups = Self { all: Vec::new(), holders: BTreeMap::new() };
        for constraints in of_function.values() {
            let group = Group::new(problem, constraints, &degrees);
            if group.shared.len() > MOST_SHARED {
                return None;
            }
            for (place, &variable) in (group.own_count()..).zip(&group.shared) {
                groups.holders.entry(variable).or_default().push((groups.all.len(), place));
            }
            groups.all.push(group);
        }
        Some(groups)
    }

    /// Shares the costs out so that the groups' relaxations nearly agree, and gives each its bound.
    pub fn share_costs(&mut self, budget: &Budget) -> Result<(), Halt> {
        for _ in 0..SWEEPS {
            for group in 0..self.all.len() {
                for variable in self.all[group].shared.clone() {
                    self.move_excess(variable, |holder| f64::from(holder == group));
                }
                self.all[group].relax(budget)?;
            }
        }
        for (variable, holders) in self.holders.clone() {
            self.move_excess(variable, |_| 1.0 / holders.len() as f64);
        }
        Ok(())
    }

    /// Gives each group that has a variable this share of its excess in all of them, with the cost that it
    /// stands for. That leaves each bound true.
    fn move_excess(&mut self, variable: VariableId, share: impl Fn(usize) -> f64) {
        let mut whole = Vec::new();
        for &(group, place) in &self.holders[&variable] {
            let excess = &self.all[group].statement.variables[place].excess;
            whole.resize(excess.len(), 0.0);
            for (whole, excess) in whole.iter_mut().zip(excess) {
                *whole += excess;
            }
        }
        for &(group, place) in &self.holders[&variable] {
            let Variable { costs, excess, .. } = &mut self.all[group].statement.variables[place];
            for (option, whole) in whole.iter().enumerate() {
                costs[option] += share(group) * whole - excess[option];
                excess[option] = share(group) * whole;
            }
        }
    }
}

impl Group {
    fn new(problem: &Problem, constraints: &[ConstraintId], degrees: &[usize]) -> Self {
        let mut scope =
            Vec::from_iter(constraints.iter().flat_map(|&id| &problem.scopes[id]).copied());
        scope.sort_unstable_by_key(|&id| (degrees[id] > 1, id));
        scope.dedup();
        let mut statement = Statement::default();
        let sums = Vec::from_iter(constraints.iter().map(|&id| problem.constraints[id].figure));
        for (figure, &id) in constraints.iter().enumerate() {
            statement.figures.push(problem.figures[sums[figure]].clone());
            statement.constraints.push(Constraint { figure, ..problem.constraints[id] });
        }
        for &id in &scope {
            let whole = &problem.variables[id];
            let slots = Vec::from_iter(sums.iter().map(|sum| whole.sums.binary_search(sum)));
            let mut variable =
                Variable::new((0..sums.len()).collect(), whole.origin.clone(), whole.rank);
            for option in 0..whole.len() {
                let terms =
                    slots.iter().map(|slot| slot.map_or(0.0, |slot| whole.term(option, slot)));
                let cost = whole.costs[option] / degrees[id] as f64;
                variable.push(whole.labels[option], cost, cost, &Vec::from_iter(terms));
            }
            statement.variables.push(variable);
        }
        scope.retain(|&id| degrees[id] > 1);
        Self { statement, shared: scope, bound: 0.0, depth: 0.0 }
    }

    fn own_count(&self) -> usize {
        self.statement.variables.len() - self.shared.len()
    }

    fn relax(&mut self, budget: &Budget) -> Result<(), Halt> {
        let Statement { variables, settled, .. } = &mut self.statement;
        for variable in variables {
            let least = variable.cost_range().low;
            settled.cost += least;
            for cost in &mut variable.costs {
                *cost -= least;
            }
        }
        let (bound, reduced_costs) =
            tree::reduced_costs(Problem::new(self.statement.clone()), budget)?;
        self.bound = self.statement.settled.cost + bound;
        let excesses =
            self.statement.variables.iter_mut().flat_map(|variable| &mut variable.excess);
        for (excess, reduced_cost) in excesses.zip(reduced_costs) {
            *excess = reduced_cost;
        }
        Ok(())
    }

    /// A table that reaches further than the last, and has an entry unless there is no solution.
    pub fn deeper_table(&mut self, step: f64, budget: &Budget) -> Result<Table, Halt> {
        loop {
            self.depth = (DEEPENING * self.depth).max(self.first_depth()).max(step);
            match self.table(budget) {
                Ok(table) if !table.costs.is_empty() => return Ok(table),
                Ok(_) | Err(Halt::Empty) if self.beyond().is_finite() => {}
                Ok(_) => return Err(Halt::Empty),
                Err(halt) => return Err(halt),
            }
        }
    }

    /// The median of what it takes to change one variable.
    fn first_depth(&self) -> f64 {
        let mut changes = Vec::new();
        for variable in &self.statement.variables {
            let mut excess = variable.excess.clone();
            excess.sort_by(f64::total_cmp);
            changes.extend(excess.get(1));
        }
        changes.sort_by(f64::total_cmp);
        changes.get(changes.len() / 2).copied().unwrap_or(0.0)
    }

    fn beyond(&self) -> f64 {
        let dearest: f64 =
            self.statement.variables.iter().map(|variable| variable.cost_range().high).sum();
        let beyond = self.bound + self.depth;
        if beyond > self.statement.settled.cost + dearest + self.depth / 2.0 {
            f64::INFINITY
        } else {
            beyond
        }
    }

    fn table(&self, budget: &Budget) -> Result<Table, Halt> {
        let slack = self.depth + FACET_ROUNDING * (self.bound.abs() + self.depth);
        let problem = Problem::new(Statement { slack, ..self.statement.clone() });
        let merged =
            presolve::into_one(problem, self.shared.len(), budget)?.ok_or(Stop::TooLarge)?;
        let mut options = vec![0; merged.variables.len()];
        let (shared, beyond) = (self.shared.clone(), self.beyond());
        let mut table = Table { merged, shared, options: Vec::new(), costs: Vec::new(), beyond };
        table.fill(&mut options, 0, slack, budget)?;
        Ok(table)
    }
}

impl Table {
    fn width(&self) -> usize {
        self.merged.variables.len()
    }

    /// The option of each shared variable.
    pub fn setting(&self, entry: usize) -> &[usize] {
        &self.options[(entry + 1) * self.width() - self.shared.len()..][..self.shared.len()]
    }

    pub fn solution(&self, entry: usize) -> Solution {
        self.merged.solution(&self.options[entry * self.width()..][..self.width()])
    }

    /// Adds the entries in which the first `settled` shared variables are as in `options`, and the excess of the
    /// others is within `slack`.
    fn fill(
        &mut self,
        options: &mut [usize],
        settled: usize,
        slack: f64,
        budget: &Budget,
    ) -> Result<(), Stop> {
        if settled == self.shared.len() {
            return self.add_cheapest(options, slack, budget);
        }
        let place = self.width() - self.shared.len() + settled;
        for option in 0..self.merged.variables[place].len() {
            let left = slack - self.merged.variables[place].excess[option];
            if left >= 0.0 {
                options[place] = option;
                self.fill(options, settled + 1, left, budget)?;
            }
        }
        Ok(())
    }

    /// Adds the entry of one setting, if it has one below `beyond`.
    fn add_cheapest(
        &mut self,
        options: &mut [usize],
        slack: f64,
        budget: &Budget,
    ) -> Result<(), Stop> {
        let problem = &self.merged;
        let variable = problem.variables.first().filter(|_| self.width() > self.shared.len());
        budget.spend(variable.map_or(1, Variable::len))?;
        // The options of its own variable come cheapest first.
        for option in 0..variable.map_or(1, Variable::len) {
            match variable {
                Some(variable) if variable.excess[option] > slack => continue,
                Some(_) => options[0] = option,
                None => {}
            }
            if problem.constraints.iter().all(|it| problem.sum_at(it.figure, options) <= it.most) {
                let costs =
                    problem.variables.iter().zip(&*options).map(|(it, &option)| it.costs[option]);
                let cost = problem.settled.cost + costs.sum::<f64>();
                if cost < self.beyond {
                    self.costs.push(cost);
                    self.options.extend_from_slice(options);
                }
                break;
            }
        }
        if self.costs.len() > MOST_ENTRIES { Err(Stop::TooLarge) } else { Ok(()) }
    }
}
