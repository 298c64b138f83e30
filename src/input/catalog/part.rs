//! One part or bus, in the form that studies and catalogs share.

use super::{assembly, failure, modes, price};
use crate::diagnostic::Place;
use crate::input::forms::*;
use crate::input::keys::{Keys, keys};
use crate::input::rated_for::RATED_FOR;
use crate::input::{bom, can, plausible};
use crate::study::{Bus, Count, Failure, Grade, Hour, Part, Protocol, Schedule, SilType};
use crate::units::{Probability, Rate, write};
use crate::yaml::{Fields, Node};
use indexmap::IndexMap;
use modes::TRANSIENT;
use serde_json::{Value, json};

/// The most grades of one part.
pub const MOST_GRADES: usize = 100;

/// Those of parts and buses alike.
const KEYS: Keys<Part> = keys!(Part {
    description: TEXT => "Free text.";
    failure => link("failure");
    per: HOUR => "The hour that its permanent rates count. Default: operating_hour.";
    cost => price::schema("The price of one unit or channel.");
    development_cost: AMOUNT => "Paid once if a design has it anywhere, and shared by the study's `volume`.";
    uses => named(number("What one unit uses of this resource."));
    offers: OFFERS => "What one unit has of this for the tasks that it hosts.";
    safe_fraction: PROBABILITY => "The share of failures with no effect. Default: 0.";
    coverage: NEAR_ONE => "The share of failures that its diagnostics detect.";
    latent_coverage: NEAR_ONE => "The share of a spare's failures that light a warning.";
    self_heating: WARMING => "The junction's rise above ambient";
    min_cycle: SPAN => "The shortest control period that it sustains";
    error_factor: ERROR_FACTOR => "The 95th percentile of its lognormal rate over the median.";
    sil_type: SIL_TYPE => "For a SIL: A if it is simple, B if it is complex. Default: B.";
    asil: RIGOUR => "The level that it was developed to, or `none` if it can have no design fault.";
    family: TEXT => "Parts of one family share their design faults. So do all that state none.";
    fails_silent: FLAG => "Can a design fault only silence it?";
    source: TEXT => "Where the figures come from; shown in reports.";
    illustrative: FLAG => "Are its figures made up? Results then say so.";
} others { name, failure, grades, uses, states_use, bus, place, modes, latent_coverage_implied, transient, rated_for, assembly });

/// Those of a plain part alone.
const PLAIN_KEYS: Keys<Part> = keys!(Part {
    grades => named(object(GRADE_KEYS.schema(), &["cost"]));
    spfm => share("A supplier's single-point fault metric, in place of `coverage`.");
    lfm => share("A supplier's latent fault metric, in place of `latent_coverage`.");
    modes => modes::schema();
    mode_shares => modes::shares_schema();
    fmeda => json!({"anyOf": [name("A sheet that gives its rate and modes."), named(name("The sheet for this function."))]});
    latent_coverage_implied: FLAG => "Does a mode have full latent coverage only because its sheet lacks the second mark?";
    transient: TRANSIENT => "Its transient faults.";
    rated_for: RATED_FOR => "The keys of the mission that its fixed rates were worked out for. Any other is refused.";
});
/// Those of [`KEYS`] that an assembly has too.
const ASSEMBLY_KEYS: [&str; 13] = [
    "development_cost",
    "items",
    "mechanisms",
    "description",
    "cost",
    "uses",
    "offers",
    "self_heating",
    "min_cycle",
    "error_factor",
    "sil_type",
    "source",
    "illustrative",
];
/// Each key, with those that it stands in place of.
const RIVALS: [(&str, &[&str]); 5] = [
    (
        "fmeda",
        &["modes", "mode_shares", "spfm", "lfm", "safe_fraction", "coverage", "latent_coverage"],
    ),
    ("modes", &["spfm", "lfm", "safe_fraction", "coverage", "latent_coverage"]),
    ("mode_shares", &["spfm", "lfm", "safe_fraction", "coverage", "latent_coverage"]),
    ("spfm", &["safe_fraction", "coverage"]),
    ("lfm", &["safe_fraction", "latent_coverage"]),
];

