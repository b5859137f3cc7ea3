"""Runs Debian's FFTW programs, unchanged, with liblfft_fftw preloaded."""

import argparse
import json
import sys
import tempfile
from pathlib import Path

import bart
import espresso
import gnu_radio
import mpb
import octave
import py_fftw
from running import Failure, Runner, Times

PARTS = {
    "espresso": espresso.check,
    "octave": octave.check,
    "gnuradio": gnu_radio.check,
    "pyfftw": py_fftw.check,
    "mpb": mpb.check,
    "mpb-mpi": mpb.check_distributed,
    "bart": bart.check,
    "timer": espresso.race,
}


def store(times: Times, path: Path) -> None:
    stored = json.loads(path.read_text("utf-8")) if path.exists() else {}
    stored |= {title: [round(t, 3) for t in pair] for title, pair in times.items()}
    lines = (f'  "{title}": {pair}' for title, pair in stored.items())
    path.write_text("{\n" + ",\n".join(lines) + "\n}\n", "utf-8")


def main() -> int:
    parser = argparse.ArgumentParser("tests/fftw/programs", description=__doc__)
    parser.add_argument("library", type=Path, help="liblfft_fftw.so")
    parser.add_argument("parts", nargs="*", help=f"of {', '.join(PARTS)}; default all")
    parser.add_argument("--runs", type=int, default=7, help="pairs of runs to time")
    parser.add_argument("--threads", type=int, default=1, help="for bart")
    parser.add_argument(
        "--json", type=Path, help="store the times there, beside those of other cases"
    )
    parser.add_argument("--cutoff", type=int, choices=espresso.ENERGIES, help="in Ry")
    options = parser.parse_args()
    if not options.library.is_file():
        parser.error(f"there is no {options.library}")
    if min(options.runs, options.threads) < 1 or not set(options.parts) <= set(PARTS):
        parser.error("no such part, or no runs or threads")

    failed = False
    for part in options.parts or PARTS:
        print(f"== {part}", flush=True)
        with tempfile.TemporaryDirectory() as folder:
            try:
                runner = Runner(options.library.resolve(), Path(folder))
                if (times := PARTS[part](runner, options)) and options.json:
                    store(times, options.json)
            except (Failure, FileNotFoundError) as failure:
                print(f"FAILED: {failure}")
                failed = True
    return failed


sys.exit(main())
