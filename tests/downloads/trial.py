"""Has the programs of an archive certify tables and verify the result, and prints the payload's id.

It runs on every system, for the workflow. The tests use its parts.
"""

import argparse
import os
import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Mapping, Sequence
from pathlib import Path

CHECKOUT = Path(__file__).resolve().parents[2]
INPUTS = {
    "cunningham.txt": (CHECKOUT / "fixtures/release-1/inputs/cunningham.txt").read_bytes(),
    # Elliptic curves prove this one, and their class polynomials need floating point.
    "prime.txt": b"10^149+183 is prime\n",
}
EXPECTED = ["Phi(67,2) = 193707721 * 761838257287", "10^149+183 is prime"]

# The search for a proof depends on the arithmetic path, and every processor has this one.
PORTABLE = {"PRIMESEAL_ARITH": "portable"}


def run(
    *command: str | Path, folder: Path | None = None, environment: Mapping[str, str] | None = None
) -> str:
    """What a command prints. It must succeed."""
    done = subprocess.run(command, check=False, cwd=folder, env=environment, capture_output=True)
    printed, errors = (text.decode(errors="replace") for text in [done.stdout, done.stderr])
    if done.returncode != 0:
        raise AssertionError(f"exit {done.returncode} from {command}:\n{printed}{errors[-4000:]}")
    return printed


def unpack(archive: Path, place: Path) -> Path:
    """Gives the one folder that the archive holds."""
    shutil.unpack_archive(archive, place)
    (folder,) = place.iterdir()
    return folder


def program(folder: Path, name: str) -> Path:
    for_windows = folder / f"{name}.exe"
    return for_windows if for_windows.exists() else folder / "bin" / name


def payload(
    folder: Path, environment: Mapping[str, str], emulator: Sequence[str | Path] = ()
) -> str:
    """The id of what the unpacked programs certify and verify, with no other environment."""
    with tempfile.TemporaryDirectory() as work:

        def start(name: str, *arguments: str) -> str:
            command = [*emulator, program(folder, name), *arguments]
            return run(*command, folder=Path(work), environment=environment)

        for name, content in INPUTS.items():
            Path(work, name).write_bytes(content)
        start("primeseal", "keygen", "-o", "key")
        start("primeseal", "certify", *INPUTS, "--key", "key", "-o", "table.seal")
        demands = [word for claim in EXPECTED for word in ["--expect", claim]]
        verdicts = start("primeseal-verify", "table.seal", "--trust", "key.pub", *demands)
    found: list[str] = re.findall(r"certificate ([0-9a-f]{64})", verdicts)
    return found[0]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("archive", type=Path)
    parser.add_argument("--expect", metavar="ID", help="fail if the payload is another")
    arguments = parser.parse_args()
    # No program starts on Windows without this.
    least = {name: os.environ[name] for name in ["SYSTEMROOT"] if name in os.environ}
    with tempfile.TemporaryDirectory() as place:
        folder = unpack(arguments.archive, Path(place))
        payload(folder, least)
        found = payload(folder, least | PORTABLE)
    if arguments.expect not in [None, found]:
        sys.exit(f"{arguments.archive} gives the payload {found}, and not {arguments.expect}")
    print(found)


if __name__ == "__main__":
    main()
