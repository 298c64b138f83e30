//! A function's FMEDA as a worksheet in the usual 13 columns, with live formulas.

use super::model::fmeda::{FmedaRow, rows};
use super::sheet::Result;
use crate::evaluate::{Evaluation, Evaluator};
use crate::input::sheet::WHOLE_DESIGN;
use crate::reliability::UnitRates;
use crate::study::Effect;
use rust_xlsxwriter::{Format, FormatAlign, FormatBorder, Formula, Workbook, Worksheet};

/// A study with more functions gets a sheet for the first so many.
const MOST_SHEETS: usize = 100;
/// The index of the row of titles.
const HEADER: u32 = 2;
const TITLES: [(&str, f64); 13] = [
    ("Component Name", 38.0),
    ("Failure rate/FIT", 11.0),
    ("Safety-related component to be considered in the calculation?", 15.0),
    ("Failure Mode", 22.0),
    ("Failure mode distribution", 12.0),
    (
        "Failure mode that has the potential to violate the safety goal in absence of safety mechanisms?",
        20.0,
    ),
    (
        "Safety mechanism(s) allowing to prevent the failure mode from violating the safety goal?",
        24.0,
    ),
    ("Failure mode coverage wrt. violation of safety goal", 14.0),
    ("Residual or Single-Point Fault failure rate/FIT", 14.0),
    (
        "Failure mode that may lead to the violation of safety goal in combination with an independent failure of another component?",
        24.0,
    ),
    (
        "Detection means? Safety mechanism(s) allowing to prevent the failure mode from being latent?",
        24.0,
    ),
    ("Failure mode coverage wrt. Latent failures", 14.0),
    ("Latent Multiple-Point Fault failure rate/FIT", 14.0),
];

pub fn add_all(workbook: &mut Workbook, evaluator: &Evaluator, chosen: &Evaluation) -> Result {
    let functions = &evaluator.study.functions;
    for (at, function) in functions.iter().enumerate().take(MOST_SHEETS) {
        let is_plain =
            function.name.chars().all(|c| c.is_ascii_alphanumeric() || "_- ".contains(c));
        let is_own = functions
            .iter()
            .filter(|other| other.name.eq_ignore_ascii_case(&function.name))
            .count()
            == 1;
        let name = if is_plain && is_own && function.name.len() <= 25 {
            function.name.clone()
        } else {
            format!("no. {}", at + 1)
        };
        let sheet = workbook.add_worksheet().set_name(format!("FMEDA {name}"))?;
        let (of, bold) = (functions.len(), Format::new().set_bold());
        sheet.write_string_with_format(
            0,
            0,
            format!("# The permanent faults of function {}, {} of {of}", function.name, at + 1),
            &bold,
        )?;
        sheet.write_string(1, 0, format!("{WHOLE_DESIGN}. Rates are those of all units of a block. The PMHF also rests on spares, repair, common causes and transients: see Metrics."))?;
        fill(sheet, &rows(evaluator, chosen, at))?;
    }
    Ok(())
}

fn fill(sheet: &mut Worksheet, rows: &[FmedaRow]) -> Result {
    let heading = Format::new()
        .set_bold()
        .set_text_wrap()
        .set_align(FormatAlign::Top)
        .set_border_bottom(FormatBorder::Thin);
    let (share, rate) =
        (Format::new().set_num_format("0.0##%"), Format::new().set_num_format("0.0###"));
    for (column, (title, width)) in (0..).zip(TITLES) {
        sheet
            .write_string_with_format(HEADER, column, title, &heading)?
            .set_column_width(column, width)?;
    }
    sheet.set_row_height(HEADER, 92)?.set_freeze_panes(HEADER + 1, 1)?;
    let formula = |text: String, value: f64| Formula::new(text).set_result(value.to_string());
    let (mut whole, mut residual, mut latent) = (0.0, 0.0, 0.0);
    for (at, row) in (HEADER + 1..).zip(rows) {
        let (n, effect, fit, mut rates) =
            (at + 1, row.treatment.effect, row.rate * 1e9, UnitRates::default());
        rates.add(fit * row.share, row.treatment);
        let own_latent = rates.covered_latent + rates.multi_point_latent;
        let is_related = effect != Effect::Unrelated;
        (residual, latent) = (residual + rates.uncovered, latent + own_latent);
        whole += if is_related { fit * row.share } else { 0.0 };
        sheet.write_string(at, 0, &row.component)?.write_number_with_format(at, 1, fit, &rate)?;
        sheet
            .write_string(at, 2, if is_related { "YES" } else { "NO" })?
            .write_string(at, 3, &row.mode)?;
        sheet.write_number_with_format(at, 4, row.share, &share)?.write_string(
            at,
            6,
            &row.mechanism,
        )?;
        if is_related {
            sheet.write_string(at, 5, "no")?.write_string(at, 9, "no")?;
        }
        if effect == Effect::Violates {
            sheet.write_string(at, 5, "X")?.write_number_with_format(
                at,
                7,
                row.treatment.coverage.value(),
                &share,
            )?;
        }
        if matches!(effect, Effect::Violates | Effect::MultiPoint) {
            sheet.write_string(at, 9, "X")?.write_string(at, 10, &row.latent_mechanism)?;
            sheet.write_number_with_format(
                at,
                11,
                row.treatment.latent_coverage.value(),
                &share,
            )?;
        }
        let text = format!(r#"=IF(AND(C{n}="YES",F{n}="X"),B{n}*E{n}*(1-H{n}),0)"#);
        sheet.write_formula_with_format(at, 8, formula(text, rates.uncovered), &rate)?;
        let text = format!(r#"=IF(AND(C{n}="YES",J{n}="X"),(B{n}*E{n}-I{n})*(1-L{n}),0)"#);
        sheet.write_formula_with_format(at, 12, formula(text, own_latent), &rate)?;
    }
    let (first, last) = (HEADER + 2, HEADER + 1 + rows.len() as u32);
    let (cells, n, bold) =
        (|column| format!("{column}{first}:{column}{last}"), last + 1, Format::new().set_bold());
    let ratio = |part: f64, whole: f64| if whole > 0.0 { 1.0 - part / whole } else { 1.0 };
    let related = format!(r#"=SUMPRODUCT(({}="YES")*{}*{})"#, cells('C'), cells('B'), cells('E'));
    let results = [
        (0, "Total (safety-related)", 1, related, whole, &rate),
        (0, "Total (safety-related)", 8, format!("=SUM({})", cells('I')), residual, &rate),
        (0, "Total (safety-related)", 12, format!("=SUM({})", cells('M')), latent, &rate),
        (1, "SPFM:", 1, format!("=IF(B{n}>0,1-I{n}/B{n},1)"), ratio(residual, whole), &share),
        (
            2,
            "LFM:",
            1,
            format!("=IF(B{n}>I{n},1-M{n}/(B{n}-I{n}),1)"),
            ratio(latent, whole - residual),
            &share,
        ),
    ];
    for (below, label, column, text, value, format) in results {
        sheet.write_string_with_format(last + below, 0, label, &bold)?;
        sheet.write_formula_with_format(
            last + below,
            column,
            formula(text, value),
            &format.clone().set_bold(),
        )?;
    }
    Ok(())
}
