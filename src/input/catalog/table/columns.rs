//! The columns of a parts table, by the titles that people give them.

use crate::input::sheet::columns as sheet;
use crate::input::table::Column;

/// The columns that become `uses`.
pub const RESOURCES: [&str; 5] = ["weight", "mass", "power", "volume", "area"];
pub const SHARES: [&str; 5] = ["coverage", "latent_coverage", "safe_fraction", "spfm", "lfm"];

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
    sheet::RATE,
    Column::number(&["mtbf", "mttf"]).instead_of("fit"),
    Column::text(&["rate_per", "fit per", "kind of hour"]).optional(),
    sheet::COVERAGE,
    sheet::LATENT_COVERAGE,
    sheet::SAFE_FRACTION,
    Column::number(&["spfm", "single point fault metric"]).optional(),
    Column::number(&["lfm", "latent fault metric"]).optional(),
    Column::number(&["min_cycle"]).optional(),
    Column::number(&["error_factor"]).optional(),
    Column::amount(&["weight"]).optional(),
    Column::amount(&["mass"]).optional(),
    Column::amount(&["power"]).optional(),
    Column::amount(&["volume"]).optional(),
    Column::amount(&["area"]).optional(),
    Column::text(&["description"]).optional(),
    Column::text(&["source"]).optional(),
    Column::text(&["failure mode", "fault mode", "failure mode name", "fehlerart", "ausfallart"]).optional(),
    sheet::SHARE,
    sheet::RELATED,
    sheet::VIOLATES,
    sheet::MULTI_POINT,
    Column::text(&["quantity", "anzahl", "menge"]).optional(),
    Column::caution(
        &["quantity", "count", "pcs", "pieces", "anzahl", "menge"],
        "Each row is read as one unit, with that unit's price and rate; a block's `count` and \
         `need` give their number.",
    ),
    Column::caution(
        &["coverage", "dc", "detection", "detected", "latent", "safe", "sff", "spfm", "lfm", "transient"],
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
