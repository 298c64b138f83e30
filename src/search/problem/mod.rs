//! The one form in which every method sees a study.
//!
//! A problem has *variables*, each of which takes one of its *options*. An option has a cost, and adds a
//! term to some *sums*. Sums are the simplest *figures*; the others are [formulas](Formula) over earlier
//! figures. A *constraint* caps one figure. The best solution is the cheapest that meets them all.

mod caps;
mod domains;
mod form;
mod products;
mod range;
mod row;
mod variable;

pub use domains::{Domains, Empty};
pub use form::{Form, Mix, Point};
pub use range::Range;
pub use row::Row;
pub use variable::{Origin, Rank, Variable};

use super::formula::Formula;
use super::margins::SAME_COST;

/// An index into a problem's variables.
pub type VariableId = usize;
/// An index into a problem's figures.
pub type FigureId = usize;
/// An index into a problem's constraints.
pub type ConstraintId = usize;

#[derive(Debug, Clone)]
pub struct Figure {
    pub formula: Formula,
    /// Each comes before this figure.
    pub inputs: Vec<FigureId>,
}

impl Figure {
    /// A sum that starts from `constant`.
    pub fn sum(constant: f64) -> Self {
        Self { formula: Formula::Sum(constant), inputs: Vec::new() }
    }

    pub fn is_sum(&self) -> bool {
        matches!(self.formula, Formula::Sum(_))
    }
}

#[derive(Debug, Clone, Copy)]
pub struct Constraint {
    pub figure: FigureId,
    pub most: f64,
    /// The function whose target it is. This guides merging and branching, and no proof rests on it.
    pub function: Option<usize>,
    /// Whether a later question may lower its cap. Until then it never counts as met.
    pub is_open: bool,
    /// Of a risk, the lifetime of its mission over that of `mission`, in which hazards are compared.
    pub scale: f64,
}

impl Constraint {
    pub fn new(figure: FigureId, most: f64, function: Option<usize>) -> Self {
        Self { figure, most, function, is_open: false, scale: 1.0 }
    }

    /// Whether it is among the open risks, of which the highest is a design's.
    pub fn is_risk(&self) -> bool {
        self.is_open && self.function.is_some()
    }
}

/// Options for some variables, in the numbering that their [`Origin`] has.
#[derive(Debug, Clone, Default)]
pub struct Solution {
    pub cost: f64,
    pub picks: Vec<(u32, u32)>,
}

impl Solution {
    pub fn add(&mut self, other: &Self) {
        self.cost += other.cost;
        self.picks.extend_from_slice(&other.picks);
    }

    /// The option of each of the variables `0..count`.
    pub fn options(&self, count: usize) -> Vec<usize> {
        let mut options = vec![0; count];
        for &(variable, option) in &self.picks {
            options[variable as usize] = option as usize;
        }
        options
    }
}

/// What a problem states. [`Problem::new`] adds the tables that are worked out from it.
#[derive(Debug, Clone, Default)]
pub struct Statement {
    pub variables: Vec<Variable>,
    pub figures: Vec<Figure>,
    pub constraints: Vec<Constraint>,
    /// The variables that presolve has fixed, and the cost that every solution has.
    pub settled: Solution,
    /// Whether every cost is a whole number.
    pub has_whole_costs: bool,
    /// In a solution of interest, the options' [`Variable::excess`] sums to at most this.
    pub slack: f64,
}

impl Statement {
    /// Adds a sum with these terms for each option of some variables, and caps it.
    pub fn cap_new_sum(&mut self, constant: f64, columns: &[(VariableId, Vec<f64>)], most: f64) {
        let figure = self.figures.len();
        self.figures.push(Figure::sum(constant));
        self.constraints.push(Constraint::new(figure, most, None));
        for (id, column) in columns {
            let variable = &mut self.variables[*id];
            let mut terms = Vec::with_capacity(variable.terms.len() + column.len());
            for (option, &term) in column.iter().enumerate() {
                terms.extend_from_slice(variable.terms_of(option));
                terms.push(term);
            }
            variable.terms = terms;
            variable.sums.push(figure);
        }
    }
}

/// A variable's part in a sum.
#[derive(Debug, Clone, Copy)]
pub struct Member {
    pub variable: VariableId,
    /// The sum's place among those of the variable.
    pub slot: usize,
}

#[derive(Debug, Clone)]
pub struct Problem {
    statement: Statement,
    /// For each figure; empty unless it is a sum.
    pub members: Vec<Vec<Member>>,
    /// For each constraint, its figure and all that this rests on, rising.
    pub cones: Vec<Vec<FigureId>>,
    /// For each constraint, the variables that it depends on, rising.
    pub scopes: Vec<Vec<VariableId>>,
    /// For each variable, the constraints that depend on it, rising.
    pub watchers: Vec<Vec<ConstraintId>>,
    /// Where each variable's options start in a list of all options; last, their number.
    pub first_option: Vec<usize>,
    /// Where each variable's sums start in a list of all slots; last, their number.
    first_slot: Vec<usize>,
}

impl std::ops::Deref for Problem {
    type Target = Statement;

    fn deref(&self) -> &Statement {
        &self.statement
    }
}

impl Problem {
    /// A variable that so many functions share is a *hub*.
    pub const HUB_FUNCTIONS: usize = 3;

