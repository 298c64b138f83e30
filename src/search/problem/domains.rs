//! The options that are left, the ranges that follow from them, and the options that those rule out.

use super::{ConstraintId, FigureId, Problem, Range, VariableId};
use crate::search::margins::ROUNDING;

/// No solution of interest is left.
#[derive(Debug, Clone, Copy)]
pub struct Empty;

#[derive(Debug, Clone)]
pub struct Domains {
    /// For each option of each variable; see [`Problem::first_option`].
    pub is_live: Vec<bool>,
    /// For each variable, the number of its live options.
    pub sizes: Vec<usize>,
    /// For each slot of each variable, the range of the terms of its live options.
    spans: Vec<Range>,
    /// For each figure, a range that holds its value whichever live options are taken.
    pub ranges: Vec<Range>,
    /// For each constraint, whether it holds whichever live options are taken.
    pub is_met: Vec<bool>,
    /// The variables that have lost options since the ranges were worked out.
    changed: Vec<VariableId>,
    /// Whether nothing has been worked out yet.
    is_new: bool,
}

impl Domains {
    /// Every option is live. The ranges are known only after [`Self::narrow`].
    pub fn new(problem: &Problem) -> Self {
        let count = problem.variables.len();
        Self {
            is_live: vec![true; problem.option_count()],
            sizes: problem.variables.iter().map(|variable| variable.len()).collect(),
            spans: vec![Range::EMPTY; problem.first_slot[count]],
            ranges: vec![Range::EMPTY; problem.figures.len()],
            is_met: vec![false; problem.constraints.len()],
            changed: (0..count).collect(),
            is_new: true,
        }
    }

