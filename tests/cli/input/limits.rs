//! Past a limit the refusal is quick and clear.

use super::{changed, resolve};
use crate::support::Scratch;

#[test]
fn too_many_choices_are_refused() {
    resolve(changed("{min: 1, max: 3}", "{max: 1000000}")).exits(2).says("from 1 to 64");
    resolve(changed("step: 1 ms", "step: 0 ms")).exits(2).says("not above zero");
    resolve(changed("to: 6 ms, step: 1 ms", "to: 1 y, step: 1 ns"))
        .exits(2)
        .says("over 10000 cycles");
    let states: String = (0..201).map(|state| format!("s{state}: up, ")).collect();
    let chain = format!("[motor], chain: {{states: {{{states}}}, transitions: []}}");
    resolve(changed("[motor]", &chain)).exits(2).says("from 2 to 200");
}

#[test]
fn aliases_cannot_multiply_without_bound() {
    let level = |n: usize| format!("x-{n}: &a{n} [{}]\n", format!("*a{}, ", n - 1).repeat(10));
    let laughs: String = (1..12).map(level).collect();
    resolve(format!("x-0: &a0 [ha]\n{laughs}")).exits(2).says("aliases written out");
    resolve("parts: &all {a: *all}").exits(2).says("includes itself");
}

#[test]
fn deep_nesting_is_refused() {
    resolve("[".repeat(100_000)).exits(2).says("nested more than 100 deep");
    resolve("- ".repeat(100_000)).exits(2).says("nested more than 100 deep");
    let tower: String = (1..200).map(|n| format!("x-{n}: &a{n} [*a{}]\n", n - 1)).collect();
    resolve(format!("x-0: &a0 []\n{tower}")).exits(2).says("nested more than 100 deep");
}

#[test]
fn a_file_cannot_include_itself() {
    resolve(changed("version: 1", "catalogs: [study.yaml]")).exits(2).says("a catalog cannot have");
    resolve(changed("85 C", "study.yaml")).exits(2).says("needs `temperature`");
    let folder = Scratch::new();
    folder.write("study.yaml", changed("85 C", "p.yaml")).write("p.yaml", "temperature: p.yaml");
    folder.run(["check", "study.yaml"]).exits(2).says("cannot name another file");
}

#[test]
fn what_is_no_study_is_refused() {
    resolve("").exits(2).says("the file is empty");
    resolve("# nothing\n").exits(2).says("the file is empty");
    resolve("just words").exits(2).says("must hold keys with values");
    resolve(b"\x7fELF\x02\x01\x01\0\0\0").exits(2).says("not a text file");
    let folder = Scratch::new();
    std::fs::File::create(folder.path("huge.yaml")).unwrap().set_len(1 << 32).unwrap();
    folder.run(["check", "huge.yaml"]).exits(2).says("limit of 32 MB");
    folder.run(["check", "."]).exits(2).says("this is a folder");
    folder.run(["check", "parts.csv"]).exits(2).says("bywire init --parts parts.csv");
    folder.run(["check", "steer-by-wir"]).exits(2).says("Did you mean `steer-by-wire`?");
}
