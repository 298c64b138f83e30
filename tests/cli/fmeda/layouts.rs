//! The published tables, in the layouts that people give them.

use crate::support::{Scratch, number, project};
use bywire::{Overrides, fmeda};
use rand::seq::{IndexedRandom, SliceRandom};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;
use serde_json::Value;

/// A header, and the rows below it.
type Cells = Vec<Vec<String>>;

/// One row of `fmeda-modes.csv`.
struct Mode<'a> {
    component: &'a str,
    fit: f64,
    is_related: bool,
    name: &'a str,
    share: f64,
    violates: bool,
    mechanism: &'a str,
    coverage: Option<f64>,
    is_multi_point: bool,
    latent_mechanism: &'a str,
    latent_coverage: Option<f64>,
    /// Whether it is the first of its component.
    is_first: bool,
}

impl Mode<'_> {
    fn rate(&self) -> f64 {
        self.fit * self.share
    }

    fn residual(&self) -> f64 {
        if self.violates { self.rate() * (1.0 - self.coverage.unwrap_or(0.0)) } else { 0.0 }
    }

    fn latent(&self) -> f64 {
        let uncovered = 1.0 - self.latent_coverage.unwrap_or(0.0);
        if self.is_multi_point { (self.rate() - self.residual()) * uncovered } else { 0.0 }
    }

    /// `text` in a component's first row, as under a merged cell.
    fn once(&self, text: impl ToString) -> String {
        if self.is_first { text.to_string() } else { String::new() }
    }
}

fn read(name: &str) -> String {
    std::fs::read_to_string(project("tests/data/fmeda").join(name)).unwrap()
}

fn modes_of<'a>(all: &'a str, table: &str) -> Vec<Mode<'a>> {
    let mut modes: Vec<Mode> = Vec::new();
    for cells in
        all.lines().map(|line| Vec::from_iter(line.split(','))).filter(|cells| cells[0] == table)
    {
        modes.push(Mode {
            component: cells[1],
            fit: cells[2].parse().unwrap(),
            is_related: cells[3] == "yes",
            name: cells[4],
            share: cells[5].parse().unwrap(),
            violates: cells[6] == "yes",
            mechanism: cells[7],
            coverage: cells[8].parse().ok(),
            is_multi_point: cells[9] == "yes",
            latent_mechanism: cells[10],
            latent_coverage: cells[11].parse().ok(),
            is_first: modes.last().is_none_or(|above| above.component != cells[1]),
        });
    }
    modes
}

macro_rules! cells {
    ($($cell:expr),* $(,)?) => { vec![$($cell.to_string()),*] };
}

fn either(is_so: bool, [yes, no]: [&str; 2]) -> &str {
    if is_so { yes } else { no }
}

fn percent(share: Option<f64>, sign: &str) -> String {
    share.map_or(String::new(), |share| format!("{}{sign}", share * 100.0))
}

fn table(titles: &str, modes: &[Mode], row: impl Fn(&Mode) -> Vec<String>) -> Cells {
    [titles.split('|').map(String::from).collect()]
        .into_iter()
        .chain(modes.iter().map(row))
        .collect()
}

/// Crosses, merged cells, results in each row, and a closing row of sums.
fn with_results(modes: &[Mode]) -> Cells {
    let titles = "Component|Failure rate (FIT)|Safety-related|Failure mode|Failure mode distribution|\
        Single-point fault|Safety mechanism|Coverage (SPF)|λ SPF/RF (FIT)|Multiple-point fault|\
        Detection means|Coverage (latent)|λ MPF,L (FIT)";
    let mut cells = table(titles, modes, |mode| {
        cells![
            mode.once(mode.component),
            mode.once(mode.fit),
            mode.once(either(mode.is_related, ["YES", "NO"])),
            mode.name,
            percent(Some(mode.share), " %"),
            either(mode.violates, ["X", ""]),
            mode.mechanism,
            percent(mode.coverage, " %"),
            format!("{:.4}", mode.residual()),
            either(mode.is_multi_point, ["X", ""]),
            mode.latent_mechanism,
            percent(mode.latent_coverage, " %"),
            format!("{:.4}", mode.latent()),
        ]
    });
    let sum = |of: fn(&Mode) -> f64| format!("{:.4}", modes.iter().map(of).sum::<f64>());
    let [all, residual, latent] =
        [sum(|mode| mode.rate()), sum(|mode| mode.residual()), sum(|mode| mode.latent())];
    cells.push(cells!["Total", all, "", "", "", "", "", "", residual, "", "", "", latent]);
    cells
}

