"""One transform over distinct axes: finds arrays that the library can use, and runs it.

A short signal takes less time than a line of Python, so a repeated call does little more
than look up its problem and its library call.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._cache import calls
from ._calls import prepare
from ._layout import Ints, describable
from ._problem import Lengths, Norm, Problem, Side, pose

Array = NDArray[Any]


def copy_for(problem: Problem, x: Array) -> Array:
    """x in the type that the plan reads, cut or padded with zeros to its lengths."""
    source, kept = problem.source, problem.kept
    if not problem.pads:
        return x[kept].astype(source.dtype, problem.order)
    copy = np.zeros(source.shape, source.dtype, problem.order)
    copy[kept] = x[kept]
    return copy


def check_out(target: Side, out: Array) -> None:
    """The messages hold the phrases of NumPy's own, which programs may look for."""
    if not isinstance(out, np.ndarray):
        given = type(out).__name__
        raise TypeError(f"out must be of ArrayType, a NumPy array, not {given}")
    if out.shape != target.shape:
        raise ValueError(f"out has wrong shape {out.shape}: it needs {target.shape}")
    if out.dtype != target.dtype and not np.can_cast(
        target.dtype, out.dtype, "same_kind"
    ):
        raise TypeError(
            f"Cannot cast the result: {out.dtype} cannot hold {target.dtype}"
        )
    if not out.flags.writeable:
        raise ValueError("out is read-only")


def _can_write(problem: Problem, x: Array, out: Array) -> bool:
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


def _run(problem: Problem, x: Array, out: Array | None) -> Array:
    """With any copy on the way in or out."""
    target = problem.target
    if out is not None:
        check_out(target, out)
    copied = problem.needs_copy or not x.flags.aligned
    if copied:
        x = copy_for(problem, x)

    if out is not None and _can_write(problem, x, out):
        result = out
    elif copied and problem.source.dtype == target.dtype:
        result = x
    else:
        result = np.empty(target.shape, target.dtype, problem.order)

    key = (problem, x.strides, result.strides)
    (calls.get(key) or prepare(key, *key))(x, result)
    if out is None or out is result:
        return result
    np.copyto(out, result)
    return out


def is_wide(out: object) -> bool:
    """Whether this out makes the work double."""
    return isinstance(out, np.ndarray) and out.dtype.char in "dDgG"


def transform(
    kind: int,
    x: Array,
    lengths: Lengths,
    axes: Ints,
    norm: Norm,
    out: Array | None,
    threads: int,
) -> Array:
    """The numbers must be Python's integers: the cache would take 8.0 for 8."""
    wide = out is not None and is_wide(out)
    strides = x.strides
    problem = pose(kind, x.dtype, x.shape, strides, lengths, axes, norm, threads, wide)
    if out is not None or problem.needs_copy or not x.flags.aligned:
        return _run(problem, x, out)
    target = problem.target
    result = np.empty(target.shape, target.dtype, problem.order)
    call = calls.get(problem) or prepare(problem, problem, strides, result.strides)
    call(x, result)
    return result
