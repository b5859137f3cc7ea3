"""GNU Radio's FFT block, which writes its wisdom file anew for each plan."""

from argparse import Namespace

from running import DEBIAN_PYTHON, Runner, require

FLOWGRAPH = """
import sys, numpy
from gnuradio import blocks, fft, gr

n = int(sys.argv[1])
rows = numpy.random.default_rng(1).normal(size=(8, n, 2)) @ [1, 1j]
source = blocks.vector_source_c(rows.ravel().tolist(), False, n)
sink = blocks.vector_sink_c(n)
graph = gr.top_block()
graph.connect(source, fft.fft_vcc(n, True, [], False, 2), sink)
graph.run()
expected = numpy.fft.fft(rows).ravel()
print("error", numpy.linalg.norm(sink.data() - expected) / numpy.linalg.norm(expected))
"""


def check(runner: Runner, _: Namespace) -> None:
    def wisdom() -> list[str]:
        return sorted((runner.folder / ".gr_fftw_wisdom").read_text().splitlines())

    runner.run(DEBIAN_PYTHON, "-c", FLOWGRAPH, "512", lfft=False)
    before = wisdom()
    require(len(before) > 2, "FFTW left no wisdom")
    for n in "512", "1000", "1021":
        run = runner.run(DEBIAN_PYTHON, "-c", FLOWGRAPH, n)
        error = float(run.find(r"^error (\S+)"))
        print(f"n={n}: relative error {error:.1e}; {run.plans()}")
        require(error < 5e-7, "wrong values")
        require(wisdom() == before, "the wisdom file has changed")
        run.require_all_served()
    print(f"the wisdom file has kept its {len(before)} lines")
