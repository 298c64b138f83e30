//! A design's FMEDA for one function, in the form of a board-level sheet.
//!
//! A sheet has only two marks and two coverages. So each mode gets those that put its rate where the
//! block's standing puts it, and the sheet's own formulas give the function's SPFM and LFM.

use crate::diagnostic::Place;
use crate::evaluate::{Evaluation, Evaluator};
use crate::reliability::fmeda::{Line, Piece};
use crate::reliability::metrics::{Faults, Standing};
use crate::study::{BlockId, Effect, Mechanism, Part, Study, Treatment, Units, Variant};
use crate::units::Probability;

pub struct FmedaRow {
    pub block: BlockId,
    /// A part, an item with its part, or a mechanism.
    pub piece: String,
    /// The same with its block.
    pub component: String,
    /// Whose rate it is, unless it is a mechanism's.
    pub variant: Option<Variant>,
    /// Where its figures come from.
    pub source: String,
    /// Of all such pieces in the block, as far as they are powered.
    pub rate: f64,
    pub mode: String,
    pub share: f64,
    pub treatment: Treatment,
    pub mechanism: String,
    pub latent_mechanism: String,
}

pub fn rows(evaluator: &Evaluator, chosen: &Evaluation, function: usize) -> Vec<FmedaRow> {
    let (study, mut rows) = (evaluator.study, Vec::new());
    for (id, role) in evaluator.compiled(function).members() {
        let (block, units) = (&study.blocks[id], &chosen.design.blocks[id]);
        if block.chain.is_some() {
            rows.extend(of_own_chain(
                study,
                id,
                evaluator.seen(function, id, &chosen.blocks).faults.in_role(role),
            ));
            continue;
        }
        let count = Units::total(units);
        let standing =
            Standing::of(&evaluator.redundancy(id, evaluator.view(function, id), units), role);
        let fmeda = evaluator.fmeda(id, evaluator.view(function, id)).among(count);
        for (kind, of_kind) in units.iter().enumerate() {
            let name = if units.len() > 1 {
                format!("{} #{}", block.name, kind + 1)
            } else {
                block.name.clone()
            };
            let powered = f64::from(of_kind.count) / f64::from(count) * block.powered_units(count);
            rows.extend(
                fmeda
                    .lines(of_kind.variant)
                    .iter()
                    .map(|line| row(study, (id, &name), line, standing, powered)),
            );
        }
    }
    rows
}

/// `chip.xlsx, row 12` or `study.yaml, line 7`. A report holds no path.
pub fn cited(place: &Place) -> String {
    let path = place.file.as_deref().unwrap_or("the study");
    let file = path.rsplit(['/', '\\']).next().unwrap_or(path);
    let unit = if is_in_table(place) { "row" } else { "line" };
    place.line.map_or(file.into(), |line| format!("{file}, {unit} {line}"))
}

fn is_in_table(place: &Place) -> bool {
    let path = place.file.as_deref().unwrap_or_default().to_lowercase();
    [".csv", ".tsv", ".txt", ".tab", ".xls", ".ods"]
        .iter()
        .any(|extension| path.contains(extension))
}

pub fn source_of_part(part: &Part) -> String {
    match &part.source {
        _ if part.illustrative => "illustrative".into(),
        Some(source) => source.clone(),
        None => cited(&part.place),
    }
}

pub fn source_of_mechanism(mechanism: &Mechanism) -> String {
    mechanism.source.clone().unwrap_or_else(|| cited(&mechanism.place))
}

/// That of its rate, and of its coverage if a mechanism gives it.
fn source(study: &Study, line: &Line) -> String {
    let of_rate = match (line.piece, line.stated) {
        (_, Some(mode)) if is_in_table(&mode.place) => cited(&mode.place),
        (Piece::Part(_, variant), _) => source_of_part(study.part(variant)),
        (Piece::Mechanism(mechanism), _) => source_of_mechanism(mechanism),
    };
    match line.covered_by.map(source_of_mechanism) {
        Some(of_coverage) if !of_coverage.eq_ignore_ascii_case(&of_rate) => {
            format!("{of_rate}; coverage: {of_coverage}")
        }
        _ => of_rate,
    }
}

