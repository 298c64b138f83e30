//! The constants of each class of part, and how well they are confirmed. The standards' own text
//! was not at hand.

use crate::rates::confirmed::{MATCHED, MEMORY, ONE, TWO};
use crate::rates::picks::Choices;
use crate::units::Celsius;

/// Two ways to fail, each by Arrhenius's law, with the share `a` of the first at 40 C.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Heat {
    pub a: f64,
    /// In electronvolts.
    pub ea1: f64,
    pub ea2: f64,
    pub status: &'static str,
}

impl Heat {
    /// π_T. The standard's 273 and 313 K are kept, since its tables rest on them.
    pub fn factor(self, reference: Celsius, actual: Celsius) -> f64 {
        let weight = |Celsius(t)| {
            let z = 11605.0 * (1.0 / 313.0 - 1.0 / (t + 273.0));
            self.a * (self.ea1 * z).exp() + (1.0 - self.a) * (self.ea2 * z).exp()
        };
        weight(actual) / weight(reference)
    }
}

/// The effect of a voltage or a current, as a share of the rated one.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Load {
    /// `piU` or `piI`.
    pub symbol: &'static str,
    pub reference: f64,
    pub c2: f64,
    pub c3: f64,
    pub status: &'static str,
}

impl Load {
    pub fn factor(self, stress: f64) -> f64 {
        (self.c3 * (stress.powf(self.c2) - self.reference.powf(self.c2))).exp()
    }
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Class {
    pub heat: Option<Heat>,
    pub load: Option<Load>,
}

const fn class([a, ea1, ea2]: [f64; 3], status: &'static str) -> Class {
    Class { heat: Some(Heat { a, ea1, ea2, status }), load: None }
}

impl Class {
    const fn loaded(self, symbol: &'static str, constants: [f64; 3], status: &'static str) -> Self {
        let [reference, c2, c3] = constants;
        Self { load: Some(Load { symbol, reference, c2, c3, status }), ..self }
    }
}

const SILICON: Class = class([0.9, 0.3, 0.7], MEMORY);
const FILM: Class = class([0.999, 0.5, 1.59], MATCHED);

#[rustfmt::skip]
pub const CLASSES: Choices<Class> = &[
    ("ic", SILICON),
    ("ic-analog", SILICON.loaded("piU", [0.7, 4.4, 1.4], MEMORY)),
    ("ic-flash-eeprom", class([0.3, 0.3, 0.6], MEMORY)),
    ("transistor", SILICON.loaded("piU", [0.5, 8.0, 1.4], MEMORY)),
    ("diode-or-power-semiconductor", class([1.0, 0.4, 0.0], MEMORY)),
    ("led", class([1.0, 0.65, 0.0], MEMORY).loaded("piI", [0.5, 8.0, 1.4], MEMORY)),
    ("resistor", class([0.873, 0.16, 0.44], TWO)),
    ("inductor", class([0.996, 0.06, 1.13], ONE)),
    ("capacitor-ceramic", class([1.0, 0.35, 0.0], MATCHED).loaded("piU", [0.5, 1.0, 4.0], MATCHED)),
    ("capacitor-metallized-film", FILM.loaded("piU", [0.5, 1.07, 3.45], MATCHED)),
    ("capacitor-foil-film", FILM.loaded("piU", [0.5, 1.29, 4.0], MATCHED)),
    ("capacitor-mica", class([0.86, 0.27, 0.84], MEMORY).loaded("piU", [0.5, 1.12, 2.98], MATCHED)),
    ("capacitor-aluminium-wet", class([0.87, 0.5, 0.95], MATCHED).loaded("piU", [0.8, 1.0, 1.36], MEMORY)),
    ("capacitor-aluminium-solid", class([0.4, 0.14, 0.0], MATCHED).loaded("piU", [0.8, 1.9, 3.0], MEMORY)),
    ("capacitor-tantalum-wet", class([0.35, 0.54, 0.0], MEMORY).loaded("piU", [0.5, 1.0, 1.05], MATCHED)),
    ("capacitor-tantalum-solid", class([0.961, 0.27, 1.1], MATCHED).loaded("piU", [0.5, 1.04, 9.8], MATCHED)),
    ("other", Class { heat: None, load: None }),
];
