//! The units of each kind of quantity, and how people spell them.

use super::HOURS_PER_YEAR;

/// A unit, whose size is `times` · 10^`shift` of its kind's smallest common measure.
pub struct Unit {
    /// The usual spelling first. Letter case and spaces do not count, and `per` is `/`.
    pub spellings: &'static [&'static str],
    pub shift: i32,
    pub times: f64,
}

/// A kind of quantity.
pub struct Kind {
    /// With its article.
    pub name: &'static str,
    pub units: &'static [Unit],
}

const fn unit(spellings: &'static [&'static str], shift: i32, times: f64) -> Unit {
    Unit { spellings, shift, times }
}

/// In seconds.
pub const TIME: Kind = Kind {
    name: "a time",
    units: &[
        unit(&["h", "hr", "hrs", "hour", "hours"], 0, 3600.0),
        unit(&["y", "yr", "yrs", "year", "years", "a"], 0, HOURS_PER_YEAR * 3600.0),
        unit(&["d", "day", "days"], 0, 86_400.0),
        unit(&["min", "mins", "minute", "minutes"], 0, 60.0),
        unit(&["s", "sec", "secs", "second", "seconds"], 0, 1.0),
        unit(&["ms", "msec", "millisecond", "milliseconds"], -3, 1.0),
        unit(&["us", "usec", "microsecond", "microseconds"], -6, 1.0),
        unit(&["ns", "nanosecond", "nanoseconds"], -9, 1.0),
    ],
};

/// Per hour.
pub const RATE: Kind = Kind {
    name: "a rate",
    units: &[
        unit(
            &["FIT", "FITs", "/Gh", "/1e9h", "/10^9h", "1e-9/h", "10^-9/h", "ppm/1000h", "ppm/kh"],
            -9,
            1.0,
        ),
        unit(&["/h", "/hr", "/hour", "h^-1", "h-1", "h⁻¹"], 0, 1.0),
        unit(
            &["/Mh", "FPMH", "/1e6h", "/10^6h", "/millionhours", "1e-6/h", "10^-6/h", "ppm/h"],
            -6,
            1.0,
        ),
        unit(&["/y", "/yr", "/year", "/a"], 0, 1.0 / HOURS_PER_YEAR),
        unit(&["%/1000h", "%/kh", "%/khr", "%/1000hr", "%/1000hrs", "%/1000hours"], -5, 1.0),
        unit(&["ppm/y", "ppm/yr", "ppm/year", "ppm/a"], -6, 1.0 / HOURS_PER_YEAR),
        unit(&["%/y", "%/yr", "%/year", "%/a"], -2, 1.0 / HOURS_PER_YEAR),
        unit(&["/min", "/minute"], 0, 60.0),
        unit(&["/s", "/sec", "/second", "s^-1", "s-1", "s⁻¹"], 0, 3600.0),
    ],
};

const CELSIUS: &[&str] = &["C", "°C", "℃", "degC", "celsius", "degreesC"];
const KELVIN: &[&str] = &["K", "kelvin"];

/// Each has a zero of its own, which the reader adds.
pub const TEMPERATURE: Kind = Kind {
    name: "a temperature",
    units: &[unit(CELSIUS, 0, 1.0), unit(KELVIN, 0, 1.0), unit(&["F", "°F", "℉", "degF"], 0, 1.0)],
};

pub const WARMING: Kind =
    Kind { name: "a temperature rise", units: &[unit(KELVIN, 0, 1.0), unit(CELSIUS, 0, 1.0)] };

pub const SHARE: Kind = Kind {
    name: "a share",
    units: &[unit(&["%", "％", "percent", "pct"], -2, 1.0), unit(&["ppm"], -6, 1.0)],
};

/// In metres.
pub const LENGTH: Kind = Kind {
    name: "a length",
    units: &[
        unit(&["m", "metre", "metres", "meter", "meters"], 0, 1.0),
        unit(&["km", "kilometre", "kilometres", "kilometer", "kilometers"], 3, 1.0),
        unit(&["mi", "mile", "miles"], 0, 1609.344),
        unit(&["ft", "feet"], 0, 0.3048),
    ],
};

