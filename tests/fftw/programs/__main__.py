"""Runs Debian's FFTW programs, unchanged, with liblfft_fftw preloaded."""

import argparse
import sys
import tempfile
from pathlib import Path

import espresso
import gnu_radio
import octave
import py_fftw
from running import Failure, Runner

PARTS = {
    "espresso": espresso.check,
    "octave": octave.check,
    "gnuradio": gnu_radio.check,
    "pyfftw": py_fftw.check,
    "timer": espresso.race,
}


def main() -> int:
    parser = argparse.ArgumentParser("tests/fftw/programs", description=__doc__)
    parser.add_argument("library", type=Path, help="liblfft_fftw.so")
    parser.add_argument("parts", nargs="*", help=f"of {', '.join(PARTS)}; default all")
    parser.add_argument("--runs", type=int, default=7, help="pairs that the timer runs")
    parser.add_argument("--cutoff", type=int, choices=espresso.ENERGIES, help="in Ry")
    options = parser.parse_args()
    if not options.library.is_file():
        parser.error(f"there is no {options.library}")
    if options.runs < 1 or not set(options.parts) <= set(PARTS):
        parser.error("no such part, or no runs")

    failed = False
    for part in options.parts or PARTS:
        print(f"== {part}", flush=True)
        with tempfile.TemporaryDirectory() as folder:
            try:
                PARTS[part](Runner(options.library.resolve(), Path(folder)), options)
            except (Failure, FileNotFoundError) as failure:
                print(f"FAILED: {failure}")
                failed = True
    return failed


sys.exit(main())
