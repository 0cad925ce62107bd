"""Claim 11: "Claims modulo a number"."""

from math import prod

from expressions import at_most, value
from outcomes import require
from steps import jacobi


class Cubic:
    """b y^2 = x^3 + a2 x^2 + a4 x + a6 modulo p. None is the point at infinity."""

    def __init__(self, p: int, b: int, a2: int, a4: int, a6: int) -> None:
        self.p, self.b, self.a2, self.a4, self.a6 = p, b, a2, a4, a6
        d = (a2 * a4) ** 2 - 4 * a4**3 - 4 * a2**3 * a6 - 27 * a6**2 + 18 * a2 * a4 * a6
        require(2 * b * d % p != 0)

    def right_side(self, x: int) -> int:
        return (x**3 + self.a2 * x * x + self.a4 * x + self.a6) % self.p

    def add(self, first, second):
        if first is None or second is None:
            return first or second
        (x1, y1), (x2, y2), p = first, second, self.p
        if x1 != x2:
            slope = (y2 - y1) * pow(x2 - x1, -1, p)
        elif (y1 + y2) % p == 0:
            return None
        else:
            slope = (3 * x1 * x1 + 2 * self.a2 * x1 + self.a4) * pow(2 * self.b * y1, -1, p)
        x3 = (self.b * slope * slope - self.a2 - x1 - x2) % p
        return x3, (slope * (x1 - x3) - y1) % p

    def kills(self, point, k: int) -> bool:
        total = None
        for bit in bin(k)[2:]:
            total = self.add(self.add(total, total), point if bit == "1" else None)
        return total is None


def curve_of(p: int, coefficients: list[int]) -> Cubic:
    if len(coefficients) == 4:
        return Cubic(p, *coefficients)
    a, d = coefficients
    return Cubic(p, 1, 2 * (a + d), (a - d) ** 2, 0)


def point_on(curve: Cubic, coefficients: list[int], x: int, y: int):
    p = curve.p
    if len(coefficients) == 4:
        require(curve.b * y * y % p == curve.right_side(x))
        return x, y
    a, d = coefficients
    require((a * x * x + y * y - 1 - d * x * x * y * y) % p == 0)
    if x == 0:
        return None if y == 1 else (0, 0)
    u = (a - d) * (1 + y) * pow(1 - y, -1, p) % p
    return u, 2 * u * pow(x, -1, p) % p


def test_order(kills, n: int, primes: list[int]) -> tuple[bool, bool, int]:
    """Whether the tests (a) and (b) hold, and F."""
    require(n > 0)
    left = n
    for q in primes:
        require(q > 1 and left % q == 0)
        while left % q == 0:
            left //= q
    at_most(n.bit_length())
    return kills(n), not any(kills(n // q) for q in primes), n // left


def units_bound(m: int, primes: list[int]) -> int:
    own = {q for q in primes if q > 1 and m % q == 0}
    left = m
    for q in own:
        while left % q == 0:
            left //= q
    own |= {left} - {1}
    return m * prod(q - 1 for q in own) // prod(own)


def check_count(curve: Cubic, n: int, is_denial: bool, support: list[int]) -> None:
    def fits(count: int) -> bool:
        return (curve.p + 1 - count) ** 2 <= 4 * curve.p

    if not fits(n):
        return require(is_denial)
    require(support)
    x, *primes = support
    right = curve.right_side(x)
    require(jacobi(right * curve.b, curve.p) == 1)
    twist = Cubic(curve.p, right, curve.a2, curve.a4, curve.a6)
    divides, is_least, f = test_order(lambda k: twist.kills((x % curve.p, 1), k), n, primes)
    is_settled = divides and is_least and not fits(n - f) and not fits(n + f)
    return require(not divides if is_denial else is_settled)


def check(verdict_on_prime, code: int, numbers: list, support: list[int] = ()) -> list[str]:
    """The verdicts on the primes that the claim needs, if nothing else fails."""
    m = value(numbers[0])
    require(m > 0)
    primes = support[1:] if code > 3 else support
    n = value(numbers[1]) if code > 1 else None
    residues = [value(it, m) % m for it in numbers[1 + (code > 1) :]]
    is_on_curve = code > 1 and len(residues) > 1
    if is_on_curve and verdict_on_prime(m) != "proved":
        return [verdict_on_prime(m)]
    if code == 0:
        require(residues[0] == residues[1])
    elif code > 3:
        check_count(curve_of(m, residues), n, code == 5, support)
    else:
        if is_on_curve:
            curve = curve_of(m, residues[:-2])
            point = point_on(curve, residues[:-2], *residues[-2:])
        n = units_bound(m, primes) if code == 1 else n

        def kills(k: int) -> bool:
            return curve.kills(point, k) if is_on_curve else pow(residues[0], k, m) == 1 % m

        divides, is_least, f = test_order(kills, n, primes)
        require(not (divides and is_least) if code == 3 else divides and is_least and f == n)
    return ["proved", *map(verdict_on_prime, primes)]
