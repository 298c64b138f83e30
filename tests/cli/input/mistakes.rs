//! Each mistake gets an error or a warning with its line and a remedy.

use super::{STUDY, changed, resolve};
use crate::support::Scratch;

const CHAIN: &str = "[motor], chain: {states: {ok: up, off: lost}, transitions: ";

/// The text to replace, its replacement, and the words of the one message.
const ERRORS: &[(&str, &str, &str)] = &[
    ("version: 1", "version: 3", ":1: this bywire reads versions 1 to 2"),
    ("coverage:", "covrage:", ":6: unknown key `covrage`. Did you mean `coverage`?"),
    ("lifetime:", "lifetme:", ":10: unknown key `lifetme`. Did you mean `lifetime`?"),
    ("[core]", "[cor]", ":12: unknown part `cor`. Did you mean `core`?"),
    ("[core]", "[ecu-lockstep]", "Add `automotive` to the study's `catalogs`"),
    ("[twin]", "[core]", "buses under the network's `buses`"),
    ("[core]", "[core], grades: [A]", ":12: unknown grade `A`"),
    ("[core]", "[core], grades: [C]", ":12: unknown grade `C`"),
    ("[core]", "[]", ":12: `parts` is an empty list"),
    ("[twin]", "[twn]", ":16: unknown bus `twn`. Did you mean `twin`?"),
    ("50 FIT", "50", ":4: in `rate`, `50` has no unit. Add the unit of a rate: FIT, /h"),
    ("50 FIT", "50 FTI", "Did you mean `FIT`?"),
    ("50 FIT", "-50 FIT", "negative"),
    ("50 FIT", "1,234 FIT", "`1,234` is ambiguous"),
    ("50 FIT", "1e300 /h", "out of range"),
    ("cost: 30", "cost: -30", ":7: in `cost`, `-30` is negative"),
    ("cost: 30", "cost: .nan", "not a number"),
    ("cost: 30", "cost: 30, cost: 31", ":7: duplicate key `cost`"),
    ("cost: 30", "cost: 30, grades: {B: {cost: 1}}", "exclude each other"),
    (", cost: 30", "", "`motor` needs one of `cost`, `grades`"),
    ("{rate: 80 FIT}", "80 FIT", "write `{rate: 80 FIT}`"),
    ("{rate: 80 FIT}", "{reliability: 0}", "infinite rate"),
    ("{rate: 80 FIT}", "{sum: [{weibull: {shape: 2, scale: 1e6 h}}]}", "`sum` adds constant rates"),
    ("B: {", "Q: {", ":5: grade `Q` needs a `factor`"),
    ("99 %", "99", "write `99 %`"),
    ("99 %", "", ":6: `coverage` has no value"),
    ("    coverage", "\tcoverage", "Indent with spaces"),
    ("85 C}", "85 C", "not valid YAML"),
    ("85 C", "85", "has no unit"),
    ("85 C", "[{share: 60 %, at: 30 C}, {share: 30 %, at: 85 C}]", ":10: the shares sum to 90 %"),
    ("85 C", "motor-contol", "Did you mean `motor-control`?"),
    ("85 C", "absent.csv", ":10: absent.csv: there is no such file"),
    ("87600 h", "0 h", "not above zero"),
    ("87600 h", "87.600 h", "Write `87600 h`"),
    ("repair: 20 h", "need: 2", ":12: a `count` of 1 is below the `need` of 2"),
    ("repair: 20 h", "need: 0", "out of range"),
    ("repair: 20 h", "mix: true, dormancy: 0", "needs hot spares"),
    ("repair: 20 h", "voted: maybe", "neither true nor false"),
    ("min: 1, max: 3", "min: 3, max: 1", "`min` is above `max`"),
    ("min: 1, max: 3", "min: 1, max: 2.5", "not a whole number"),
    (
        "{arrhenius: {rate: 50 FIT, at: 55 C, activation_energy: 0.7 eV}}",
        "{weibull: {shape: 2, scale: 1e6 h}}",
        ":12: `repair` cannot be used with the `weibull` part",
    ),
    ("same_as: ecu", "same_as: spare", "does not lead to a block with parts"),
    ("same_as: ecu", "same_as: ecu, need: 2", "`need` cannot stand beside `same_as`"),
    ("same_as: ecu", "same_as: eku", "unknown block `eku`"),
    ("{from: 4 ms, to: 6 ms", "{from: 7 ms, to: 6 ms", "`from` is above `to`"),
    (
        "tolerated_outage: 40 ms",
        "tolerated_losses: 7",
        ":18: `tolerated_losses` needs a single cycle",
    ),
    ("  tolerated_outage: 40 ms\n", "", "needs one of `tolerated_outage`"),
    ("any: [ecu, spare]", "any: []", "empty list"),
    ("any: [ecu, spare]", "any: [ecu, ecu]", ":22: `ecu` is named twice in one gate"),
    ("any: [ecu, spare]", "at_least: 0, of: [ecu, spare]", "from 1 to 2"),
    ("any: [ecu, spare]", "at_least: 3, of: [ecu, spare]", "from 1 to 2"),
    ("asil: D", "asil: E", "`E` is not an ASIL"),
    ("asil: D", "sil: 5", "from 1 to 4"),
    ("version: 1", "asil_metrics: [spfm]", "lacks `pmhf`"),
    ("version: 1", "limits: {weight: 3}", "no part uses the resource `weight`"),
    ("version: 1", "objective: speed", "unknown objective `speed`"),
    ("version: 1", "catalogs: [automotiv]", "Did you mean `automotive`?"),
    ("routes:", "---\nroutes:", "more than one document"),
];

