"""The scipy.fft backend protocol. What lfft cannot do goes back to SciPy."""

import operator
import os
import sys
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import numpy as np

from ._fft import BACKWARD, C2R, FORWARD, R2C, Array, Norm, transform
from ._layout import normalize_axis
from ._lengths import check_length

__ua_domain__ = "numpy.scipy.fft"


def _threads(x: object, workers: int | None, plan: object) -> int:
    """SciPy's workers as a thread limit, for a call that lfft may take."""
    if plan is not None or not isinstance(x, (np.ndarray, list, tuple)):
        raise TypeError("a plan or an array of another library")
    if workers is None:
        workers = sys.modules["scipy.fft"].get_workers()
    if workers < 0:
        workers += (os.cpu_count() or 1) + 1
    if workers < 1:
        raise ValueError("workers is out of range")
    return workers


def _one_axis(
    kind: int,
    /,
    x: Any,
    n: int | None = None,
    axis: int = -1,
    norm: Norm = None,
    overwrite_x: bool = False,
    workers: int | None = None,
    *,
    plan: object = None,
) -> Array:
    return transform(kind, x, n, axis, norm, None, _threads(x, workers, plan))


def _passes(
    kind: int, shape: Sequence[int], s: Sequence[int] | None, axes: Sequence[int] | None
) -> list[tuple[int, int, int]]:
    """The (kind, n, axis) of each 1-D pass, all checked before any runs."""
    if axes is None:
        axes = range(-len(shape if s is None else s), 0)
    axes = [normalize_axis(axis, len(shape)) for axis in axes]
    if not axes or len(set(axes)) < len(axes) or 0 in shape:
        raise ValueError("no axes, repeated axes or no data")
    lengths = [shape[axis] for axis in axes] if s is None else [*map(operator.index, s)]
    if s is None and kind == C2R:
        lengths[-1] = 2 * (lengths[-1] - 1)
    for n in lengths:
        check_length("n", n)

    other = FORWARD if kind in (FORWARD, R2C) else BACKWARD
    kinds = [other] * (len(axes) - 1) + [kind]
    passes = list(zip(kinds, lengths, axes, strict=True))
    return passes if kind == C2R else passes[::-1]


def _many_axes(
    kind: int,
    /,
    x: Any,
    s: Sequence[int] | None = None,
    axes: Sequence[int] | None = None,
    norm: Norm = None,
    overwrite_x: bool = False,
    workers: int | None = None,
    *,
    plan: object = None,
) -> Array:
    threads = _threads(x, workers, plan)
    result: Array = np.asarray(x)
    for i, (step, n, axis) in enumerate(_passes(kind, result.shape, s, axes)):
        in_place = i > 0 and step != C2R and n == result.shape[axis]
        out = result if in_place else None
        result = transform(step, result, n, axis, norm, out, threads)
    return result


def _two_axes(
    kind: int, /, x: Any, s: Any = None, axes: Any = (-2, -1), *args: Any, **kwargs: Any
) -> Array:
    return _many_axes(kind, x, s, axes, *args, **kwargs)


_KINDS = {"fft": FORWARD, "ifft": BACKWARD, "rfft": R2C, "irfft": C2R}
_FAMILIES: dict[str, Callable[..., Array]] = {
    "": _one_axis,
    "2": _two_axes,
    "n": _many_axes,
}
_FUNCTIONS = {
    name + suffix: partial(family, kind)
    for name, kind in _KINDS.items()
    for suffix, family in _FAMILIES.items()
}


def __ua_function__(
    method: Callable[..., Any], args: Sequence[Any], kwargs: dict[str, Any]
) -> Any:
    function = _FUNCTIONS.get(method.__name__)
    if function is None:
        return NotImplemented
    try:
        return function(*args, **kwargs)
    except (TypeError, ValueError, OverflowError):
        # SciPy either supports the call or raises the error that its callers expect.
        return NotImplemented
