"""scipy.signal's welch and spectrogram, on the library's fused spectra."""

import math
import operator
import sys
import warnings
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Literal, SupportsInt

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _cache, _core, _windows
from ._layout import NO_AXIS, Layout, batch_axes, describable, normalize_axis
from ._lengths import check_length
from ._windows import WindowLike

Array = NDArray[Any]
Detrend = Literal["constant", "c", False] | None
Scaling = Literal["density", "spectrum"]
Mode = Literal["psd", "complex", "magnitude", "angle", "phase"]

# The values of <lfft/spectrum.h>.
_CF32, _RF32, _RI16, _CF64, _RF64 = 0, 4, 5, 6, 7
_IQ_TYPES = {"float32": _CF32, "float64": _CF64, "int16": 1, "int8": 2, "uint8": 3}
_FLOAT_TYPES = {"f": _RF32, "F": _CF32, "d": _RF64, "D": _CF64}
_POWER, _COMPLEX = 0, 2
_SCALINGS = {"spectrum": 0, "density": 1}

# What each mode makes of the library's output, whose last axis is frequency.
_MODES: dict[str, Callable[[Array], Array]] = {
    "psd": np.asarray,
    "complex": np.asarray,
    "magnitude": np.abs,
    "angle": np.angle,
    "phase": lambda bins: np.unwrap(np.angle(bins)),
}


def _plan(**spec: Any) -> "_core.SpectrumPlan":
    double = bool(spec["precision"])
    weights = spec["frame_length"] * (16 if double else 8) + len(spec["custom_window"])
    # Frames that lie in columns have a second transform.
    size = weights + _cache.table_bytes([spec["n"]] * 2, double)
    return _cache.plan(tuple(spec.items()), size, lambda: _core.spectrum_plan(**spec))


@dataclass(frozen=True)
class _Samples:
    """Signals along the last axis, one element to a sample, as the library reads them."""

    array: Array
    type: int

    @property
    def real(self) -> bool:
        return self.type in (_RF32, _RI16, _RF64)

    @property
    def double(self) -> bool:
        return self.type in (_CF64, _RF64)


@dataclass(frozen=True)
class _Frames:
    window: _windows.Window
    length: int
    hop: int
    nfft: int
    count: int


def _pairs(x: Array) -> _Samples:
    if x.dtype.name not in _IQ_TYPES:
        raise TypeError(f"iq=True needs one of {', '.join(_IQ_TYPES)}, not {x.dtype}")
    if x.shape[-1] % 2:
        raise ValueError(f"iq=True needs whole I, Q pairs, not {x.shape[-1]} values")
    if x.strides[-1] != x.itemsize or not (x.dtype.isnative and x.flags.aligned):
        x = np.array(x, x.dtype.name, order="C")
    return _Samples(x.view(f"V{2 * x.itemsize}"), _IQ_TYPES[x.dtype.name])


def _values(x: Array, onesided: bool) -> _Samples:
    """In SciPy's precision: single only for types whose every value it holds."""
    real = x.dtype.kind != "c" and onesided
    if real and x.dtype == np.int16:
        return _Samples(np.require(x, np.int16, "A"), _RI16)
    code = ("fd" if real else "FD")[not np.can_cast(x.dtype, np.complex64)]
    return _Samples(np.require(x, np.dtype(code), "A"), _FLOAT_TYPES[code])


def _samples(signal: ArrayLike, axis: int, onesided: bool, iq: bool) -> _Samples:
    x = np.asarray(signal)
    x = np.moveaxis(x, normalize_axis(axis, x.ndim), -1)
    if x.dtype.kind not in "biufc":
        raise TypeError(f"x must hold numbers, not {x.dtype}")
    samples = _pairs(x) if iq else _values(x, onesided)
    x = samples.array
    if describable(x.shape, x.strides, x.itemsize):
        return samples
    return _Samples(x.copy(), samples.type)


def _nothing(samples: _Samples, axis: int) -> NDArray[np.float64]:
    """What SciPy returns, for each result, when a signal has no samples."""
    return np.empty(np.moveaxis(samples.array, -1, axis).shape)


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
        warnings.warn(message, stacklevel=4)
    return min(length, samples)


def _frames(
    samples: _Samples,
    window: WindowLike,
    nperseg: SupportsInt | None,
    noverlap: SupportsInt | None,
    nfft: SupportsInt | None,
    overlap_divisor: int,
) -> _Frames:
    available = samples.array.shape[-1]
    length = _frame_length(window, None if nperseg is None else int(nperseg), available)
    overlap = length // overlap_divisor if noverlap is None else int(noverlap)
    hop = length - overlap
    nfft = length if nfft is None else int(nfft)
    if hop < 1:
        raise ValueError(f"noverlap={overlap} must be less than nperseg={length}")
    if nfft < length:
        raise ValueError(f"nfft={nfft} must be at least nperseg={length}")
    check_length("nfft", nfft)
    count = (available - length) // hop + 1
    return _Frames(_windows.resolve(window, length), length, hop, nfft, count)


def _check_choice(name: str, value: object, choices: tuple[object, ...]) -> None:
    if value not in choices:
        listed = " or ".join(map(repr, choices))
        raise ValueError(f"{name}={value!r} is not supported: use {listed}")


