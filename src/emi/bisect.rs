//! Where a monotone condition stops holding.

/// The last value from `holds_at` towards `fails_at` at which `holds` is true, to a relative 1e-12.
///
/// Neither end is negative. Such numbers are ordered as their bits are, so halving the bits finds
/// 1e-200 as quickly and as precisely as 0.5.
pub fn boundary(holds_at: f64, fails_at: f64, holds: impl Fn(f64) -> bool) -> f64 {
    const CLOSE: u64 = 1 << 12;
    let (mut inside, mut outside) = (holds_at.to_bits(), fails_at.to_bits());
    while inside.abs_diff(outside) > CLOSE {
        let middle = inside.midpoint(outside);
        *(if holds(f64::from_bits(middle)) { &mut inside } else { &mut outside }) = middle;
    }
    f64::from_bits(inside)
}
