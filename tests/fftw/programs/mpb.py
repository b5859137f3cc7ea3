"""MPB on the photonic bands of a diamond lattice of dielectric spheres."""

import re
import shutil
from argparse import Namespace
from dataclasses import replace
from functools import partial
from pathlib import Path

from racing import race
from running import Run, Runner, Times, require

# FFTW is at its best on powers of two, so there is one grid of each kind.
RESOLUTIONS = 24, 32
TWO_RANKS = (
    "mpirun -n 2 --allow-run-as-root --mca pml ob1 --mca btl self,vader"
    " --mca oob_tcp_if_include lo"
)
BANDS = 5
K_POINTS = "0 0.5 0.5", "0 0.625 0.375", "0 0.5 0", "0.25 0.75 0.5"

# Without deterministic?, each run starts from other random fields, and takes other steps.
INPUT = """\
(define edge (sqrt 0.5))
(define (atom x)
  (make sphere (center x x x) (radius 0.25) (material (make dielectric (epsilon 11.56)))))
(set! geometry-lattice
  (make lattice (basis1 0 1 1) (basis2 1 0 1) (basis3 1 1 0) (basis-size edge edge edge)))
(set! geometry (map atom '(0.125 -0.125)))
(set! k-points (list {k_points}))
(set! num-bands {bands})
(set! resolution {resolution})
(set! deterministic? true)
(run)
"""


def solve(
    runner: Runner, program: str, resolution: int, lfft: bool
) -> tuple[Run, list[float]]:
    k_points = " ".join(f"(vector3 {k})" for k in K_POINTS)
    text = INPUT.format(k_points=k_points, bands=BANDS, resolution=resolution)
    (runner.folder / "diamond.ctl").write_text(text)
    run = runner.run(*program.split(), "diamond.ctl", lfft=lfft)
    rows = re.findall(r"^freqs:, \d.*", run.output, re.MULTILINE)
    require(len(rows) == len(K_POINTS), f"no bands in:\n{run.output[-2000:]}")
    return run, [float(cell) for row in rows for cell in row.split(",")[-BANDS:]]


def difference(ours: list[float], theirs: list[float]) -> float:
    return sum(abs(a - b) for a, b in zip(ours, theirs, strict=True)) / sum(theirs)


def blas(runner: Runner) -> str:
    """Most of MPB's other time is spent there, so the gain depends on which it is."""
    libraries = runner.run("ldd", shutil.which("mpb") or "mpb", lfft=False)
    folder = Path(libraries.find(r"libblas\S* => (\S+)")).resolve().parent.name
    names = {"blas": "reference BLAS", "openblas": "OpenBLAS"}
    return names.get(folder.split("-")[0], folder)


def check(runner: Runner, options: Namespace) -> Times:
    runner = runner.with_threads(1)  # its FFTs have only one
    times: Times = {}
    for resolution in RESOLUTIONS:
        title = f"MPB, {resolution}³, {blas(runner)}"
        run = partial(solve, runner, "mpb", resolution)
        times |= race(title, options.runs, run, difference, 1e-5)
    return times


def check_distributed(runner: Runner, options: Namespace) -> Times:
    library = runner.library.with_name("liblfft_fftw_mpi.so")
    runner = replace(runner.with_threads(1), library=library)
    times: Times = {}
    for resolution in *RESOLUTIONS, 48:
        title = f"MPB on 2 ranks, {resolution}³, {blas(runner)}"
        run = partial(solve, runner, f"{TWO_RANKS} mpb-mpi", resolution)
        times |= race(title, options.runs, run, difference, 1e-5)
    return times
