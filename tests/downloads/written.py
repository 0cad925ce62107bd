"""The files that `make dist` has written, and their contents outside the checkout."""

import atexit
import os
import re
import shutil
import tempfile
from functools import cache
from pathlib import Path

from trial import CHECKOUT, unpack

TARGET = CHECKOUT / os.environ.get("CARGO_TARGET_DIR", "target")
DIST = TARGET / "dist"

X86 = "*-x86_64-linux.tar.gz"
ARM = "*-aarch64-linux.tar.gz"
WINDOWS = "*-x86_64-windows.zip"
WHEEL = "*-manylinux_2_28_x86_64.whl"
SOURCE = "*-source.tar.gz"
PAGE = "verify.html"


def download(pattern: str) -> Path:
    found = list(DIST.glob(pattern))
    if len(found) != 1:
        raise AssertionError(f"{DIST} has {len(found)} files like {pattern}; run `make dist`")
    return found[0]


def new_folder() -> Path:
    folder = tempfile.mkdtemp()
    atexit.register(shutil.rmtree, folder)
    return Path(folder)


@cache
def unpacked(pattern: str) -> Path:
    return unpack(download(pattern), new_folder())


def commands_under(heading: str) -> str:
    """The first block of commands in a section of the guide."""
    section = (CHECKOUT / "docs/install.md").read_text().split(f"\n## {heading}\n")[1]
    blocks: list[str] = re.findall(r"```sh\n(.*?)```", section, re.DOTALL)
    return blocks[0]
