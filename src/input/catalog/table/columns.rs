//! The columns of a parts table, by the titles that people give them.

use crate::input::sheet::columns as sheet;
use crate::input::table::{Column, Holds, Vocabulary};
use crate::units::money;

/// The columns that become `uses`.
pub const RESOURCES: [&str; 5] = ["weight", "mass", "power", "volume", "area"];
pub const SHARES: [&str; 6] =
    ["coverage", "latent_coverage", "safe_fraction", "spfm", "lfm", "transient coverage"];

const CURRENCIES: Vocabulary =
    Vocabulary { noun: "currencies", has: |text| money::currency(text).is_some() };

#[rustfmt::skip]
pub const COLUMNS: &[Column] = &[
    Column::text(&[
        "part", "part name", "name", "component", "component name", "part number", "mpn",
        "manufacturer part number", "device", "bauteil",
    ]),
    Column::text(&["grade", "quality grade", "quality", "quality level"]).optional(),
    // Beside a unit price, a plain `price` is that of the whole line.
    Column::money(&[
        "unit cost", "unit price", "cost per unit", "price per unit", "piece price", "price each",
        "cost each", "einzelpreis", "stückpreis", "cost", "price", "preis", "kosten",
    ]).preferring(9).called("cost"),
    Column::text(&[
        "price_unit", "price per", "per", "pricing unit", "price quantity", "price base",
        "preiseinheit",
    ]).optional(),
    Column::text(&["currency", "curr", "währung"]).holding(Holds::Words(&CURRENCIES)).optional(),
    sheet::RATE,
    Column::number(&["mtbf", "mttf"]).instead_of("fit"),
    Column::text(&["rate_per", "fit per", "kind of hour"]).optional(),
    sheet::COVERAGE,
    sheet::LATENT_COVERAGE,
    sheet::SAFE_FRACTION,
    Column::shares(&["spfm", "single point fault metric"]),
    Column::shares(&["lfm", "latent fault metric"]),
    sheet::TRANSIENT_RATE,
    sheet::TRANSIENT_COVERAGE,
    Column::number(&["min_cycle"]).optional(),
    Column::number(&["error_factor"]).optional(),
    Column::text(&["asil", "asil level", "asil capability", "developed to"]).optional(),
    Column::text(&["family", "design family"]).optional(),
    Column::text(&["fails_silent", "fail silent"]).optional(),
    Column::money(&["development_cost", "nre", "nre cost"]).optional(),
    Column::number(&["from_volume", "price break", "break quantity"]).optional(),
    Column::amount(&["weight"]).optional(),
    Column::amount(&["mass"]).optional(),
    Column::amount(&["power"]).optional(),
    Column::amount(&["volume"]).optional(),
    Column::amount(&["area"]).optional(),
    Column::text(&["description"]).optional(),
    Column::text(&["source"]).optional(),
    Column::text(&["failure mode", "failure mode name", "fehlerart", "ausfallart"]).optional(),
    sheet::SHARE,
    sheet::RELATED,
    sheet::VIOLATES,
    sheet::MULTI_POINT,
    sheet::QUANTITY,
    Column::caution(
        &["quantity", "count", "pcs", "pieces", "anzahl", "menge", "stk", "stück", "multiplier"],
        "Each row is read as one unit, with that unit's price and rate.",
    ).holding(Holds::Numbers),
    Column::caution(
        &[
            "coverage", "detection", "detected", "latent", "safe", "sff", "spfm", "lfm", "transient", "fit",
            "failure", "fault", "error", "lambda", "mtbf", "mttf", "pmhf", "factor",
        ],
        "",
    ).holding(Holds::Numbers),
    Column::caution(
        &["price", "cost", "discount", "pack", "uom", "exchange rate"],
        "Each price is read as that of one unit. A column `price_unit` can give the size of a pack.",
    ).holding(Holds::Numbers),
    Column::caution(
        &["reference temperature", "rate temperature", "fit temperature", "activation energy", "dnp", "dnf"],
        "Every row is read as a part, whose rate holds at any temperature.",
    ),
    Column::harmless(&[
        "order quantity", "moq", "stock", "available", "lead time", "total price", "total cost",
        "extended price", "ext price", "line total", "pin count", "pin", "core", "channel", "number", "id",
        "item", "line", "row", "index", "revision", "rev", "version", "tolerance", "accuracy", "efficiency",
        "voltage", "current", "value", "height", "length", "width", "pitch", "rohs", "RoHS", "reach", "aec",
        "automotive", "qualified", "preferred", "approved", "checked", "verified", "obsolete", "active",
        "status", "lifecycle", "smd", "form factor",
    ]),
];