const GRADE_KEYS: Keys<Grade> = keys!(Grade {
    cost => price::schema("The price of one unit.");
    development_cost: AMOUNT => "Paid once if a design has this grade anywhere, beside that of its part.";
    asil: RIGOUR => "The level that this grade was developed to, in place of its part's.";
    factor => number("Scales the rate. Defaults: S 0.25, B 1, C 10.");
    rate => quantity("The grade's own rate, in place of model and factor", "50 FIT");
});

const BUS_KEYS: Keys<Bus> = keys!(Bus {
    protocol => json!({"description": "Default: tdma.", "enum": ["tdma", "can"]});
    channels: COUNT => "The number of channels. Default: 1.";
    susceptibility: AMOUNT => "Scales a zone's loss probability. Default: 1.";
    diversity: SHARE => "How independently the channels are disturbed. Default: 0.";
} others { protocol });

const SCHEDULE_KEYS: Keys<Schedule> = keys!(Schedule {
    slot => quantity("The length of one TDMA slot", "0.25 ms");
    idle: SPAN => "The time in each cycle that no slot can use";
    max_cycle: POSITIVE_SPAN => "The longest cycle that the protocol allows";
    max_slots: SLOTS => "The most slots that the protocol allows in a cycle.";
} others { slot });

pub const WARMING: Form<f64> = Form {
    read: |node| node.parse(plausible::self_heating),
    write: |rise| write::quantity(rise, "K").into(),
    schema: |about| quantity(about, "10 K"),
};
const OFFERS: Form<IndexMap<String, f64>> = Form {
    read: |node| uses(node).map(IndexMap::from_iter),
    write: |offers| mapping(offers.into_iter().map(|(name, amount)| (name, amount.into()))),
    schema: |about| named(number(about)),
};
const ERROR_FACTOR: Form<f64> = Form { read: |node| node.parse(plausible::error_factor), ..AMOUNT };
pub const SIL_TYPE: Form<SilType> = Form {
    read: |node| node.choice(&[("A", SilType::A), ("B", SilType::B)]),
    write: |sil_type| format!("{sil_type:?}").into(),
    schema: |about| json!({"description": about, "enum": ["A", "B"]}),
};
const SLOTS: Form<u32> =
    Form { read: |node| node.whole(1..=u32::MAX), write: Value::from, schema: whole };

/// A part or a bus whose resources are still named, because no study has numbered them.
#[derive(Debug, Clone)]
pub struct Entry {
    pub part: Part,
    pub uses: Vec<(String, f64)>,
}

/// A part with every default, and no grade yet.
pub fn bare_part(name: &str, place: Place) -> Part {
    Part {
        name: name.into(),
        description: None,
        failure: Failure::Rate(Rate(0.0)),
        per: Hour::Operating,
        grades: Vec::new(),
        uses: Vec::new(),
        states_use: Vec::new(),
        offers: IndexMap::new(),
        safe_fraction: Probability::ZERO,
        coverage: None,
        latent_coverage: None,
        modes: Vec::new(),
        latent_coverage_implied: false,
        transient: None,
        rated_for: Default::default(),
        assembly: None,
        self_heating: None,
        min_cycle: None,
        error_factor: None,
        sil_type: None,
        asil: None,
        family: None,
        fails_silent: false,
        development_cost: 0.0,
        source: None,
        illustrative: false,
        bus: None,
        place,
    }
}

fn bare_bus() -> Bus {
    let protocol = Protocol::Tdma(Schedule::default());
    Bus { protocol, channels: Count::exactly(1), susceptibility: 1.0, diversity: 0.0 }
}

/// What a part without the key `illustrative` is taken for, as in files of version 1.
pub fn is_called_illustrative(part: &Part) -> bool {
    part.source.as_ref().is_some_and(|source| source.to_lowercase().contains("illustrative"))
}

/// The factor of a grade that does not give one: the handbook's π_Q.
pub fn default_factor(grade: &str) -> Option<f64> {
    match grade {
        "S" => Some(0.25),
        "B" => Some(1.0),
        "C" => Some(10.0),
        _ => None,
    }
}

