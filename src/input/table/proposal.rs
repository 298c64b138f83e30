//! The mapping that a message proposes for a column, ready to paste.

use super::column::Column;
use super::contents::Holds;
use super::matching::Found;
use super::roles::Roles;
use super::{title, unexplained};

/// They say that a column holds numbers, but not which.
const VAGUE_WORDS: [&str; 8] =
    ["rate", "ratio", "share", "percent", "percentage", "fraction", "failure", "fault"];

pub struct Proposal {
    /// How the user names the column.
    title: String,
    /// The free roles that its cells agree with, the likeliest first.
    roles: Vec<String>,
}

impl Proposal {
    pub fn of(roles: &Roles, position: usize) -> Self {
        let (contents, header) = (&roles.contents[position], &roles.grid.header);
        let title = header.title(position);
        let spelled = title::spelled_out(title);
        let likeness = |column: &Column| {
            let shared = |name: &&str| {
                let words = title::spelled_out(name);
                let is_shared = |word: &&str| {
                    !VAGUE_WORDS.contains(word) && spelled.contains(&format!(" {word} "))
                };
                words.split_whitespace().filter(is_shared).count()
            };
            let is_same_kind = column.holds.is_some() && column.holds == contents.holds();
            let most_shared = column.names.iter().map(shared).max();
            (unexplained::resembles(title, column), most_shared, is_same_kind, !column.is_result)
        };
        let fits = |column: &&Column| {
            let is_free = column.is_repeatable || roles.index(column.name()).is_none();
            let agrees = match column.holds {
                Some(holds) => contents.can_be(holds),
                None => unexplained::resembles(title, column),
            };
            column.is_role() && is_free && agrees
        };
        let mut free: Vec<&Column> = roles.columns.iter().filter(fits).collect();
        free.sort_by_cached_key(|column| std::cmp::Reverse(likeness(column)));
        let in_per_cent = contents.holds() == Some(Holds::Numbers);
        let role = |column: &&Column| match column.holds {
            Some(Holds::Shares) if in_per_cent => format!("{} (%)", column.name()),
            _ => column.name().into(),
        };
        Self { title: header.name(position), roles: free.iter().map(role).collect() }
    }

    /// The role that a column has, under a name that gives it the same unit.
    pub fn to_confirm(roles: &Roles, found: &Found) -> Self {
        let usual = Found { known_as: found.column.name(), ..found.clone() };
        let is_same = found.measure.unit.is_some() || usual.named_unit() == found.named_unit();
        let role = if is_same { usual.known_as } else { found.known_as };
        Self { title: roles.grid.header.name(found.position), roles: vec![role.into()] }
    }

    /// For a second column that could have the role of `holder`.
    pub fn to_choose(roles: &Roles, holder: &Found, rival: &Found) -> String {
        let role = holder.column.name();
        let [first, second] =
            [holder, rival].map(|found| flag(role, &roles.grid.header.name(found.position)));
        let Self { title, roles } = Self::of(roles, rival.position);
        let other = roles
            .first()
            .map(|role| format!(" If the second is `{role}`, add {}.", flag(role, &title)));
        format!(
            "Choose with {first} or {second}, or in a study with `columns: {{{role}: TITLE}}`.{}",
            other.unwrap_or_default()
        )
    }

    pub fn text(&self) -> String {
        const MOST_OTHERS: usize = 4;
        let (title, ignore) = (&self.title, flag("ignore", &self.title));
        let key = |role: &str| format!("`columns: {{{role}: {}}}`", serde_json::json!(title));
        let Some((role, others)) = self.roles.split_first() else {
            return format!("To leave it out, add {ignore}, or in a study {}.", key("ignore"));
        };
        let others = match &others[..others.len().min(MOST_OTHERS)] {
            [] => String::new(),
            others => format!(" It may also be `{}`.", others.join("`, `")),
        };
        format!(
            "If it is `{role}`, add {}, or in a study {}.{others} To leave it out, add {ignore}.",
            flag(role, title),
            key(role),
        )
    }
}

/// `--column "ROLE=TITLE"`, quoted for a shell.
pub fn flag(role: &str, title: &str) -> String {
    if title.contains(['"', '$', '`', '\\', '!']) {
        return format!("`--column '{role}={}'`", title.replace('\'', r"'\''"));
    }
    format!("`--column \"{role}={title}\"`")
}
