"""A second checker of .seal files, written from docs/format.md alone.

Usage: checker.py FILE...

It shares no code with primeseal-verify, is slow, and gives up on numbers above 2^14 bits.
"""

import sys
from itertools import count
from math import gcd, isqrt
from pathlib import Path
from typing import NamedTuple

import groups
import wire
from expressions import GCD, at_most, value
from outcomes import Invalid, TooLarge, Unreadable, require
from steps import check_step, is_small_prime, jacobi, lucas_u, passes_strong_test, split_twos

# The first of these that applies to a part applies to the whole.
WORST_FIRST = ["invalid", "unreadable", "undecided", "proved", "attested"]


def worst(verdicts) -> str:
    return min(verdicts, key=WORST_FIRST.index, default="unreadable")


class Pool:
    """The primes that valid steps prove."""

    def __init__(self, proofs: list) -> None:
        links, self.is_valid = [], True
        for number, *steps in proofs:
            try:
                n = value(number)
                for step in steps:
                    require(n is not None)
                    links.append((n, check_step(n, step)))
                    n = max(links[-1][1], default=None)
            except Invalid:
                self.is_valid = False
        self.primes: set[int] = set()
        for n, leans_on in sorted(links):
            if all(self.verdict(q) == "proved" for q in leans_on):
                self.primes.add(n)

    def verdict(self, n: int) -> str:
        if n < 2**64:
            return "proved" if is_small_prime(n) else "invalid"
        return "proved" if n in self.primes else "undecided"


def check_composite(n: int, evidence: int | None = None) -> None:
    require(evidence is not None)
    if evidence >= 0:
        require(1 < evidence < n and n % evidence == 0)
    else:
        require(1 < -1 - evidence < n - 1 and not passes_strong_test(n, -1 - evidence))


def check_probable_prime(n: int) -> None:
    if n < 2**64:
        return require(is_small_prime(n))
    require(n % 2 == 1 and passes_strong_test(n, 2) and passes_strong_test(n, 3))
    require(isqrt(n) ** 2 != n)
    p = next(p for p in count(3) if jacobi(p * p - 4, n) == -1)
    k, twos = split_twos(n + 1)
    terms = [lucas_v(p, k << i, n) for i in range(twos)]
    return require(terms[0] in (2, n - 2) or 0 in terms[:-1])


def lucas_v(p: int, index: int, n: int) -> int:
    return (2 * lucas_u(p, 1, index + 1, n) - p * lucas_u(p, 1, index, n)) % n


def divides(d: int, expression) -> bool:
    if type(expression) is list and len(expression) == 3 and expression[0] == GCD:
        return divides(d, expression[1]) & divides(d, expression[2])
    return value(expression, d) == 0


def factorization(
    pool: Pool, left: int, primes: list, status=None, digits=None, evidence=None
) -> str:
    require(left > 0)
    verdicts = ["proved"]
    for exponent, expression in primes:
        p = value(expression)
        require(p > 1 and exponent < left.bit_length() and left % p**exponent == 0)
        left //= p**exponent
        verdicts.append(pool.verdict(p))
    require(left == 1 if status is None else left > 1 and len(str(left)) == digits)
    if status == 0:
        verdicts.append(pool.verdict(left))
    if status == 1:
        check_composite(left, evidence)
    if status == 3:
        check_probable_prime(left)
        return "attested" if worst(verdicts) == "proved" else worst(verdicts)
    return worst(verdicts)


def check_symbol(t: int, k: int, claimed_sign: int, b: int, a: int) -> None:
    require(t >= 2 and 0 < 2 * a < b and gcd(a, b) == 1 and a % t != 0 and k > 0)
    x, sign = a, 1
    for rounds in range(1, at_most(k) + 1):
        x = t * x % b
        if b - x < x:
            x, sign = b - x, -sign
        require((x == a) == (rounds == k))
    require(sign == claimed_sign)


def claim_verdict(pool: Pool, claim: list) -> str:
    try:
        match claim:
            case [0, n]:
                return pool.verdict(value(n))
            case [1, n, *evidence]:
                check_composite(value(n), *evidence)
            case [2, n]:
                require(value(n) < 2)
            case [3 | 4 as code, d, e]:
                require(value(d) > 0 and divides(value(d), e) == (code == 3))
            case [5 | 6 as code, e, *rest]:
                return factorization(pool, value(e) * (-1) ** (code == 6), *rest)
            case [7, *symbol]:
                check_symbol(*symbol)
            case [9, n]:
                check_probable_prime(value(n))
                return "attested"
            case [10, n]:
                return worst([pool.verdict(value(n)), pool.verdict((value(n) - 1) // 2)])
            case [11, *rest]:
                return worst(groups.check(pool.verdict, *rest))
            case _:
                return "attested"
    except Invalid:
        return "invalid"
    return "proved"


class Result(NamedTuple):
    verdict: str
    # The verdicts on the claims. They are open to opinion if a step is invalid, and then left out.
    claims: list[str] | None = None
    is_decoded: bool = True


def check(data: bytes) -> Result:
    """Raises TooLarge if it has no opinion."""
    try:
        proofs, claims = wire.read(data)
    except Invalid:
        return Result("invalid", is_decoded=False)
    except Unreadable:
        return Result("unreadable", is_decoded=False)
    pool = Pool(proofs)
    if not pool.is_valid:
        return Result("invalid")
    verdicts = [claim_verdict(pool, claim) for claim in claims]
    # A good proof is no claim, so it does not make a file of attested claims a proved one.
    of_proofs = list({pool.verdict(value(number)) for number, *_ in proofs} - {"proved"})
    return Result(worst(verdicts + of_proofs) if claims else "unreadable", verdicts)


def main(paths: list[str]) -> int:
    """Exits with the code that primeseal-verify would."""
    verdicts = []
    for path in paths:
        try:
            verdicts.append(check(Path(path).read_bytes()).verdict)
        except TooLarge:
            verdicts.append("undecided")
        print(f"{path}: {verdicts[-1]}")
    return {"invalid": 1, "unreadable": 2, "undecided": 3}.get(worst(verdicts), 0)


sys.set_int_max_str_digits(0)
if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
