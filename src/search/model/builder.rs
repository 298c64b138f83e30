//! Writes a problem down piece by piece, and ties its variables together by conditions.

use crate::search::formula::Formula;
use crate::search::problem::{
    Constraint, ConstraintId, Figure, FigureId, Origin, Rank, Statement, Variable, VariableId,
};
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;
use std::rc::Rc;
use std::sync::Arc;

/// Something that a solution makes true or false.
#[derive(Debug, Clone, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Condition {
    Always,
    Never,
    /// The variable takes one of the marked options. Some are marked and some are not.
    Among(VariableId, Rc<[bool]>),
}

impl Condition {
    pub fn not(&self) -> Self {
        match self {
            Self::Always => Self::Never,
            Self::Never => Self::Always,
            Self::Among(variable, marks) => {
                Self::Among(*variable, marks.iter().map(|is| !is).collect())
            }
        }
    }

    pub fn holds(&self, options: &[usize]) -> bool {
        match self {
            Self::Always => true,
            Self::Never => false,
            Self::Among(variable, marks) => marks[options[*variable]],
        }
    }
}

struct Draft {
    rank: Rank,
    costs: Vec<f64>,
    /// Its terms in each sum, of which one may come several times.
    columns: Vec<(FigureId, Vec<f64>)>,
}

#[derive(Default)]
pub struct Builder {
    variables: Vec<Draft>,
    figures: Vec<Figure>,
    constraints: Vec<Constraint>,
    /// The condition that stands for each set of conditions of which one must hold.
    unions: FxHashMap<Vec<Condition>, Condition>,
    indicators: FxHashMap<Condition, FigureId>,
}

impl Builder {
    /// A variable with an option for each cost.
    pub fn variable(&mut self, rank: Rank, costs: Vec<f64>) -> VariableId {
        self.variables.push(Draft { rank, costs, columns: Vec::new() });
        self.variables.len() - 1
    }

    pub fn option_count(&self, variable: VariableId) -> usize {
        self.variables[variable].costs.len()
    }

    /// That the variable takes an option which `accepts` accepts.
    pub fn among(&self, variable: VariableId, accepts: impl FnMut(usize) -> bool) -> Condition {
        let marks: Rc<[bool]> = (0..self.option_count(variable)).map(accepts).collect();
        match (marks.contains(&true), marks.contains(&false)) {
            (false, _) => Condition::Never,
            (true, false) => Condition::Always,
            (true, true) => Condition::Among(variable, marks),
        }
    }

    pub fn is(&self, variable: VariableId, option: usize) -> Condition {
        self.among(variable, |other| other == option)
    }

    pub fn formula(&mut self, formula: Formula, inputs: Vec<FigureId>) -> FigureId {
        self.figures.push(Figure { formula, inputs });
        self.figures.len() - 1
    }

    /// A sum with no terms yet.
    pub fn sum(&mut self) -> FigureId {
        self.formula(Formula::Sum(0.0), Vec::new())
    }

    pub fn total(&mut self, inputs: Vec<FigureId>) -> FigureId {
        if let [only] = inputs[..] { only } else { self.formula(Formula::Total, inputs) }
    }

    /// Adds a term for each option of a variable to a sum.
    pub fn add(
        &mut self,
        sum: FigureId,
        variable: VariableId,
        terms: impl IntoIterator<Item = f64>,
    ) {
        let terms = Vec::from_iter(terms);
        debug_assert_eq!(terms.len(), self.option_count(variable));
        if terms.iter().any(|&term| term != 0.0) {
            self.variables[variable].columns.push((sum, terms));
        }
    }

    pub fn add_if(&mut self, sum: FigureId, condition: &Condition, term: f64) {
        match condition {
            Condition::Always => {
                let formula = &mut self.figures[sum].formula;
                *formula = Formula::Sum(formula.constant() + term);
            }
            Condition::Never => {}
            Condition::Among(variable, marks) => {
                self.add(sum, *variable, marks.iter().map(|&is| if is { term } else { 0.0 }));
            }
        }
    }

    pub fn constrain(&mut self, constraint: Constraint) {
        self.constraints.push(constraint);
    }

    /// Caps a figure for a target of a function.
    pub fn target(&mut self, function: usize, figure: FigureId, most: f64) {
        self.constrain(Constraint::new(figure, most, Some(function)));
    }

