//! Vector's DBC format.

mod attributes;
mod lexer;
mod signals;
#[cfg(test)]
mod tests;

use super::values::{self, MOST_LENGTH, format_of};
use crate::can::database::{Database, Details};
use crate::diagnostic::{Diagnostic, Error, Place, Result};
use crate::study::can::{BitRates, Events, Id, Message};
use crate::units::decimal::quoted;
use crate::units::parse::Parsed;
use attributes::{Attributes, Owner, reference};
use indexmap::IndexMap;
use lexer::{Lexer, Statement, Token, statements_in};

/// The message that holds the signals which are in no frame.
const NO_MESSAGE: &str = "VECTOR__INDEPENDENT_SIG_MSG";
const NO_MESSAGE_ID: u32 = 0xC000_0000;
const NO_NODE: &str = "Vector__XXX";
/// Parts of the send types that let events send a message, in lower case.
const EVENT_WORDS: [&str; 5] = ["event", "spontan", "change", "write", "mixed"];

/// The database in `text`.
pub fn read(text: &str, place: &Place) -> Result<Database> {
    let mut file = File { place: place.clone(), ..File::default() };
    let mut lexer = Lexer::new(text);
    while let Some(mut statement) =
        lexer.statement().map_err(|error| error.at(&place.line(lexer.line)))?
    {
        if file.take(&mut statement).is_none() {
            return Err(broken(&statement).at(&place.line(statement.current_line())).into());
        }
    }
    Error::unless_empty(std::mem::take(&mut file.contradictions))?;
    if file.messages.is_empty() {
        let remedy = "Name a DBC file that has `BO_` lines.";
        return Err(Diagnostic::new("the file defines no message", remedy).at(place).into());
    }
    file.amend_signals()?;
    let finished = file.messages.iter().map(|(&id, draft)| file.finish(id, draft));
    let (messages, details) = finished.collect::<Parsed<_>>()?;
    Ok(Database { messages, details, rates: file.rates() })
}

fn broken(statement: &Statement) -> Diagnostic {
    let form = match statement.keyword {
        "BO_" => "`BO_ 291 Name: 8 Sender`, with an identifier of at most 29 bits",
        "SG_" => "`SG_ Name : 0|8@1+ (1,0) [0|255] \"unit\" Receiver`",
        "BA_" => "`BA_ \"Name\" BO_ 291 value;`",
        "BA_DEF_DEF_" => "`BA_DEF_DEF_ \"Name\" value;`",
        _ => "the others of its kind are",
    };
    let cause =
        format!("the `{}` statement of line {} is broken", statement.keyword, statement.line);
    Diagnostic::new(cause, format!("Write it as {form}."))
}

#[derive(Debug, Default)]
struct Draft<'a> {
    name: &'a str,
    length: u32,
    sender: Option<&'a str>,
    line: usize,
    signals: Vec<signals::Draft<'a>>,
}

/// What the statements so far have said. They may come in any order.
#[derive(Default)]
struct File<'a> {
    place: Place,
    messages: IndexMap<Id, Draft<'a>>,
    /// The message that `SG_` lines belong to.
    current: Option<Id>,
    attributes: Attributes<'a>,
    /// The statements that add to a message or a signal.
    amendments: Vec<(Id, Statement<'a>)>,
    contradictions: Vec<Diagnostic>,
}

impl<'a> File<'a> {
    /// `None` if the statement is broken.
    fn take(&mut self, statement: &mut Statement<'a>) -> Option<()> {
        match statement.keyword {
            "BO_" => return self.read_message(statement),
            "SG_" => {
                let signal = signals::Draft::read(statement)?;
                if let Some(message) = self.current.and_then(|id| self.messages.get_mut(&id)) {
                    message.signals.push(signal);
                }
            }
            "BA_DEF_" => return self.attributes.read_definition(statement),
            "BA_DEF_DEF_" => return self.attributes.read_default(statement),
            "BA_" => return self.attributes.read_value(statement),
            "VAL_" | "SIG_VALTYPE_" | "SG_MUL_VAL_" | "BO_TX_BU_" => {
                let id = reference(statement).flatten();
                self.amendments.extend(id.map(|id| (id, std::mem::take(statement))));
            }
            "CM_" => self.check_comment(statement),
            // A misspelt message would otherwise pass for more names of nodes.
            "BU_" => {
                statement.mark(':');
                return statement.only_names_remain();
            }
            _ => {}
        }
        Some(())
    }

    /// A comment that lacks its closing quote runs on to the end of the next.
    fn check_comment(&mut self, statement: &mut Statement) {
        let swallows = |token| match token {
            Token::Text(text) => statements_in(text).any(|word| matches!(word, "BO_" | "BA_")),
            _ => false,
        };
        if std::iter::from_fn(|| statement.take()).any(swallows) {
            let cause = "this comment holds `BO_` or `BA_` lines, which would not be read";
            let remedy =
                "Add its closing quote; or, if they are part of it, start them with another word.";
            self.contradictions
                .push(Diagnostic::new(cause, remedy).at(&self.place.line(statement.line)));
        }
    }