const WARNINGS: &[(&str, &str, &str)] = &[
    ("99 %", "0.99 %", ":6: a coverage of 0.99 % is unusually low"),
    ("80 FIT", "50 /h", ":7: a rate of 50 /h"),
    ("85 C", "85 K", "-188 C"),
    ("drive, network", "network", ":14: no function needs `drive`"),
    (
        "[motor]",
        "[motor], repair: 20 h",
        ":14: `repair` has no effect on `drive`, which has no spare. Raise `count`",
    ),
    ("[motor]", "[motor], common_cause: 1 %", "`common_cause` has no effect"),
    ("[motor]", "[motor], count: 2, common_cause: 0, voted: true", "`voted` has no effect"),
    ("[motor]", "[motor], grades: [S]", "`grades` has no effect"),
    ("[motor]", "[motor, motor]", "listed twice"),
    ("cost: 30", "cost: 30, self_heating: 5 K", "`self_heating` has no effect"),
    (
        "{arrhenius: {rate: 50 FIT, at: 55 C, activation_energy: 0.7 eV}}",
        "{rate: 50 FIT}",
        "`temperature` has no effect",
    ),
    ("85 C", "85 C, environment: GB", "`environment` has no effect"),
    (
        "any: [ecu, spare], independent: true",
        "all: [ecu, spare], masks: true",
        "`masks` has no effect",
    ),
    ("target: 1e-9, ", "", "`target` or `every`"),
    (
        "parts:\n",
        "catalogs: automotive\nparts:\n  ecu-basic: {failure: {rate: 1 FIT}, cost: 1}\n",
        ":4: `ecu-basic` is also in a catalog",
    ),
];

#[track_caller]
fn assert_one_message(study: &str, code: i32, words: &str) {
    let run = resolve(study).says(words).exits(code);
    assert_eq!(run.messages().len(), 1, "{}", run.stderr);
}

#[test]
fn each_error_is_named_once() {
    ERRORS.iter().for_each(|(from, to, words)| assert_one_message(&changed(from, to), 2, words));
}

#[test]
fn each_slip_gets_one_warning() {
    WARNINGS.iter().for_each(|(from, to, words)| assert_one_message(&changed(from, to), 0, words));
}

#[test]
fn a_faulty_chain_is_refused() {
    let faults = [
        ("{from: ok, to: of, times: 1}}", "unknown state `of`"),
        ("{from: ok, to: off, times: -1}}", "negative"),
        ("{from: off, to: ok, after: 1 h}}", "are final"),
        ("{from: ok, to: ok, times: 1}}", "to itself"),
        ("{from: ok, to: off, times: 1}, initial: off}", "which is not up"),
        ("{from: ok, to: off, times: 1}}, count: {max: 2}", "Give one `count`"),
        ("{from: ok, to: off, times: 1}}, count: 2, repair: 1 h", "cannot be used with `chain`"),
    ];
    for (rest, words) in faults {
        assert_one_message(&changed("[motor]", &format!("{CHAIN}{rest}")), 2, words);
    }
}

#[test]
fn all_errors_are_shown_in_one_run_in_order() {
    let study = changed("50 FIT", "50").replace("87600 h", "ten").replace("[motor]", "[moter]");
    let run = resolve(study.replace("step: 1", "step: 0").replace("asil: D", "asl: D")).exits(2);
    let lines: Vec<&str> =
        run.messages().iter().map(|line| line.split(':').nth(2).unwrap()).collect();
    assert_eq!(lines, ["4", "10", "14", "17", "22"], "{}", run.stderr);
}

#[test]
fn flags_are_checked_against_the_study() {
    let folder = Scratch::new();
    let check =
        |flags: &[&str]| folder.run([&["check", "study.yaml", "--resolved"], flags].concat());
    folder.write("study.yaml", changed("[core]", "[core], grades: [B]"));
    check(&["--grade", "s", "--asil", "ASIL-B"])
        .exits(0)
        .prints("grades:\n    - S\n")
        .prints("asil: B");
    check(&["--temperature", "-40C", "--lifetime", "1y"]).prints("-40 C").prints("8760 h");
    check(&["--grade", "X"]).exits(2).says("no part comes in grade `X`");
    check(&["--lifetime", "10"]).exits(2).says("has no unit");
    check(&["--rate-margin", "0"]).exits(2).says("out of range");
    folder.write("study.yaml", STUDY.replace("[core]", "[motor]").replace("asil: D", "sil: 1"));
    check(&["--temperature", "hot"]).exits(0).says("`--temperature` has no effect");
    check(&["--grade", "S"]).exits(0).says("`--grade` has no effect");
    check(&["--asil", "C"]).exits(0).prints("asil: C");
}

#[test]
fn slips_on_the_command_line_are_named() {
    let scratch = Scratch::new();
    let zone = ["emi", "route", "--duration", "2s", "--cycle", "6ms", "--tolerated-outage", "40ms"];
    for flag in ["--loss", "--series"] {
        scratch.run(zone.into_iter().chain([flag, "0,01"])).exits(2).says("decimal comma");
    }
    scratch.run(["init", "parts.csv"]).exits(2).says("--parts");
    scratch.run(["check"]).exits(2).says("no study is named");
    scratch.run(["rate", "automotive", "--part", "lockstep"]).exits(2).says("`ecu-lockstep`");
    scratch
        .run(["report", "d2cyber", "--output", "none/r.html"])
        .exits(2)
        .says("folder does not exist");
    scratch.write("best.json", scratch.run(["optimize", "d2cyber", "--format", "json"]).stdout);
    scratch.run(["evaluate", "best.json"]).exits(2).says("a saved result, not a study");
}
