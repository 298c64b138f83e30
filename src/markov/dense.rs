//! Transient probabilities of small chains, however stiff.
//!
//! With q the largest exit rate, Q + qI has no negative entry, so the Taylor series of
//! exp((Q + qI)·h) = e^(qh)·exp(Qh) has none either. It is summed over a step short enough to need
//! few terms, and the matrix is then squared up to the time wanted. Scaling each row to a sum of one
//! after each squaring keeps rounding errors from doubling with the time.

use super::chain::Chain;

/// What a probability of one is held as: 2⁵⁰⁰. The mass absorbed in the first short step can lie far
/// below the smallest float, and still add up to a figure that matters.
pub(super) const ONE: f64 = f64::from_bits((1023 + 500) << 52);

/// The largest q·t for which e^(q·t)·[`ONE`] is safely finite.
const LONGEST_SERIES: f64 = 256.0;

impl Chain {
    /// The probability of each state at time `t`, each to a relative 1e-11 down to 1e-300.
    pub fn distribution(&self, start: usize, t: f64) -> Vec<f64> {
        let mut series = Series::new(self);
        // The matrix costs a series of some twenty terms for every state.
        if series.rate * t > LONGEST_SERIES.min(20.0 * self.states() as f64) {
            return Propagator::new(series, t).row(start);
        }
        let mut row = vec![0.0; self.states()];
        series.sum(start, t, &mut row);
        row.iter_mut().for_each(|p| *p /= ONE);
        row
    }

    /// The distributions at `t`, 2·`t`, 4·`t` and so on without end.
    pub fn doubling(&self, start: usize, t: f64) -> impl Iterator<Item = Vec<f64>> + use<> {
        let mut propagator = Propagator::new(Series::new(self), t);
        let first = propagator.row(start);
        std::iter::once(first).chain(std::iter::repeat_with(move || {
            propagator.square();
            propagator.row(start)
        }))
    }
}

/// The Taylor series of one row of exp(Qt).
struct Series<'a> {
    chain: &'a Chain,
    /// q, the largest exit rate.
    rate: f64,
    /// The diagonal of Q + qI.
    stay: Vec<f64>,
    term: Vec<f64>,
    next: Vec<f64>,
}

impl<'a> Series<'a> {
    fn new(chain: &'a Chain) -> Self {
        let states = chain.states();
        let mut stay: Vec<f64> = (0..states).map(|state| chain.exit_rate(state)).collect();
        let rate = stay.iter().copied().fold(0.0, f64::max);
        stay.iter_mut().for_each(|exit| *exit = rate - *exit);
        Self { chain, rate, stay, term: vec![0.0; states], next: vec![0.0; states] }
    }

    /// Sums into `row`, which holds zeros, until no entry changes. A state that a term reaches for
    /// the first time changes, so the series runs at least as deep as the chain.
    fn sum(&mut self, start: usize, t: f64, row: &mut [f64]) {
        self.term.fill(0.0);
        self.term[start] = ONE;
        row[start] = ONE;
        for order in 1.. {
            self.advance(t / f64::from(order));
            let mut changed = false;
            for (sum, &term) in row.iter_mut().zip(&self.term) {
                changed |= term > *sum * (f64::EPSILON / 16.0);
                *sum += term;
            }
            if !changed {
                break;
            }
        }
        normalize(row);
    }

    /// Multiplies the term by (Q + qI)·`step`.
    fn advance(&mut self, step: f64) {
        for ((next, &term), &stay) in self.next.iter_mut().zip(&self.term).zip(&self.stay) {
            *next = term * (stay * step);
        }
        for (ways_out, &term) in self.chain.rows.iter().zip(&self.term) {
            for &(to, rate) in ways_out {
                self.next[to] += term * (rate * step);
            }
        }
        std::mem::swap(&mut self.term, &mut self.next);
    }
}

/// exp(Qt), in units of [`ONE`].
struct Propagator {
    states: usize,
    /// The states that have a way out. The rows of the others never change.
    moving: Vec<usize>,
    /// Row by row.
    matrix: Vec<f64>,
    spare: Vec<f64>,
}

impl Propagator {
    fn new(mut series: Series, t: f64) -> Self {
        let states = series.chain.states();
        // In logarithms, because q·t can overflow.
        let squarings = (series.rate.log2() + t.log2() + 2.0).ceil().clamp(0.0, 2100.0) as i32;
        let step = libm::scalbn(t, -squarings);
        let (mut matrix, mut moving) = (vec![0.0; states * states], Vec::new());
        for (start, row) in matrix.chunks_exact_mut(states).enumerate() {
            if series.chain.rows[start].is_empty() {
                row[start] = ONE;
            } else {
                series.sum(start, step, row);
                moving.push(start);
            }
        }
        let mut propagator = Self { states, moving, spare: matrix.clone(), matrix };
        (0..squarings).for_each(|_| propagator.square());
        propagator
    }

    /// Doubles the time. A search does so millions of times for the small chains of its blocks, whose loops
    /// the compiler unrolls once it knows their length.
    fn square(&mut self) {
        match self.states {
            4 => self.square_of(4),
            5 => self.square_of(5),
            6 => self.square_of(6),
            7 => self.square_of(7),
            8 => self.square_of(8),
            states => self.square_of(states),
        }
    }

    /// Most entries of a reliability model are zero, which a general product would not skip.
    #[inline(always)]
    fn square_of(&mut self, states: usize) {
        for &from in &self.moving {
            let product = &mut self.spare[from * states..][..states];
            product.fill(0.0);
            for (via, &weight) in self.matrix[from * states..][..states].iter().enumerate() {
                if weight > 0.0 {
                    let onward = &self.matrix[via * states..][..states];
                    for to in 0..states {
                        product[to] += weight * onward[to];
                    }
                }
            }
            normalize(product);
        }
        std::mem::swap(&mut self.matrix, &mut self.spare);
    }

    fn row(&self, start: usize) -> Vec<f64> {
        self.matrix[start * self.states..][..self.states].iter().map(|p| p / ONE).collect()
    }
}

/// Scales `row` to a sum of [`ONE`], and drops what is too small for a normal float.
#[inline(always)]
fn normalize(row: &mut [f64]) {
    let total = row.iter().sum::<f64>() / ONE;
    let smallest = total * f64::MIN_POSITIVE;
    row.iter_mut().for_each(|p| *p = if *p < smallest { 0.0 } else { *p / total });
}
