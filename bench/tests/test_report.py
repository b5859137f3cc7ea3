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
        self.fftw_page = self.root / "docs/from-fftw.md"
        shutil.copy(CHECKOUT / "docs/from-fftw.md", self.fftw_page)
        self.readme = self.root / "README.md"
        self.readme.write_text(
            "before\n<!-- programs --><!-- /programs -->\n"
            "<!-- headline -->old<!-- /headline -->\nafter\n"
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

    def snapshot(self):
        pages = [
            self.page,
            self.fftw_page,
            self.readme,
            *self.root.glob("bench/**/*.json"),
        ]
        return {path: path.read_bytes() for path in pages}

    def test_ratios_and_losses_are_against_the_best_peer_of_the_merged_runs(self):
        first = cases("cache/rows", {"lfft": 1, "fftw:a": 9, "fftw:b": 4, "mkl:m": 3})
        second = cases("cache/rows", {"lfft": 2, "fftw:a": 1}, [64])
        files = self.write("1.json", first), self.write("2.json", second)
        text = self.report(files[0])
        self.assertIn("| Rows, N = 12 to 64 | 3.00× | 3.00× | 4.00× | 3.00× |", text)
        self.assertIn("behind in none", text)
        self.assertNotIn("baseline", text)
        text = self.report(*files)
        self.assertIn("| Rows, N = 12 to 64 | 2.51× | 0.50× |", text)
        self.assertIn("N = 64 (0.50×).", text)

    def test_each_table_shows_its_worst_cases_against_the_baseline(self):
        benchmarks = (
            cases("cache/rows", {"lfft": 2, "baseline": 2}, [12, 16])
            + cases("cache/rows", {"lfft": 2, "baseline": 1}, [60])
            + cases("cache/rows", {"lfft": 2, "baseline": 4}, [20])
            + cases("planning/c2c", {"lfft": 2, "baseline": 3}, [12])
            + [{"name": "planning/c2c/12/1", "lfft": 3, "baseline": 2}]
        )
        run = self.write("run.json", benchmarks, baseline="lfft 0")
        text = self.report(run, "--out", self.root)
        page = re.sub(" +", " ", (self.root / "report.md").read_text("utf-8"))
        for line in (
            "| cache/rows | 60 (0.50×), 12 (1.00×), 16 (1.00×) | 1.00× |",
            "| planning/c2c | 12 × 1 (0.67×), 12 × 80 (1.50×) | 1.00× |",
        ):
            self.assertIn(line, text)
            self.assertIn(line, page)

    def test_cosines_are_held_against_the_better_of_ipp_and_ducc(self):
        rows = cases(
            "cosines/dct2-rows", {"lfft": 1, "fftw:a": 1, "ipp:i": 2, "ducc:d": 9}, [12]
        ) + cases(
            "cosines/dct3-rows", {"lfft": 1, "fftw:a": 9, "ipp:i": 9, "ducc:d": 8}, [12]
        )
        run = self.write("run.json", rows, **{"ipp:i": "IPP 1", "ducc:d": "ducc 1"})
        self.report(run, "--out", self.root)
        page = re.sub(" +", " ", (self.root / "report.md").read_text("utf-8"))
        self.assertIn("| FFTW | IPP or ducc |", page)
        self.assertIn("N = 12 to 64 | 3.00× (1.00×) | 4.00× (2.00×) |", page)

    def test_onemkl_is_counted_and_quoted_only_on_intel(self):
        rows = cases("cache/rows", {"lfft": 4, "fftw:a": 12, "mkl:m": 1})
        page = self.publish(self.write("intel.json", rows))
        self.assertIn("`oneMKL 1`", page)
        self.assertIn("N = 12 (0.25×), 16 (0.25×),", page)
        self.assertIn("and 4 more", page)
        page = self.publish(self.write("other.json", rows, intel="no"))
        self.assertNotIn("oneMKL 1", page)
        self.assertNotIn("0.25", page)
        self.assertIn("**Test CPU:** none.", page)

    def test_a_run_replaces_its_own_cpus_column_and_no_other(self):
        for cpu, time in ("A", 2), ("B", 3), ("A", 4):
            rows = cases("cache/rows", {"lfft": 1, "fftw:a": time})
            page = self.publish(self.write("run.json", rows, cpu=cpu))
        self.assertRegex(page, r"Rows, N = 12 to 64 \| 4.00/4.00 \| 3.00/3.00 \|\n")
        self.assertIn("| 4.00× | 3.00× |\n", self.readme.read_text("utf-8"))

    def test_a_lesser_run_does_not_replace_a_cpus_figures(self):
        values = {"lfft": 1, "fftw:a": 2}
        rows, columns = cases("cache/rows", values), cases("cache/columns", values)
        costs = cases("twins/rows", {"lfft": 1, "backward": 1})
        errors = cases("accuracy/f32", values)
        whole = self.write("whole.json", rows + columns + costs + errors)
        self.publish(whole)
        before = self.snapshot()
        lesser = {
            "Columns": self.write("1.json", rows + costs + errors),
            "Rows": self.write("2.json", rows[1:] + columns + costs + errors),
            "Backward": self.write("3.json", rows + columns + errors),
            "Float": self.write("4.json", rows + columns + costs),
            "quick": self.write(
                "5.json", rows + columns + costs + errors, mode="quick"
            ),
        }
        for cause, path in lesser.items():
            self.assertIn(cause, self.publish(path, status=1))
        self.assertEqual(self.snapshot(), before)
        self.assertNotIn("fewer lengths", self.publish(whole, lesser["Rows"]))
        other = self.write(
            "other.json", cases("cache/rows", values, [7]), cpu="Other CPU"
        )
        flagged = re.findall(r"\*\*(.*?):.*fewer lengths", self.publish(other))
        self.assertEqual(flagged, ["Other CPU"])

    def test_the_manual_shows_the_stored_summaries(self):
        shutil.copytree(CHECKOUT / "bench/results", self.root / "bench/results")
        shutil.copy(CHECKOUT / "README.md", self.readme)
        before = self.snapshot()
        self.publish()
        self.assertEqual(self.snapshot(), before)

    def test_every_case_that_a_figure_names_is_in_the_benchmark(self):
        run = self.root / "run.json"
        subprocess.run(
            [BENCH, "--check", "all", "--json", run], check=True, capture_output=True
        )
        names = [case["name"] for case in json.loads(run.read_text())["benchmarks"]]
        rivals = (
            "fftw:a",
            "memcpy",
            "unscaled",
            "one-thread",
            "liquid",
            "backward",
            "map",
        )
        values = {"lfft": 1} | dict.fromkeys(rivals, 9)
        made_up = self.write("all.json", [{"name": name, **values} for name in names])
        self.report(made_up, "--out", self.root / "report")
        # Beside the stored columns, a row that the benchmark lacks would be a dash.
        shutil.copytree(CHECKOUT / "bench/results", self.root / "bench/results")
        figures = self.publish(made_up).split("figures -->")[1]
        if not any(name.startswith("threads/") for name in names):  # it needs two cores
            figures = re.sub(".*Two threads.*", "", figures)
        headings, _, *rows = (row.split("|") for row in re.findall(r"\|.*", figures))
        column = [heading.strip() for heading in headings].index("Test CPU")
        self.assertEqual({row[column].strip() for row in rows}, {"9.00/9.00"})
        page = (self.root / "report/report.md").read_text("utf-8")
        for image in re.findall(r"\]\((images/.*)\)", page):
            self.assertIn("<svg", (self.root / "report" / image).read_text("utf-8"))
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
        self.assertRegex(
            self.readme.read_text("utf-8"),
            r"(?s)^before\n.*Columns +\| +\d.*\nafter\n$",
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
        self.assertFalse((self.root / "bench").exists())
        (self.root / "bench/results").mkdir(parents=True)
        self.assertIn("no summaries", self.publish(status=1))
        (self.root / "bench/results/cpu.json").write_text("{}")
        self.assertIn("not the summary", self.publish(good, status=1))
        self.assertEqual(self.page.read_bytes(), before)


if __name__ == "__main__":
    unittest.main()
