"""What follows a range-Doppler map: CFAR, detections with angles, and range-azimuth maps."""

import math
import operator
from typing import Any, Literal, Unpack, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _cache, _core, _radar
from ._lengths import check_length
from ._radar import Maps, Options

Method = Literal["ca", "go", "so", "os"]
Reach = int | tuple[int, int] | None
Positions = Literal["line"] | ArrayLike | None
Detections = NDArray[np.void]

_METHODS = "ca", "go", "so", "os"  # lfft_cfar_method
_FLOATS = (
    *("range_bin", "doppler_bin", "power_db", "snr_db", "azimuth_deg", "elevation_deg"),
    *("range_m", "velocity_m_s", "x_m", "y_m", "z_m"),
)
_DETECTION = np.dtype(
    [("row", "u4"), ("column", "u4"), *((name, "f4") for name in _FLOATS)]
)
_USUAL_ROOM = 256
_USUAL_EXPONENT = 32


class DetectOptions(Options, total=False):
    transmitters: int
    positions: Positions
    pfa: float
    method: Method
    guard: Reach
    train: Reach
    group_peaks: bool
    range_per_bin: float | None
    velocity_per_bin: float | None


def _reach(name: str, reach: Reach) -> tuple[int, int] | None:
    if reach is None:
        return None
    cells = np.asarray(reach)
    if cells.shape not in ((), (2,)) or cells.dtype.kind not in "iu" or cells.min() < 0:
        raise ValueError(f"{name} must be a number of cells, or two: (range, Doppler)")
    return int(cells.flat[0]), int(cells.flat[-1])


def _test(pfa: float, method: Method, guard: Reach, train: Reach) -> "_core.CfarTest":
    if method not in _METHODS:
        raise ValueError(f"method={method!r} is not one of {', '.join(_METHODS)}")
    if not pfa > 0:
        raise ValueError(f"pfa={pfa} is not a false-alarm rate from 1e-30 to 0.5")
    reaches = _reach("guard", guard), _reach("train", train)
    return float(pfa), *reaches, _METHODS.index(method)


def _array(
    positions: Positions, transmitters: int, antennas: int
) -> "_core.AntennaArray":
    check_length("transmitters", operator.index(transmitters))
    if positions is None:
        return None, operator.index(transmitters)
    if isinstance(positions, str) and positions != "line":
        raise ValueError(f"positions={positions!r} is neither 'line' nor numbers")
    given = np.arange(antennas) if isinstance(positions, str) else np.asarray(positions)
    if given.shape not in ((antennas,), (antennas, 2)) or given.dtype.kind not in "iuf":
        raise ValueError(
            f"positions must be x or (x, z) for each of the {antennas} antennas of "
            f"antenna_axis, and not {given.dtype} of shape {given.shape}"
        )
    if antennas == 1:
        raise ValueError("positions need an antenna_axis of several antennas")
    places = np.zeros((antennas, 2))
    places[:, : given.ndim] = given.reshape(antennas, -1)
    return places.tobytes(), operator.index(transmitters)


def _as_floats(power: NDArray[Any]) -> Maps:
    """CFAR ignores a map's scale, so wider numbers are brought into range."""
    if np.can_cast(power.dtype, np.float32):
        return np.require(power, np.float32, ["C", "A"])
    largest = np.max(
        power, (-2, -1), keepdims=True, initial=0, where=np.isfinite(power)
    )
    scaled: Maps = np.ldexp(power, 80 - np.frexp(largest)[1]).astype("f4", order="C")
    return scaled


def cfar(
    power: ArrayLike,
    pfa: float = 1e-6,
    looks: int = 1,
    method: Method = "ca",
    guard: Reach = None,
    train: Reach = None,
    *,
    threads: int = 0,
) -> NDArray[np.bool_]:
    """Which cells of [..., Doppler, range] are above what noise reaches at the rate `pfa`.

    `looks` is the number of antennas or frames whose power a cell sums. The noise is the
    mean of the training cells ("ca"), the greater or smaller mean of their near and far
    halves ("go", "so"), or their upper quartile ("os"). `guard` and `train` count cells
    to each side as (range, Doppler), and default to (2, 2) and (8, 4). Doppler wraps
    around. One axis is taken for range.
    """
    given = np.asarray(power)
    if given.dtype.kind not in "iuf" or given.ndim == 0:
        raise TypeError("power must be an array of real numbers, such as abs(bins)**2")
    if (given < 0).any():
        raise ValueError("power has negative values: convert it if it is in dB")
    check_length("looks", operator.index(looks))
    maps = _as_floats(np.atleast_2d(given))
    rows, columns = maps.shape[-2:]
    spec = (rows, columns), operator.index(looks), _test(pfa, method, guard, train)
    plan = _cache.plan(
        ("cfar", spec, threads), 20 * columns, lambda: _core.cfar_plan(*spec, threads)
    )
    masks = np.empty(given.shape, np.bool_)
    _core.cfar_execute(plan, math.prod(maps.shape[:-2]), maps, masks)
    return masks


