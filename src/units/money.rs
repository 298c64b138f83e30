//! Currencies, and the packs that prices are given for. Nothing is ever converted.

/// Each currency's ISO 4217 code, then its signs. A sign that several share stands for the first.
const CURRENCIES: &[&[&str]] = &[
    &["EUR", "€", "euro", "euros"],
    &["USD", "$", "US$", "dollar", "dollars"],
    &["GBP", "£"],
    &["JPY", "¥", "￥", "円", "yen"],
    &["CNY", "RMB", "元", "CN¥", "yuan"],
    &["KRW", "₩", "원", "won"],
    &["INR", "₹", "Rs", "Rs."],
    &["CHF", "Fr.", "SFr."],
    &["SEK", "kr", "kr."],
    &["NOK"],
    &["DKK"],
    &["PLN", "zł"],
    &["CZK", "Kč"],
    &["HUF"],
    &["RON", "lei"],
    &["TRY", "₺"],
    &["BRL", "R$"],
    &["MXN", "MX$"],
    &["CAD", "C$", "CA$"],
    &["AUD", "A$", "AU$"],
    &["TWD", "NT$"],
    &["HKD", "HK$"],
    &["SGD", "S$"],
    &["THB", "฿"],
    &["ILS", "₪"],
    &["RUB", "₽"],
    &["ZAR"],
];
const PIECES: [&str; 12] =
    ["pc", "pcs", "piece", "pieces", "unit", "units", "each", "ea", "part", "st", "stk", "stück"];

/// The code of the currency that `text` is.
pub fn currency(text: &str) -> Option<&'static str> {
    let is_it = |signs: &&&[&str]| signs.iter().any(|sign| sign.eq_ignore_ascii_case(text));
    CURRENCIES.iter().find(is_it).map(|signs| signs[0])
}

/// The number of a price such as `€9.80` or `2.450,75 kr`, and its currency as it is spelled.
pub fn split(text: &str) -> (&str, Option<&str>) {
    let start = text.find(|c: char| c.is_ascii_digit() || c == '-').unwrap_or(0);
    let end = text.rfind(|c: char| c.is_ascii_digit()).map_or(text.len(), |last| last + 1);
    let (before, after) = (text[..start].trim(), text[end..].trim());
    match (before, after) {
        (sign, "") if currency(sign).is_some() => (&text[start..], Some(sign)),
        ("", sign) if currency(sign).is_some() => (&text[..end], Some(sign)),
        // A price below one may begin with its decimal point.
        (sign, "") if sign.strip_suffix('.').is_some_and(|sign| currency(sign).is_some()) => {
            (&text[start - 1..], sign.strip_suffix('.'))
        }
        _ => (text, None),
    }
}

/// The pieces in `100`, `per 1,000 pcs`, `1k` or `each`.
pub fn pack_size(text: &str) -> Option<f64> {
    let text = text.trim().to_lowercase();
    let text = text.strip_prefix("per").or_else(|| text.strip_prefix('/')).unwrap_or(&text).trim();
    let (digits, word) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
    let digits = digits.trim().trim_end_matches(".0");
    let mut groups = digits.split([',', '.', ' ', '\'']);
    let is_whole = groups.next().is_some() && groups.all(|group| group.len() == 3);
    let count = digits.replace([',', '.', ' ', '\''], "").parse::<u32>().ok();
    let count = count.filter(|&count| is_whole && count > 0).map(f64::from);
    match word.trim_end_matches('.') {
        "" => count,
        "k" => Some(count? * 1000.0),
        word if PIECES.contains(&word) && digits.is_empty() => Some(1.0),
        word => count.filter(|_| PIECES.contains(&word)),
    }
}
