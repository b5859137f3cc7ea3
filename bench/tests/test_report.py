"""The report, on made-up results and on a real run."""

import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

CHECKOUT = Path(__file__).resolve().parents[2]
BENCH = os.environ["LFFT_BENCH"]
LENGTHS = (12, 16, 20, 28, 32, 36, 44, 52, 60, 64)
CONTEXT = {
    "cpu": "Test CPU",
    "intel": "yes",
    "cores": "2",
    "cache": "some cache",
    "isa": "avx2",
    "lfft": "1",
    "build": "a compiler",
    "mode": "full",
    "fftw:a": "fftw-1",
    "mkl:m": "oneMKL 1",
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

    def report(self, *arguments, status=0):
        command = [sys.executable, "-B", CHECKOUT / "bench/report", *arguments]
        done = subprocess.run(command, capture_output=True, text=True, check=False)
        self.assertEqual(done.returncode, status, done.stderr)
        return re.sub(" +", " ", done.stderr if status else done.stdout)

    def publish(self, *files, status=0):
        text = self.report(*files, "--publish", self.root, status=status)
        return text if status else self.page.read_text(encoding="utf-8")

    def test_targets_are_judged_on_the_best_peer_of_the_merged_runs(self):
        first = (
            cases("cache/rows", {"lfft": 1, "fftw:a": 9, "fftw:b": 4, "mkl:m": 3})
            + cases("few/strided", {"lfft": 1, "fftw:a": 2, "baseline": 2})
            + cases("apart/4096", {"lfft": 1, "fftw:a": 2})
            + cases("memory/rows", {"lfft": 1, "fftw:a": 0.5, "memcpy": 0.9})
            + cases("tool/spectrum", {"lfft": 3, "at-64": 2}, [1024])
        )
        second = cases("cache/rows", {"lfft": 2, "fftw:a": 1}, [64])
        files = self.write("1.json", first), self.write("2.json", second)
        self.assertIn(
            "| Rows | met | best peer | met | 3.00× | 2.10× |", self.report(files[0])
        )
        text = self.report(*files)
        for line in (
            "| Rows | MISSED | best peer | MISSED | 2.51× | 2.10× | 0.50× | 1.00× | N = 64 |",
            "| One strided signal | MISSED | best peer | met | 2.00× |",
            "| baseline | MISSED | 2.00× | 3.00× |",
            "bytes apart | incomplete |",
            "(either) | met | best peer | MISSED |",
            "N = 1024 | MISSED | N = 64 | MISSED | +50% | +40% |",
            "| Columns | not measured |",
            "1 of 25 targets are met",
        ):
            self.assertIn(line, text)

    def test_onemkl_is_counted_and_quoted_only_on_intel(self):
        rows = cases("cache/rows", {"lfft": 4, "fftw:a": 12, "mkl:m": 1})
        page = self.publish(self.write("intel.json", rows))
        self.assertIn("`oneMKL 1`", page)
        self.assertIn("N = 12 (0.25×), 16 (0.25×),", page)
        self.assertIn("and 4 more", page)
        self.assertIn("× oneMKL", self.readme.read_text("utf-8"))
        other = self.write("other.json", rows, intel="no")
        page = self.publish(other)
        self.assertNotIn("oneMKL 1", page)
        self.assertNotIn("0.25", page)
        self.assertIn("behind in none", page)
        self.assertNotIn("oneMKL", self.readme.read_text("utf-8"))
        self.assertNotIn(
            "oneMKL", (self.root / "docs/images/headline.svg").read_text("utf-8")
        )
        self.assertIn("| Rows | met |", self.report(other))

    def test_every_case_that_a_target_or_a_figure_names_is_in_the_benchmark(self):
        run = self.root / "run.json"
        subprocess.run(
            [BENCH, "--check", "all", "--json", run], check=True, capture_output=True
        )
        names = [case["name"] for case in json.loads(run.read_text())["benchmarks"]]
        rivals = (
            "fftw:a",
            "baseline",
            "memcpy",
            "unscaled",
            "one-thread",
            "at-64",
            "backward",
        )
        values = {"lfft": 1} | dict.fromkeys(rivals, 9)
        made_up = self.write("all.json", [{"name": name, **values} for name in names])
        text = self.report(made_up, "--out", self.root / "report")
        # These two suites need two cores, and the command.
        for suite, title in (("threads/", "Two threads"), ("tool/", "lfft spectrum")):
            if not any(name.startswith(suite) for name in names):
                text = re.sub(f".*{title}.*", "", text)
        self.assertNotRegex(text, "MISSED|incomplete|not measured")
        page = (self.root / "report/report.md").read_text("utf-8")
        for image in re.findall(r"\]\((images/.*)\)", page):
            self.assertIn("<svg", (self.root / "report" / image).read_text("utf-8"))
        self.assertIn("## Targets", page)
        self.assertRegex(page, r"\| c2r, µs( +\| +0.00){7} \|")
        self.assertRegex(page, r"Error in u at N +\| +17 \|.* 262144 \|")
        self.assertIn("| ci16 to mean power", page)

    def test_a_real_run_fills_the_pages_and_keeps_their_prose(self):
        run = self.root / "run.json"
        options = ["--quick", "--patience", "0", "--lengths", "12", "--json", run]
        subprocess.run([BENCH, *options], check=True, capture_output=True)
        page = self.publish(run)
        self.assertIn("## Method", page)
        self.assertIn("A quick run", page)
        self.assertNotRegex(page, "(?i)target")
        self.assertRegex(
            self.readme.read_text("utf-8"), r"(?s)^before\n.*× FFTW +\| +\d.*\nafter\n$"
        )

    def test_unfit_results_are_refused_and_change_nothing(self):
        before = self.page.read_bytes()
        radar = cases("apart/4096", {"lfft": 2, "fftw:a": 1})
        good = self.write("good.json", radar)
        failed = cases(
            "few/rows-12", {"error_occurred": True, "error_message": "disagrees"}
        )
        (self.root / "cut.json").write_text("{")
        faults = {
            "Other CPU": self.write("other.json", radar, cpu="Other CPU"),
            "disagrees": self.write("failed.json", failed),
            "not a whole run": self.root / "cut.json",
        }
        for cause, path in faults.items():
            self.assertIn(cause, self.publish(good, path, status=1))
        self.readme.write_text("no markers")
        self.assertIn("<!-- headline -->", self.publish(good, status=1))
        self.assertEqual(self.page.read_bytes(), before)


if __name__ == "__main__":
    unittest.main()