/// `name` is the block's, with the number of the kind of unit if it has several.
fn row(
    study: &Study,
    (block, name): (BlockId, &str),
    line: &Line,
    standing: Standing,
    units: f64,
) -> FmedaRow {
    let (piece, between, variant) = match line.piece {
        Piece::Part(Some(item), part) => match study.variant_name(part) {
            name if name == *item => (name, " / ", Some(part)),
            name => (format!("{item}: {name}"), " / ", Some(part)),
        },
        Piece::Part(None, part) => (study.variant_name(part), ": ", Some(part)),
        Piece::Mechanism(mechanism) => (mechanism.name.clone(), " / ", None),
    };
    let other @ Treatment { effect, coverage, latent_coverage } = line.treatment;
    let with_another =
        |latent_coverage| Treatment { latent_coverage, ..Treatment::uncovered(Effect::MultiPoint) };
    let named = |by: Option<&Mechanism>, stated: Option<&String>, figure: Probability| match by {
        Some(mechanism) => mechanism.name.clone(),
        None if figure.value() > 0.0 => stated.map_or("its own".into(), String::clone),
        None => "none".into(),
    };
    let covered_by =
        named(line.covered_by, line.stated.and_then(|mode| mode.mechanism.as_ref()), coverage);
    let (treatment, mechanism) = match standing {
        _ if effect != Effect::Violates => (other, String::new()),
        Standing::Covered(Probability::ZERO) => (other, covered_by),
        // What the cross-check catches is detected, and adds no latent fault.
        Standing::Covered(caught) => {
            let (whole, latent) =
                (coverage.or(caught), coverage.value() * latent_coverage.complement());
            let treatment = Treatment {
                coverage: whole,
                latent_coverage: Probability::share(latent, whole.value()).not(),
                ..other
            };
            (treatment, format!("{covered_by}, and the cross-check"))
        }
        Standing::Alone => {
            (Treatment::uncovered(effect), "none: no spare and no safe state".into())
        }
        Standing::Outvoted => (with_another(latent_coverage), "outvoted".into()),
        Standing::Masked => {
            (with_another(coverage.and(latent_coverage)), "masked by a voter".into())
        }
    };
    let is_harmless = matches!(effect, Effect::Safe | Effect::Unrelated);
    FmedaRow {
        block,
        component: format!("{name}{between}{piece}"),
        piece,
        variant,
        source: source(study, line),
        rate: units * line.rate,
        mode: line.mode.unwrap_or(if effect == Effect::Safe { "safe" } else { "fails" }).into(),
        share: line.share,
        treatment,
        mechanism,
        latent_mechanism: if is_harmless {
            String::new()
        } else {
            named(
                line.revealed_by,
                line.stated.and_then(|mode| mode.latent_mechanism.as_ref()),
                treatment.latent_coverage,
            )
        },
    }
}

/// Such a block has no modes, only its sums.
fn of_own_chain(study: &Study, id: BlockId, faults: Faults) -> [FmedaRow; 2] {
    let block = &study.blocks[id].name;
    let direct = Probability::share(faults.single_point, faults.whole());
    let others =
        Treatment { latent_coverage: faults.lfm(), ..Treatment::uncovered(Effect::MultiPoint) };
    [
        ("violates at once", direct.value(), Treatment::uncovered(Effect::Violates)),
        ("any other", direct.complement(), others),
    ]
    .map(|(mode, share, treatment)| FmedaRow {
        block: id,
        piece: "its own chain".into(),
        variant: None,
        source: cited(&study.blocks[id].place),
        component: format!("{block}: by its own chain"),
        rate: faults.whole(),
        mode: mode.into(),
        share,
        treatment,
        mechanism: String::new(),
        latent_mechanism: String::new(),
    })
}
