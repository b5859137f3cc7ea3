"""pyFFTW's own tests. Debian's package lacks them, so LFFT_TEST_PYFFTW names their folder."""

import os
import re
import shutil
from argparse import Namespace

from running import DEBIAN_PYTHON, Run, Runner, require

PYTEST = (DEBIAN_PYTHON, "-m", "pytest", "-q", "--tb=no", "-rfE")

# Long double never reaches lfft, and the tests of time assert nothing.
CHOSEN = "not LongDouble and not test_time"

# These demand that planning take time, leave wisdom behind, or fail for lack of it.
ABOUT_MEASURING = re.compile(r"test_planning_time_limit|test_wisdom_only|_wisdom\.py")


def failures(run: Run) -> set[str]:
    return set(re.findall(r"^(?:FAILED|ERROR) (\S+)", run.output, re.MULTILINE))


def check(runner: Runner, _: Namespace) -> None:
    tests = os.environ.get("LFFT_TEST_PYFFTW")
    if not tests:
        print("skipped: LFFT_TEST_PYFFTW does not name the tests folder of its source")
        return
    shutil.copytree(tests, runner.folder / "tests")
    run = runner.run(*PYTEST, "-k", CHOSEN, "tests", worst_status=1)
    print(run.find(r"^.*\d+ passed.*$"), run.plans(), sep="; ")
    run.require_all_served()

    others = {test for test in failures(run) if not ABOUT_MEASURING.search(test)}
    print(f"{len(failures(run) - others)} failures expect the planner to measure")
    if others:
        anyway = failures(runner.run(*PYTEST, *others, lfft=False, worst_status=1))
        print(f"{len(others & anyway)} fail on FFTW too")
        require(others <= anyway, "\n".join(sorted(others - anyway)))
