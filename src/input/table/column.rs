//! The columns that a kind of table has.

/// What a column holds, which decides how the brackets in its title are read.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Content {
    Text,
    Number,
    Amount,
    Money,
    /// Nothing that is read, with the remedy.
    Caution(&'static str),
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
    pub(super) required: bool,
    pub(super) is_result: bool,
    pub(super) replaces: Option<&'static str>,
}

impl Column {
    const fn new(names: &'static [&'static str], content: Content) -> Self {
        Self {
            role: names[0],
            names,
            phrases: &[],
            content,
            required: true,
            is_result: false,
            replaces: None,
        }
    }

    pub const fn text(names: &'static [&'static str]) -> Self {
        Self::new(names, Content::Text)
    }

    /// Numbers or quantities. A unit in the title is applied or refused.
    pub const fn number(names: &'static [&'static str]) -> Self {
        Self::new(names, Content::Number)
    }

    /// Numbers in the user's own unit, such as weights. The title's unit is only a label.
    pub const fn amount(names: &'static [&'static str]) -> Self {
        Self::new(names, Content::Amount)
    }

    /// Prices, with or without a currency.
    pub const fn money(names: &'static [&'static str]) -> Self {
        Self::new(names, Content::Money)
    }

    /// No column to read, but a warning for each ignored one whose title has one of `phrases`.
    pub const fn caution(phrases: &'static [&'static str], remedy: &'static str) -> Self {
        Self::new(phrases, Content::Caution(remedy)).optional()
    }

    pub const fn optional(self) -> Self {
        Self { required: false, ..self }
    }

    /// The sheet works it out itself, and it is only compared. So a formula in it need have no value.
    pub const fn result(self) -> Self {
        Self { is_result: true, ..self.optional() }
    }

    /// Also takes a title that has one of these within it. The longest phrase of any column wins.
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
        match self.content {
            Content::Number | Content::Amount | Content::Money => true,
            Content::Text | Content::Caution(_) => false,
        }
    }

    pub(super) fn caution_remedy(&self) -> Option<&'static str> {
        if let Content::Caution(remedy) = self.content { Some(remedy) } else { None }
    }
}
