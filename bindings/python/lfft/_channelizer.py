"""The polyphase channelizer, as a stream and as one call."""

import operator
import threading
from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

from . import _core, _samples
from ._lengths import check_length


def _taps(taps: ArrayLike | None, taps_per_channel: int | None) -> bytes:
    if taps is None:
        return b""
    if taps_per_channel is not None:
        raise ValueError("taps_per_channel is for the default filter: drop it or taps")
    values = np.asarray(taps)
    if values.ndim != 1 or values.dtype.kind not in "biuf" or values.size == 0:
        raise ValueError("taps must be real, one-dimensional and not empty")
    return values.astype(np.float64).tobytes()


def _kept(keep: Iterable[int], channels: int) -> NDArray[np.intp]:
    numbers = [operator.index(number) for number in keep]
    if not numbers or not -channels <= min(numbers) <= max(numbers) < channels:
        raise ValueError(f"keep must list channels from {-channels} to {channels - 1}")
    return np.array([number % channels for number in numbers], np.intp)


class Channelizer:
    """Splits a stream into channels, each mixed down, filtered and decimated by `hop`.

    Channels are in FFT order; `keep` lists those to compute, and -1 is the one below DC.
    The filter is `taps`, or a Kaiser design of gain 1 with 12 `taps_per_channel`.
    `dtype` is that of the blocks, and sets the precision as in `welch`. With `iq`, they
    hold a receiver's I, Q, I, Q, ..., and full scale is 1. `threads` is an upper limit.
    """

    def __init__(
        self,
        channels: int,
        hop: int | None = None,
        taps: ArrayLike | None = None,
        *,
        taps_per_channel: int | None = None,
        keep: Iterable[int] | None = None,
        by_channel: bool = False,
        dtype: DTypeLike = np.complex64,
        iq: bool = False,
        threads: int = 0,
    ) -> None:
        channels = operator.index(channels)
        check_length("channels", channels)
        if hop is not None and not 1 <= hop <= channels:
            raise ValueError(f"hop must be from 1 to channels={channels}, not {hop}")
        if taps_per_channel is not None and taps_per_channel < 1:
            raise ValueError(f"taps_per_channel={taps_per_channel} must be positive")
        self._channels = channels
        self._kept = np.arange(channels) if keep is None else _kept(keep, channels)
        self._by_channel = by_channel
        self._dtype = np.dtype(dtype)
        self._iq = iq
        like = _samples.along(np.empty(0, self._dtype), -1, onesided=True, iq=iq)
        self._lock = threading.Lock()
        self._bank = _core.channelizer(
            channels,
            hop or 0,
            _taps(taps, taps_per_channel),
            channels * operator.index(taps_per_channel or 0),
            b"" if keep is None else self._kept.tobytes(),
            like.type,
            int(like.double),
            by_channel,
            threads,
        )

    @property
    def taps(self) -> NDArray[np.float64]:
        """The filter."""
        return np.frombuffer(_core.channelizer_taps(self._bank), np.float64)

    @property
    def delay(self) -> float:
        """That of a symmetric filter, in input samples."""
        return (len(self.taps) - 1) / 2

    def frequencies(self, fs: float = 1.0) -> NDArray[np.float64]:
        """The centres of the kept channels."""
        centres: NDArray[Any] = np.fft.fftfreq(self._channels, 1 / fs)
        return centres[self._kept]

    def push(self, block: ArrayLike) -> NDArray[np.complexfloating[Any, Any]]:
        """The steps that a block of any size completes, by channels.

        With `by_channel`, it is channels by steps. The bits do not depend on the blocks.
        """
        x = np.asarray(block)
        if x.ndim != 1:
            raise ValueError(f"the samples must be one-dimensional, not {x.shape}")
        # An integer's width says what full scale is, so I and Q may not change theirs.
        exact = self._iq and not x.dtype.kind == self._dtype.kind == "f"
        casting: Any = "same_kind" if self._dtype.kind in "fc" else "safe"
        if not np.can_cast(x.dtype, self._dtype, "equiv" if exact else casting):
            raise TypeError(
                f"this channelizer takes dtype={self._dtype}, not {x.dtype}"
            )
        x = np.ascontiguousarray(x, self._dtype)
        samples = _samples.along(x, -1, onesided=True, iq=self._iq)
        count = len(samples.array)
        with self._lock:
            steps = _core.channelizer_steps(self._bank, count)
            shape = (steps, len(self._kept))[:: -1 if self._by_channel else 1]
            out = np.empty(shape, "FD"[samples.double])
            _core.channelizer_push(
                self._bank, samples.double, count, steps, samples.array, out
            )
        if samples.gain != 1:
            out *= samples.gain
        return out

    def reset(self) -> None:
        """Forgets all samples, as is needed after a gap or a retune."""
        with self._lock:
            _core.channelizer_reset(self._bank)


def channelize(
    x: ArrayLike,
    channels: int,
    hop: int | None = None,
    taps: ArrayLike | None = None,
    *,
    taps_per_channel: int | None = None,
    keep: Iterable[int] | None = None,
    by_channel: bool = False,
    iq: bool = False,
    threads: int = 0,
) -> NDArray[np.complexfloating[Any, Any]]:
    """A whole signal's channels, as one push to a new `Channelizer` gives them."""
    signal = np.asarray(x)
    return Channelizer(
        channels,
        hop,
        taps,
        taps_per_channel=taps_per_channel,
        keep=keep,
        by_channel=by_channel,
        dtype=signal.dtype,
        iq=iq,
        threads=threads,
    ).push(signal)
