//! A line's class, from its designator, its words and its footprint.

use super::designators;
use crate::diagnostic::{Diagnostic, suggest};
use crate::units::decimal::quoted;
use crate::units::parse::Parsed;

/// A kind of component, and what each source calls it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Class {
    /// `capacitor-ceramic` is a `capacitor` too.
    pub name: &'static str,
    /// Its `type` and its `style` in MIL-HDBK-217F. Each of these is empty where it is not known.
    pub mil217: [&'static str; 2],
    pub iec61709: &'static str,
    pub fmd_91: &'static str,
}

const DIODE: &str = "diode-or-power-semiconductor";

const fn class(
    name: &'static str,
    mil217: [&'static str; 2],
    iec61709: &'static str,
    fmd_91: &'static str,
) -> Class {
    Class { name, mil217, iec61709, fmd_91 }
}

const OTHER: Class = class("other", ["", ""], "other", "");
#[rustfmt::skip]
const CLASSES: &[Class] = &[
    class("resistor", ["resistor", "film"], "resistor", "resistor-film"),
    class("resistor-network", ["resistor", "network"], "resistor", "resistor-network"),
    class("resistor-wirewound", ["resistor", "power_wirewound"], "resistor", "resistor-wirewound"),
    class("thermistor", ["resistor", "thermistor"], "other", ""),
    class("varistor", ["diode", "varistor"], "other", ""),
    class("potentiometer", ["", ""], "resistor", ""),
    class("capacitor", ["capacitor", ""], "", ""),
    class("capacitor-ceramic", ["capacitor", "ceramic_chip"], "capacitor-ceramic", "capacitor-ceramic"),
    class("capacitor-film", ["capacitor", "film"], "capacitor-metallized-film", "capacitor-film"),
    class("capacitor-tantalum", ["capacitor", "tantalum_chip"], "capacitor-tantalum-solid", "capacitor-tantalum"),
    class("capacitor-aluminium", ["capacitor", "electrolytic"], "capacitor-aluminium-wet", "capacitor-aluminium"),
    class("inductor", ["inductor", ""], "inductor", "coil-or-transformer"),
    class("transformer", ["transformer", ""], "inductor", "coil-or-transformer"),
    class("diode", ["diode", "general"], DIODE, "diode-general"),
    class("diode-schottky", ["diode", "schottky"], DIODE, "diode-rectifier"),
    class("diode-zener", ["diode", "zener"], DIODE, "diode-zener-regulator"),
    class("diode-suppressor", ["diode", "suppressor"], DIODE, "diode-zener-regulator"),
    class("led", ["led", ""], "led", "led"),
    class("transistor", ["", ""], "transistor", ""),
    class("transistor-fet", ["mosfet", ""], "transistor", "transistor-fet"),
    class("transistor-bipolar", ["transistor", ""], "transistor", "transistor-bipolar"),
    class("ic", ["", ""], "ic", ""),
    class("ic-digital", ["", ""], "ic", "ic-digital-mos"),
    class("ic-analog", ["linear", ""], "ic-analog", "ic-linear"),
    class("ic-interface", ["linear", ""], "ic-analog", "ic-interface"),
    class("ic-flash-eeprom", ["", ""], "ic-flash-eeprom", "ic-mos-memory"),
    class("crystal", ["crystal", ""], "other", ""),
    class("connector", ["connector", ""], "other", "connector"),
    class("fuse", ["fuse", ""], "other", "fuse"),
    class("relay", ["relay", ""], "", "relay"),
    class("switch", ["", ""], "other", ""),
    class("mechanical", ["", ""], "other", ""),
    OTHER,
];

/// Designators' letters, with the class that each stands for.
#[rustfmt::skip]
const LETTERS: &[(&str, &str)] = &[
    ("R RS RSH", "resistor"), ("RN RA RP", "resistor-network"), ("RT TH NTC PTC", "thermistor"),
    ("MOV", "varistor"), ("RV VR POT", "potentiometer"), ("C CP", "capacitor"), ("L FB FL", "inductor"),
    ("T TR", "transformer"), ("D CR", "diode"), ("ZD DZ", "diode-zener"), ("TVS ESD", "diode-suppressor"),
    ("LED LD DS", "led"), ("Q", "transistor"), ("U IC", "ic"), ("Y XTAL", "crystal"),
    ("J P X CN CON", "connector"), ("F FU", "fuse"), ("K RL RLY", "relay"), ("S SW", "switch"),
    ("H MH TP FID MK LOGO NT", "mechanical"),
];
/// The classes that may be mistaken, the class that they then are, and how a word of the line
/// begins that shows it. The first row that fits counts.
#[rustfmt::skip]
const SIGNS: &[(&str, &str, &str)] = &[
    ("resistor potentiometer", "varistor", "varistor"),
    ("resistor", "thermistor", "ntc ptc thermistor"),
    ("resistor", "resistor-network", "array network rescax rescav"),
    ("resistor", "resistor-wirewound", "wirewound"),
    ("capacitor", "capacitor-tantalum", "tant eia capmp"),
    ("capacitor", "capacitor-aluminium", "electrolytic elko alum capae cappr cp cpol polarized"),
    ("capacitor", "capacitor-film", "film mkt mkp mks polyester polyprop"),
    ("capacitor", "capacitor-ceramic", "ceramic cer mlcc x7r x5r x7s x8r c0g np0 capc disc 0201 0402 0603 0805 1206 1210 1812 2220 c0402 c0603 c0805 c1206 c1210"),
    ("diode", "led", "led"),
    ("diode", "diode-suppressor", "tvs esd pesd smaj smbj smcj transil suppressor"),
    ("diode", "diode-zener", "zener bzx bzt"),
    ("diode", "diode-schottky", "schottky bat4 bat5 pmeg mbr"),
    ("transistor transformer", "transistor-fet", "mosfet nmos pmos fet 2n700 bss irf irl"),
    ("transistor transformer", "transistor-bipolar", "npn pnp bjt bc8 bc5 mmbt"),
    ("transformer", "transistor", "sot transistor dpak"),
    ("connector transistor", "crystal", "crystal xtal quartz"),
];

pub fn named(text: &str) -> Parsed<Class> {
    let names = || CLASSES.iter().map(|class| class.name);
    let unknown =
        || Diagnostic::new(format!("{} is no class", quoted(text)), suggest(text, names()));
    CLASSES.iter().copied().find(|class| class.name.eq_ignore_ascii_case(text)).ok_or_else(unknown)
}

pub fn of(designator: &str, words: &str, footprint: &str) -> Class {
    let prefix = designators::prefix(designator);
    let among = |list: &str, word: &str| list.split(' ').any(|listed| listed == word);
    let Some((_, broad)) = LETTERS.iter().find(|(letters, _)| among(letters, &prefix)) else {
        return OTHER;
    };
    let text = format!("{words} {footprint}").to_lowercase();
    let words = Vec::from_iter(text.split(|c: char| !c.is_alphanumeric()));
    // A sign of up to three letters is a whole word, or the start of a part number.
    let shows = |sign: &str| {
        let fits = |rest: &str| {
            sign.len() > 3
                || !rest.starts_with(char::is_alphabetic)
                || sign.ends_with(char::is_numeric)
        };
        words.iter().filter_map(|word| word.strip_prefix(sign)).any(fits)
    };
    let narrow =
        SIGNS.iter().find(|(from, _, signs)| among(from, broad) && signs.split(' ').any(shows));
    named(narrow.map_or(broad, |own| own.1)).unwrap_or(OTHER)
}

impl Class {
    /// Whether it is `other`, or a kind of it.
    pub fn is_a(self, other: Self) -> bool {
        self.name
            .strip_prefix(other.name)
            .is_some_and(|rest| rest.is_empty() || rest.starts_with('-'))
    }

    /// Whether one rule usually serves the whole class.
    pub fn is_plain(self) -> bool {
        ["resistor", "capacitor-", "inductor", "led", "fuse", "mechanical"]
            .iter()
            .any(|own| self.name.starts_with(own))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_class_that_is_pointed_to_exists() {
        let names = LETTERS.iter().map(|own| own.1).chain(SIGNS.iter().map(|own| own.1));
        names.for_each(|name| assert!(named(name).is_ok(), "{name}"));
        let modes = crate::input::typical::mode_shares();
        assert!(CLASSES.iter().all(|own| own.fmd_91.is_empty() || modes.contains_key(own.fmd_91)));
    }

    #[test]
    fn a_class_follows_from_designator_words_and_footprint() {
        for (designator, words, footprint, class) in [
            ("C1", "100n", "Capacitor_SMD:C_0603_1608Metric", "capacitor-ceramic"),
            ("C1", "100n", "CAPC1608X90N", "capacitor-ceramic"),
            ("C2", "47u", "Capacitor_SMD:CP_Elec_6.3x5.8", "capacitor-aluminium"),
            ("C3", "10u", "CP_EIA-3216-18_Kemet-A", "capacitor-tantalum"),
            ("C4", "1u", "", "capacitor"),
            ("D1", "red", "LED_SMD:LED_0603", "led"),
            ("D2", "SMBJ33A", "D_SMB", "diode-suppressor"),
            ("R9", "10k NTC", "R_0603", "thermistor"),
            ("R8", "10k Resistor, SMD package", "R_0603", "resistor"),
            ("T1", "BC847", "SOT-23", "transistor-bipolar"),
            ("X1", "16MHz", "Crystal_SMD_3225", "crystal"),
            ("BZ1", "buzzer", "", "other"),
        ] {
            assert_eq!(of(designator, words, footprint).name, class, "{designator} {words}");
        }
    }
}
