//! Catalogs and temperature profiles as spreadsheets save them.

use super::utf16;
use crate::support::{Run, Scratch};
use rust_xlsxwriter::{Format, Workbook};
use serde_json::{Value, json};

const CLEAN: &str = "\
part,grade,cost,fit
Steuergerät,S,40.5,12.5
Steuergerät,B,18,50
angle sensor,B,4.25,1200
";

fn parts() -> Value {
    json!({
        "Steuergerät": {"grades": {"S": {"cost": 40.5, "rate": "12.5 FIT"}, "B": {"cost": 18, "rate": "50 FIT"}}},
        "angle sensor": {"grades": {"B": {"cost": 4.25, "rate": "1200 FIT"}}},
    })
}

fn show(table: impl AsRef<[u8]>, kind: &str) -> Run {
    let arguments = ["catalog", "show", "table.csv", "--kind", kind, "--format", "json"];
    Scratch::new().write("table.csv", table).run(arguments)
}

fn german() -> String {
    CLEAN.replace(',', ";").replace('.', ",")
}

#[test]
fn every_form_of_a_catalog_gives_the_same_parts() {
    let each_line = |change: fn(&str) -> String| CLEAN.lines().map(change).collect::<String>();
    let texts = [
        CLEAN.into(),
        german(),
        german().replace("1200", "1.200"),
        german().replace("1200", "1\u{a0}200,00").replace("40,5", "40,50 €"),
        format!("sep=;\r\n{}", german().replace('\n', "\r\n")),
        CLEAN.replace("1200", "\"1,200\"").replace("4.25", "$4.25"),
        CLEAN.replace("1200", "1.20E+03").replace("50\n", "5e-8 /h\n"),
        CLEAN.replace(',', "\t"),
        CLEAN.replace("angle sensor", "angle\u{a0}sensor"),
        CLEAN.replace("fit\n", "Failure rate\n,,[EUR],[FIT]\n"),
        CLEAN.replace("fit", "λ（10^-9/h）"),
        CLEAN.replace("angle", "# from the supplier, unchecked\nangle"),
        CLEAN.replace(',', " | "),
        CLEAN.replace('\n', "\r"),
        CLEAN.replace('\n', ",,\n\n,,,,,\n# checked\n"),
        CLEAN.replace("angle", "part,grade,cost,fit\nangle").trim_end().into(),
        CLEAN.replace("part,grade,cost,fit", " PART ,Grade,Unit cost (EUR),Failure rate [FIT]"),
        CLEAN
            .replace("fit", "rate_per_Mh")
            .replace("12.5", "0.0125")
            .replace("50", "0.05")
            .replace("1200", "1.2"),
        format!("\u{feff}Parts list; \"draft\"\nPart,,\n\n{CLEAN}"),
        each_line(|line| line.rsplit(',').collect::<Vec<_>>().join(",") + "\n"),
        each_line(|line| format!("\"a, b\nc\",\"{}\"\n", line.replace(',', "\", \""))),
    ];
    let unicode_text = format!("\u{feff}{}", CLEAN.replace(',', "\t").replace('\n', "\r\n"));
    let encoded = [
        german().chars().map(|latin| latin as u8).collect(),
        utf16(&unicode_text, u16::to_le_bytes),
    ];
    for table in texts.map(String::into_bytes).into_iter().chain(encoded) {
        let text = String::from_utf8_lossy(&table).into_owned();
        let run = show(table, "catalog");
        assert_eq!(run.stderr.is_empty(), !text.contains("a, b"), "{text}\n{}", run.stderr);
        assert_eq!(run.json()["parts"], parts(), "{text}");
    }
}

