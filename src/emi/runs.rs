//! The probability of a run of r losses among n independent cycles that each have their own.
//!
//! With e_j = (1 − P_j)·(1 − F_(j−1)) the chance that cycle j arrives and nothing has failed yet,
//!
//! F_j = F_(j−1) + e_(j−r)·P_(j−r+1)···P_j.
//!
//! The cycles are taken in blocks of r. Every window is then the tail of one block times the head of
//! the next, so the products need no division and the time does not depend on r.

use crate::units::Probability;

/// About how many cycles are asked for at a time.
const BATCH: usize = 1024;

/// Products are carried this much larger, which keeps them clear of the slow subnormal numbers.
const SCALE: f64 = f64::from_bits((1023 + 500) << 52);
const UNSCALE: f64 = 1.0 / SCALE;
/// A scaled product below this is under 1e-330, and cannot show in any result.
const NEGLIGIBLE: f64 = 1e-180;
/// How many factors a product takes between two looks at whether it is negligible.
const STRIDE: usize = 64;

/// Where a block takes more than this share of what has survived, subtraction is unstable.
const STEEP: f64 = 0.01;

/// F_n for `run` ≤ `cycles`. `fill` writes the frame losses of the next cycles.
pub fn failure(cycles: u64, run: usize, mut fill: impl FnMut(&mut [f64])) -> Probability {
    let batch = (run * BATCH.div_ceil(run)) as u64;
    let mut losses = vec![0.0; batch.min(cycles) as usize];
    let mut state = State::new(run);
    let mut left = cycles;
    while left > 0 && state.survived > 0.0 {
        let losses = &mut losses[..batch.min(left) as usize];
        fill(losses);
        state.advance(losses);
        left -= losses.len() as u64;
    }
    Probability::with_complement(state.failed, state.survived)
}

struct State {
    failed: f64,
    /// What rounding has left out of `failed` (Kahan).
    failed_rest: f64,
    survived: f64,
    /// For each cycle of the last block, scaled: the chance that it arrived with nothing failed,
    /// and that the rest of the block was lost.
    tails: Vec<f64>,
    /// e_j for the cycles of the block in hand.
    arrived: Vec<f64>,
}

impl State {
    fn new(run: usize) -> Self {
        let mut tails = vec![0.0; run];
        tails[run - 1] = SCALE;
        Self { failed: 0.0, failed_rest: 0.0, survived: 1.0, tails, arrived: vec![0.0; run] }
    }

    /// Takes whole blocks, but for the last of a zone.
    fn advance(&mut self, losses: &[f64]) {
        let mut added = 0.0;
        // 1 − F is kept as a difference, so that small steps are summed before they are rounded.
        let (mut counted, mut since) = (self.survived, 0.0);
        for block in losses.chunks(self.tails.len()) {
            let survived = counted - since;
            let failing = self.complete_runs(block, survived);
            added += failing;
            since += failing;
            if failing > STEEP * survived {
                (counted, since) = (self.recount_survivors(block, survived), 0.0);
            }
            self.store_tails(block);
        }
        let survived = counted - since;
        let added = added + self.failed_rest;
        let failed = self.failed + added;
        self.failed_rest = added - (failed - self.failed);
        self.failed = failed;
        self.survived = match survived {
            _ if failed <= 0.5 => 1.0 - failed,
            ..f64::MIN_POSITIVE => 0.0,
            _ => survived,
        };
    }

    /// The chance that the first run ends within `block`. Sets `arrived` by subtraction.
    #[inline]
    fn complete_runs(&mut self, block: &[f64], survived: f64) -> f64 {
        let (tails, arrived) = (&self.tails[..block.len()], &mut self.arrived[..block.len()]);
        let (mut head, mut failing) = (SCALE, 0.0);
        for (at, &loss) in block.iter().enumerate() {
            arrived[at] = (1.0 - loss) * (survived - failing * (UNSCALE * UNSCALE));
            head = flushed(head * loss, at);
            failing += tails[at] * head;
        }
        failing * (UNSCALE * UNSCALE)
    }

    /// Sets `arrived` again and gives 1 − F as a sum of positive terms: where it falls steeply,
    /// subtraction would lose it.
    fn recount_survivors(&mut self, block: &[f64], mut survived: f64) -> f64 {
        let mut later = 0.0;
        for tail in self.tails.iter_mut().rev() {
            later += std::mem::replace(tail, later);
        }
        let (mut head, mut within) = (1.0, 0.0);
        for ((&loss, arrived), later) in block.iter().zip(&mut self.arrived).zip(&self.tails) {
            *arrived = (1.0 - loss) * survived;
            head *= loss;
            within = within * loss + *arrived;
            survived = within + later * UNSCALE * head;
        }
        survived
    }

    #[inline]
    fn store_tails(&mut self, block: &[f64]) {
        let (tails, arrived) = (&mut self.tails[..block.len()], &self.arrived[..block.len()]);
        let mut lost = SCALE;
        for (at, &loss) in block.iter().enumerate().rev() {
            tails[at] = arrived[at] * lost;
            lost = flushed(lost * loss, at);
        }
    }
}

#[inline]
fn flushed(product: f64, at: usize) -> f64 {
    if at % STRIDE == STRIDE - 1 && product < NEGLIGIBLE {
        std::hint::cold_path();
        return 0.0;
    }
    product
}
