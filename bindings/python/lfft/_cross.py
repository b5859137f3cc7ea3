"""Spectra between channels: scipy.signal's csd and coherence, a matrix, and kurtosis."""

from dataclasses import dataclass
from typing import Any, Literal, SupportsInt

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _cache, _core, _framing, _samples
from ._framing import Detrend, Frames, Scaling
from ._layout import Axis, normalize_axis
from ._samples import Samples
from ._spectrum import welch
from ._windows import WindowLike

Array = NDArray[Any]
Frequencies = NDArray[np.float64]

# The values of <lfft/cross.h>.
_SPECTRA, _MATRIX, _COHERENCE, _KURTOSIS = range(4)


@dataclass(frozen=True)
class _Channels:
    """Sets of channels, which have one length, type and stride."""

    arrays: tuple[Samples, ...]  # that own the memory
    addresses: NDArray[np.intp]  # [..., channel]


def _addresses(samples: Samples) -> NDArray[np.intp]:
    """Those of each signal's first sample."""
    x = samples.array
    addresses = np.array(x.ctypes.data, np.uintp).astype(np.intp)
    for size, step in zip(x.shape[:-1], x.strides, strict=False):
        addresses = addresses[..., None] + step * np.arange(size, dtype=np.intp)
    return addresses


def _padded(samples: Samples, length: int) -> Samples:
    """With adjacent samples."""
    x = samples.array
    if x.shape[-1] == length and x.strides[-1] == x.itemsize:
        return samples
    padded = np.zeros((*x.shape[:-1], length), x.dtype)
    padded[..., : x.shape[-1]] = x
    return Samples(padded, samples.type)


def _along_both(
    x: ArrayLike, y: ArrayLike, axis: int, onesided: bool, iq: bool
) -> tuple[Samples, Samples]:
    """In a type that holds either."""
    x, y = np.asarray(x), np.asarray(y)
    first = _samples.along(x, axis, onesided, iq)
    second = _samples.along(y, axis, onesided, iq, name="y")
    if iq and (
        first.type != second.type or first.array.shape[-1] != second.array.shape[-1]
    ):
        raise ValueError("iq=True needs x and y of one type and length")
    if first.type == second.type:
        return first, second
    common = np.dtype(
        ("fd" if first.real and second.real else "FD")[first.double or second.double]
    )
    return (
        _samples.along(first.array.astype(common, copy=False), -1, onesided, iq),
        _samples.along(second.array.astype(common, copy=False), -1, onesided, iq),
    )


def _outer_shape(x: Samples, y: Samples) -> tuple[int, ...]:
    try:
        return np.broadcast_shapes(x.array.shape[:-1], y.array.shape[:-1])
    except ValueError as error:
        raise ValueError("x and y cannot be broadcast together") from error


def _nothing(x: Samples, y: Samples, axis: int) -> NDArray[np.float64]:
    """What SciPy returns, for each result, when a signal has no samples."""
    return np.moveaxis(np.empty((*_outer_shape(x, y), 0)), -1, axis)


def _pair(x: Samples, y: Samples) -> _Channels:
    addresses = np.empty((*_outer_shape(x, y), 2), np.intp)
    a, b = x.array, y.array
    if (a.shape[-1], a.strides[-1]) != (b.shape[-1], b.strides[-1]):
        length = max(a.shape[-1], b.shape[-1])
        x, y = _padded(x, length), _padded(y, length)
    addresses[..., 0], addresses[..., 1] = _addresses(x), _addresses(y)
    return _Channels((x, y), addresses)


