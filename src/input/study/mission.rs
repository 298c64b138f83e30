//! A study's `mission`.

use crate::input::plausible;
use crate::input::temperature::{self, Profile};
use crate::input::yaml::Node;
use crate::study::{Environment, Mission, Study};
use crate::units::{Celsius, Hours};

pub const KEYS: &[&str] = &["lifetime", "temperature", "environment", "rate_margin"];
pub const ROOM_TEMPERATURE: Celsius = Celsius(25.0);

/// The mission under which parts are listed where none is given: a car's usual operating life.
pub fn usual() -> Mission {
    Mission {
        lifetime: Hours(8000.0),
        temperature: Profile::steady(ROOM_TEMPERATURE).phases,
        profile: None,
        environment: Environment::GROUND_MOBILE,
        rate_margin: 1.0,
    }
}

pub fn read(node: Node) -> Option<Mission> {
    let fields = node.fields(KEYS)?;
    let lifetime = fields.need("lifetime");
    let lifetime = lifetime.and_then(|node| plausible::long_time(node, plausible::duration));
    let profile = fields.get("temperature").and_then(temperature::read);
    let Profile { name, phases, .. } = profile.unwrap_or_else(|| Profile::steady(ROOM_TEMPERATURE));
    let codes: Vec<_> =
        crate::rates::environments().map(|code| (code, Environment(code))).collect();
    let environment = fields.get("environment").and_then(|node| node.choice(&codes));
    Some(Mission {
        temperature: phases,
        profile: name,
        environment: environment.unwrap_or(Environment::GROUND_MOBILE),
        rate_margin: fields.optional("rate_margin", plausible::rate_margin).unwrap_or(1.0),
        lifetime: lifetime?,
    })
}

/// Warns of surroundings that no part's rate depends on.
pub fn warn_of_idle_keys(node: Node, study: &Study) {
    let is_usual = study.mission.temperature == usual().temperature;
    if let Some(key) = node.peek("temperature").filter(|_| !is_usual)
        && !study.parts.iter().any(|part| part.depends_on_temperature())
    {
        key.warn(
            "`temperature` has no effect, because every rate is fixed",
            "Give parts an `arrhenius` or `mil217` model, or remove `temperature`.",
        );
    }
    if let Some(key) =
        node.peek("environment").filter(|_| study.mission.environment != usual().environment)
        && !study.parts.iter().any(|part| part.depends_on_environment())
    {
        key.warn("`environment` has no effect, because no part uses `mil217`", "Remove it.");
    }
}
