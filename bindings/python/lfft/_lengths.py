"""Which lengths the library transforms."""

from . import _core

_RULE = "lfft transforms lengths from 2 to 4096 with no prime factor above 13"


def next_length(n: int) -> int:
    """The smallest supported length that is at least n. ValueError above 4096."""
    length = _core.next_length(n)
    if length == 0:
        raise ValueError(f"no supported length is {n} or more: {_RULE}")
    return length


def check_length(name: str, n: int) -> None:
    length = _core.next_length(n)
    if length == 0:
        raise ValueError(f"{name}={n} is not supported: {_RULE}")
    if length != n:
        raise ValueError(f"{name}={n} is not supported (the next is {length}): {_RULE}")
