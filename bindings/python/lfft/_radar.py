"""Range-Doppler maps, on the library's fused chain."""

import math
import operator
from dataclasses import dataclass
from typing import Any, Literal, TypedDict, Unpack, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _cache, _core, _samples, _windows
from ._layout import normalize_axis
from ._lengths import check_length
from ._windows import WindowLike

Maps = NDArray[np.float32]
Cubes = NDArray[np.complex64]


class Options(TypedDict, total=False):
    window: WindowLike
    doppler_window: WindowLike | None
    doppler_length: int | None
    range_length: int | None
    range_fft: bool
    pulse: ArrayLike | None
    remove_clutter: bool
    remove_offset: bool | None
    db: bool
    iq: bool | Literal["iiqq"]
    swap_iq: bool
    threads: int


def _in_order(x: NDArray[Any], *axes: int | None) -> NDArray[Any]:
    """As [..., antenna, pulse, sample]."""
    if axes[0] is not None and np.ndim(axes[0]) > 0:
        raise TypeError("antenna_axis is one axis: reshape the antennas' axes into one")
    named = [normalize_axis(axis, x.ndim) for axis in axes if axis is not None]
    if len(set(named)) < len(named):
        raise ValueError("pulse_axis, range_axis and antenna_axis must all differ")
    x = np.moveaxis(x, named, range(-len(named), 0))
    return x if len(named) == len(axes) else x[..., None, :, :]


def _frames(x: NDArray[Any], iq: bool, packed: bool) -> _samples.Samples:
    """With one axis of frames, and strides that the library takes."""
    if iq and x.dtype.kind == "f":
        x = x.astype("fd"[x.itemsize > 4], copy=False)
    samples = _samples.along(x, -1, onesided=True, iq=iq)
    x = samples.array.reshape(math.prod(x.shape[:-3]), *samples.array.shape[-3:])
    if min(x.strides) < 0 or (packed and x.strides[-1] != x.itemsize):
        x = x.copy()
    return _samples.Samples(x, samples.type)


def _length(name: str, given: int | None, size: int) -> int:
    length = size if given is None else operator.index(given)
    check_length(name, length)
    if length < size:
        raise ValueError(f"{name}={length} is less than its axis holds, {size}")
    return length


def _window(window: WindowLike, length: int, axis: str) -> _windows.Window:
    given = _windows.given_length(window)
    if given not in (None, length):
        raise ValueError(
            f"the {axis} window has {given} values for an axis of {length}; "
            "`window` serves both axes unless there is a `doppler_window`"
        )
    return _windows.resolve(window, length)


def _pulse_bytes(pulse: ArrayLike | None) -> bytes | None:
    if pulse is None:
        return None
    if np.ndim(pulse) != 1:
        raise ValueError("pulse must be one-dimensional")
    return np.asarray(pulse, np.complex128).tobytes()


@dataclass(frozen=True)
class Chain:
    """Frames as the library reads them, and the plan of their maps."""

    source: NDArray[Any]  # [frame, antenna, pulse, sample]
    leading: tuple[int, ...]  # the frames' own axes
    shape: tuple[int, int]  # of a map
    gain: float
    db: bool
    spec: Any
    plan_bytes: int

    def plan(self) -> "_core.RadarPlan":
        return _cache.plan(
            ("radar", self.spec), self.plan_bytes, lambda: _core.radar_plan(*self.spec)
        )

    def in_counts(self, maps: Maps) -> Maps:
        if self.gain != 1 and self.db:
            maps += 20 * math.log10(self.gain)
        elif self.gain != 1:
            maps *= self.gain**2
        return maps


