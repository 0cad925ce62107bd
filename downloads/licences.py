"""The notice and the licences that go with a copy of the prover."""

import shutil
from pathlib import Path

from notices import notices
from platforms import Platform
from project import commit, folder_of, package, release_name
from toolchain import Toolchain


def write_licences(folder: Path, crate: str, platform: Platform, tools: Toolchain) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    template = Path(__file__).with_name("NOTICE.txt").read_text()
    notice = template.format(
        release=release_name(), platform=platform.name, commit=commit(), rustc=tools.rustc("-V")
    )
    (folder / "NOTICE.txt").write_text(notice)
    # Each crate of the verifier is in the prover too.
    (folder / "LICENSES.txt").write_bytes(notices(crate, platform.triple, tools.licences).encode())
    (gmp,) = folder_of(package("gmp-mpfr-sys", platform.triple)).glob("gmp-*-c")
    for name in ["COPYING.LESSERv3", "COPYINGv3"]:
        shutil.copyfile(gmp / name, folder / name)
