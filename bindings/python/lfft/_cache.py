"""Recent plans, bounded in number and in bytes, and the calls that are bound to them.

Each step is one operation on a dict, so no lock is needed, and none can be held at a fork.
Threads that race may both make a plan. A call in progress keeps its own plan alive.
"""

from collections.abc import Callable, Hashable, Iterable
from typing import Any, TypeVar, cast

from numpy.typing import NDArray

from . import _core

MAX_PLANS = 64
MAX_BYTES = 512 << 20
MAX_CALLS = 256

Plan = TypeVar("Plan")
Call = Callable[[NDArray[Any], NDArray[Any]], None]

# The oldest first, each with its bytes.
_plans: dict[Hashable, tuple[object, int]] = {}

# Reading this is all that a repeated transform does. It is emptied whenever a plan goes, so
# that it keeps none alive, and so that the plans in use are asked for again and stay recent.
calls: dict[Hashable, Call] = {}


def table_bytes(lengths: Iterable[int], double: bool) -> int:
    """A generous estimate of a plan's size, which the library does not report.

    A length that fits the cache has tables for several routes, and a slow one has those
    of a convolution.
    """
    numbers = sum(
        min(2048 + 12 * n, 1 << 18) + (n // 2 if _core.next_length(n) == n else 6 * n)
        for n in lengths
    )
    return numbers * (16 if double else 8)


def _make_room(needed: int) -> None:
    room = MAX_BYTES - needed
    for age, (key, (_, size)) in enumerate(reversed(_plans.copy().items()), start=1):
        room -= size
        if room < 0 or age >= MAX_PLANS:
            _plans.pop(key, None)
            calls.clear()


def plan(key: Hashable, size: int, make: Callable[[], Plan]) -> Plan:
    """The plan of that key. The latest is kept even if it alone exceeds MAX_BYTES."""
    entry = _plans.pop(key, None)
    if entry is None:
        _make_room(size)
        entry = make(), size
    _plans[key] = entry
    return cast(Plan, entry[0])


def keep_call(key: Hashable, call: Call, plan_key: Hashable) -> None:
    if len(calls) >= MAX_CALLS:
        calls.clear()
    calls[key] = call
    if plan_key not in _plans:  # another thread has just dropped it
        calls.pop(key, None)


def clear_cache() -> None:
    """Frees the plans that are kept for later calls."""
    _plans.clear()
    calls.clear()