/// In metres per hour.
pub const SPEED: Kind = Kind {
    name: "a speed",
    units: &[
        unit(&["km/h", "kmh", "kph", "kmph"], 3, 1.0),
        unit(&["m/s", "mps"], 0, 3600.0),
        unit(&["mph", "mi/h"], 0, 1609.344),
    ],
};

pub const BIT_RATE: Kind = Kind {
    name: "a bit rate",
    units: &[
        unit(&["kbit/s", "kbps", "kbit", "kbaud", "k"], 3, 1.0),
        unit(&["Mbit/s", "Mbps", "Mbit", "Mbaud", "M"], 6, 1.0),
        unit(&["bit/s", "bps", "baud"], 0, 1.0),
    ],
};

pub const ENERGY: Kind = Kind { name: "an energy", units: &[unit(&["eV"], 0, 1.0)] };
pub const POWER: Kind =
    Kind { name: "a power", units: &[unit(&["W", "watts"], 0, 1.0), unit(&["mW"], -3, 1.0)] };
pub const VOLTAGE: Kind = Kind {
    name: "a voltage",
    units: &[unit(&["V", "volts"], 0, 1.0), unit(&["mV"], -3, 1.0), unit(&["kV"], 3, 1.0)],
};
pub const CURRENT: Kind =
    Kind { name: "a current", units: &[unit(&["A"], 0, 1.0), unit(&["mA"], -3, 1.0)] };
/// In microfarads.
pub const CAPACITANCE: Kind = Kind {
    name: "a capacitance",
    units: &[unit(&["uF"], 0, 1.0), unit(&["nF"], -3, 1.0), unit(&["pF"], -6, 1.0)],
};
/// In megahertz.
pub const FREQUENCY: Kind = Kind {
    name: "a frequency",
    units: &[
        unit(&["MHz"], 0, 1.0),
        unit(&["kHz"], -3, 1.0),
        unit(&["GHz"], 3, 1.0),
        unit(&["Hz"], -6, 1.0),
    ],
};
pub const FIELD: Kind = Kind {
    name: "a field strength",
    units: &[unit(&["V/m", "Vpm"], 0, 1.0), unit(&["kV/m"], 3, 1.0), unit(&["mV/m"], -3, 1.0)],
};

const KINDS: [&Kind; 14] = [
    &TIME,
    &RATE,
    &TEMPERATURE,
    &SHARE,
    &LENGTH,
    &SPEED,
    &BIT_RATE,
    &ENERGY,
    &POWER,
    &VOLTAGE,
    &CURRENT,
    &CAPACITANCE,
    &FREQUENCY,
    &FIELD,
];

impl Kind {
    pub fn find(&self, typed: &str) -> Option<&'static Unit> {
        self.spelled(typed).or_else(|| self.spelled(&tidied(typed)))
    }

    fn spelled(&self, text: &str) -> Option<&'static Unit> {
        self.units.iter().find(|unit| unit.spellings.iter().any(|s| s.eq_ignore_ascii_case(text)))
    }

    pub fn usual_spellings(&self) -> impl Iterator<Item = &'static str> {
        self.units.iter().map(|unit| unit.spellings[0])
    }
}

pub fn is_hours(typed: &str) -> bool {
    TIME.find(typed).is_some_and(|unit| unit.times == 3600.0)
}

/// Whether two spellings are one unit.
pub fn are_same(a: &str, b: &str) -> bool {
    let is_same =
        |kind: &&Kind| kind.find(a).zip(kind.find(b)).is_some_and(|(a, b)| std::ptr::eq(a, b));
    a.eq_ignore_ascii_case(b) || KINDS.iter().any(is_same)
}

/// The kind that `typed` is a unit of, if any.
pub fn kind_of(typed: &str) -> Option<&'static Kind> {
    let tidied = tidied(typed);
    KINDS.into_iter().find(|kind| kind.spelled(&tidied).is_some())
}

fn tidied(typed: &str) -> String {
    let words = typed.split_whitespace().filter(|word| !word.eq_ignore_ascii_case("failures"));
    let joined: String =
        words.map(|w| if w.eq_ignore_ascii_case("per") { "/" } else { w }).collect();
    let joined = joined.replace(['µ', 'μ'], "u").replace(['º', '˚'], "°");
    joined.strip_prefix("1/").map_or(joined.clone(), |rest| format!("/{rest}"))
}
