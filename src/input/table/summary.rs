//! Tells the labels of totals and summary lines from the names of things.

const TOTALS: &str = "total totals subtotal subtotals sum sums overall summe gesamt gesamtsumme \
    zwischensumme insgesamt somme totale totaal Σ ∑ 合计 总计 小计 合計 小計 합계";
const MEANS: &str = "average mean avg mittelwert durchschnitt";
/// Words that may stand beside those in a label.
const COMPANIONS: &str = "grand sub of all the per weighted part parts component components item \
    items board system assembly bom pcb cost costs price fit rate failure hours time operating \
    life lifetime";

/// What the label of a row says.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Label {
    Total,
    /// A mean, or a caption with a colon. It is a summary only if its row lacks something.
    Caption,
    Name,
}

pub fn label(text: &str) -> Label {
    const LONGEST: usize = 80;
    if text.len() > LONGEST {
        return Label::Name;
    }
    // Brackets and colons end the label proper: `Total (12 parts)`.
    let head = text.split(['(', ':']).next().unwrap_or_default();
    let is_only = |list| {
        words(head).any(|word| among(list, word))
            && words(head).all(|word| among(list, word) || among(COMPANIONS, word))
    };
    // A spreadsheet labels the sum of a group `Sensors Total`.
    let is_of_group = head.rsplit_once(' ').is_some_and(|(_, last)| among("total subtotal", last))
        || words(head).next().is_some_and(|first| among("subtotal zwischensumme summe", first));
    match text.ends_with(':') {
        is_caption if is_only(TOTALS) || is_of_group || (is_caption && mentions_total(text)) => {
            Label::Total
        }
        is_caption if is_caption || is_only(MEANS) => Label::Caption,
        _ => Label::Name,
    }
}

/// Whether `text` is `Total` or the like, and nothing more.
pub fn is_only_total(text: &str) -> bool {
    mentions_total(text) && words(text).all(|word| among(TOTALS, word) || among("grand sub", word))
}

/// Whether `text` has a word such as `total`, as the name of a part may have too.
pub fn mentions_total(text: &str) -> bool {
    words(text).any(|word| among(TOTALS, word))
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_alphanumeric() && c != '∑').filter(|word| !word.is_empty())
}

fn among(list: &str, word: &str) -> bool {
    // No listed word has a digit, and most names do.
    !word.contains(|c: char| c.is_ascii_digit())
        && list.split(' ').any(|listed| listed.eq_ignore_ascii_case(word))
}
