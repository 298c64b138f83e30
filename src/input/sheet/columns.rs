//! The columns of an FMEDA sheet. A parts table with a row for each mode has some of them too.

use crate::input::table::Column;

pub const MODE: Column = Column::text(&[
    "failure mode",
    "fault mode",
    "mode",
    "failure mode name",
    "fehlerart",
    "ausfallart",
]);
#[rustfmt::skip]
pub const SHARE: Column = Column::number(&[
    "distribution", "failure mode distribution", "mode distribution", "failure distribution",
    "failure mode share", "mode share", "share", "fmd", "failure mode ratio", "mode ratio",
    "failure mode percentage", "percent", "verteilung",
]).phrases(&["mode distribution"]).optional();
pub const RELATED: Column =
    Column::text(&["safety related", "safety relevant", "is safety related", "sr"])
        .phrases(&["safety related"])
        .optional();
#[rustfmt::skip]
pub const VIOLATES: Column = Column::text(&[
    "violates", "is spf", "spf", "violates safety goal", "violates goal", "violates sg", "pvsg",
    "safety goal violation", "sg violation", "single point",
]).phrases(&["potential to violate", "in absence"]).optional();
#[rustfmt::skip]
pub const MULTI_POINT: Column = Column::text(&[
    "multi_point", "is mpf", "mpf", "multiple point", "dual point",
]).phrases(&["in combination with"]).optional();
#[rustfmt::skip]
pub const COVERAGE: Column = Column::number(&[
    "coverage", "diagnostic coverage", "dc", "dc spf", "dc rf", "spf coverage", "rf coverage",
    "dc residual", "residual fault coverage", "single point fault coverage", "fault coverage",
    "failure mode coverage", "fmc", "sm coverage", "safety mechanism coverage", "dc coverage",
    "diagnostic coverage spf", "diagnostic coverage residual faults", "dc krf", "krf",
    "diagnosedeckungsgrad",
]).phrases(&["coverage wrt violation", "coverage wrt safety goal"]).optional();
#[rustfmt::skip]
pub const LATENT_COVERAGE: Column = Column::number(&[
    "latent_coverage", "latent fault coverage", "latent diagnostic coverage", "dc latent",
    "dc latent faults", "diagnostic coverage latent faults", "dc lf", "dc mpf", "dc mpf l",
    "lf coverage", "mpf coverage", "mpf diagnostic coverage", "fmc latent", "fmc lf", "dc kmpf", "kmpf",
]).phrases(&["coverage wrt latent"]).optional();
#[rustfmt::skip]
pub const SAFE_FRACTION: Column = Column::number(&[
    "safe_fraction", "safe faults", "safe fault fraction", "safe failures", "safe share", "safe",
    "safeness", "fsafe", "percentage safe faults",
]).optional();
#[rustfmt::skip]
pub const RATE: Column = Column::number(&[
    "fit", "fit rate", "base fit", "fit value", "component fit", "raw fit", "unit fit",
    "failure rate", "base failure rate", "component failure rate", "block failure rate", "rate",
    "lambda", "base lambda", "ausfallrate",
]);

#[rustfmt::skip]
pub(super) const COLUMNS: &[Column] = &[
    Column::text(&[
        "component", "component name", "block name", "element", "part", "part name", "designator",
        "reference", "item", "block", "name", "bauteil",
    ]).optional(),
    RATE,
    Column::number(&["mode fit", "failure mode fit", "failure mode rate", "mode rate"]).instead_of("fit"),
    Column::number(&["quantity"]).optional(),
    RELATED,
    MODE,
    SHARE,
    Column::text(&["fault type", "failure type", "fault kind", "permanent transient"]).optional(),
    VIOLATES,
    Column::text(&["mechanism", "safety mechanism", "spf safety mechanism", "sm", "diagnostic"])
        .phrases(&["from violating"]).optional(),
    COVERAGE,
    Column::number(&["residual fit", "spf rf fit", "residual rate", "residual failure rate"])
        .phrases(&["residual or single point"]).result(),
    MULTI_POINT,
    Column::text(&["latent_mechanism", "mpf safety mechanism", "latent safety mechanism", "detection means"])
        .phrases(&["from being latent", "prevent latent"]).optional(),
    LATENT_COVERAGE,
    Column::number(&["latent fit", "latent rate", "latent failure rate"])
        .phrases(&["latent multiple point"]).result(),
    SAFE_FRACTION,
    Column::caution(
        &["coverage", "dc", "krf", "transient", "tran", "latent", "safe", "violate", "violation", "goal"],
        "Only one coverage, one latent coverage and one pair of marks are read. Give a column its role \
         with `--column ROLE=TITLE`; transient faults are rows with the `fault type` `transient`.",
    ),
];
