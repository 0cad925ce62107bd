//! The command that checks a certificate, safe to paste into a shell.

use std::path::Path;
use std::time::Duration;

use primeseal_verify::Options;

use crate::publish::labels::harmless;
use crate::read::shell_word;

/// For a reader who has the file in the current folder. `estimate` is the work of checking it.
pub fn verify_command(certificate: &Path, estimate: Duration) -> String {
    let name = certificate.file_name().unwrap_or_default().as_encoded_bytes();
    let is_option = name.starts_with(b"-") && certificate != Path::new("-");
    let budget = match estimate > Options::default().budget {
        true => format!(" --budget {}h", estimate.as_secs() / 3600 + 1),
        false => String::new(),
    };
    format!("primeseal-verify {}{}{budget}", if is_option { "./" } else { "" }, quoted(name))
}

/// One word. Bytes that a page cannot show are written in octal, in POSIX's `$'...'`.
fn quoted(word: &[u8]) -> String {
    let is_plain = |byte: &u8| byte.is_ascii_alphanumeric() || b"._+-".contains(byte);
    match str::from_utf8(word) {
        Ok(text) if word.iter().all(is_plain) => text.into(),
        Ok(text) if harmless(text) == text => shell_word(text),
        _ => {
            let escaped = |byte: &u8| match is_plain(byte) {
                true => char::from(*byte).to_string(),
                false => format!("\\{byte:03o}"),
            };
            format!("$'{}'", String::from_iter(word.iter().map(escaped)))
        }
    }
}

#[test]
fn the_command_lifts_the_budget_only_if_the_check_needs_it() {
    let command =
        |minutes: u64| verify_command(Path::new("a/t.seal"), Duration::from_secs(60 * minutes));
    assert_eq!(command(59), "primeseal-verify t.seal");
    assert_eq!(command(130), "primeseal-verify t.seal --budget 3h");
}
