//! The attributes of a DBC file's bus, messages and signals.

use super::lexer::{Statement, Token};
use crate::diagnostic::{Diagnostic, Place};
use crate::input::can::values;
use crate::study::can::Id;
use crate::units::Span;
use crate::units::decimal::quoted;
use crate::units::parse::Parsed;
use rustc_hash::FxHashMap;

/// What an attribute is set on.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Owner<'a> {
    Bus,
    Node(&'a str),
    Message(Id),
    Signal(Id, &'a str),
}

/// The identifier with which a statement names a message; `Some(None)` if no frame can have it.
pub fn reference(statement: &mut Statement) -> Option<Option<Id>> {
    let number = statement.number::<i64>().filter(|&n| (-(1 << 31)..1 << 32).contains(&n))?;
    Some(values::marked_id(number as u32))
}

#[derive(Debug, Default)]
pub struct Attributes<'a> {
    labels: FxHashMap<&'a str, Vec<&'a str>>,
    /// Each value has its line.
    defaults: FxHashMap<&'a str, (Token<'a>, usize)>,
    values: FxHashMap<(&'a str, Owner<'a>), (Token<'a>, usize)>,
}

impl<'a> Attributes<'a> {
    /// `BA_DEF_ [object] "name" ENUM "label", ...`; other types say nothing that is needed.
    pub fn read_definition(&mut self, statement: &mut Statement<'a>) -> Option<()> {
        statement.word();
        let name = statement.text()?;
        if statement.word() == Some("ENUM") {
            let label = || statement.text().inspect(|_| _ = statement.mark(','));
            self.labels.insert(name, std::iter::from_fn(label).collect());
        }
        Some(())
    }

    /// `BA_DEF_DEF_ "name" value`
    pub fn read_default(&mut self, statement: &mut Statement<'a>) -> Option<()> {
        let name = statement.text()?;
        self.defaults.extend(statement.take().map(|value| (name, (value, statement.line))));
        statement.peek().is_none().then_some(())
    }

    /// `BA_ "name" [object] value`
    pub fn read_value(&mut self, statement: &mut Statement<'a>) -> Option<()> {
        let name = statement.text()?;
        let mut value = statement.take()?;
        let owner = match value {
            Token::Word("BU_") => Some(Owner::Node(statement.word()?)),
            Token::Word("BO_") => reference(statement)?.map(Owner::Message),
            Token::Word("SG_") => {
                let (id, signal) = (reference(statement)?, statement.word()?);
                id.map(|id| Owner::Signal(id, signal))
            }
            Token::Word("EV_") => return Some(()),
            _ => Some(Owner::Bus),
        };
        if owner != Some(Owner::Bus) {
            value = statement.take()?;
        }
        self.values.extend(owner.map(|owner| ((name, owner), (value, statement.line))));
        statement.peek().is_none().then_some(())
    }

    pub fn is_set(&self, name: &str, owner: Owner) -> bool {
        self.values.contains_key(&(name, owner))
    }

    /// The owner's value or else the default. An index into a list of labels gives the label.
    pub fn get(&self, name: &'a str, owner: Owner<'a>) -> Option<&'a str> {
        self.located(name, owner).map(|(value, _)| value).filter(|value| !value.is_empty())
    }

    fn located(&self, name: &'a str, owner: Owner<'a>) -> Option<(&'a str, usize)> {
        let &(token, line) = self.values.get(&(name, owner)).or(self.defaults.get(name))?;
        let label = |index: &str| self.labels.get(name)?.get(index.parse::<usize>().ok()?).copied();
        match token {
            Token::Word(word) => Some((label(word).unwrap_or(word), line)),
            Token::Text(text) => Some((text, line)),
            Token::Mark(_) => None,
        }
    }

    /// A time in milliseconds, where zero or less means none.
    pub fn time(&self, name: &'a str, owner: Owner<'a>, file: &Place) -> Parsed<Option<Span>> {
        let Some((text, line)) = self.located(name, owner).filter(|(text, _)| !text.is_empty())
        else {
            return Ok(None);
        };
        let number = text.trim().parse().ok().filter(|ms: &f64| ms.is_finite());
        let span =
            number.and_then(|ms| Span::from_seconds(ms.max(0.0) / 1e3)).ok_or_else(|| {
                let cause = format!("{} is not a time, as `{name}` must be", quoted(text));
                Diagnostic::new(cause, "Write a number of milliseconds.").at(&file.line(line))
            })?;
        Ok(Some(span).filter(|&span| span > Span::ZERO))
    }
}