def _analyse(
    channels: _Channels,
    frames: Frames,
    output: int,
    fs: float,
    detrend: Detrend,
    threads: int,
    scaling: Scaling = "density",
) -> tuple[Frequencies, Array]:
    """The frequencies, and each set's one spectrum or its matrix of them."""
    samples, addresses = channels.arrays[0], np.ascontiguousarray(channels.addresses)
    *outer, count = addresses.shape
    spec = _framing.spec(samples, frames, fs, detrend, scaling, threads)
    is_ratio = output in (_COHERENCE, _KURTOSIS)
    if is_ratio:  # the rate cancels, and could only cost range
        spec["sample_rate"] = 1.0
    stride = samples.array.strides[-1] // samples.array.itemsize
    spec.update(channels=count, hop=frames.hop, stride=stride, output=output)
    plan = _cache.plan(
        tuple(spec.items()), _framing.plan_bytes(spec), lambda: _core.cross_plan(**spec)
    )

    f = _framing.frequencies(samples, frames, fs)
    row = (count, count, len(f)) if output == _MATRIX else (len(f),)
    out = np.empty((*outer, *row), ("fd" if is_ratio else "FD")[samples.double])
    sets = addresses.size // count
    loop = Axis(sets, count * addresses.itemsize, out.nbytes // max(sets, 1))
    _framing.report_skipped(
        _core.cross_execute(plan, samples.double, frames.count, (loop,), addresses, out)
    )
    if samples.gain != 1 and not is_ratio:
        out *= samples.gain**2
    return f, out


def csd(
    x: ArrayLike,
    y: ArrayLike,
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
) -> tuple[Frequencies, Array]:
    """Frequencies and the mean of conj(X) * Y, as scipy.signal.csd.

    The shorter signal is padded with zeros. Segments with a NaN or an infinity in either
    are left out, with a warning. `iq`, `taps_per_bin` and `threads` are as in `welch`.
    """
    _framing.check_choice("average", average, ("mean",))
    cut = window, nperseg, noverlap, nfft
    if y is x:  # SciPy's result is then real
        extras: dict[str, Any] = {
            "iq": iq,
            "taps_per_bin": taps_per_bin,
            "threads": threads,
        }
        return welch(x, fs, *cut, detrend, return_onesided, scaling, axis, **extras)
    a, b = _along_both(x, y, axis, return_onesided, iq)
    if 0 in (a.array.shape[-1], b.array.shape[-1]):
        return _nothing(a, b, axis), _nothing(a, b, axis)
    pair = _pair(a, b)
    frames = _framing.frames(pair.arrays[0], *cut, taps_per_bin, overlap=1 / 2)
    f, spectrum = _analyse(pair, frames, _SPECTRA, fs, detrend, threads, scaling)
    return f, np.moveaxis(spectrum, -1, axis)


def coherence(
    x: ArrayLike,
    y: ArrayLike,
    fs: float = 1.0,
    window: WindowLike = "hann",
    nperseg: SupportsInt | None = None,
    noverlap: SupportsInt | None = None,
    nfft: SupportsInt | None = None,
    detrend: Detrend = "constant",
    axis: int = -1,
    *,
    iq: bool = False,
    taps_per_bin: int = 1,
    threads: int = 0,
) -> tuple[Frequencies, Array]:
    """Frequencies and |Pxy|**2 / (Pxx * Pyy), as scipy.signal.coherence.

    It is NaN where a signal has no power. The other arguments are as in `csd`.
    """
    a, b = _along_both(x, y, axis, True, iq)
    if 0 in (a.array.shape[-1], b.array.shape[-1]):
        return _nothing(a, b, axis), _nothing(a, b, axis)
    pair, cut = _pair(a, b), (window, nperseg, noverlap, nfft)
    frames = _framing.frames(pair.arrays[0], *cut, taps_per_bin, overlap=1 / 2)
    if a.array.shape[-1] == b.array.shape[-1]:
        f, ratio = _analyse(pair, frames, _COHERENCE, fs, detrend, threads)
        return f, np.moveaxis(ratio, -1, axis)

    # SciPy pads the shorter signal for the cross-spectrum, but not for its own power.
    shortest = min(a.array.shape[-1], b.array.shape[-1])
    if shortest < frames.length:
        raise ValueError(
            f"a segment has {frames.length} samples, but one signal only {shortest}"
        )
    _, spectrum = _analyse(pair, frames, _SPECTRA, 1, detrend, threads)
    root = np.abs(spectrum)
    for signal in a, b:
        _, power = welch(
            signal.array, 1, *cut, detrend, taps_per_bin=taps_per_bin, threads=threads
        )
        root /= np.sqrt(np.where(power == 0, np.nan, power))
    return _framing.frequencies(a, frames, fs), np.moveaxis(root**2, -1, axis)


def cross_spectra(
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
    *,
    channel_axis: int | None = None,
    iq: bool = False,
    taps_per_bin: int = 1,
    threads: int = 0,
) -> tuple[Frequencies, Array]:
    """Frequencies and P[..., i, j, frequency], the `csd` of each channel i with each j.

    The channels lie along `channel_axis`, by default the last axis other than `axis`.
    Any further axes come first in the result.
    """
    x = np.asarray(x)
    others = [i for i in range(x.ndim) if i != normalize_axis(axis, x.ndim)]
    if not others:
        raise ValueError("x needs an axis of channels, besides that of time")
    across = (
        others[-1] if channel_axis is None else normalize_axis(channel_axis, x.ndim)
    )
    if across not in others:
        raise ValueError(f"channel_axis and axis are both axis {across}")
    samples = _samples.along(
        np.moveaxis(x, (across, axis), (-2, -1)), -1, return_onesided, iq
    )
    if samples.array.shape[-1] == 0:
        raise ValueError("x has no samples")
    cut = window, nperseg, noverlap, nfft
    frames = _framing.frames(samples, *cut, taps_per_bin, overlap=1 / 2)
    channels = _Channels((samples,), _addresses(samples))
    return _analyse(channels, frames, _MATRIX, fs, detrend, threads, scaling)


def spectral_kurtosis(
    x: ArrayLike,
    fs: float = 1.0,
    window: WindowLike = "hann",
    nperseg: SupportsInt | None = None,
    noverlap: SupportsInt | None = None,
    nfft: SupportsInt | None = None,
    detrend: Detrend = "constant",
    return_onesided: bool = True,
    axis: int = -1,
    *,
    iq: bool = False,
    taps_per_bin: int = 1,
    threads: int = 0,
) -> tuple[Frequencies, Array]:
    """Frequencies and (M + 1) / (M - 1) * (M * sum(P**2) / sum(P)**2 - 1) over M segments.

    That is 1 for Gaussian noise, 0 for a steady tone, and above 1 for bursts. It is NaN
    where there is no power. The arguments are as in `welch`, but noverlap defaults to 0,
    since the estimator takes its segments to be independent.
    """
    samples = _samples.along(x, axis, return_onesided, iq)
    if samples.array.shape[-1] == 0:
        raise ValueError("x has no samples")
    cut = window, nperseg, noverlap, nfft
    frames = _framing.frames(samples, *cut, taps_per_bin, overlap=0)
    if frames.count < 2:
        raise ValueError(
            f"kurtosis needs two segments of {frames.length} samples, and x has one"
        )
    channels = _Channels((samples,), _addresses(samples)[..., None])
    f, kurtosis = _analyse(channels, frames, _KURTOSIS, fs, detrend, threads)
    return f, np.moveaxis(kurtosis, -1, axis)
