"""Checks a request, and works out all that follows from its shapes, strides and types."""

import math
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, Literal

import numpy as np

from ._layout import Ints, describable, normalize_axis
from ._lengths import check_length

Norm = Literal["backward", "ortho", "forward"] | None
Lengths = tuple[int | None, ...]  # None is the length that the input implies

FORWARD, BACKWARD, R2C, C2R = range(4)  # lfft_kind
DCT1, DST1 = 4, 8  # each is followed by its other three types

# The power of n that divides the forward transform; the inverse takes the rest.
_NORM_POWERS = {None: 0.0, "backward": 0.0, "ortho": 0.5, "forward": 1.0}


@dataclass(frozen=True, slots=True)
class Side:
    shape: Ints
    dtype: np.dtype[Any]


@dataclass(frozen=True, slots=True, eq=False)
class Problem:
    """A checked request. It hashes by identity, which makes it a cheap cache key."""

    kind: int
    lengths: Ints
    axes: Ints  # distinct; a real transform halves the last
    double: bool
    scale: float
    threads: int
    source: Side
    target: Side
    order: Literal["C", "F"]
    needs_copy: bool
    pads: bool
    kept: tuple[slice, ...]  # the part of the input that is read


def _is_double(kind: int, dtype: np.dtype[Any]) -> bool:
    if dtype.char in "gG" or dtype.kind not in "biufc":
        raise TypeError(f"lfft works in single or double precision, not on {dtype}")
    if kind == R2C and dtype.kind == "c":
        raise TypeError(f"this transform needs real input, not {dtype}")
    return dtype.char not in "efF"


def check_norm(norm: Norm) -> None:
    if norm not in _NORM_POWERS:
        raise ValueError(f"norm must be 'backward', 'ortho' or 'forward', not {norm!r}")


def _period(kind: int, n: int) -> int:
    """The length of the DFT that a transform stands for."""
    if kind == DCT1 and n == 1:
        raise ValueError("a DCT of type 1 needs at least two samples")
    return n if kind < DCT1 else 2 * (n - (kind == DCT1) + (kind == DST1))


def _scale(kind: int, lengths: Ints, norm: Norm) -> float:
    check_norm(norm)
    points = math.prod(_period(kind, n) for n in lengths)
    power = _NORM_POWERS[norm]
    return float(points ** -(1 - power if kind in (BACKWARD, C2R) else power))


def implied_lengths(kind: int, shape: Ints, axes: Ints) -> Ints:
    *others, last = (shape[axis] for axis in axes)
    return (*others, 2 * (last - 1) if kind == C2R else last)


def _sides(
    kind: int, shape: Ints, lengths: Ints, axes: Ints, double: bool
) -> tuple[Side, Side]:
    def side(last: int, types: str) -> Side:
        sizes = dict(zip(axes, (*lengths[:-1], last), strict=True))
        resized = tuple(sizes.get(axis, size) for axis, size in enumerate(shape))
        return Side(resized, np.dtype(types[double]))

    n = lengths[-1]
    if kind in (FORWARD, BACKWARD):
        return side(n, "FD"), side(n, "FD")
    if kind >= DCT1:
        return side(n, "fd"), side(n, "fd")
    real, half = side(n, "fd"), side(n // 2 + 1, "FD")
    return (real, half) if kind == R2C else (half, real)


@lru_cache(maxsize=256)
def pose(
    kind: int,
    dtype: np.dtype[Any],
    shape: Ints,
    strides: Ints,
    given: Lengths,
    axes: Ints,
    norm: Norm,
    threads: int,
    wide: bool,
) -> Problem:
    double = _is_double(kind, dtype) or wide
    axes = tuple(normalize_axis(axis, len(shape)) for axis in axes)
    choices = zip(given, implied_lengths(kind, shape, axes), strict=True)
    lengths = tuple(implied if n is None else n for n, implied in choices)
    for n in lengths:
        check_length("n", n)

    source, target = _sides(kind, shape, lengths, axes, double)
    kept = tuple(map(min, shape, source.shape))
    pads = kept != source.shape
    usable = dtype == source.dtype and describable(shape, strides, dtype.itemsize)
    steps = [abs(step) for size, step in zip(shape, strides, strict=True) if size > 1]
    return Problem(
        kind,
        lengths,
        axes,
        double,
        _scale(kind, lengths, norm),
        threads,
        source,
        target,
        order="F" if steps and 0 < steps[0] < steps[-1] else "C",
        needs_copy=pads or not usable,
        pads=pads,
        kept=tuple(map(slice, kept)),
    )
