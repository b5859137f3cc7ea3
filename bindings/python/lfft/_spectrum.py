"""scipy.signal's welch and spectrogram, on the library's fused spectra."""

import sys
from collections.abc import Callable
from typing import Any, Literal, SupportsInt

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _cache, _core, _framing, _samples
from ._framing import Detrend, Frames, Scaling
from ._layout import NO_AXIS, Layout, batch_axes
from ._samples import Samples
from ._windows import WindowLike

Array = NDArray[Any]
Mode = Literal["psd", "complex", "magnitude", "angle", "phase"]

# The values of <lfft/spectrum.h>.
_POWER, _COMPLEX = 0, 2

# What each mode makes of the library's output, whose last axis is frequency.
_MODES: dict[str, Callable[[Array], Array]] = {
    "psd": np.asarray,
    "complex": np.asarray,
    "magnitude": np.abs,
    "angle": np.angle,
    "phase": lambda bins: np.unwrap(np.angle(bins)),
}


def _nothing(samples: Samples, axis: int) -> NDArray[np.float64]:
    """What SciPy returns, for each result, when a signal has no samples."""
    return np.empty(np.moveaxis(samples.array, -1, axis).shape)


def _analyse(
    samples: Samples,
    frames: Frames,
    fs: float,
    detrend: Detrend,
    scaling: Scaling,
    threads: int,
    *,
    output: int = _POWER,
    average: bool = False,
) -> tuple[NDArray[np.float64], Array]:
    """The frequencies, and the bins as [..., row, frequency]."""
    spec = _framing.spec(samples, frames, fs, detrend, scaling, threads)
    x, frequencies = samples.array, _framing.frequencies(samples, frames, fs)
    shape = (*x.shape[:-1], 1 if average else frames.count, len(frequencies))
    out = np.empty(shape, ("fd" if output == _POWER else "FD")[samples.double])

    # The frames of one signal are a group, so that short signals share vector tiles.
    axes = batch_axes(x.shape, x.strides, out.strides, skip=x.ndim - 1)
    signals = axes[0] if axes else NO_AXIS
    stride = x.strides[-1] // x.itemsize
    group = frames.count if axes else 0
    # With no limit to a row, one plan serves single signals of every duration.
    frames_per_row = (group or sys.maxsize) if average else 0
    layout = Layout(stride, frames.hop * stride, group, signals.source // x.itemsize)
    spec.update(layout=layout, output=output, frames_per_row=frames_per_row)
    plan = _cache.plan(
        tuple(spec.items()),
        _framing.plan_bytes(spec),
        lambda: _core.spectrum_plan(**spec),
    )
    count = frames.count * signals.size if out.size else 0
    skipped = _core.spectrum_execute(
        plan, samples.double, count, tuple(axes[1:]), x, out
    )
    _framing.report_skipped(skipped)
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
    _framing.check_choice("average", average, ("mean",))
    samples = _samples.along(x, axis, return_onesided, iq)
    if samples.array.shape[-1] == 0:
        return _nothing(samples, axis), _nothing(samples, axis)
    cut = window, nperseg, noverlap, nfft
    frames = _framing.frames(samples, *cut, taps_per_bin, overlap=1 / 2)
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
    _framing.check_choice("mode", mode, tuple(_MODES))
    samples = _samples.along(x, axis, return_onesided, iq)
    if samples.array.shape[-1] == 0:
        return _nothing(samples, axis), _nothing(samples, axis), _nothing(samples, axis)
    cut = window, nperseg, noverlap, nfft
    frames = _framing.frames(samples, *cut, taps_per_bin, overlap=1 / 8)
    output = _POWER if mode == "psd" else _COMPLEX
    f, bins = _analyse(samples, frames, fs, detrend, scaling, threads, output=output)
    starts = frames.hop * np.arange(frames.count, dtype=np.float64)
    times = (starts + frames.length / 2) / float(fs)
    return f, times, np.moveaxis(_MODES[mode](bins), -1, axis % samples.array.ndim)
