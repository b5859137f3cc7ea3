"""Time lfft against scipy.fft on 256 KiB batches of complex64, on one thread.

Each call allocates its result, as an ordinary call does. Prints a Markdown table.
"""

import argparse
import statistics
import timeit
from collections.abc import Callable
from typing import Any

import numpy as np
import scipy
import scipy.fft

import lfft
from lfft import _core

LENGTHS = (12, 16, 20, 28, 32, 36, 44, 52, 60, 64)
BATCH_BYTES = 256 * 1024
CALLS = 50

Call = Callable[[], Any]


def measure(n: int, rounds: int) -> list[float]:
    """Median microseconds a call: SciPy, lfft, and lfft as SciPy's backend."""
    parts = np.random.default_rng(n).standard_normal((BATCH_BYTES // (8 * n), 2 * n))
    x = parts.astype(np.float32).view(np.complex64)
    runners: list[tuple[Any, Call]] = [
        ("scipy", lambda: scipy.fft.fft(x)),
        ("scipy", lambda: lfft.fft(x, threads=1)),
        (lfft, lambda: scipy.fft.fft(x)),
    ]
    expected = np.fft.fft(x.astype(np.complex128))
    times: list[list[float]] = [[] for _ in runners]
    # The runners take turns, so that a change in the machine's speed reaches them all.
    for _ in range(rounds):
        for (backend, call), samples in zip(runners, times, strict=True):
            with scipy.fft.set_backend(backend, only=True):
                np.testing.assert_allclose(call(), expected, atol=1e-4)
                samples.append(timeit.timeit(call, number=CALLS) / CALLS * 1e6)
    return [statistics.median(samples) for samples in times]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rounds", type=int, default=31, help="timings of each call")
    rounds = parser.parse_args().rounds

    print(f"lfft {lfft.__version__} ({_core.isa()}), SciPy {scipy.__version__}\n")
    print("| N | scipy.fft, µs | lfft.fft, µs | ratio | as backend, µs | ratio |")
    print("|--:|--:|--:|--:|--:|--:|")
    ratios = []
    for n in LENGTHS:
        theirs, direct, backend = measure(n, rounds)
        ratios.append((theirs / direct, theirs / backend))
        print(
            f"| {n} | {theirs:.1f} | {direct:.1f} | {theirs / direct:.2f} "
            f"| {backend:.1f} | {theirs / backend:.2f} |"
        )
    direct, backend = map(statistics.geometric_mean, zip(*ratios, strict=True))
    print(f"| geometric mean | | | {direct:.2f} | | {backend:.2f} |")


if __name__ == "__main__":
    main()
