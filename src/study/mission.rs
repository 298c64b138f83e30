//! How long the system runs, and in what surroundings.

use crate::diagnostic::{Diagnostic, Place};
use crate::units::tolerance::below;
use crate::units::{Celsius, HOURS_PER_YEAR, Hours};

/// The operating life.
#[derive(Debug, Clone, PartialEq)]
pub struct Mission {
    /// Above zero.
    pub lifetime: Hours,
    /// The lifetime that a part's `reliability` and an EEPROM's `cycles` are stated for, if another.
    pub reference_lifetime: Option<Hours>,
    /// Ambient temperatures, with shares that sum to one.
    pub temperature: Vec<Phase>,
    /// If not, `temperature` is a stand-in, which no rate may follow.
    pub states_temperature: bool,
    /// The name of the profile that `temperature` came from.
    pub profile: Option<String>,
    pub environment: Environment,
    /// Multiplies every failure rate.
    pub rate_margin: f64,
    pub calendar: Option<Calendar>,
    pub place: Place,
}

/// The years over which the operating life is spread.
#[derive(Debug, Clone, PartialEq)]
pub struct Calendar {
    /// With the power on or off. No shorter than the lifetime.
    pub service: Hours,
    /// The temperatures with the power off, if they are given, with shares that sum to one.
    pub off: Vec<Phase>,
    pub cycles: Vec<Cycles>,
}

/// Thermal cycles of one kind.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Cycles {
    pub per_year: f64,
    /// Of the air around the board, in kelvin.
    pub swing: f64,
    /// Whether the power comes on, so that a part's own heating adds to the swing.
    pub start: bool,
}

impl Mission {
    /// The calendar hours that pass for each operating hour.
    pub fn calendar_ratio(&self) -> f64 {
        self.calendar.as_ref().map_or(1.0, |calendar| calendar.service.0 / self.lifetime.0)
    }

    /// The lifetime that the parts' figures are stated for.
    pub fn reference_lifetime(&self) -> Hours {
        self.reference_lifetime.unwrap_or(self.lifetime)
    }

    /// Makes the life longer or shorter within the same years. What is stated over a life keeps its rate.
    pub fn set_lifetime(&mut self, lifetime: Hours) {
        self.reference_lifetime =
            Some(self.reference_lifetime()).filter(|&stated| stated != lifetime);
        self.lifetime = lifetime;
    }

    /// Makes the life longer or shorter, with the same hours in each year.
    pub fn stretch_to(&mut self, lifetime: Hours) {
        let ratio = self.calendar_ratio();
        self.calendar.iter_mut().for_each(|calendar| calendar.service = Hours(lifetime.0 * ratio));
        self.set_lifetime(lifetime);
    }

    /// Gives it another life within the same years. A mission that never stops stays one.
    pub fn change_lifetime(&mut self, lifetime: Hours) {
        if self.calendar_ratio() == 1.0 {
            self.stretch_to(lifetime)
        } else {
            self.set_lifetime(lifetime)
        }
    }

    /// The error if it operates for longer than it is in service.
    pub fn overrun(&self) -> Option<Diagnostic> {
        let (service, lifetime) = (self.calendar.as_ref()?.service.0, self.lifetime.0);
        below(service, lifetime).then(|| {
            Diagnostic::new(
                format!("the lifetime of {lifetime} h is longer than the {service} h of service"),
                "`lifetime` counts the hours with the power on, and `service` all hours.",
            )
        })
    }

    /// The warning if years of service seem to have been given as the operating time.
    pub fn doubt_of_years(&self) -> Option<Diagnostic> {
        let years = self.lifetime.0 / HOURS_PER_YEAR;
        (self.calendar.is_none() && years >= 2.0).then(|| {
            Diagnostic::new(
                format!(
                    "a lifetime of {years} y means driving for {} h without a stop",
                    self.lifetime.0
                ),
                format!(
                    "Give the operating hours, often 8000 h, as the lifetime. In any case put the \
                     years in `mission: {{calendar: {{service: {years} y}}}}`."
                ),
            )
        })
    }

    /// The same for a lifetime whose unit is not known.
    pub fn doubt_of_whole_years(&self) -> Option<Diagnostic> {
        self.doubt_of_years().filter(|_| self.lifetime.0 % HOURS_PER_YEAR == 0.0)
    }
}

/// A share of the lifetime at one temperature.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Phase {
    pub share: f64,
    pub at: Celsius,
}

/// The code by which a handbook knows the surroundings.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Environment(pub &'static str);

impl Environment {
    /// Road vehicles.
    pub const GROUND_MOBILE: Self = Self("GM");

    pub fn code(self) -> &'static str {
        self.0
    }
}