    /// `BO_ id name: length sender`
    fn read_message(&mut self, statement: &mut Statement<'a>) -> Option<()> {
        let placeholder = statement.peek() == Some(Token::Word(&NO_MESSAGE_ID.to_string()));
        let (id, name) = (reference(statement)?, statement.word()?);
        self.current = None;
        if placeholder || name == NO_MESSAGE {
            return Some(());
        }
        let id = id?;
        statement.mark(':')?;
        let length = statement.number().filter(|&length| length <= MOST_LENGTH)?;
        let on_this_line = statement.current_line() == statement.line;
        let sender = on_this_line.then(|| statement.word()).flatten().filter(|&s| s != NO_NODE);
        if statement.peek().is_some() && statement.current_line() > statement.line {
            return None;
        }
        statement.only_names_remain()?;
        if let Some(first) = self.messages.get(&id) {
            let cause = format!("{} has the identifier of {}", quoted(name), quoted(first.name));
            let error = Diagnostic::new(cause, "Give it its own, or remove it.");
            self.contradictions.push(error.at(&self.place.line(statement.line)));
        } else {
            let draft = Draft { name, length, sender, line: statement.line, signals: Vec::new() };
            self.messages.insert(id, draft);
            self.current = Some(id);
        }
        Some(())
    }

    fn amend_signals(&mut self) -> Parsed<()> {
        for (id, mut statement) in std::mem::take(&mut self.amendments) {
            let Some(message) = self.messages.get_mut(&id) else { continue };
            statement.mark(':');
            let name = statement.word();
            if statement.keyword == "BO_TX_BU_" {
                message.sender = message.sender.or(name.filter(|&name| name != NO_NODE));
            } else if let Some(signal) = message.signals.iter_mut().find(|s| Some(s.name) == name) {
                let place = self.place.line(statement.line);
                signal.amend(&mut statement).ok_or_else(|| broken(&statement).at(&place))?;
            }
        }
        Ok(())
    }

    fn finish(&self, id: Id, draft: &Draft<'a>) -> Parsed<(Message, Details)> {
        let item = |name| self.attributes.get(name, Owner::Message(id));
        let time = |name| self.attributes.time(name, Owner::Message(id), &self.place);
        let full_name =
            |attribute, owner, short| self.attributes.get(attribute, owner).unwrap_or(short);
        let frame_format = item("VFrameFormat").unwrap_or_default();
        let fd = frame_format.ends_with("FD") || matches!(frame_format, "14" | "15");
        let protocol = self.attributes.get("ProtocolType", Owner::Bus).unwrap_or_default();
        let j1939 = id.extended
            && (matches!(frame_format, "J1939PG" | "3")
                || matches!(protocol, "J1939" | "NMEA2000" | "ISO11783"));
        let message = Message {
            name: full_name("SystemMessageLongSymbol", Owner::Message(id), draft.name).into(),
            id,
            length: draft.length,
            format: format_of(draft.length, fd, item("CANFD_BRS") != Some("0"), j1939),
            period: time("GenMsgCycleTime")?,
            offset: time("GenMsgStartDelayTime")?.unwrap_or_default(),
            sender: (draft.sender)
                .map(|node| full_name("SystemNodeLongSymbol", Owner::Node(node), node).into()),
            place: self.place.line(draft.line),
            ..Message::default()
        };
        let send_type = item("GenMsgSendType").unwrap_or_default().to_lowercase();
        let fast = time("GenMsgCycleTimeFast")?.filter(|&fast| Some(fast) < message.period);
        let on_events = send_type == "ce" || EVENT_WORDS.iter().any(|w| send_type.contains(w));
        let delay = time("GenMsgDelayTime")?.filter(|_| on_events || message.period.is_none());
        let signal_name = |name| full_name("SystemSignalLongSymbol", Owner::Signal(id, name), name);
        let details = Details {
            signals: signals::finish(&draft.signals, signal_name),
            j1939,
            on_events: on_events || fast.is_some(),
            least_gap: if on_events { delay } else { delay.or(fast) },
        };
        let events = match (message.period, details.on_events, details.least_gap) {
            (Some(_), true, Some(gap)) => Events::Apart(gap),
            (Some(_), true, None) => Events::Unbounded,
            _ => Events::None,
        };
        Ok((Message { events, ..message }, details))
    }

    /// Only where they are set: the defaults come from templates, and say nothing of this bus.
    fn rates(&self) -> Option<BitRates> {
        let set = |name| {
            self.attributes
                .get(name, Owner::Bus)
                .filter(|_| self.attributes.is_set(name, Owner::Bus))
        };
        let data = set("BaudrateCANFD").and_then(|text| values::data_bitrate(text).ok());
        values::rates(values::bitrate(set("Baudrate")?).ok()?, data).ok()
    }
}
