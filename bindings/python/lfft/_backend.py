"""The scipy.fft backend protocol. What lfft cannot do goes back to SciPy."""

import sys
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import numpy as np

from . import _cosines
from ._axes import many_axes, one_axis
from ._hermitian import Family, hermitian
from ._problem import BACKWARD, C2R, FORWARD, R2C, Norm
from ._transform import Array

__ua_domain__ = "numpy.scipy.fft"


def _threads(x: object, workers: int | None, plan: object) -> int:
    """SciPy's workers as a thread limit, for a call that lfft may take."""
    if plan is not None or not isinstance(x, (np.ndarray, list, tuple)):
        raise TypeError("a plan or an array of another library")
    if workers is None:
        workers = sys.modules["scipy.fft"].get_workers()
    return _cosines.thread_limit(workers)


def _one_axis(
    family: Family,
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
    return family(kind, x, n, axis, norm, None, _threads(x, workers, plan))


def _many_axes(
    family: Family,
    kind: int,
    /,
    x: Any,
    s: Any = None,
    axes: Any = None,
    norm: Norm = None,
    overwrite_x: bool = False,
    workers: int | None = None,
    *,
    plan: object = None,
) -> Array:
    threads = _threads(x, workers, plan)
    x, s, axes = np.asarray(x), _cosines.listed(s), _cosines.listed(axes)
    if x.size == 0 or x.ndim == 0 or () in (s, axes):
        raise ValueError("no data or no axes")
    if axes is not None and len({axis % x.ndim for axis in axes}) < len(axes):
        raise ValueError("repeated axes, which only NumPy takes")
    return family(kind, x, s, axes, norm, None, threads)


def _two_axes(
    family: Family,
    kind: int,
    /,
    x: Any,
    s: Any = None,
    axes: Any = (-2, -1),
    *args: Any,
    **kwargs: Any,
) -> Array:
    return _many_axes(family, kind, x, s, axes, *args, **kwargs)


def _real_to_real(
    function: Callable[..., Array], /, x: Any, *args: Any, **kwargs: Any
) -> Array:
    """`workers` is the sixth argument after x."""
    if len(args) > 5:
        return function(x, *args[:5], _threads(x, args[5], None), *args[6:], **kwargs)
    threads = _threads(x, kwargs.pop("workers", None), None)
    return function(x, *args, workers=threads, **kwargs)


_KINDS = {
    "fft": FORWARD,
    "ifft": BACKWARD,
    "rfft": R2C,
    "irfft": C2R,
    "hfft": C2R,
    "ihfft": R2C,
}
_FORMS: dict[str, tuple[Callable[..., Array], Family]] = {
    "": (_one_axis, one_axis),
    "2": (_two_axes, many_axes),
    "n": (_many_axes, many_axes),
}
_FUNCTIONS = {
    name + suffix: partial(form, hermitian(family) if "hfft" in name else family, kind)
    for name, kind in _KINDS.items()
    for suffix, (form, family) in _FORMS.items()
} | {
    name + suffix: partial(_real_to_real, getattr(_cosines, name + suffix))
    for name in ("dct", "idct", "dst", "idst")
    for suffix in ("", "n")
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
