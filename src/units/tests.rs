use super::parse::{self, Parsed};
use super::{Celsius, Hours, Probability, Rate, Span, write};
use rand::{RngExt, SeedableRng};

#[track_caller]
fn refused<T: std::fmt::Debug>(parsed: Parsed<T>, words: &str) {
    let message = parsed.unwrap_err().to_string();
    assert!(message.contains(words), "no `{words}` in: {message}");
}

#[test]
fn every_usual_spelling_is_read() {
    for text in ["85 °C", "85°C", "85 C", "85c", "85 ºC", "85 deg C", "185 °F", "85\u{a0}℃"] {
        assert_eq!(parse::temperature(text), Ok(Celsius(85.0)), "{text}");
    }
    for text in ["10 years", "10y", "87,600 h", "87 600 hours", "8.76e4 H", "87_600h", "3650 d"] {
        assert_eq!(parse::hours(text), Ok(Hours(87_600.0)), "{text}");
    }
    for text in
        ["50 fit", "50FIT", "5e-8 /h", "5E-08/h", "0,05 /Mh", "5e-8 1/h", "5 × 10^-8 per hour"]
    {
        assert_eq!(parse::rate(text), Ok(Rate(5e-8)), "{text}");
    }
    for text in ["300 µs", "300μs", "300 us", "0.3 ms", "0,3 ms", ".0003 s"] {
        assert_eq!(parse::span(text), Ok(Span(300_000)), "{text}");
    }
    assert_eq!(parse::temperature("−40 °C"), Ok(Celsius(-40.0)));
    assert_eq!(parse::metres_per_second("90 km/h"), Ok(25.0));
    assert_eq!(parse::electronvolts("0.7eV"), Ok(0.7));
    assert_eq!(parse::bits_per_second("250 kbit/s"), Ok(250_000.0));
    for text in ["1,234,567.5", "1.234.567,5", "1'234'567.5", "1 234 567,5"] {
        assert_eq!(parse::number(text), Ok(1_234_567.5), "{text}");
    }
}

#[test]
fn what_is_unclear_is_refused_with_the_cause() {
    refused(parse::number("1,234"), "ambiguous");
    refused(parse::rate("1,234 FIT"), "ambiguous");
    refused(parse::hours("1,500 y"), "ambiguous");
    refused(parse::rate("50"), "FIT, /h, /Mh");
    refused(parse::rate("50 FTI"), "Did you mean `FIT`");
    refused(parse::hours("10 yeras"), "Did you mean `y`");
    refused(parse::hours("10 m"), "is a length");
    refused(parse::rate("-1 FIT"), "negative");
    refused(parse::rate("1e999 FIT"), "too large");
    refused(parse::span("1e-12 s"), "too short");
    refused(parse::temperature("-300 C"), "absolute zero");
    refused(parse::probability("99"), "`99 %`");
    for text in ["1.0000000000000000001", "-0.1", "101 %", "1e99999999999"] {
        refused(parse::probability(text), "outside 0..1");
    }
    for text in ["NaN", ".nan", "inf", "", ".", "1.2.3", "1,23,456", "1,2.5", "0x10", "1 2"] {
        refused(parse::number(text), "number");
    }
}

#[test]
fn a_complement_is_exact() {
    let cases = [("0.999999997877", 2.123e-9), ("99.9999 %", 1e-6), ("99,999 %", 1e-5), ("1", 0.0)];
    for (text, complement) in cases {
        assert_eq!(parse::probability(text).unwrap().complement(), complement, "{text}");
    }
    assert_eq!(parse::probability("1e-99999999999"), Ok(Probability::ZERO));
}

#[test]
fn what_is_written_reads_back_to_the_same_bits() {
    let mut random = rand_pcg::Pcg64::seed_from_u64(1);
    for _ in 0..3000 {
        let small = random.random::<f64>() * 10f64.powi(-random.random_range(0..40)) / 2.0;
        let any = small * 1e25;
        assert_eq!(parse::rate(&write::rate(Rate(small))), Ok(Rate(small)));
        assert_eq!(parse::hours(&write::hours(Hours(any))), Ok(Hours(any)));
        assert_eq!(parse::temperature(&write::temperature(Celsius(any))), Ok(Celsius(any)));
        assert_eq!(parse::metres_per_second(&write::quantity(any, "m/s")), Ok(any));
        for probability in [Probability::new(small), Probability::new(small).not()] {
            assert_eq!(parse::probability(&write::probability(probability)), Ok(probability));
        }
    }
}
