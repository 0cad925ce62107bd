"""The wheel, installed in a fresh environment."""

import re
import sys
import unittest

from trial import CHECKOUT, program, run
from written import WHEEL, X86, download, new_folder, unpacked


class Wheel(unittest.TestCase):
    def test_auditwheel_agrees_with_its_tag(self) -> None:
        report = " ".join(run(sys.executable, "-m", "auditwheel", "show", download(WHEEL)).split())
        (glibc,) = re.findall(r'following platform tag: "manylinux_2_(\d+)_x86_64"', report)
        self.assertLessEqual(int(glibc), 28)

    def test_its_record_is_right(self) -> None:
        # Unlike pip, this program checks each file against the record.
        run(sys.executable, "-m", "wheel", "unpack", "--dest", new_folder(), download(WHEEL))

    def test_it_passes_the_python_tests_with_the_programs_of_the_archive(self) -> None:
        folder = new_folder()
        run(sys.executable, "-m", "venv", folder)
        python, tests = folder / "bin/python", CHECKOUT / "bindings/python/tests"
        run(python, "-m", "pip", "install", "--no-index", download(WHEEL))
        run(python, "-B", "-m", "unittest", "discover", "-s", tests, folder=folder)
        for name in ["primeseal", "primeseal-verify"]:
            run("cmp", folder / "bin" / name, program(unpacked(X86), name))
