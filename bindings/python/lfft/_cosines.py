"""scipy.fft's cosine and sine transforms."""

import math
import os
from collections.abc import Iterable
from numbers import Integral
from operator import index
from typing import SupportsIndex, cast

import numpy as np
from numpy.typing import ArrayLike

from ._layout import Ints, normalize_axis
from ._problem import DCT1, DST1, Lengths, Norm, check_norm, pose
from ._transform import Array, copy_for, transform

Numbers = SupportsIndex | Iterable[SupportsIndex] | None

_INVERSE_TYPES = {1: 1, 2: 3, 3: 2, 4: 4}
_INVERSE_NORMS: dict[Norm, Norm] = {
    None: "forward",
    "backward": "forward",
    "ortho": "ortho",
    "forward": "backward",
}

# The samples that an orthogonal matrix weighs by √2, and the bins that it divides so.
_ENDS: dict[int, tuple[Ints, Ints]] = {
    DCT1: ((0, -1), (0, -1)),
    DCT1 + 1: ((), (0,)),
    DCT1 + 2: ((0,), ()),
    DST1 + 1: ((), (-1,)),
    DST1 + 2: ((-1,), ()),
}


def thread_limit(workers: int | None) -> int:
    """SciPy counts negative workers back from the number of CPUs."""
    if workers is None:
        return 0
    limit = index(workers)
    if limit < 0:
        limit += (os.cpu_count() or 1) + 1
    if limit < 1:
        raise ValueError(f"workers is out of range: {workers}")
    return limit


def _weigh(x: Array, axes: Ints, ends: Ints, weight: float) -> None:
    for axis in axes:
        for end in ends:
            x.swapaxes(0, axis)[end] *= weight


def _of_reals(
    kind: int,
    x: Array,
    lengths: Lengths,
    axes: Ints,
    norm: Norm,
    threads: int,
    orthogonalize: bool,
) -> Array:
    samples, bins = _ENDS.get(kind, ((), ())) if orthogonalize else ((), ())
    out = None
    if samples:
        problem = pose(
            kind, x.dtype, x.shape, x.strides, lengths, axes, norm, threads, False
        )
        out = x = copy_for(problem, x)
        _weigh(x, axes, samples, math.sqrt(2))
    result = transform(kind, x, lengths, axes, norm, out, threads)
    _weigh(result, axes, bins, math.sqrt(0.5))
    return result


def _run(
    first: int,
    inverse: bool,
    x: Array,
    type: int,
    lengths: Lengths,
    axes: Ints,
    norm: Norm,
    workers: int | None,
    orthogonalize: bool | None,
) -> Array:
    check_norm(norm)
    if type not in _INVERSE_TYPES:
        raise ValueError(f"type must be 1, 2, 3 or 4, not {type!r}")
    kind = first + (_INVERSE_TYPES[type] if inverse else index(type)) - 1
    options = (
        lengths,
        axes,
        _INVERSE_NORMS[norm] if inverse else norm,
        thread_limit(workers),
        norm == "ortho" if orthogonalize is None else bool(orthogonalize),
    )
    if not axes:
        return x
    real = _of_reals(kind, x.real, *options)
    if x.dtype.kind != "c":
        return real
    result = real.astype(np.promote_types(real.dtype, "F"))
    result.imag = _of_reals(kind, x.imag, *options)
    return result


def _one_axis(
    x: Array, n: SupportsIndex | None, axis: SupportsIndex
) -> tuple[Lengths, Ints]:
    return (None if n is None else index(n),), (normalize_axis(index(axis), x.ndim),)


def listed(numbers: Numbers) -> Ints | None:
    """SciPy takes a number for a list of one."""
    if numbers is None:
        return None
    if isinstance(numbers, Integral):
        return (index(numbers),)
    return tuple(map(index, cast(Iterable[SupportsIndex], numbers)))


def _many_axes(x: Array, s: Numbers, axes: Numbers) -> tuple[Lengths, Ints]:
    lengths, along = listed(s), listed(axes)
    if along is None:
        along = tuple(range(-(x.ndim if lengths is None else len(lengths)), 0))
    along = tuple(normalize_axis(axis, x.ndim) for axis in along)
    if len(set(along)) < len(along):
        raise ValueError("all axes must be unique")
    if lengths is None:
        return (None,) * len(along), along
    if len(lengths) != len(along):
        raise ValueError(
            f"s has {len(lengths)} lengths, but there are {len(along)} axes"
        )
    return tuple(None if n == -1 else n for n in lengths), along


