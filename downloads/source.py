"""The sources with every crate, from which the programs build offline, also with a changed GMP."""

import json
import shutil
import sys
from pathlib import Path

from archives import write_tar
from project import COMMIT_NOTE, IS_REPOSITORY, ROOT, commit, release_name, run

UNDER_THE_LGPL = ["gmp-mpfr-sys", "rug"]

CONFIGURATION = """
[source.crates-io]
replace-with = "vendor"

[source.vendor]
directory = "vendor"

# A GMP from the cache would take the place of a changed one.
[env]
GMP_MPFR_SYS_CACHE = { value = "", force = true }
"""


def write_source(out: Path, stage: Path) -> None:
    if not IS_REPOSITORY:
        sys.exit(f"{ROOT} is no git checkout, and only git can list the files of the source")
    folder = stage / f"{release_name()}-source"
    names = run("git", "ls-files", "-z", "--cached", "--others", "--exclude-standard").split("\0")
    for name in filter(None, names):
        if (ROOT / name).exists():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(ROOT / name, folder / name, follow_symlinks=False)
    (folder / COMMIT_NOTE).write_text(json.dumps({"git": {"sha1": commit()}}))

    # With their versions, the folders have the names that a panic's message has in the downloads.
    run("cargo", "vendor", "--quiet", "--locked", "--versioned-dirs", folder / "vendor")
    for crate in UNDER_THE_LGPL:
        (sums,) = folder.glob(f"vendor/{crate}-[0-9]*/.cargo-checksum.json")
        # Cargo refuses to build if a file that is listed here has changed.
        sums.write_text(json.dumps(json.loads(sums.read_bytes()) | {"files": {}}))
    with (folder / ".cargo/config.toml").open("a") as configuration:
        configuration.write(CONFIGURATION)
    write_tar(out / f"{folder.name}.tar.gz", folder)
