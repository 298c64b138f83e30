//! What every chart promises, whatever its data.

use super::canvas::{TEXT, text_width};
use super::*;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

fn chart(name: &str, points: &[(f64, f64)]) -> Chart {
    let mut chart = Chart::new(name, Axis::linear(name), Axis::log(name));
    chart.series.push(Series::new(name, Mark::Line, Colour::nth(0), points.iter().copied()));
    chart
}

#[test]
fn users_text_stays_text() {
    let svg = chart("</text><script>&\u{1b}\u{ffff}", &[(1.0, 1.0)]).svg();
    assert!(!svg.contains("<script") && !svg.contains(['\u{1b}', '\u{ffff}']), "{svg}");
    assert_eq!(svg.matches("&lt;script&gt;&amp;").count(), 5);
}

#[test]
fn a_point_that_cannot_be_shown_breaks_the_line() {
    let points = [(1.0, 1e-300), (2.0, 0.1), (3.0, 0.0), (4.0, 0.1), (5.0, 1.0), (6.0, f64::NAN)];
    let svg = chart("", &points).svg();
    assert_eq!(svg.matches("stroke=\"#0072B2\"").count(), 2, "{svg}");
    assert!(!chart("", &[]).svg().contains("#0072B2"));
}

#[test]
fn ticks_are_there_and_keep_apart_on_any_range() {
    let mut rng = Pcg64::seed_from_u64(1);
    for _ in 0..2000 {
        let axis = if rng.random() { Axis::log("") } else { Axis::linear("") };
        let decades = if rng.random() { 300.0 } else { 8.0 };
        let low = 10f64.powf(rng.random_range(-decades..6.0));
        let high = low * (1.0 + 10f64.powf(rng.random_range(-3.0..decades)));
        let ticks = axis.around([low, high].into_iter()).ticks(430.0, |t| text_width(t, TEXT));
        assert!(ticks.len() >= 2, "{axis:?} {low:e} {high:e}");
        for pair in ticks.windows(2) {
            let needed =
                text_width(&pair[0].label, TEXT).midpoint(text_width(&pair[1].label, TEXT));
            assert!((pair[1].share - pair[0].share) * 430.0 >= needed);
            assert_ne!(pair[0].label, pair[1].label);
        }
    }
}

#[test]
fn the_contour_parts_the_cells_that_meet_the_target_from_the_rest() {
    let edges = |target| {
        let map = HeatMap {
            title: String::new(),
            x: Axis::linear(""),
            y: Axis::log(""),
            xs: vec![1.0, 2.0],
            ys: vec![0.01, 0.1],
            values: vec![vec![0.0, 1e-6], vec![1e-9, 1e-3]],
            is_barred: Vec::new(),
            quantity: String::new(),
            target: Some(target),
            marked: None,
        };
        map.svg().matches("fill=\"#1F2937\" stroke=\"none\"").count()
    };
    assert_eq!([1e-12, 1e-9, 1e-6, 1e-3].map(edges), [2, 2, 2, 0]);
}
