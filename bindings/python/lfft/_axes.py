"""The arguments `n`, `axis`, `s` and `axes`, as transforms over distinct axes."""

from collections.abc import Iterable
from functools import lru_cache
from operator import index
from typing import NamedTuple, SupportsIndex

import numpy as np
from numpy.typing import ArrayLike

from ._layout import Ints, normalize_axis
from ._problem import (
    BACKWARD,
    C2R,
    FORWARD,
    R2C,
    Lengths,
    Norm,
    Side,
    check_norm,
    implied_lengths,
)
from ._transform import Array, check_out, is_wide, transform

Shape = Iterable[SupportsIndex | None] | None
Axes = Iterable[SupportsIndex] | None


class _Stage(NamedTuple):
    kind: int
    lengths: Lengths
    axes: Ints


def one_axis(
    kind: int,
    a: ArrayLike,
    n: SupportsIndex | None,
    axis: SupportsIndex,
    norm: Norm,
    out: Array | None,
    threads: int,
) -> Array:
    lengths = (None,) if n is None else (index(n),)
    x = np.asarray(a)
    return transform(kind, x, lengths, (index(axis),), norm, out, index(threads))


def _split(kind: int, lengths: Lengths, axes: Ints) -> tuple[_Stage, ...]:
    """A new stage begins where an axis repeats. Only the last axis is real."""
    start = len(axes) - 1
    while start > 0 and axes[start - 1] not in axes[start:]:
        start -= 1
    last = _Stage(kind, lengths[start:], axes[start:])
    if start == 0:
        return (last,)
    rest = lengths[:start], axes[:start]
    if kind == C2R:
        # NumPy takes irfftn's axes from the first to the last, and all others' backwards.
        return (*_split(BACKWARD, rest[0][::-1], rest[1][::-1]), last)
    return (last, *_split(FORWARD if kind == R2C else kind, *rest))


@lru_cache(maxsize=256)
def _stages(
    kind: int, shape: Ints, s: Lengths | None, axes: Ints | None
) -> tuple[_Stage, ...]:
    if axes is None:
        axes = tuple(range(-len(shape if s is None else s), 0))
    if s is not None and len(s) != len(axes):
        raise ValueError(f"s has {len(s)} lengths, but there are {len(axes)} axes")
    axes = tuple(normalize_axis(axis, len(shape)) for axis in axes)
    if not axes and kind in (R2C, C2R):
        raise IndexError("a real transform needs at least one axis")
    if not axes:
        return ()
    if s is None:
        return _split(kind, implied_lengths(kind, shape, axes), axes)
    given = zip(s, axes, strict=True)
    return _split(kind, tuple(shape[axis] if n == -1 else n for n, axis in given), axes)


def _unchanged(x: Array, norm: Norm, out: Array | None) -> Array:
    """Over no axes, NumPy gives back the input itself."""
    check_norm(norm)
    if out is None:
        return x
    check_out(Side(x.shape, x.dtype), out)
    np.copyto(out, x)
    return out


def many_axes(
    kind: int,
    a: ArrayLike,
    s: Shape,
    axes: Axes,
    norm: Norm,
    out: Array | None,
    threads: int,
) -> Array:
    x = np.asarray(a)
    stages = _stages(
        kind,
        x.shape,
        None if s is None else tuple([n if n is None else index(n) for n in s]),
        None if axes is None else tuple(map(index, axes)),
    )
    if not stages:
        return _unchanged(x, norm, out)
    threads = index(threads)
    if len(stages) > 1 and is_wide(out) and x.dtype.char in "efF":
        x = x.astype(np.promote_types(x.dtype, np.float64))
    for step, lengths, along in stages[:-1]:
        x = transform(step, x, lengths, along, norm, None, threads)
    step, lengths, along = stages[-1]
    return transform(step, x, lengths, along, norm, out, threads)
