"""Run SciPy's installed FFT tests with lfft as the backend, and count those it served.

Arguments go to pytest. Fails if a test fails, or if none ran on lfft.
"""

import sys
from collections import Counter
from collections.abc import Callable, Generator, Sequence
from pathlib import Path
from typing import Any

import pytest
import scipy
import scipy.fft
from suites import run_installed

import lfft


class CountingBackend:
    """lfft's backend, and a pytest plugin that notes which tests it computed for."""

    __ua_domain__ = lfft.__ua_domain__

    def __init__(self) -> None:
        self.calls: Counter[bool] = Counter()
        self.tests: Counter[bool] = Counter()

    def __ua_function__(
        self, method: Callable[..., Any], args: Sequence[Any], kwargs: dict[str, Any]
    ) -> Any:
        result = lfft.__ua_function__(method, args, kwargs)
        self.calls[result is not NotImplemented] += 1
        return result

    @pytest.hookimpl(wrapper=True)
    def pytest_runtest_call(self) -> Generator[None, None, None]:
        before = self.calls[True]
        yield  # raises unless the test passed
        self.tests[self.calls[True] > before] += 1


def main() -> int:
    backend = CountingBackend()
    # Unlike set_backend, this reaches the threads that some tests start.
    scipy.fft.register_backend(backend)
    status = run_installed(Path(scipy.fft.__file__).parent / "tests", backend)
    print(
        f"SciPy {scipy.__version__}: {backend.tests.total()} tests passed, "
        f"{backend.tests[True]} of them on lfft, which computed {backend.calls[True]} "
        f"calls and handed back {backend.calls[False]}"
    )
    return status or int(backend.tests[True] == 0)


if __name__ == "__main__":
    sys.exit(main())
else:
    # Imported by a child process of test_multiprocess, which must round as its parent.
    scipy.fft.register_backend(lfft)
