"""The report, on made-up results and on a real run."""

import json
import os
import shutil
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

CHECKOUT = Path(__file__).resolve().parents[2]
BENCH = os.environ["LFFT_BENCH"]
NETWORKS = sorted(Path(os.environ["LFFT_GENERATED"]).glob("*.json"))
LENGTHS = (12, 16, 20, 28, 32, 36, 44, 52, 60, 64)
CONTEXT = {
    "cpu": "Test CPU",
    "cores": "2",
    "cache": "some cache",
    "isa": "avx2",
    "lfft": "1",
    "build": "a compiler",
    "mode": "full",
}


def cases(table, values, lengths=LENGTHS):
    return [
        {"name": f"{table}/{n}/80/real_time", "real_time": 1e-9, **values}
        for n in lengths
    ]


class ReportTest(unittest.TestCase):
    def setUp(self):
        self.root = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.page = self.root / "docs/performance.md"
        self.page.parent.mkdir()
        shutil.copy(CHECKOUT / "docs/performance.md", self.page)
        self.readme = self.root / "README.md"
        self.readme.write_text(
            "before\n<!-- headline -->old<!-- /headline -->\nafter\n"
        )

    def write(self, name, benchmarks, **context):
        path = self.root / name
        path.write_text(
            json.dumps({"context": CONTEXT | context, "benchmarks": benchmarks})
        )
        return path

    def report(self, *files, status=0):
        command = [
            sys.executable,
            "-B",
            CHECKOUT / "bench/report",
            "--root",
            self.root,
            *files,
        ]
        done = subprocess.run(command, capture_output=True, text=True, check=False)
        self.assertEqual(done.returncode, status, done.stderr)
        return done.stderr if status else self.page.read_text(encoding="utf-8")

    def test_targets_are_judged_on_the_merged_runs(self):
        first = (
            cases("lengths/columns", {"lfft": 1, "fftw:a": 9}, [72])
            + cases("shapes/radar", {"lfft": 1, "fftw:a": 9, "fftw:b": 3, "mkl:m": 2})
            + cases("spectrum/cache", {"lfft": 1, "fftw:a": 2})
            + cases("spectrum/memory", {"lfft": 1, "fftw:a": 1})
            + cases("backends/c2c-rows-f32", {"avx2": 1, "fftw:a": 2})
        )
        second = cases("spectrum/memory", {"lfft": 1, "fftw:a": 4}) + cases(
            "backends/c2c-rows-f32", {"avx2": 2, "fftw:a": 1}, [64]
        )
        page = self.report(self.write("1.json", first), self.write("2.json", second))
        self.assertIn("4096 bytes apart | met | 3.00× | 2× | 3.00× | 1.5× |", page)
        self.assertIn("VOLK and FFTW | **missed**: mean | 2.00× | 3× |", page)
        self.assertIn("VOLK and FFTW, 256 MiB | met | 4.00× | 3× |", page)
        self.assertIn("| **missed**: 1 of 10 cases | 1.74× | 1.4× | 0.50× | 1× |", page)
        self.assertIn("columns, 80 a call | not measured |", page)

    def test_a_real_run_fills_the_pages_and_keeps_their_prose(self):
        run = self.root / "run.json"
        command = [
            BENCH,
            "--quick",
            "--json",
            run,
            "--filter",
            "c2c-(rows|columns)-f32/12/|fma",
        ]
        subprocess.run(
            [*command, "headline", "backends"], check=True, capture_output=True
        )
        page = self.report(run, *NETWORKS)
        self.assertIn("## Method", page)
        self.assertIn("A quick run", page)
        self.assertRegex(
            page, r"\n\| 12 \| 16 \| \d+ \|"
        )  # twice the paper's 8 multiplications
        self.assertRegex(
            self.readme.read_text("utf-8"), r"(?s)^before\n.*× FFTW \| \d.*\nafter\n$"
        )
        self.assertIn(
            "<svg", (self.root / "docs/images/headline.svg").read_text("utf-8")
        )

    def test_unfit_results_are_refused_and_change_nothing(self):
        before = self.page.read_bytes()
        radar = cases("shapes/radar", {"lfft": 2, "fftw:a": 1})
        good = self.write("good.json", radar)
        failed = cases(
            "shapes/lte", {"error_occurred": True, "error_message": "disagrees"}
        )
        (self.root / "cut.json").write_text("{")
        faults = {
            "Other CPU": self.write("other.json", radar, cpu="Other CPU"),
            "disagrees": self.write("failed.json", failed),
            "not a whole run": self.root / "cut.json",
        }
        for cause, path in faults.items():
            self.assertIn(cause, self.report(good, path, status=1))
        self.readme.write_text("no markers")
        self.assertIn("<!-- headline -->", self.report(good, status=1))
        self.assertEqual(self.page.read_bytes(), before)


if __name__ == "__main__":
    unittest.main()
