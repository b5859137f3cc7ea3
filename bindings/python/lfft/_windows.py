"""SciPy's ways to name a window, as fields of an lfft_spectrum_spec."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

WindowLike = str | tuple[str, float] | ArrayLike

# lfft_window
_NAMED = {"hann": 0, "boxcar": 1, "hamming": 2, "blackmanharris": 3, "flattop": 4}
_KAISER, _CUSTOM = 5, 6


class Window(NamedTuple):
    kind: int
    kaiser_beta: float = 0.0
    values: bytes = b""


def given_length(window: WindowLike) -> int | None:
    """The length of a window given as values, or None for one given by name."""
    if isinstance(window, (str, tuple)) or np.ndim(window) == 0:
        return None
    values = np.asarray(window)
    if values.ndim != 1 or values.dtype.kind not in "biuf":
        raise ValueError("a window's values must be real and one-dimensional")
    return len(values)


def _custom(values: WindowLike) -> Window:
    return Window(_CUSTOM, values=np.asarray(values, np.float32).tobytes())


def _tukey(length: int, alpha: float) -> Window:
    """Flat, but for a half cosine at each end that together take up alpha of it."""
    if alpha <= 0 or length == 1:
        return Window(_NAMED["boxcar"])
    position = np.arange(length) / length
    rise = np.minimum(position, 1 - position) / min(alpha, 1.0)
    return _custom(np.sin(np.pi * np.minimum(rise, 0.5)) ** 2)


def resolve(window: WindowLike, length: int) -> Window:
    if given_length(window) is not None:
        return _custom(window)
    name, *parameters = window if isinstance(window, tuple) and window else (window,)
    match str(name).removesuffix("_periodic"), parameters:
        case (known, []) if known in _NAMED:
            return Window(_NAMED[known])
        case ("kaiser", [int() | float() | np.floating() as beta]):
            return Window(_KAISER, kaiser_beta=abs(float(beta)))
        case ("tukey", [int() | float() | np.floating() as alpha]):
            return _tukey(length, float(alpha))
    raise ValueError(
        f"window {window!r} is not supported: use {', '.join(map(repr, _NAMED))}, "
        "('kaiser', beta), ('tukey', alpha), or values such as scipy.signal.get_window's"
    )