pub fn part(node: Node) -> Option<Entry> {
    if ["items", "mechanisms"].iter().any(|key| node.peek(key).is_some()) {
        if let Some(level) = node.peek("asil") {
            return level.fail(
                "an assembly has no `asil` of its own",
                "Give it to the parts of its items, and to its mechanisms.",
            );
        }
        return of_items(node.fields(&ASSEMBLY_KEYS)?);
    }
    let fields = node.fields(&[KEYS.names, PLAIN_KEYS.names].concat())?;
    let grades = fields.one_of(&["cost", "grades"]).and_then(|prices| match prices.key() {
        "cost" => only_grade(prices),
        _ => grades(prices),
    });
    for (key, rivals) in RIVALS.into_iter().filter(|(key, _)| fields.has(key)) {
        for rival in rivals.iter().filter_map(|rival| fields.get(rival)) {
            rival.error(
                format!("{} cannot stand beside `{key}`", rival.title()),
                format!("Remove it: `{key}` says that."),
            );
        }
    }
    let (sheet, modes) = (fields.get("fmeda").map(modes::from_sheets), modes::read(fields));
    let board = board(fields).map(|node| bom::read_board(node, failure::read));
    let failure = match (&board, &sheet, fields.get("failure")) {
        (Some(board), ..) => board.as_ref().and_then(|board| board.failure(failure::read)),
        (None, Some(_), Some(rival)) => rival.fail(
            "`failure` cannot stand beside `fmeda`, unless it is a `bom`",
            "Remove it: `fmeda` says that.",
        ),
        (None, Some(sheet), None) => sheet.as_ref().map(|sheet| Failure::Rate(sheet.rate)),
        (None, None, _) => model(fields, grades.as_deref()),
    };
    let Entry { mut part, uses } = entry(fields, grades, failure)?;
    part.modes = modes?;
    match (board.flatten(), sheet) {
        (_, Some(None)) => return None,
        (Some(board), sheet) if sheet.is_some() || board.has_effects() => {
            node.accept(board.fill(&mut part, sheet.flatten()))?
        }
        (_, Some(Some(sheet))) => sheet.fill(&mut part),
        (_, None) => {}
    }
    modes::check_terms(node, &part)?;
    // One rate with these two coverages has exactly these two metrics.
    let metric = |key| fields.get(key).and_then(NEAR_ONE.read);
    (part.coverage, part.latent_coverage) =
        (metric("spfm").or(part.coverage), metric("lfm").or(part.latent_coverage));
    let part = PLAIN_KEYS.read(fields, part);
    check_wear(node, &part)?;
    Some(Entry { part, uses })
}

