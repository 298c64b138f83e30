//! The columns of a parts table, by the titles that people give them.

use crate::input::table::Column;

/// The columns that become `uses`.
pub const RESOURCES: [&str; 5] = ["weight", "mass", "power", "volume", "area"];
pub const SHARES: [&str; 3] = ["coverage", "latent_coverage", "safe_fraction"];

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
    ]).called("cost"),
    Column::text(&[
        "price_unit", "price per", "per", "pricing unit", "price quantity", "price base",
        "preiseinheit",
    ]).optional(),
    Column::text(&["currency", "curr", "währung"]).optional(),
    Column::number(&[
        "fit", "fit rate", "base fit", "fit value", "component fit", "raw fit", "unit fit",
        "failure rate", "base failure rate", "rate", "lambda", "base lambda", "ausfallrate",
    ]),
    Column::number(&["mtbf", "mttf"]).instead_of("fit"),
    Column::number(&[
        "coverage", "diagnostic coverage", "dc", "dc spf", "dc rf", "spf coverage", "rf coverage",
        "dc residual", "residual fault coverage", "single point fault coverage", "fault coverage",
        "failure mode coverage", "fmc", "sm coverage", "safety mechanism coverage",
        "diagnostic coverage spf", "diagnostic coverage residual faults", "diagnosedeckungsgrad",
    ]).optional(),
    Column::number(&[
        "latent_coverage", "latent fault coverage", "latent diagnostic coverage", "dc latent",
        "dc latent faults", "diagnostic coverage latent faults", "dc lf", "dc mpf", "dc mpf l",
        "lf coverage", "mpf coverage", "fmc latent", "fmc lf",
    ]).optional(),
    Column::number(&[
        "safe_fraction", "safe faults", "safe fault fraction", "safe failures", "safe share",
        "safe", "safeness", "fsafe",
    ]).optional(),
    Column::number(&["min_cycle"]).optional(),
    Column::number(&["error_factor"]).optional(),
    Column::amount(&["weight"]).optional(),
    Column::amount(&["mass"]).optional(),
    Column::amount(&["power"]).optional(),
    Column::amount(&["volume"]).optional(),
    Column::amount(&["area"]).optional(),
    Column::text(&["description"]).optional(),
    Column::text(&["source"]).optional(),
    Column::text(&["failure mode", "fault mode", "fehlerart", "ausfallart"]).optional(),
    Column::caution(
        &["quantity", "count", "pcs", "pieces", "anzahl", "menge"],
        "Each row is read as one unit, with that unit's price and rate; a block's `count` and \
         `need` give their number.",
    ),
    Column::caution(
        &["coverage", "dc", "detection", "detected", "latent", "safe", "sff", "spfm", "lfm"],
        "If it is the `coverage`, `latent_coverage` or `safe_fraction`, give it that role with \
         `--column ROLE=TITLE`.",
    ),
    Column::caution(
        &["price", "cost", "discount", "pack", "uom", "exchange rate"],
        "Each price is read as that of one unit. A column `price_unit` can give the size of a pack.",
    ),
    Column::caution(
        &["fit", "failure rate", "lambda", "mtbf", "mttf", "temperature"],
        "Each rate is taken as it stands, at any temperature.",
    ),
    Column::caution(
        &["dnp", "dnf", "fitted", "populated", "obsolete", "status", "state", "lifecycle"],
        "Every row is read as a part that can be bought.",
    ),
];
