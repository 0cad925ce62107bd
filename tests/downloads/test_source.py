"""Builds from the source archive, in another folder and with none of Cargo's downloads."""

import os
import sys
import unittest

from trial import program, run
from written import SOURCE, X86, commands_under, download, new_folder, unpacked


def offline() -> dict[str, str]:
    own = ["CARGO_TARGET_DIR", "PRIMESEAL_COMMIT"]
    inherited = {name: value for name, value in os.environ.items() if name not in own}
    return inherited | {"CARGO_HOME": str(new_folder()), "CARGO_NET_OFFLINE": "true"}


class Source(unittest.TestCase):
    def test_a_second_build_of_the_verifier_has_the_same_bytes(self) -> None:
        folder = unpacked(SOURCE)
        run(
            sys.executable, "downloads/build.py", "--verifier", folder=folder, environment=offline()
        )
        rebuilt = folder / "target/dist-verifier/x86_64-linux/primeseal-verify"
        run("cmp", rebuilt, program(unpacked(X86), "primeseal-verify"))

    def test_the_guide_links_the_prover_with_a_changed_gmp(self) -> None:
        folder, mark = new_folder(), "This GMP has been changed"
        (folder / download(SOURCE).name).symlink_to(download(SOURCE))
        change = (
            f"sed -i 's/GNU MP: Cannot allocate/{mark}/' vendor/gmp-mpfr-sys-*/gmp-*-c/memory.c"
        )
        script = commands_under("Licences").replace("# Change", f"{change} #")
        # The link is what counts here, and optimising takes minutes.
        quick = {"CARGO_PROFILE_RELEASE_OPT_LEVEL": "0", "CFLAGS": "-O0"}
        run("sh", "-ec", script, folder=folder, environment=offline() | quick)
        (prover,) = folder.glob("*/target/release/primeseal")
        self.assertTrue(mark.encode() in prover.read_bytes())
        self.assertIn(
            "proved",
            run(prover, "audit", "fixtures/tables/gostin-1995.csv", folder=prover.parents[2]),
        )
        first = run(program(unpacked(X86), "primeseal"), "--version")
        self.assertEqual(run(prover, "--version"), first)
