//! `.tra` files: a header that tells the dialect, then rows of `from to rate`. PRISM's `.pexp` is
//! such a file with further sections below it.

use super::labels;
use super::model::Model;
use super::rows::{
    MOST_STATES, Numbering, Transition, check_count, count, count_states, each_row, is_comment,
    lines, not_a_ctmc, rate,
};
use crate::diagnostic::{Diagnostic, Place, Result};
use crate::units::decimal::quoted;

const OTHER_MODELS: [&str; 7] = ["dtmc", "mdp", "ma", "pomdp", "lts", "idtmc", "imdp"];
const LABELS: &str = "# Labels";
/// The lines that begin a section of a `.pexp` file, after that of the transitions.
const SECTIONS: [&str; 4] = [LABELS, "# States", "# Observations", "# Reward structure"];
const HEADERS: &str = "Begin with the numbers of states and transitions (PRISM), `ctmc` or \
    `@type: CTMC` (Storm), or `STATES n` and `TRANSITIONS m` (MRMC).";

struct Header {
    first_state: usize,
    /// The numbers of states and of transitions. Storm's header has none.
    counts: Option<(usize, usize)>,
}

pub(super) fn parse(text: &str, place: &Place) -> Result<Model> {
    let mut body = lines(text);
    let Header { first_state: first, counts } = header(&mut body, place)?;
    let numbering = Numbering { first, states: counts.map_or(MOST_STATES, |counts| counts.0) };
    let (mut rows, mut initial, mut highest) = (Vec::new(), Vec::new(), 0);
    let (is_prism, mut next_section) = (first == 0 && counts.is_some(), None);
    let before_sections = body.by_ref().take_while(|&(_, line)| {
        next_section = section(line).filter(|_| is_prism);
        next_section.is_none()
    });
    each_row(before_sections, place, |line| {
        // PRISM marks an initial state as `- 3 -`.
        if let Some(rest) = line.strip_prefix('-').filter(|rest| rest.starts_with([' ', '\t'])) {
            initial.push(numbering.index(rest.trim_end_matches('-').trim())?);
        } else {
            highest = highest.max(row(line, numbering, &mut rows)?);
        }
        Ok(())
    })?;
    if let Some((_, declared)) = counts {
        check_count("transitions", declared, rows.len(), place)?;
    }
    let mentioned = rows.iter().map(|row| row.1 as usize).chain(initial.iter().copied());
    let states = counts.map_or_else(|| mentioned.fold(highest, usize::max) + 1, |counts| counts.0);
    let mut model = Model { initial, ..Model::new(rows, Numbering { first, states }) };
    if next_section == Some(LABELS) || body.any(|(_, line)| section(line) == Some(LABELS)) {
        let of_section = body.take_while(|&(_, line)| section(line).is_none());
        model.labels = Some(labels::parse(of_section, place, model.numbering)?);
    }
    Ok(model)
}

/// The section that `line` begins. Only that of a reward has a name after it.
fn section(line: &str) -> Option<&'static str> {
    let begins = |title: &&str| {
        line.strip_prefix(title).is_some_and(|rest| rest.is_empty() || rest.starts_with(" \""))
    };
    line.starts_with('#').then(|| SECTIONS.into_iter().find(begins)).flatten()
}

fn header<'a>(lines: &mut impl Iterator<Item = (usize, &'a str)>, place: &Place) -> Result<Header> {
    let mut states = None;
    for (number, line) in lines {
        match header_line(line, &mut states) {
            Ok(None) => {}
            Ok(Some(header)) => return Ok(header),
            Err(error) => return Err(error.at(&place.line(number)).into()),
        }
    }
    Err(Diagnostic::new("the file has no whole header", HEADERS).at(place).into())
}

/// The header, if this line ends it. `states` carries MRMC's first line to its second.
fn header_line(line: &str, states: &mut Option<usize>) -> Result<Option<Header>, Diagnostic> {
    let lower = line.to_lowercase();
    // PRISM names the kind of model in a comment: `# Transitions (CTMC)`.
    let kind = lower.split_once("transitions (").map_or(&*lower, |(_, k)| k.trim_end_matches(')'));
    if OTHER_MODELS.contains(&kind) {
        return Err(not_a_ctmc(kind));
    }
    let is_count = |word: &str| word.starts_with(|c: char| c.is_ascii_digit() || c == '-');
    let (first_state, counts) = match (&lower.split_whitespace().collect::<Vec<_>>()[..], *states) {
        _ if is_comment(line) => return Ok(None),
        (["states", n], None) => {
            *states = Some(count_states(n)?);
            return Ok(None);
        }
        (["transitions", m], Some(states)) => (1, Some((states, count(m)?))),
        (["ctmc"], None) => (0, None),
        ([n, m], None) if is_count(n) => (0, Some((count_states(n)?, count(m)?))),
        _ => {
            return Err(Diagnostic::new(
                format!("{} is not a CTMC's header", quoted(line)),
                HEADERS,
            ));
        }
    };
    Ok(Some(Header { first_state, counts }))
}

/// Reads `from to rate [action]`, or `from rate:to[:action] ...` as in PRISM's `rows` export, and
/// returns `from`.
fn row(line: &str, numbering: Numbering, rows: &mut Vec<Transition>) -> Result<usize, Diagnostic> {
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
