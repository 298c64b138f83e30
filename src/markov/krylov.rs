//! BiCGSTAB (van der Vorst, 1992) with a proof, for a large class that mixes slowly.
//!
//! The method subtracts, and nothing rests on it but speed. The inverse of A = −Q has no negative
//! entry, so an x with |b − A·x| ≤ ε·b in every state is within a relative ε of the solution in every
//! state. That residual is computed in twice the working precision, and x is refined until it holds.

use super::sparse::{Sparse, dot};
use ndarray::{Array1, azip};

const REFINEMENTS: usize = 8;

/// What each state collects until it leaves `part`, if `most` iterations prove it to `tolerance`.
pub(super) fn solve(
    part: &Sparse,
    reward: &[f64],
    mut most: usize,
    tolerance: f64,
) -> Option<Vec<f64>> {
    let mut system = Preconditioned::new(part);
    let mut solution = vec![Wide::default(); part.states()];
    let (mut residual, mut error) = (reward.to_vec(), 1.0);
    for _ in 0..REFINEMENTS {
        let wanted = (0.02 * tolerance / error).max(1e-13);
        let correction = system.solve(&residual, wanted, &mut most);
        solution.iter_mut().zip(correction).for_each(|(x, step)| *x = x.plus(step).tidy());
        let before = std::mem::take(&mut error);
        for (state, slot) in residual.iter_mut().enumerate() {
            let (value, doubt) = residual_of(part, state, reward[state], &solution);
            *slot = value;
            // Written so that a NaN counts as a failure.
            let relative = (value.abs() + doubt) / reward[state];
            error = if relative.is_finite() { error.max(relative) } else { f64::INFINITY };
        }
        if error <= tolerance {
            return Some(solution.iter().map(|x| x.high).collect());
        }
        if most == 0 || error >= before {
            break;
        }
    }
    None
}

/// One entry of b − A·x, and a bound on its rounding error.
fn residual_of(part: &Sparse, state: usize, reward: f64, x: &[Wide]) -> (f64, f64) {
    let wide = x[state];
    let mut sum = Wide { high: reward, low: 0.0 }.plus_product(-part.leak[state], wide);
    let (mut size, mut terms) = (part.leak[state] * wide.high.abs(), 2.0);
    for (to, rate) in part.row(state) {
        let gain = Wide { high: x[to].high, low: x[to].low - wide.low }.plus(-wide.high);
        sum = sum.plus_product(rate, gain);
        size += rate * (x[to].high.abs() + wide.high.abs());
        terms += 1.0;
    }
    (sum.high + sum.low, (terms * f64::EPSILON).powi(2) * (reward + size))
}

/// A number as the sum of two floats.
#[derive(Clone, Copy, Default)]
struct Wide {
    high: f64,
    low: f64,
}

impl Wide {
    /// Knuth's error-free sum.
    fn plus(self, term: f64) -> Self {
        let high = self.high + term;
        let taken = high - self.high;
        Self { high, low: self.low + ((self.high - (high - taken)) + (term - taken)) }
    }

    fn plus_product(self, factor: f64, other: Self) -> Self {
        let product = factor * other.high;
        let lost = factor.mul_add(other.high, -product) + factor * other.low;
        Self { low: self.low + lost, ..self }.plus(product)
    }

    fn tidy(self) -> Self {
        Self { high: self.high, low: 0.0 }.plus(self.low)
    }
}

/// (I − L)⁻¹·(I − L − U)·(I − U)⁻¹, where L and U are the jump probabilities on either side of the
/// diagonal: the symmetric Gauss-Seidel preconditioner, in the form of Eisenstat (1981).
struct Preconditioned<'a> {
    part: &'a Sparse,
    holding: Vec<f64>,
    upper: Vec<[f64; 1]>,
    lower: Vec<[f64; 1]>,
}

impl<'a> Preconditioned<'a> {
    fn new(part: &'a Sparse) -> Self {
        let holding = part.exit.iter().map(|exit| 1.0 / exit).collect();
        let zeros = vec![[0.0]; part.states()];
        Self { part, holding, upper: zeros.clone(), lower: zeros }
    }

    /// Sets `upper` to (I − U)⁻¹·`vector`.
    fn backward(&mut self, vector: &Array1<f64>) {
        for state in (0..self.part.states()).rev() {
            let [onward] = dot(self.part.right(state), &self.upper);
            self.upper[state] = [vector[state] + onward * self.holding[state]];
        }
    }

    /// Sets `lower` to (I − L)⁻¹·`lower`.
    fn forward(&mut self) {
        for state in 0..self.part.states() {
            let [onward] = dot(self.part.left(state), &self.lower);
            self.lower[state][0] += onward * self.holding[state];
        }
    }

    fn multiply(&mut self, vector: &Array1<f64>, product: &mut Array1<f64>) {
        self.backward(vector);
        let (upper, lower) = (self.upper.as_flattened(), self.lower.as_flattened_mut());
        azip!((lower in lower, &v in vector, &upper in upper) *lower = v - upper);
        self.forward();
        let (upper, lower) = (self.upper.as_flattened(), self.lower.as_flattened());
        azip!((p in product, &upper in upper, &lower in lower) *p = upper + lower);
    }

    /// A⁻¹·`right_side`, roughly: until the residual has shrunk by `wanted` or `most` is used up.
    fn solve(&mut self, right_side: &[f64], wanted: f64, most: &mut usize) -> Vec<f64> {
        azip!((l in self.lower.as_flattened_mut(), &b in right_side, &h in &self.holding) *l = b * h);
        self.forward();
        let mut r = Array1::from(self.lower.as_flattened().to_vec());
        let shadow = r.clone();
        let [mut x, mut v, mut t] = std::array::from_fn(|_| Array1::zeros(r.len()));
        let (mut p, mut rho) = (r.clone(), r.dot(&r));
        let goal = rho * wanted * wanted;
        while *most > 0 && !self.part.stop.is_due() {
            *most -= 1;
            self.multiply(&p, &mut v);
            let alpha = rho / shadow.dot(&v);
            if !alpha.is_finite() {
                break;
            }
            azip!((x in &mut x, r in &mut r, &p in &p, &v in &v) { *x += alpha * p; *r -= alpha * v });
            self.multiply(&r, &mut t);
            let omega = t.dot(&r) / t.dot(&t);
            if !omega.is_normal() {
                break;
            }
            azip!((x in &mut x, r in &mut r, &t in &t) { *x += omega * *r; *r -= omega * t });
            if r.dot(&r) <= goal {
                break;
            }
            let before = std::mem::replace(&mut rho, shadow.dot(&r));
            let beta = rho / before * alpha / omega;
            azip!((p in &mut p, &r in &r, &v in &v) *p = r + beta * (*p - omega * v));
        }
        self.backward(&x);
        self.upper.as_flattened().to_vec()
    }
}
