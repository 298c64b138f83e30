//! Files as people save them: each column and row is understood, or named.

mod workbooks;
mod writing;

use crate::expected;
use crate::support::{Run, Scratch, assert_close, number};
use serde_json::{Value, json};

#[test]
fn each_ordinary_file_gets_its_right_result() {
    expected::holds("ordinary", |_| true);
}

#[test]
fn each_table_that_was_once_misread_is_read_or_refused() {
    expected::holds("tables", |_| true);
}

fn show(table: &str, flags: &[&str]) -> Run {
    let args = [&["catalog", "show", "t.csv", "--format", "json"], flags].concat();
    Scratch::new().write("t.csv", table).run(args)
}

/// The part `a` of a table with one more column, which must be read without a word.
#[track_caller]
fn with_column(title: &str, cell: &str) -> Value {
    let run = show(&format!("Part,Cost,FIT,{title}\na,2,50,{cell}"), &[]).exits(0);
    assert_eq!(run.stderr, "", "{title}");
    run.json()["parts"]["a"].clone()
}

#[test]
fn shares_are_found_by_their_usual_titles() {
    for title in ["DC", "Diagnostic Cov.", "diag. coverage", "DC (SPF)", "DC_RF", "Coverage [%]"] {
        assert_eq!(with_column(title, "90 %")["coverage"], 0.9, "{title}");
    }
    for title in ["DC_Latent", "Latent DC (%)", "Coverage (latent)", "DC LF", "latentCoverage"] {
        assert_eq!(with_column(title, "60 %")["latent_coverage"], 0.6, "{title}");
    }
    assert_eq!(with_column("Safe faults (%)", "25")["safe_fraction"], 0.25);
}

#[test]
fn a_unit_in_a_title_is_applied_or_refused() {
    let rate = |title: &str, cell: &str| {
        let table = format!("Part,Cost,{title}\na,2,{cell}");
        Scratch::new().write("t.csv", table).run(["rate", "t.csv", "--format", "json"])
    };
    for (title, cell, fit) in [
        ("Base FIT", "7", 7.0),
        ("FIT (60 % CL)", "7", 7.0),
        ("Failure rate (ppm/year)", "87.6", 10.0),
        ("λ [%/1000 h]", "0.002", 20.0),
        ("MTBF (years)", "100", 1e9 / 876_000.0),
        ("MTBF (million hours)", "2.5", 400.0),
    ] {
        assert_close(&rate(title, cell).exits(0).json()["parts"][0]["fit"], fit, 1e-12);
    }
    for title in ["FIT (per Mbit)", "Failure rate (kFIT)", "MTBF"] {
        assert!(!rate(title, "7").exits(2).stderr.contains("Did you mean"), "{title}");
    }
}

#[test]
fn a_price_is_that_of_one_unit() {
    let cost = |table: &str| show(table, &[]).exits(0).json()["parts"]["a"]["cost"].clone();
    assert_eq!(cost("Part,Price (EUR/100 pcs),FIT\na,85,1"), 0.85);
    assert_eq!(cost("Part,Price/unit,FIT\na,$1.5,1"), 1.5);
    assert_eq!(cost("Part,Cost,Unit cost,FIT\na,30,3,1"), 3);
    show("Part,Price,Currency,FIT\na,1,EUR,1\nb,1,USD,1", &[]).exits(2).says("several currencies");
    show("Part,Price,In,FIT\na,1,EUR,1\nb,1,USD,1", &[]).exits(2).says("several currencies");
    assert_eq!(show("Part,Price (EUR),FIT\na,1 €,1\nb,1,1", &[]).stderr, "");
}

#[test]
fn what_is_not_read_is_named() {
    let run = show("Part,Cost,FIT,Supplier,Pins,RoHS\na,1,1,Acme,90,yes\nSum,1,1,,,", &[]).exits(0);
    run.says("not used: `Supplier`, `Pins`, `RoHS`").says("`Sum` (row 3)");
}

#[test]
fn what_could_change_a_figure_is_refused() {
    for (table, words) in [
        ("Part,Cost,FIT,Detection rate\na,1,1,90", "coverage (%)=Detection rate"),
        ("Part,Cost,FIT\na,1,2\nb,3,4\nBoard,4,6", "looks like the total"),
        ("Part,Cost,FIT\na,1,2\nOverall system,3,40", "is not the total"),
        ("Part,Cost,FIT,MTBF (h)\na,1,2,1e6", "the rate and the MTBF disagree"),
        ("Part,Cost,FIT,DC,SPFM\na,1,2,99 %,60 %", "the metric is below"),
        ("Part,Cost,FIT (derated)\na,1,2", "`derated` in its title"),
    ] {
        show(table, &[]).exits(2).says(words);
    }
}

