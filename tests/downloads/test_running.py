"""The programs of each archive, unpacked outside the checkout."""

import hashlib
import os
import shutil
import unittest
from pathlib import Path

from trial import CHECKOUT, PORTABLE, payload, program, run
from written import ARM, DIST, TARGET, WINDOWS, X86, commands_under, download, new_folder, unpacked


def qemu(processor: str, *options: str) -> list[str]:
    """By its path, as the programs get no search path."""
    return [shutil.which(f"qemu-{processor}") or f"qemu-{processor}", *options]


class Running(unittest.TestCase):
    portable_payload: str

    @classmethod
    def setUpClass(cls) -> None:
        cls.portable_payload = payload(unpacked(X86), PORTABLE)

    def test_this_processor_gets_its_fastest_path(self) -> None:
        flags = set(Path("/proc/cpuinfo").read_text().split())
        path = "avx512-ifma" if "avx512ifma" in flags else "avx2" if "avx2" in flags else "portable"
        version = run(program(unpacked(X86), "primeseal"), "--version", environment={})
        self.assertIn(f"(arithmetic: {path})", version)
        named = payload(unpacked(X86), {"PRIMESEAL_ARITH": path})
        self.assertEqual(payload(unpacked(X86), {}), named)

    def test_older_processors_get_the_path_that_they_can_run(self) -> None:
        for model, path in [
            ("Opteron_G1", "portable"),
            ("Nehalem", "portable"),
            ("Haswell", "avx2"),
        ]:
            with self.subTest(model):
                emulator = qemu("x86_64", "-cpu", model)
                version = run(
                    *emulator, program(unpacked(X86), "primeseal"), "--version", environment={}
                )
                self.assertIn(f"(arithmetic: {path})", version)
                found = payload(unpacked(X86), {}, emulator)
                self.assertEqual(found, payload(unpacked(X86), {"PRIMESEAL_ARITH": path}))

    def test_the_first_arm_processors_give_the_same_payload(self) -> None:
        emulator = qemu("aarch64", "-cpu", "cortex-a53", "-L", "/usr/aarch64-linux-gnu")
        self.assertEqual(payload(unpacked(ARM), {}, emulator), self.portable_payload)

    def test_windows_passes_its_end_to_end_tests_and_gives_the_same_payload(self) -> None:
        run("make", "test-windows", f"EXE={unpacked(WINDOWS)}", folder=CHECKOUT)
        # That has left a Wine in which Rust's programs start.
        wine = {"WINEPREFIX": str(TARGET / "windows/prefix"), "WINEDEBUG": "-all"}
        found = payload(unpacked(WINDOWS), wine | PORTABLE, [shutil.which("wine") or "wine"])
        self.assertEqual(found, self.portable_payload)

    def test_both_programs_name_the_commit_of_the_notice(self) -> None:
        notice = (unpacked(X86) / "share/doc/primeseal/NOTICE.txt").read_text()
        commit = notice.split("the commit ")[1].split()[0]
        self.assertRegex(commit, r"^[0-9a-f]{40}(-modified)?$")
        for name in ["primeseal", "primeseal-verify"]:
            self.assertIn(f"\ncommit: {commit}\n", run(program(unpacked(X86), name), "--version"))

    def test_the_guide_installs_programs_man_pages_and_completions(self) -> None:
        home = new_folder()
        search_path = f"{home}/.local/bin:{os.environ['PATH']}"

        def shell(name: str, script: str) -> str:
            return run(
                name,
                "-c",
                script,
                folder=DIST,
                environment={"HOME": str(home), "PATH": search_path},
            )

        self.assertIn("proved: 2^127-1 is prime", shell("sh", "set -e\n" + commands_under("Linux")))
        self.assertIn("--trust", shell("sh", "man primeseal-verify"))
        self.assertIn("--budget", shell("sh", "man primeseal-search-fermat"))
        self.assertIn("certify", shell("fish", "complete -C 'primeseal cert'"))
        self.assertIn("--trust", shell("fish", "complete -C 'primeseal-verify --tr'"))
        for name in ["primeseal", "primeseal-verify"]:
            script = f". ~/.local/share/bash-completion/completions/{name}; complete -p {name}"
            self.assertIn("-F _primeseal", shell("bash", script))
            script = "fpath+=(~/.local/share/zsh/site-functions); autoload compinit; compinit -u -D"
            self.assertEqual(shell("zsh", f"{script}; echo $_comps[{name}]"), f"_{name}\n")

    def test_arm_has_the_same_man_pages_and_completions(self) -> None:
        run("diff", "-r", "--exclude=doc", unpacked(X86) / "share", unpacked(ARM) / "share")

    def test_the_script_in_each_archive_fetches_it(self) -> None:
        environment = {"PATH": os.environ["PATH"], "PRIMESEAL_CACHE": str(new_folder())}
        for pattern in [X86, ARM, WINDOWS]:
            archive, script = download(pattern), next(unpacked(pattern).rglob("fetch-primeseal"))
            checksum = hashlib.sha256(archive.read_bytes()).hexdigest()
            folder = run("sh", script, archive.as_uri(), checksum, environment=environment).strip()
            prover = program(unpacked(pattern), "primeseal")
            run("cmp", prover, Path(folder, prover.name))
