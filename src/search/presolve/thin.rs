//! Dominance. An option may go if another costs no more, and is no worse in every sum.
//!
//! A lower term is no worse only in a sum that no constraint falls with. In any other, it must be equal.

use crate::search::problem::{Figure, Variable};

/// For each figure, whether some formula may fall as it rises.
pub fn two_sided(figures: &[Figure]) -> Vec<bool> {
    let mut is_two_sided = vec![false; figures.len()];
    for (id, figure) in figures.iter().enumerate().rev() {
        for (place, &input) in figure.inputs.iter().enumerate() {
            is_two_sided[input] |= is_two_sided[id] || !figure.rises_with(place);
        }
    }
    is_two_sided
}

/// Gathers a variable's options, which must come cheapest first, and lets the dominated ones fall through.
pub struct Sieve {
    pub variable: Variable,
    /// The slots whose terms must be equal.
    exact_slots: Vec<usize>,
    /// For each slot, the least term so far.
    least: Vec<f64>,
    /// With two slots, neither exact: the least second term at each first, where the first rise and the second fall.
    stairs: Option<Vec<[f64; 2]>>,
    /// The option that last dominated one, which is likely to dominate the next.
    last_winner: usize,
    /// The slot that last kept an option from dominating, which is likely to keep the next from it.
    last_obstacle: usize,
    /// The number of comparisons so far.
    pub work: usize,
}

impl Sieve {
    /// `variable` has no options yet.
    pub fn new(mut variable: Variable, is_two_sided: &[bool]) -> Self {
        let slots = 0..variable.sums.len();
        let exact_slots: Vec<usize> =
            slots.filter(|&slot| is_two_sided[variable.sums[slot]]).collect();
        let least = vec![f64::INFINITY; variable.sums.len()];
        variable.is_thin = true;
        let stairs = (least.len() == 2 && exact_slots.is_empty()).then(Vec::new);
        Self { variable, exact_slots, least, stairs, last_winner: 0, last_obstacle: 0, work: 0 }
    }

    /// Whether an option that is kept dominates one with these terms.
    pub fn dominates(&mut self, terms: &[f64]) -> bool {
        if self.variable.len() == 0 || terms.iter().zip(&self.least).any(|(new, least)| new < least)
        {
            return false;
        }
        if let Some(stairs) = &self.stairs {
            let within = stairs.partition_point(|&[first, _]| first <= terms[0]);
            return within > 0 && stairs[within - 1][1] <= terms[1];
        }
        if self.beats(self.last_winner, terms) {
            return true;
        }
        for kept in (0..self.variable.len()).rev() {
            self.work += 1;
            if self.beats(kept, terms) {
                self.last_winner = kept;
                return true;
            }
        }
        false
    }

    fn beats(&mut self, kept: usize, terms: &[f64]) -> bool {
        let kept = self.variable.terms_of(kept);
        if kept.get(self.last_obstacle) > terms.get(self.last_obstacle)
            || self.exact_slots.iter().any(|&slot| kept[slot] != terms[slot])
        {
            return false;
        }
        if let Some(slot) = kept.iter().zip(terms).position(|(kept, new)| kept > new) {
            self.last_obstacle = slot;
            return false;
        }
        true
    }

    pub fn keep(&mut self, label: u32, cost: f64, excess: f64, terms: &[f64]) {
        for (least, &term) in self.least.iter_mut().zip(terms) {
            *least = least.min(term);
        }
        if let Some(stairs) = &mut self.stairs {
            let from = stairs.partition_point(|&[first, _]| first < terms[0]);
            let beaten = stairs[from..].partition_point(|&[_, second]| second >= terms[1]);
            stairs.splice(from..from + beaten, [[terms[0], terms[1]]]);
        }
        self.variable.push(label, cost, excess, terms);
    }
}
