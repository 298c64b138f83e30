//! A line's class, from its designator, its words and its footprint.

use super::{designators, value};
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

pub const OTHER: Class = class("other", ["", ""], "other", "");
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

/// Designators' letters, with the class that each stands for, and then the others that it may.
#[rustfmt::skip]
const LETTERS: &[(&str, &str)] = &[
    ("R RS RSH", "resistor thermistor varistor potentiometer"), ("RN RA RP", "resistor-network potentiometer"),
    ("RT TH NTC PTC", "thermistor resistor fuse"), ("MOV", "varistor diode"),
    ("RV VR POT", "potentiometer varistor resistor ic"), ("C CP", "capacitor"),
    ("L FB FL", "inductor transformer"), ("T TR", "transformer transistor inductor"), ("D CR", "diode led"),
    ("ZD DZ", "diode-zener"), ("TVS ESD", "diode-suppressor varistor"), ("LED LD DS", "led diode"),
    ("Q", "transistor crystal"), ("U IC", "ic"), ("Y XTAL", "crystal"), ("X", "connector crystal"),
    ("J P JP CN CON", "connector"), ("F FU", "fuse thermistor"), ("K RL RLY", "relay"), ("S SW", "switch"),
    ("H", "mechanical connector"), ("MH TP FID LOGO NT", "mechanical"),
];
/// The words that name each family of classes. Those that name what a part is for, too, do no harm:
/// one word that agrees with the designator is enough.
#[rustfmt::skip]
const NOUNS: &[(&str, &str)] = &[
    ("resistor", "resistor resistors res shunt"), ("thermistor", "thermistor ntc ptc"),
    ("varistor", "varistor mov"), ("potentiometer", "potentiometer trimmer trimpot"),
    ("capacitor", "capacitor capacitors cap mlcc"), ("inductor", "inductor ind choke ferrite coil bead filter"),
    ("transformer", "transformer xfmr"), ("diode", "diode diodes rectifier zener schottky tvs"),
    ("led", "led leds"), ("transistor", "transistor trans mosfet fet npn pnp bjt igbt nmos pmos"),
    ("ic", "ic mcu microcontroller processor regulator ldo driver controller amplifier opamp transceiver \
            sensor converter eeprom flash memory logic buffer comparator supervisor monitor optocoupler \
            module protection reference lqfp tqfp qfp qfn bga soic tssop msop"),
    ("crystal", "crystal xtal quartz oscillator resonator"),
    ("connector", "connector connectors conn hdr header socket jack receptacle plug terminal"),
    ("fuse", "fuse fuses polyfuse"), ("relay", "relay"), ("switch", "switch switches button pushbutton"),
    ("mechanical", "hole screws screw nut washer standoff spacer fiducial logo heatsink test testpoint"),
];
/// A class, the narrower one that it may be, and how a word of the line begins that shows it. The
/// first row that fits counts, so a material comes before a size or a shape.
#[rustfmt::skip]
const KINDS: &[(&str, &str, &str)] = &[
    ("resistor potentiometer", "varistor", "varistor"),
    ("resistor", "thermistor", "ntc ptc thermistor"),
    ("resistor", "potentiometer", "potentiometer trimmer trimpot"),
    ("resistor", "resistor-network", "array network rescax rescav"),
    ("resistor", "resistor-wirewound", "wirewound"),
    ("capacitor", "capacitor-tantalum", "tant capmp"),
    ("capacitor", "capacitor-aluminium", "electrolytic elko alum capae cappr"),
    ("capacitor", "capacitor-film", "film mkt mkp mks polyester polyprop"),
    ("capacitor", "capacitor-ceramic", "ceramic cer mlcc x7r x5r x7s x8r c0g np0"),
    ("capacitor", "capacitor-tantalum", "cpeia"),
    ("capacitor", "capacitor-aluminium", "cp cpol polarized"),
    ("capacitor", "capacitor-ceramic", "capc disc 0201 0402 0603 0805 1206 1210 1812 2220 c0402 c0603 c0805 c1206 c1210"),
    ("capacitor", "capacitor-tantalum", "eia"),
    ("diode", "led", "led"),
    ("diode", "diode-suppressor", "tvs esd pesd smaj smbj smcj transil suppressor"),
    ("diode", "diode-zener", "zener bzx bzt"),
    ("diode", "diode-schottky", "schottky bat4 bat5 pmeg mbr"),
    ("transistor transformer", "transistor-fet", "mosfet nmos pmos fet 2n700 bss irf irl"),
    ("transistor transformer", "transistor-bipolar", "npn pnp bjt bc8 bc5 mmbt"),
    ("transformer", "transistor", "sot transistor dpak"),
    ("connector transistor", "crystal", "crystal xtal quartz"),
];
const COLOURS: &str = "red green blue yellow amber orange white rgb";
/// How the packages of semiconductors begin, which no hole, switch or connector has.
const SEMICONDUCTOR_PACKAGES: &str = "sot soic sop ssop tssop msop qfn dfn lqfp tqfp to92";

