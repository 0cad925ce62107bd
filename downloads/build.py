"""Writes the downloads to target/dist/. `make dist` calls it, and docs/install.md describes them."""

import argparse
import hashlib
import shutil
import tempfile
from pathlib import Path

import toolchain
from bundle import write_bundle
from platforms import PLATFORMS
from programs import build_verifier
from project import ROOT, TARGET, WORK, commit, run
from source import write_source

USUAL_PARTS = ["x86_64-linux", "aarch64-linux", "x86_64-windows", "page", "source"]


def write_page(out: Path) -> None:
    toolchain.install("openssl")
    tools = toolchain.for_rust("wasm32-unknown-unknown")
    run(ROOT / "bindings/web/build", environment=tools.environment)
    shutil.copy(WORK / "web/verify.html", out)


def write_all(parts: list[str]) -> None:
    """The old files stay until all the new ones are made, so the folder is never of two builds."""
    WORK.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=WORK) as temporary:
        stage, out = Path(temporary), Path(temporary, "dist")
        out.mkdir()
        for part in dict.fromkeys(parts):
            if part == "page":
                write_page(out)
            elif part == "source":
                write_source(out, stage)
            else:
                write_bundle(out, stage, PLATFORMS[part])
        files = sorted(out.iterdir())
        sums = "".join(
            f"{hashlib.sha256(it.read_bytes()).hexdigest()}  {it.name}\n" for it in files
        )
        (out / "SHA256SUMS").write_text(sums)
        shutil.rmtree(TARGET / "dist", ignore_errors=True)
        out.rename(TARGET / "dist")
    print(f"{sums}wrote these to {TARGET / 'dist'}, from the commit {commit()}")


def write_verifier(name: str) -> None:
    platform = PLATFORMS[name]
    folder = TARGET / "dist-verifier" / name
    print(f"wrote {build_verifier(platform, toolchain.for_platform(platform), folder)}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--verifier", action="store_true", help="build primeseal-verify alone")
    parser.add_argument("parts", nargs="*", metavar="PART")
    arguments = parser.parse_args()
    known = [*PLATFORMS] if arguments.verifier else [*PLATFORMS, "page", "source"]
    for part in set(arguments.parts) - set(known):
        parser.error(f"{part} is none of these parts: {', '.join(known)}")
    if arguments.verifier:
        for name in arguments.parts or USUAL_PARTS[:1]:
            write_verifier(name)
    else:
        write_all(arguments.parts or USUAL_PARTS)


if __name__ == "__main__":
    main()