def _unit(name: str, per_bin: float | None) -> float:
    if per_bin is not None and not per_bin > 0:
        raise ValueError(f"{name}={per_bin} must be positive")
    return float(per_bin or 0)


def _numbers(samples: NDArray[Any]) -> NDArray[Any]:
    is_pairs = samples.dtype.kind == "V" and samples.itemsize >= 8  # of floats
    return samples.view(f"c{samples.itemsize}") if is_pairs else samples


def _check_finite(job: _radar.Chain, frame: int) -> None:
    """One such sample spreads over the map, which would pass for an empty scene."""
    samples = _numbers(job.source[frame])
    if samples.dtype.kind in "fc" and not np.isfinite(samples).all():
        raise ValueError(f"frame {frame} holds a NaN or an infinity")


def _excess_exponent(job: _radar.Chain) -> int:
    """Of samples whose power a float might not hold; or 0. First pulses usually tell."""
    samples = _numbers(job.source)
    if samples.dtype.kind not in "fc":
        return 0
    for part in samples[:, :, 0], samples:
        largest = np.abs(part).max(initial=0)
        exponent = math.frexp(largest)[1]
        if largest > 0 and abs(exponent) <= _USUAL_EXPONENT:
            return 0
    return exponent


def _excess_of_pulse(pulse: ArrayLike | None) -> int:
    """Likewise. One that is out of a float's range is left for the library to refuse."""
    if pulse is None:
        return 0
    exponent = math.frexp(np.abs(np.asarray(pulse, np.complex128)).max(initial=0))[1]
    return exponent if _USUAL_EXPONENT // 2 < abs(exponent) < 126 else 0


def _find(job: _radar.Chain, detector: object, maps: Maps) -> tuple[Any, Detections]:
    """The frame of each detection, and its record. A crowded frame is done again."""
    frames, no_maps = len(job.source), np.empty(0, np.float32)
    found = np.empty((frames, _USUAL_ROOM), _DETECTION)
    counts = np.empty(frames, np.uintp)
    _core.detector_execute(
        detector, frames, job.source, found, _USUAL_ROOM, counts, maps
    )
    for i in np.flatnonzero(counts == 0).tolist():
        _check_finite(job, i)
    lists = [row[:count] for row, count in zip(found, counts, strict=True)]
    for i in np.flatnonzero(counts > _USUAL_ROOM).tolist():
        lists[i] = np.empty(counts[i], _DETECTION)
        _core.detector_execute(
            detector, 1, job.source[i], lists[i], len(lists[i]), counts[i:], no_maps
        )
    records = np.frombuffer(b"".join(row.data for row in lists), _DETECTION)
    return np.repeat(np.arange(frames), counts.astype(np.intp)), records


def _detect(
    x: ArrayLike,
    axes: tuple[int | None, int, int],
    return_map: bool,
    *,
    transmitters: int = 1,
    positions: Positions = None,
    pfa: float = 1e-6,
    method: Method = "ca",
    guard: Reach = None,
    train: Reach = None,
    group_peaks: bool = True,
    range_per_bin: float | None = None,
    velocity_per_bin: float | None = None,
    **options: Unpack[Options],
) -> tuple[Detections, Maps]:
    given = job = _radar.chain(x, axes, **options)
    excess = _excess_exponent(given)
    if excess:
        half = excess // 2  # as the whole factor may be out of range itself
        x = np.asarray(x) * 2.0**-half * 2.0 ** (half - excess)
    pulse = options.get("pulse")
    of_pulse = _excess_of_pulse(pulse)
    if of_pulse:
        options["pulse"] = np.asarray(pulse, np.complex128) * 2.0**-of_pulse
    is_scaled = excess or of_pulse
    if is_scaled:
        job = _radar.chain(x, axes, **options)
    antennas = job.source.shape[1]
    metres = _unit("range_per_bin", range_per_bin)
    speeds = _unit("velocity_per_bin", velocity_per_bin)
    spec = (
        _test(pfa, method, guard, train),
        _array(positions, transmitters, antennas),
        (metres, speeds),
        not group_peaks,
    )

    def make() -> tuple[tuple[object, bool, bool], object]:
        radar = job.plan()
        return _core.detector(radar, *spec), radar

    size = job.plan_bytes + (antennas << 15)
    held = _cache.plan(("detector", job.spec, spec), size, make)
    detector, azimuth, elevation = held[0]
    maps = np.empty((*job.leading, *job.shape) if return_map else 0, np.float32)
    frames, records = _find(job, detector, maps)
    known = [True] * 4 + [azimuth, elevation, metres > 0, speeds > 0]
    known += [metres > 0 and angle for angle in (azimuth, azimuth, elevation)]
    names = [name for name, is_known in zip(_FLOATS, known, strict=True) if is_known]
    integers = [(name, "i8") for name in ("frame", "row", "column")]
    table = np.empty(len(records), [*integers, *((name, "f4") for name in names)])
    table["frame"] = frames
    for name in "row", "column", *names:
        table[name] = records[name]
    table["power_db"] += 20 * (
        math.log10(job.gain) + (excess + of_pulse) * math.log10(2)
    )
    if is_scaled and return_map:
        no_cubes = np.empty(0, np.complex64)
        _core.radar_execute(
            given.plan(), len(given.source), given.source, maps, no_cubes
        )
    return table, job.in_counts(maps)


