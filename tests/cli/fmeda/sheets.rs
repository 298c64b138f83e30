//! `bywire fmeda`

use crate::support::{Run, Scratch, assert_close, bywire, project};
use serde_json::json;

fn worked_out(sheet: &str) -> Run {
    Scratch::new()
        .write("s.csv", sheet)
        .run("fmeda s.csv --lifetime 10000h --format json".split(' '))
}

const GOAL_1: &str = "tests/data/fmeda/fmeda-sheet-goal-1.csv";

#[test]
fn a_sheet_laid_out_after_annex_e_is_read_and_judged() {
    let result = bywire(["fmeda", GOAL_1, "--strict", "--format", "json"]).exits(0).json();
    assert_close(&result["spfm"], 1.0 - 9.65 / 142.0, 1e-12);
    assert_close(&result["lfm"], 1.0 - 13.25 / (142.0 - 9.65), 1e-12);
    assert!(result["asil"] == "B" && result["modes"][0]["component"] == "uC");
    bywire(["fmeda", GOAL_1, "--asil", "C"]).exits(1).prints("MISSED");
}

#[test]
fn a_sheets_wrong_sums_are_named() {
    let sheet = std::fs::read_to_string(project(GOAL_1)).unwrap();
    let run = worked_out(&sheet.replace("Sum;9,65", "Sum;8,65").replace("0 %;1,8;", "0 %;0,18;"));
    let wrong = &run.exits(0).says("s.csv:6: the sheet has 0.18 FIT").json()["differences"];
    assert_eq!(wrong.as_array().unwrap().len(), 2);
    assert_close(&wrong[0]["computed_fit"], 1.8, 1e-12);
    assert_close(&wrong[1]["computed_fit"], 9.65, 1e-12);
}

#[test]
fn bare_shares_are_judged_by_their_column() {
    let with = |a, b| {
        worked_out(&format!("Part,FIT,Mode,Distribution,DC\nx,100,open,60,{a}\n,,short,40,{b}"))
    };
    for run in [with("90", "99"), with("0.9", "0.99"), with("90 %", "99 %")] {
        assert_close(&run.exits(0).json()["fault_classes"]["residual_fit"], 6.4, 1e-12);
    }
    with("90", "0.99").exits(2).says("may be shares of 1, or per cent");
}

#[test]
fn shares_must_sum_to_the_whole_but_may_be_rounded() {
    let with = |last| {
        worked_out(&format!("Part,FIT,Mode,Distribution\nx,99,a,33 %\n,,b,33 %\n,,c,{last} %"))
    };
    assert_close(&with(33).exits(0).json()["fault_classes"]["single_point_fit"], 99.0, 1e-12);
    with(23).exits(2).says("s.csv:2: the shares of the modes of `x` sum to 89 %");
}

#[test]
fn transient_rows_have_their_own_spfm() {
    let result = bywire(["fmeda", "tests/data/version-2/sheet.csv", "--format", "json"]).json();
    assert_close(&result["spfm"], 1.0 - 6.0 / 80.0, 1e-12);
    assert_close(&result["transient_spfm"], 0.99, 1e-12);
    assert_close(&result["combined_spfm"], 1.0 - 10.0 / 480.0, 1e-12);
    assert_close(&result["pmhf_split"]["transient_fit"], 4.0, 1e-12);
}

#[test]
fn a_sheets_own_worse_result_stops_it_until_that_is_ignored() {
    let sheet = std::fs::read_to_string(project(GOAL_1)).unwrap();
    let residual = "Residual or Single-Point Fault failure rate/FIT";
    for (text, words, ignored) in [
        (sheet.replace("0 %;1,8;", "0 %;18;"), "has 18 FIT for the single-point", residual),
        (sheet.replace("Sum;9,65", "Sum;19,65"), "19.65 FIT for the whole", residual),
        (sheet.clone() + "SPFM;85,0 %\n", "has 85 % for `SPFM`", "SPFM"),
        (format!("LFM = 71 %\n{sheet}"), "has 71 % for `LFM`", "LFM"),
    ] {
        let flag = format!("ignore={ignored}");
        worked_out(&text).exits(2).says(words).says(&flag);
        Scratch::new().write("s.csv", text).run(["fmeda", "s.csv", "--column", &flag]).exits(0);
    }
    worked_out(&(sheet + "SPFM;93,2 %;90 %\nLFM target;60 %\nLifetime:;10000\n")).exits(0);
}