    /// A variable's live options, rising.
    pub fn live<'a>(
        &'a self,
        problem: &Problem,
        variable: VariableId,
    ) -> impl DoubleEndedIterator<Item = usize> + use<'a> {
        let [first, end] = [variable, variable + 1].map(|at| problem.first_option[at]);
        (0..end - first).filter(move |option| self.is_live[first + option])
    }

    /// The range of a variable's live terms in each of its slots.
    pub fn spans(&self, problem: &Problem, variable: VariableId) -> &[Range] {
        &self.spans[problem.first_slot[variable]..problem.first_slot[variable + 1]]
    }

    /// Whether options have gone since the last [`Self::narrow`].
    pub fn has_changed(&self) -> bool {
        !self.changed.is_empty()
    }

    /// Takes out the options of a variable that `keeps` refuses.
    pub fn retain(
        &mut self,
        problem: &Problem,
        variable: VariableId,
        mut keeps: impl FnMut(usize) -> bool,
    ) {
        let [first, end] = [variable, variable + 1].map(|at| problem.first_option[at]);
        let before = self.sizes[variable];
        for (option, is_live) in self.is_live[first..end].iter_mut().enumerate() {
            if *is_live && !keeps(option) {
                *is_live = false;
                self.sizes[variable] -= 1;
            }
        }
        if self.sizes[variable] < before {
            self.changed.push(variable);
        }
    }

    /// Takes out each option that breaks a constraint with all other variables at their best, until
    /// there is none (Savelsbergh 1994).
    pub fn narrow(&mut self, problem: &Problem) -> Result<(), Empty> {
        while self.is_new || self.has_changed() {
            let has_moved = self.update_ranges(problem)?;
            for (id, constraint) in problem.constraints.iter().enumerate() {
                if self.is_met[id] || !has_moved[constraint.figure] {
                    continue;
                }
                let range = self.ranges[constraint.figure];
                if range.low > constraint.most {
                    return Err(Empty);
                }
                if range.high <= constraint.most {
                    self.is_met[id] = !constraint.is_open;
                } else if problem.is_linear(id) {
                    self.narrow_by_sum(problem, constraint.figure, constraint.most);
                } else {
                    self.narrow_by_formula(problem, id);
                }
            }
        }
        Ok(())
    }

    /// Returns for each figure whether its range, or that of an input, has moved.
    fn update_ranges(&mut self, problem: &Problem) -> Result<Vec<bool>, Empty> {
        let mut has_moved = vec![std::mem::take(&mut self.is_new); problem.figures.len()];
        let mut changed = std::mem::take(&mut self.changed);
        changed.sort_unstable();
        changed.dedup();
        let mut spans = Vec::new();
        for id in changed {
            if self.sizes[id] == 0 {
                return Err(Empty);
            }
            let variable = &problem.variables[id];
            spans.clear();
            spans.resize(variable.sums.len(), Range::EMPTY);
            for option in self.live(problem, id) {
                for (span, &term) in spans.iter_mut().zip(variable.terms_of(option)) {
                    span.include(term);
                }
            }
            let old_spans = &mut self.spans[problem.first_slot[id]..];
            for ((old, &new), &sum) in old_spans.iter_mut().zip(&spans).zip(&variable.sums) {
                has_moved[sum] |= std::mem::replace(old, new) != new;
            }
        }
        for (id, figure) in problem.figures.iter().enumerate() {
            has_moved[id] = has_moved[id] || figure.inputs.iter().any(|&input| has_moved[input]);
            if !has_moved[id] {
                continue;
            }
            self.ranges[id] = match figure.is_sum() {
                true => self.range_of_sum(problem, id),
                false => figure.range(&self.ranges),
            };
        }
        Ok(has_moved)
    }

    fn range_of_sum(&self, problem: &Problem, sum: FigureId) -> Range {
        let mut range = Range::point(problem.figures[sum].formula.constant());
        for member in &problem.members[sum] {
            let span = self.spans[problem.first_slot[member.variable] + member.slot];
            range.low += span.low;
            range.high += span.high;
        }
        range
    }

    fn narrow_by_sum(&mut self, problem: &Problem, sum: FigureId, most: f64) {
        let mut magnitude = most.abs() + problem.figures[sum].formula.constant().abs();
        for member in &problem.members[sum] {
            magnitude += self.spans(problem, member.variable)[member.slot].low.abs();
        }
        let room = most - self.ranges[sum].low + ROUNDING * magnitude;
        for member in &problem.members[sum] {
            let span = self.spans(problem, member.variable)[member.slot];
            if span.width() > room {
                let variable = &problem.variables[member.variable];
                let fits = |option| variable.term(option, member.slot) - span.low <= room;
                self.retain(problem, member.variable, fits);
            }
        }
    }

    /// From the top downward, each formula hands its cap on to its inputs.
    fn narrow_by_formula(&mut self, problem: &Problem, constraint: ConstraintId) {
        let cone = &problem.cones[constraint];
        let mut caps = vec![f64::INFINITY; cone.len()];
        caps[cone.len() - 1] = problem.constraints[constraint].most;
        for (at, &id) in cone.iter().enumerate().rev() {
            let (figure, most) = (&problem.figures[id], caps[at]);
            if most >= self.ranges[id].high {
                continue;
            }
            if figure.is_sum() {
                self.narrow_by_sum(problem, id, most);
                continue;
            }
            for (input, cap) in figure.inputs.iter().zip(figure.caps(&self.ranges, most)) {
                let place = cone.partition_point(|other| other < input);
                caps[place] = caps[place].min(cap);
            }
        }
    }

    /// The least that a constraint's figure can be with this option. For a
    /// constraint that is no sum this is sharper than its caps, and dearer. `scratch` has an entry
    /// for each figure.
    pub fn least_with(
        &self,
        problem: &Problem,
        constraint: ConstraintId,
        (variable, option): (VariableId, usize),
        scratch: &mut [Range],
    ) -> f64 {
        let cone = &problem.cones[constraint];
        let (sums, spans) = (&problem.variables[variable].sums, self.spans(problem, variable));
        let terms = problem.variables[variable].terms_of(option);
        let mut slot = 0;
        for &id in cone {
            let (figure, mut range) = (&problem.figures[id], self.ranges[id]);
            while sums.get(slot).is_some_and(|&sum| sum < id) {
                slot += 1;
            }
            if sums.get(slot) == Some(&id) {
                range.low += terms[slot] - spans[slot].low;
                range.high = range.low.max(range.high - (spans[slot].high - terms[slot]));
            } else if figure.inputs.iter().any(|&input| scratch[input] != self.ranges[input]) {
                range.low = figure.least(scratch);
            }
            scratch[id] = range;
        }
        scratch[problem.constraints[constraint].figure].low
    }
}
