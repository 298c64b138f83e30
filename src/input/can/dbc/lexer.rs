//! Cuts a DBC file into statements.
//!
//! Many files leave out semicolons or put bare quotes in comments, so a statement runs from a
//! keyword to a semicolon or to the next line that starts with a keyword.

use crate::diagnostic::Diagnostic;
use crate::units::decimal::quoted;
use crate::units::parse::Parsed;

const KEYWORDS: &str = "SG_ BO_ BA_ CM_ VAL_ BA_DEF_ BA_DEF_DEF_ VERSION NS_ BS_ BU_ VAL_TABLE_ \
    BO_TX_BU_ SIG_VALTYPE_ SG_MUL_VAL_ SIG_GROUP_ EV_ EV_DATA_ ENVVAR_DATA_ SGTYPE_ SGTYPE_VAL_ \
    SIG_TYPE_REF_ SIGTYPE_VALTYPE_ BA_DEF_SGTYPE_ BA_SGTYPE_ BA_DEF_REL_ BA_REL_ BA_DEF_DEF_REL_ \
    BU_SG_REL_ BU_EV_REL_ BU_BO_REL_ CAT_DEF_ CAT_ FILTER NS_DESC_";

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Token<'a> {
    /// A name or a number.
    Word(&'a str),
    /// What stood between quotes.
    Text(&'a str),
    Mark(char),
}

/// A keyword and the tokens after it, which its reader takes one by one.
#[derive(Debug, Default)]
pub struct Statement<'a> {
    pub keyword: &'a str,
    pub line: usize,
    tokens: Vec<(Token<'a>, usize)>,
    taken: usize,
}

impl<'a> Statement<'a> {
    pub fn peek(&self) -> Option<Token<'a>> {
        self.tokens.get(self.taken).map(|&(token, _)| token)
    }

    pub fn take(&mut self) -> Option<Token<'a>> {
        self.take_if(Some)
    }

    fn take_if<T>(&mut self, read: impl FnOnce(Token<'a>) -> Option<T>) -> Option<T> {
        self.peek().and_then(read).inspect(|_| self.taken += 1)
    }

    pub fn word(&mut self) -> Option<&'a str> {
        self.take_if(|token| if let Token::Word(word) = token { Some(word) } else { None })
    }

    pub fn text(&mut self) -> Option<&'a str> {
        self.take_if(|token| if let Token::Text(text) = token { Some(text) } else { None })
    }

    pub fn mark(&mut self, mark: char) -> Option<()> {
        self.take_if(|token| (token == Token::Mark(mark)).then_some(()))
    }

    pub fn number<T: std::str::FromStr>(&mut self) -> Option<T> {
        self.take_if(|token| if let Token::Word(word) = token { word.parse().ok() } else { None })
    }

    /// Takes names and commas, and says whether that was all.
    pub fn only_names_remain(&mut self) -> Option<()> {
        while self.word().is_some() || self.mark(',').is_some() {}
        self.peek().is_none().then_some(())
    }

    /// The line of the next token, or else of the last.
    pub fn current_line(&self) -> usize {
        self.tokens.get(self.taken).or(self.tokens.last()).map_or(self.line, |&(_, line)| line)
    }
}

