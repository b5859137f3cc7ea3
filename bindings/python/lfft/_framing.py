"""From scipy.signal's arguments to frames, and to the fields that the spectra's specs share."""

import math
import operator
import sys
import warnings
from dataclasses import dataclass
from typing import Any, Literal, SupportsInt

import numpy as np
from numpy.typing import NDArray

from . import _cache, _windows
from ._lengths import check_length
from ._samples import Samples
from ._windows import WindowLike

Detrend = Literal["constant", "c", False] | None
Scaling = Literal["density", "spectrum"]

# The values of <lfft/spectrum.h>.
_SCALINGS = {"spectrum": 0, "density": 1}


@dataclass(frozen=True)
class Frames:
    window: _windows.Window
    length: int
    hop: int
    nfft: int
    count: int
    taps_per_bin: int = 1


def _warn(message: str, category: type[Warning]) -> None:
    """At the line that called this package."""
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(message, category, stacklevel=level)


def report_skipped(count: int) -> None:
    if count:
        _warn(f"left out {count} segment(s) with a NaN or an infinity", RuntimeWarning)


def _frame_length(window: WindowLike, nperseg: int | None, samples: int) -> int:
    given = _windows.given_length(window)
    if given is not None and nperseg not in (None, given):
        raise ValueError(f"nperseg={nperseg} is not the window's length, {given}")
    if given is not None and given > samples:
        raise ValueError(f"the window has {given} values, but x only {samples} samples")
    length = given if nperseg is None else nperseg
    if length is None:
        length = 256
    if length < 1:
        raise ValueError(f"nperseg must be positive, not {length}")
    if length > samples:
        message = f"nperseg={length} is more than x holds: using nperseg={samples}"
        _warn(message, UserWarning)
    return min(length, samples)


def frames(
    samples: Samples,
    window: WindowLike,
    nperseg: SupportsInt | None,
    noverlap: SupportsInt | None,
    nfft: SupportsInt | None,
    taps_per_bin: int,
    *,
    overlap: float,
) -> Frames:
    """`overlap` is the share of a frame that noverlap defaults to."""
    if taps_per_bin != 1:
        return _bank(samples, window, nperseg, noverlap, nfft, taps_per_bin)
    available = samples.array.shape[-1]
    length = _frame_length(window, None if nperseg is None else int(nperseg), available)
    shared = int(length * overlap if noverlap is None else noverlap)
    hop = length - shared
    nfft = length if nfft is None else int(nfft)
    if hop < 1:
        raise ValueError(f"noverlap={shared} must be less than nperseg={length}")
    if nfft < length:
        raise ValueError(f"nfft={nfft} must be at least nperseg={length}")
    check_length("nfft", nfft)
    count = (available - length) // hop + 1
    return Frames(_windows.resolve(window, length), length, hop, nfft, count)


def _bank(
    samples: Samples,
    window: WindowLike,
    nperseg: SupportsInt | None,
    noverlap: SupportsInt | None,
    nfft: SupportsInt | None,
    taps_per_bin: int,
) -> Frames:
    """A filter bank's frames, of which nperseg and noverlap describe one fold."""
    taps = operator.index(taps_per_bin)
    if taps < 1:
        raise ValueError(f"taps_per_bin must be positive, not {taps}")
    given = _windows.given_length(window)
    n = (given or 256 * taps) // taps if nperseg is None else int(nperseg)
    check_length("nperseg", n)
    length, hop = n * taps, n - int(noverlap or 0)
    available = samples.array.shape[-1]
    if given not in (None, length):
        raise ValueError(f"the window needs nperseg * taps_per_bin values, not {given}")
    if nfft is not None and int(nfft) != n:
        raise ValueError(f"a filter bank cannot pad: nfft must be nperseg={n}")
    if hop < 1:
        raise ValueError(f"noverlap={noverlap} must be less than nperseg={n}")
    if length > available:
        raise ValueError(f"a frame has {length} samples, but x only {available}")
    weights = _windows.resolve(window, length)
    if weights.values and given is None:  # named here, but custom to the library
        sinc = np.sinc((np.arange(length) - length / 2) / n)
        weights = _windows.resolve(np.frombuffer(weights.values) * sinc, length)
    return Frames(weights, length, hop, n, (available - length) // hop + 1, taps)


def check_choice(name: str, value: object, choices: tuple[object, ...]) -> None:
    if value not in choices:
        listed = " or ".join(map(repr, choices))
        raise ValueError(f"{name}={value!r} is not supported: use {listed}")


def _rate(fs: float) -> float:
    if not 0 < fs < math.inf:
        raise ValueError(f"fs must be positive and finite, not {fs}")
    return float(fs)


def spec(
    samples: Samples,
    cut: Frames,
    fs: float,
    detrend: Detrend,
    scaling: Scaling,
    threads: int,
) -> dict[str, Any]:
    check_choice("detrend", detrend or False, ("constant", "c", False))
    check_choice("scaling", scaling, tuple(_SCALINGS))
    return {
        "n": cut.nfft,
        "frame_length": cut.length if cut.taps_per_bin == 1 else 0,
        "taps_per_bin": cut.taps_per_bin,
        "sample_type": samples.type,
        "window": cut.window.kind,
        "kaiser_beta": cut.window.kaiser_beta,
        "custom_window": cut.window.values,
        "scaling": _SCALINGS[scaling],
        "sample_rate": _rate(fs),
        "remove_mean": bool(detrend),
        "threads": operator.index(threads),
        "precision": int(samples.double),
    }


def plan_bytes(fields: dict[str, Any]) -> int:
    double = bool(fields["precision"])
    length = fields["frame_length"] or fields["n"] * fields["taps_per_bin"]
    weights: int = length * (16 if double else 8) + len(fields["custom_window"])
    # Frames that lie in columns have a second transform.
    return weights + _cache.table_bytes([fields["n"]] * 2, double)


def frequencies(samples: Samples, cut: Frames, fs: float) -> NDArray[Any]:
    bins = np.fft.rfftfreq if samples.real else np.fft.fftfreq
    return bins(cut.nfft, 1 / _rate(fs))