def chain(
    x: ArrayLike,
    axes: tuple[int | None, int, int],  # of the antennas, the pulses and range
    *,
    window: WindowLike = "hann",
    doppler_window: WindowLike | None = None,
    doppler_length: int | None = None,
    range_length: int | None = None,
    range_fft: bool = True,
    pulse: ArrayLike | None = None,
    remove_clutter: bool = False,
    remove_offset: bool | None = None,
    db: bool = False,
    iq: bool | Literal["iiqq"] = False,
    swap_iq: bool = False,
    threads: int = 0,
) -> Chain:
    if iq not in (False, True, "iiqq"):
        raise ValueError(f"iq={iq!r} is not supported: use False, True or 'iiqq'")
    ordered = _in_order(np.asarray(x), *axes)
    if remove_offset is None:
        remove_offset = range_fft and ordered.dtype.kind == "u" and not iq
    samples = _frames(ordered, bool(iq), packed=iq == "iiqq")
    source = samples.array
    antennas, pulses, size = source.shape[1:]
    check_length("the number of antennas", antennas)
    rows = _length("doppler_length", doppler_length, pulses)
    length = _length("range_length", range_length, size)
    transforms = range_fft and pulse is None
    along = _window(window if transforms else "boxcar", size, "range")
    across = _window(
        window if doppler_window is None else doppler_window, pulses, "Doppler"
    )
    if across.kind == along.kind and across.kaiser_beta != along.kaiser_beta:
        across = _windows.resolve(
            np.kaiser(pulses + 1, across.kaiser_beta)[:-1], pulses
        )
    compressed = not range_fft and pulse is None
    pulse_bytes = _pulse_bytes(pulse)
    spec = (
        (antennas, pulses, size),
        tuple(stride // source.itemsize for stride in source.strides),
        (rows, length),
        (across.kind, along.kind, max(across.kaiser_beta, along.kaiser_beta)),
        (across.values or None, along.values or None, pulse_bytes),
        tuple(
            map(
                bool, (iq == "iiqq", swap_iq, remove_offset, remove_clutter, compressed)
            )
        ),
        samples.type,
        int(bool(db)),
        operator.index(threads),
    )
    lengths = [rows, length + len(pulse_bytes or b"") // 16] * 2
    return Chain(
        source,
        ordered.shape[:-3],
        (rows, length // 2 + 1 if samples.real and transforms else length),
        samples.gain,
        bool(db),
        spec,
        _cache.table_bytes(lengths, double=samples.double),
    )


@overload
def range_doppler(
    x: ArrayLike,
    pulse_axis: int = ...,
    range_axis: int = ...,
    antenna_axis: int | None = ...,
    *,
    return_cube: Literal[False] = ...,
    **options: Unpack[Options],
) -> Maps: ...
@overload
def range_doppler(
    x: ArrayLike,
    pulse_axis: int = ...,
    range_axis: int = ...,
    antenna_axis: int | None = ...,
    *,
    return_cube: Literal[True],
    **options: Unpack[Options],
) -> tuple[Maps, Cubes]: ...
def range_doppler(
    x: ArrayLike,
    pulse_axis: int = -2,
    range_axis: int = -1,
    antenna_axis: int | None = None,
    *,
    return_cube: bool = False,
    **options: Unpack[Options],
) -> Maps | tuple[Maps, Cubes]:
    """Power, or `db`, as [..., Doppler, range], summed over the antennas.

    The other axes are frames. Zero Doppler is in the middle, and a complex tone of
    amplitude A reads A**2. `return_cube` adds the complex bins, as [..., antenna, Doppler,
    range]. Results are in single precision; samples that it cannot hold are transformed in
    double.

    The options, which `detect` and `range_azimuth` take too:

    window="hann", doppler_window=None
        A name as for scipy.signal.get_window, or values. The first serves both axes, unless
        there is a second.
    range_length=None, doppler_length=None
        Pad the transforms with zeros.
    range_fft=True, pulse=None
        Without the first, x holds range bins already. With the second, range bin k is
        sum(x[k + i] * conj(pulse[i])). Neither case has a range window.
    remove_clutter=False
        Subtract the mean over the pulses.
    remove_offset=None
        Subtract each pulse's own mean. That is the default for unsigned integers whose zero
        is unknown, unless they are range bins.
    iq=False, swap_iq=False
        The range axis holds I, Q, I, Q, ..., or with "iiqq" TI's I, I, Q, Q, ...; full scale
        is then 1, and the zero of uint8 is 127.5. The second says that Q comes first.
    db=False, threads=0
    """
    job = chain(x, (antenna_axis, pulse_axis, range_axis), **options)
    frames, antennas = job.source.shape[:2]
    maps = np.empty((*job.leading, *job.shape), np.float32)
    cube_shape = (*job.leading, antennas, *job.shape) if return_cube else 0
    cubes = np.empty(cube_shape, np.complex64)
    _core.radar_execute(job.plan(), frames, job.source, maps, cubes)
    if job.gain != 1:
        cubes *= job.gain
    maps = job.in_counts(maps)
    return (maps, cubes) if return_cube else maps
