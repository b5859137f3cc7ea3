"""What lfft-bench and scripts/benchmark accept, refuse and warn of."""

import json
import os
import subprocess
import tempfile
import unittest
from pathlib import Path

BENCH = os.environ["LFFT_BENCH"]
SCRIPT = Path(__file__).resolve().parents[2] / "scripts/benchmark"


class CommandTest(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def run_command(self, *command, status=0):
        done = subprocess.run(
            command,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            check=False,
            env=os.environ | {"LFFT_BENCHMARK_FOLDER": str(self.folder)},
        )
        self.assertEqual(done.returncode, status, done.stdout)
        return done.stdout

    def check(self, *arguments, status=0):
        return self.run_command(BENCH, "--check", *arguments, status=status)

    def test_a_peer_that_computes_nothing_fails_every_case(self):
        tables = "few/(rows-1|strided.*)/|cache/(split|c2r).*/|memory/|any/|cubes/"
        peer = f"idle={os.environ['IDLE_PEER']}"
        text = self.check(
            "--peer", peer, "--filter", tables, "--lengths", "12", status=1
        )
        self.assertRegex(text, "fftw:idle.* disagrees with FFTW")
        self.assertIn("10 cases, 10 failed", text)

    def test_fftws_own_rounding_in_a_large_cube_is_no_disagreement(self):
        text = self.check("--filter", "cubes/c2r/", "--lengths", "96")
        self.assertNotIn("disagrees", text)

    def test_a_peer_without_the_widest_instructions_is_warned_of(self):
        flags = Path("/proc/cpuinfo").read_text("utf-8").split()
        sets = {"avx512f": "AVX-512", "avx2": "AVX2", "asimd": "NEON"}
        widest = next((name for flag, name in sets.items() if flag in flags), None)
        text = self.check("--peer", f"idle={os.environ['IDLE_PEER']}", "planning")
        warning = f"idle does not use this CPU's {widest or ''}"
        self.assertEqual(warning in text, widest is not None, text)

    def test_the_baseline_calls_itself_and_not_the_linked_library(self):
        text = self.check("--baseline", os.environ["MOCK_BASELINE"], status=1)
        self.assertIn("lfft mock", text)
        self.assertRegex(text, "baseline: .*memory")

    def test_lengths_replace_those_of_the_table(self):
        path = self.folder / "run.json"
        self.check(
            "--filter", "long/rows/", "--lengths", "100,15-18,100", "--json", path
        )
        names = [case["name"] for case in json.loads(path.read_text())["benchmarks"]]
        lengths = [int(name.split("/")[2]) for name in names]
        self.assertEqual([n for n in lengths if n != 17], [15, 16, 18, 100])

    def test_every_suite_agrees_at_odd_lengths_and_the_longest(self):
        self.assertIn(
            " 0 failed",
            self.check("few", "long", "cache", "spectrum", "--lengths", "3,45,4096"),
        )

    def test_bad_arguments_are_named(self):
        for text in ("", "0", "1", "12,", "12-", "20-12", "4097", "12x", "-12"):
            self.assertIn(
                "not a list of lengths", self.check("--lengths", text, status=2)
            )
        for text in ("", "-1", "nan", "1s"):
            self.assertIn(
                "not a number of seconds", self.check("--patience", text, status=2)
            )
        self.assertIn("no suite is named", self.check("nothing", status=2))
        for path, cause in (
            ("liblfft.so.1", "needs a path"),
            (self.folder / "none.so", "none.so"),
            (os.environ["IDLE_PEER"], "lfft_version"),
        ):
            self.assertIn(cause, self.check("--baseline", path, status=1))

    def test_the_script_refuses_bad_arguments_before_it_makes_anything(self):
        for arguments, cause in (
            (["--baseline", "no-such-commit"], "neither a file nor a commit"),
            (["--peer=a=/no/such/folder"], "a path that exists"),
            (["--ducc", self.folder], "a source tree of ducc0"),
            (["--filter"], "needs a value"),
            (["--fast"], "no option --fast"),
        ):
            self.assertIn(cause, self.run_command(SCRIPT, *arguments, status=2))
        self.assertEqual(list(self.folder.iterdir()), [])


if __name__ == "__main__":
    unittest.main()
