//! The results as JUnit XML: a suite for each file, and a case for each line.

use std::fmt::Write as _;
use std::fs::{self, File};
use std::io::{self, Write as _};
use std::path::{Path, PathBuf};

use primeseal_verify::output::{
    Label, Line, fault_of_name, is_device, is_same_file, printable, shortened, write_to_device,
};

/// The element that says why a case did not pass. What is undecided fails a run, so it is an error.
fn element(label: Label) -> Option<&'static str> {
    match label {
        Label::Proved => None,
        Label::Refuted | Label::Invalid => Some("failure"),
        Label::Undecided | Label::Unreadable => Some("error"),
        Label::Attested | Label::Skipped => Some("skipped"),
    }
}

fn counts(lines: &[Line]) -> String {
    let [failures, errors, skipped] = ["failure", "error", "skipped"]
        .map(|name| lines.iter().filter(|line| element(line.label) == Some(name)).count());
    format!(
        r#"tests="{}" failures="{failures}" errors="{errors}" skipped="{skipped}""#,
        lines.len()
    )
}

fn escaped(text: &str) -> String {
    let text = printable(text).replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}");
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

fn xml(lines: &[Line]) -> Result<String, std::fmt::Error> {
    let mut out = String::from("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n");
    writeln!(out, r#"<testsuites name="primeseal-verify" {}>"#, counts(lines))?;
    for suite in lines.chunk_by(|a, b| a.file == b.file) {
        let file = escaped(suite[0].file.as_deref().unwrap_or("--expect"));
        writeln!(out, r#"  <testsuite name="{file}" {}>"#, counts(suite))?;
        if let Some(shard) = suite[0].fields.get("shard") {
            let value = format!("{}/{}", shard["index"], shard["count"]);
            writeln!(
                out,
                r#"    <properties><property name="shard" value="{value}"/></properties>"#
            )?;
        }
        for line in suite {
            let name = if line.claim.is_empty() { "the file" } else { &shortened(&line.claim) };
            write!(out, r#"    <testcase classname="{file}" name="{}""#, escaped(name))?;
            let Some(element) = element(line.label) else {
                writeln!(out, "/>")?;
                continue;
            };
            let reason = escaped(line.reason.as_deref().unwrap_or_default());
            let message = format!("{}: {reason}", line.label);
            writeln!(out, r#"><{element} message="{message}">{message}</{element}></testcase>"#)?;
        }
        writeln!(out, "  </testsuite>")?;
    }
    Ok(out + "</testsuites>\n")
}

/// Fails before the work if the report would replace an input, or has no folder to go in.
pub fn check_path<'a>(
    path: &Path,
    mut inputs: impl Iterator<Item = &'a PathBuf>,
) -> Result<(), String> {
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty());
    let problem = if path.exists() && inputs.any(|input| is_same_file(input, path)) {
        "is an input, and would be overwritten"
    } else if path.is_dir() {
        "is a folder"
    } else if folder.is_some_and(|folder| !folder.is_dir()) {
        "is in a folder that does not exist"
    } else if let Some(fault) = fault_of_name(path) {
        fault
    } else {
        return Ok(());
    };
    Err(format!("--junit: {} {problem}", path.display()))
}

/// Writes the report whole or not at all.
pub fn write(path: &Path, lines: &[Line]) -> io::Result<()> {
    let xml = xml(lines).map_err(io::Error::other)?;
    if is_device(path) {
        return write_to_device(path, xml.as_bytes());
    }
    let path = path.canonicalize().unwrap_or_else(|_| path.to_owned());
    let draft = path.with_file_name(format!(".primeseal-verify-{}", std::process::id()));
    let mut file = File::create_new(&draft)?;
    let written = file.write_all(xml.as_bytes()).and_then(|()| file.sync_all());
    written.and_then(|()| fs::rename(&draft, path)).inspect_err(|_| drop(fs::remove_file(&draft)))
}