    pub fn new(statement: Statement) -> Self {
        let mut members = vec![Vec::new(); statement.figures.len()];
        let (mut first_option, mut first_slot) = (vec![0], vec![0]);
        for (id, variable) in statement.variables.iter().enumerate() {
            for (slot, &sum) in variable.sums.iter().enumerate() {
                members[sum].push(Member { variable: id, slot });
            }
            first_option.push(first_option[id] + variable.len());
            first_slot.push(first_slot[id] + variable.sums.len());
        }
        let (mut cones, mut scopes) = (Vec::new(), Vec::new());
        let mut watchers = vec![Vec::new(); statement.variables.len()];
        let mut last_seen_by = vec![usize::MAX; statement.figures.len()];
        for (id, constraint) in statement.constraints.iter().enumerate() {
            let (mut cone, mut scope) = (vec![constraint.figure], Vec::new());
            let mut done = 0;
            while let Some(&figure) = cone.get(done) {
                done += 1;
                for &input in &statement.figures[figure].inputs {
                    if std::mem::replace(&mut last_seen_by[input], id) != id {
                        cone.push(input);
                    }
                }
                for member in &members[figure] {
                    if watchers[member.variable].last() != Some(&id) {
                        watchers[member.variable].push(id);
                        scope.push(member.variable);
                    }
                }
            }
            cone.sort_unstable();
            scope.sort_unstable();
            cones.push(cone);
            scopes.push(scope);
        }
        Self { statement, members, cones, scopes, watchers, first_option, first_slot }
    }

    pub fn into_statement(self) -> Statement {
        self.statement
    }

    /// Makes some variables outside the problem part of each of its solutions.
    pub fn settle(&mut self, others: &Solution) {
        self.statement.settled.add(others);
    }

    /// The same problem, whose solutions name its own variables and options, and nothing else.
    pub fn restated(&self) -> Self {
        let mut problem = self.clone();
        problem.statement.settled = Solution::default();
        for (id, variable) in problem.statement.variables.iter_mut().enumerate() {
            variable.restate(id);
        }
        problem
    }

    /// The highest cost that is cheaper than `cost` by more than rounding.
    pub fn cheaper_than(&self, cost: f64) -> f64 {
        if self.has_whole_costs {
            cost - 1.0
        } else {
            cost - (SAME_COST * cost).max(f64::MIN_POSITIVE)
        }
    }

    /// Every solution costs what is settled and a multiple of this, unless it is zero.
    pub fn cost_step(&self) -> f64 {
        let mut divisor = 0;
        for variable in self.variables.iter().filter(|_| self.has_whole_costs) {
            for &cost in &variable.costs {
                let mut other = cost as u64;
                while other > 0 && divisor != 1 {
                    (divisor, other) = (other, divisor % other);
                }
            }
        }
        divisor as f64
    }

    /// The number of options of all variables.
    pub fn option_count(&self) -> usize {
        self.first_option[self.variables.len()]
    }

    /// A measure of the work that one pass over the problem takes.
    pub fn size(&self) -> usize {
        let terms: usize = self.variables.iter().map(|variable| variable.terms.len()).sum();
        terms + self.option_count() + self.figures.len()
    }

    pub fn is_linear(&self, constraint: ConstraintId) -> bool {
        self.figures[self.constraints[constraint].figure].is_sum()
    }

    pub fn is_all_linear(&self) -> bool {
        (0..self.constraints.len()).all(|constraint| self.is_linear(constraint))
    }

    /// Those of a sum, or of the sum that ends a total.
    pub fn members_within(&self, figure: FigureId) -> &[Member] {
        &self.members[self.sum_within(figure)]
    }

    /// The last input of a total, which is its sum if it has one. Of any other figure, itself.
    pub fn sum_within(&self, figure: FigureId) -> FigureId {
        match (&self.figures[figure].formula, self.figures[figure].inputs.last()) {
            (Formula::Total, Some(&last)) => last,
            _ => figure,
        }
    }

    /// The most that its variables can cost.
    pub fn dearest(&self) -> f64 {
        self.variables.iter().map(|variable| variable.cost_range().high).sum()
    }

    /// The value of a sum if each variable takes its entry of `options`.
    pub fn sum_at(&self, sum: FigureId, options: &[usize]) -> f64 {
        let mut value = self.figures[sum].formula.constant();
        for member in &self.members[sum] {
            value += self.variables[member.variable].term(options[member.variable], member.slot);
        }
        value
    }

    /// The value of every figure if each variable takes its entry of `options`.
    pub fn values_at(&self, options: &[usize]) -> Vec<Range> {
        let mut values: Vec<Range> = Vec::with_capacity(self.figures.len());
        for (id, figure) in self.figures.iter().enumerate() {
            let value =
                if figure.is_sum() { self.sum_at(id, options) } else { figure.least(&values) };
            values.push(Range::point(value));
        }
        values
    }

    /// The constraints that these options break.
    pub fn broken_by(&self, options: &[usize]) -> Vec<ConstraintId> {
        let values = self.values_at(options);
        let mut broken = Vec::new();
        for (id, constraint) in self.constraints.iter().enumerate() {
            if values[constraint.figure].low > constraint.most {
                broken.push(id);
            }
        }
        broken
    }

    /// The solution in which each variable takes its entry of `options`.
    pub fn solution(&self, options: &[usize]) -> Solution {
        let mut solution = self.settled.clone();
        for (variable, &option) in self.variables.iter().zip(options) {
            variable.pick(option, &mut solution);
        }
        solution
    }

    pub fn is_hub(&self, variable: VariableId) -> bool {
        self.variables[variable].rank > Rank::Plain
            || self.functions_of(variable, |_| true).len() >= Self::HUB_FUNCTIONS
    }

    /// The functions whose constraints, among those that `counts` accepts, depend on a variable.
    pub fn functions_of(
        &self,
        variable: VariableId,
        counts: impl Fn(ConstraintId) -> bool,
    ) -> Vec<usize> {
        let mut functions = Vec::new();
        for &constraint in &self.watchers[variable] {
            if counts(constraint) {
                functions.extend(self.constraints[constraint].function);
            }
        }
        functions.sort_unstable();
        functions.dedup();
        functions
    }
}
