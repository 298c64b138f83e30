//! The HTML report in a real browser. One test does it all, because a browser is slow to start.

use super::browser::Browser;
use super::explorer::{self, SHOWN_DESIGN};
use super::{AWKWARD_NAMES, awkward_study};
use crate::support::{Scratch, project};
use serde_json::{Value, json};

#[test]
fn the_page_works_in_a_browser() {
    let Some(mut browser) = Browser::start() else { return };
    let folder = Scratch::new();
    a_faulty_page_is_found_out(&mut browser, &folder);
    explorer::works(&mut browser, &folder);
    names_stay_text(&mut browser, &folder);
    for name in [
        "steer-by-wire-lanes",
        "electromechanical-brake",
        "steer-by-wire",
        "power-steering",
        "zonal",
        "brake-by-wire",
        "dual-lane-steering",
        "d2cyber",
    ] {
        browser.open(&project(&format!("reports/{name}.html")));
        assert_sound(&mut browser, name);
        assert_eq!(browser.value(include_str!("broken_names.js")), json!([]), "{name}");
    }
    browser.call("Emulation.setScriptExecutionDisabled", json!({"value": true}));
    browser.open(&project("reports/d2cyber.html"));
    let shown = "['#figure-front svg', '#points tbody tr', '#point'].map(part =>
        document.querySelector(part).checkVisibility())";
    assert_eq!(browser.value(shown), json!([true, true, false]));
}

fn layout_faults(browser: &mut Browser, width: u32) -> Value {
    browser.resize(width, 900);
    browser.value(include_str!("layout_faults.js"))
}

fn assert_sound(browser: &mut Browser, name: &str) {
    for width in [400, 800, 1280] {
        assert_eq!(layout_faults(browser, width), json!([]), "{name} at {width} px");
    }
    let dangling = "[...document.querySelectorAll('a[href^=\"#\"]')].map(each => each.hash)
        .filter(hash => !document.querySelector(hash))";
    assert_eq!(browser.value(dangling), json!([]), "{name}");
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
