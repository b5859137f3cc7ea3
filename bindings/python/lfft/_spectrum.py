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

from . import _cache, _core, _samples, _windows
from ._layout import NO_AXIS, Layout, batch_axes
from ._lengths import check_length
from ._samples import Samples
from ._windows import WindowLike

Array = NDArray[Any]
Detrend = Literal["constant", "c", False] | None
Scaling = Literal["density", "spectrum"]
Mode = Literal["psd", "complex", "magnitude", "angle", "phase"]

# The values of <lfft/spectrum.h>.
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
    length = spec["frame_length"] or spec["n"] * spec["taps_per_bin"]
    weights = length * (16 if double else 8) + len(spec["custom_window"])
    # Frames that lie in columns have a second transform.
    size = weights + _cache.table_bytes([spec["n"]] * 2, double)
    return _cache.plan(tuple(spec.items()), size, lambda: _core.spectrum_plan(**spec))


@dataclass(frozen=True)
class _Frames:
    window: _windows.Window
    length: int
    hop: int
    nfft: int
    count: int
    taps_per_bin: int = 1


def _nothing(samples: Samples, axis: int) -> NDArray[np.float64]:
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
    samples: Samples,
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


def _bank(
    samples: Samples,
    window: WindowLike,
    nperseg: SupportsInt | None,
    noverlap: SupportsInt | None,
    nfft: SupportsInt | None,
    taps_per_bin: int,
) -> _Frames:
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
    return _Frames(weights, length, hop, n, (available - length) // hop + 1, taps)


def _check_choice(name: str, value: object, choices: tuple[object, ...]) -> None:
    if value not in choices:
        listed = " or ".join(map(repr, choices))
        raise ValueError(f"{name}={value!r} is not supported: use {listed}")


def _analyse(
    samples: Samples,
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
        frame_length=frames.length if frames.taps_per_bin == 1 else 0,
        taps_per_bin=frames.taps_per_bin,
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
    if samples.gain != 1:
        out *= samples.gain ** (2 if output == _POWER else 1)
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
    taps_per_bin: int = 1,
    threads: int = 0,
) -> tuple[NDArray[np.float64], NDArray[np.floating[Any]]]:
    """Frequencies and averaged power, as scipy.signal.welch, and in its precision.

    Segments with a NaN or an infinity are left out, with a warning that counts them.
    With `iq`, x holds a receiver's I, Q, I, Q, ... along `axis`, and full scale is 1.
    `taps_per_bin` above 1 makes a filter bank: nperseg bins from frames that many times
    as long, nperseg - noverlap apart, where noverlap defaults to 0.
    `threads` is an upper limit, and 0 is automatic.
    """
    _check_choice("average", average, ("mean",))
    samples = _samples.along(x, axis, return_onesided, iq)
    if samples.array.shape[-1] == 0:
        return _nothing(samples, axis), _nothing(samples, axis)
    if taps_per_bin == 1:
        frames = _frames(samples, window, nperseg, noverlap, nfft, overlap_divisor=2)
    else:
        frames = _bank(samples, window, nperseg, noverlap, nfft, taps_per_bin)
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
    taps_per_bin: int = 1,
    threads: int = 0,
) -> tuple[NDArray[np.float64], NDArray[np.float64], Array]:
    """Frequencies, times and bins, as scipy.signal.spectrogram, and in its precision.

    Frequency takes the place of `axis`, and time is a new last axis. `iq`,
    `taps_per_bin` and `threads` are as in `welch`.
    """
    _check_choice("mode", mode, tuple(_MODES))
    samples = _samples.along(x, axis, return_onesided, iq)
    if samples.array.shape[-1] == 0:
        return _nothing(samples, axis), _nothing(samples, axis), _nothing(samples, axis)
    if taps_per_bin == 1:
        frames = _frames(samples, window, nperseg, noverlap, nfft, overlap_divisor=8)
    else:
        frames = _bank(samples, window, nperseg, noverlap, nfft, taps_per_bin)
    output = _POWER if mode == "psd" else _COMPLEX
    f, bins = _analyse(samples, frames, fs, detrend, scaling, threads, output=output)
    starts = frames.hop * np.arange(frames.count, dtype=np.float64)
    times = (starts + frames.length / 2) / float(fs)
    return f, times, np.moveaxis(_MODES[mode](bins), -1, axis % samples.array.ndim)
