//! Linear inequalities over the options of some variables.

use super::form::{Bend, Shape};
use super::{Domains, Form, Member, Problem, Range, VariableId};
use crate::search::margins::ROUNDING;

/// Σ term ≤ room, with a term for each option of some variables. No term is negative.
#[derive(Debug, Clone, Default)]
pub struct Row {
    /// Rising.
    variables: Vec<VariableId>,
    /// Where the terms of each of those start; last, their number.
    starts: Vec<usize>,
    terms: Vec<f64>,
    pub room: f64,
    /// The largest live term.
    pub largest: f64,
}

impl Row {
    pub fn new(problem: &Problem, domains: &Domains, form: &Form) -> Self {
        let mut row = Self { starts: vec![0], room: form.most, ..Self::default() };
        let mut magnitude = form.magnitude;
        // Terms are taken from the end of their span that is best for the row, so none is negative.
        let mut shares: Vec<Share> = Vec::new();
        for &(sum, weight) in &form.weights {
            let constant = weight * problem.figures[sum].formula.constant();
            row.room -= constant;
            magnitude += constant.abs();
            for member in &problem.members[sum] {
                let span = domains.spans(problem, member.variable)[member.slot];
                let best = if weight > 0.0 { span.low } else { span.high };
                row.room -= weight * best;
                magnitude += (weight * best).abs();
                if !span.is_point() {
                    shares.push(Share { member: *member, weight, best, shape: Shape::Straight });
                }
            }
        }
        for &(Bend { member, shape }, weight) in &form.bends {
            let best = domains.spans(problem, member.variable)[member.slot].low;
            shares.push(Share { member, weight, best, shape });
        }
        shares.sort_by_key(|share| share.member.variable);
        for shares in shares.chunk_by(|a, b| a.member.variable == b.member.variable) {
            let least = row.add_variable(problem, domains, shares);
            row.room -= least;
            magnitude += least;
        }
        row.room += ROUNDING * magnitude;
        row
    }

    /// `columns` have a term for each option of their variable.
    pub fn of_columns(mut columns: Vec<(VariableId, Vec<f64>)>, room: f64) -> Self {
        let mut row =
            Self { starts: vec![0], room: room + ROUNDING * room.abs(), ..Self::default() };
        columns.sort_by_key(|&(variable, _)| variable);
        for (variable, terms) in columns {
            row.largest = terms.iter().copied().fold(row.largest, f64::max);
            row.variables.push(variable);
            row.terms.extend(terms);
            row.starts.push(row.terms.len());
        }
        row
    }

    /// How far some mixes of options exceed its room.
    pub fn excess(&self, mixes: &[super::Mix]) -> f64 {
        let mut taken = 0.0;
        for (variable, terms) in self.entries() {
            for &(option, share) in &mixes[variable] {
                taken += share * terms[option];
            }
        }
        taken - self.room
    }

    /// Returns what was taken off each of its terms, so that the least is zero.
    fn add_variable(&mut self, problem: &Problem, domains: &Domains, shares: &[Share]) -> f64 {
        let id = shares[0].member.variable;
        let (variable, start) = (&problem.variables[id], self.terms.len());
        self.terms.resize(start + variable.len(), 0.0);
        let mut range = Range::EMPTY;
        for option in domains.live(problem, id) {
            let (terms, mut total) = (variable.terms_of(option), 0.0);
            for share in shares {
                total += share.weight * share.shape.of(terms[share.member.slot] - share.best);
            }
            self.terms[start + option] = total;
            range.include(total);
        }
        for option in domains.live(problem, id) {
            self.terms[start + option] -= range.low;
        }
        self.variables.push(id);
        self.starts.push(self.terms.len());
        self.largest = self.largest.max(range.width());
        range.low
    }

    /// The same inequality with a largest term of one, or of less where the room is larger.
    pub fn scaled(mut self) -> Self {
        let scale = self.largest.max(self.room.abs());
        if scale > 0.0 {
            for term in &mut self.terms {
                *term /= scale;
            }
            (self.room, self.largest) = (self.room / scale, self.largest / scale);
        }
        self
    }

    /// Each of its variables, with a term for each option.
    pub fn entries(&self) -> impl Iterator<Item = (VariableId, &[f64])> {
        let terms = self.starts.windows(2).map(|ends| &self.terms[ends[0]..ends[1]]);
        self.variables.iter().copied().zip(terms)
    }

    /// A variable's term for each option, unless all are zero.
    pub fn terms_of(&self, variable: VariableId) -> Option<&[f64]> {
        let at = self.variables.binary_search(&variable).ok()?;
        Some(&self.terms[self.starts[at]..self.starts[at + 1]])
    }
}

/// What one slot of a variable adds to a row: weight · shape(term − best).
struct Share {
    member: Member,
    shape: Shape,
    weight: f64,
    best: f64,
}
