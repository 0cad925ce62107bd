"""primeseal-verify and the second checker give the same verdicts.

`make second-checker` runs this. PRIMESEAL_VERIFY names the program, and SEED and MUTANTS vary the run.
"""

import json
import os
import subprocess
import tempfile
import unittest
from collections import Counter, defaultdict
from itertools import islice
from pathlib import Path
from unittest import mock

import cbor2
import checker
import wire
from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey, Ed25519PublicKey
from mutations import mutants
from outcomes import TooLarge

FIXTURES = Path(__file__).parents[2] / "fixtures"


def verifier_lines(files: list[bytes], budget: str) -> list[list[dict]]:
    with tempfile.TemporaryDirectory() as folder:
        for index, data in enumerate(files):
            Path(folder, f"{index}.seal").write_bytes(data)
        command = [
            os.environ["PRIMESEAL_VERIFY"],
            folder,
            "--json",
            "--budget",
            budget,
            "--threads",
            "1",
        ]
        run = subprocess.run(command, capture_output=True, text=True, check=False)
    assert run.returncode in range(4) and not run.stderr, run.stderr
    lines = defaultdict(list)
    for line in map(json.loads, run.stdout.splitlines()[:-1]):
        lines[int(Path(line["file"]).stem)].append(line)
    return [lines[index] for index in range(len(files))]


def signed_bytes(key: bytes, payload: bytes) -> bytes:
    return cbor2.dumps(["Signature1", wire.HEADER + key, b"", payload])


def envelope(key: bytes, payload: bytes, signature: bytes) -> bytes:
    return cbor2.dumps(cbor2.CBORTag(18, [wire.HEADER + key, {}, payload, signature]))


class Agreement(unittest.TestCase):
    def compare(self, files: list[bytes], budget: str = "0.2s") -> list[str]:
        """The verdict that both give to each file, or `refused` or `too large`."""
        outcomes = []
        for data, lines in zip(files, verifier_lines(files, budget), strict=True):
            outcomes.append("they differ")
            with self.subTest(file=data.hex(), lines=lines):
                outcomes[-1] = self.compare_one(data, lines)
        return outcomes

    def compare_one(self, data: bytes, lines: list[dict]) -> str:
        try:
            result = checker.check(data)
        except TooLarge:
            return "too large"
        verdicts = [line["verdict"] for line in lines]
        reasons = [line.get("reason", "") for line in lines]
        if not result.is_decoded:
            # Which of the two words a damaged file gets depends on the fault that is met first.
            self.assertIn(verdicts, [["invalid"], ["unreadable"]])
            self.assertRegex(reasons[0], "^byte |not a certificate")
            return "refused"
        self.assertFalse(any(reason.startswith("byte ") for reason in reasons))
        if any(reason.startswith(("over budget", "past a limit")) for reason in reasons):
            return "too large"
        self.assertEqual(checker.worst(verdicts), result.verdict)
        if result.claims is not None:
            self.assertEqual(verdicts[: len(result.claims)], result.claims)
        return result.verdict

    def test_fixtures(self):
        for folder, expected in [
            ("valid", {"proved", "attested"}),
            ("forged", {"invalid", "refused"}),
            ("groups", {"proved"}),
        ]:
            files = [path.read_bytes() for path in sorted((FIXTURES / folder).glob("*.seal"))]
            self.assertEqual(set(self.compare(files, "1h")), expected)

    def test_mutants(self):
        payloads = []
        for path in sorted(FIXTURES.glob("*/*.seal")):
            if path.parent.name == "groups":
                continue
            item = cbor2.loads(path.read_bytes())
            _, pool, claims, *_ = item if type(item) is list else cbor2.loads(item.value[2])
            # Changes to what is valid are the nearest misses, so those count more.
            payloads += [[wire.lowest_version(pool, [it]), pool, [it]] for it in claims] * (
                4 if path.parent.name == "valid" else 1
            )
        count = int(os.environ.get("MUTANTS", "12000"))
        files = list(islice(mutants(payloads, int(os.environ.get("SEED", "1"))), count))
        with mock.patch("expressions.MOST_BITS", 600):
            outcomes = self.compare(files)
        counts = Counter(outcomes)
        self.assertLess(counts["too large"], count / 5, counts)
        for outcome in ["proved", "attested", "invalid", "undecided", "refused"]:
            self.assertGreater(counts[outcome], count / 500, counts)
        proved, attested = (
            [cbor2.loads(data) for data, it in zip(files, outcomes, strict=True) if it == outcome]
            for outcome in ("proved", "attested")
        )
        self.assertEqual(
            {step[0] for item in proved for proof in item[1] for step in proof[1:]}, set(wire.STEPS)
        )
        codes = {claim[0] for item in proved for claim in item[2]}
        self.assertEqual(codes - {8, 9}, set(wire.CLAIMS) - {9} | {11})
        self.assertEqual({claim[0] for item in attested for claim in item[2]}, {5, 6, 8, 9})
        self.assertEqual({len(item) for item in proved}, {3, 4})
        self.assertEqual({item[0] for item in proved + attested}, {1, 2, 3})

    def test_signatures(self):
        payload, other = (cbor2.dumps([1, [], [[0, n]]]) for n in (7, 11))
        secret = Ed25519PrivateKey.from_private_bytes(bytes(range(32)))
        key = secret.public_key().public_bytes_raw()
        signature = secret.sign(signed_bytes(key, payload))
        # With the neutral point as the key, R = B and S = 1 satisfy RFC 8032's equation for any message.
        neutral, anyones = (
            (1).to_bytes(32, "little"),
            bytes.fromhex("58" + "66" * 31 + "01" + "00" * 31),
        )
        Ed25519PublicKey.from_public_bytes(neutral).verify(anyones, signed_bytes(neutral, payload))
        files = [
            envelope(key, payload, signature),
            envelope(key, other, signature),
            envelope(neutral, payload, anyones),
        ]
        self.assertEqual(self.compare(files), ["proved", "refused", "refused"])
