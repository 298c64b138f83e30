//! IEC TR 62380 for integrated circuits: the die ages with heat, and the package with cycles.
//!
//! The report counts calendar hours, and the rates here count operating hours. Its term for
//! electrical overstress is left out, as suppliers leave it out.

mod keys;

use super::handbook::Handbook;
use crate::diagnostic::Diagnostic;
use crate::study::Cycles;
use crate::study::handbook::{Conditions, Description, ElementRate, Review, Timing};
use crate::units::{Celsius, write};
use keys::{Circuit, Die, Origin, Package};
use serde_json::{Value, json};
use std::sync::Arc;

pub const HANDBOOK: Handbook = Handbook {
    key: "iec62380",
    environments: &[],
    read: |node| Some(Arc::new(Circuits(node.list(keys::circuit)?, node.json()))),
    schema: keys::schema,
};
const TITLE: &str = "IEC TR 62380";
const LEGEND: &str = "By IEC TR 62380, one piece's FIT is the product of its factors. A die has its base \
    rate and the mean piT. A package has the base 0.00275*piA*lambda_3, the sum over the year's thermal \
    cycles, and the calendar hours in each operating hour. A supplier's figure is first divided by its \
    own profile's sum. Electrical overstress is not counted.";

#[derive(Debug)]
struct Circuits(Vec<Circuit>, Value);

fn pi_t(slope: f64, Celsius(junction): Celsius) -> f64 {
    (slope * (1.0 / 328.0 - 1.0 / (273.0 + junction))).exp()
}

/// Σ π_n·ΔT^0.68. A start adds a third of the part's own rise to the swing.
fn cycling(cycles: &[Cycles], rise: f64) -> f64 {
    let damage = |&Cycles { per_year, swing, start }: &Cycles| {
        let pi_n = if per_year <= 8760.0 { per_year.powf(0.76) } else { 1.7 * per_year.powf(0.6) };
        pi_n * (swing + if start { rise / 3.0 } else { 0.0 }).powf(0.68)
    };
    cycles.iter().map(damage).sum()
}

