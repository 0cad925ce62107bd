//! Files, streams and lists of claims.

use std::io::{self, ErrorKind, Read};
use std::path::Path;

use primeseal_format::limits::STREAM_BYTES;
use primeseal_format::{printable, read_claims, read_input, read_stream};

const LIST: &str =
    "# claims\n\n7 is prime # a comment\n  30 divides 5#\n6 = 2 * 3 # 5\n31 divides 5#+1#";

#[test]
fn a_list_gives_the_same_claims_however_it_was_saved() {
    let expected = ["3: 7 is prime", "4: 30 divides 5#", "5: 6 = 2 * 3", "6: 31 divides 5#+1#"];
    let marked = format!("\u{feff}{LIST}");
    let files = [
        LIST.into(),
        LIST.replace('\n', "\r\n").into_bytes(),
        LIST.replace('\n', "\r").into_bytes(),
        [b"#\xe9", LIST.as_bytes()].concat(),
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        marked.into_bytes(),
    ];
    for file in files {
        let claims = read_claims(&file).unwrap().into_iter();
        assert_eq!(
            Vec::from_iter(claims.map(|(line, claim)| format!("{line}: {claim}"))),
            expected
        );
    }
}

#[test]
fn a_bad_line_is_named() {
    let error = read_claims(b"7 is prime\n\n  9 is odd\n").unwrap_err();
    assert!(error.to_string().starts_with("line 3: column 8: expected `prime`"), "{error}");
}

#[test]
fn a_stream_may_reach_the_limit_and_not_pass_it() {
    assert_eq!(read_stream(io::repeat(0).take(STREAM_BYTES)).unwrap().len() as u64, STREAM_BYTES);
    let error = read_stream(io::repeat(0)).unwrap_err();
    assert_eq!(error.to_string(), "the stream is past the limit of 256 MiB");
}

#[test]
fn a_file_past_the_limit_is_not_read() {
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join("sparse");
    std::fs::File::create(&path).unwrap().set_len((1 << 30) + 1).unwrap();
    let outcome = read_input(&path);
    std::fs::remove_file(path).unwrap();
    assert_eq!(outcome.unwrap_err().kind(), ErrorKind::FileTooLarge);
}

#[test]
fn text_cannot_steer_a_terminal() {
    assert_eq!(printable("Φ\u{1b}[2J\r\n\u{9b}\u{202e}é"), r"Φ\u{1b}[2J\r\n\u{9b}\u{202e}é");
}
