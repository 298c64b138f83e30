use super::*;
use crate::study::can::Format;
use crate::units::Span;

fn database(text: &str) -> Database {
    read(text, &Place::file("bus.dbc")).unwrap()
}

fn names(text: &str) -> Vec<String> {
    database(text).messages.into_iter().map(|message| message.name).collect()
}

#[test]
fn no_comment_hides_or_invents_a_message() {
    for comment in [
        "CM_ BO_ 1 \"two lines;\n- BO_ 9 Ghost: 8 X\nend\";",
        "CM_ BO_ 1 \"a 5\" display\";",
        "CM_ BO_ 1 \"say \\\"hi\\\"; then go\";",
        "CM_ BO_ 1 \"C:\\folder\\\";",
        "CM_ BO_ 1 \"no semicolon\"",
        "VAL_ 1 Size 0 \"17\" wheel\" ;",
        " SG_ S : 0|8@1+ (1,0) [0|3] \"km/h\r\n\" Y // direction: Rx",
        "BS_: 500000 : 0,0",
        "CM_ \"one\"; CM_ \"two\" ; // remark",
        "VAL_ 1 Gone 0 \"off\"\n  1 \"on\"",
        "BO_ 1073741824 VECTOR__INDEPENDENT_SIG_MSG: 0 Vector__XXX\n SG_ S : 0|0@1+ (1,0)",
    ] {
        let text = format!("BO_ 1 A: 8 X\n{comment}\n  BO_ 2 2nd : 1\nCM_ BO_ 2 \"last\";");
        assert_eq!(names(&text), ["A", "2nd"], "{comment}");
    }
}

#[test]
fn a_comment_that_swallows_a_message_is_refused() {
    let text = "BO_ 1 A: 8 X\nCM_ \"open;\nBO_ 2 B: 8 X\nCM_ \"closed\";";
    assert_eq!(read(text, &Place::file("bus.dbc")).unwrap_err().diagnostics()[0].line(), Some(2));
}

#[test]
fn a_broken_line_is_named() {
    for line in [
        "BO_ 2 B 8 X",
        "B0_ 2 B: 8 X",
        "BO_ 600000000 B: 8 X",
        "BO_ 2 B: eight X",
        " SG_ S : 0|8@1+ (1,0) [0|",
        " SG_ S : 0|8@1+ (1,0) [0|1] \"V X",
        "BA_ \"GenMsgCycleTime\" BO_ 1 soon;",
        "BA_ \"GenMsgCycleTime\" BO_ 1 2,5;",
        "CM_ \"never closed",
    ] {
        let error = read(&format!("BU_: X\nBO_ 1 A: 8 X\n{line}\n"), &Place::file("bus.dbc"));
        assert_eq!(error.unwrap_err().diagnostics()[0].line(), Some(3), "{line}");
    }
}

#[test]
fn attributes_give_formats_times_and_rates() {
    let database = database(
        r#"BA_ "VFrameFormat" BO_ 2147488000 2; BA_ "VFrameFormat" BO_ 4096 0;
        BO_ 1 Fast: 10 Vector__XXX
        BO_ 2147488000 Long: 20 X
        BO_ 4096 Unmarked: 20 X
        BO_TX_BU_ 1 : Left,Right;
        BA_DEF_ BO_ "VFrameFormat" ENUM "StandardCAN", "StandardCAN_FD",
            "J1939PG";
        BA_DEF_DEF_ "VFrameFormat" "StandardCAN_FD";
        BA_ "CANFD_BRS" BO_ 1 0;
        BA_ "GenMsgCycleTime" BO_ 1 2.5;
        BA_ "Baudrate" 250000;"#,
    );
    let formats: Vec<Format> = database.messages.iter().map(|message| message.format).collect();
    assert_eq!(formats, [Format::Fd { switched: false }, Format::Classic, Format::AssumedFd]);
    assert_eq!(database.messages[0].period, Some(Span(2_500_000)));
    assert_eq!(database.messages[0].sender.as_deref(), Some("Left"));
    assert_eq!(database.messages[2].id, Id { value: 4096, extended: true });
    assert_eq!(database.rates, Some(BitRates { nominal: 250e3, data: None }));
}

#[test]
fn nested_selectors_decide_which_signals_are_present() {
    let database = database(
        "BO_ 1 A: 3 X
         SG_ Outer M : 0|8@1+ (1,0) [0|0] \"\" X
         SG_ Inner m1M : 8|8@1+ (1,0) [0|0] \"\" X
         SG_ Value m2 : 16|8@1- (1E-001,+0) [-1|1] \"\" X,Y
        SG_MUL_VAL_ 1 Value Inner 2-3, 7-7;
        VAL_ 1 Value -128 \"not available\";",
    );
    let details = &database.details[0];
    let frames = [[1, 3, 9], [1, 7, 9], [1, 4, 9], [0, 3, 9]];
    assert_eq!(frames.map(|data| details.raw(2, &data)), [Some(9), Some(9), None, None]);
    let wrong = [10, 11, 0xF6, 0xF5, 0x80].map(|raw| details.signals[2].is_out_of_range(raw));
    assert_eq!(wrong, [false, true, false, true, false]);
}
