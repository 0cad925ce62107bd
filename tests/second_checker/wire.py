"""From the bytes of a file to its pool and its claims: "The file" and "One encoding"."""

import cbor2
from cryptography.exceptions import InvalidSignature
from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PublicKey
from outcomes import Invalid, Unreadable, require

WORD = 2**64
HEADER = bytes.fromhex("a20127045820")
FIELD = 2**255 - 19
EDWARDS_D = -121665 * pow(121666, -1, FIELD)

# The version that brought each operation, by the length of its array and then by its code.
OPERATIONS = {
    2: dict.fromkeys(range(7), 1) | {7: 2, 8: 2},
    3: dict.fromkeys(range(7), 1) | {7: 2},
}

# What follows each code, as in primeseal.cddl. A `*` repeats the rest any number of times.
STEPS = {0: "n*i", 1: "*in", 2: "i*in", 3: "n", 4: "", 5: "u", 6: "inni", 7: "iinni", 8: "iwwk"}
PRODUCTS = ["el", "elcp", "elCpi"]
CLAIMS = {
    0: ["e"],
    1: ["e", "ei"],
    2: ["e"],
    3: ["ee"],
    4: ["ee"],
    5: PRODUCTS,
    6: PRODUCTS,
    7: ["uusnn"],
    9: ["e"],
    10: ["e"],
}
# How many numbers each relation of claim 11 may have.
RELATIONS = {0: [3], 1: [2], 2: [3, 6, 8], 3: [3, 6, 8], 4: [4, 6], 5: [4, 6]}
SEARCHES = {0: "nnnnnnnu", 1: "nnnu", 2: "nnnnu", 3: "nnPnu", 4: "nnnPnu"}
INTEGERS = {
    "i": lambda _: True,
    "n": lambda x: x >= 0,
    "P": lambda x: x > 0,
    "u": lambda x: 0 <= x < WORD,
    "p": lambda x: 0 < x < WORD,
    "b": lambda x: 0 <= x < 2**8,
    "h": lambda x: 0 <= x < 2**16,
    "s": lambda x: x in (-1, 1),
    "c": lambda x: x in (0, 1, 2, 3),
    "C": lambda x: x == 1,
}


def read(data: bytes) -> tuple[list, list]:
    """The pool, and the claims with their references resolved."""
    if data.startswith(b"\xd2\x84"):
        data = unseal(data)
    if data[:1] not in (b"\x83", b"\x84") or data[1:2] not in (b"\x01", b"\x02", b"\x03"):
        raise Unreadable
    version, pool, claims, *stamps = payload = load(data)
    require(type(pool) is list and type(claims) is list)
    require(all(is_stamp(stamp, len(claims)) for stamp in stamps))
    for proof in pool:
        require(type(proof) is list and len(proof) > 1 and fits("e", proof[0]))
        require(
            all(has_code(step, STEPS) and matches(STEPS[step[0]], step[1:]) for step in proof[1:])
        )
        require(all(literal >= 0 for literal in literals(proof[0])))
    require(all(map(is_claim, claims)) and cbor2.dumps(payload) == data)
    numbers = [cbor2.dumps(proof[0]) for proof in pool]
    require(numbers == sorted(set(numbers)))
    require(version == lowest_version(pool, claims))
    return pool, resolve(pool, claims)


def lowest_version(pool: list, claims: list) -> int:
    """The version of a payload whose proofs and claims have the right shapes."""
    if any(step[0] == 8 for proof in pool for step in proof[1:]):
        return 3
    expressions = [proof[0] for proof in pool]
    for code, *items in claims:
        if code >= 9 or (code in (5, 6) and items[2:3] == [3]):
            return 3
        expressions += items[: {3: 2, 4: 2, 7: 0, 8: 0}.get(code, 1)]
        if code in (5, 6):
            expressions += [p[2] if has_code(p, [23]) else p for p in items[1]]
    return max(map(version_of, expressions), default=1)


def version_of(expression: int | list) -> int:
    if type(expression) is int:
        return 1
    return max(OPERATIONS[len(expression)][expression[0]], *map(version_of, expression[1:]))


def load(data: bytes) -> object:
    try:
        return cbor2.loads(data)
    except cbor2.CBORError as error:
        raise Invalid from error


def unseal(data: bytes) -> bytes:
    key, payload, signature = data[10:42], load(data[43:]), data[-64:]
    require(type(payload) is bytes)
    require(data == cbor2.dumps(cbor2.CBORTag(18, [HEADER + key, {}, payload, signature])))
    require(is_strong_point(key) and is_strong_point(signature[:32]))
    signed = cbor2.dumps(["Signature1", HEADER + key, b"", payload])
    try:
        Ed25519PublicKey.from_public_bytes(key).verify(signature, signed)
    except (InvalidSignature, ValueError) as error:
        raise Invalid from error
    return payload


