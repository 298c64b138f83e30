//! The explorer of the fronts, used with a mouse and keys, and held against `pareto` and `evaluate`.

use super::browser::Browser;
use crate::support::{Scratch, number};
use serde_json::{Value, json};

pub const SHOWN_DESIGN: &str =
    "Object.fromEntries([...document.querySelectorAll('#point-design tbody tr')]
    .map(row => [row.cells[0].textContent, row.cells[1].firstChild.textContent]))";
const ROWS: &str = "[...document.querySelectorAll('#listed tbody tr')]";
const DOTS: &str = "document.querySelectorAll('#chart .dot')";

/// The cost, the ASIL and the missed targets of each row.
fn rows(browser: &mut Browser) -> Vec<(f64, String, String)> {
    let rows = format!(
        "{ROWS}.map(({{cells}}) => [+cells[0].textContent, cells[2].textContent, cells[3].textContent])"
    );
    serde_json::from_value(browser.value(&rows)).unwrap()
}

/// The cost in the panel, which must be that of the selected row, with both on the screen.
fn selected(browser: &mut Browser) -> f64 {
    let found = browser.value(
        "(() => {
            const row = document.querySelector('#listed .selected'), figures = byId('point-figures');
            const isSeen = each => {
                const box = each.getBoundingClientRect();
                return each.contains(document.elementFromPoint(box.x + 5, box.y + box.height / 2));
            };
            return [+row.cells[0].textContent, parseFloat(figures.textContent.slice(5)), isSeen(row) && isSeen(figures)];
        })()",
    );
    assert_eq!((&found[0], &found[2]), (&found[1], &json!(true)));
    number(&found[0])
}

fn filter(browser: &mut Browser, name: &str, text: &str) {
    browser.value(&format!(
        "(select => {{
            select.value = [...select.options].find(each => each.text === {}).value;
            select.dispatchEvent(new Event('change', {{bubbles: true}}));
        }})(byId('filters').elements.{name})",
        json!(text)
    ));
}

pub fn works(browser: &mut Browser, folder: &Scratch) {
    let study = "power-steering";
    folder.run(["report", study, "--output", "explored.html"]).exits(0);
    let front = folder.run(["pareto", study, "--format", "json"]).json();
    let best = folder.run(["optimize", study, "--format", "json"]).json();
    for (width, height) in [(400, 660), (1280, 720)] {
        browser.resize(width, height);
        browser.open(&folder.path("explored.html"));
        keys_step_by_cost(browser, &best);
        clicks_on_one_spot_each_step(browser, &best);
        the_whole_design_can_be_read(browser);
    }
    a_reload_keeps_the_state(browser);
    browser.open(&folder.path("explored.html"));
    filters_narrow_the_list(browser, &front, &best);
    zoom_narrows_the_chart(browser);
    let saved = [0, 5].map(|row| {
        browser.click(&format!("{ROWS}[{row}]"));
        let cost = selected(browser);
        browser.click("byId('pin')");
        let file = browser.download("byId('save')", &folder.path(""));
        let value = folder.run(["evaluate", study, "--design", &file, "--format", "json"]).json();
        assert_eq!(value["cost"]["total"], cost);
        value
    });
    pins_show_the_difference(browser, &saved);
    assert_eq!(browser.complaints(), Vec::<String>::new());
}

fn keys_step_by_cost(browser: &mut Browser, best: &Value) {
    browser.value("byId('listed').scrollIntoView({block: 'center'})");
    let chosen = number(&best["cost"]["total"]);
    assert_eq!(selected(browser), chosen);
    let place = format!("{ROWS}.findIndex(row => row.matches('.selected'))");
    let (all, start) = (rows(browser), number(&browser.value(&place)) as usize);
    assert!(all.is_sorted_by_key(|row| row.0.to_bits()));
    for (key, at) in [("ArrowLeft", start - 1), ("ArrowLeft", start - 2), ("ArrowRight", start - 1)]
    {
        browser.press(key);
        assert_eq!((selected(browser), browser.value(&place)), (all[at].0, json!(at)));
    }
}

fn clicks_on_one_spot_each_step(browser: &mut Browser, best: &Value) {
    let place = format!("{ROWS}.findIndex(row => row.matches('.selected'))");
    let start = number(&browser.value(&place));
    let spot = browser.point_at("byId('cheaper')");
    for step in 1..=8 {
        browser.click_at(&spot);
        assert_eq!(browser.value(&place), start - f64::from(step));
    }
    browser.click("byId('home')");
    browser.value("byId('listed').scrollIntoView({block: 'center'})");
    assert_eq!(selected(browser), number(&best["cost"]["total"]));
    assert_eq!(
        browser.value("document.querySelector('#listed .selected td').dataset.tags"),
        "chosen"
    );
}

