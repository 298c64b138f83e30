use super::*;
use crate::can::trace::Kind;
use crate::study::can::Format;
use flate2::Compression;
use flate2::write::{GzEncoder, ZlibEncoder};
use std::io::Write;

/// Each frame as `microseconds channel identifier kind data`, and the warnings.
fn frames(log: impl Into<Vec<u8>>) -> Result<(Vec<String>, Vec<Diagnostic>)> {
    let (mut frames, mut origin) = (Vec::new(), None);
    let source = Box::new(std::io::Cursor::new(log.into()));
    let log = super::read(source, Path::new("log"), false, |frame| {
        let time = frame.time.map_or(0, |time| (time - *origin.get_or_insert(time)) / 1000);
        let what = match (frame.kind, frame.format) {
            (Kind::Error, _) => "error".into(),
            (Kind::Remote, _) => format!("{} remote", frame.id),
            (_, Format::Classic) => format!("{} {:?}", frame.id, frame.data),
            (_, format) => {
                let kind = if format == (Format::Fd { switched: false }) { "fd" } else { "brs" };
                format!("{} {kind} {:?}", frame.id, frame.data)
            }
        };
        frames.push(format!("{time} {} {what}", String::from_utf8_lossy(frame.channel)));
    })?;
    Ok((frames, log.warnings))
}

const TRAFFIC: [&str; 5] = [
    "0 1 0x321 [10, 11]",
    "600 1 0x00000321 []",
    "1000 1 0x321 remote",
    "2000 1 0x123 brs [1, 2]",
    "3000 1 error",
];
const CANDUMP: &str = "# made by hand
(100.000000) 1 321#0A.0b R
(100.0006) 1 00000321#
(100.001000000) 1 321#R2
(100.002000) 1 123##50102 T
(100.003000) 1 20000004#0000040000000000
";

#[test]
fn every_text_format_gives_the_same_frames() {
    let screen = " (2024-02-29 23:59:59.999000)  1  RX - -  321   [2]  0A 0B   '..'
 (2024-02-29 23:59:59.999600)  1  00000321   [0]
 (2024-03-01 00:00:00.000000)  1  321   [2]  remote request
 (2024-03-01 00:00:00.001000)  1  TX B -  123  [02]  01 02
 (2024-03-01 00:00:00.002000)  1  20000088   [8]  00 00 04 00 00 00 00 00   ERRORFRAME
\tprotocol-violation{{bit-stuffing-error}{}}
";
    let asc = "date Mon Mär 3 09:00:00 2025\nbase dec  timestamps relative
 -0.5 1  Speed  Rx d 2 10 11  Length = 1 BitCount = 2 ID = 801
 0.0001 1 801 TxRq d 0
 0.0005 CANFD 1 Tx 801x 0 0 0 0 100 60 200000 0 0 0 0 0
 0.0004 1 801 rx r
 0.0005 SV: 2 0 1 ::a::b = 1
 0.0005 CANFD 1 291 Rx 1 0 d 2 2 1 2
 0.001 1 ErrorFrame ECC: 10100010
End TriggerBlock";
    let trc = ";$FILEVERSION=2.0\n;$COLUMNS=N,O,T,I,d,l,D
 1 10.000 DT 0321 Rx 2 0A 0B
 2 10.600 DT 00000321 Rx 0
 3 10.700 ST Rx 00 00 00 08
 4 11.000 RR 0321 Rx 2
 5 12.000 BI 0123 Tx 2 01 02
 6 13.000 ER Rx 04 00 02 00 00";
    for log in [CANDUMP, screen, asc, trc] {
        assert_eq!(frames(log).unwrap(), (TRAFFIC.map(String::from).into(), vec![]), "{log}");
    }
}

#[test]
fn a_classic_asc_line_may_hold_a_long_frame() {
    let (read, _) = frames(format!("0.1 1 123 Rx d 10{}\n", " 07".repeat(16))).unwrap();
    assert_eq!(read, [format!("0 1 0x123 brs {:?}", [7; 16])]);
}

#[test]
fn packing_encoding_and_line_ends_change_nothing() {
    let utf16 = format!("\u{feff}{CANDUMP}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let mut gzip = GzEncoder::new(Vec::new(), Compression::fast());
    gzip.write_all(CANDUMP.as_bytes()).unwrap();
    let texts =
        [CANDUMP.replace('\n', "\r\n"), CANDUMP.replace('\n', "\r"), format!("\u{feff}{CANDUMP}")];
    for log in texts.map(String::into_bytes).into_iter().chain([utf16, gzip.finish().unwrap()]) {
        assert_eq!(frames(log).unwrap().0, TRAFFIC);
    }
}

#[test]
fn a_broken_line_is_an_error_unless_the_log_ends_in_it() {
    let csv = "timestamp,arbitration_id,extended,remote,error,dlc,data\r\n1e-05,0x1,0,0,0,1,AQ==";
    let cases: [(&str, &[&str]); 4] = [
        ("\r\n(1.0) can0 001#01", &["(2.0) can0 001#0", "(2.0) can0 00", "(2.", "(2.0) c 1#01 02"]),
        ("base hex\r\n1.0 1 1 Rx d 1 01", &["2.0 1 1 Rx d 2 01", "2.0 1 1 R", "2.0", "x"]),
        (";$FILEVERSION=1.1\r\n1) 1.0 Rx 0001 1 01", &["2) 2.0 Rx 0001 2 01", "2) 2.0"]),
        (csv, &["2.0,0x1,0,0,0,8,AQID", "2.0,0x1,0"]),
    ];
    for (start, endings) in cases {
        for ending in endings {
            let (read, warnings) = frames(format!("{start}\r\n{ending}")).unwrap();
            assert_eq!((read.len(), warnings[0].line()), (1, Some(3)), "{ending}");
            let error = frames(format!("{start}\r\n{ending}\r\n")).unwrap_err();
            assert_eq!(error.diagnostics()[0].line(), Some(3), "{ending}");
        }
    }
}

/// A log of 100 classic frames, whose objects straddle the containers.
fn blf() -> Vec<u8> {
    let object = |header: u32, kind: u32, body: &[u8]| {
        let words = [header | 1 << 16, 16 + body.len() as u32, kind].map(u32::to_le_bytes);
        [b"LOBJ", words.as_flattened(), body, &vec![0; body.len() % 4]].concat()
    };
    let frame = |i: u64| [2, i * 1000, 0x321 << 32 | 0x0200_0001, 0x0B0A].map(u64::to_le_bytes);
    let objects: Vec<u8> = (0..100).flat_map(|i| object(32, 1, frame(i).as_flattened())).collect();
    let containers = objects.chunks(1000).flat_map(|chunk| {
        let header = [2, chunk.len() as u64].map(u64::to_le_bytes).concat();
        let mut packed = ZlibEncoder::new(header, Compression::fast());
        packed.write_all(chunk).unwrap();
        object(16, 10, &packed.finish().unwrap())
    });
    b"LOGG\x90".iter().copied().chain([0; 139]).chain(containers).collect()
}

#[test]
fn a_blf_log_is_read_up_to_where_it_is_cut() {
    let (whole, warnings) = frames(blf()).unwrap();
    assert_eq!((whole.len(), &*whole[99], warnings.len()), (100, "99 1 0x321 [10, 11]", 0));
    let (start, warnings) = frames(&blf()[..blf().len() - 60]).unwrap();
    assert!(start.len() > 80 && whole.starts_with(&start) && warnings.len() == 1);
    let mut damaged = blf();
    damaged[200] ^= 0xFF;
    assert!(frames(damaged).unwrap_err().to_string().contains("byte 144 is damaged"));
}
