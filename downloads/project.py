"""The checkout that the downloads are made from."""

import json
import os
import shlex
import subprocess
import sys
from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[1]
TARGET = ROOT / os.environ.get("CARGO_TARGET_DIR", "target")
WORK = TARGET / "dist-build"
IS_REPOSITORY = (ROOT / ".git").exists()

# In unpacked sources this names the commit, for `verifier/build.rs` too.
COMMIT_NOTE = "verifier/.cargo_vcs_info.json"


def run(*command: str | Path, environment: Mapping[str, str] | None = None) -> str:
    """What a command prints, when run at the top of the checkout. Its failure ends the build."""
    words = [str(word) for word in command]
    try:
        done = subprocess.run(words, check=False, cwd=ROOT, env=environment, stdout=subprocess.PIPE)
    except OSError as error:
        sys.exit(f"cannot start {words[0]}: {error.strerror}")
    if done.returncode != 0:
        sys.exit(f"exit {done.returncode} from: {shlex.join(words)}")
    return done.stdout.decode()


@cache
def packages(triple: str | None = None) -> list[dict[str, Any]]:
    """What Cargo knows of the crates for a target, or of the workspace's own."""
    choice = ["--filter-platform", triple, "--all-features"] if triple else ["--no-deps"]
    metadata = run("cargo", "metadata", "--locked", "--format-version", "1", *choice)
    return list(json.loads(metadata)["packages"])


def package(name: str, triple: str | None = None) -> dict[str, Any]:
    return next(found for found in packages(triple) if found["name"] == name)


def folder_of(crate: Mapping[str, Any]) -> Path:
    return Path(crate["manifest_path"]).parent


def release_name() -> str:
    return f"primeseal-{package('primeseal')['version']}"


@cache
def commit() -> str:
    if given := os.environ.get("PRIMESEAL_COMMIT"):
        return given
    if IS_REPOSITORY:
        suffix = "-modified" if run("git", "status", "--porcelain", "-unormal") else ""
        return run("git", "rev-parse", "HEAD").strip() + suffix
    note = ROOT / COMMIT_NOTE
    return json.loads(note.read_bytes())["git"]["sha1"] if note.exists() else "unknown"


@cache
def commit_time() -> int:
    """Seconds since 1970. The source archive gives this time to each of its files."""
    if IS_REPOSITORY:
        return int(run("git", "log", "-1", "--no-show-signature", "--format=%ct"))
    return int((ROOT / "Cargo.toml").stat().st_mtime)