/// As a script writes it: each mode's own rate, marks as 1.0 and 0.0, and every rate for two pieces.
fn scripted(modes: &[Mode]) -> Cells {
    let titles =
        "id|name|mode|FIT_Mode|Qty|Safety_Related|is_SPF|DC_Coverage|is_MPF|DC_Latent|type";
    let fraction = |share: Option<f64>| share.map_or(String::new(), |share| share.to_string());
    let bit = |is_so| either(is_so, ["1.0", "0.0"]);
    table(titles, modes, |mode| {
        cells![
            7,
            mode.component,
            mode.name,
            mode.rate() / 2.0,
            2,
            bit(mode.is_related),
            bit(mode.violates),
            fraction(mode.coverage),
            bit(mode.is_multi_point),
            fraction(mode.latent_coverage),
            "permanent",
        ]
    })
}

/// Two languages in each title, the rate of the block beside that of the mode, and remarks.
fn bilingual(modes: &[Mode]) -> Cells {
    let titles = "No.|Block name\n模块名称|Block failure rate [FIT]\n模块失效率|Safety related / Relevante para la seguridad|\
        Failure mode / Modo de fallo|Distribution (%)\n分布|Failure rate [FIT]|Violates safety goal? 是否违反安全目标|\
        Diagnostic coverage (%)\nCobertura|Multi-point fault 多点故障|Latent fault coverage (%) 潜伏覆盖率|Remarks";
    table(titles, modes, |mode| {
        cells![
            1,
            mode.component,
            mode.fit,
            either(mode.is_related, ["Y", "N"]),
            mode.name,
            percent(Some(mode.share), ""),
            mode.rate(),
            either(mode.violates, ["Y", "N"]),
            percent(mode.coverage, ""),
            either(mode.is_multi_point, ["Y", "N"]),
            percent(mode.latent_coverage, ""),
            either(
                mode.violates,
                ["total loss; transient faults are 99 % covered", "safe, see the sum above"]
            ),
        ]
    })
}

/// Each component in a row of its own above its modes, and a subtotal below them.
fn outlined(modes: &[Mode]) -> Cells {
    let mut cells = table(
        "Element|FIT|SR|Fault mode|Share|Violates|DC|Dual-point fault|DC (MPF)",
        &[],
        |_| vec![],
    );
    for component in modes.chunk_by(|_, next| !next.is_first) {
        let Mode { component: name, fit, is_related, .. } = component[0];
        cells.push(cells![name, fit, either(is_related, ["yes", "no"])]);
        for mode in component {
            cells.push(cells![
                "",
                "",
                "",
                mode.name,
                mode.share,
                either(mode.violates, ["✓", "-"]),
                percent(mode.coverage, "%"),
                either(mode.is_multi_point, ["✓", "-"]),
                percent(mode.latent_coverage, "%"),
            ]);
        }
        cells.push(cells!["Subtotal", fit]);
    }
    cells.push(cells!["Prepared by:", "the safety team"]);
    cells
}

const LAYOUTS: [fn(&[Mode]) -> Cells; 4] = [with_results, scripted, bilingual, outlined];

fn as_csv(cells: &Cells) -> String {
    let line = |row: &Vec<String>| {
        Vec::from_iter(row.iter().map(|cell| format!("\"{cell}\""))).join(",") + "\n"
    };
    cells.iter().map(line).collect()
}

fn as_workbook(cells: &Cells) -> Vec<u8> {
    let mut book = rust_xlsxwriter::Workbook::new();
    book.add_worksheet().write(0, 0, "Cover").unwrap();
    let sheet = book.add_worksheet();
    for (row, texts) in (2..).zip(cells) {
        for (column, text) in (1..).zip(texts) {
            match text.parse::<f64>() {
                Ok(number) => sheet.write(row, column, number).unwrap(),
                Err(_) => sheet.write(row, column, text).unwrap(),
            };
        }
    }
    book.save_to_buffer().unwrap()
}

fn evaluated(folder: &Scratch, content: impl AsRef<[u8]>) -> bywire::Result<fmeda::Fmeda> {
    fmeda::evaluate(
        folder.write("sheet", content).path("sheet"),
        &Overrides::default().lifetime_h(10_000.0),
    )
}

/// A figure under the name that the table of totals gives it.
fn total(result: &Value, name: &str) -> f64 {
    let class = |key: &str| number(&result["fault_classes"][key]);
    let residual = |at: usize| number(&result["modes"][at]["residual_fit"]);
    let estimate = number(&result["pmhf_split"]["annex_f_fit"]);
    match name {
        "all" => number(&result["ledger"]["fit"]),
        "related" => class("total_fit"),
        "spf_rf" => class("single_point_fit") + class("residual_fit"),
        "spfm_percent" => 100.0 * number(&result["spfm"]),
        "lfm_percent" => 100.0 * number(&result["lfm"]),
        "top_two_percent_of_pmhf" => 100.0 * (residual(0) + residual(1)) / estimate,
        other => class(&format!("{other}_fit")),
    }
}

