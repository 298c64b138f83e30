//! A message set from a file of any kind, and what a user should know about one.

use super::{dbc, table};
use crate::can::database::Database;
use crate::can::frame::frame_count;
use crate::columns::ColumnRoles;
use crate::diagnostic::{Diagnostic, Error, Result};
use crate::input::table::{MOST_BYTES, file_and_sheet};
use crate::input::text;
use crate::study::can::{Format, Message};
use crate::units::decimal::quoted;
use crate::yaml::Loaded;
use rustc_hash::FxHashMap;
use std::path::Path;

/// Several times as many as the largest buses have.
pub const MOST_MESSAGES: usize = 10_000;

/// Reads a DBC file or a table of messages.
pub fn read_database(path: &Path, roles: &ColumnRoles) -> Result<Loaded<Database>> {
    let (file, sheet) = file_and_sheet(path);
    let (bytes, place) = (text::read_bytes(&file, MOST_BYTES)?, text::place_of(path));
    let named_dbc = file.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("dbc"));
    let (value, warnings) = if named_dbc || memchr::memmem::find(&bytes, b"\nBO_ ").is_some() {
        (dbc::read(&text::decode(bytes, &place)?, &place)?, Vec::new())
    } else {
        table::read(bytes, sheet.as_deref(), &place, roles)?
    };
    check(&value.messages)?;
    Ok(Loaded { value, warnings, files: vec![file] })
}

/// Refuses too many messages, and two with one identifier.
pub(super) fn check(messages: &[Message]) -> Result<()> {
    if let Some(extra) = messages.get(MOST_MESSAGES) {
        let cause = format!("there are more than {MOST_MESSAGES} messages");
        return Err(Diagnostic::new(cause, "Give those of one bus.").at(&extra.place).into());
    }
    let mut owners = FxHashMap::default();
    let clashes = messages.iter().filter_map(|message| {
        let other = quoted(owners.insert(message.id, &message.name)?);
        let cause =
            format!("{} and {other} share the identifier {}", quoted(&message.name), message.id);
        Some(Diagnostic::new(cause, "Give each message its own.").at(&message.place))
    });
    Error::unless_empty(clashes.collect())
}

/// What is assumed about `messages`, or cannot be known. `period_remedy` says how to deal with
/// those that have no period.
pub fn caveats(messages: &[Message], period_remedy: &str) -> Vec<Diagnostic> {
    let unbounded = || messages.iter().filter(|message| message.is_unbounded());
    let caveats = [
        about(unbounded().filter(|m| m.period.is_none()), "no period", period_remedy),
        about(
            unbounded().filter(|m| m.period.is_some()),
            "events between the cyclic frames, with no `GenMsgDelayTime` to say how many",
            period_remedy,
        ),
        about(
            messages.iter().filter(|m| m.format == Format::AssumedFd),
            "over 8 bytes but no CAN FD mark, so CAN FD is assumed",
            "Mark CAN FD with `VFrameFormat` or `fd`, or correct the length.",
        ),
        about(
            messages.iter().filter(|m| frame_count(m) > 1),
            "more bytes than a frame holds, so a series of frames at one priority is assumed",
            "For exact figures, list the transport protocol's own frames instead.",
        ),
    ];
    caveats.into_iter().flatten().collect()
}

/// One warning that some messages have `something`, at the first of them.
pub fn about<'a>(
    mut messages: impl Iterator<Item = &'a Message>,
    something: &str,
    remedy: &str,
) -> Option<Diagnostic> {
    let first = messages.next()?;
    let subject = match messages.count() {
        0 => format!("{} has", quoted(&first.name)),
        1 => format!("{} and 1 more message have", quoted(&first.name)),
        more => format!("{} and {more} more messages have", quoted(&first.name)),
    };
    Some(Diagnostic::new(format!("{subject} {something}"), remedy).at(&first.place))
}
