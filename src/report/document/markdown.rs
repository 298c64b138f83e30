//! The outline as Markdown, with each figure in an SVG file beside it.

use super::files::ReportFiles;
use super::outline::{Outline, spans};
use crate::report::{Figure, Item, Listing, printable};
use askama::Template;

#[derive(Template)]
#[template(path = "report.md", escape = "none")]
struct Page<'a> {
    outline: &'a Outline,
    stem: &'a str,
}

pub fn files(outline: &Outline, stem: &str) -> ReportFiles {
    let page = Page { outline, stem };
    let figures = outline.items().flat_map(|item| match item {
        Item::Figures(figures) => &figures[..],
        Item::Front(explorer) => std::slice::from_ref(&explorer.figure),
        _ => &[],
    });
    ReportFiles {
        beside: figures.map(|figure| (page.file(figure), figure.svg.clone())).collect(),
        main: (page.render().expect("writing to memory cannot fail") + "\n").into(),
    }
}

impl Page<'_> {
    fn file(&self, figure: &Figure) -> String {
        format!("{}-{}.svg", self.stem, figure.id)
    }

    fn picture(&self, figure: &Figure) -> String {
        let encoded = |byte: u8| match byte.is_ascii_alphanumeric() || b"-_.".contains(&byte) {
            true => char::from(byte).to_string(),
            false => format!("%{byte:02X}"),
        };
        let link: String = self.file(figure).bytes().map(encoded).collect();
        let subject = figure.caption.split(". ").next().unwrap_or_default();
        format!("![{}]({link})\n\n{}", escaped(subject), self.prose(&figure.caption))
    }

    fn text(&self, text: &str) -> String {
        at_line_start(escaped(text))
    }

    fn prose(&self, text: &str) -> String {
        let span = |(is_code, span): (bool, String)| match is_code {
            true => format!("`{span}`"),
            false => escaped(&span),
        };
        at_line_start(spans(text).into_iter().map(span).collect())
    }

    fn table(&self, listing: &Listing) -> String {
        let line = |cells: Vec<String>| format!("| {} |", cells.join(" | "));
        let rule = |(_, is_figure)| if is_figure { "--:" } else { "---" }.into();
        let mut lines = vec![
            format!("**{}**\n", escaped(&listing.caption)),
            line(listing.columns().map(|(name, _)| escaped(&name)).collect()),
            line(listing.columns().map(rule).collect()),
        ];
        for row in listing.rows() {
            lines.push(line(row.entries.iter().map(|entry| escaped(&entry.text)).collect()));
        }
        lines.extend(listing.footnote().map(|note| format!("\n{}", self.prose(&note))));
        lines.join("\n")
    }

    /// Within a fence that is longer than any run of backticks in it.
    fn fenced(&self, name: &str, text: &str) -> String {
        let longest = text.split(|letter| letter != '`').map(str::len).max().unwrap_or(0);
        let fence = "`".repeat(longest.max(2) + 1);
        let language = name.rsplit('.').next().unwrap_or_default();
        format!("`{name}`:\n\n{fence}{language}\n{text}{fence}")
    }
}

/// Text that Markdown shows as it is. An underscore within a word needs no escape.
fn escaped(text: &str) -> String {
    let letters: Vec<char> = printable(text).chars().collect();
    let in_word =
        |at: Option<usize>| at.and_then(|at| letters.get(at)).is_some_and(|l| l.is_alphanumeric());
    let mut result = String::new();
    for (at, &letter) in letters.iter().enumerate() {
        match letter {
            '<' => result += "&lt;",
            '>' => result += "&gt;",
            '&' => result += "&amp;",
            '_' if in_word(at.checked_sub(1)) && in_word(Some(at + 1)) => result.push('_'),
            '\\' | '`' | '*' | '_' | '[' | ']' | '|' | '~' | '#' | '$' => {
                result.extend(['\\', letter]);
            }
            _ => result.push(letter),
        }
    }
    result
}

/// Keeps escaped text from starting a list, a rule or a block of code.
fn at_line_start(text: String) -> String {
    let text = text.trim_start();
    let (digits, rest) = text.split_at(text.bytes().take_while(u8::is_ascii_digit).count());
    let starts_block = match digits.is_empty() {
        true => rest.starts_with(['-', '+', '=']),
        false => rest.starts_with(". ") || rest.starts_with(") "),
    };
    format!("{digits}{}{rest}", if starts_block { "\\" } else { "" })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_stay_text() {
        assert_eq!(escaped("<b>a|b</b> *c* _d_ e_f"), r"&lt;b&gt;a\|b&lt;/b&gt; \*c\* \_d\_ e_f");
        let lines = ["- a", "12. b", "    c", "1.5 d"].map(|line| at_line_start(line.into()));
        assert_eq!(lines, [r"\- a", r"12\. b", "c", "1.5 d"]);
    }
}
