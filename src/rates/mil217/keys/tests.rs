use super::*;
use crate::yaml::Document;
use std::path::Path;

fn parse(text: &str) -> crate::Result<Vec<Element>> {
    Ok(Document::parse(text, "test", Path::new(""))?.read(read)?.value)
}

#[test]
fn a_list_reads_back_as_it_was_written() {
    let text = "- {type: SRAM, name: '007', bits: 65536, rise: 5 K, count: 2}\n\
                - {type: connector, style: power, gauge: 12, current: 8 A, quality: lower}\n\
                - {type: mosfet, rate: 2.5 FIT, source: 'a: b'}";
    let essence = |elements: &[Element]| -> Vec<_> {
        elements
            .iter()
            .map(|e| (e.kind, e.name.clone(), e.count, e.pi_q, e.rise, e.model))
            .collect()
    };
    let elements = parse(text).unwrap();
    assert_eq!(essence(&parse(&write(&elements).to_string()).unwrap()), essence(&elements));
}

#[test]
fn each_mistake_is_named() {
    for (element, message) in [
        ("{bits: 8}", "needs a `type`"),
        ("{type: sramm, bits: 8}", "Did you mean `sram`"),
        ("{type: sram, bits: 8, gates: 3}", "unknown key `gates`"),
        ("{type: sram, bits: 8, pins: 3}", "needs `package`"),
        ("{type: sram, bits: 8, package: can}", "needs `pins`"),
        ("{type: sram, bits: 8, pi_q: 1, quality: B}", "exclude each other"),
        ("{type: eeprom, bits: 8}", "needs `cycles`"),
        ("{type: sram, rate: 3 FIT}", "needs its source"),
        ("{type: sram, rate: 3 FIT, source: x, at: 55 C}", "needs `activation_energy`"),
        ("{type: logic, gates: 9, power: 1 W, thermal_resistance: 28}", "K/W"),
        ("{type: resistor, style: film, power: 2 W, rated_power: 1 W}", "above the rated power"),
        ("{type: crystal, frequency: 0 MHz}", "zero"),
    ] {
        let error = parse(&format!("[{element}]")).unwrap_err().to_string();
        assert!(error.contains(message), "{element}: {error}");
    }
}
