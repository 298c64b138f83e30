//! The elements of a MIL-HDBK-217F (Notice 2) part stress model.
//!
//! Rates here are in failures per million hours, as in the handbook. A named choice, such as a
//! package, is held as the row that it picks from [`super::tables`].

use crate::diagnostic::Place;
use crate::units::{Celsius, Rate};

/// One line of a parts list.
#[derive(Debug, Clone)]
pub struct Element {
    /// Its `type`, such as `sram`.
    pub kind: &'static str,
    pub name: Option<String>,
    pub count: u32,
    /// Its own quality factor, in place of the grade's.
    pub pi_q: Option<f64>,
    /// How much warmer it runs than its part, in kelvin.
    pub rise: f64,
    pub source: Option<String>,
    pub model: Model,
    /// Its keys other than `type`, as they were written.
    pub keys: Vec<(&'static str, String)>,
    pub place: Place,
}

impl Element {
    /// Its name, or else its type.
    pub fn title(&self) -> &str {
        self.name.as_deref().unwrap_or(self.kind)
    }
}

/// What an element's rate depends on. A `stress` is the applied over the rated value, from 0 to 1.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Model {
    Microcircuit(Microcircuit),
    Vlsi(Vlsi),
    Diode {
        style: DiodeStyle,
        junctions: u32,
        stress: f64,
        pi_c: f64,
    },
    Transistor {
        pi_a: f64,
        rated_watts: f64,
        stress: f64,
    },
    Fet {
        base: f64,
        duty: FetDuty,
    },
    Led,
    Fuse,
    Resistor {
        style: ResistorStyle,
        watts: f64,
        stress: f64,
    },
    Capacitor {
        style: CapacitorStyle,
        microfarads: f64,
        stress: f64,
        ohms_per_volt: Option<f64>,
    },
    /// An inductor or a transformer.
    Coil {
        base: f64,
        transformer: bool,
    },
    Crystal {
        megahertz: f64,
    },
    Connector {
        base: f64,
        heating: f64,
        amperes: f64,
        matings: f64,
        pair: bool,
    },
    Connection {
        base: f64,
    },
    Relay(Relay),
    SolidStateRelay,
    /// The handbook's A and B.
    Motor {
        bearing: f64,
        winding: f64,
    },
    /// A supplier's rate; if it follows temperature, where it holds and its activation energy.
    Supplier {
        rate: Rate,
        arrhenius: Option<(Celsius, f64)>,
    },
}

/// Sections 5.1 and 5.2.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Microcircuit {
    pub die: Die,
    /// Bits, gates or transistors, as `die` counts them.
    pub size: f64,
    pub technology: Technology,
    /// The user's own die complexity, in place of the table's.
    pub c1: Option<f64>,
    pub cycling: Option<Cycling>,
    /// With its functional pins. `None` for an element that shares another's die.
    pub package: Option<(Package, u32)>,
    /// Years in production.
    pub years: f64,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Die {
    Microprocessor,
    Logic,
    Pla,
    Linear,
    Rom,
    Prom,
    Eeprom,
    Flash,
    Dram,
    Sram,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Technology {
    pub bipolar: bool,
    /// In electronvolts.
    pub activation_energy: f64,
}

/// C2 = `scale` · pins^`exponent`.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Package {
    pub scale: f64,
    pub exponent: f64,
}

/// The wear of an EEPROM by programming.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Cycling {
    /// Over the whole lifetime.
    pub cycles: f64,
    pub textured_poly: bool,
    pub pi_ecc: f64,
}

/// Section 5.3: CMOS of more than 60,000 gates.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Vlsi {
    pub die_base: f64,
    pub pi_mfg: f64,
    pub square_millimetres: f64,
    pub feature_micrometres: f64,
    pub pi_pt: f64,
    pub pins: u32,
    pub esd_volts: f64,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct DiodeStyle {
    pub base: f64,
    /// The slope of π_T, in kelvin.
    pub slope: f64,
    /// Whether reverse voltage counts.
    pub stressed: bool,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum FetDuty {
    Linear,
    Switching,
    Power { rated_watts: f64 },
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct ResistorStyle {
    pub base: f64,
    pub activation_energy: f64,
    /// (a, b) of π_S = a·exp(b·stress).
    pub pi_s: (f64, f64),
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct CapacitorStyle {
    pub base: f64,
    pub activation_energy: f64,
    pub capacitance_exponent: f64,
    pub stress_exponent: i32,
    /// Whether series resistance counts.
    pub solid_tantalum: bool,
}

/// Section 13.1.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Relay {
    /// The rated temperature and its activation energy.
    pub rating: (Celsius, f64),
    pub load: RelayLoad,
    pub stress: f64,
    pub pi_c: f64,
    pub pi_f: f64,
    pub cycles_per_hour: f64,
    /// Whether it is built to a military specification.
    pub military: bool,
}

/// π_L = exp((stress / `divisor`)²), tabulated up to `highest_stress`.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct RelayLoad {
    pub divisor: f64,
    pub highest_stress: f64,
}
