//! Short and harmless text, for any format.

use std::path::Path;

use primeseal_format::printable;

/// What a page or a picture calls a file. Its folders are no business of the reader's.
pub fn file_title(path: &Path) -> String {
    match path.file_name() {
        Some(name) if path != Path::new("-") => name.to_string_lossy().into_owned(),
        Some(_) => "standard input".into(),
        None => path.display().to_string(),
    }
}

/// The text with an escape for each character that could hide, reorder its neighbours or break XML.
pub fn harmless(text: &str) -> String {
    printable(text).replace('\u{fffe}', "\\u{fffe}").replace('\u{ffff}', "\\u{ffff}")
}

/// The text in at most `most` characters, with its middle left out if need be.
pub fn clipped(text: &str, most: usize) -> String {
    let length = text.chars().count();
    if length <= most {
        return text.into();
    }
    let end = most.saturating_sub(1) / 2;
    text.chars().take(end).chain(['…']).chain(text.chars().skip(length - end)).collect()
}

/// `12,345`
pub fn grouped(count: u64) -> String {
    match count {
        ..1000 => count.to_string(),
        _ => format!("{},{:03}", grouped(count / 1000), count % 1000),
    }
}

/// `1 step`, `1,200 steps`
pub fn counted(count: usize, noun: &str) -> String {
    format!("{} {noun}{}", grouped(count as u64), if count == 1 { "" } else { "s" })
}