/// The first two are after ISO 26262-5, Annex E, and from memory.
#[test]
fn eight_published_tables_give_their_totals_in_every_layout() {
    let (all, totals, folder) = (read("fmeda-modes.csv"), read("fmeda-totals.csv"), Scratch::new());
    let totals = Vec::from_iter(totals.lines().skip(1).map(|line| Vec::from_iter(line.split(','))));
    let tables = Vec::from_iter(totals.chunk_by(|a, b| a[0] == b[0]));
    assert_eq!(tables.len(), 8);
    for printed in tables {
        let modes = modes_of(&all, printed[0][0]);
        for cells in LAYOUTS.map(|layout| layout(&modes)) {
            let text = as_csv(&cells);
            for content in [text.clone().into_bytes(), as_workbook(&cells)] {
                let result =
                    evaluated(&folder, content).unwrap_or_else(|error| panic!("{text}{error}"));
                assert!(
                    result.ledger.rows == cells.len() - 1 && result.differences.is_empty(),
                    "{text}"
                );
                let result = serde_json::to_value(result).unwrap();
                for row in printed {
                    let [expected, tolerance] =
                        [row[2], row[3]].map(|cell| cell.parse::<f64>().unwrap());
                    let found = total(&result, row[1]);
                    assert!(
                        (found - expected).abs() <= tolerance + 1e-12 * expected,
                        "{text}{row:?}: {found}"
                    );
                }
            }
        }
    }
}

/// Returns whether any cell has lost its value.
fn tamper(cells: &mut Cells, random: &mut Pcg64Mcg) -> bool {
    const TITLES: [&str; 8] =
        ["", "Xyz", "Spalte 7", "Kategorie", "Result", "Faktor", "Flag?", "Anteil X"];
    let width = cells[0].len();
    cells.iter_mut().for_each(|row| row.resize(width, String::new()));
    let column = random.random_range(0..width);
    match random.random_range(0..3) {
        0 => cells[0][column] = TITLES.choose(random).unwrap().to_string(),
        1 => {
            let mut order = Vec::from_iter(0..width);
            order.shuffle(random);
            cells
                .iter_mut()
                .for_each(|row| *row = order.iter().map(|&at| row[at].clone()).collect());
        }
        _ => {
            cells[1..].iter_mut().for_each(|row| row[column].clear());
            return true;
        }
    }
    false
}

#[test]
fn renamed_reordered_and_blanked_columns_never_give_a_kinder_result() {
    let (all, folder, mut random) =
        (read("fmeda-modes.csv"), Scratch::new(), Pcg64Mcg::seed_from_u64(26262));
    let mut outcomes = [0; 3];
    for name in ["annex-e-goal-1", "annex-e-goal-2", "liondriver-sg009", "three-modes", "ti-fan-3"]
    {
        for clean in LAYOUTS.map(|layout| layout(&modes_of(&all, name))) {
            let shortfalls = |result: &fmeda::Fmeda| {
                let result = serde_json::to_value(result).unwrap();
                [
                    1.0 - number(&result["spfm"]),
                    1.0 - number(&result["lfm"]),
                    number(&result["pmhf_per_h"]),
                ]
            };
            let right = shortfalls(&evaluated(&folder, as_csv(&clean)).unwrap());
            for _ in 0..25 {
                let mut cells = clean.clone();
                let changes = random.random_range(1..=2);
                let has_lost = (0..changes)
                    .fold(false, |has_lost, _| tamper(&mut cells, &mut random) | has_lost);
                let text = as_csv(&cells);
                let Ok(result) = evaluated(&folder, &text) else {
                    outcomes[0] += 1;
                    continue;
                };
                let ratios = [0, 1, 2].map(|at| shortfalls(&result)[at] / right[at]);
                let is_same =
                    ratios.iter().all(|ratio| ratio.is_nan() || (ratio - 1.0).abs() < 1e-9);
                // Faults that lose their coverage are no longer latent, but residual, which is worse.
                let is_harsher = ratios[0] > 1.0 + 1e-9 && ratios[2] > 1.0
                    || ratios.iter().all(|&ratio| ratio > 1.0 - 1e-9);
                assert!(is_same || (has_lost && is_harsher), "{ratios:?}\n{text}");
                outcomes[1 + usize::from(!is_same)] += 1;
            }
        }
    }
    assert!(outcomes[0] > 50 && outcomes[1] > 50 && outcomes[2] > 0, "{outcomes:?}");
}
