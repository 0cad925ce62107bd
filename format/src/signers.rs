//! Lists of trusted keys: OpenSSH's `.pub` and `allowed_signers` files.

use std::error::Error;
use std::fmt::{self, Display};

use crate::key::KEY_TYPE;
use crate::lines::{LineError, decode_text, numbered_lines};
use crate::{KeyError, PublicKey, printable};

/// What a `namespaces` option must allow.
const NAMESPACE: &str = "primeseal";

/// Why a list does not vouch for a key.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Distrust {
    /// No line has the key.
    Unlisted,
    /// Its line has the option `cert-authority`.
    Authority,
    /// Its line has a `namespaces` option that leaves out `primeseal`.
    OtherNamespace,
    /// Its line has `valid-after` or `valid-before`, and a certificate has no date.
    Dated,
}

impl Display for Distrust {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Unlisted => "the key is not among the trusted keys",
            Self::Authority => "the key is listed as a cert-authority, not as a signer",
            Self::OtherNamespace => "the key is trusted only for namespaces other than primeseal",
            Self::Dated => "the key is trusted only between dates, and a certificate has no date",
        })
    }
}

impl Error for Distrust {}

/// A key, with its owner's name or why its line does not vouch for it.
type Entry = (PublicKey, Result<String, Distrust>);

/// The Ed25519 keys that a user trusts, each with its owner's name.
#[derive(Clone, Debug, Default)]
pub struct Signers(Vec<Entry>);

impl Signers {
    /// Adds the keys in a `.pub` or `allowed_signers` file. Those of other types are passed over.
    pub fn add_file(&mut self, file: &[u8]) -> Result<(), LineError> {
        for (number, line) in numbered_lines(&decode_text(file)) {
            self.0.extend(read_line(line).map_err(|cause| LineError::new(number, cause))?);
        }
        Ok(())
    }

    /// Whether there is no Ed25519 key at all.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The principals or the comment of a trusted key, safe for a terminal. It may be empty.
    pub fn name_of(&self, key: &PublicKey) -> Result<&str, Distrust> {
        let lines = self.0.iter().filter(|(listed, _)| listed == key);
        let best = lines.map(|(_, name)| name).min_by_key(|name| name.is_err());
        best.ok_or(Distrust::Unlisted)?.as_deref().map_err(|distrust| *distrust)
    }
}

/// A line is `[principals [options]] type base64 [comment]`.
fn read_line(line: &str) -> Result<Option<Entry>, String> {
    let fields = split_outside_quotes(line, char::is_whitespace);
    // Every key's base64 starts with the zeros of a length.
    let place = fields.iter().skip(1).take(3).position(|field| field.starts_with("AAAA"));
    let split = place.map(|place| fields.split_at(place));
    let Some((before, [key_type, base64, comment @ ..])) = split else {
        return Err(KeyError::NotEd25519.to_string());
    };
    if *key_type != KEY_TYPE {
        return Ok(None);
    }
    let key = PublicKey::from_base64(base64).map_err(|error| error.to_string())?;
    let name = before.first().map_or_else(|| comment.join(" "), |name| name.replace('"', ""));
    let mut standing = Ok(printable(&name));
    for option in split_outside_quotes(before.get(1).unwrap_or(&""), |c| c == ',') {
        let (name, value) = option.split_once('=').unwrap_or((option, ""));
        match name.to_ascii_lowercase().as_str() {
            "namespaces" if allows_namespace(value.trim_matches('"')) => {}
            "namespaces" => standing = Err(Distrust::OtherNamespace),
            "cert-authority" => standing = Err(Distrust::Authority),
            "valid-after" | "valid-before" => standing = Err(Distrust::Dated),
            _ => return Err(format!("unknown option `{}`", printable(name))),
        }
    }
    Ok(Some((key, standing)))
}

fn split_outside_quotes(text: &str, is_separator: fn(char) -> bool) -> Vec<&str> {
    let mut quoted = false;
    let fields = text.split(|character| {
        quoted ^= character == '"';
        !quoted && is_separator(character)
    });
    fields.filter(|field| !field.is_empty()).collect()
}

/// OpenSSH's pattern lists: some pattern matches, and none that starts with `!` does.
fn allows_namespace(patterns: &str) -> bool {
    let mut denials = patterns.split(',').filter_map(|pattern| pattern.strip_prefix('!'));
    patterns.split(',').any(matches_namespace) && !denials.any(matches_namespace)
}

fn matches_namespace(pattern: &str) -> bool {
    // Bit i is set while the pattern so far can match the first i letters.
    let all = (2 << NAMESPACE.len()) - 1;
    let reached = pattern.bytes().fold(1u32, |reached, symbol| match symbol {
        b'*' => (reached | reached.wrapping_neg()) & all,
        _ => (NAMESPACE.bytes().enumerate())
            .filter(|&(i, letter)| reached >> i & 1 == 1 && (symbol == letter || symbol == b'?'))
            .map(|(i, _)| 2 << i)
            .sum(),
    });
    reached >> NAMESPACE.len() == 1
}
