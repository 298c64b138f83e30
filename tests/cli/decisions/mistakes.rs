//! What is refused, and what is warned of.

use super::{run, study};
use crate::support::Scratch;

#[test]
fn each_mistake_gets_a_located_error() {
    let needs = |entry: &str| format!("functions: {{f: {{needs: [{entry}]}}}}");
    let with_gates = |gates: &str| format!("gates: {{{gates}}}\n{}", needs("g"));
    for (text, said) in [
        (with_gates("g: [a, h], h: {any: [b, i]}, i: [g]"), "names itself: g -> h -> i -> g"),
        (with_gates("g: [a], a: [b]"), "names both a gate and a block"),
        (with_gates("g: [a, hh], h: [b]"), "unknown block or gate `hh`"),
        (
            needs("{choose: x, of: {one: a, two: b}}, {choose: x, of: {one: c, too: d}}"),
            "has the labels one, too here, and one, two on line 1",
        ),
        (
            needs("{choose: x, of: {one: a, two: b}}, {choose: x, of: {one: c}}"),
            "has the labels one here",
        ),
        (needs("{choose: x, of: [a, [b, c]]}"), "needs a label"),
        (needs("{choose: x, of: [a, a]}"), "listed twice"),
        (needs("a, {choose: x, of: []}"), "has 0 alternatives"),
        (needs("{choose: x, of: {one: a, none: }}"), "write `[]` for nothing"),
        (needs("{choose: x, of: {one: a, none: []}}"), "too few entries with x: none"),
        (
            needs(
                "{at_least: 2, of: [a, {choose: x, of: {n: [], y: b}}, {choose: y, of: {y: c, n: []}}]}",
            ),
            "too few entries with x: n, y: n",
        ),
        (needs("{choose: x, of: [a, b], uses: {memroy: 1}}"), "no part offers `memroy`"),
        (
            needs("{choose: x, of: {one: a, two: [b, c]}, uses: {memory: 1}}"),
            "each alternative must be one block",
        ),
        (needs("{any: [a, b], uses: {memory: 1}}"), "`uses` belongs to `choose`"),
        (
            needs(
                "{choose: x, of: [a, b], uses: {memory: 1}}, {choose: x, of: [a, b], uses: {memory: 2}}",
            ),
            "other hosts or `uses` elsewhere",
        ),
        (format!("apart: [[x, z]]\n{}", needs("{choose: x, of: [a, b]}")), "unknown decision `z`"),
        (
            format!("choose: {{x: z}}\n{}", needs("{choose: x, of: [a, b]}")),
            "`z` is no alternative of `x`",
        ),
    ] {
        run(&text, "check").exits(2).says("s.yaml:1:").says(said);
    }
}

#[test]
fn tied_decisions_may_keep_a_gate_whole() {
    let text = "functions: {f: {needs: {any: [{choose: x, of: {l: a, r: []}}, {choose: x, of: {l: [], r: b}}]}}}";
    run(text, "check --strict").exits(0);
}

#[test]
fn a_count_of_zero_is_refused_with_the_way_to_write_it() {
    let text =
        study("functions: {f: {needs: [a]}}").replace("[pa]", "[pa], count: {min: 0, max: 1}");
    let refused = Scratch::new().write("s.yaml", text).run(["check", "s.yaml"]).exits(2);
    refused.says("{choose: with_a, of: {none: [], fitted: a}}");
}

#[test]
fn an_architecture_without_a_producer_is_refused() {
    let text = |producer: &str| {
        format!(
            "functions: {{f: {{needs: [network, {{choose: x, of: [a, b]}}]}}}}
buses: {{bus: {{failure: {{rate: 1 FIT}}, cost: 1, slot: 1 ms}}}}
network: {{buses: [bus], cycle: 5 ms, producer: {producer}}}"
        )
    };
    run(&text("a"), "check").exits(2).says("the network has no `producer` with x: b");
    run(&text("x"), "optimize").exits(0).prints("has 1 replica");
}

#[test]
fn an_alternative_that_is_modelled_too_kindly_is_warned_of() {
    let check = |entry: &str| {
        let text = study(&format!("functions: {{f: {{needs: [{entry}]}}}}"));
        let text = text.replace("[pa]", "[pa], count: 2, common_cause: 2 %");
        Scratch::new().write("s.yaml", text).run(["check", "s.yaml", "--strict"])
    };
    check("{choose: x, of: {pair: a, lanes: {any: [b, c]}}}")
        .exits(2)
        .says("`pair` has a common cause and `lanes` has none");
    check("{choose: x, of: {pair: a, lanes: [{any: [b, c]}, d]}}").exits(0);
    check("{choose: x, of: {one: e, vote: {at_least: 2, of: [b, c, d], masks: true}}}")
        .exits(2)
        .says("`vote` votes with a voter that is free");
    check("{choose: x, of: {pair: a, vote: [e, {at_least: 2, of: [b, c, d], masks: true}]}}")
        .exits(0);
    check("{any: [b, c, {choose: x, of: {n: [], y: d}}], masks: true}")
        .exits(2)
        .says("`masks` has two entries with x: n");
    check("b, {choose: x, of: {n: [], y: d}}").exits(2).says("the search would just drop it");
}

#[test]
fn a_design_must_make_the_decisions_that_it_meets_and_no_others() {
    let text =
        study("functions: {f: {needs: {choose: x, of: {one: a, more: {choose: y, of: [b, c]}}}}}");
    let evaluate = |design: &str| {
        let folder = Scratch::new();
        folder
            .write("s.yaml", &text)
            .write("d.yaml", design)
            .run(["evaluate", "s.yaml", "--design", "d.yaml"])
    };
    for (design, said) in [
        ("blocks: {a: {part: pa}}", "does not make the decision `x`"),
        ("choices: {x: more}", "does not make the decision `y`"),
        ("choices: {x: two}", "`two` is no alternative of `x`"),
        (
            "choices: {x: one, y: b}",
            "`y` stands only in alternatives that the design does not pick",
        ),
        ("{choices: {x: one}, blocks: {b: {part: pb}}}", "`b` stands only in alternatives"),
    ] {
        evaluate(design).exits(2).says("d.yaml:1:").says(said);
    }
    evaluate("choices: {x: more, y: c}").exits(0).prints("The design costs 4 ");
    let folder = Scratch::new();
    folder.write("s.yaml", &text);
    folder.run(["evaluate", "s.yaml"]).exits(2).says("leaves the decision `x` to choose");
    folder.run(["optimize", "s.yaml", "--choose", "y=c"]).exits(0).prints("Optimal: cost 4.");
    folder
        .run(["optimize", "s.yaml", "--choose", "y=c", "--choose", "x=one"])
        .exits(2)
        .says("no design makes that decision");
}
