"""Quantum ESPRESSO on two silicon atoms."""

import shlex
from argparse import Namespace
from collections.abc import Iterable
from statistics import mean

from running import Run, Runner, require

# The total energy in Ry at each cutoff, as it is on FFTW.
ENERGIES = {18: "-15.84452726", 40: "-15.85306213", 60: "-15.85343617"}

INPUT = """\
&control
  pseudo_dir='/usr/share/espresso/pseudo', outdir='.', disk_io='none'
/
&system
  ibrav=2, celldm(1)=10.2, nat=2, ntyp=1, ecutwfc={cutoff}
/
&electrons
  conv_thr=1d-10
/
ATOMIC_SPECIES
  Si 28.086 Si.pz-vbc.UPF
ATOMIC_POSITIONS alat
  Si 0.00 0.00 0.00
  Si 0.25 0.25 0.25
K_POINTS automatic
  4 4 4 1 1 1
"""

MPIRUN = shlex.split(
    "mpirun --allow-run-as-root --oversubscribe --bind-to none --mca pml ob1"
    " --mca btl self,vader --mca oob_tcp_if_include lo --mca mpi_yield_when_idle 1"
)


def cutoffs(options: Namespace) -> list[int]:
    return [options.cutoff] if options.cutoff else list(ENERGIES)


def solve(runner: Runner, cutoff: int, ranks: int = 1, lfft: bool = True) -> Run:
    (runner.folder / "si.in").write_text(INPUT.format(cutoff=cutoff))
    run = runner.run(*MPIRUN, "-n", str(ranks), "pw.x", "-in", "si.in", lfft=lfft)
    energy = run.find(r"^! +total energy += +(\S+)")
    require(energy == ENERGIES[cutoff], f"{energy} Ry at a cutoff of {cutoff}")
    if lfft:
        run.require_all_served()
    return run


def check(runner: Runner, options: Namespace) -> None:
    for cutoff in cutoffs(options):
        for ranks in 1, 2:
            plans = solve(runner, cutoff, ranks).plans()
            print(f"ecutwfc={cutoff}, ranks={ranks}: {ENERGIES[cutoff]} Ry, {plans}")


def middle_mean(times: Iterable[float]) -> float:
    """Of the middle half. A median would keep the timers' steps of 0.01 s."""
    ordered = sorted(times)
    quarter = len(ordered) // 4
    return mean(ordered[quarter : len(ordered) - quarter])


def race(runner: Runner, options: Namespace) -> None:
    """Prints the program's own timers, over alternating runs."""
    for cutoff in cutoffs(options):
        pairs = [
            [solve(runner, cutoff, lfft=lfft) for lfft in (False, True)]
            for _ in range(options.runs)
        ]
        for timer in "fftw", "PWSCF":
            pattern = rf"^ +{timer} +:.* ([\d.]+)s WALL"
            theirs, ours = (
                middle_mean(float(run.find(pattern)) for run in runs)
                for runs in zip(*pairs)
            )
            print(
                f"ecutwfc={cutoff}, {timer:5} timer: {theirs:.3f} s on FFTW,"
                f" {ours:.3f} s on lfft, {theirs / ours:.2f}x"
            )
