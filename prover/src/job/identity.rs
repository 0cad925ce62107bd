//! Whether an open file is the one at a path.

use std::fs::File;
use std::io;
use std::path::Path;

#[cfg(unix)]
pub fn is_at(file: &File, path: &Path) -> bool {
    use std::fs::{self, Metadata};
    use std::os::unix::fs::MetadataExt;

    let identity = |file: Metadata| (file.dev(), file.ino());
    file.metadata().ok().map(identity) == fs::metadata(path).ok().map(identity)
}

/// On a file system that tells no file's identity, any that is at the path counts.
#[cfg(windows)]
pub fn is_at(file: &File, path: &Path) -> bool {
    use same_file::Handle;

    let own = file.try_clone().and_then(Handle::from_file).ok();
    path.exists() && own == Handle::from_path(path).ok()
}

/// Whether the shell has opened this file as standard input.
pub fn is_standard_input(path: &Path) -> bool {
    #[cfg(unix)]
    let input = std::os::fd::AsFd::as_fd(&io::stdin()).try_clone_to_owned();
    #[cfg(windows)]
    let input = std::os::windows::io::AsHandle::as_handle(&io::stdin()).try_clone_to_owned();
    path.is_file() && input.is_ok_and(|input| is_at(&input.into(), path))
}
