//! The columns that a kind of table has.

use super::contents::Holds;

/// What a column is for, which decides how the brackets in its title are read.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Content {
    Text,
    Number,
    Amount,
    Money,
    /// Nothing that is read, though it may change a figure. It has the reason.
    Caution(&'static str),
    /// Nothing that is read, and nothing that could change a figure.
    Harmless,
}

/// A column to look for.
#[derive(Debug, Clone, Copy)]
pub struct Column {
    role: &'static str,
    /// In lower case and without units, the most fitting first. Punctuation, the order of words,
    /// plurals and the usual abbreviations do not count.
    pub(super) names: &'static [&'static str],
    pub(super) phrases: &'static [&'static str],
    pub(super) content: Content,
    pub(super) holds: Option<Holds>,
    pub(super) required: bool,
    pub(super) is_result: bool,
    pub(super) is_repeatable: bool,
    /// A title with one of the first so many names wins over one with a later name.
    pub(super) preferred: usize,
    pub(super) replaces: Option<&'static str>,
}

impl Column {
    const fn new(names: &'static [&'static str], content: Content) -> Self {
        Self {
            role: names[0],
            names,
            phrases: &[],
            content,
            holds: None,
            required: true,
            is_result: false,
            is_repeatable: false,
            preferred: 0,
            replaces: None,
        }
    }

    pub const fn text(names: &'static [&'static str]) -> Self {
        Self::new(names, Content::Text)
    }

    /// Yes and no, or crosses.
    pub const fn marks(names: &'static [&'static str]) -> Self {
        Self::text(names).holding(Holds::Marks).optional()
    }

    /// Numbers or quantities. A unit in the title is applied or refused.
    pub const fn number(names: &'static [&'static str]) -> Self {
        Self::new(names, Content::Number)
    }

    pub const fn shares(names: &'static [&'static str]) -> Self {
        Self::number(names).holding(Holds::Shares).optional()
    }

    pub const fn rates(names: &'static [&'static str]) -> Self {
        Self::number(names).holding(Holds::Rates)
    }

    /// Numbers in the user's own unit, such as weights. The title's unit is only a label.
    pub const fn amount(names: &'static [&'static str]) -> Self {
        Self::new(names, Content::Amount)
    }

    /// Prices, with or without a currency.
    pub const fn money(names: &'static [&'static str]) -> Self {
        Self::new(names, Content::Money)
    }

    /// No column to read. One without a role whose title has one of `phrases` stops the reading,
    /// unless it is prose. If it is [`holding`](Self::holding) anything, only figures stop it.
    pub const fn caution(phrases: &'static [&'static str], reason: &'static str) -> Self {
        Self::new(phrases, Content::Caution(reason)).optional()
    }

    /// No column to read. One whose title has one of `phrases` is known to change no figure.
    pub const fn harmless(phrases: &'static [&'static str]) -> Self {
        Self::new(phrases, Content::Harmless).optional()
    }

    pub const fn optional(self) -> Self {
        Self { required: false, ..self }
    }

    /// Says what its cells look like. A title is then taken only where the cells agree, and no other
    /// column of the table may hold such values without a role.
    pub const fn holding(self, holds: Holds) -> Self {
        Self { holds: Some(holds), ..self }
    }

    /// The sheet works it out itself, and it is only compared. So a formula in it need have no value.
    pub const fn result(self) -> Self {
        Self { is_result: true, ..self.optional() }
    }

    /// Several columns may have this role, and [`Row::texts`](super::Row::texts) has them all.
    pub const fn repeatable(self) -> Self {
        Self { is_repeatable: true, ..self }
    }

    /// A title with one of the first `count` names is read in place of one with a later name.
    pub const fn preferring(self, count: usize) -> Self {
        Self { preferred: count, ..self }
    }

    /// Also takes a title that has one of these within it; `a+b` asks for both, in any order. The
    /// longest phrase of any column wins.
    pub const fn phrases(self, phrases: &'static [&'static str]) -> Self {
        Self { phrases, ..self }
    }

    /// A table that has this column can do without the required column `other`.
    pub const fn instead_of(self, other: &'static str) -> Self {
        Self { replaces: Some(other), ..self.optional() }
    }

    /// Goes by `role`, one of its names, though others fit better.
    pub const fn called(self, role: &'static str) -> Self {
        Self { role, ..self }
    }

    pub const fn name(&self) -> &'static str {
        self.role
    }

    pub(super) fn is_number(&self) -> bool {
        matches!(self.content, Content::Number | Content::Amount | Content::Money)
    }

    /// Whether a column can have it as its role.
    pub(super) fn is_role(&self) -> bool {
        !matches!(self.content, Content::Caution(_) | Content::Harmless)
    }

    /// Whether it holds names or remarks, rather than figures or marks.
    pub(super) fn only_describes(&self) -> bool {
        self.content == Content::Text && self.holds.is_none()
    }

    /// Whether its cells alone show that a column has this role.
    pub(super) fn is_known_by_its_cells(&self) -> bool {
        matches!(self.holds, Some(Holds::Words(_)))
    }
}
