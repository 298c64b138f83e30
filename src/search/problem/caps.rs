//! What a question changes in a problem whose risks are open.

use super::{ConstraintId, Problem, Range};

impl Problem {
    /// Lowers the cap on each risk. They stay open.
    pub fn cap_risks(&mut self, most: f64) {
        for constraint in &mut self.statement.constraints {
            if constraint.is_risk() {
                constraint.most = constraint.most.min(most * constraint.scale);
            }
        }
    }

    /// Caps the use of the open resource, if there is one, for good.
    pub fn cap_use(&mut self, most: f64) {
        for constraint in &mut self.statement.constraints {
            if constraint.is_open && !constraint.is_risk() {
                (constraint.most, constraint.is_open) = (constraint.most.min(most), false);
            }
        }
    }

    /// The same problem with its caps final.
    pub fn closed(mut self) -> Self {
        for constraint in &mut self.statement.constraints {
            constraint.is_open = false;
        }
        self
    }

    /// The highest of the risks, among the values of all figures.
    pub fn risk(&self, values: &[Range]) -> f64 {
        let risks = self.constraints.iter().filter(|constraint| constraint.is_risk());
        risks.map(|constraint| values[constraint.figure].low / constraint.scale).fold(0.0, f64::max)
    }

    /// The constraint on the risk, if there is just one and it is a sum.
    pub fn only_risk(&self) -> Option<ConstraintId> {
        let mut risks = (0..self.constraints.len()).filter(|&id| self.constraints[id].is_risk());
        risks.next().filter(|&id| risks.next().is_none() && self.is_linear(id))
    }

    /// The closed problem whose costs are the terms of a sum, and in which the old costs have a cap.
    /// That sum's own cap is left to the cutoff.
    pub fn minimizing(self, constraint: ConstraintId, most_cost: f64) -> Self {
        let sum = self.constraints[constraint].figure;
        let mut statement = self.closed().into_statement();
        statement.constraints.remove(constraint);
        let mut old_costs = Vec::new();
        for (id, variable) in statement.variables.iter_mut().enumerate() {
            let slot = variable.sums.binary_search(&sum);
            let terms = (0..variable.len())
                .map(|option| slot.map_or(0.0, |slot| variable.term(option, slot)))
                .collect();
            old_costs.push((id, std::mem::replace(&mut variable.costs, terms)));
            variable.is_thin = false;
        }
        let constant = statement.figures[sum].formula.constant();
        let settled_cost = std::mem::replace(&mut statement.settled.cost, constant);
        statement.cap_new_sum(settled_cost, &old_costs, most_cost);
        statement.has_whole_costs = false;
        Self::new(statement)
    }
}
