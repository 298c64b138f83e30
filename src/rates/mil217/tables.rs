//! The handbook's rows that a user picks by name.

use super::element::{CapacitorStyle, DiodeStyle, Package, RelayLoad, ResistorStyle, Technology};
use crate::rates::picks::Choices;

const fn technology(bipolar: bool, activation_energy: f64) -> Technology {
    Technology { bipolar, activation_energy }
}

/// Section 5.8. BiCMOS takes the C1 of MOS, which is the higher one for logic and processors.
pub const DIGITAL: Choices<Technology> = &[
    ("mos cmos", technology(false, 0.35)),
    ("bipolar ttl asttl cml httl fttl dtl ecl alsttl", technology(true, 0.40)),
    ("f lttl sttl", technology(true, 0.45)),
    ("lsttl", technology(true, 0.50)),
    ("bicmos", technology(false, 0.50)),
    ("iii i3l isl", technology(true, 0.60)),
];
pub const LINEAR: Choices<Technology> = &[("mos cmos bipolar", technology(false, 0.65))];
pub const MEMORY: Choices<Technology> =
    &[("mos cmos bimos", technology(false, 0.60)), ("bipolar", technology(true, 0.60))];
pub const MOS_MEMORY: Choices<Technology> = &[("mos cmos", technology(false, 0.60))];

/// Section 5.9.
pub const PACKAGES: Choices<Package> = &[
    ("nonhermetic plastic", Package { scale: 3.6e-4, exponent: 1.08 }),
    ("hermetic", Package { scale: 2.8e-4, exponent: 1.08 }),
    ("glass_dip", Package { scale: 9.0e-5, exponent: 1.51 }),
    ("flatpack", Package { scale: 3.0e-5, exponent: 1.82 }),
    ("can", Package { scale: 3.0e-5, exponent: 2.01 }),
];

/// Whether an EEPROM is of textured poly.
pub const EEPROM_CELLS: Choices<bool> = &[("flotox", false), ("textured_poly", true)];
pub const PI_ECC: Choices<f64> = &[("none", 1.0), ("hamming", 0.72), ("redundant_cell", 0.68)];

pub const VLSI_DIES: Choices<f64> = &[("logic custom", 0.16), ("gate_array memory", 0.24)];
pub const PI_MFG: Choices<f64> = &[("commercial", 2.0), ("qml qpl", 0.55)];
pub const PI_PT: Choices<f64> = &[
    ("nonhermetic_smt", 6.1),
    ("nonhermetic_pga", 2.9),
    ("nonhermetic_dip", 1.3),
    ("hermetic_smt", 4.7),
    ("hermetic_pga", 2.2),
    ("hermetic_dip", 1.0),
];

const fn diode(base: f64, slope: f64, stressed: bool) -> DiodeStyle {
    DiodeStyle { base, slope, stressed }
}

/// Section 6.1. The fast-recovery rate is that of Notice 2; the 1991 edition had 0.069.
pub const DIODES: Choices<DiodeStyle> = &[
    ("general", diode(0.0038, 3091.0, true)),
    ("switching", diode(0.0010, 3091.0, true)),
    ("fast_recovery", diode(0.025, 3091.0, true)),
    ("rectifier schottky", diode(0.0030, 3091.0, true)),
    ("high_voltage_stack", diode(0.0050, 3091.0, true)),
    ("suppressor varistor", diode(0.0013, 3091.0, false)),
    ("current_regulator", diode(0.0034, 1925.0, false)),
    ("zener reference", diode(0.0020, 1925.0, false)),
];
pub const DIODE_CONTACTS: Choices<f64> = &[("bonded", 1.0), ("unbonded spring", 2.0)];
pub const TRANSISTOR_PI_A: Choices<f64> = &[("linear", 1.5), ("switching", 0.7)];

const fn resistor(base: f64, activation_energy: f64, pi_s: (f64, f64)) -> ResistorStyle {
    ResistorStyle { base, activation_energy, pi_s }
}

/// Section 9.1.
pub const RESISTORS: Choices<ResistorStyle> = &[
    ("film RM RL RLR RN", resistor(0.0037, 0.08, (0.71, 1.1))),
    ("power_film RD", resistor(0.0037, 0.0, (0.71, 1.1))),
    ("network RZ", resistor(0.0019, 0.20, (1.0, 0.0))),
    ("composition RC RCR", resistor(0.0017, 0.20, (0.54, 2.04))),
    ("wirewound RB RBR", resistor(0.0024, 0.08, (0.71, 1.1))),
    ("power_wirewound RW RWR RE RER", resistor(0.0024, 0.08, (0.54, 2.04))),
    ("thermistor RTH", resistor(0.0019, 0.0, (1.0, 0.0))),
];

const fn capacitor(base: f64, energy: f64, exponents: (f64, i32), solid: bool) -> CapacitorStyle {
    CapacitorStyle {
        base,
        activation_energy: energy,
        capacitance_exponent: exponents.0,
        stress_exponent: exponents.1,
        solid_tantalum: solid,
    }
}

/// Section 10.1.
pub const CAPACITORS: Choices<CapacitorStyle> = &[
    ("ceramic_chip CDR", capacitor(0.0020, 0.35, (0.09, 3), false)),
    ("ceramic CK CKR CC CCR", capacitor(0.00099, 0.35, (0.09, 3), false)),
    ("film CQ CQR CHR CFR CRH", capacitor(0.00051, 0.15, (0.09, 5), false)),
    ("mica glass CM CMR CB CY CYR", capacitor(0.00076, 0.35, (0.09, 10), false)),
    ("tantalum_chip CWR", capacitor(0.00005, 0.15, (0.23, 17), true)),
    ("solid_tantalum CSR", capacitor(0.00040, 0.15, (0.23, 17), true)),
    ("wet_tantalum CL CLR CRL", capacitor(0.00040, 0.15, (0.23, 17), false)),
    ("electrolytic CU CUR CE", capacitor(0.00012, 0.35, (0.23, 5), false)),
];