/// The `bom` that a part takes its rates from, unless it states modes or coverages of its own.
fn board(fields: Fields<'_>) -> Option<Node<'_>> {
    let (failure, (_, of_its_own)) = (fields.get("failure")?, RIVALS[0]);
    let is_alone = failure.is_map() && failure.entries()?.len() == 1;
    failure.peek("bom").filter(|_| is_alone && !of_its_own.iter().any(|key| fields.has(key)))
}

pub fn check_wear(node: Node, part: &Part) -> Option<()> {
    if part.has_fmeda() && matches!(part.failure, Failure::Weibull { .. }) {
        let cause = format!("{} wears out, and so cannot have modes or transients", node.title());
        return node
            .fail(cause, "Give it a constant rate, or `coverage` and `latent_coverage` alone.");
    }
    Some(())
}

fn of_items(fields: Fields) -> Option<Entry> {
    let free = || Some(vec![Grade::only(0.0)]);
    let (grades, assembly) =
        (fields.get("cost").map_or_else(free, only_grade), assembly::read(fields));
    let uses = fields.get("uses").map_or(Some(Vec::new()), uses);
    let part = Part { grades: grades?, assembly: Some(assembly?.into()), ..details(fields) };
    warn_of_idle_heating(fields, &part);
    Some(Entry { part, uses: uses? })
}

pub fn bus(node: Node) -> Option<Entry> {
    let named = node.peek("protocol").filter(|protocol| !protocol.is_null());
    let is_can =
        named.map_or(Some(false), |name| name.choice(&[("tdma", false), ("can", true)]))?;
    let own_keys = if is_can { can::BUS_KEYS } else { &[] };
    let fields =
        node.fields(&[KEYS.names, BUS_KEYS.names, SCHEDULE_KEYS.names, own_keys].concat())?;
    let grades = fields.need("cost").and_then(only_grade);
    let failure = model(fields, grades.as_deref());
    let entry = entry(fields, grades, failure);
    let protocol = match is_can {
        true => can_protocol(fields),
        false => schedule(fields).map(Protocol::Tdma),
    };
    let bus = BUS_KEYS.read(fields, bare_bus());
    let mut entry = entry?;
    entry.part.bus = Some(Bus { protocol: protocol?, ..bus });
    Some(entry)
}

fn schedule(fields: Fields) -> Option<Schedule> {
    let read = SCHEDULE_KEYS.read(fields, Schedule::default());
    Some(Schedule { slot: (SPAN.read)(fields.need("slot")?)?, ..read })
}

fn can_protocol(fields: Fields) -> Option<Protocol> {
    for idle in SCHEDULE_KEYS.names.iter().filter_map(|key| fields.get(key)) {
        plausible::no_effect(idle, fields.node.key(), "is a CAN bus", "Make it `protocol: tdma`");
    }
    can::read_bus(fields).map(Protocol::Can)
}

fn entry(fields: Fields, grades: Option<Vec<Grade>>, failure: Option<Failure>) -> Option<Entry> {
    let (uses, details) = (fields.get("uses").map_or(Some(Vec::new()), uses), details(fields));
    let part = Part { failure: failure?, grades: grades?, ..details };
    warn_of_idle_heating(fields, &part);
    let has_own_hour = |model: &Failure| match model {
        Failure::Rate(_) | Failure::Arrhenius { .. } | Failure::Sum(_) => false,
        Failure::Stated(stated) => stated.per == Hour::Calendar,
        Failure::Reliability(_) | Failure::Handbook(_) | Failure::Weibull { .. } => true,
    };
    if part.per == Hour::Calendar && part.has_model(has_own_hour) {
        let cause = "the part's `per` would also convert a model that has its own kind of hour";
        return fields.get("per")?.fail(cause, "Move it beside each `rate` that it is meant for.");
    }
    Some(Entry { part, uses: uses? })
}

fn details(fields: Fields) -> Part {
    let mut details = KEYS.read(fields, bare_part(fields.node.key(), fields.node.place()));
    details.illustrative |= !fields.has("illustrative") && is_called_illustrative(&details);
    details
}

fn warn_of_idle_heating(fields: Fields, part: &Part) {
    if let Some(node) = fields
        .get("self_heating")
        .filter(|_| part.self_heating > Some(0.0) && !part.depends_on_temperature())
    {
        plausible::no_effect(node, &part.name, "has a fixed rate", "Use `arrhenius` or a handbook");
    }
}

/// A part whose grades all have rates of their own needs no model.
fn model(fields: Fields, grades: Option<&[Grade]>) -> Option<Failure> {
    let all_rated = grades.is_some_and(|grades| grades.iter().all(|grade| grade.rate.is_some()));
    match fields.get("failure") {
        Some(node) if all_rated => {
            let cause =
                format!("{} has both a `failure` and a `rate` in every grade", fields.node.title());
            node.reject(cause, "Remove whichever does not hold.");
            failure::read(node)
        }
        None if all_rated || grades.is_none() => grades?[0].rate.map(Failure::Rate),
        _ => failure::read(fields.need("failure")?),
    }
}

fn only_grade(cost: Node) -> Option<Vec<Grade>> {
    let (cost, breaks) = price::read(cost)?;
    Some(vec![Grade { breaks, ..Grade::only(cost) }])
}

fn grades(node: Node) -> Option<Vec<Grade>> {
    let grades: Vec<Option<Grade>> = node.entries()?.into_iter().map(grade).collect();
    if grades.is_empty() || grades.len() > MOST_GRADES {
        let cause = format!("the part has {} grades", grades.len());
        return node.fail(cause, format!("Give from 1 to {}.", MOST_GRADES));
    }
    grades.into_iter().collect()
}

fn grade(node: Node) -> Option<Grade> {
    let (name, fields) = (node.key(), node.fields(GRADE_KEYS.names)?);
    let price = fields.need("cost").and_then(price::read);
    let (factor, rate) = match default_factor(name) {
        default if !fields.has("factor") && !fields.has("rate") => {
            let remedy = "Add the factor that scales its rate; only S, B and C have a default.";
            (
                default.or_else(|| {
                    node.fail(format!("grade {} needs a `factor`", node.title()), remedy)
                })?,
                None,
            )
        }
        _ => match fields.one_of(&["factor", "rate"])? {
            node if node.key() == "rate" => (1.0, Some(plausible::failure_rate(node)?)),
            factor => (factor.parse(plausible::number(0.0..=plausible::MOST_FACTOR))?, None),
        },
    };
    let (cost, breaks) = price?;
    Some(
        GRADE_KEYS.read(
            fields,
            Grade { name: Some(name.into()), breaks, factor, rate, ..Grade::only(cost) },
        ),
    )
}

pub fn uses(node: Node) -> Option<Vec<(String, f64)>> {
    let resource = |node: Node| match node.key() {
        "cost" => node.fail("`cost` is not a resource", "Give it as a key of the part itself."),
        name => Some((name.to_owned(), node.parse(plausible::amount)?)),
    };
    let read: Vec<_> = node.entries()?.into_iter().map(resource).collect();
    read.into_iter().collect()
}

pub fn part_schema() -> Value {
    object(merged([KEYS.schema(), PLAIN_KEYS.schema(), assembly::schema()]), &[])
}

pub fn bus_schema() -> Value {
    object(
        merged([KEYS.schema(), BUS_KEYS.schema(), SCHEDULE_KEYS.schema(), can::bus_schema()]),
        &[],
    )
}

/// A part or a bus. `uses` has its resources by name.
pub fn write(part: &Part, uses: Value) -> Value {
    let is_modelled =
        part.assembly.is_none() && part.grades.iter().any(|grade| grade.rate.is_none());
    let by_hand = json!({
        "failure": is_modelled.then(|| failure::write(&part.failure)),
        "cost": part.grades[0].name.is_none().then(|| price::write(part.grades[0].cost, &part.grades[0].breaks)),
        "uses": uses,
    });
    let usual =
        Part { illustrative: is_called_illustrative(part), ..bare_part("", Place::default()) };
    let graded =
        part.grades.iter().filter_map(|grade| Some((grade.name.as_ref()?, write_grade(grade))));
    let plain = json!({"grades": mapping(graded), "modes": modes::write(&part.modes)});
    let special =
        part.bus.as_ref().map(write_bus).or(part.assembly.as_deref().map(assembly::write));
    merged([
        KEYS.write(part, &usual, by_hand),
        PLAIN_KEYS.write(part, &usual, plain),
        special.into(),
    ])
}

fn write_grade(grade: &Grade) -> Value {
    let is_default = grade.name.as_deref().and_then(default_factor) == Some(grade.factor);
    let factor = (grade.rate.is_none() && !is_default).then_some(grade.factor);
    let by_hand = json!({"cost": price::write(grade.cost, &grade.breaks), "factor": factor, "rate": grade.rate.map(write::rate)});
    GRADE_KEYS.write(grade, &Grade::only(0.0), by_hand)
}

fn write_bus(bus: &Bus) -> Value {
    let (protocol, value) = match &bus.protocol {
        Protocol::Tdma(schedule) => {
            let slot = json!({"slot": (SPAN.write)(schedule.slot)});
            ("tdma", SCHEDULE_KEYS.write(schedule, &Schedule::default(), slot))
        }
        Protocol::Can(bus) => ("can", can::write_bus(bus).into()),
    };
    merged([BUS_KEYS.write(bus, &bare_bus(), json!({"protocol": protocol})), value])
}
