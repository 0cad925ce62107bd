"""What the files hold, and what they need of a system."""

import base64
import re
import tarfile
import time
import unittest
import zipfile
from pathlib import Path

from trial import CHECKOUT, program, run
from written import ARM, DIST, PAGE, SOURCE, TARGET, WHEEL, WINDOWS, X86, download, unpacked

PROGRAMS = ["primeseal", "primeseal-verify"]
GLIBC = r"lib(c|m|dl|pthread|rt|util)\.so\.\d|ld-linux-.*"
PARTS_OF_WINDOWS = (
    r"(advapi32|bcrypt|bcryptprimitives|kernel32|msvcrt|ntdll|psapi|shell32|user32|userenv|ws2_32"
    r"|api-ms-win-core-.*)\.dll"
)


def in_wheel(ending: str) -> bytes:
    with zipfile.ZipFile(download(WHEEL)) as wheel:
        (name,) = (name for name in wheel.namelist() if name.endswith(ending))
        return wheel.read(name)


class Contents(unittest.TestCase):
    def test_the_checksums_cover_each_file(self) -> None:
        names = sorted(download(it).name for it in [X86, ARM, WINDOWS, WHEEL, SOURCE, PAGE])
        checked = run("sha256sum", "--check", "--strict", "SHA256SUMS", folder=DIST)
        self.assertEqual([line.split(":")[0] for line in checked.splitlines()], names)
        self.assertEqual({path.name for path in DIST.iterdir()}, {*names, "SHA256SUMS"})

    def test_archives_have_one_order_one_time_and_no_owner(self) -> None:
        times: set[tuple[int, ...]] = set()
        for pattern in [X86, ARM, SOURCE]:
            self.assertEqual(download(pattern).read_bytes()[3:8], bytes(5), "gzip's name and time")
            with tarfile.open(download(pattern)) as tar:
                entries = tar.getmembers()
            paths = [Path(entry.name) for entry in entries]
            self.assertEqual(paths, sorted(paths))
            self.assertEqual(
                {(it.uid, it.gid, it.uname, it.gname) for it in entries}, {(0, 0, "", "")}
            )
            self.assertEqual({entry.mode for entry in entries}, {0o644, 0o755})
            # A zip has only even seconds.
            times |= {time.gmtime(entry.mtime // 2 * 2)[:6] for entry in entries}
        for pattern in [WINDOWS, WHEEL]:
            with zipfile.ZipFile(download(pattern)) as packed:
                times |= {entry.date_time for entry in packed.infolist()}
        self.assertEqual(len(times), 1, times)

    def test_no_program_holds_a_path_of_the_builder(self) -> None:
        page = download(PAGE).read_text().split('type="application/octet-stream">')[1]
        contents = {PAGE: base64.b64decode(page.split("<")[0]), WHEEL: in_wheel(".so")}
        for pattern in [X86, ARM, WINDOWS]:
            contents |= {
                pattern + it: program(unpacked(pattern), it).read_bytes() for it in PROGRAMS
            }
        paths = [
            f"{CHECKOUT}/",
            f"{TARGET}/",
            f"{Path.home()}/",
            ".cargo/",
            ".rustup/",
            "registry/src",
        ]
        for name, content in contents.items():
            self.assertTrue(b"/crates/" in content, f"{name} names no crate's file")
            self.assertEqual([path for path in paths if path.encode() in content], [], name)

    def test_linux_programs_need_only_glibc_2_28(self) -> None:
        for path in [program(unpacked(it), name) for it in [X86, ARM] for name in PROGRAMS]:
            dynamic = run("readelf", "--wide", "--dynamic", "--version-info", "--dyn-syms", path)
            libraries = re.findall(r"\(NEEDED\).*\[(.*)\]", dynamic)
            self.assertIn("libc.so.6", libraries)
            self.assertEqual([it for it in libraries if not re.fullmatch(GLIBC, it)], [], path)
            self.assertNotRegex(dynamic, r"\(R(UN)?PATH\)|GLIBC_[A-Z]")
            self.assertLessEqual(max(map(int, re.findall(r"GLIBC_2\.(\d+)", dynamic))), 28, path)
            # The linker has its own copies of these, which are slower than glibc's.
            for routine in ["memcpy", "memmove", "memset"]:
                self.assertTrue(f"UND {routine}@" in dynamic, f"{path} has its own {routine}")

    def test_windows_programs_need_only_windows(self) -> None:
        for name in PROGRAMS:
            headers = run("objdump", "--private-headers", program(unpacked(WINDOWS), name))
            libraries = re.findall(r"dll name: (.*)", headers.lower())
            self.assertIn("kernel32.dll", libraries)
            self.assertEqual([it for it in libraries if not re.fullmatch(PARTS_OF_WINDOWS, it)], [])

    def test_each_copy_of_the_prover_has_its_licences(self) -> None:
        wanted = {
            "NOTICE.txt": ["GMP", "Lesser General Public License", download(SOURCE).name],
            "COPYING.LESSERv3": ["GNU LESSER GENERAL PUBLIC LICENSE", "Version 3"],
            "COPYINGv3": ["GNU GENERAL PUBLIC LICENSE", "Version 3"],
            "LICENSES.txt": [
                (CHECKOUT / "LICENSE-MIT").read_text().strip(),
                "Microsoft Corporation, Daan Leijen",
                "The Rust Project Developers",
                "\nrayon ",
            ],
        }
        for name, parts in wanted.items():
            copies = {it: next(unpacked(it).rglob(name)).read_text() for it in [X86, ARM, WINDOWS]}
            for pattern, text in (copies | {WHEEL: in_wheel(f"/{name}").decode()}).items():
                self.assertEqual([part for part in parts if part not in text], [], pattern)

    def test_the_notice_names_every_crate_under_the_lgpl(self) -> None:
        papers = unpacked(X86) / "share/doc/primeseal"
        licences = (papers / "LICENSES.txt").read_text()
        crates = set(re.findall(r"^(\S+) \S+ \(.*GPL.*\): ", licences, re.MULTILINE))
        self.assertEqual(crates, {"gmp-mpfr-sys", "rug"})
        self.assertIn("rug and gmp-mpfr-sys", (papers / "NOTICE.txt").read_text())
