use super::builder::Builder;
use super::{Document, json};
use std::path::Path;

fn parse(text: &str) -> Document {
    Document::parse(text, "test", Path::new("")).unwrap()
}

fn is_plain_json(text: &str) -> bool {
    json::feed(text, &mut Builder::new(&parse("any").file))
}

#[test]
fn both_parsers_give_the_same_tree_with_the_same_marks() {
    let odd = "\r\n{\"a\": [[], {}, null, \"null\", -1.5e+3, true],\n\"ä車\\\"\\ud83d\\ude97\": \" x \", \"a\": 1}";
    for text in [include_str!("../../tests/data/version-1/small.json"), odd] {
        assert!(is_plain_json(text));
        let [quick, general] = [text, &format!("{text} # YAML")].map(|text| parse(text).tree);
        assert_eq!(format!("{quick:?}"), format!("{general:?}"));
    }
}

#[test]
fn anything_else_is_left_to_yaml() {
    for text in [
        "{a: 1}",
        "{\"a\": 1 h}",
        "{\"a\": 1,5}",
        "{\"a\": }",
        "{\"a\": \"b\nc\"}",
        "{} {}",
        "{\"a\": [",
    ] {
        assert!(!is_plain_json(text), "{text}");
    }
}
