"""numpy.fft's transforms over several axes."""

import warnings

import numpy as np
from numpy.typing import ArrayLike

from ._axes import Axes, Shape, many_axes
from ._fft import Complex, Real
from ._problem import BACKWARD, C2R, FORWARD, R2C, Norm
from ._transform import Array

_NUMPY_2 = np.lib.NumpyVersion(np.__version__).major >= 2


def _warn_as_numpy(s: Shape, axes: Axes) -> Shape:
    """s, after NumPy 2's two deprecations. They begin as its own do, to suit filters."""
    if s is None or not _NUMPY_2:
        return s
    s = tuple(s)
    if axes is None:
        message = "`axes` should not be `None` if `s` is given: name the axes"
        warnings.warn(message, DeprecationWarning, stacklevel=3)
    if None in s:
        message = "Passing an array containing `None` values to `s` is deprecated"
        warnings.warn(message, DeprecationWarning, stacklevel=3)
    return s


def fftn(
    a: ArrayLike,
    s: Shape = None,
    axes: Axes = None,
    norm: Norm = None,
    out: Array | None = None,
    *,
    threads: int = 0,
) -> Complex:
    """The DFT over some axes, or all, as numpy.fft.fftn.

    `s` cuts or pads each axis, and -1 leaves it whole. An axis that is named twice is
    transformed twice. Precision, `out` and `threads` are as in `fft`.
    """
    return many_axes(FORWARD, a, _warn_as_numpy(s, axes), axes, norm, out, threads)


def ifftn(
    a: ArrayLike,
    s: Shape = None,
    axes: Axes = None,
    norm: Norm = None,
    out: Array | None = None,
    *,
    threads: int = 0,
) -> Complex:
    """The inverse of `fftn`, as numpy.fft.ifftn."""
    return many_axes(BACKWARD, a, _warn_as_numpy(s, axes), axes, norm, out, threads)


def rfftn(
    a: ArrayLike,
    s: Shape = None,
    axes: Axes = None,
    norm: Norm = None,
    out: Array | None = None,
    *,
    threads: int = 0,
) -> Complex:
    """`fftn` of real input, with the last of `axes` halved, as numpy.fft.rfftn."""
    return many_axes(R2C, a, _warn_as_numpy(s, axes), axes, norm, out, threads)


def irfftn(
    a: ArrayLike,
    s: Shape = None,
    axes: Axes = None,
    norm: Norm = None,
    out: Array | None = None,
    *,
    threads: int = 0,
) -> Real:
    """The inverse of `rfftn`, as numpy.fft.irfftn."""
    return many_axes(C2R, a, _warn_as_numpy(s, axes), axes, norm, out, threads)


def fft2(
    a: ArrayLike,
    s: Shape = None,
    axes: Axes = (-2, -1),
    norm: Norm = None,
    out: Array | None = None,
    *,
    threads: int = 0,
) -> Complex:
    """`fftn`, by default over the last two axes, as numpy.fft.fft2."""
    return many_axes(FORWARD, a, _warn_as_numpy(s, axes), axes, norm, out, threads)


def ifft2(
    a: ArrayLike,
    s: Shape = None,
    axes: Axes = (-2, -1),
    norm: Norm = None,
    out: Array | None = None,
    *,
    threads: int = 0,
) -> Complex:
    """`ifftn`, by default over the last two axes, as numpy.fft.ifft2."""
    return many_axes(BACKWARD, a, _warn_as_numpy(s, axes), axes, norm, out, threads)


def rfft2(
    a: ArrayLike,
    s: Shape = None,
    axes: Axes = (-2, -1),
    norm: Norm = None,
    out: Array | None = None,
    *,
    threads: int = 0,
) -> Complex:
    """`rfftn`, by default over the last two axes, as numpy.fft.rfft2."""
    return many_axes(R2C, a, _warn_as_numpy(s, axes), axes, norm, out, threads)


def irfft2(
    a: ArrayLike,
    s: Shape = None,
    axes: Axes = (-2, -1),
    norm: Norm = None,
    out: Array | None = None,
    *,
    threads: int = 0,
) -> Real:
    """`irfftn`, by default over the last two axes, as numpy.fft.irfft2."""
    return many_axes(C2R, a, _warn_as_numpy(s, axes), axes, norm, out, threads)
