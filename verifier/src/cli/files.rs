//! Finds the certificates that the command line names.

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::{fs, io};

const EXTENSIONS: [&str; 3] = ["seal", "out", "cert"];

/// A path, and the error that keeps it from being read, if one is known already.
pub type Found = (PathBuf, Option<io::Error>);

/// The files themselves, and for each folder the certificates below it, in the order of their names.
pub fn expand(inputs: &[PathBuf]) -> Vec<Found> {
    let mut found = Vec::new();
    for input in inputs {
        if input.as_os_str() == "-" || !input.is_dir() {
            found.push((input.clone(), None));
            continue;
        }
        let before = found.len();
        walk(input, &mut found);
        if found.len() == before {
            let error = io::Error::other("the folder holds no .seal, .out or .cert file");
            found.push((input.clone(), Some(error)));
        }
    }
    found
}

fn walk(folder: &Path, found: &mut Vec<Found>) {
    let (mut pending, mut seen) = (vec![folder.to_owned()], HashSet::new());
    while let Some(path) = pending.pop() {
        if path.is_dir() {
            match entries(&path, &mut seen) {
                Ok(entries) => pending.extend(entries.into_iter().rev()),
                Err(error) => found.push((path, Some(error))),
            }
        } else if path
            .extension()
            .is_some_and(|e| EXTENSIONS.iter().any(|x| e.eq_ignore_ascii_case(x)))
        {
            // To open a named pipe would wait for ever.
            let is_special = path.exists() && !path.is_file();
            found.push((path, is_special.then(|| io::Error::other("this is not a regular file"))));
        }
    }
}

/// The sorted entries of a folder, or none if a link has led to it before.
fn entries(folder: &Path, seen: &mut HashSet<PathBuf>) -> io::Result<Vec<PathBuf>> {
    let mut entries = Vec::new();
    if seen.insert(folder.canonicalize()?) {
        for entry in fs::read_dir(folder)? {
            entries.push(entry?.path());
        }
    }
    entries.sort();
    Ok(entries)
}