#[test]
fn text_in_a_code_page_keeps_its_names() {
    use encoding_rs::{GBK, SHIFT_JIS, WINDOWS_1251, WINDOWS_1252};
    for (encoding, name) in [
        (WINDOWS_1252, "Steuergerät"),
        (WINDOWS_1252, "4.7µF"),
        (WINDOWS_1252, "sensor 125°C"),
        (WINDOWS_1252, "10k ±1% 2 €"),
        (WINDOWS_1251, "Датчик угла поворота"),
        (SHIFT_JIS, "角度センサー"),
        (GBK, "转向角度传感器"),
    ] {
        let table = format!("Part,Cost,FIT\n{name},1,2\n");
        let run = Scratch::new()
            .write("t.csv", encoding.encode(&table).0)
            .run(["catalog", "show", "t.csv"]);
        run.exits(0).prints(name);
    }
}

#[test]
fn the_user_can_say_which_column_is_which() {
    let table = "Teil,Cost,FIT,Abdeckung,Qty\na,1,1,90,2";
    let flags =
        ["--column", "part=Teil", "--column", "coverage (%)=Abdeckung", "--column", "ignore=Qty"];
    let run = show(table, &flags).exits(0);
    assert_eq!((&run.json()["parts"]["a"]["coverage"], &*run.stderr), (&json!(0.9), ""));
    show(table, &[&flags[..], &["--column", "cost=Preis"]].concat()).exits(2).says("`Preis`");

    let folder = Scratch::new();
    folder.write("t.csv", table).run([&["init", "--parts", "t.csv"], &flags[..]].concat()).exits(0);
    folder.run(["check", "study.yaml", "--strict", "--resolved"]).exits(0).prints("coverage: 0.9");
    folder.write("study.yaml", folder.read("study.yaml").replace("Qty", "Anzahl"));
    folder.run(["check", "study.yaml"]).exits(2).says("the column `Qty` has quantities");
}

#[test]
fn catalog_show_has_every_value_that_was_read() {
    let table = "Part,Cost,FIT,DC latent,Safe (%),Weight (g),Source\na,1,1,61 %,23,45.5,Acme\nb,1,1,62 %,24,7,Own";
    let folder = Scratch::new();
    let run = folder.write("t.csv", table).run(["catalog", "show", "t.csv"]).exits(0);
    run.prints("61 %").prints("23 %").prints("45.5").prints("Acme");
    let csv = folder.run(["catalog", "show", "t.csv", "--format", "csv"]).stdout;
    assert_eq!(show(&csv, &[]).json(), show(table, &[]).json());
}

#[test]
fn time_with_the_power_off_is_no_operating_time() {
    let profile = |table: &str| show(table, &["--kind", "temperature"]).exits(0);
    let shares = |run: Run| -> Vec<f64> {
        run.json()["temperature"]
            .as_array()
            .unwrap()
            .iter()
            .map(|value| number(&value["share"]))
            .collect()
    };
    let named = profile("Phase,T (°C),Share (%)\nParked overnight,10,80\ncountry,60,5\ntown,70,15");
    let named = shares(named.says("`Parked overnight` (row 2)"));
    assert!(named.len() == 2 && (named[0] / 0.25 - 1.0).abs() < 1e-12, "{named:?}");
    assert_eq!(shares(profile("Ignition,Ta (°C),Hours\n0,10,900\n1,60,100")), [1.0]);
    for phase in ["standby", "off-road"] {
        let table = format!("Phase,Ta (°C),Hours\n{phase},10,900\ndrive,60,100");
        show(&table, &["--kind", "temperature"]).exits(2).says("the power may be on or off");
    }
}

#[test]
fn signal_rows_that_disagree_are_refused() {
    let analyze = |rows: &str| {
        let table = format!(
            "Msg Name,Msg ID,DLC,Cycle (ms),Signal,Length (bit),Offset\nA,1,8,10,x,12,-40\n{rows}"
        );
        Scratch::new().write("m.csv", table).run([
            "can",
            "analyze",
            "m.csv",
            "--bitrate",
            "500k",
            "--format",
            "json",
        ])
    };
    assert_close(&analyze(",,,,y,4,0\nA,1,,,z,4,0").exits(0).json()["load"], 135.0 / 5000.0, 1e-12);
    analyze("A,1,8,20,y,4,0").exits(2).says("share the identifier");
}

fn sheet(text: &str) -> Run {
    Scratch::new().write("t.csv", text).run(["fmeda", "t.csv", "--format", "json"])
}

#[test]
fn a_sheet_may_be_a_markdown_table_with_part_numbers() {
    let text = "| Component | Part Number | Failure mode | FIT | DC (%) |\n|---|---|:--|--:|---|\n| U1 | LM-317 | open | 10 | 90 |\n";
    assert_close(&sheet(text).exits(0).json()["spfm"], 0.9, 1e-12);
}

#[test]
fn the_number_of_a_component_never_multiplies_its_rate() {
    let run = sheet("Component,Component number,Failure mode,FIT,DC (%)\nU1,7,open,10,90\n");
    assert_close(&run.exits(0).json()["fault_classes"]["total_fit"], 10.0, 1e-12);
}

#[test]
fn the_coverage_of_a_multi_point_fault_is_not_dropped() {
    let text = "Component,Failure mode,Mode FIT,Fault class,DC (%)\nU1,open,10,SPF,90\nU1,drift,5,MPF,60\n";
    sheet(text).exits(2).says("t.csv:3").says("latent coverage");
}
