//! Reads files and streams, up to the limits.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use crate::limits::{FILE_BYTES, STREAM_BYTES};

/// Reads a whole file, or standard input if the path is `-`.
///
/// Past a limit, the error names it and has the kind [`io::ErrorKind::FileTooLarge`].
pub fn read_input(path: &Path) -> io::Result<Vec<u8>> {
    if path == Path::new("-") {
        return read_stream(io::stdin().lock());
    }
    let file = File::open(path)?;
    let metadata = file.metadata()?;
    if !metadata.is_file() {
        return read_stream(file);
    }
    if metadata.len() > FILE_BYTES {
        return Err(too_large("file", FILE_BYTES));
    }
    read_bounded(file, metadata.len(), "file", FILE_BYTES)
}

/// Reads a source of unknown length to its end, such as a pipe or a gzip decoder.
pub fn read_stream(source: impl Read) -> io::Result<Vec<u8>> {
    read_bounded(source, 0, "stream", STREAM_BYTES)
}

fn read_bounded(
    mut source: impl Read,
    expected: u64,
    name: &str,
    limit: u64,
) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    bytes.try_reserve_exact(expected as usize)?;
    source.by_ref().take(limit).read_to_end(&mut bytes)?;
    // The byte past the limit is read apart, since it would double the buffer.
    if bytes.len() as u64 == limit && io::copy(&mut source.take(1), &mut io::sink())? > 0 {
        return Err(too_large(name, limit));
    }
    Ok(bytes)
}

fn too_large(name: &str, limit: u64) -> io::Error {
    let message = format!("the {name} is past the limit of {} MiB", limit >> 20);
    io::Error::new(io::ErrorKind::FileTooLarge, message)
}