def is_strong_point(encoded: bytes) -> bool:
    """Canonical, and not a root of the three polynomials for the orders 4, 1 or 2, and 8."""
    y = int.from_bytes(encoded, "little") % 2**255
    return y < FIELD and y * (y * y - 1) * (EDWARDS_D * y**4 + 2 * y * y - 1) % FIELD != 0


def has_code(item: object, codes) -> bool:
    return type(item) is list and len(item) > 0 and type(item[0]) is int and item[0] in codes


def is_stamp(stamp: object, claims: int) -> bool:
    match stamp:
        case [bytes(job), index, count, *tallies, list(places)] if len(job) == 32:
            numbers = [index, count, *tallies, *places]
            return len(places) == claims and matches("u" * (5 + claims), numbers) and index < count
    return False


def is_modular(items: list) -> bool:
    match items:
        case [int(code), list(numbers), *support] if has_code(items, RELATIONS):
            is_shaped = len(numbers) in RELATIONS[code] and matches("*e", numbers)
        case _:
            return False
    match support:
        case [list(listed)] if code > 0 and all(type(it) is int for it in listed):
            return is_shaped and matches("u*e" if code > 3 else "e*e", listed)
    return is_shaped and not support


def is_claim(claim: object) -> bool:
    if has_code(claim, [11]):
        return is_modular(claim[1:])
    if has_code(claim, [8]):
        return has_code(claim[1:], SEARCHES) and matches(SEARCHES[claim[1]], claim[2:])
    return has_code(claim, CLAIMS) and any(matches(shape, claim[1:]) for shape in CLAIMS[claim[0]])


def matches(shape: str, items: list) -> bool:
    fixed, _, repeated = shape.partition("*")
    if repeated:
        fixed += repeated * ((len(items) - len(fixed)) // len(repeated))
    return len(fixed) == len(items) and all(map(fits, fixed, items))


def fits(kind: str, item: object) -> bool:
    if kind == "e":
        return is_expression(item, 200)
    if kind == "l":
        return type(item) is list and all(map(is_listed, item))
    if kind == "w":
        return type(item) is list and matches("*in", item)
    if kind == "k":
        return type(item) is list and all(map(is_cut, item))
    return type(item) is int and INTEGERS[kind](item)


def is_cut(item: object) -> bool:
    if type(item) is list and len(item) > 3 + 256:
        raise Unreadable
    return type(item) is list and matches("ubhi*i", item)


def is_listed(item: object) -> bool:
    return matches("ue", item[1:]) and item[1] > 1 if has_code(item, [23]) else fits("e", item)


def is_expression(item: object, room: int) -> bool:
    if type(item) is int:
        return item >= -WORD
    if not (type(item) is list and has_code(item, OPERATIONS.get(len(item), ()))):
        return False
    if room == 0:
        raise Unreadable
    return all(is_expression(operand, room - 1) for operand in item[1:])


def literals(expression) -> list[int]:
    return (
        [expression]
        if type(expression) is int
        else [x for part in expression[1:] for x in literals(part)]
    )


def resolve(pool: list, claims: list) -> list:
    """Each listed prime comes out as a pair of an exponent and an expression."""
    targets = {
        -1 - i: proof[0]
        for i, proof in enumerate(pool)
        if type(proof[0]) is int and proof[0] >= WORD
    }
    shared = set(targets.values())
    room = 2**22

    def expression(item):
        nonlocal room
        if type(item) is list:
            return [item[0], *map(expression, item[1:])]
        number = item if item >= 0 else targets.get(item)
        require(number is not None)
        length = (number.bit_length() + 7) // 8
        is_reference = number in shared and length <= room
        require(is_reference == (item < 0))
        room -= length * is_reference
        return number

    def claim(item):
        if item[0] == 11:
            numbers, start = list(map(expression, item[2])), int(item[1] > 3)
            support = [[*it[:start], *map(expression, it[start:])] for it in item[3:]]
            return [11, item[1], numbers, *support]
        if item[0] in (5, 6):
            number = expression(item[1])
            primes = [
                (p[1], expression(p[2])) if has_code(p, [23]) else (1, expression(p))
                for p in item[2]
            ]
            return [item[0], number, primes, *item[3:]]
        end = {3: 3, 4: 3, 7: 1, 8: 1}.get(item[0], 2)
        return [item[0], *map(expression, item[1:end]), *item[end:]]

    return [claim(item) for item in claims]
