"""The installed wheel, as a user has it. `make test-python` runs this outside the checkout."""

import copy
import doctest
import json
import math
import multiprocessing
import os
import pickle
import re
import signal
import subprocess
import sys
import tempfile
import threading
import time
import unittest
from datetime import timedelta
from pathlib import Path
from xml.etree import ElementTree

import primeseal

CHECKOUT = Path(__file__).resolve().parents[3]
FIXTURES = CHECKOUT / "fixtures"
RSA_100 = (
    37975227936943673922808872755445627854565536638199
    * 40094690950920881030683735292761468389214899724061
)


def run(program, *arguments):
    command = [Path(sys.executable).with_name(program), *arguments]
    return subprocess.run(command, capture_output=True, text=True, check=False)


class InAFolder(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def write(self, name, content):
        path = self.folder / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path


class Verdicts(InAFolder):
    def test_the_module_is_the_installed_one_with_its_types(self):
        folder = Path(primeseal.__file__).parent
        self.assertNotIn(CHECKOUT, folder.parents)
        self.assertLessEqual(
            {"py.typed", "_native.pyi", "_native.abi3.so"}, set(os.listdir(folder))
        )

    def test_the_examples_hold(self):
        self.assertEqual(doctest.testmod(primeseal), (0, 2))
        page = (CHECKOUT / "docs/python.md").read_text()
        os.symlink(FIXTURES, self.folder / "fixtures")
        self.addCleanup(os.chdir, os.getcwd())
        os.chdir(self.folder)
        examples = "\n".join(re.findall(r"```pycon\n(.*?)```", page, re.DOTALL))
        test = doctest.DocTestParser().get_doctest(examples, {}, "python.md", None, 0)
        failed, tried = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(test)
        self.assertEqual((failed, tried > 5), (0, True))

    def test_a_number_is_an_int_an_index_or_an_expression(self):
        class Index:
            def __index__(self):
                return 10**99 + 289

        for number in [10**99 + 289, Index(), "10^99+289", "(1<<127)-1", 2]:
            found = primeseal.prove(number)
            self.assertIs(found.proved, True)
            self.assertTrue(primeseal.verify(found.certificate).proved)
        for number in [2**67 - 1, 561, 1, 0, -7]:
            found = primeseal.prove(number)
            self.assertFalse(found.proved or found)
            self.assertEqual([line["verdict"] for line in found.verdicts], ["refuted"])

    def test_numbers_may_be_longer_than_python_prints(self):
        mersenne = 2**19937 - 1
        self.assertTrue(primeseal.prove(mersenne))
        self.assertEqual(primeseal.factor(-12 * mersenne).primes, {2: 2, 3: 1, mersenne: 1})

    def test_a_budget_leaves_a_cofactor(self):
        for budget in [0.2, "200ms", timedelta(seconds=0.2)]:
            found = primeseal.factor(9 * RSA_100, budget=budget, threads=1)
            self.assertEqual((found.proved, found.primes, found.cofactor), (False, {3: 2}, RSA_100))
            self.assertEqual(found.summary, "1 undecided")
        whole = primeseal.factor(math.factorial(20))
        self.assertEqual(math.prod(p**e for p, e in whole.primes.items()), math.factorial(20))
        self.assertEqual((whole.proved, whole.cofactor, primeseal.factor(1).primes), (True, 1, {}))

    def test_an_audit_has_the_lines_of_the_program(self):
        false = self.write("false.txt", "F5 = 641 * 6700417\n2^11-1 is prime\n")
        tables = [FIXTURES / "tables/gostin-1995.csv", FIXTURES / "gallery.seal", false]
        for path, proved in zip(tables, [True, True, False], strict=True):
            printed = run("primeseal", "audit", "--json", path).stdout.splitlines()[:-1]
            found = primeseal.audit(path)
            self.assertCountEqual(found.verdicts, map(json.loads, printed))
            self.assertEqual(found.proved, proved)
            self.assertTrue(primeseal.verify(found.certificate))

    def test_each_and_layout_say_how_to_read(self):
        path = str(self.write("proth.csv", "k,n\n3,189\n3,190\n"))
        found = primeseal.audit(path, each="{k}*2^{n}+1 is prime")
        self.assertEqual([line["verdict"] for line in found.verdicts], ["proved", "refuted"])
        with self.assertRaisesRegex(ValueError, "no layout is called"):
            primeseal.audit(path, layout="none such")

    def test_rows_lines_and_columns_can_be_left_out(self):
        text = "Queued: M11\nk,n,factor\n3,189,7\n3,190,7\n5,none,7\n"
        path = self.write("proth.csv", text)
        each = "{k}*2^{n}+1 is prime"
        self.assertFalse(primeseal.audit(path, each=each))
        found = primeseal.audit(
            path,
            each=each,
            where="n!=190",
            no_result="none",
            ignore="Queued",
            ignore_columns=["factor"],
        )
        self.assertEqual(found.summary, "1 proved, 1 skipped")

    def test_a_key_signs_and_the_demands_hold(self):
        mine, other = self.folder / "mine", self.folder / "other"
        for key in [mine, other]:
            self.assertEqual(run("primeseal", "keygen", "-o", key).returncode, 0)
        signed = primeseal.prove("M89", key=mine).certificate
        path = self.write("m89.seal", signed)
        self.assertEqual(run("primeseal-verify", path, "--trust", f"{mine}.pub").returncode, 0)
        self.assertTrue(primeseal.verify(path, trust=f"{mine}.pub", expect="2^89-1 is prime"))
        self.assertFalse(primeseal.verify(signed, trust=f"{other}.pub"))
        self.assertFalse(primeseal.verify(bytearray(signed), expect=["M107 is prime"]))
        self.assertEqual(
            primeseal.verify(signed[:-1] + bytes([signed[-1] ^ 1])).summary, "1 invalid"
        )

    def test_groups_are_certified_and_expected_by_name(self):
        curve = "y^2 = x^3 + 2*x + 2 mod 17"
        text = f"let p = 1019\np is a safe prime\n{curve} has 19 points\n"
        found = primeseal.certify(text.encode())
        self.assertEqual([it["kind"] for it in found.verdicts], ["safe-prime", "points"])
        wanted = ["let q = 509", "2*q+1 is a safe prime", f"let n = 19; {curve} has n points"]
        self.assertTrue(primeseal.verify(found.certificate, expect=wanted))
        self.assertFalse(primeseal.verify(found.certificate, expect=f"{curve} has 18 points"))

    def test_one_row_is_checked_or_cut_out(self):
        table = primeseal.certify(b"F5 = 641 * 6700417\nM89 is prime\nM107 is prime\n").certificate
        found = primeseal.verify(table, only="641 divides F5")
        self.assertEqual((found.proved, found.summary), (True, "1 proved, 1 skipped"))
        self.assertEqual(found.verdicts[1]["unchecked"], {"claims": 2, "proofs": 2})
        self.assertFalse(primeseal.verify(table, only=["M89 is prime", "643 divides F5"]))
        rows = primeseal.extract(table, ["F5 is composite", "2^89-1 is prime"])
        self.assertEqual(primeseal.verify(rows.certificate).summary, "2 proved")
        self.assertEqual(primeseal.extract(table, "F5 is prime").exit_code, 1)
        for claims in [[], "F5 is"]:
            self.assertRaises(ValueError, primeseal.extract, table, claims)

    def test_no_forgery_is_proved(self):
        forgeries = list((FIXTURES / "forged").glob("*.seal"))
        self.assertGreater(len(forgeries), 20)
        for path in forgeries:
            self.assertFalse(primeseal.verify(path).proved or primeseal.audit(path).proved, path)

    def test_bad_input_raises(self):
        for call in [
            lambda: primeseal.prove("2^^3"),
            lambda: primeseal.prove("7/2"),
            lambda: primeseal.prove("9^9^9^9"),
            lambda: primeseal.prove(7, budget="soon"),
            lambda: primeseal.prove(7, budget=-1),
            lambda: primeseal.prove(7, threads=0),
            lambda: primeseal.prove(7, method="guess"),
            lambda: primeseal.prove(7, key=self.write("key", "no key")),
            lambda: primeseal.factor(0),
            lambda: primeseal.audit(self.write("empty", "")),
            lambda: primeseal.verify(b"no certificate"),
            lambda: primeseal.verify(b"", expect="7 is prime"),
        ]:
            self.assertRaises(ValueError, call)
        self.assertRaises(TypeError, primeseal.prove, 7.0)
        self.assertRaises(TypeError, primeseal.verify, 7)
        self.assertRaises(FileNotFoundError, primeseal.audit, self.folder / "missing")

    def test_a_result_survives_pickle_and_copy(self):
        def parts(found):
            shown = type(found), found.proved, found.summary, found._repr_svg_()
            factors = getattr(found, "primes", None), getattr(found, "cofactor", None)
            return shown, factors, found.verdicts, found.certificate

        table = self.write("t.txt", "F5 = 641 * P7\n9 is prime\né is prime\n23 divides M11\n")
        for call in [
            lambda: primeseal.prove("10^99+289"),
            lambda: primeseal.factor(-12 * 2**67 + 12),
            lambda: primeseal.audit(table),
            lambda: primeseal.verify(FIXTURES / "gallery.seal", expect="9 is prime"),
            lambda: primeseal.verify(FIXTURES / "valid/searches.seal", budget="none"),
            lambda: primeseal.verify(FIXTURES / "valid/version-2.seal"),
        ]:
            # The copies are made first, as `verdicts` is kept once it is asked for.
            found = call()
            pickles = [pickle.dumps(found, it) for it in range(pickle.HIGHEST_PROTOCOL + 1)]
            for twin in [*map(pickle.loads, pickles), copy.deepcopy(found)]:
                self.assertEqual(parts(twin), parts(found))
        with self.assertRaisesRegex(ValueError, "pickled verdict"):
            pickle.loads(pickle.dumps(primeseal.prove(7)).replace(b"proved", b"proven"))

    def test_a_notebook_gets_a_picture_with_the_faults(self):
        def words(found):
            return " ".join(ElementTree.fromstring(found._repr_svg_()).itertext())

        self.assertIn("100 digits", words(primeseal.prove("10^99+289")))
        drawn = words(
            primeseal.audit(self.write("t.txt", "7 is prime\n9 is prime\n<b> is prime\n"))
        )
        self.assertIn("1 proved, 1 refuted, 1 unreadable", drawn)


class Commands(InAFolder):
    """Rust's are held to the program in the end-to-end tests."""

    TABLE = "F5 = 641 * 6700417\n10^49+9 is prime\n2^11-1 is prime\nF5 = 641 * 6700417\n"

    def setUp(self):
        super().setUp()
        self.addCleanup(os.chdir, os.getcwd())
        os.chdir(self.folder)

    def test_each_command_gives_the_file_of_the_program(self):
        self.assertEqual(primeseal.keygen("key"), Path("key.pub").read_text().rsplit(" ", 1)[0])
        self.write("table", self.TABLE)
        run("primeseal", "prove", "10^49+9", "M127", "-o", "primes.seal", "--unsigned")
        pari = primeseal.export("primes.seal", "pari", prime=10**49 + 9)
        self.write("pari", pari)
        inputs = ["table", "primes.seal", "table"]
        for command, found in {
            "prove 10^99+289": primeseal.prove("10^99+289", key="key"),
            "divides 643 F5": primeseal.divides(643, "F5", key="key"),
            "certify table": primeseal.certify("table", key="key"),
            "audit table primes.seal table": primeseal.audit(inputs, key="key"),
            "factor 2^193-1 --known table": primeseal.factor("2^193-1", known="table", key="key"),
            "table 10^n+1 --n 1..30": primeseal.table("10^n+1", range(1, 31), key="key"),
            "symbol 9091 --base 10": primeseal.symbol(9091, base=10, key="key"),
            "search fermat --n 7..40 --k 1..2000": primeseal.search_fermat(
                (7, 40), (1, 2000), key="key"
            ),
            "search trinomial --p 3..99 --below 5000": primeseal.search_trinomial(
                (3, 99), 5000, key="key"
            ),
            "search cyclotomic --n 1..50 --below 5000": primeseal.search_cyclotomic(
                (1, 50), 5000, key="key"
            ),
            "merge primes.seal pari": primeseal.merge(["primes.seal", pari.encode()], key="key"),
            "extract primes.seal M127=P39": primeseal.extract("primes.seal", "M127=P39", key="key"),
            "sign primes.seal": primeseal.sign("primes.seal", "key"),
            "import pari": primeseal.import_certificate("pari", key="key"),
        }.items():
            with self.subTest(command):
                ran = run("primeseal", *command.split(), "--key", "key", "-o", "out.seal")
                self.assertEqual(found.exit_code, ran.returncode, ran.stderr)
                self.assertEqual(found.certificate, Path("out.seal").read_bytes())
        shown = run("primeseal", "show", "primes.seal", "--format", "dot").stdout
        self.assertEqual(primeseal.show("primes.seal", "dot") + "\n", shown)

    def test_a_search_succeeds_and_its_record_is_not_proved(self):
        shards = [primeseal.search_fermat((7, 7), (1, 9), shard=(i, 2)) for i in range(2)]
        found = copy.copy(primeseal.merge(shard.certificate for shard in shards))
        self.assertEqual((found.exit_code, found.proved), (0, False))
        self.assertEqual(found.summary, "2 proved, 1 attested")

    def test_an_update_is_compared_with_what_it_replaces(self):
        primeseal.keygen("key")
        old = primeseal.certify(b"F5 = 641 * U7\nM127 is prime", key="key").certificate
        table = b"F5 = 641 * P7\nM127 is prime"
        new = primeseal.certify(table, key="key", update=old)
        self.assertEqual(new.certificate, primeseal.certify(table, key="key").certificate)
        self.assertIn("so it is checked", primeseal.certify(table, update=old).notes[0])
        forward, back = primeseal.diff(old, new.certificate), primeseal.diff(table, old)
        self.assertEqual((bool(forward), forward.same, bool(back)), (True, 1, False))
        self.assertEqual(
            [it["change"] for it in forward.changes + back.changes], ["stronger", "weaker"]
        )

    def test_a_table_has_its_text(self):
        found = primeseal.table("2^n-1", (11, 11), known=b"7 divides 100")
        self.assertEqual(found.text, "2^11-1 = 23 * 89\n")
        self.assertEqual(found.notes, ["-:1: not used: 7 does not divide 100"])

    def test_a_site_has_the_files_of_the_program(self):
        table = self.folder / "t.txt"
        table.write_text("F5 = 641 * 6700417\n")
        seal = self.folder / "t.seal"
        seal.write_bytes(primeseal.certify(table).certificate)
        table.write_text("F5 = 641 * 6700417\nF6 is composite\n")
        found = primeseal.site([table, seal], self.folder / "a", title="Fermat")
        self.assertEqual((found.exit_code, found.summary), (3, "1 proved, 1 undecided"))
        self.assertEqual(found.text, "t.html: 2 rows: 1 complete, 1 not proved\n")
        run("primeseal", "site", table, seal, "-o", self.folder / "b", "--title", "Fermat")
        ours, theirs = (
            {path.name: path.read_bytes() for path in (self.folder / name).iterdir()}
            for name in "ab"
        )
        self.assertEqual(ours, theirs)
        with self.assertRaisesRegex(ValueError, "verify.html"):
            primeseal.site(seal, self.folder / "a", checker=table)

    def test_a_bound_that_cannot_be_used_raises(self):
        for n in [(0, 5), (-1, 5), (1, 2**32), (5, 1), range(5, 5), range(1, 9, 2)]:
            with self.subTest(n), self.assertRaisesRegex(ValueError, "^n: "):
                primeseal.table("2^n-1", n)


class Threads(InAFolder):
    def test_ctrl_c_ends_each_kind_of_work_and_its_threads(self):
        signal.signal(signal.SIGINT, signal.default_int_handler)
        years = self.write("years.txt", "10^9999+33603 is prime\n")
        # The same Lucas-Lehmer step, with 6972593 for 127 in its CBOR.
        short_check = primeseal.prove("M127", method="lucas-lehmer").certificate
        long_check = short_check.replace(b"\x18\x7f", b"\x1a" + (6972593).to_bytes(4, "big"))
        for call in [
            lambda: primeseal.prove("10^2999+1887"),
            lambda: primeseal.prove("M6972593"),
            lambda: primeseal.factor(RSA_100, budget="none"),
            lambda: primeseal.audit(years, budget="none"),
            lambda: primeseal.verify(long_check, budget="none"),
        ]:
            # The timer's thread can only send the signal if the call has released the GIL.
            threads = len(os.listdir("/proc/self/task"))
            threading.Timer(0.7, os.kill, [os.getpid(), signal.SIGINT]).start()
            self.assertRaises(KeyboardInterrupt, call)
            deadline = time.monotonic() + 120
            while len(os.listdir("/proc/self/task")) > threads:
                self.assertLess(time.monotonic(), deadline, "the work goes on")
                time.sleep(0.05)

    def test_results_and_errors_come_back_from_a_fork(self):
        self.assertTrue(primeseal.prove(10**99 + 289))
        with multiprocessing.get_context("fork").Pool(2) as pool:
            found = pool.map_async(primeseal.prove, [10**99 + 289, 10**99 + 291]).get(120)
            with self.assertRaisesRegex(ValueError, "column 3"):
                pool.apply_async(primeseal.prove, ["2^^3"]).get(120)
            with self.assertRaisesRegex(FileNotFoundError, "missing"):
                pool.apply_async(primeseal.audit, [self.folder / "missing"]).get(120)
        self.assertEqual([it.proved for it in found], [True, False])