const TITLES: &str = "Component,FIT,Failure mode,Distribution,Violates,Coverage";
const CPU: &str = "cpu,100,wrong,60 %,X,90 %\n,,none,40 %,,";

#[test]
fn each_row_is_a_mode_a_total_or_a_remark() {
    let sheet = format!(
        "{TITLES}\nLogic\n{CPU}\nsum amplifier,20,total failure,100 %,X,\nTotal,120\nSee the manual"
    );
    let entry =
        |kind, rows: &[u32], fit: Option<f64>| json!({"kind": kind, "rows": rows, "fit": fit});
    let mut ledger = worked_out(&sheet).exits(0).json()["ledger"].take();
    assert_close(&ledger["fit"], 120.0, 1e-12);
    for (at, fit) in [(0, 80.0), (1, 40.0)] {
        assert_close(&ledger["entries"][at]["fit"].take(), fit, 1e-12);
    }
    let entries = [("violates", &[3, 5][..]), ("safe", &[4]), ("total", &[6]), ("remark", &[2, 7])];
    assert_eq!(ledger["entries"], json!(entries.map(|(kind, rows)| entry(kind, rows, None))));
    for (last_row, words) in [
        ("Total,170", "`Total` has 170 FIT, but the total of the rows above is 100 FIT"),
        (",70", "names no mode"),
        ("Watchdog,70", "no failure mode and no mark"),
        ("IC3", "`IC3` has no rate"),
        ("Total,100,all modes,100 %", "may be a safe mode, or the total"),
    ] {
        worked_out(&format!("{TITLES}\n{CPU}\n{last_row}")).exits(2).says(words);
    }
}

#[test]
fn a_column_is_judged_by_what_it_holds() {
    let with = |title: &str, [first, second]: [&str; 2]| {
        let (top, below) = CPU.split_once('\n').unwrap();
        worked_out(&format!("{TITLES},{title}\n{top},{first}\n{below},{second}"))
    };
    for (title, cells, words) in [
        ("Zweitfehler", ["", "X"], "related=Zweitfehler\\\"`, or in a study"),
        ("", ["", "yes"], "`column G` holds marks"),
        ("Stk", ["4", ""], "quantity=Stk"),
        ("Neutrons", ["900 FIT", ""], "holds rates"),
        ("Coverage", ["60 %", ""], "`column F` and `column G` mean the same"),
        ("Multi-point", ["60 %", ""], "titled as `multi_point`, but holds shares"),
        ("Latent coverage (after repair)", ["60 %", ""], "is not understood"),
        ("Not safety related", ["", "X"], "holds marks"),
    ] {
        with(title, cells).exits(2).says(words);
    }
    for (title, cells) in [
        ("Remarks", ["transient", "covered to 99 % by the next layer"]),
        ("Effect on safety goal", ["violates SG1 within 5 ms", "none"]),
        ("FTTI (ms)", ["20", "100"]),
        ("No.", ["1", "2"]),
    ] {
        assert_close(&with(title, cells).exits(0).json()["spfm"], 0.94, 1e-12);
    }
}

#[test]
fn transient_faults_may_have_columns_or_a_section() {
    for sheet in [
        format!(
            "{TITLES},Transient FIT,Transient DC\ncpu,100,wrong,60 %,X,90 %,1000,99 %\n,,none,40 %,,,,"
        ),
        format!(
            "{TITLES}\n{CPU}\nTransient faults\n{TITLES}\ncpu,1000,flip,60 %,X,99 %\n,,none,40 %,,"
        ),
    ] {
        let result = worked_out(&sheet).exits(0).json();
        assert_close(&result["spfm"], 0.94, 1e-12);
        assert_close(&result["transient_spfm"], 0.994, 1e-12);
    }
}

#[test]
fn a_column_of_fault_classes_stands_for_the_marks() {
    let sheet = "Block,Failure mode,λ (FIT),Category,DC,DC latent\na,x,10,RF,90 %,100 %\na,y,30,Latent,,50 %\nb,z,60,Safe,,";
    let result = worked_out(sheet).exits(0).json();
    assert_close(&result["spfm"], 0.99, 1e-12);
    assert_close(&result["lfm"], 1.0 - 15.0 / 99.0, 1e-12);
}