/// A base rate in FIT, with what it was worked out from and how well that is confirmed.
type Base = (f64, Vec<(&'static str, f64)>, Option<String>);

fn die_base(origin: &Origin<Die>, slope: f64) -> Base {
    match *origin {
        Origin::Handbook(Die { lambda_1, lambda_2, transistors, year, status }) => (
            lambda_1 * transistors * (-0.35 * (year - 1998.0)).exp() + lambda_2,
            vec![
                ("lambda_1", lambda_1),
                ("transistors", transistors),
                ("year", year),
                ("lambda_2", lambda_2),
            ],
            Some(format!("lambda_1 and lambda_2 are {status}")),
        ),
        Origin::Supplier { rate, ref year, rise } => {
            let rise = rise.unwrap_or(0.0);
            let each = year
                .phases
                .iter()
                .map(|phase| phase.share * pi_t(slope, Celsius(phase.at.0 + rise)));
            moved(rate.fit(), each.sum(), rise)
        }
    }
}

fn package_base(origin: &Origin<Package>) -> Base {
    match *origin {
        Origin::Handbook(Package { lambda_3, mismatch, status }) => {
            let pi_a = 0.06 * mismatch.powf(1.68);
            let inputs = vec![("piA", pi_a), ("lambda_3", lambda_3)];
            (0.00275 * pi_a * lambda_3, inputs, Some(format!("lambda_3 is {status}")))
        }
        Origin::Supplier { rate, ref year, rise } => {
            let rise = rise.unwrap_or(0.0);
            moved(rate.fit(), cycling(&year.cycles, rise), rise)
        }
    }
}

fn moved(fit: f64, sum: f64, rise: f64) -> Base {
    (fit / sum, vec![("supplier_fit", fit), ("supplier_sum", sum), ("supplier_rise_K", rise)], None)
}

fn lines(circuit: &Circuit, part: Conditions) -> impl Iterator<Item = ElementRate> {
    let conditions = circuit.listed.within(part);
    let line = |kind, (base, inputs, confirmation): Base, others: &[(&'static str, f64)]| {
        let grade = part.is_graded.then_some(("piQ", part.factor));
        let factors = [&[("base", base)], others, grade.as_slice()].concat();
        let line = circuit.listed.product(kind, (TITLE, LEGEND), factors);
        let name =
            if line.name == kind { line.name.clone() } else { format!("{}, {kind}", line.name) };
        let inputs = [&[("rise_K", conditions.self_heating)], &inputs[..]].concat();
        ElementRate { name, inputs, confirmation, ..line }
    };
    let die = circuit.die.as_ref().map(|(origin, slope)| {
        let heat = conditions.mean(|junction| pi_t(*slope, junction));
        let mut line = line("die", die_base(origin, *slope), &[("piT", heat)]);
        line.inputs.push(("slope_K", *slope));
        line
    });
    let package = circuit.package.as_ref().map(|origin| {
        let cycles = part.mission.calendar.as_ref().map_or(&[][..], |calendar| &calendar.cycles);
        let factors = [
            ("cycling", cycling(cycles, conditions.self_heating)),
            ("calendar", part.mission.calendar_ratio()),
        ];
        line("package", package_base(origin), &factors)
    });
    die.into_iter().chain(package)
}

impl Description for Circuits {
    fn rates(&self, conditions: Conditions) -> Vec<ElementRate> {
        self.0.iter().flat_map(|circuit| lines(circuit, conditions)).collect()
    }

    fn omissions(&self, conditions: Conditions, review: &Review) -> Vec<Diagnostic> {
        let mut found = Vec::new();
        let lacking = |key: &str, cause: &str, keys: &str| {
            let remedy = format!("Give it {keys}; or `{key}: none` if that is counted elsewhere.");
            self.0[0].listed.omission(conditions.part, cause, &remedy, json!({key: "none"}))
        };
        if self.0.iter().all(|circuit| circuit.package.is_none() && !circuit.says_no_package) {
            let cause = "has no package, which often outweighs the die";
            found.push(lacking("package", cause, "a `shape` and a `body`, or a `package_rate`"));
        }
        if self.0.iter().all(|circuit| circuit.die.is_none() && !circuit.says_no_die) {
            found.push(lacking("die", "has no die", "a `technology`, or a `die_rate`"));
        }
        for circuit @ Circuit { listed, .. } in &self.0 {
            if circuit.die.is_some() && review.is_judged {
                found.extend(listed.omitted_rise(conditions.part, review));
            }
            // Without heat of its own, a supplier's rise of zero is the cautious one.
            let rise = listed.within(conditions).self_heating;
            if circuit.lacks_profile_rise() && rise > 0.0 {
                let remedy = "Add the rise that the supplier's figures hold for; `profile_rise: 0 K` is cautious.";
                let taken = json!({"profile_rise": write::quantity(rise, "K")});
                found.push(listed.omission(
                    conditions.part,
                    "has a rise, and no `profile_rise`",
                    remedy,
                    taken,
                ));
            }
        }
        found
    }

    fn warnings(&self, conditions: Conditions) -> Vec<Diagnostic> {
        self.0
            .iter()
            .filter_map(|circuit| circuit.listed.doubt_of_heat("die", conditions))
            .collect()
    }

    fn depends_on_environment(&self) -> bool {
        false
    }

    fn title(&self) -> &'static str {
        TITLE
    }

    fn timing(&self) -> Timing {
        match self.0.iter().any(|circuit| circuit.package.is_some()) {
            true => Timing::Cycles,
            false => Timing::Operating,
        }
    }

    fn written(&self) -> (&'static str, Value) {
        (HANDBOOK.key, self.1.clone())
    }
}
