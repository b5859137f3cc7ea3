"""numpy.fft's one-dimensional transforms.

A batch takes microseconds, so all that follows from the arguments' shapes, strides and
types is worked out once and cached.
"""

import operator
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, Literal, SupportsIndex

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core
from ._layout import (
    NO_AXIS,
    Axis,
    Ints,
    Layout,
    batch_axes,
    describable,
    normalize_axis,
)
from ._lengths import check_length

Array = NDArray[Any]
Norm = Literal["backward", "ortho", "forward"] | None

FORWARD, BACKWARD, R2C, C2R = range(4)  # lfft_kind

# The power of n that divides the forward transform; the inverse takes the rest.
_NORM_POWERS = {None: 0.0, "backward": 0.0, "ortho": 0.5, "forward": 1.0}


@dataclass(frozen=True, slots=True)
class _Side:
    shape: Ints
    dtype: np.dtype[Any]


@dataclass(frozen=True, slots=True, eq=False)
class _Problem:
    """A checked request. It hashes by identity, which makes it a cheap cache key."""

    kind: int
    n: int
    axis: int
    double: bool
    scale: float
    threads: int
    source: _Side
    target: _Side
    order: Literal["C", "F"]
    needs_copy: bool


def _is_double(kind: int, dtype: np.dtype[Any]) -> bool:
    if dtype.char in "gG" or dtype.kind not in "biufc":
        raise TypeError(f"lfft works in single or double precision, not on {dtype}")
    if kind == R2C and dtype.kind == "c":
        raise TypeError(f"rfft needs real input, not {dtype}")
    return dtype.char not in "efF"


def _scale(kind: int, n: int, norm: Norm) -> float:
    if norm not in _NORM_POWERS:
        raise ValueError(f"norm must be 'backward', 'ortho' or 'forward', not {norm!r}")
    power = _NORM_POWERS[norm]
    return float(n ** -(power if kind in (FORWARD, R2C) else 1 - power))


