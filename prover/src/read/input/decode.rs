//! From the bytes of a file, as any system or editor saved it, to text with one spelling a sign.

use std::borrow::Cow;
use std::io::{self, Read};

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};
use flate2::read::MultiGzDecoder;
use primeseal_format::read_stream;

use super::der;

pub const GZIP_MAGIC: &[u8] = b"\x1f\x8b";

/// How many times its size a gzip file may unpack to; real tables stay below 10. Each row takes
/// time, so a limit on the size alone would let a small file of short rows ask for hours.
pub const GZIP_RATIO: usize = 100;

/// What any gzip file may unpack to.
pub const GZIP_FREE_BYTES: usize = 1 << 22;

/// Why a file holds no text.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum NotText {
    /// It is gzip, but does not unpack.
    #[error("the gzip data does not unpack: {0}")]
    Gzip(io::Error),
    /// It is gzip, and packed too well to be a table.
    #[error(
        "it unpacks past the limit of {GZIP_RATIO} times its size: if it is a table, unpack it first"
    )]
    Bomb,
    /// It is gzip of gzip, where each layer could multiply the size.
    #[error("it is gzip inside gzip: unpack it first")]
    PackedTwice,
    /// It is a zip archive, as spreadsheets are.
    #[error("it is a spreadsheet or a zip archive: save the table as CSV, or unpack it")]
    Archive,
    /// It is three integers in DER, and their lengths do not show which is which.
    #[error("these may be parameters of DSA or of DH, and DER does not say: save them as PEM")]
    Unlabelled,
    /// It is some other binary file.
    #[error("it is neither text nor a certificate")]
    Binary,
}

/// Unpacks gzip, and leaves anything else as it is.
pub fn unpack(bytes: &[u8]) -> Result<Cow<'_, [u8]>, NotText> {
    if !bytes.starts_with(GZIP_MAGIC) {
        return Ok(bytes.into());
    }
    let most = bytes.len().saturating_mul(GZIP_RATIO).max(GZIP_FREE_BYTES);
    let decoder = MultiGzDecoder::new(bytes).take(most as u64 + 1);
    let unpacked = read_stream(decoder).map_err(NotText::Gzip)?;
    if unpacked.len() > most {
        return Err(NotText::Bomb);
    }
    if unpacked.starts_with(GZIP_MAGIC) {
        return Err(NotText::PackedTwice);
    }
    Ok(unpacked.into())
}

/// The text, with `\n` for each line end, `·` for each raised times sign and `^2` for `²`.
pub fn text(bytes: &[u8]) -> Result<String, NotText> {
    let bytes = unpack(bytes)?;
    if bytes.starts_with(b"PK\x03\x04") {
        return Err(NotText::Archive);
    }
    if let Some(parameters) = der::armoured(&bytes) {
        return parameters.ok_or(NotText::Unlabelled);
    }
    let text = characters(&bytes);
    // Further on, a stray NUL is more likely a crashed program's, and spoils its line only.
    if text.chars().take(256).any(|character| character == '\0') {
        return Err(NotText::Binary);
    }
    Ok(standard(&text))
}

/// Whether a file starts as text with one byte for each letter of ASCII.
pub fn is_narrow(start: &[u8]) -> bool {
    let others: [&[u8]; 4] = [GZIP_MAGIC, b"PK\x03\x04", b"\xff\xfe", b"\xfe\xff"];
    !others.iter().any(|magic| start.starts_with(magic))
        && !start.iter().take(1024).any(|&byte| byte == 0)
}

/// As [`text`], for whole lines from anywhere in such a file.
pub fn narrow_text(lines: &[u8]) -> String {
    standard(&narrow(lines))
}

fn standard(text: &str) -> String {
    let text = match text.contains('\r') {
        true => respell(&text.replace("\r\r\n", "\n").replace("\r\n", "\n")),
        false => respell(text),
    };
    if text.contains('\x1b') || text.contains('`') { without_markup(&text) } else { text }
}

fn characters(bytes: &[u8]) -> Cow<'_, str> {
    let utf32 = |read: fn([u8; 4]) -> u32| {
        let units = bytes.as_chunks().0.iter();
        units.map(|&unit| char::from_u32(read(unit)).unwrap_or('\u{fffd}')).collect()
    };
    let wide: &'static Encoding = match bytes {
        [0xff, 0xfe, 0, 0, ..] => return utf32(u32::from_le_bytes),
        [0, 0, 0xfe, 0xff, ..] => return utf32(u32::from_be_bytes),
        [0xff, 0xfe, ..] | [1..=255, 0, 1..=255, 0, ..] => UTF_16LE,
        [0xfe, 0xff, ..] | [0, 1..=255, 0, 1..=255, ..] => UTF_16BE,
        _ => return narrow(bytes),
    };
    wide.decode(bytes).0
}

fn narrow(bytes: &[u8]) -> Cow<'_, str> {
    str::from_utf8(bytes).map_or_else(|_| legacy(bytes).into(), Cow::from)
}

/// Line by line, because a file that two editors have touched holds both encodings.
fn legacy(bytes: &[u8]) -> String {
    let decode =
        |line| str::from_utf8(line).map_or_else(|_| WINDOWS_1252.decode(line).0, Cow::from);
    bytes.split_inclusive(|&byte| byte == b'\n').map(decode).collect()
}

/// One spelling for each sign.
pub fn respell(text: &str) -> String {
    if text.is_ascii() && !['\r', '\x0c', '\x1a'].into_iter().any(|sign| text.contains(sign)) {
        return text.to_owned();
    }
    let mut plain = String::with_capacity(text.len());
    let mut raised = false;
    for character in text.chars() {
        let superscript = digit_among("⁰¹²³⁴⁵⁶⁷⁸⁹", character);
        if superscript.is_some() && !raised {
            plain.push('^');
        }
        raised = superscript.is_some();
        plain.push(match character {
            '\r' => '\n',
            '\x0c' | '\x1a' => ' ',
            _ if character.is_ascii() => character,
            '\u{feff}' | '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{ad}' => continue,
            '−' | '‐' | '‑' | '‒' | '–' | '—' => '-',
            '×' | '⋅' | '∙' | '•' | '∗' | '✕' => '·',
            '’' => '\'',
            '“' | '”' => '"',
            // The full-width forms of ASCII.
            '！'..='～' => char::from((character as u32 - 0xfee0) as u8),
            _ if character.is_whitespace() => ' ',
            _ => superscript.or(digit_among("₀₁₂₃₄₅₆₇₈₉", character)).unwrap_or(character),
        });
    }
    plain
}

/// Drops what pasting adds: a terminal's colours, and the fences of a block in Markdown.
fn without_markup(text: &str) -> String {
    let is_fence = |line: &str| {
        line.strip_prefix("```").is_some_and(|name| name.chars().all(char::is_alphabetic))
    };
    let lines = text.split('\n').map(|line| if is_fence(line.trim()) { "" } else { line });
    let text = lines.collect::<Vec<_>>().join("\n");
    let mut pieces = text.split("\x1b[");
    let mut plain = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let after_code = piece.trim_start_matches(|it: char| it.is_ascii_digit() || it == ';');
        match after_code.strip_prefix('m') {
            Some(rest) => plain.push_str(rest),
            None => plain.extend(["\x1b[", piece]),
        }
    }
    plain
}

fn digit_among(digits: &str, character: char) -> Option<char> {
    if character.is_ascii() {
        return None;
    }
    digits.chars().zip('0'..='9').find_map(|(form, digit)| (form == character).then_some(digit))
}
