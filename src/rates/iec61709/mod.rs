//! IEC 61709 and SN 29500: the user's reference rate, converted by temperature and stress.
//!
//! The two share their formulas. SN 29500 adds the failures of the time with the power off.

mod classes;
mod keys;

use super::handbook::Handbook;
use crate::diagnostic::Diagnostic;
use crate::study::handbook::{Conditions, Description, ElementRate, Review, Timing};
use crate::study::{Mission, Phase};
use crate::units::Celsius;
use crate::yaml::Node;
use keys::Element;
use serde_json::{Value, json};
use std::sync::Arc;

pub const HANDBOOK: Handbook = Handbook {
    key: "iec61709",
    environments: &[],
    read: |node| read(node, false),
    schema: keys::schema,
};
pub const SN_29500: Handbook =
    Handbook { key: "sn29500", read: |node| read(node, true), ..HANDBOOK };

const LEGEND: &str = "By IEC 61709 and SN 29500, one piece's FIT is the product of its factors: the \
    reference rate lambda_ref, piT for temperature (its mean over the mission), piU for voltage, piI \
    for current, piW for the time with the power off, and the grade's piQ. The constants in brackets \
    have not been checked against the standards; `constants` replaces them.";
/// The share of its rate that a part keeps with the power off.
const AT_REST: f64 = 0.08;
/// SN 29500's quality factor of a capacitor that is not of a long-life type.
const GENERAL_PURPOSE: f64 = 2.0;
/// The temperature with the power off, if none is given.
const PARKED: [Phase; 1] = [Phase { share: 1.0, at: Celsius(14.0) }];

#[derive(Debug)]
struct PartsList {
    elements: Vec<Element>,
    counts_rest: bool,
    written: Value,
}

fn read(node: Node, counts_rest: bool) -> Option<Arc<dyn Description>> {
    Some(Arc::new(PartsList {
        elements: node.list(keys::element)?,
        counts_rest,
        written: node.json(),
    }))
}

impl PartsList {
    fn rate(&self, element: &Element, part: Conditions) -> ElementRate {
        let conditions = element.listed.within(part);
        let mut factors = vec![("lambda_ref", element.reference.fit())];
        let (mut inputs, mut origins) = (Vec::new(), Vec::new());
        if let Some((heat, at)) = element.heat {
            factors.push(("piT", conditions.mean(|junction| heat.factor(at, junction))));
            inputs.extend([("at_C", at.0), ("rise_K", conditions.self_heating)]);
            inputs.extend([("a", heat.a), ("ea1", heat.ea1), ("ea2", heat.ea2)]);
            origins.push(format!("piT's constants are {}", heat.status));
        }
        if let Some((load, stress)) = element.load {
            let stress = stress.unwrap_or(load.reference);
            factors.push((load.symbol, load.factor(stress)));
            inputs.extend([("stress", stress), ("reference_stress", load.reference)]);
            inputs.extend([("c2", load.c2), ("c3", load.c3)]);
            origins.push(format!("{}'s are {}", load.symbol, load.status));
        } else if let Some(volts) = element.supply {
            factors.push(("piU", (0.1 * (volts - 5.0)).exp()));
            inputs.push(("supply_V", volts));
            origins.push("piU's are from memory".into());
        }
        if self.counts_rest && part.mission.calendar.is_some() {
            let running: f64 = factors[1..].iter().map(|factor| factor.1).product();
            let off_hours = part.mission.calendar_ratio() - 1.0;
            factors.push((
                "piW",
                1.0 + AT_REST * off_hours * at_rest(element, part.mission) / running,
            ));
            origins.push("piW is from memory".into());
        }
        factors.extend(self.factor(element, part).map(|factor| ("factor", factor)));
        factors.extend(part.is_graded.then_some(("piQ", part.factor)));
        let confirmation = (!origins.is_empty()).then(|| origins.join("; "));
        let line = element.listed.product(element.kind, (self.title(), LEGEND), factors);
        ElementRate { inputs, confirmation, ..line }
    }

    /// The element's own factor; without one, that of a general-purpose capacitor where SN 29500 asks.
    fn factor(&self, element: &Element, part: Conditions) -> Option<f64> {
        let asks_quality =
            self.counts_rest && element.kind.starts_with("capacitor") && !part.is_graded;
        element.factor.or(asks_quality.then_some(GENERAL_PURPOSE))
    }
}

/// The mean π_T with the power off, and so without self-heating.
fn at_rest(element: &Element, mission: &Mission) -> f64 {
    let Some((heat, at)) = element.heat else { return 1.0 };
    let given =
        mission.calendar.as_ref().map(|calendar| &calendar.off[..]).filter(|off| !off.is_empty());
    given.unwrap_or(&PARKED).iter().map(|phase| phase.share * heat.factor(at, phase.at)).sum()
}

impl Description for PartsList {
    fn rates(&self, conditions: Conditions) -> Vec<ElementRate> {
        self.elements.iter().map(|element| self.rate(element, conditions)).collect()
    }

    fn omissions(&self, _: Conditions, review: &Review) -> Vec<Diagnostic> {
        let mut found = Vec::new();
        for Element { listed, kind, load, .. } in &self.elements {
            if let Some((load, None)) = load {
                let remedy = "Add the applied over the rated voltage, or an LED's current, as in `stress: 50 %`.";
                let taken = json!({"stress": load.reference});
                found.push(listed.omission(kind, "has no `stress`", remedy, taken));
            }
            let is_discrete = ["transistor", "diode-or-power-semiconductor", "led"].contains(kind);
            if kind.starts_with("ic") || (is_discrete && review.is_judged) {
                found.extend(listed.omitted_rise(kind, review));
            }
        }
        found
    }

    fn warnings(&self, conditions: Conditions) -> Vec<Diagnostic> {
        let heated = self.elements.iter().filter(|element| element.heat.is_some());
        heated
            .filter_map(|element| element.listed.doubt_of_heat(element.kind, conditions))
            .collect()
    }

    fn depends_on_environment(&self) -> bool {
        false
    }

    fn title(&self) -> &'static str {
        if self.counts_rest { "SN 29500" } else { "IEC 61709" }
    }

    fn timing(&self) -> Timing {
        if self.counts_rest { Timing::Rest } else { Timing::Operating }
    }

    fn written(&self) -> (&'static str, Value) {
        (if self.counts_rest { SN_29500.key } else { HANDBOOK.key }, self.written.clone())
    }
}
