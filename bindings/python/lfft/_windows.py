"""SciPy's ways to name a window, as fields of an lfft_spectrum_spec."""

import importlib
from typing import NamedTuple, SupportsFloat

import numpy as np
from numpy.typing import ArrayLike

WindowLike = str | tuple[str] | tuple[str, SupportsFloat] | ArrayLike

# lfft_window
_NAMED = {"hann": 0, "boxcar": 1, "hamming": 2, "blackmanharris": 3, "flattop": 4}
_KAISER, _CUSTOM = 5, 6

_ALIASES = {
    "han": "hann",
    **dict.fromkeys(["box", "ones", "rect", "rectangular"], "boxcar"),
    **dict.fromkeys(["hamm", "ham"], "hamming"),
    **dict.fromkeys(["blackharr", "bkh"], "blackmanharris"),
    **dict.fromkeys(["flat", "flt"], "flattop"),
    "ksr": "kaiser",
    "tuk": "tukey",
}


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
    return Window(_CUSTOM, values=np.asarray(values, np.float64).tobytes())


def _tukey(length: int, alpha: float) -> Window:
    """Flat, but for a half cosine at each end that together take up alpha of it."""
    if alpha <= 0 or length == 1:
        return Window(_NAMED["boxcar"])
    position = np.arange(length) / length
    rise = np.minimum(position, 1 - position) / min(alpha, 1.0)
    return _custom(np.sin(np.pi * np.minimum(rise, 0.5)) ** 2)


def _number(parameter: object) -> float | None:
    """The value of any real scalar, Python's or NumPy's."""
    value = np.asarray(parameter)
    return float(value) if value.ndim == 0 and value.dtype.kind in "biuf" else None


def _from_scipy(window: WindowLike, length: int) -> Window:
    try:
        signal = importlib.import_module("scipy.signal")
    except ImportError:
        raise ValueError(
            f"window {window!r} needs SciPy. Without it, use {', '.join(map(repr, _NAMED))}, "
            "'blackman', ('kaiser', beta), ('tukey', alpha), or the window's values"
        ) from None
    try:
        return _custom(signal.get_window(window, length))
    except TypeError as error:
        raise ValueError(f"window {window!r} has wrong parameters: {error}") from None


def resolve(window: WindowLike, length: int) -> Window:
    if given_length(window) is not None:
        return _custom(window)
    name, *parameters = window if isinstance(window, tuple) and window else (window,)
    name = str(name).removesuffix("_periodic")
    match _ALIASES.get(name, name), [*map(_number, parameters)]:
        case (known, []) if known in _NAMED:
            return Window(_NAMED[known])
        case ("kaiser", [float(beta)]):
            return Window(_KAISER, kaiser_beta=abs(beta))
        case ("tukey", []):
            return _tukey(length, 0.5)
        case ("tukey", [float(alpha)]):
            return _tukey(length, alpha)
        case ("blackman" | "black" | "blk", []):
            return _custom(np.blackman(length + 1)[:-1] if length > 1 else [1])
    return _from_scipy(window, length)