/// Section 11.2.
pub const INDUCTORS: Choices<f64> = &[("fixed", 0.000030), ("variable", 0.000050)];
/// Section 11.1.
pub const TRANSFORMERS: Choices<f64> = &[
    ("flyback", 0.0054),
    ("audio", 0.014),
    ("low_power_pulse", 0.022),
    ("high_power_pulse", 0.049),
    ("rf", 0.13),
];

/// Section 15.1, for a mated pair.
pub const CONNECTORS: Choices<f64> = &[
    ("rectangular", 0.046),
    ("card_edge", 0.040),
    ("rack_and_panel", 0.021),
    ("power", 0.0070),
    ("circular", 0.0010),
    ("coaxial", 0.00041),
];
/// The insert's rise in kelvin at one ampere a contact.
pub const GAUGES: Choices<f64> = &[
    ("32", 3.256),
    ("30", 2.856),
    ("28", 2.286),
    ("24", 1.345),
    ("22", 0.989),
    ("20", 0.640),
    ("18", 0.429),
    ("16", 0.274),
    ("12", 0.100),
];
/// Whether both sides of a connector count.
pub const SIDES: Choices<bool> = &[("2", true), ("1", false)];
/// Section 17.1.
pub const CONNECTIONS: Choices<f64> =
    &[("crimp", 0.00026), ("weld", 0.000015), ("reflow", 0.000069), ("hand_solder", 0.0013)];

/// Section 13.1.
pub const RELAY_LOADS: Choices<RelayLoad> = &[
    ("resistive", RelayLoad { divisor: 0.8, highest_stress: 1.0 }),
    ("inductive", RelayLoad { divisor: 0.4, highest_stress: 0.7 }),
    ("lamp", RelayLoad { divisor: 0.2, highest_stress: 0.4 }),
];
pub const RELAY_CONTACTS: Choices<f64> = &[
    ("SPST", 1.0),
    ("DPST", 1.5),
    ("SPDT", 1.75),
    ("3PST", 2.0),
    ("4PST", 2.5),
    ("DPDT", 3.0),
    ("3PDT", 4.25),
    ("4PDT", 5.5),
    ("6PDT", 8.0),
];
/// π_F, for contacts of 0 to 5 A (general), 5 to 20 A (medium) and 25 to 600 A (contactor).
pub const RELAY_STYLES: Choices<f64> = &[
    ("general_armature", 3.0),
    ("general_balanced", 5.0),
    ("general_solenoid", 6.0),
    ("medium_armature", 3.0),
    ("medium_balanced", 2.0),
    ("medium_solenoid", 2.0),
    ("contactor_armature", 7.0),
    ("contactor_balanced", 10.0),
    ("contactor_solenoid", 5.0),
];

/// Section 12.1: A and B.
pub const MOTORS: Choices<(f64, f64)> = &[
    ("general", (1.9, 1.1)),
    ("sensor", (0.48, 0.29)),
    ("servo", (2.4, 1.7)),
    ("stepper", (11.0, 5.4)),
];

/// π_Q for each family, from the best level to the worst.
pub mod quality {
    use super::Choices;

    pub const MICROCIRCUIT: Choices<f64> =
        &[("S", 0.25), ("B", 1.0), ("B-1", 2.0), ("commercial", 10.0)];
    pub const SEMICONDUCTOR: Choices<f64> = &[
        ("JANTXV", 0.7),
        ("JANTX", 1.0),
        ("JAN", 2.4),
        ("lower", 5.5),
        ("plastic commercial", 8.0),
    ];
    pub const RESISTOR: Choices<f64> = &[
        ("S", 0.03),
        ("R", 0.1),
        ("P", 0.3),
        ("M", 1.0),
        ("not_established", 3.0),
        ("commercial", 10.0),
    ];
    pub const CAPACITOR: Choices<f64> = &[
        ("D", 0.001),
        ("C", 0.01),
        ("S B", 0.03),
        ("R", 0.1),
        ("P", 0.3),
        ("M", 1.0),
        ("L", 1.5),
        ("not_established", 3.0),
        ("commercial", 10.0),
    ];
    pub const INDUCTOR: Choices<f64> =
        &[("S", 0.03), ("R", 0.1), ("P", 0.3), ("M mil_spec", 1.0), ("lower commercial", 3.0)];
    pub const TRANSFORMER: Choices<f64> = &[("mil_spec", 1.0), ("lower commercial", 3.0)];
    pub const CRYSTAL: Choices<f64> = &[("mil_spec", 1.0), ("lower commercial", 2.1)];
    pub const CONNECTOR: Choices<f64> = &[("mil_spec", 1.0), ("lower commercial", 2.0)];
    pub const RELAY: Choices<f64> = &[
        ("R", 0.1),
        ("P", 0.3),
        ("X", 0.45),
        ("U", 0.6),
        ("M", 1.0),
        ("L mil_spec", 1.5),
        ("commercial", COMMERCIAL_RELAY),
    ];
    pub const COMMERCIAL_RELAY: f64 = 2.9;
    pub const SOLID_STATE_RELAY: Choices<f64> = &[("mil_spec", 1.0), ("commercial", 1.9)];
}
