"""Run NumPy's installed FFT tests with lfft's functions in the place of numpy.fft's.

Arguments go to pytest. Those in long double must fail, and all others must pass.
"""

import sys
from pathlib import Path

import numpy as np
import pytest
from suites import run_installed

import lfft


class LongDoubles:
    """A pytest plugin that expects lfft's refusal of them."""

    def pytest_collection_modifyitems(self, items: list[pytest.Item]) -> None:
        for item in items:
            if "longdouble" in item.name or "float128" in item.name:
                item.add_marker(pytest.mark.xfail(raises=TypeError, strict=True))


def main() -> int:
    for name in np.fft.__all__:
        setattr(np.fft, name, getattr(lfft, name))
    print(f"NumPy {np.__version__}")
    return run_installed(Path(np.fft.__file__).parent / "tests", LongDoubles())


if __name__ == "__main__":
    sys.exit(main())
