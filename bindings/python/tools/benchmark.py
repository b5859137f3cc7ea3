"""Time lfft against scipy.fft on one thread, from one short signal to cubes.

Each call allocates its result, as an ordinary call does. Prints a Markdown table.
"""

import argparse
import math
import statistics
import timeit
from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

import numpy as np
import scipy
import scipy.fft

import lfft
from lfft import _core

BATCH_BYTES = 256 * 1024
SAMPLE_SECONDS = 0.002


class Case(NamedTuple):
    function: str
    shape: tuple[int, ...]
    dtype: str

    def __str__(self) -> str:
        return f"`{self.function}`, {self.dtype}, {' × '.join(map(str, self.shape))}"


GROUPS = {
    "signals": [
        Case("fft", (n,), dtype)
        for dtype in ("complex64", "complex128")
        for n in (64, 127, 1000, 1024, 8192, 65536, 262144)
    ],
    "batches": [
        Case("fft", (BATCH_BYTES // (8 * n), n), "complex64")
        for n in (12, 16, 17, 32, 60, 61, 64, 185, 255)
    ],
    "cubes": [
        Case(function, (n, n, n), dtype)
        for function, dtype in (("fftn", "complex128"), ("rfftn", "float64"))
        for n in (20, 36, 48, 60, 64, 72, 128)
    ],
}


def noise(case: Case) -> Any:
    re, im = np.random.default_rng(0).standard_normal((2, *case.shape))
    return (re + 1j * im if "complex" in case.dtype else re).astype(case.dtype)


def measure(case: Case, rounds: int) -> list[float]:
    """Median microseconds a call: SciPy, lfft, and lfft as SciPy's backend."""
    x = noise(case)
    theirs = partial(getattr(scipy.fft, case.function), x)
    ours = partial(getattr(lfft, case.function), x, threads=1)
    runners: list[tuple[Any, Callable[[], Any]]] = [
        ("scipy", theirs),
        ("scipy", ours),
        (lfft, theirs),
    ]
    expected = theirs()
    tolerance = 16 * np.finfo(x.dtype).eps * np.linalg.norm(expected)
    for backend, call in runners:
        with scipy.fft.set_backend(backend, only=True):
            if not np.linalg.norm(call() - expected) <= tolerance:
                raise RuntimeError(f"{case} differs from SciPy's result")

    calls = math.ceil(SAMPLE_SECONDS / min(timeit.repeat(theirs, number=1, repeat=3)))
    times: list[list[float]] = [[] for _ in runners]
    # The runners take turns, so that a change in the machine's speed reaches them all.
    for _ in range(rounds):
        for (backend, call), samples in zip(runners, times, strict=True):
            with scipy.fft.set_backend(backend, only=True):
                samples.append(timeit.timeit(call, number=calls) / calls * 1e6)
    return [statistics.median(samples) for samples in times]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rounds", type=int, default=15, help="timings of each call")
    parser.add_argument("--only", choices=GROUPS, help="one group of cases")
    options = parser.parse_args()

    print(f"lfft {lfft.__version__} ({_core.isa()}), SciPy {scipy.__version__}\n")
    print("| Case | scipy.fft, µs | lfft, µs | ratio | as backend, µs | ratio |")
    print("|---|--:|--:|--:|--:|--:|")
    ratios = []
    for group in [options.only] if options.only else GROUPS:
        for case in GROUPS[group]:
            theirs, direct, backend = measure(case, options.rounds)
            ratios.append((theirs / direct, theirs / backend))
            print(
                f"| {case} | {theirs:.1f} | {direct:.1f} | {theirs / direct:.2f} "
                f"| {backend:.1f} | {theirs / backend:.2f} |"
            )
    summaries: dict[str, Callable[[Any], float]] = {
        "Geometric mean": statistics.geometric_mean,
        "Worst": min,
    }
    for name, summary in summaries.items():
        direct, backend = map(summary, zip(*ratios, strict=True))
        print(f"| **{name}** | | | **{direct:.2f}** | | **{backend:.2f}** |")


if __name__ == "__main__":
    main()
