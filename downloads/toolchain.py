"""Installs the compilers for a platform, and sets them to write the same bytes in any folder."""

import os
import re
import shlex
import sys
import sysconfig
from dataclasses import dataclass, field
from importlib import metadata
from pathlib import Path

from platforms import OLDEST_GLIBC, OLDEST_MACOS, Platform
from project import ROOT, WORK, commit, folder_of, packages, run

# These could tie the code to the builder's processor.
OWN_SETTINGS = re.compile(r"(HOST_|TARGET_)?(CC|CFLAGS|CPPFLAGS|LDFLAGS|RUSTFLAGS|ABI)(_.*)?")

# Asked to strip the debugging data, Zig strips the symbols too, and those are yet to be checked.
KEEP_SYMBOLS = """for word; do
  shift
  [ "$word" = -Wl,--strip-debug ] || set -- "$@" "$word"
done
"""


@dataclass
class Toolchain:
    environment: dict[str, str]
    # The licences of the C run-time code that it links in.
    licences: dict[str, Path] = field(default_factory=dict)
    # What runs the platform's programs here, if they need it.
    emulator: list[str] = field(default_factory=list)

    def rustc(self, *arguments: str) -> str:
        return run("rustc", *arguments, environment=self.environment).strip()


def install(*debian_packages: str) -> None:
    sys.stderr.write(run(ROOT / "scripts/install-missing", *debian_packages))


def host() -> str:
    return run("rustc", "--print", "host-tuple").strip()


def for_rust(triple: str, *flags: str) -> Toolchain:
    """For code without C."""
    environment = {name: it for name, it in os.environ.items() if not OWN_SETTINGS.fullmatch(name)}
    if triple != host():
        environment["PATH"] = run(ROOT / "scripts/rust-for", triple).strip()
    tools = Toolchain(environment)
    rust_commit = tools.rustc("-vV").split("commit-hash: ")[1].split()[0]
    crates = {folder_of(crate).parent for crate in packages(triple) if crate["source"]}
    # Of two prefixes that match, the later counts.
    names = {
        ROOT: "/primeseal",
        WORK: "/build",
        **dict.fromkeys(sorted(crates), "/crates"),
        Path(tools.rustc("--print", "sysroot"), "lib/rustlib/src/rust"): f"/rustc/{rust_commit}",
    }
    renaming = [f"--remap-path-prefix={path}={name}" for path, name in names.items()]
    environment.update(
        CARGO_ENCODED_RUSTFLAGS="\x1f".join([*renaming, *flags]),
        CARGO_INCREMENTAL="0",
        CARGO_TARGET_DIR=str(WORK),
        PRIMESEAL_COMMIT=commit(),
    )
    return tools


def for_platform(platform: Platform) -> Toolchain:
    install("build-essential", "m4")
    tools = {"linux": for_linux, "windows": for_windows, "macos": for_macos}[platform.system](
        platform
    )
    tools.environment.update(
        {
            f"CC_{platform.triple.replace('-', '_')}": tools.environment["CC"],
            "CC_FOR_BUILD": "cc",
            # The user's cache may hold a GMP that was changed, or built in another way.
            "GMP_MPFR_SYS_CACHE": str(WORK / "gmp"),
            "PYO3_BUILD_EXTENSION_MODULE": "1",
            "PYO3_NO_PYTHON": "1",
            # mimalloc keeps the time at which it was compiled.
            "SOURCE_DATE_EPOCH": "0",
        }
    )
    return tools


def for_linux(platform: Platform) -> Toolchain:
    """Zig links against an old glibc, and cargo-zigbuild adapts the arguments of rustc to it."""
    if host() not in ["x86_64-unknown-linux-gnu", platform.triple]:
        sys.exit(f"{platform.name} is built on itself or on x86_64-linux, and not on {host()}")
    zig = metadata.distribution("ziglang")
    target = f"{platform.processor}-linux-gnu.{OLDEST_GLIBC}"
    # GMP is cached under this name, and keeps it in its header, so it has a version and no path.
    compiler = WORK / "compilers" / f"zig-{zig.version}-{target}"
    adapter = shlex.quote(str(Path(sysconfig.get_path("scripts"), "cargo-zigbuild")))
    compiler.parent.mkdir(parents=True, exist_ok=True)
    # Left alone, Zig adds debugging data, and checks that name the source's path.
    options = f"-target {target} -g0 -fno-sanitize=all"
    compiler.write_text(f'#!/bin/sh\n{KEEP_SYMBOLS}exec {adapter} zig cc -- {options} "$@"\n')
    compiler.chmod(0o755)

    # Zig's run-time library would take the place of glibc's memcpy, exp and log.
    tools = for_rust(platform.triple, f"-Clinker={compiler.name}", "-Clink-arg=-rtlib=none")
    zig_folder = Path(str(zig.locate_file("ziglang")))
    tools.environment.update(
        CC=compiler.name,
        CARGO_ZIGBUILD_ZIG_PATH=str(zig_folder / "zig"),
        CARGO_ZIGBUILD_ZIG_VERSION=zig.version,
        CARGO_ZIGBUILD_CACHE_DIR=str(WORK / "zig"),
        PATH=f"{compiler.parent}:{tools.environment['PATH']}",
        ZIG_GLOBAL_CACHE_DIR=str(WORK / "zig"),
        ZIG_LOCAL_CACHE_DIR=str(WORK / "zig"),
    )
    tools.licences = {
        "Zig's run-time library": zig_folder / "LICENSE",
        "LLVM's libunwind": zig_folder / "lib/libunwind/LICENSE.TXT",
    }
    if platform.processor == "aarch64" and platform.triple != host():
        install("qemu-user", "libc6-arm64-cross")
        tools.emulator = ["qemu-aarch64", "-L", "/usr/aarch64-linux-gnu"]
    return tools


def for_windows(platform: Platform) -> Toolchain:
    install("gcc-mingw-w64-x86-64")
    compiler = "x86_64-w64-mingw32-gcc"
    tools = for_rust(
        platform.triple, f"-Clinker={compiler}", "-Clink-arg=-Wl,--no-insert-timestamp"
    )
    tools.environment["CC"] = compiler
    tools.licences = {"MinGW-w64's run-time": Path("/usr/share/doc/mingw-w64-common/copyright")}
    return tools


def for_macos(platform: Platform) -> Toolchain:
    if platform.triple != host():
        sys.exit(f"{platform.name} is built on such a Mac only, and this machine is {host()}")
    tools = for_rust(platform.triple)
    tools.environment.update(CC="cc", MACOSX_DEPLOYMENT_TARGET=OLDEST_MACOS)
    return tools