#[test]
fn an_unclear_catalog_is_refused() {
    let faults = [
        ("part,cost,fit\na,1,\"1,234\"\n".into(), ":2: in column `fit`, `1,234` is ambiguous"),
        ("part;cost;fit\na;1;1.234\n".into(), "`1.234` is ambiguous"),
        ("part;cost;fit\na;1,5;1.234\n".into(), "`1.234` is ambiguous"),
        (CLEAN.replace("4.25", "4,25"), ":4: this row has 5 cells"),
        (CLEAN.replace("Steuergerät,B", "\"Steuergerät,B"), ":3: a quote opens"),
        (CLEAN.replace("fit", "failure rate"), "Put the unit in the title"),
        (CLEAN.replace("fit", "rate (100 FIT)"), "is not a unit of a rate"),
        (CLEAN.replace("fit", "life"), ":1: the table has no column `fit`"),
        (CLEAN.replace("grade", "Cost"), "mean the same"),
        (CLEAN.replace(",S,", ",B,"), ":3: `Steuergerät` is listed again"),
        (
            CLEAN.replace("18", "").replace('\n', "\r\n\r\n"),
            ":5: in column `cost`, the cell is empty",
        ),
        (CLEAN.replace("18", "#REF!"), "`#REF!` is not a number"),
        (CLEAN.replace("50", "-50"), "negative"),
        ("part,grade,cost,fit,coverage\na,S,1,1,0.9\na,B,1,1,0.8\n".into(), "differs from"),
        ("part,cost,fit,coverage\na,1,1,99\n".into(), "write `99 %`"),
        ("part,grade,cost,fit\n".into(), "no rows"),
        (String::new(), "no row holds"),
    ];
    for (table, words) in faults {
        show(table, "catalog").says(words).exits(2);
    }
    let with_total =
        show(format!("{CLEAN}Total,,62.75,1262.5\n"), "catalog").says("`Total` (row 5)");
    assert_eq!(with_total.json()["parts"], parts());
    show("part,grade,cost,fit\n#1,,1,1\nb,,1,1\n", "catalog").exits(0).prints("#1");
    show("part,cost,fit,covrage\na,1,1,0.9\n", "catalog").exits(2).says("coverage=covrage");
}

fn workbook(sheets: &[&str]) -> Vec<u8> {
    let mut book = Workbook::new();
    book.add_worksheet().write(0, 0, "Read me").unwrap();
    for name in sheets {
        let sheet = book.add_worksheet().set_name(*name).unwrap();
        sheet.write(0, 0, "Parts list").unwrap();
        sheet.write_row(2, 1, ["Part", "Cost", "FIT", "Coverage (%)"]).unwrap();
        sheet.write_row(3, 1, [1234.0, 1.125, 2.5e-7, 90.0]).unwrap();
        sheet.write(5, 1, *name).unwrap().write_row(5, 2, ["1,5", "3"]).unwrap();
        sheet.write_with_format(5, 4, 0.999, &Format::new().set_num_format("0.0%")).unwrap();
        sheet.write(1_000_000, 16_000, "a stray note").unwrap();
    }
    book.save_to_buffer().unwrap()
}

#[test]
fn a_workbook_is_read_as_it_is_shown() {
    let expected = json!({
        "1234": {"failure": {"rate": "2.5e-7 FIT"}, "cost": 1.125, "coverage": 0.9},
        "new": {"failure": {"rate": "3 FIT"}, "cost": 1.5, "coverage": 0.999},
    });
    assert_eq!(show(workbook(&["new"]), "catalog").exits(0).json()["parts"], expected);
    let folder = Scratch::new();
    let show = |name| folder.run(["catalog", "show", name, "--format", "json"]);
    folder
        .write("two.xlsx", workbook(&["old", "new"]))
        .write("cut.xlsx", &workbook(&["new"])[..900]);
    show("two.xlsx").exits(2).says("`old` and `new` both hold");
    assert_eq!(show("two.xlsx#new").exits(0).json()["parts"], expected);
    show("two.xlsx#nwe").exits(2).says("Did you mean `new`?");
    show("cut.xlsx").exits(2).says("cannot read the workbook");
}

#[test]
fn every_form_of_a_profile_gives_the_same_shares() {
    let tables = [
        "Temperature (°C),Share (%)\n-40,25\n85,75\n",
        "share,at\n0.25,-40 C\n0.75,85 °C\n",
        "temp_C;share\n−40;25\n85,0;75\n",
        "Mission\n\nAmbient [F]\tHours\n-40\t2000\n185\t6000\n",
        "temperature in C,time (h)\n-40,\"2,000\"\n85,\"6,000\"\n",
        "temperature °C,percent\n-40,25%\n85,75%\n",
    ];
    let phases = json!([{"share": 0.25, "at": "-40 C"}, {"share": 0.75, "at": "85 C"}]);
    for table in tables {
        assert_eq!(show(table, "temperature").exits(0).json()["temperature"], phases, "{table}");
    }
    show("time_s,temp_C\n0,20\n1,21\n2,22\n3,23\n", "temperature").exits(2).says("log");
    show("temperature,share\n85,1\n", "temperature").exits(2).says("has no unit");
    show("temp_C,share\n85,60\n30,30\n", "temperature").exits(2).says("sum to 90 %");
}
