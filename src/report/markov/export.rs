//! A block's chain in the explicit formats and for Graphviz.

use crate::report::number::significant;
use crate::report::printable;
use crate::results::chain::{BlockChain, Dialect};
use crate::study::State;

const LABELS: [&str; 5] = ["init", "up", "lost", "violated", "down"];

impl BlockChain {
    /// The `.tra` file, with every digit of each rate.
    pub fn transitions(&self, dialect: Dialect) -> String {
        let mut rows: Vec<_> = self.chain.transitions().collect();
        // The model checkers want a way out of every state. A self-loop changes no figure.
        let mut is_final = vec![true; self.chain.states()];
        rows.iter().for_each(|&(from, ..)| is_final[from] = false);
        rows.extend((0..is_final.len()).filter(|&s| is_final[s]).map(|s| (s, s, 1.0)));
        rows.sort_by_key(|&(from, to, _)| (from, to));
        let (states, count) = (self.chain.states(), rows.len());
        let header = match dialect {
            Dialect::Prism => format!("{states} {count}\n"),
            Dialect::Storm => "ctmc\n".into(),
            Dialect::Mrmc => format!("STATES {states}\nTRANSITIONS {count}\n"),
        };
        let first = usize::from(dialect == Dialect::Mrmc);
        let rows = rows
            .iter()
            .map(|(from, to, rate)| format!("{} {} {rate:e}\n", from + first, to + first));
        std::iter::once(header).chain(rows).collect()
    }

    /// The `.lab` file.
    pub fn labels(&self, dialect: Dialect) -> String {
        let header = if dialect == Dialect::Prism {
            let numbered = LABELS.iter().enumerate().map(|(n, label)| format!("{n}=\"{label}\""));
            numbered.collect::<Vec<_>>().join(" ") + "\n"
        } else {
            format!("#DECLARATION\n{}\n#END\n", LABELS.join(" "))
        };
        let rows = self.states.iter().enumerate().map(|(index, &(_, state))| {
            let [up, lost, violated] =
                [State::Up, State::Lost, State::Violated].map(|s| s == state);
            let holds = [index == self.initial, up, lost, violated, !up];
            let held = (0..LABELS.len()).filter(|&label| holds[label]);
            let (number, names): (_, Vec<String>) = match dialect {
                Dialect::Prism => (format!("{index}:"), held.map(|n| n.to_string()).collect()),
                Dialect::Storm | Dialect::Mrmc => {
                    let number = index + usize::from(dialect == Dialect::Mrmc);
                    (number.to_string(), held.map(|n| LABELS[n].into()).collect())
                }
            };
            format!("{number} {}\n", names.join(" "))
        });
        std::iter::once(header).chain(rows).collect()
    }

    /// A drawing, for Graphviz.
    pub fn graphviz(&self) -> String {
        let mut lines = vec![
            "digraph chain {".to_owned(),
            format!(
                "  label={}; labelloc=t; rankdir=LR; fontname=Helvetica;",
                quote(&format!("{}; rates per hour", self.title))
            ),
            "  node [shape=box, style=\"rounded,filled\", fontname=Helvetica];".into(),
            "  edge [fontname=Helvetica, fontsize=10];".into(),
            format!("  start [shape=point, fillcolor=black]; start -> {};", self.initial),
        ];
        lines.extend(self.states.iter().enumerate().map(|(index, (name, state))| {
            // The borders tell the conditions apart where the colours cannot.
            let (colour, borders) = match state {
                State::Up => ("#dff0d8", 1),
                State::Lost => ("#fcf0c8", 2),
                State::Violated => ("#f6d0cc", 3),
            };
            format!(
                "  {index} [label={}, fillcolor=\"{colour}\", peripheries={borders}];",
                quote(name)
            )
        }));
        lines.extend(self.chain.transitions().map(|(from, to, rate)| {
            format!("  {from} -> {to} [label=\"{}\"];", significant(rate, 4))
        }));
        lines.join("\n") + "\n}\n"
    }
}

/// Users' text as a string of Graphviz, which expands both backslashes and HTML entities.
fn quote(text: &str) -> String {
    let escaped = printable(text).replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;");
    format!("\"{escaped}\"")
}
