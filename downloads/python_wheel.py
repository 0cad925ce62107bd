"""Packs the wheel from files that are already built, which maturin cannot do."""

import base64
import hashlib
import re
import shutil
from collections.abc import Iterable
from pathlib import Path

from archives import files_below, write_zip
from licences import write_licences
from platforms import OLDEST_GLIBC, Platform
from project import ROOT, package, release_name
from toolchain import Toolchain

# Where in the wheel's folder the compiled module must be.
MODULE = "primeseal/_native.abi3.so"


def write_wheel(
    out: Path, folder: Path, programs: Iterable[Path], platform: Platform, tools: Toolchain
) -> None:
    sources, skipped = ROOT / "bindings/python/primeseal", shutil.ignore_patterns("__pycache__")
    shutil.copytree(sources, folder / "primeseal", ignore=skipped, dirs_exist_ok=True)
    scripts = folder / f"{release_name()}.data/scripts"
    scripts.mkdir(parents=True)
    for program in programs:
        shutil.copy(program, scripts)

    about = folder / f"{release_name()}.dist-info"
    write_licences(about / "licenses", "primeseal-python", platform, tools)
    crate = package("primeseal-python")
    (minor,) = re.findall(r"'abi3-py3(\d+)'", str(crate["dependencies"]))
    tag = f"cp3{minor}-abi3-manylinux_{OLDEST_GLIBC.replace('.', '_')}_{platform.processor}"
    (about / "METADATA").write_text(
        f"Metadata-Version: 2.4\nName: primeseal\nVersion: {crate['version']}\n"
        f"Summary: {crate['description']}\nRequires-Python: >=3.{minor}\n"
        + "".join(f"License-File: {path.name}\n" for path in files_below(about / "licenses"))
    )
    (about / "WHEEL").write_text(
        f"Wheel-Version: 1.0\nGenerator: primeseal\nRoot-Is-Purelib: false\nTag: {tag}\n"
    )

    files, record = files_below(folder), about / "RECORD"
    lines = [f"{path.relative_to(folder)},{digest(path)},{path.stat().st_size}\n" for path in files]
    record.write_text("".join(lines) + f"{record.relative_to(folder)},,\n")
    write_zip(out / f"{release_name()}-{tag}.whl", folder, [*files, record])


def digest(path: Path) -> str:
    encoded = base64.urlsafe_b64encode(hashlib.sha256(path.read_bytes()).digest())
    return f"sha256={encoded.decode().rstrip('=')}"
