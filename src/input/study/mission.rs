//! A study's `mission`.

use super::calendar::{self, CALENDAR};
use crate::input::plausible;
use crate::input::temperature::{self, Profile};
use crate::rates;
use crate::study::{Environment, Mission, Study};
use crate::units::{Celsius, Hours};
use crate::yaml::Node;

use crate::input::forms::*;
use crate::input::keys::{Keys, keys};
use serde_json::{Value, json};

pub const KEYS: Keys<Mission> = keys!(Mission {
    lifetime => quantity("The operating time", "8000 h");
    reference_lifetime: DURATION => "The lifetime that `reliability` and an EEPROM's `cycles` are stated for. Default: `lifetime`";
    temperature => temperature::mission_schema();
    environment: ENVIRONMENT => "That of MIL-HDBK-217F. Default: GM.";
    rate_margin: MARGIN => "Multiplies every failure rate. Default: 1.";
    calendar: CALENDAR => "The years over which the operating time is spread.";
} others { lifetime, temperature, states_temperature, profile, place });

const ENVIRONMENT: Form<Environment> = Form {
    read: |node| {
        node.choice(&Vec::from_iter(rates::environments().map(|code| (code, Environment(code)))))
    },
    write: |environment| environment.code().into(),
    schema: |about| json!({"description": about, "enum": rates::environments().collect::<Value>()}),
};
const MARGIN: Form<f64> = Form { read: |node| node.parse(plausible::rate_margin), ..AMOUNT };
pub const ROOM_TEMPERATURE: Celsius = Celsius(25.0);

/// The mission under which parts are listed where none is given: a car's usual operating life.
pub fn usual() -> Mission {
    Mission {
        lifetime: Hours(8000.0),
        temperature: Profile::steady(ROOM_TEMPERATURE).phases,
        states_temperature: true,
        profile: None,
        reference_lifetime: None,
        place: Default::default(),
        environment: Environment::GROUND_MOBILE,
        rate_margin: 1.0,
        calendar: None,
    }
}

pub fn read(node: Node) -> Option<Mission> {
    let fields = node.fields(KEYS.names)?;
    let lifetime = fields.need("lifetime");
    let lifetime = lifetime.and_then(|node| plausible::lifetime_in(node));
    let profile = fields.get("temperature").and_then(temperature::read);
    let Profile { name, phases, .. } = profile.unwrap_or_else(|| Profile::steady(ROOM_TEMPERATURE));
    let read = KEYS.read(fields, usual());
    let mission = Mission {
        temperature: phases,
        states_temperature: fields.has("temperature"),
        profile: name,
        lifetime: lifetime?,
        place: node.place(),
        ..read
    };
    let typed = fields.get("lifetime")?;
    mission.overrun().into_iter().for_each(|error| typed.record(error));
    // Of the units of time, only years are spelled with these letters first.
    let unit = typed.as_text()?.rsplit(|c: char| !c.is_alphabetic()).next()?;
    if unit.to_lowercase().starts_with(['y', 'a']) && !fields.has("calendar") {
        mission.doubt_of_years().into_iter().for_each(|doubt| typed.record_warning(doubt));
    }
    Some(mission)
}

/// The study's `missions`, each of which replaces keys of `base`.
pub fn read_others(section: Node, base: &Mission) -> Vec<(String, Mission)> {
    const MOST_MISSIONS: usize = 20;
    let nodes = section.entries().unwrap_or_default();
    if nodes.len() > MOST_MISSIONS {
        section.error(format!("there are over {MOST_MISSIONS} missions"), "Keep the hardest ones.");
        return Vec::new();
    }
    nodes
        .into_iter()
        .filter_map(|node| Some((node.key().into(), read_other(node, base)?)))
        .collect()
}

fn read_other(node: Node, base: &Mission) -> Option<Mission> {
    let names =
        Vec::from_iter(KEYS.names.iter().copied().filter(|&name| name != "reference_lifetime"));
    let (fields, mut mission) =
        (node.fields(&names)?, Mission { place: node.place(), ..base.clone() });
    if let Some(lifetime) = fields.get("lifetime") {
        mission.change_lifetime(plausible::lifetime_in(lifetime)?);
    }
    if let Some(temperature) = fields.get("temperature") {
        let Profile { name, phases, .. } = temperature::read(temperature)?;
        (mission.profile, mission.temperature, mission.states_temperature) = (name, phases, true);
    }
    let mission = KEYS.read(fields, mission);
    if let Some(error) = mission.overrun() {
        node.record(error);
    }
    Some(mission)
}

pub fn write(mission: &Mission) -> Value {
    write_over(mission, &usual())
}

pub fn write_others(study: &Study) -> Value {
    let written = |mission: &Mission| {
        write_over(
            mission,
            &Mission { reference_lifetime: mission.reference_lifetime, ..study.mission.clone() },
        )
    };
    mapping(study.missions.iter().map(|(name, mission)| (name, written(mission))))
}

fn write_over(mission: &Mission, base: &Mission) -> Value {
    let phases = temperature::write_phases(&mission.temperature);
    let temperature = match (&mission.profile, &mission.temperature[..]) {
        (Some(name), _) => json!({"name": name, "phases": phases}),
        (None, [only]) if only.share == 1.0 => json!(crate::units::write::temperature(only.at)),
        (None, _) => phases,
    };
    let temperature = mission.states_temperature.then_some(temperature);
    let by_hand =
        json!({"lifetime": (DURATION.write)(mission.lifetime), "temperature": temperature});
    KEYS.write(mission, base, by_hand)
}

/// Warns of surroundings that no part's rate depends on.
pub fn warn_of_idle_keys(node: Node, study: &Study) {
    if study.parts.iter().any(|part| !part.rated_for.is_empty()) {
        return;
    }
    node.peek("calendar")
        .into_iter()
        .for_each(|node| calendar::warn_of_idle_keys(node, &study.parts));
    let is_usual = study.mission.temperature == usual().temperature;
    if let Some(key) = node.peek("temperature").filter(|_| !is_usual)
        && !study.parts.iter().any(|part| part.depends_on_temperature())
    {
        key.warn(
            "`temperature` has no effect, because every rate is fixed",
            "Give parts an `arrhenius` model or a handbook's, or remove `temperature`.",
        );
    }
    if let Some(key) =
        node.peek("environment").filter(|_| study.mission.environment != usual().environment)
        && !study.parts.iter().any(|part| part.depends_on_environment())
    {
        key.warn("`environment` has no effect, because no part uses `mil217`", "Remove it.");
    }
}
