//! The HTML report in a real browser. One test does it all, because a browser is slow to start.

use super::browser::Browser;
use super::{AWKWARD_NAMES, awkward_study};
use crate::support::{Scratch, project};
use serde_json::{Value, json};

const DOTS: &str = "[...document.querySelectorAll('#figure-front circle[fill=\"#9CA3AF\"]')]";
const SHOWN_DESIGN: &str = "Object.fromEntries([...document.querySelectorAll('#point tbody tr')]
    .map(row => [row.cells[0].textContent, row.cells[1].firstChild.textContent]))";

#[test]
fn the_page_works_in_a_browser() {
    let Some(mut browser) = Browser::start() else { return };
    let folder = Scratch::new();
    a_faulty_page_is_found_out(&mut browser, &folder);
    points_show_their_designs(&mut browser, &folder);
    names_stay_text(&mut browser, &folder);
    for name in ["steer-by-wire", "brake-by-wire", "dual-lane-steering", "d2cyber"] {
        browser.open(&project(&format!("reports/{name}.html")));
        assert_sound(&mut browser, name);
    }
    browser.call("Emulation.setScriptExecutionDisabled", json!({"value": true}));
    browser.open(&project("reports/d2cyber.html"));
    let shown = "['#figure-front svg', '#points tbody tr', '#point'].map(part =>
        document.querySelector(part).checkVisibility())";
    assert_eq!(browser.value(shown), json!([true, true, false]));
}

fn layout_faults(browser: &mut Browser, width: u32) -> Value {
    browser.resize(width);
    browser.value(include_str!("layout_faults.js"))
}

fn assert_sound(browser: &mut Browser, name: &str) {
    for width in [400, 800, 1280] {
        assert_eq!(layout_faults(browser, width), json!([]), "{name} at {width} px");
    }
    assert_eq!(browser.complaints(), Vec::<String>::new(), "{name}");
    assert_eq!(browser.requests().len(), 1, "{name}: {:?}", browser.requests());
}

/// Shows that the checks can fail.
fn a_faulty_page_is_found_out(browser: &mut Browser, folder: &Scratch) {
    let page = "<!DOCTYPE html><img src=absent.png><p style='width:900px'>wide</p>
        <svg><text y=20>one</text><text y=22>two</text></svg><script>undefined.key</script>";
    browser.open(&folder.write("faulty.html", page).path("faulty.html"));
    assert_eq!(
        layout_faults(browser, 400),
        json!(["the page scrolls sideways", "overlap: two and one"])
    );
    assert!(browser.complaints().iter().any(|complaint| complaint.contains("TypeError")));
    assert!(browser.requests().iter().any(|url| url.ends_with("absent.png")));
}

fn points_show_their_designs(browser: &mut Browser, folder: &Scratch) {
    folder.run(["report", "d2cyber", "--output", "d2cyber.html"]).exits(0);
    let front = folder.run(["pareto", "d2cyber", "--format", "json"]).json();
    let design = |point: usize| -> Value {
        let blocks = front["points"][point]["design"]["blocks"].as_object().unwrap();
        let units = |of: &Value| {
            let [part, grade] = ["part", "grade"].map(|key| of[key].as_str().unwrap());
            format!("{} x {part} ({grade})", of["count"])
        };
        blocks.iter().map(|(name, own)| (name.clone(), units(&own[0]))).collect()
    };
    let difference = |browser: &mut Browser| {
        browser.value("document.getElementById('point-difference').innerText")
    };
    browser.resize(1280);
    browser.open(&folder.path("d2cyber.html"));
    assert_eq!(difference(browser), "This is the chosen design.");
    // The first grey dot is the legend's.
    browser.click(&format!("{DOTS}[1]"));
    assert_eq!(browser.value(SHOWN_DESIGN), design(0));
    assert!(difference(browser).as_str().unwrap().contains("in 2 blocks"));
    browser.point_at(&format!("{DOTS}[4]"));
    assert_eq!(browser.value(SHOWN_DESIGN), design(3));
    browser.point_at("document.querySelector('#figure-front figcaption')");
    assert_eq!(browser.value(SHOWN_DESIGN), design(0));
    browser.click("document.querySelector('#points .listing:last-child tbody').rows[6]");
    assert_eq!(browser.value(SHOWN_DESIGN), design(6));
    assert_sound(browser, "d2cyber");
}

fn names_stay_text(browser: &mut Browser, folder: &Scratch) {
    folder.write("names.json", awkward_study());
    folder.run(["report", "names.json", "--output", "names.html"]).exits(0);
    browser.open(&folder.path("names.html"));
    let drawn = browser.value("document.querySelector('#figure-blocks-1 svg').textContent");
    let (design, summary) = (browser.value(SHOWN_DESIGN), browser.value("summary.innerText"));
    for name in AWKWARD_NAMES {
        assert!(design[name].as_str().unwrap().contains(name), "{name} in {design}");
        assert!(
            [&drawn, &summary].iter().all(|text| text.as_str().unwrap().contains(name)),
            "{name}"
        );
    }
    assert_eq!(browser.value("document.scripts.length + document.images.length"), 2);
    let resolved = browser.value("document.querySelector('.file pre').textContent");
    folder.run(["report", "names.json", "--output", "report.json"]).exits(0);
    assert_eq!(resolved, super::saved(folder, "report.json")["resolved_study"]);
    assert_sound(browser, "awkward names");
}
