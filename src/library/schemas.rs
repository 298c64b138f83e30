//! The JSON Schemas of files and results.

use crate::input::schema;
use crate::report::document::Data;
use crate::results::{self, can, catalog, chain, emi, parts, summary};
use schemars::JsonSchema;
use schemars::generate::SchemaSettings;
use schemars::transform::RecursiveTransform;
use serde_json::json;

/// A kind of file, or the JSON result of a command.
#[derive(Debug, Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
#[non_exhaustive]
pub enum Schema {
    /// A study
    Study,
    /// A catalog of parts and buses
    Catalog,
    /// A temperature profile
    Temperature,
    /// A route
    Route,
    /// A design, bare or inside a saved result
    Design,
    /// A line of standard error under `--format json`
    Message,
    /// The result of `optimize`
    Optimize,
    /// The result of `evaluate`
    Evaluate,
    /// The result of `pareto`
    Pareto,
    /// The result of `explain`
    Explain,
    /// The result of `sweep`
    Sweep,
    /// The result of `report`
    Report,
    /// The result of `diff`
    Diff,
    /// The result of `fmeda`
    Fmeda,
    /// The result of `rate`
    Rate,
    /// The result of `check`
    Check,
    /// The result of `catalog list`
    CatalogList,
    /// The result of `markov`
    Markov,
    /// The result of `can analyze`
    CanAnalyze,
    /// The result of `can simulate`
    CanSimulate,
    /// The result of `can trace`
    CanTrace,
    /// The result of `emi route`
    EmiRoute,
    /// The result of `emi sweep`
    EmiSweep,
    /// The result of `emi map`
    EmiMap,
    /// The result of `emi limits`
    EmiLimits,
    /// The result of `emi risk`
    EmiRisk,
    /// The result of `emi recording`
    EmiRecording,
    /// The result of `emi fit`
    EmiFit,
    /// The result of `bom`
    Bom,
    /// The result of `upgrade`
    Upgrade,
    /// The result of `budget`
    Budget,
    /// The result of `diff` on two sheets, BOMs or studies
    Revision,
}

impl Schema {
    /// The schema, as the text of a JSON file.
    pub fn json(self) -> String {
        let schema = match self {
            Self::Study => schema::study(),
            Self::Catalog => schema::catalog(),
            Self::Temperature => schema::temperature(),
            Self::Route => schema::route(),
            Self::Design => schema::design(),
            Self::Message => of::<results::Message>(),
            Self::Optimize => of::<results::Solution>(),
            Self::Evaluate => of::<results::Assessment>(),
            Self::Pareto => of::<results::Front>(),
            Self::Explain => of::<results::Explanation>(),
            Self::Sweep => of::<results::Sweep>(),
            Self::Report => of::<Data>(),
            Self::Diff => of::<results::Comparison>(),
            Self::Fmeda => of::<results::fmeda::Fmeda>(),
            Self::Bom => of::<results::bom::Board>(),
            Self::Upgrade => of::<results::upgrade::Upgrade>(),
            Self::Budget => of::<results::Budget>(),
            Self::Revision => of::<results::Revision>(),
            Self::Rate => of::<parts::Rates>(),
            Self::Check => of::<summary::Summary>(),
            Self::CatalogList => of::<catalog::Listing>(),
            Self::Markov => of::<chain::Reach>(),
            Self::CanAnalyze => of::<can::Analysis>(),
            Self::CanSimulate => of::<can::Simulation>(),
            Self::CanTrace => of::<can::Trace>(),
            Self::EmiRoute => of::<emi::Trip>(),
            Self::EmiSweep => of::<emi::CycleSweep>(),
            Self::EmiMap => of::<emi::LossMap>(),
            Self::EmiLimits => of::<emi::Limits>(),
            Self::EmiRisk => of::<emi::Risk>(),
            Self::EmiRecording => of::<emi::Recording>(),
            Self::EmiFit => of::<emi::Fit>(),
        };
        format!("{schema:#}\n")
    }
}

/// An infinite figure is written as `null`, so each may be that.
fn of<T: JsonSchema>() -> serde_json::Value {
    let nullable = RecursiveTransform(|schema: &mut schemars::Schema| {
        if schema.get("type").is_some_and(|kind| kind == "number") {
            schema.insert("type".into(), json!(["number", "null"]));
        }
    });
    let settings = SchemaSettings::draft07().for_serialize().with_transform(nullable);
    settings.into_generator().into_root_schema_for::<T>().into()
}
