//! The columns of an FMEDA sheet. A parts table has some of them too.

use super::marks::{FAULT_CLASSES, FAULT_TYPES};
use crate::input::table::{Column, Holds};

#[rustfmt::skip]
const MODE: Column = Column::text(&[
    "failure mode", "mode", "failure mode name", "failure mode description", "potential failure mode",
    "fehlerart", "ausfallart", "fehlermodus", "mode de défaillance", "失效模式", "故障模式", "故障モード",
]);
#[rustfmt::skip]
pub const SHARE: Column = Column::shares(&[
    "distribution", "mode share", "share", "fmd", "mode ratio", "mode percentage", "mode percent",
    "mode fraction", "fm share", "fm ratio", "dist", "percent", "alpha", "verteilung", "anteil",
    "répartition", "失效模式分布", "失效分布",
]).phrases(&["distribution"]);
#[rustfmt::skip]
pub const RELATED: Column = Column::marks(&[
    "safety related", "safety relevant", "sr", "sicherheitsrelevant", "安全相关",
]).phrases(&["safety related", "safety relevant"]);
#[rustfmt::skip]
pub const VIOLATES: Column = Column::marks(&[
    "violates", "spf", "spf residual", "violates safety goal", "violates goal", "pvsg", "vsg",
    "safety goal violation", "violation safety goal directly", "violates safety goal directly",
    "direct violation", "direct safety goal violation", "dangerous", "einfachfehler", "单点故障",
]).phrases(&["potential to violate", "in absence", "violate+without", "violation+without"]);
#[rustfmt::skip]
pub const MULTI_POINT: Column = Column::marks(&[
    "multi_point", "mpf", "mpf potential", "mpf latent", "mehrfachfehler", "多点故障",
]).phrases(&["in combination with", "with another failure", "with another fault", "with a second"]);
#[rustfmt::skip]
pub const COVERAGE: Column = Column::shares(&[
    "coverage", "mode coverage", "sm coverage", "safety mechanism coverage", "coverage krf", "krf",
    "diagnosedeckungsgrad", "diagnosedeckung", "couverture", "诊断覆盖率",
]).phrases(&["coverage+spf", "coverage+residual", "coverage violation", "coverage safety goal"]);
#[rustfmt::skip]
pub const LATENT_COVERAGE: Column = Column::shares(&[
    "latent_coverage", "coverage kmpf", "kmpf", "coverage l", "潜伏故障覆盖率", "潜伏故障诊断覆盖率",
]).phrases(&["coverage+latent", "coverage+mpf"]);
#[rustfmt::skip]
pub const SAFE_FRACTION: Column = Column::shares(&[
    "safe_fraction", "safe", "safe share", "safe ratio", "safeness", "fsafe", "percentage safe",
]);
/// The names of a whole component's rate come first, so that beside one a plain rate is the mode's.
#[rustfmt::skip]
pub const RATE: Column = Column::rates(&[
    "component fit", "base fit", "block fit", "part fit", "raw fit", "unit fit", "total fit",
    "component rate", "base rate", "block rate", "part rate", "total rate", "component lambda",
    "base lambda", "total lambda", "fit", "fit rate", "fit value", "failure rate", "lambda",
    "ausfallrate", "taux de défaillance", "失效率", "故障率",
]).called("fit");
#[rustfmt::skip]
pub const TRANSIENT_RATE: Column = Column::rates(&[
    "transient fit", "transient fit rate", "transient rate", "transient lambda",
]).optional();
pub const TRANSIENT_COVERAGE: Column = Column::shares(&["transient coverage", "transient krf"]);
#[rustfmt::skip]
/// Not `number of parts`: the order of words does not count, so that would take in `Part number`.
pub const QUANTITY: Column = Column::number(&[
    "quantity", "count", "instances", "anzahl", "menge", "stückzahl", "数量",
]).optional();

#[rustfmt::skip]
pub(super) const COLUMNS: &[Column] = &[
    Column::text(&[
        "component", "component name", "block name", "element", "element name", "part", "part name",
        "designator", "reference", "ref", "item", "block", "functional block", "module", "name",
        "component id", "bauteil", "komponente", "元器件", "器件",
    ]).optional(),
    RATE,
    Column::rates(&[
        "mode fit", "mode fit rate", "fm fit", "mode rate", "mode lambda", "fm lambda", "fit",
        "failure rate", "lambda",
    ]).instead_of("fit"),
    QUANTITY.holding(Holds::Numbers),
    RELATED,
    MODE,
    SHARE,
    Column::text(&["fault type", "fault kind", "type", "permanent transient"])
        .holding(Holds::Words(&FAULT_TYPES)).optional(),
    Column::text(&["fault class", "classification", "fault classification", "fault category"])
        .holding(Holds::Words(&FAULT_CLASSES)).optional(),
    VIOLATES,
    // A sheet with one row for each block names no modes.
    Column::text(&["mechanism", "safety mechanism", "sm", "diagnostic", "sicherheitsmechanismus", "安全机制"])
        .phrases(&["from violating", "safety mechanism"]).instead_of("failure mode"),
    COVERAGE,
    MULTI_POINT,
    Column::text(&["latent_mechanism", "latent sm", "mpf sm", "detection means"])
        .phrases(&["from being latent", "prevent latent", "safety mechanism+latent", "safety mechanism+mpf"])
        .optional(),
    LATENT_COVERAGE,
    SAFE_FRACTION,
    Column::marks(&["safe mode", "safe"]),
    TRANSIENT_RATE,
    TRANSIENT_COVERAGE,
    Column::text(&["rated for"]).optional(),
    Column::rates(&["residual fit", "residual rate", "residual", "spf residual", "lambda du", "du"])
        .phrases(&["residual+spf", "residual+fit", "residual+rate", "residual+lambda"]).result(),
    Column::rates(&["spf fit", "spf rate", "spf"]).phrases(&["spf+fit", "spf+rate", "spf+lambda"]).result(),
    Column::rates(&["latent fit", "latent rate", "latent", "mpf l"])
        .phrases(&["latent+fit", "latent+rate", "latent+lambda", "latent+mpf", "mpf l+fit", "mpf l+lambda"])
        .result(),
    Column::rates(&["detected fit", "detected rate", "detected", "mpf", "lambda dd", "dd"])
        .phrases(&["detected+fit", "detected+rate", "detected+lambda", "perceived", "mpf+fit", "mpf+lambda"])
        .result().repeatable(),
    Column::rates(&["safe fit", "safe rate", "safe lambda", "safe", "lambda s", "lambda sd", "lambda su"])
        .phrases(&["safety related+fit", "safety related+rate"]).result().repeatable(),
    Column::caution(
        &[
            "coverage", "krf", "detection", "transient", "latent", "safe", "violate", "violation", "spf",
            "mpf", "fit", "rate", "lambda", "quantity", "count", "factor",
        ],
        "",
    ).holding(Holds::Numbers),
    Column::harmless(&[
        "number", "id", "index", "row", "line", "pos", "position", "item", "page", "sheet", "pin",
        "revision", "rev", "version", "date", "year", "severity", "occurrence", "rpn", "priority", "rank",
        "value", "tolerance", "package", "footprint", "area", "gate count", "transistor count", "cost",
        "price", "ftti", "fdti", "frti", "time", "interval", "reviewed", "verified", "checked",
        "approved", "done", "status", "contribution", "pmhf", "source", "clause", "序号", "编号",
    ]),
];