fn the_whole_design_can_be_read(browser: &mut Browser) {
    let is_seen = "[...document.querySelectorAll('#point-design tbody tr')].map(row => {
        row.scrollIntoView({block: 'center'});
        const box = row.getBoundingClientRect();
        return [2, box.height - 2].every(y => row.contains(document.elementFromPoint(box.x + 5, box.y + y)));
    })";
    let seen: Vec<bool> = serde_json::from_value(browser.value(is_seen)).unwrap();
    assert!(seen.len() > 5 && !seen.contains(&false), "{seen:?}");
    assert!(number(&browser.value("byId('point-details').clientHeight")) > 300.0);
}

fn a_reload_keeps_the_state(browser: &mut Browser) {
    let state = "['shown', 'point-figures', 'pins'].map(id => byId(id).textContent)";
    let at_first = browser.value(state);
    filter(browser, "targets", "all met");
    for button in ["dearer", "pin", "dearer"] {
        browser.click(&format!("byId('{button}')"));
    }
    let changed = browser.value(state);
    assert!((0..3).all(|at| changed[at] != at_first[at]));
    // The page writes its address at most ten times a second.
    browser.value("new Promise(done => setTimeout(done, 300))");
    browser.load("Page.reload", json!({}));
    assert_eq!(browser.value(state), changed);
}

fn filters_narrow_the_list(browser: &mut Browser, front: &Value, best: &Value) {
    let reset = |browser: &mut Browser| browser.click("document.querySelector('#filters button')");
    let all = browser.value("byId('shown').textContent");
    filter(browser, "asil", "ASIL C");
    let some = rows(browser);
    assert_eq!(front["cheapest_by_asil"]["C"]["cost"]["total"], some[0].0);
    assert!(some.iter().all(|row| ["C", "D"].contains(&row.1.as_str())));
    reset(browser);
    filter(browser, "targets", "all met");
    let some = rows(browser);
    assert!(best["cost"]["total"] == some[0].0 && some.iter().all(|row| row.2 == "nothing"));
    reset(browser);
    let colours = format!("new Set([...{DOTS}].map(dot => dot.getAttribute('stroke'))).size");
    assert!(number(&browser.value(&colours)) > 1.0);
    let name = browser.value("byId('filters').elements.architecture.options[2].text");
    filter(browser, "architecture", name.as_str().unwrap());
    assert_eq!(browser.value(&colours), 1);
    let shown = browser.value(SHOWN_DESIGN);
    for (decision, label) in
        name.as_str().unwrap().split(", ").filter_map(|text| text.split_once(" = "))
    {
        assert_eq!(shown[format!("choose {decision}")], label);
    }
    reset(browser);
    filter(browser, "piece", "torque");
    let units = browser.value("byId('filters').elements.choice.options[1].text");
    filter(browser, "choice", units.as_str().unwrap());
    assert_ne!(browser.value("byId('shown').textContent"), all);
    let each = format!("{ROWS}.map(row => (row.click(), {SHOWN_DESIGN}.torque))");
    assert!(browser.value(&each).as_array().unwrap().iter().all(|value| *value == units));
    reset(browser);
    assert_eq!(browser.value("byId('shown').textContent"), all);
}

fn zoom_narrows_the_chart(browser: &mut Browser) {
    let dots = |browser: &mut Browser| number(&browser.value(&format!("{DOTS}.length")));
    let all = dots(browser);
    browser.drag("byId('chart')", [(0.1, 0.1), (0.4, 0.8)]);
    assert!((1.0..all).contains(&dots(browser)));
    browser.click("byId('zoom-all')");
    assert_eq!(dots(browser), all);
}

fn pins_show_the_difference(browser: &mut Browser, [first, second]: &[Value; 2]) {
    let table = browser.value(
        "Object.fromEntries([...document.querySelectorAll('#pins tbody tr')]
            .map(({cells}) => [cells[0].textContent, [cells[1].textContent, cells[2].textContent]]))",
    );
    assert_eq!(
        table["Cost"],
        json!([first, second].map(|value| number(&value["cost"]["total"]).to_string()))
    );
    for (block, units) in first["design"]["blocks"].as_object().unwrap() {
        let is_named =
            table.as_object().unwrap().keys().any(|text| text.split(" / ").next() == Some(block));
        assert_eq!(is_named, *units != second["design"]["blocks"][block], "{block} in {table}");
    }
}
