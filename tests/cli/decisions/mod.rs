//! Named gates, alternatives and tasks.

mod answers;
mod mistakes;

use crate::support::{Run, Scratch};

/// Blocks `a` to `e` of one unit each, at the prices 1, 2, 4, 8 and 16, followed by `rest`.
fn study(rest: &str) -> String {
    let part = |(name, at): (&str, i32)| {
        let (cost, memory) = (1 << at, 10 * (at + 1));
        format!(
            "  p{name}: {{failure: {{rate: 1e-5 /h}}, cost: {cost}, offers: {{memory: {memory}}}}}\n"
        )
    };
    let names = ["a", "b", "c", "d", "e"];
    let used = names
        .iter()
        .filter(|name| rest.split(|c: char| !c.is_alphanumeric()).any(|word| word == **name));
    let blocks = String::from_iter(used.map(|name| format!("  {name}: {{parts: [p{name}]}}\n")));
    let parts = String::from_iter(names.into_iter().zip(0..).map(part));
    format!("{rest}\nmission: {{lifetime: 1000 h}}\nparts:\n{parts}blocks:\n{blocks}")
}

fn run(rest: &str, command: &str) -> Run {
    Scratch::new().write("s.yaml", study(rest)).run(command.split(' ').chain(["s.yaml"]))
}