@lru_cache(maxsize=256)
def _problem(
    kind: int,
    dtype: np.dtype[Any],
    shape: Ints,
    strides: Ints,
    n: int | None,
    axis: int,
    norm: Norm,
    threads: int,
    wide_out: bool,
) -> _Problem:
    double = _is_double(kind, dtype) or wide_out
    axis = normalize_axis(axis, len(shape))
    if n is None:
        n = 2 * (shape[axis] - 1) if kind == C2R else shape[axis]
    check_length("n", n)

    def side(length: int, types: str) -> _Side:
        resized = (*shape[:axis], length, *shape[axis + 1 :])
        return _Side(resized, np.dtype(types[double]))

    full, real, half = side(n, "FD"), side(n, "fd"), side(n // 2 + 1, "FD")
    source, target = {R2C: (real, half), C2R: (half, real)}.get(kind, (full, full))
    usable = (
        dtype == source.dtype
        and shape[axis] >= source.shape[axis]
        and describable(shape, strides, dtype.itemsize)
    )
    steps = [abs(step) for size, step in zip(shape, strides, strict=True) if size > 1]
    return _Problem(
        kind,
        n,
        axis,
        double,
        _scale(kind, n, norm),
        threads,
        source,
        target,
        order="F" if steps and 0 < steps[0] < steps[-1] else "C",
        needs_copy=not usable,
    )


# Batches that differ only in size share a plan. A call in progress keeps its own alive.
_plan = lru_cache(maxsize=64, typed=True)(_core.plan)


@lru_cache(maxsize=64)
def _batch(
    problem: _Problem, source: Ints, target: Ints
) -> "tuple[_core.Plan, int, tuple[Axis, ...]]":
    """A plan for the two fastest batch axes, their signals, and the axes left over."""
    axes = batch_axes(problem.target.shape, source, target, skip=problem.axis)
    inner, outer = (*axes, NO_AXIS, NO_AXIS)[:2]
    group = inner.size if outer.size > 1 else 0

    def layout(side: _Side, stride: int, dist: int, group_dist: int) -> Layout:
        size = side.dtype.itemsize
        return Layout(stride // size, dist // size, group, group_dist // size)

    plan = _plan(
        problem.n,
        problem.kind,
        problem.double,
        layout(problem.source, source[problem.axis], inner.source, outer.source),
        layout(problem.target, target[problem.axis], inner.target, outer.target),
        problem.scale,
        problem.threads,
    )
    count = 0 if 0 in problem.target.shape else inner.size * outer.size
    return plan, count, tuple(axes[2:])


def _copy(problem: _Problem, x: Array) -> Array:
    """x in the type that the plan reads, cut or padded with zeros to its length."""
    shape, axis = problem.source.shape, problem.axis
    copy = np.empty(shape, problem.source.dtype, problem.order)
    kept = min(shape[axis], x.shape[axis])
    before = (slice(None),) * axis
    copy[(*before, slice(kept))] = x[(*before, slice(kept))]
    copy[(*before, slice(kept, None))] = 0
    return copy


def _check_out(target: _Side, out: Array) -> None:
    if not isinstance(out, np.ndarray):
        raise TypeError(f"out must be a NumPy array, not {type(out).__name__}")
    if out.shape != target.shape:
        raise ValueError(f"out has shape {out.shape}, but the result {target.shape}")
    if out.dtype != target.dtype and not np.can_cast(
        target.dtype, out.dtype, "same_kind"
    ):
        raise TypeError(f"out has type {out.dtype}, which cannot hold {target.dtype}")
    if not out.flags.writeable:
        raise ValueError("out is read-only")


def _can_write(problem: _Problem, x: Array, out: Array) -> bool:
    """Whether the library can write straight into out."""
    flags = out.flags
    if out.dtype != problem.target.dtype or not flags.aligned:
        return False
    if not (flags.forc or describable(out.shape, out.strides, out.itemsize)):
        return False
    if x is out or not np.may_share_memory(x, out):
        return True
    return (
        x.dtype == out.dtype
        and x.strides == out.strides
        and x.ctypes.data == out.ctypes.data
    )


def transform(
    kind: int,
    a: ArrayLike,
    n: SupportsIndex | None,
    axis: SupportsIndex,
    norm: Norm,
    out: Array | None,
    threads: int,
) -> Array:
    x = np.asarray(a)
    problem = _problem(
        kind,
        x.dtype,
        x.shape,
        x.strides,
        None if n is None else operator.index(n),
        operator.index(axis),
        norm,
        operator.index(threads),
        isinstance(out, np.ndarray) and out.dtype.char in "dDgG",
    )
    target = problem.target
    if out is not None:
        _check_out(target, out)
    copied = problem.needs_copy or not x.flags.aligned
    if copied:
        x = _copy(problem, x)

    if out is not None and _can_write(problem, x, out):
        result = out
    elif copied and problem.source == target:
        result = x
    else:
        result = np.empty(target.shape, target.dtype, problem.order)

    plan, count, loops = _batch(problem, x.strides, result.strides)
    _core.execute(plan, problem.double, count, loops, x, result)
    if out is None or out is result:
        return result
    np.copyto(out, result)
    return out


def fft(
    a: ArrayLike,
    n: SupportsIndex | None = None,
    axis: SupportsIndex = -1,
    norm: Norm = None,
    out: Array | None = None,
    *,
    threads: int = 0,
) -> NDArray[np.complexfloating[Any, Any]]:
    """The DFT along an axis, as numpy.fft.fft, keeping single precision.

    `out` may be `a`, and a wider `out` sets the precision. `threads` is an upper limit,
    and 0 is automatic. A length that `next_length` would change is a ValueError.
    """
    return transform(FORWARD, a, n, axis, norm, out, threads)


def ifft(
    a: ArrayLike,
    n: SupportsIndex | None = None,
    axis: SupportsIndex = -1,
    norm: Norm = None,
    out: Array | None = None,
    *,
    threads: int = 0,
) -> NDArray[np.complexfloating[Any, Any]]:
    """The inverse DFT along an axis, as numpy.fft.ifft. See `fft`."""
    return transform(BACKWARD, a, n, axis, norm, out, threads)


def rfft(
    a: ArrayLike,
    n: SupportsIndex | None = None,
    axis: SupportsIndex = -1,
    norm: Norm = None,
    out: Array | None = None,
    *,
    threads: int = 0,
) -> NDArray[np.complexfloating[Any, Any]]:
    """The n//2+1 bins of real input, as numpy.fft.rfft. See `fft`."""
    return transform(R2C, a, n, axis, norm, out, threads)


def irfft(
    a: ArrayLike,
    n: SupportsIndex | None = None,
    axis: SupportsIndex = -1,
    norm: Norm = None,
    out: Array | None = None,
    *,
    threads: int = 0,
) -> NDArray[np.floating[Any]]:
    """n real samples from n//2+1 bins, as numpy.fft.irfft. See `fft`."""
    return transform(C2R, a, n, axis, norm, out, threads)
