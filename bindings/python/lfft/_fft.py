"""numpy.fft's one-dimensional transforms."""

from typing import Any, SupportsIndex

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._axes import one_axis
from ._hermitian import hermitian
from ._problem import BACKWARD, C2R, FORWARD, R2C, Norm
from ._transform import Array

Complex = NDArray[np.complexfloating[Any, Any]]
Real = NDArray[np.floating[Any]]

_hermitian_axis = hermitian(one_axis)


def fft(
    a: ArrayLike,
    n: SupportsIndex | None = None,
    axis: SupportsIndex = -1,
    norm: Norm = None,
    out: Array | None = None,
    *,
    threads: int = 0,
) -> Complex:
    """The DFT along an axis, as numpy.fft.fft, keeping single precision.

    `out` may be `a`, and a wider `out` sets the precision. `threads` is an upper limit,
    and 0 is automatic.
    """
    return one_axis(FORWARD, a, n, axis, norm, out, threads)


def ifft(
    a: ArrayLike,
    n: SupportsIndex | None = None,
    axis: SupportsIndex = -1,
    norm: Norm = None,
    out: Array | None = None,
    *,
    threads: int = 0,
) -> Complex:
    """The inverse DFT along an axis, as numpy.fft.ifft. See `fft`."""
    return one_axis(BACKWARD, a, n, axis, norm, out, threads)


def rfft(
    a: ArrayLike,
    n: SupportsIndex | None = None,
    axis: SupportsIndex = -1,
    norm: Norm = None,
    out: Array | None = None,
    *,
    threads: int = 0,
) -> Complex:
    """The n//2+1 bins of real input, as numpy.fft.rfft. See `fft`."""
    return one_axis(R2C, a, n, axis, norm, out, threads)


def irfft(
    a: ArrayLike,
    n: SupportsIndex | None = None,
    axis: SupportsIndex = -1,
    norm: Norm = None,
    out: Array | None = None,
    *,
    threads: int = 0,
) -> Real:
    """n real samples from n//2+1 bins, as numpy.fft.irfft. See `fft`."""
    return one_axis(C2R, a, n, axis, norm, out, threads)


def hfft(
    a: ArrayLike,
    n: SupportsIndex | None = None,
    axis: SupportsIndex = -1,
    norm: Norm = None,
    out: Array | None = None,
    *,
    threads: int = 0,
) -> Real:
    """The n real bins of half a Hermitian signal, as numpy.fft.hfft. See `fft`."""
    return _hermitian_axis(C2R, a, n, axis, norm, out, threads)


def ihfft(
    a: ArrayLike,
    n: SupportsIndex | None = None,
    axis: SupportsIndex = -1,
    norm: Norm = None,
    out: Array | None = None,
    *,
    threads: int = 0,
) -> Complex:
    """Half a Hermitian signal from n real bins, as numpy.fft.ihfft. See `fft`."""
    return _hermitian_axis(R2C, a, n, axis, norm, out, threads)
