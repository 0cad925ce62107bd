"""Archives whose bytes depend on their files and on the commit's time alone."""

import gzip
import io
import os
import stat
import tarfile
import time
import zipfile
from collections.abc import Iterable
from pathlib import Path

from project import commit_time

# Level 9 takes several times as long.
COMPRESSION = 6


def files_below(folder: Path) -> list[Path]:
    """The files and the links, sorted."""
    return sorted(path for path in folder.rglob("*") if path.is_symlink() or path.is_file())


def mode_of(path: Path) -> int:
    return 0o755 if path.lstat().st_mode & stat.S_IXUSR else 0o644


def write_tar(archive: Path, folder: Path) -> None:
    """Packs a folder, under its own name."""
    with (
        archive.open("wb") as file,
        gzip.GzipFile("", "wb", COMPRESSION, fileobj=file, mtime=0) as packed,
        tarfile.open(fileobj=packed, mode="w", format=tarfile.GNU_FORMAT) as tar,
    ):
        for path in files_below(folder):
            entry = tarfile.TarInfo(path.relative_to(folder.parent).as_posix())
            entry.mtime, entry.mode = commit_time(), mode_of(path)
            if path.is_symlink():
                entry.type, entry.linkname = tarfile.SYMTYPE, os.readlink(path)
                tar.addfile(entry)
            else:
                entry.size = path.stat().st_size
                tar.addfile(entry, io.BytesIO(path.read_bytes()))


def write_zip(archive: Path, base: Path, files: Iterable[Path]) -> None:
    """Packs files in the order given, under their paths from `base`."""
    with zipfile.ZipFile(archive, "w") as packed:
        for path in files:
            name = path.relative_to(base).as_posix()
            entry = zipfile.ZipInfo(name, time.gmtime(commit_time())[:6])
            entry.external_attr = (stat.S_IFREG | mode_of(path)) << 16
            packed.writestr(entry, path.read_bytes(), zipfile.ZIP_DEFLATED, COMPRESSION)