    /// Adds a cost to the marked options of a variable.
    pub fn charge(&mut self, variable: VariableId, marks: &[bool], cost: f64) {
        for (of_option, _) in
            self.variables[variable].costs.iter_mut().zip(marks).filter(|&(_, &is)| is)
        {
            *of_option += cost;
        }
    }

    /// Caps a figure that is no target of a function.
    pub fn cap(&mut self, figure: FigureId, most: f64) -> ConstraintId {
        self.constrain(Constraint::new(figure, most, None));
        self.constraints.len() - 1
    }

    /// Σ weight · [condition] ≤ most
    pub fn row(&mut self, terms: &[(&Condition, f64)], most: f64) {
        let sum = self.sum();
        for &(condition, weight) in terms {
            self.add_if(sum, condition, weight);
        }
        self.cap(sum, most);
    }

    pub fn imply(&mut self, given: &Condition, then: &Condition) {
        if *given != Condition::Never && *then != Condition::Always && given != then {
            self.row(&[(given, 1.0), (then, -1.0)], 0.0);
        }
    }

    pub fn equate(&mut self, first: &Condition, second: &Condition) {
        self.imply(first, second);
        self.imply(second, first);
    }

    /// That at least one of them holds. Conditions on several variables get a new one.
    pub fn any_of(&mut self, conditions: &[Condition]) -> Condition {
        let mut by_variable = BTreeMap::<VariableId, Vec<&[bool]>>::new();
        for condition in conditions {
            match condition {
                Condition::Always => return Condition::Always,
                Condition::Never => {}
                Condition::Among(variable, marks) => {
                    by_variable.entry(*variable).or_default().push(marks)
                }
            }
        }
        let mut members = Vec::new();
        for (variable, all) in by_variable {
            members.push(self.among(variable, |option| all.iter().any(|marks| marks[option])));
        }
        if members.contains(&Condition::Always) {
            return Condition::Always;
        }
        if members.len() <= 1 {
            return members.pop().unwrap_or(Condition::Never);
        }
        if let Some(known) = self.unions.get(&members) {
            return known.clone();
        }
        let variable = self.variable(Rank::Link, vec![0.0; 2]);
        let union = self.is(variable, 1);
        let mut terms = vec![(&union, 1.0)];
        for member in &members {
            self.imply(member, &union);
            terms.push((member, -1.0));
        }
        self.row(&terms, 0.0);
        self.unions.insert(members, union.clone());
        union
    }

    pub fn all_of(&mut self, conditions: &[Condition]) -> Condition {
        self.any_of(&Vec::from_iter(conditions.iter().map(Condition::not))).not()
    }

    /// The figure of the one arm whose condition holds. The conditions are on one variable, and exactly
    /// one of them holds for each of its options.
    pub fn choice(&mut self, arms: &[(Condition, FigureId)]) -> FigureId {
        let mut inputs = Vec::new();
        for (condition, figure) in arms {
            if *condition == Condition::Always {
                return *figure;
            }
            if !self.indicators.contains_key(condition) {
                let sum = self.sum();
                self.add_if(sum, condition, 1.0);
                self.indicators.insert(condition.clone(), sum);
            }
            inputs.extend([self.indicators[condition], *figure]);
        }
        self.formula(Formula::Choice, inputs)
    }

    /// The figure if the condition holds, and else zero.
    pub fn only_if(&mut self, condition: &Condition, figure: FigureId) -> FigureId {
        let zero = self.sum();
        self.choice(&[(condition.clone(), figure), (condition.not(), zero)])
    }

    pub fn finish(self) -> Statement {
        let mut variables = Vec::new();
        for (id, Draft { rank, costs, columns }) in self.variables.into_iter().enumerate() {
            let mut sums = Vec::from_iter(columns.iter().map(|&(sum, _)| sum));
            sums.sort_unstable();
            sums.dedup();
            let mut terms = vec![0.0; sums.len() * costs.len()];
            for (sum, column) in columns {
                let slot = sums.partition_point(|&other| other < sum);
                for (option, term) in column.into_iter().enumerate() {
                    terms[option * sums.len() + slot] += term;
                }
            }
            let (excess, labels) = (vec![0.0; costs.len()], (0..costs.len() as u32).collect());
            let origin = Arc::new(Origin::Stated(id));
            variables.push(Variable {
                sums,
                costs,
                excess,
                terms,
                labels,
                origin,
                rank,
                is_thin: false,
            });
        }
        let (figures, constraints) = (self.figures, self.constraints);
        Statement { variables, figures, constraints, ..Statement::default() }
    }
}
