//! `.tra` files: a header that tells the dialect, then rows of `from to rate`.

use super::{Explicit, MOST_STATES, Numbering, each_row, is_comment, lines};
use crate::diagnostic::{Diagnostic, Place, Result};
use crate::markov::Chain;
use crate::units::decimal::quoted;

/// Sums of rates, and their ratios to each other, stay within the floats.
const RATES: std::ops::RangeInclusive<f64> = 1e-150..=1e150;
const OTHER_MODELS: [&str; 7] = ["dtmc", "mdp", "ma", "pomdp", "lts", "idtmc", "imdp"];

struct Header {
    first_state: usize,
    /// The numbers of states and of transitions. Storm's header has none.
    counts: Option<(usize, usize)>,
}

pub(super) fn parse(text: &str, place: &Place) -> Result<Explicit> {
    let mut lines = lines(text);
    let Header { first_state: first, counts } = header(&mut lines, place)?;
    let numbering = Numbering { first, states: counts.map_or(MOST_STATES, |counts| counts.0) };
    let (mut rows, mut highest) = (Vec::new(), 0);
    each_row(lines, place, |line| {
        let from = row(line, numbering, &mut rows)?;
        highest = highest.max(from);
        Ok(())
    })?;
    let listed = rows.len();
    if let Some((_, declared)) = counts.filter(|&(_, declared)| declared != listed) {
        let cause =
            format!("the header declares {declared} transitions, but the file has {listed}");
        let remedy = "Check that the file is whole, or correct the header.";
        return Err(Diagnostic::new(cause, remedy).at(place).into());
    }
    let used = || rows.iter().map(|row| row.1 as usize).fold(highest, usize::max) + 1;
    let states = counts.map_or_else(used, |counts| counts.0);
    rows.sort_by_key(|&(from, to, _)| (from, to));
    let mut chain = Chain::new(states);
    rows.iter().for_each(|&(from, to, rate)| chain.add(from as usize, to as usize, rate));
    Ok(Explicit { chain, numbering: Numbering { first, states }, transitions: listed })
}

fn header<'a>(lines: &mut impl Iterator<Item = (usize, &'a str)>, place: &Place) -> Result<Header> {
    let remedy = "Begin with the numbers of states and transitions (PRISM), `ctmc` (Storm), or \
                  `STATES n` and `TRANSITIONS m` (MRMC).";
    let mut states = None;
    for (number, line) in lines {
        let refuse = |cause: String, remedy| Diagnostic::new(cause, remedy).at(&place.line(number));
        let lower = line.to_lowercase();
        // PRISM names the kind of model in a comment: `# Transitions (CTMC)`.
        let kind =
            lower.split_once("transitions (").map_or(&*lower, |(_, k)| k.trim_end_matches(')'));
        if OTHER_MODELS.contains(&kind) {
            let cause = format!("this is a model of type {}, not a CTMC", kind.to_uppercase());
            return Err(refuse(cause, "Export a continuous-time chain, with rates.").into());
        }
        let count = |text: &str| {
            let cause = || format!("{} is not a count", quoted(text));
            text.parse::<usize>().map_err(|_| refuse(cause(), remedy))
        };
        let count_states = |text: &str| match count(text)? {
            states @ 1..=MOST_STATES => Ok(states),
            states => Err(refuse(
                format!("the header declares {states} states"),
                "A chain may have from 1 to 10,000,000.",
            )),
        };
        let (first_state, counts) =
            match (&lower.split_whitespace().collect::<Vec<_>>()[..], states) {
                _ if is_comment(line) => continue,
                (["states", n], None) => {
                    states = Some(count_states(n)?);
                    continue;
                }
                (["transitions", m], Some(states)) => (1, Some((states, count(m)?))),
                (["ctmc"], None) => (0, None),
                ([n, m], None) => (0, Some((count_states(n)?, count(m)?))),
                _ => {
                    return Err(
                        refuse(format!("{} is not a CTMC's header", quoted(line)), remedy).into()
                    );
                }
            };
        return Ok(Header { first_state, counts });
    }
    Err(Diagnostic::new("the file has no whole header", remedy).at(place).into())
}

/// Reads `from to rate [action]`, or `from rate:to[:action] ...` as in PRISM's `rows` export, and
/// returns `from`.
fn row(
    line: &str,
    numbering: Numbering,
    rows: &mut Vec<(u32, u32, f64)>,
) -> Result<usize, Diagnostic> {
    let malformed = || {
        let cause = format!("{} is not a transition", quoted(line));
        Diagnostic::new(cause, "Write `from to rate`, with spaces between them.")
    };
    let mut words = line.split_ascii_whitespace().take_while(|word| !is_comment(word));
    let from = numbering.index(words.next().ok_or_else(malformed)?)?;
    let mut add = |to: &str, text: &str| {
        rows.push((from as u32, numbering.index(to)? as u32, rate(text)?));
        Ok(())
    };
    match words.next() {
        None => {}
        Some(first) if first.as_bytes().contains(&b':') => {
            for word in std::iter::once(first).chain(words) {
                let (rate, rest) = word.split_once(':').ok_or_else(malformed)?;
                add(rest.split_once(':').map_or(rest, |(to, _action)| to), rate)?;
            }
        }
        Some(to) => {
            let rate = words.next().ok_or_else(malformed)?;
            // A fourth number would make this a choice of a decision process.
            if words
                .next()
                .is_some_and(|action| action.parse::<f64>().is_ok() || words.next().is_some())
            {
                return Err(malformed());
            }
            add(to, rate)?;
        }
    }
    Ok(from)
}

/// A decimal or a fraction.
fn rate(text: &str) -> Result<f64, Diagnostic> {
    let fraction = || {
        let (above, below) = text.split_once('/')?;
        Some(above.parse::<f64>().ok()? / below.parse::<f64>().ok()?)
    };
    let is_zero = || text.bytes().take_while(|b| !b"eE/".contains(b)).all(|b| b"+-0.".contains(&b));
    let (fault, remedy) = match text.parse().ok().or_else(fraction) {
        Some(rate) if RATES.contains(&rate) => return Ok(rate),
        Some(0.0) if is_zero() => return Ok(0.0),
        Some(rate) if rate < 0.0 => {
            ("is negative", "List the rates between states only, without the generator's diagonal.")
        }
        Some(rate) if !rate.is_nan() => {
            ("is outside 1e-150 to 1e150", "Correct it, or use another unit of time.")
        }
        _ => ("is not a number", "Write it like 0.25, 2.5e-1 or 1/4."),
    };
    Err(Diagnostic::new(format!("the rate {} {fault}", quoted(text)), remedy))
}
