"""The ways in which a check ends early."""


class Invalid(Exception):
    """A rule of docs/format.md is broken."""


class Unreadable(Exception):
    """The file is no certificate, has a newer version, or is past a limit."""


class TooLarge(Exception):
    """More work than this checker cares to do, so it has no opinion."""


def require(condition: object) -> None:
    if not condition:
        raise Invalid