pub fn named(text: &str) -> Parsed<Class> {
    let names = || CLASSES.iter().map(|class| class.name);
    let unknown =
        || Diagnostic::new(format!("{} is no class", quoted(text)), suggest(text, names()));
    CLASSES.iter().copied().find(|class| class.name.eq_ignore_ascii_case(text)).ok_or_else(unknown)
}

fn among(list: &str, word: &str) -> bool {
    list.split_whitespace().any(|listed| listed == word)
}

/// Whether designators usually begin with these letters.
pub fn has_letters(letters: &str) -> bool {
    LETTERS.iter().any(|(known, _)| among(known, letters))
}

fn lower_words(text: &str) -> Vec<String> {
    let text = text.to_lowercase().replace("non-polar", "unpolar").replace("non polar", "unpolar");
    let text = text.replace("cp_eia", "cpeia").replace("to-92", "to92");
    text.split(|c: char| !c.is_alphanumeric()).map(String::from).collect()
}

/// The families that the words of `text` name.
fn families(text: &str) -> Vec<&'static str> {
    let mut words = [lower_words(text), crate::input::table::words(text)].concat();
    // A through-hole part is no hole.
    if words.iter().any(|word| word.ends_with("thru") || word.ends_with("through")) {
        words.retain(|word| word != "hole");
    }
    let is_named = |nouns: &str| words.iter().any(|word| among(nouns, word));
    NOUNS.iter().filter(|(_, nouns)| is_named(nouns)).map(|(family, _)| *family).collect()
}

/// A sign of up to three letters is a whole word, or the start of a part number.
fn shows(words: &[String], sign: &str) -> bool {
    let fits = |rest: &str| {
        sign.len() > 3 || !rest.starts_with(char::is_alphabetic) || sign.ends_with(char::is_numeric)
    };
    words.iter().filter_map(|word| word.strip_prefix(sign)).any(fits)
}

/// What a line shows of its class.
pub struct Signs<'a> {
    pub designator: &'a str,
    pub value: &'a str,
    pub description: &'a str,
    pub footprint: &'a str,
    /// All its text but the footprint.
    pub words: &'a str,
}

