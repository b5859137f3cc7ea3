"""Captures of TI's radars, read by the code of the lfft command."""

import operator
import os
import sys
import warnings
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from . import _core

Path = str | bytes | os.PathLike[str] | os.PathLike[bytes]


@dataclass(frozen=True, eq=False)
class TiCapture:
    """`samples` are [frame][loop][antenna][sample], with full scale at 1.

    Antenna t * receivers + r is receiver r of those that are on, during chirp t of a
    loop. `takes_turns` is False if the transmitters are coded (BPM or DDM) or their
    chirps unevenly spaced, so that the motion between them cannot be removed as in
    time-division MIMO. The units are those of unpadded transforms. Only the first
    `range_bins` are ranges: complex 2x mode has an image band after them. `reading` says
    how the words were read.
    """

    samples: NDArray[np.complex64] | NDArray[np.float32] = field(repr=False)
    transmitters: int
    receivers: int
    takes_turns: bool
    range_per_bin: float  # in m
    velocity_per_bin: float  # in m/s
    range_bins: int
    reading: str


def _positive(name: str, value: float | None, least: float = 1e-12) -> float:
    if value is not None and not least <= value <= 1e18:
        raise ValueError(f"{name}={value} must be from {least:g} to 1e18")
    return value or 0.0


def _five_sizes(shape: Sequence[int] | None) -> tuple[int, ...]:
    if shape is None:
        return (0,) * 5
    sizes = [operator.index(size) for size in shape]
    if (
        len(sizes) not in (4, 5)
        or not (sizes[0] == -1 or 0 < sizes[0] < 2**47)
        or not all(0 < size < 2**47 for size in sizes[1:])
    ):
        raise ValueError(
            "shape is (frames or -1, loops, antennas, samples), or if interleaved "
            "(frames or -1, loops, transmitters, samples, receivers)"
        )
    return (max(sizes[0], 0), *sizes[1:], 1)[:5]


def _frame_bounds(frames: slice) -> tuple[int, int]:
    if not isinstance(frames, slice) or frames.step not in (None, 1):
        raise ValueError("frames is a slice with no step, such as slice(10, 20)")
    return frames.start or 0, sys.maxsize if frames.stop is None else frames.stop


def read_ti_capture(
    path: Path,
    config: Path,
    *,
    frames: slice = slice(None),
    format: str | None = None,
    swap_iq: bool = False,
    signed: bool | None = None,
    bits: int | None = None,
    shape: Sequence[int] | None = None,
    rate: float | None = None,
    slope: float | None = None,
    carrier: float | None = None,
    pulse_rate: float | None = None,
) -> TiCapture:
    """Reads a DCA1000's raw capture as `lfft doppler PATH --ti-config CONFIG` does.

    `frames` picks a run of them, and only those take memory. The other keywords are the
    command's options, and override the .cfg file and the samples: `signed=False` is
    --unsigned, `slope` is in MHz a microsecond, and the rates and `carrier` are in Hz.
    Where the command would stop, a ValueError has its message, and its warnings are
    UserWarnings.
    """
    if bits is not None and not 1 <= operator.index(bits) <= 32:
        raise ValueError(f"bits={bits} must be from 1 to 32")
    if slope is not None and slope >= 1e3:
        raise ValueError(f"slope={slope} is too steep: it is in MHz a microsecond")
    for name in path, config:
        os.stat(name)  # for the usual OSError
    samples, (transmitters, takes_turns), units, reading, remarks = _core.read_capture(
        os.fsencode(path),
        os.fsencode(config),
        _frame_bounds(frames),
        format,
        (bool(swap_iq), bool(signed), signed is not None and not signed, bits or 0),
        (
            _positive("rate", rate),
            _positive("slope", slope),
            _positive("carrier", carrier, least=1e6),
            _positive("pulse_rate", pulse_rate),
        ),
        _five_sizes(shape),
        np.empty,
    )
    for remark in remarks.decode(errors="replace").splitlines():
        warnings.warn(remark, stacklevel=2)
    if transmitters == 0:
        raise ValueError(
            f"shape gives {samples.shape[2]} antennas, which are not the receivers and "
            f"transmitters of {os.fsdecode(config)}: correct the one or the other"
        )
    receivers = samples.shape[2] // transmitters
    takes_turns = takes_turns or transmitters == 1
    return TiCapture(samples, transmitters, receivers, takes_turns, *units, reading)
