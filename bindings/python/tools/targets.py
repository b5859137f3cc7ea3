"""Measure the radar chain's false alarms, and time its range-azimuth maps against NumPy.

Prints Markdown tables.
"""

import argparse
import statistics
import timeit
from typing import Any

import numpy as np

import lfft
from lfft._targets import Method

METHODS: tuple[Method, ...] = "ca", "go", "so", "os"
RANDOM = np.random.default_rng(0)


def noise(*shape: int) -> Any:
    return RANDOM.standard_normal((*shape, 2), np.float32).view(np.complex64)[..., 0]


def false_alarms(antennas: int, pfa: float, frames: int) -> dict[str, list[float]]:
    """Each method's rate over `pfa`, on frames of 64 chirps of 128 samples."""
    at_once = 32
    counts = {kind: np.zeros(len(METHODS)) for kind in ("boxcar", "hann", "peaks")}
    for _ in range(frames // at_once):
        x = noise(at_once, antennas, 64, 128)
        for window in "boxcar", "hann":
            maps = lfft.range_doppler(x, antenna_axis=1, window=window)
            counts[window] += [lfft.cfar(maps, pfa, antennas, m).sum() for m in METHODS]
        counts["peaks"] += [
            len(lfft.detect(x, antenna_axis=1, pfa=pfa, method=m)) for m in METHODS
        ]
    expected = pfa * (frames // at_once * at_once) * 64 * 128
    return {kind: list(count / expected) for kind, count in counts.items()}


def print_false_alarms(pfa: float, frames: int) -> None:
    print("| Antennas | No window | Hann | Hann, peaks |\n|---|--:|--:|--:|")
    for antennas in 1, 2, 4, 8, 12:
        rates = false_alarms(antennas, pfa, frames).values()
        cells = (", ".join(f"{rate:.2f}" for rate in row) for row in rates)
        print(f"| {antennas} | {' | '.join(cells)} |")


def print_range_azimuth(antennas: int, chirps: int, samples: int) -> None:
    """NumPy starts from the cube, which costs it nothing, and lfft from the samples."""
    x = noise(antennas, chirps, samples)
    cube = lfft.range_doppler(x, antenna_axis=0, return_cube=True)[1]

    def by_steps() -> Any:
        beams = lfft.fft(cube, 64, 0, threads=1)
        return lfft.fftshift((beams.real**2 + beams.imag**2).sum(1), 0)

    def fused() -> Any:
        return lfft.range_azimuth(x, positions="line", threads=1)

    np.testing.assert_allclose(fused(), by_steps(), rtol=1e-4)
    rounds = [
        [timeit.timeit(f, number=3) / 3 for f in (by_steps, fused)] for _ in range(15)
    ]
    theirs, ours = (1e6 * statistics.median(t) for t in zip(*rounds, strict=True))
    size = f"{samples} × {antennas} × {chirps}"
    print(f"| {size} | {theirs:.0f} | {ours:.0f} | {theirs / ours:.1f} |")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("part", choices=("false-alarms", "range-azimuth"))
    parser.add_argument("--pfa", type=float, default=1e-4)
    parser.add_argument("--frames", type=int, default=2048)
    options = parser.parse_args()
    if options.part == "false-alarms":
        print_false_alarms(options.pfa, options.frames)
    else:
        print("| Frame | By steps, µs | lfft, µs | Ratio |\n|---|--:|--:|--:|")
        print_range_azimuth(8, 128, 128)
        print_range_azimuth(12, 64, 256)


if __name__ == "__main__":
    main()