def _analyse(
    samples: _Samples,
    frames: _Frames,
    fs: float,
    detrend: Detrend,
    scaling: Scaling,
    threads: int,
    *,
    output: int = _POWER,
    average: bool = False,
) -> tuple[NDArray[np.float64], Array]:
    """The frequencies, and the bins as [..., row, frequency]."""
    _check_choice("detrend", detrend or False, ("constant", "c", False))
    _check_choice("scaling", scaling, tuple(_SCALINGS))
    if not 0 < fs < math.inf:
        raise ValueError(f"fs must be positive and finite, not {fs}")

    x = samples.array
    bins = np.fft.rfftfreq if samples.real else np.fft.fftfreq
    frequencies: NDArray[Any] = bins(frames.nfft, 1 / float(fs))
    shape = (*x.shape[:-1], 1 if average else frames.count, len(frequencies))
    out = np.empty(shape, ("fd" if output == _POWER else "FD")[samples.double])

    # The frames of one signal are a group, so that short signals share vector tiles.
    axes = batch_axes(x.shape, x.strides, out.strides, skip=x.ndim - 1)
    signals = axes[0] if axes else NO_AXIS
    stride = x.strides[-1] // x.itemsize
    group = frames.count if axes else 0
    # With no limit to a row, one plan serves single signals of every duration.
    frames_per_row = (group or sys.maxsize) if average else 0
    plan = _plan(
        n=frames.nfft,
        frame_length=frames.length,
        layout=Layout(stride, frames.hop * stride, group, signals.source // x.itemsize),
        sample_type=samples.type,
        window=frames.window.kind,
        kaiser_beta=frames.window.kaiser_beta,
        custom_window=frames.window.values,
        output=output,
        scaling=_SCALINGS[scaling],
        sample_rate=float(fs),
        frames_per_row=frames_per_row,
        remove_mean=bool(detrend),
        threads=operator.index(threads),
        precision=int(samples.double),
    )
    count = frames.count * signals.size if out.size else 0
    skipped = _core.spectrum_execute(
        plan, samples.double, count, tuple(axes[1:]), x, out
    )
    if skipped:
        message = f"left out {skipped} segment(s) with a NaN or an infinity"
        warnings.warn(message, RuntimeWarning, stacklevel=3)
    if samples.type == _RI16:
        # The library reads integers as fractions of full scale, and SciPy as counts.
        out *= 2.0**30 if output == _POWER else 2.0**15
    return frequencies, out


def welch(
    x: ArrayLike,
    fs: float = 1.0,
    window: WindowLike = "hann",
    nperseg: SupportsInt | None = None,
    noverlap: SupportsInt | None = None,
    nfft: SupportsInt | None = None,
    detrend: Detrend = "constant",
    return_onesided: bool = True,
    scaling: Scaling = "density",
    axis: int = -1,
    average: Literal["mean"] = "mean",
    *,
    iq: bool = False,
    threads: int = 0,
) -> tuple[NDArray[np.float64], NDArray[np.floating[Any]]]:
    """Frequencies and averaged power, as scipy.signal.welch, and in its precision.

    Segments with a NaN or an infinity are left out, with a warning that counts them.
    With `iq`, x holds a receiver's I, Q, I, Q, ... along `axis`, and full scale is 1.
    `threads` is an upper limit, and 0 is automatic.
    """
    _check_choice("average", average, ("mean",))
    samples = _samples(x, axis, return_onesided, iq)
    if samples.array.shape[-1] == 0:
        return _nothing(samples, axis), _nothing(samples, axis)
    frames = _frames(samples, window, nperseg, noverlap, nfft, overlap_divisor=2)
    f, power = _analyse(samples, frames, fs, detrend, scaling, threads, average=True)
    return f, np.moveaxis(power[..., 0, :], -1, axis)


def spectrogram(
    x: ArrayLike,
    fs: float = 1.0,
    window: WindowLike = ("tukey", 0.25),
    nperseg: SupportsInt | None = None,
    noverlap: SupportsInt | None = None,
    nfft: SupportsInt | None = None,
    detrend: Detrend = "constant",
    return_onesided: bool = True,
    scaling: Scaling = "density",
    axis: int = -1,
    mode: Mode = "psd",
    *,
    iq: bool = False,
    threads: int = 0,
) -> tuple[NDArray[np.float64], NDArray[np.float64], Array]:
    """Frequencies, times and bins, as scipy.signal.spectrogram, and in its precision.

    Frequency takes the place of `axis`, and time is a new last axis. `iq` and `threads`
    are as in `welch`.
    """
    _check_choice("mode", mode, tuple(_MODES))
    samples = _samples(x, axis, return_onesided, iq)
    if samples.array.shape[-1] == 0:
        return _nothing(samples, axis), _nothing(samples, axis), _nothing(samples, axis)
    frames = _frames(samples, window, nperseg, noverlap, nfft, overlap_divisor=8)
    output = _POWER if mode == "psd" else _COMPLEX
    f, bins = _analyse(samples, frames, fs, detrend, scaling, threads, output=output)
    starts = frames.hop * np.arange(frames.count, dtype=np.float64)
    times = (starts + frames.length / 2) / float(fs)
    return f, times, np.moveaxis(_MODES[mode](bins), -1, axis % samples.array.ndim)
