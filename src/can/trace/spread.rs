//! The mean and the spread of many times.

use crate::units::Span;

/// Running sums of times. They are taken round the first, so that a small jitter keeps its digits.
#[derive(Debug, Clone, Copy, Default)]
pub struct Spread {
    pub count: u64,
    first: f64,
    sum: f64,
    squares: f64,
    least: Span,
    most: Span,
}

impl Spread {
    pub fn add(&mut self, time: Span) {
        if self.count == 0 {
            (self.first, self.least) = (time.0 as f64, time);
        }
        let deviation = time.0 as f64 - self.first;
        self.count += 1;
        self.sum += deviation;
        self.squares += deviation * deviation;
        self.least = self.least.min(time);
        self.most = self.most.max(time);
    }

    pub fn merge(&mut self, other: &Self) {
        if self.count == 0 {
            *self = *other;
        } else if other.count > 0 {
            let (shift, count) = (other.first - self.first, other.count as f64);
            self.count += other.count;
            self.sum += other.sum + count * shift;
            self.squares += other.squares + shift * (2.0 * other.sum + count * shift);
            self.least = self.least.min(other.least);
            self.most = self.most.max(other.most);
        }
    }

    pub fn least_ms(&self) -> Option<f64> {
        (self.count > 0).then(|| self.least.milliseconds())
    }

    pub fn most_ms(&self) -> Option<f64> {
        (self.count > 0).then(|| self.most.milliseconds())
    }

    pub fn mean_ms(&self) -> Option<f64> {
        (self.count > 0).then(|| (self.first + self.sum / self.count as f64) / 1e6)
    }

    /// The sample standard deviation.
    pub fn std_dev_ms(&self) -> Option<f64> {
        let count = self.count as f64;
        let variance = (self.squares - self.sum * self.sum / count) / (count - 1.0);
        (self.count > 1).then(|| variance.max(0.0).sqrt() / 1e6)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::units::tolerance::assert_close;

    #[test]
    fn merged_halves_give_the_figures_of_the_whole() {
        let of = |times: [u64; 4]| {
            let mut spread = Spread::default();
            times.into_iter().for_each(|ms| spread.add(Span(ms * 1_000_000)));
            spread
        };
        let mut whole = of([4, 2, 4, 4]);
        whole.merge(&of([9, 5, 5, 7]));
        assert_eq!([whole.least_ms(), whole.mean_ms(), whole.most_ms()], [2., 5., 9.].map(Some));
        assert_close(whole.std_dev_ms().unwrap(), (32.0f64 / 7.0).sqrt(), 1e-14);
    }
}
