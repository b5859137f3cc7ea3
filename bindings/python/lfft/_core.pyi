from collections.abc import Callable
from typing import Any, NewType, TypeAlias

from numpy.typing import NDArray

from ._layout import Axis, GridAxis, Layout

Plan = NewType("Plan", object)
GridPlan = NewType("GridPlan", object)
SpectrumPlan = NewType("SpectrumPlan", object)
CrossPlan = NewType("CrossPlan", object)
Bank = NewType("Bank", object)
RadarPlan = NewType("RadarPlan", object)

# The rate, the guard and training cells in range and Doppler, and the method.
CfarTest: TypeAlias = tuple[float, tuple[int, int] | None, tuple[int, int] | None, int]
AntennaArray: TypeAlias = tuple[bytes | None, int]  # positions, transmitters

def plan(
    n: int,
    kind: int,
    double: bool,
    source: Layout,
    target: Layout,
    scale: float,
    threads: int,
    /,
) -> Plan: ...
def execute(
    plan: Plan,
    double: bool,
    count: int,
    loops: tuple[Axis, ...],
    source: NDArray[Any],
    target: NDArray[Any],
    /,
) -> None: ...
def grid_plan(
    axes: tuple[GridAxis, ...], kind: int, double: bool, scale: float, threads: int, /
) -> GridPlan: ...
def grid_execute(
    plan: GridPlan, double: bool, source: NDArray[Any], target: NDArray[Any], /
) -> None: ...
def cross_plan(**spec: float | bytes) -> CrossPlan: ...
def cross_execute(
    plan: CrossPlan,
    double: bool,
    frames: int,
    loops: tuple[Axis, ...],
    addresses: NDArray[Any],
    target: NDArray[Any],
    /,
) -> int: ...
def spectrum_plan(
    *,
    n: int,
    frame_length: int,
    layout: Layout,
    sample_type: int,
    window: int,
    kaiser_beta: float,
    custom_window: bytes,
    output: int,
    scaling: int,
    sample_rate: float,
    frames_per_row: int,
    remove_mean: bool,
    threads: int,
    precision: int,
    taps_per_bin: int,
) -> SpectrumPlan: ...
def spectrum_execute(
    plan: SpectrumPlan,
    double: bool,
    frames: int,
    loops: tuple[Axis, ...],
    source: NDArray[Any],
    target: NDArray[Any],
    /,
) -> int: ...
def channelizer(
    channels: int,
    hop: int,
    taps: bytes,
    designed_taps: int,
    keep: bytes,
    sample_type: int,
    precision: int,
    by_channel: bool,
    threads: int,
    /,
) -> Bank: ...
def channelizer_taps(bank: Bank, /) -> bytes: ...
def channelizer_reset(bank: Bank, /) -> None: ...
def channelizer_steps(bank: Bank, samples: int, /) -> int: ...
def channelizer_push(
    bank: Bank,
    double: bool,
    samples: int,
    capacity: int,
    source: NDArray[Any],
    target: NDArray[Any],
    /,
) -> None: ...
def radar_plan(
    sizes: tuple[int, int, int],  # antennas, chirps, samples
    strides: tuple[int, int, int, int],  # of frames, and of those
    lengths: tuple[int, int],  # Doppler, range
    windows: tuple[int, int, float],  # Doppler, range, Kaiser's beta
    values: tuple[bytes | None, ...],  # of those windows, and of the pulse
    flags: tuple[bool, bool, bool, bool, bool],  # in the order of lfft_radar_spec
    sample_type: int,
    output: int,
    threads: int,
    /,
) -> RadarPlan: ...
def radar_execute(
    plan: RadarPlan,
    frames: int,
    source: NDArray[Any],
    maps: NDArray[Any],
    cubes: NDArray[Any],
    /,
) -> None: ...
def cfar_plan(
    shape: tuple[int, int], looks: int, test: CfarTest, threads: int, /
) -> object: ...
def cfar_execute(
    plan: object, maps: int, power: NDArray[Any], masks: NDArray[Any], /
) -> None: ...

# These two plans must not outlive their radar plan.
def detector(
    radar: RadarPlan,
    test: CfarTest,
    array: AntennaArray,
    units: tuple[float, float],  # of a range bin, and of a Doppler bin
    ungrouped: bool,
    /,
) -> tuple[object, bool, bool]: ...  # with has_azimuth and has_elevation
def detector_execute(
    detector: object,
    frames: int,
    source: NDArray[Any],
    found: NDArray[Any],
    room: int,
    counts: NDArray[Any],
    maps: NDArray[Any],
    /,
) -> None: ...
def azimuth_plan(radar: RadarPlan, array: AntennaArray, angles: int, /) -> object: ...
def azimuth_execute(
    plan: object, frames: int, source: NDArray[Any], maps: NDArray[Any], /
) -> None: ...
def read_capture(
    path: bytes,
    config: bytes,
    frames: tuple[int, int],  # as in a slice
    format: str | None,
    words: tuple[bool, bool, bool, int],  # swap_iq, signed, unsigned, bits
    units: tuple[float, float, float, float],  # rate, slope, carrier, pulse rate
    shape: tuple[int, ...],  # five sizes, or zeros
    empty: Callable[[tuple[int, int, int, int], str], NDArray[Any]],
    /,
) -> tuple[
    NDArray[Any],
    tuple[int, bool],  # transmitters, and whether they take even turns
    tuple[float, float, int],  # m and m/s a bin, and the range bins
    str,  # the readings
    bytes,  # warnings, a line each
]: ...
def next_length(n: int, /) -> int: ...
def max_length() -> int: ...
def isa() -> str: ...
def version() -> str: ...
