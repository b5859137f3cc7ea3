"""Octave's own tests of its FFTs and of the functions that use them."""

from argparse import Namespace

from running import Runner, require

SCRIPT = """
folder = [__octave_config_info__("octetcdir") "/tests/libinterp/"];
files = strcat(folder, {"corefcn/fft", "corefcn/fft2", "dldfcn/fftw"}, ".cc-tst");
counts = [0 0];
for name = [files {"fftconv", "fftfilt", "freqz", "interpft", "periodogram"}]
  [passed, all] = test(name{1}, "quiet", stdout);
  assert(all > 0);
  counts += [passed all];
end
printf("passed %d of %d on %s\\n", counts, version("-fftw"));
"""


def check(runner: Runner, _: Namespace) -> None:
    run = runner.run("octave-cli", "--norc", "--no-history", "--eval", SCRIPT)
    passed, total, version = run.find(r"^passed (\d+) of (\d+) on (fftw-3\S+)")
    print(f"{passed} of {total} tests pass on {version}; {run.plans()}")
    require(passed == total, run.output)
    run.require_all_served()