@overload
def detect(
    x: ArrayLike,
    pulse_axis: int = ...,
    range_axis: int = ...,
    antenna_axis: int | None = ...,
    *,
    return_map: Literal[False] = ...,
    **options: Unpack[DetectOptions],
) -> Detections: ...
@overload
def detect(
    x: ArrayLike,
    pulse_axis: int = ...,
    range_axis: int = ...,
    antenna_axis: int | None = ...,
    *,
    return_map: Literal[True],
    **options: Unpack[DetectOptions],
) -> tuple[Detections, Maps]: ...
def detect(
    x: ArrayLike,
    pulse_axis: int = -2,
    range_axis: int = -1,
    antenna_axis: int | None = None,
    *,
    return_map: bool = False,
    **options: Unpack[DetectOptions],
) -> Detections | tuple[Detections, Maps]:
    """The targets in each frame, as a structured array in the order of frame and range.

    Its fields are `frame`, which counts the other axes in C order; `row` and `column` in
    the map; `range_bin` and the signed `doppler_bin`, refined between bins; `power_db`
    and `snr_db`. Positions add `azimuth_deg` and `elevation_deg` if they differ in x and
    z. Units add `range_m`, `velocity_m_s`, `x_m`, `y_m` and `z_m`.

    Besides the options of `range_doppler`:

    pfa=1e-6, method="ca", guard=None, train=None
        As for `cfar`. The default cells grow with padding and with a wider main lobe.
    group_peaks=True
        Keep only the cells that are above their eight neighbours, and that are neither a
        stronger peak's sidelobes or ghosts nor, with `remove_clutter`, at zero Doppler.
    positions=None
        In half wavelengths, x or (x, z) for each antenna. "line" is 0, 1, 2, ...
    transmitters=1
        That take turns, each with an equal run of the antennas.
    range_per_bin=None, velocity_per_bin=None
        In m and m/s, for a bin of the map as it is padded.
    """
    axes = antenna_axis, pulse_axis, range_axis
    table, maps = _detect(x, axes, return_map, **options)
    return (table, maps) if return_map else table


def range_azimuth(
    x: ArrayLike,
    pulse_axis: int = -2,
    range_axis: int = -1,
    antenna_axis: int = -3,
    *,
    positions: Positions,
    transmitters: int = 1,
    angle_bins: int = 64,
    **options: Unpack[Options],
) -> Maps:
    """Power, or `db`, as [..., angle, range], summed over Doppler.

    Row k looks towards the azimuth whose sine is 2 * (k - angle_bins // 2) / angle_bins.
    For antennas on a "line", that is their FFT, padded and shifted. `positions` and
    `transmitters` are as for `detect`, and the other options as for `range_doppler`.
    """
    job = _radar.chain(x, (antenna_axis, pulse_axis, range_axis), **options)
    frames, antennas = job.source.shape[:2]
    angles = operator.index(angle_bins)
    check_length("angle_bins", angles)
    array = _array(positions, transmitters, antennas)

    def make() -> tuple[object, object]:
        radar = job.plan()
        return _core.azimuth_plan(radar, array, angles), radar

    size = job.plan_bytes + 16 * antennas * (antennas + angles + job.shape[0])
    held = _cache.plan(("azimuth", job.spec, array, angles), size, make)
    maps = np.empty((*job.leading, angles, job.shape[1]), np.float32)
    _core.azimuth_execute(held[0], frames, job.source, maps)
    return job.in_counts(maps)
