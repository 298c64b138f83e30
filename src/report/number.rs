//! Figures rounded for people.

use crate::study::Objective;
use crate::units::{HOURS_PER_YEAR, Probability, Span};

/// `digits` significant digits without trailing zeros; in exponent form if very small or large.
pub fn significant(value: f64, digits: usize) -> String {
    if value == 0.0 {
        return "0".into();
    }
    if !value.is_finite() {
        return if value.is_nan() { "undefined" } else { "infinite" }.into();
    }
    let exponent_form = format!("{value:.*e}", digits.max(1) - 1);
    let rounded: f64 = exponent_form.parse().unwrap_or(value);
    if (1e-3..1e6).contains(&rounded.abs()) { format!("{rounded}") } else { format!("{rounded:e}") }
}

/// Three significant digits.
pub fn figure(value: f64) -> String {
    significant(value, 3)
}

/// A cost or a resource: every digit that was typed, and none that summing added. One that was worked out,
/// such as the price of a car's failures, has six digits or two decimals.
pub fn amount(value: f64) -> String {
    let rounded = |digits: usize| format!("{value:.*e}", digits - 1).parse().unwrap_or(value) + 0.0;
    let is_typed = rounded(12) == rounded(10);
    let whole_digits = value.abs().log10().clamp(0.0, 12.0) as usize + 1;
    rounded(if is_typed { 12 } else { (whole_digits + 2).max(6) }).to_string()
}

/// A rate per hour in a column of FIT.
pub fn in_fit(per_hour: f64) -> String {
    significant(per_hour * 1e9, 4)
}

/// A coverage or a metric that is given as a plain number.
pub fn metric(share: f64) -> String {
    coverage(Probability::new(share))
}

/// A cycle or a delay.
pub fn milliseconds(milliseconds: f64) -> String {
    Span((milliseconds * 1e6).round() as u64).to_string()
}

/// A cost, or a risk where that is the objective.
pub fn objective(objective: Objective, value: f64) -> String {
    match objective {
        Objective::Cost => amount(value),
        Objective::Risk => per_hour(value),
    }
}

/// A difference of costs: `+12`, `-0.5`.
pub fn signed(value: f64) -> String {
    format!("{}{}", if value < 0.0 { "-" } else { "+" }, significant(value.abs(), 6))
}

/// A rate per hour, in FIT.
pub fn fit(per_hour: f64) -> String {
    format!("{} FIT", figure(per_hour * 1e9))
}

pub fn per_hour(per_hour: f64) -> String {
    format!("{} /h", figure(per_hour))
}

pub fn hours(hours: f64) -> String {
    if hours.is_finite() { format!("{} h", significant(hours, 4)) } else { figure(hours) }
}

pub fn years(hours: f64) -> String {
    if hours.is_finite() { format!("{} y", figure(hours / HOURS_PER_YEAR)) } else { figure(hours) }
}

/// A share in per cent, to three digits.
pub fn percent(share: f64) -> String {
    format!("{} %", figure(share * 100.0))
}

/// A probability that may be close to one, with three digits of its complement.
pub fn reliability(probability: Probability) -> String {
    near(1.0, probability)
}

/// The same in per cent, so that 98.996 % never reads as 99 % nor 99.9999 % as 100 %.
pub fn coverage(probability: Probability) -> String {
    format!("{} %", near(100.0, probability))
}

fn near(whole: f64, probability: Probability) -> String {
    let (value, gap) = (probability.value() * whole, probability.complement() * whole);
    if gap <= 0.0 || value < gap {
        return significant(value, 4);
    }
    if probability.complement() < 1e-9 {
        return format!("{whole} - {}", figure(gap));
    }
    // Rounded down, so that a figure that misses a round target never looks as if it met it.
    let scale = 10f64.powi(2 - gap.log10().floor() as i32);
    let gap = (gap * scale * (1.0 - crate::units::tolerance::EQUAL)).ceil();
    format!("{}", (whole * scale - gap).round() / scale)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn figures_are_short() {
        let printed = [0.0, 3.8123e-9, 1234.5, 0.99996, 6.2e6, f64::INFINITY].map(figure);
        assert_eq!(printed, ["0", "3.81e-9", "1230", "1", "6.2e6", "infinite"]);
        assert_eq!([0.1 + 0.2, 1_000_188.5].map(amount), ["0.3", "1000188.5"]);
    }

    #[test]
    fn a_near_miss_never_reads_as_a_hit() {
        let share = |gap| coverage(Probability::new(gap).not());
        assert_eq!([0.01, 0.0100004, 0.0, 1.0].map(share), ["99 %", "98.99 %", "100 %", "0 %"]);
        assert_eq!(reliability(Probability::new(3.3e-4).not()), "0.99967");
        assert_eq!(reliability(Probability::new(2e-15).not()), "1 - 2e-15");
    }
}
