"""Runs a program on FFTW or on lfft, in a folder that is also its home."""

import os
import re
import subprocess
from dataclasses import dataclass
from pathlib import Path

DEBIAN_PYTHON = "/usr/bin/python3"


class Failure(Exception):
    pass


def require(condition: object, complaint: str) -> None:
    if not condition:
        raise Failure(complaint)


@dataclass
class Run:
    output: str
    served: int
    passed_on: int

    def plans(self) -> str:
        return f"served {self.served} plans, passed on {self.passed_on}"

    def find(self, pattern: str) -> str:
        found = re.findall(pattern, self.output, re.MULTILINE)
        require(found, f"nothing like {pattern} in:\n{self.output[-2000:]}")
        return found[-1]

    def require_all_served(self) -> None:
        require(self.served > 0 and self.passed_on == 0, self.plans())


@dataclass
class Runner:
    library: Path
    folder: Path
    also_preloaded: str = ""

    def run(self, *command: str, lfft: bool = True, worst_status: int = 0) -> Run:
        environment = {
            **os.environ,
            "HOME": str(self.folder),
            "LD_PRELOAD": f"{self.library if lfft else ''} {self.also_preloaded}",
            "LFFT_FFTW_LOG": "1",
            "OMP_WAIT_POLICY": "passive",
        }
        done = subprocess.run(
            command,
            cwd=self.folder,
            env=environment,
            stdin=subprocess.DEVNULL,
            capture_output=True,
            text=True,
            check=False,
        )
        require(
            0 <= done.returncode <= worst_status,
            f"{command[0]} ended with {done.returncode}:\n"
            f"{done.stdout[-2000:]}{done.stderr[-2000:]}",
        )
        # Every process that the program starts has a line.
        totals = re.findall(r"lfft: served (\d+) plans, passed on (\d+)", done.stderr)
        return Run(done.stdout, *(sum(int(t[i]) for t in totals) for i in (0, 1)))
