"""Compiles the programs and the Python module, checks the GMP in them, and strips them."""

import json
import re
import sys
from pathlib import Path

from platforms import Platform
from project import WORK, run
from toolchain import Toolchain

# Routines that a GMP has only with its assembly and, on x86-64, with a choice at run time.
GMP_KERNELS = {
    "x86_64": ["cpuvec_init", "mul_basecase_zen", "mul_basecase_coreihwl", "mul_basecase_coreibwl"],
    "aarch64": ["addlsh1_n"],
}

# The flags of a GMP that every processor of its kind can run.
PORTABLE_FLAG = re.compile(r"(?!-march=|-mcpu=).*|-march=armv8-a")


def build_verifier(platform: Platform, tools: Toolchain, folder: Path) -> Path:
    """Alone, so that the prover's crates turn on no feature in it, and it can be rebuilt alone."""
    built = cargo_build(platform, tools, "-p", "primeseal-verify")
    name = platform.program("primeseal-verify")
    return strip(tools, built / name, folder / name)


def build_prover(platform: Platform, tools: Toolchain, folder: Path, module: Path | None) -> Path:
    """The module, if it has a place to go, is built in the same run, from the same library."""
    choice = ["-p", "primeseal", "--features", "gmp-mpfr-sys/force-cross"]
    if module:
        choice += ["-p", "primeseal-python", "--features", "primeseal-python/module"]
    built = cargo_build(platform, tools, *choice)
    name = platform.program("primeseal")
    places = {name: folder / name} | ({"libprimeseal_python.so": module} if module else {})
    for file, place in places.items():
        check_kernels(platform, built / file)
        strip(tools, built / file, place)
    return folder / name


def cargo_build(platform: Platform, tools: Toolchain, *choice: str) -> Path:
    """Gives the folder of the results."""
    command = ["cargo", "build", "--locked", "--release", "--target", platform.triple, *choice]
    printed = run(
        *command, "--message-format=json-render-diagnostics", environment=tools.environment
    )
    for message in map(json.loads, printed.splitlines()):
        if message["reason"] == "build-script-executed" and "gmp-mpfr-sys" in message["package_id"]:
            check_flags(Path(message["out_dir"], "include/gmp.h"))
    return WORK / platform.triple / "release"


def check_flags(header: Path) -> None:
    if not header.exists():
        sys.exit(f"{header} is missing: a download needs its own GMP, not the system's")
    flags = header.read_text().split('#define __GMP_CFLAGS "')[1].split('"')[0].split()
    if "-O2" not in flags or not all(map(PORTABLE_FLAG.fullmatch, flags)):
        sys.exit(f"{header}: GMP is unoptimised, or for some processors only: {' '.join(flags)}")


def check_kernels(platform: Platform, program: Path) -> None:
    content = program.read_bytes()
    for kernel in GMP_KERNELS[platform.processor]:
        if f"__gmpn_{kernel}\0".encode() not in content:
            sys.exit(f"{program}: its GMP lacks mpn_{kernel}, and would be slow")


def strip(tools: Toolchain, program: Path, place: Path) -> Path:
    # It comes with rustc, and knows the files of every platform.
    objcopy = Path(tools.rustc("--print", "target-libdir")).with_name("bin") / "rust-objcopy"
    place.parent.mkdir(parents=True, exist_ok=True)
    llvm = str(Path(tools.rustc("--print", "sysroot"), "lib"))
    search = {"LD_LIBRARY_PATH": llvm, "DYLD_FALLBACK_LIBRARY_PATH": llvm}
    run(objcopy, "--strip-all", program, place, environment=tools.environment | search)
    return place
