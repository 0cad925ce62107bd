//! Keeps tables that depend on no input in the user's cache folder, from one run to the next.
//!
//! A file has the table, and then the CRC-32 of its name and the table. One that is missing, damaged or
//! cannot be written costs only the time to build it.

use std::cmp::Reverse;
use std::ffi::OsString;
use std::path::{self, PathBuf};
use std::sync::Mutex;
use std::{env, fs, io};

use serde::{Deserialize, Serialize};

use super::files::{uninterrupted, write_whole_by};
use super::mutex::locked;
use super::sort;

const VARIABLE: &str = "PRIMESEAL_TABLES";
const EXTENSION: &str = "primeseal-table";

/// Past this, the oldest tables go.
const MOST_BYTES: u64 = 256 << 20;

static IN_USE: Mutex<Option<TableFiles>> = Mutex::new(None);

/// Where tables are to be kept.
#[derive(Serialize, Deserialize)]
pub enum TablePlace {
    /// In the cache folder of the host at hand.
    Usual,
    Folder(OsString),
    Nowhere,
}

impl TablePlace {
    pub fn from_environment() -> Self {
        match env::var_os(VARIABLE).filter(|name| !name.is_empty()) {
            None => Self::Usual,
            Some(name) if name == "none" => Self::Nowhere,
            Some(name) => path::absolute(name).map_or(Self::Nowhere, |it| Self::Folder(it.into())),
        }
    }

    /// Has this process keep its tables there. Until then it keeps none.
    pub fn adopt(self) {
        let folder = match self {
            Self::Usual => cache_folder().map(|folder| folder.join("primeseal").join("tables")),
            Self::Folder(folder) => Some(folder.into()),
            Self::Nowhere => None,
        };
        *locked(&IN_USE) = folder.map(|folder| TableFiles { folder, most_bytes: MOST_BYTES });
    }
}

fn cache_folder() -> Option<PathBuf> {
    let named = |name| env::var_os(name).map(PathBuf::from).filter(|path| path.is_absolute());
    (named("XDG_CACHE_HOME").or_else(|| named("LOCALAPPDATA").filter(|_| cfg!(windows))))
        .or_else(|| Some(env::home_dir()?.join(".cache")))
}

#[derive(Clone)]
pub struct TableFiles {
    folder: PathBuf,
    most_bytes: u64,
}

impl TableFiles {
    pub fn in_use() -> Option<Self> {
        locked(&IN_USE).clone()
    }

    pub fn read(&self, name: &str) -> Option<Vec<u8>> {
        let path = self.path(name);
        fs::metadata(&path).ok().filter(|it| it.is_file() && it.len() <= self.most_bytes)?;
        let mut table = fs::read(path).ok()?;
        let stored = table.split_off(table.len().checked_sub(size_of::<u32>())?);
        (stored == checksum(name, &table)).then_some(table)
    }

    pub fn write(&self, name: &str, table: &[u8]) -> io::Result<()> {
        fs::create_dir_all(&self.folder)?;
        self.make_room(table.len() as u64)?;
        let parts = [table, &checksum(name, table)];
        let mut write =
            |file: &mut dyn io::Write| parts.iter().try_for_each(|it| file.write_all(it));
        uninterrupted(|| write_whole_by(&self.path(name), &mut write)).map(drop)
    }

    fn make_room(&self, mut bytes: u64) -> io::Result<()> {
        let described = |path: PathBuf| {
            path.extension().filter(|&extension| extension == EXTENSION)?;
            let metadata = fs::metadata(&path).ok()?;
            Some((metadata.modified().ok()?, metadata.len(), path))
        };
        let paths = fs::read_dir(&self.folder)?.flatten().map(|entry| entry.path());
        let mut files = Vec::from_iter(paths.filter_map(described));
        sort::by_key(&mut files, |&(time, ..)| Reverse(time));
        for (_, length, path) in files {
            bytes = bytes.saturating_add(length);
            if bytes > self.most_bytes {
                // Another process may have been first.
                fs::remove_file(path).ok();
            }
        }
        Ok(())
    }

    fn path(&self, name: &str) -> PathBuf {
        self.folder.join(format!("{name}.{EXTENSION}"))
    }
}

fn checksum(name: &str, table: &[u8]) -> [u8; 4] {
    let mut hasher = crc32fast::Hasher::new();
    [name.as_bytes(), table].into_iter().for_each(|part| hasher.update(part));
    hasher.finalize().to_le_bytes()
}

#[cfg(test)]
mod tests {
    use std::time::{Duration, UNIX_EPOCH};

    use super::*;

    #[test]
    fn a_table_is_read_only_whole_and_under_its_own_name() {
        let home = tempfile::tempdir().unwrap();
        let files = TableFiles { folder: home.path().join("new"), most_bytes: 100 };
        assert_eq!(files.read("a"), None);
        files.write("a", b"table").unwrap();
        assert_eq!(files.read("a").unwrap(), b"table");
        let whole = fs::read(files.path("a")).unwrap();
        fs::write(files.path("b"), &whole).unwrap();
        assert_eq!(files.read("b"), None);
        for place in 0..whole.len() {
            let mut changed = whole.clone();
            changed[place] ^= 1;
            for damaged in [&changed[..], &whole[..place]] {
                fs::write(files.path("a"), damaged).unwrap();
                assert_eq!(files.read("a"), None);
            }
        }
    }

    #[test]
    fn the_oldest_tables_make_room_and_other_files_stay() {
        let home = tempfile::tempdir().unwrap();
        let files = TableFiles { folder: home.path().into(), most_bytes: 100 };
        fs::write(home.path().join("notes"), [0; 200]).unwrap();
        for (name, seconds) in [("b", 1000), ("a", 2000), ("c", 3000)] {
            files.write(name, &[0; 40]).unwrap();
            let file = fs::File::options().write(true).open(files.path(name)).unwrap();
            file.set_modified(UNIX_EPOCH + Duration::from_secs(seconds)).unwrap();
        }
        assert_eq!(["a", "b", "c"].map(|name| files.read(name).is_some()), [true, false, true]);
        assert!(home.path().join("notes").exists());
    }
}