def dct(
    x: ArrayLike,
    type: int = 2,
    n: SupportsIndex | None = None,
    axis: SupportsIndex = -1,
    norm: Norm = None,
    overwrite_x: bool = False,
    workers: int | None = None,
    orthogonalize: bool | None = None,
) -> Array:
    """The cosine transform of type 1 to 4 along an axis, as scipy.fft.dct.

    `workers` limits the threads, which are otherwise automatic. `x` is never overwritten.
    """
    x = np.asarray(x)
    along = _one_axis(x, n, axis)
    return _run(DCT1, False, x, type, *along, norm, workers, orthogonalize)


def idct(
    x: ArrayLike,
    type: int = 2,
    n: SupportsIndex | None = None,
    axis: SupportsIndex = -1,
    norm: Norm = None,
    overwrite_x: bool = False,
    workers: int | None = None,
    orthogonalize: bool | None = None,
) -> Array:
    """The inverse of `dct`, as scipy.fft.idct."""
    x = np.asarray(x)
    along = _one_axis(x, n, axis)
    return _run(DCT1, True, x, type, *along, norm, workers, orthogonalize)


def dst(
    x: ArrayLike,
    type: int = 2,
    n: SupportsIndex | None = None,
    axis: SupportsIndex = -1,
    norm: Norm = None,
    overwrite_x: bool = False,
    workers: int | None = None,
    orthogonalize: bool | None = None,
) -> Array:
    """The sine transform of type 1 to 4 along an axis, as scipy.fft.dst."""
    x = np.asarray(x)
    along = _one_axis(x, n, axis)
    return _run(DST1, False, x, type, *along, norm, workers, orthogonalize)


def idst(
    x: ArrayLike,
    type: int = 2,
    n: SupportsIndex | None = None,
    axis: SupportsIndex = -1,
    norm: Norm = None,
    overwrite_x: bool = False,
    workers: int | None = None,
    orthogonalize: bool | None = None,
) -> Array:
    """The inverse of `dst`, as scipy.fft.idst."""
    x = np.asarray(x)
    along = _one_axis(x, n, axis)
    return _run(DST1, True, x, type, *along, norm, workers, orthogonalize)


def dctn(
    x: ArrayLike,
    type: int = 2,
    s: Numbers = None,
    axes: Numbers = None,
    norm: Norm = None,
    overwrite_x: bool = False,
    workers: int | None = None,
    orthogonalize: bool | None = None,
) -> Array:
    """`dct` over some axes, or all, as scipy.fft.dctn."""
    x = np.asarray(x)
    along = _many_axes(x, s, axes)
    return _run(DCT1, False, x, type, *along, norm, workers, orthogonalize)


def idctn(
    x: ArrayLike,
    type: int = 2,
    s: Numbers = None,
    axes: Numbers = None,
    norm: Norm = None,
    overwrite_x: bool = False,
    workers: int | None = None,
    orthogonalize: bool | None = None,
) -> Array:
    """`idct` over some axes, or all, as scipy.fft.idctn."""
    x = np.asarray(x)
    along = _many_axes(x, s, axes)
    return _run(DCT1, True, x, type, *along, norm, workers, orthogonalize)


def dstn(
    x: ArrayLike,
    type: int = 2,
    s: Numbers = None,
    axes: Numbers = None,
    norm: Norm = None,
    overwrite_x: bool = False,
    workers: int | None = None,
    orthogonalize: bool | None = None,
) -> Array:
    """`dst` over some axes, or all, as scipy.fft.dstn."""
    x = np.asarray(x)
    along = _many_axes(x, s, axes)
    return _run(DST1, False, x, type, *along, norm, workers, orthogonalize)


def idstn(
    x: ArrayLike,
    type: int = 2,
    s: Numbers = None,
    axes: Numbers = None,
    norm: Norm = None,
    overwrite_x: bool = False,
    workers: int | None = None,
    orthogonalize: bool | None = None,
) -> Array:
    """`idst` over some axes, or all, as scipy.fft.idstn."""
    x = np.asarray(x)
    along = _many_axes(x, s, axes)
    return _run(DST1, True, x, type, *along, norm, workers, orthogonalize)
