//! The safe cycles and the heat maps, held against `evaluate` at each cycle.

use super::saved;
use crate::support::{Scratch, number};
use serde_json::Value;

const BLUES: [&str; 4] = ["#2166AC", "#4393C3", "#92C5DE", "#D1E5F0"];
const REDS: [&str; 4] = ["#FDDBC7", "#F4A582", "#D6604D", "#B2182B"];
const GREY: &str = "#9CA3AF";

/// Some attributes of each element with this tag, and its `fill`.
fn elements<'a, const N: usize>(
    svg: &'a str,
    tag: &str,
    names: [&str; N],
) -> Vec<([f64; N], &'a str)> {
    let read = |text: &'a str| {
        let text = text.split_once('>')?.0;
        let of = |name: &str| Some(text.split_once(&format!(" {name}=\""))?.1.split_once('"')?.0);
        let values = names.map(|name| of(name)?.parse().ok());
        Some((values.iter().all(Option::is_some).then(|| values.map(Option::unwrap))?, of("fill")?))
    };
    svg.split(&format!("<{tag}")).skip(1).filter_map(read).collect()
}

/// The colour of each of so many even columns, in the row of the ring.
fn colours(svg: &str, columns: usize) -> Vec<&str> {
    let ([ring], _) = *elements(svg, "circle", ["cy"]).last().unwrap();
    let mut cells = elements(svg, "rect", ["x", "y", "width", "height"]);
    let is_cell = |fill: &str| BLUES.contains(&fill) || REDS.contains(&fill) || fill == GREY;
    cells.retain(|&([_, y, _, height], fill)| is_cell(fill) && (y..y + height).contains(&ring));
    let (left, [x, _, width, _]) = (cells[0].0[0], cells.last().unwrap().0);
    let at = |column: usize| {
        let middle = left + (x + width - left) * (column as f64 + 0.5) / columns as f64;
        cells.iter().rfind(|([x, _, width, _], _)| (*x..x + width).contains(&middle)).unwrap().1
    };
    (0..columns).map(at).collect()
}

#[test]
fn each_heat_map_and_the_safe_cycles_agree_with_the_evaluator() {
    let (folder, mut seen) = (Scratch::new(), [0; 3]);
    for study in ["steer-by-wire", "brake-by-wire", "dual-lane-steering"] {
        for output in ["report.md", "report.json"] {
            folder.run(["report", study, "--front", "never", "--output", output]).exits(0);
        }
        let report = saved(&folder, "report.json");
        let routes = report["routes"].as_object().unwrap();
        let Some(cycles) =
            routes.values().next().and_then(|value| value["map"]["cycles_ms"].as_array())
        else {
            continue;
        };
        let evaluated = |cycle: &Value| {
            let mut design = report["design"].clone();
            design["network"]["cycle_ms"] = cycle.clone();
            folder
                .write("design.json", design.to_string())
                .run(["evaluate", study, "--design", "design.json", "--format", "json"])
                .json()
        };
        let results = Vec::from_iter(cycles.iter().map(evaluated));
        let safe = cycles.iter().zip(&results).filter(|entry| entry.1["meets_targets"] == true);
        assert_eq!(
            report["safe_cycles_ms"],
            Value::from_iter(safe.map(|entry| number(entry.0))),
            "{study}"
        );
        for (at, name) in routes.keys().enumerate() {
            let svg = folder.read(&format!("report-map-{}.svg", at + 1));
            for ((colour, result), cycle) in
                colours(&svg, cycles.len()).into_iter().zip(&results).zip(cycles)
            {
                let misses = |of: &str| {
                    result["targets"]
                        .as_array()
                        .unwrap()
                        .iter()
                        .any(|value| value["of"] == of && value["met"] == false)
                };
                let kind = if misses("network") { 0 } else { 1 + usize::from(misses(name)) };
                assert!(
                    [&[GREY][..], &BLUES, &REDS][kind].contains(&colour),
                    "{study}, {name} at {cycle} ms"
                );
                seen[kind] += 1;
            }
        }
    }
    assert!(seen.iter().all(|&count| count > 0), "{seen:?}");
}
