"""Which lengths the library transforms, and which it transforms fastest."""

from . import _core

MAX_LENGTH = _core.max_length()


def next_length(n: int) -> int:
    """The smallest fast length from n on: 2 or more, with no prime factor above 13."""
    length = _core.next_length(n)
    if length == 0:
        raise ValueError(f"no length is {n} or more: the longest is {MAX_LENGTH}")
    return length


def check_length(name: str, n: int) -> None:
    if not 1 <= n <= MAX_LENGTH:
        # Programs written for numpy.fft look for the first six words.
        raise ValueError(
            f"Invalid number of FFT data points ({name}={n}): "
            f"lengths run from 1 to {MAX_LENGTH}"
        )