impl Signs<'_> {
    /// Fails with the reason if the designator, the value and the description disagree.
    pub fn class(&self) -> Result<Class, String> {
        let prefix = designators::prefix(self.designator);
        let lettered = LETTERS.iter().find(|(letters, _)| among(letters, &prefix));
        let broad = match lettered {
            Some((_, classes)) => self.one_of(&classes.split(' ').collect::<Vec<_>>())?,
            None => self.without_letters(),
        };
        let is_a_colour = among(COLOURS, &self.value.to_lowercase());
        let broad = if broad == "diode" && is_a_colour { "led" } else { broad };
        let words = lower_words(&format!("{} {}", self.words, self.footprint));
        let is_shown = |signs: &str| signs.split(' ').any(|sign| shows(&words, sign));
        let narrow = KINDS.iter().find(|(from, _, signs)| among(from, broad) && is_shown(signs));
        Ok(named(narrow.map_or(broad, |(_, kind, _)| kind)).unwrap_or(OTHER))
    }

    /// The one of the designator's `classes` that the rest of the line agrees with.
    fn one_of(&self, classes: &[&'static str]) -> Result<&'static str, String> {
        let agreeing = |families: &[&str]| {
            let is_named = |class: &&str| {
                class.split('-').next().is_some_and(|family| families.contains(&family))
            };
            classes.iter().copied().find(is_named)
        };
        let dispute = |witness: &str, family: &str| {
            format!("its designator says {}, but its {witness} says {family}", classes[0])
        };
        let by_unit = value::families(self.value);
        if !by_unit.is_empty() {
            match agreeing(by_unit) {
                Some(class) if families(self.description).is_empty() => return Ok(class),
                // A connector or a test pad may be named for the signal on it, and a chip for its clock.
                None if !["connector", "mechanical", "ic"].contains(&classes[0])
                    || by_unit != ["crystal"] =>
                {
                    return Err(dispute("value", by_unit[0]));
                }
                _ => {}
            }
        }
        let (described, packaged) = (families(self.description), families(self.footprint));
        let is_named_for_its_use = ["connector", "switch", "mechanical"].contains(&classes[0]);
        match agreeing(&described) {
            Some(class) => return Ok(class),
            None if described.is_empty() => {}
            None if is_named_for_its_use && agreeing(&packaged).is_some() => {}
            None => return Err(dispute("description", described[0])),
        }
        let package = lower_words(self.footprint);
        if is_named_for_its_use && classes.last() != Some(&"crystal") {
            let is_packaged = SEMICONDUCTOR_PACKAGES.split(' ').any(|sign| shows(&package, sign));
            if is_packaged {
                return Err(dispute("footprint", "semiconductor"));
            }
        }
        let named = families(self.value);
        match agreeing(&named).or(agreeing(&packaged)) {
            None if named.iter().any(|family| packaged.contains(family)) => {
                Err(dispute("value", named[0]))
            }
            // `T` stands for terminals too.
            None if classes[0] == "transformer" && !named.is_empty() => {
                Err(dispute("value", named[0]))
            }
            Some(class) if classes[0] == "mechanical" => Ok(class),
            _ => Ok(classes[0]),
        }
    }

    /// The family that all that names one agrees on.
    fn without_letters(&self) -> &'static str {
        let mut named = families(&format!("{} {}", self.words, self.footprint));
        named.extend(value::families(self.value).first().filter(|family| !named.contains(family)));
        if let [family] = named[..] { family } else { OTHER.name }
    }
}

impl Class {
    /// Whether it is `other`, or a kind of it.
    pub fn is_a(self, other: Self) -> bool {
        self.name
            .strip_prefix(other.name)
            .is_some_and(|rest| rest.is_empty() || rest.starts_with('-'))
    }

    /// Whether `NC` cannot mean that it is normally closed.
    pub fn is_without_contacts(self) -> bool {
        let families =
            ["resistor", "capacitor", "inductor", "diode", "led", "transistor", "crystal"];
        families.iter().any(|family| self.name.starts_with(family))
    }

    /// Whether one rule usually serves the whole class.
    pub fn is_plain(self) -> bool {
        ["resistor", "capacitor-", "inductor", "led", "fuse", "mechanical"]
            .iter()
            .any(|family| self.name.starts_with(family))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_class_that_is_pointed_to_exists() {
        let lettered = LETTERS.iter().flat_map(|(_, classes)| classes.split(' '));
        let others = NOUNS.iter().map(|(family, _)| *family).chain(KINDS.iter().map(|kind| kind.1));
        lettered.chain(others).for_each(|name| assert!(named(name).is_ok(), "{name}"));
        let modes = crate::input::typical::mode_shares();
        assert!(
            CLASSES.iter().all(|class| class.fmd_91.is_empty() || modes.contains_key(class.fmd_91))
        );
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
            let signs = Signs { designator, value: words, description: "", footprint, words };
            assert_eq!(signs.class().unwrap().name, class, "{designator} {words}");
        }
    }

    #[test]
    fn a_line_that_contradicts_itself_has_no_class() {
        let class = |[designator, value, description, footprint]: [&str; 4]| {
            Signs { designator, value, description, footprint, words: description }.class()
        };
        for line in [
            ["R1", "100nF", "", "R_0603"],
            ["C1", "10k", "Thick film resistor", "0603"],
            ["H1", "TLE4966", "", "SOT-23-6"],
            ["L1", "16MHz", "", ""],
            ["U1", "", "Relay SPDT", ""],
        ] {
            assert!(class(line).is_err(), "{line:?}");
        }
        for (line, name) in [
            (["U1", "", "IC LED driver", ""], "ic"),
            (["J1", "LED", "", "PinHeader_1x02"], "connector"),
            (["FB1", "600R@100MHz", "", "0603"], "inductor"),
            (["R1", "1k", "Resistor for the LED", ""], "resistor"),
        ] {
            assert_eq!(class(line).map(|class| class.name), Ok(name), "{line:?}");
        }
    }
}