pub struct Lexer<'a> {
    rest: &'a str,
    pub line: usize,
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { rest: text, line: 1 }
    }

    /// After an error, `line` is the line at fault.
    pub fn statement(&mut self) -> Parsed<Option<Statement<'a>>> {
        while self.skip_space() || self.rest.starts_with(';') {
            self.rest = self.rest.trim_start_matches(';');
        }
        if self.rest.is_empty() {
            return Ok(None);
        }
        let (keyword, line) = (first_word(self.rest), self.line);
        if !starts_statement(self.rest) {
            let cause = format!("{} is not a DBC statement", quoted(first_line(self.rest).trim()));
            return Err(Diagnostic::new(cause, "Correct or remove the line."));
        }
        self.advance(keyword.len());
        if keyword == "NS_" {
            self.skip_keyword_list();
        }
        let mut tokens = Vec::new();
        loop {
            let new_line = self.skip_space();
            let at_end = self.rest.is_empty() || self.rest.starts_with(';');
            if at_end || new_line && starts_statement(self.rest) {
                return Ok(Some(Statement { keyword, line, tokens, taken: 0 }));
            }
            let line = self.line;
            tokens.push((self.token(keyword)?, line));
        }
    }

    fn advance(&mut self, bytes: usize) -> &'a str {
        let (passed, rest) = self.rest.split_at(bytes);
        self.line += passed.bytes().filter(|&byte| byte == b'\n').count();
        self.rest = rest;
        passed
    }

    /// Skips blanks and `//` remarks, and says whether a line ended among them.
    fn skip_space(&mut self) -> bool {
        let line = self.line;
        loop {
            self.advance(self.rest.len() - self.rest.trim_start().len());
            if !self.rest.starts_with("//") {
                return self.line > line;
            }
            self.advance(first_line(self.rest).len());
        }
    }

    /// `NS_` lists keywords that start no statements.
    fn skip_keyword_list(&mut self) {
        self.advance(first_line(self.rest).len());
        let is_listed = |c: char| c.is_ascii_uppercase() || c == '_' || c.is_whitespace();
        while let Some(line) = self.rest.strip_prefix('\n').map(first_line)
            && line.chars().all(is_listed)
        {
            self.advance(1 + line.len());
        }
    }

    fn token(&mut self, keyword: &str) -> Parsed<Token<'a>> {
        if let Some(inside) = self.rest.strip_prefix('"') {
            // Only a comment may hold what looks like further statements.
            let is_comment = keyword == "CM_";
            let contained =
                |&end: &usize| is_comment || statements_in(&inside[..end]).next().is_none();
            return match closing_quote(inside, is_comment).filter(contained) {
                Some(end) => Ok(Token::Text(&self.advance(end + 2)[1..=end])),
                // A bare quote in the name of a value, as in `17" wheel`.
                None if keyword.starts_with("VAL_") => {
                    Ok(Token::Text(self.advance(first_line(self.rest).len())))
                }
                None => {
                    Err(Diagnostic::new("a quoted text is never closed", "Add the closing quote."))
                }
            };
        }
        let (word, mark) = (first_word(self.rest), self.rest.chars().next().unwrap_or(';'));
        self.advance(word.len().max(mark.len_utf8()));
        Ok(if word.is_empty() { Token::Mark(mark) } else { Token::Word(word) })
    }
}

/// Where a text ends. A quote after a backslash does not end it, nor does one within a comment,
/// unless the statement plainly ends there too.
fn closing_quote(text: &str, is_comment: bool) -> Option<usize> {
    text.match_indices('"').map(|(at, _)| at).find(|&at| {
        let escaped = text[..at].ends_with('\\');
        let after = text[at + 1..].trim_start();
        let next = after.trim_start_matches(';').trim_start();
        let ends = next.is_empty() || next.starts_with("//") || starts_statement(next);
        let terminated = after.strip_prefix(';').is_some_and(|rest| {
            rest.trim_start_matches([' ', '\t', '\r']).starts_with('\n') && !escaped
        });
        if escaped || is_comment { ends || terminated } else { true }
    })
}

/// The keywords that start the lines of a text after its first.
pub fn statements_in(text: &str) -> impl Iterator<Item = &str> {
    let lines = text.split('\n').skip(1).map(str::trim_start);
    lines.filter(|line| starts_statement(line)).map(first_word)
}

fn first_line(text: &str) -> &str {
    text.split('\n').next().unwrap_or(text)
}

fn first_word(text: &str) -> &str {
    let ends = |c: char| c.is_whitespace() || ":;,|@()[]\"".contains(c);
    &text[..text.find(ends).unwrap_or(text.len())]
}

fn starts_statement(text: &str) -> bool {
    let word = first_word(text);
    KEYWORDS.split(' ').any(|keyword| keyword == word)
}
