"""Seeded changes to unsigned certificates. Most keep the encoding legal, so that they reach the rules."""

import copy
from collections.abc import Iterator
from random import Random

import cbor2
from steps import is_small_prime
from wire import OPERATIONS, RELATIONS, lowest_version

EDGES = [0, 1, 2, 3, -1, -2, 23, 24, 2**64 - 1, 2**64, -(2**64), -(2**64) - 1, 2**89 - 1]


def places(item: list) -> Iterator[tuple[list, int]]:
    for index, part in enumerate(item):
        yield item, index
        if type(part) is list:
            yield from places(part)


def expression(random: Random, depth: int = 3):
    if depth == 0 or random.random() < 0.25:
        return random.randrange(random.choice([4, 13, 100]))
    operands = [
        expression(random, random.randrange(depth)) for _ in range(random.choice([1, 2, 2]))
    ]
    return [random.randrange(len(OPERATIONS[1 + len(operands)])), *operands]


def factors(random: Random, whole: int) -> list[int]:
    """Most of the primes of a number, and now and then another divisor. Some are named by their cofactor."""
    divisors = [d for d in range(2, whole + 1) if whole % d == 0]
    chosen = [d for d in divisors if random.random() < (0.9 if is_small_prime(d) else 0.02)]
    return [random.choice([d, d, -1 - whole // d]) for d in chosen]


def small_step(random: Random, n: int) -> list:
    def witnessed(whole: int, witnesses: range) -> list[int]:
        return [x for q in factors(random, whole) for x in (q, random.choice(witnesses))]

    d, a, b, x = (
        random.randrange(-20, 20),
        random.randrange(-9, 9),
        random.randrange(9),
        random.randrange(n),
    )
    below, above = witnessed(n - 1, range(n)), witnessed(n + 1, range(d % 2, 30, 2))
    cut = [b, random.randrange(3), random.randrange(8), *random.choices(range(-1, 2), k=3)]
    return random.choice(
        [
            [0, x, *factors(random, n - 1)],
            [1, *below],
            [2, d, *above],
            [3, x],
            [4],
            [5, b],
            [6, d, x, 1 + b % 3, a],
            [7, d, b, x, 1, a],
            [8, d, below[:2], above[:4], [cut] * (b % 2)],
            [8, 0, below[-2:], [], [cut] * (b % 2)],
        ]
    )


def modular_claim(random: Random) -> list:
    code, m = random.randrange(6), random.choice([2, 3, 5, 7, 9, 11, 13, 18])
    n = m - 1 if code == 1 else random.randrange(m + 8)
    count = random.choice(RELATIONS[code]) - 1 - (code > 1)
    numbers = [m] + [n] * (code > 1) + random.choices([0, 1, 1, 2, 3, 4], k=count)
    support = [random.randrange(5)] * (code > 3) + [q for q in factors(random, n) if q > 0]
    return [11, code, numbers] + [support] * (code > 0 and len(support) > 0)


def small_claim(random: Random) -> list:
    n, small = random.randrange(1, 400), random.randrange(1, 30)
    evidence = random.choice([small, -1 - small])
    primes = [
        random.choice([p, p, [23, 2, p]])
        for p in factors(random, n)[: random.randrange(4)]
        if p > 0
    ]
    cofactor = random.choice([[], [0, 1], [0, 2], [1, 2, evidence], [2, 1], [2, 2], [3, 1], [3, 2]])
    return random.choice(
        [
            [random.choice([0, 2, 9]), expression(random)],
            [9, 2**64 + 2 * n + 1],
            [1, n, evidence],
            [10, small],
            modular_claim(random),
            [random.choice([3, 4]), small, expression(random)],
            [random.choice([3, 4]), expression(random, 1), expression(random, 4)],
            [5, n, primes, *cofactor],
            [6, [0, n], primes, *cofactor],
            [7, n % 6, 1 + n % 5, random.choice([-1, 1]), small, random.randrange(4)],
        ]
    )


def from_scratch(random: Random) -> list:
    if random.random() < 0.5:
        claims = [random.choice([small_claim] * 3 + [modular_claim])(random) for _ in range(5)]
        return [lowest_version([], claims), [], claims]
    n = random.randrange(1, 300)
    while random.random() < 0.9 and not is_small_prime(n):
        n += 1
    pool = [[n, small_step(random, n)]]
    return [lowest_version(pool, []), pool, [[0, n]]]


def change_structure(random: Random, payload: list, donor: list) -> None:
    parent, index = random.choice(list(places(payload))[1:])
    old = parent[index]
    if type(old) is int and random.random() < 0.85:
        near = [
            old + 1,
            old - 1,
            old + 2,
            old - 2,
            2 * old,
            old // 2,
            -1 - old,
            random.randrange(40),
        ]
        parent[index] = random.choice(
            [*near, random.choice(EDGES), [0, old, 0], expression(random)]
        )
        return
    other, place = random.choice(list(places(donor)))
    match random.randrange(7):
        case 0:
            del parent[index]
        case 1:
            parent.insert(index, copy.deepcopy(old))
        case 2:
            parent[index - 1], parent[index] = old, parent[index - 1]
        case 3:
            parent[index] = copy.deepcopy(other[place])
        case 4 if len(payload) == 3 and type(payload[2]) is list:
            payload.append([bytes(32), random.randrange(3), 2, 0, 0, 0, [7] * len(payload[2])])
        case _ if all(type(part) is list for part in payload[1:]) and len(payload) > 2:
            payload[1] += copy.deepcopy(donor[1])
            payload[2] += copy.deepcopy(donor[2])
            payload[1].sort(key=cbor2.dumps)


def change_bytes(random: Random, data: bytes) -> bytes:
    at = random.randrange(len(data))
    byte = data[at]
    # The last three are other encodings of a small number or a short array.
    replacements = [
        [],
        [byte ^ 1 << random.randrange(8)],
        [random.randrange(256)],
        [byte, random.randrange(256)],
    ]
    replacements += [[byte & 0xE0 | 24, byte & 0x1F], [0xC2, 0x41, byte], [byte | 0x1F]]
    return data[:at] + bytes(random.choice(replacements)) + data[at + 1 :]


def mutants(payloads: list[list], seed: int) -> Iterator[bytes]:
    random = Random(seed)
    while True:
        is_new = random.random() < 0.4
        payload = from_scratch(random) if is_new else copy.deepcopy(random.choice(payloads))
        changes = random.choice([0, 0, 0, 1] if is_new else [0, 1, 1, 1, 1, 2])
        for _ in range(changes):
            change_structure(random, payload, random.choice(payloads))
        # A change may have brought in something of a later version, or taken out the last.
        if changes and random.random() < 0.1:
            payload[0] = random.randrange(1, 5)
        data = cbor2.dumps(payload)
        yield data if is_new or changes else change_bytes(random, data)
