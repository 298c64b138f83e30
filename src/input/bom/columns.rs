//! The columns of a BOM, as KiCad, Altium and their kin export them.

use super::{designators, fitting};
use crate::input::table::{Column, Holds};

#[rustfmt::skip]
pub const COLUMNS: &[Column] = &[
    Column::text(&[
        "designator", "reference designator", "reference", "refs", "ref", "refdes", "part reference",
        "board reference", "schematic reference", "ref designator", "bezeichner", "referenz", "identificador",
        "référence", "位号",
    ]).holding(Holds::Words(&designators::LISTS)),
    // The designators in Eagle's export, and the value in OrCAD's.
    Column::text(&["part"]).instead_of("designator"),
    Column::number(&[
        "quantity per pcb", "quantity per board", "quantity", "qnty", "count", "anzahl", "menge", "stückzahl",
        "cantidad", "quantité", "数量",
    ]).preferring(2).called("quantity").instead_of("designator"),
    Column::text(&["value", "val", "designation", "wert", "bezeichnung", "identificación", "valeur", "参数"]).optional(),
    Column::text(&["comment"]).optional(),
    Column::text(&["name", "part name", "component", "cmp name", "device", "libref", "libpart", "library reference"])
        .optional(),
    Column::text(&["description", "part description", "beschreibung", "specification", "描述"]).repeatable().optional(),
    Column::text(&["footprint", "pcb footprint", "package", "pattern", "case", "gehäuse", "huella", "empreinte", "封装"])
        .phrases(&["footprint"]).optional(),
    Column::text(&[
        "mpn", "manufacturer part number", "manufacturer part", "mfr part", "mfg part", "manf",
        "manf number", "mfr number", "mfg number", "part number", "pn", "order code", "herstellernummer",
        "型号",
    ]).phrases(&["part number", "mpn", "pn", "p n", "partnumber"]).repeatable().optional(),
    Column::text(&["class"]).optional(),
    Column::marks(&[
        "dnp", "dnf", "dni", "do not populate", "do not place", "do not fit", "do not install",
        "not fitted", "not populated", "no pop",
    ]),
    Column::marks(&[
        "fitted", "populate", "populated", "mount", "mounted", "placed", "assemble", "assembled",
        "install", "installed", "stuff", "stuffed", "bestückt",
    ]),
    Column::text(&["population"]).holding(Holds::Words(&fitting::STATES)).optional(),
    Column::text(&["remark", "note", "config", "bemerkung", "备注"])
        .phrases(&["remark", "note"]).repeatable().optional(),
    Column::caution(&["fit", "failure rate", "mtbf"], "Rates come from the rules alone: put these there.")
        .holding(Holds::Rates),
    Column::harmless(&[
        "exclude", "excluded", "rohs", "reach", "lead free", "aec", "automotive", "stock", "available",
        "ordered", "order", "basic", "extended", "preferred", "critical", "substitute", "substitution",
        "smd", "smt", "tht", "polarized", "polarity", "sim", "spice", "manufacturer", "mfr", "mfg",
        "supplier", "vendor", "plating", "finish", "material", "price", "cost", "subtotal", "quantity",
        "number", "item", "line", "id", "index", "row", "level", "page", "sheet", "pin", "revision", "rev",
        "version", "value", "tolerance", "rotation", "checked", "verified", "moq", "popularity", "序号",
    ]),
];
