//! What a rate needs that nobody has stated, and for which there is no cautious value.

use super::doubts::gathered;
use super::hazard::{conditions, hazard, of_mechanism};
use crate::diagnostic::{Diagnostic, Mend};
use crate::study::handbook::{Review, Timing};
use crate::study::{Failure, Mission, Part, Phase, Study, Targets, Variant};
use crate::units::decimal::{listed, quoted};
use crate::units::{Celsius, write};
use indexmap::IndexSet;
use serde_json::json;

/// Those of a study's missions and of all its parts.
pub fn omissions(study: &Study) -> Vec<Diagnostic> {
    let (is_judged, mut found) = (judged_parts(study), IndexSet::new());
    found.extend(temperature(&study.parts, &study.mission));
    found.extend(unequal_rivals(study));
    for mission in study.all_missions() {
        found.extend(calendar(&study.parts, mission));
        for (part, &is_judged) in study.parts.iter().zip(&is_judged) {
            if part.has_model(|model| matches!(model, Failure::Handbook(_))) {
                let unheated = study.amending(part, json!({"self_heating": "0 K"}));
                let review =
                    Review { is_judged, unheated: part.self_heating.is_none().then_some(unheated) };
                found.extend(of_elements(part, mission, &review));
            }
        }
    }
    found.into_iter().collect()
}

/// Where missions differ in temperature, the search would favour a part whose rate ignores that.
fn unequal_rivals(study: &Study) -> Vec<Diagnostic> {
    if study.all_missions().all(|mission| mission.temperature == study.mission.temperature) {
        return Vec::new();
    }
    let follows = |variant: &Variant| {
        let items = study.part(*variant).assembly.iter().flat_map(|assembly| &assembly.items);
        let mut pieces = items.flat_map(|item| &item.variants).chain([variant]);
        pieces.any(|&piece| {
            study.part(piece).depends_on_temperature() && study.grade(piece).rate.is_none()
        })
    };
    let mut found = Vec::new();
    for block in study.blocks.iter().filter(|block| block.same_as.is_none()) {
        let items = block
            .candidates
            .iter()
            .flat_map(|&variant| &study.part(variant).assembly)
            .flat_map(|assembly| &assembly.items);
        for (rivals, place) in items
            .map(|item| (&item.variants, &item.place))
            .chain([(&block.candidates, &block.place)])
        {
            if let (Some(&warm), Some(&fixed)) =
                (rivals.iter().find(|it| follows(it)), rivals.iter().find(|it| !follows(it)))
            {
                let [warm, fixed] = [warm, fixed].map(|variant| quoted(&study.part(variant).name));
                let cause = format!(
                    "the missions differ in temperature, which the rate of {warm} follows and that of its rival {fixed} does not"
                );
                found.push(
                    Diagnostic::new(
                        cause,
                        format!("Give {fixed} an `arrhenius` model or a handbook's."),
                    )
                    .at(place),
                );
            }
        }
    }
    found
}

/// Those of one part that stands in no study.
pub fn omissions_of(part: &Part, mission: &Mission) -> Vec<Diagnostic> {
    let unheated = part.self_heating.is_none().then(|| Mend::add(&part.place, json!({})));
    of_elements(part, mission, &Review { is_judged: false, unheated })
}

/// For each part, whether some target rests on its rate.
fn judged_parts(study: &Study) -> Vec<bool> {
    let functions = study.functions.iter().zip(study.roots());
    let roots = functions.filter(|(function, _)| function.targets != Targets::default());
    let mut is_judged = vec![false; study.parts.len()];
    for block in study.reach(roots.map(|(_, root)| root), |_, _| true).blocks {
        for variant in study.offered(&study.blocks[block]) {
            is_judged[variant.part] = true;
        }
    }
    is_judged
}

fn of_elements(part: &Part, mission: &Mission, review: &Review) -> Vec<Diagnostic> {
    let mut found = IndexSet::new();
    for model in part.models() {
        let Failure::Handbook(description) = model else { continue };
        for omission in description.omissions(conditions(part, &part.grades[0], mission), review) {
            // An element from a BOM has no place in a file.
            found.insert(if omission.file().is_some() {
                omission
            } else {
                omission.at(&part.place)
            });
        }
    }
    gathered(found)
}

fn temperature(parts: &[Part], mission: &Mission) -> Option<Diagnostic> {
    if mission.states_temperature {
        return None;
    }
    let hot =
        Mission { temperature: vec![Phase { share: 1.0, at: Celsius(125.0) }], ..mission.clone() };
    let follows = |part: &&Part| {
        let mut mechanisms = part.mechanisms().iter();
        part.grades.iter().any(|grade| hazard(part, grade, mission) != hazard(part, grade, &hot))
            || mechanisms
                .any(|one| of_mechanism(part, one, mission) != of_mechanism(part, one, &hot))
    };
    let names = Vec::from_iter(parts.iter().filter(follows).map(|part| quoted(&part.name)));
    names.first()?;
    let cause =
        format!("the mission has no `temperature`, which the rate of {} follows", listed(names));
    let remedy =
        "Add one, as in `temperature: 85 C`, or a profile, as in `temperature: motor-control`.";
    let mend = Mend::add(&mission.place, json!({"temperature": "25 C"}));
    Some(Diagnostic::new(cause, remedy).at(&mission.place).mended_by([mend]))
}

/// Refuses each part whose rate cannot be worked out without more of a calendar.
pub fn calendar(parts: &[Part], mission: &Mission) -> Vec<Diagnostic> {
    let has_cycles = mission.calendar.as_ref().is_some_and(|calendar| !calendar.cycles.is_empty());
    let mut found = Vec::new();
    for part in parts {
        let refusal = |has: &str, keys: &str| {
            let remedy = format!("Give the mission one, such as `calendar: {{{keys}}}`.");
            Diagnostic::new(format!("{} has {has}", quoted(&part.name)), remedy).at(&part.place)
        };
        if !has_cycles && part.takes(Timing::Cycles) {
            let has = "a package that ages with thermal cycles, and the mission has none";
            found.push(refusal(has, "service: 15 y, cycles: motor-control"));
        } else if mission.calendar.is_none() && part.takes(Timing::Calendar) {
            found.push(refusal(
                "a rate per calendar hour, and the mission has no calendar",
                "service: 15 y",
            ));
        } else if mission.calendar.is_none() && part.takes(Timing::Rest) {
            let has = "failures with the power off by SN 29500, and the mission has no calendar";
            let never_off = json!({"calendar": {"service": write::hours(mission.lifetime)}});
            found.push(
                refusal(has, "service: 15 y").mended_by([Mend::add(&mission.place, never_off)]),
            );
        }
    }
    found
}
