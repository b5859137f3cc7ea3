"""The charts. Each fills a figure, and is called only if its cases were measured."""

import math
from collections.abc import Callable, Sequence
from io import StringIO
from typing import Any

import matplotlib
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, LogLocator, NullFormatter
from results import (
    HEADLINE_LENGTHS,
    KERNEL_LENGTHS,
    MKL,
    PRECISIONS,
    SHAPES,
    UNIT_ROUNDOFF,
    Case,
    Results,
)

# Okabe and Ito's colours, which colour-blind readers can tell apart.
CONTENDERS = {
    "lfft": ("lfft", "#0072b2"),
    "fftw": ("fastest FFTW", "#e69f00"),
    "mkl": ("oneMKL", "#009e73"),
    "memcpy": ("memcpy", "#777777"),
}
SHAPE_COLOURS = ("#0072b2", "#56b4e9", "#d55e00", "#e69f00", "#009e73")
STYLE: dict[Any, Any] = {
    "font.size": 9,
    "axes.titlesize": 10,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.grid": True,
    "axes.grid.axis": "y",
    "axes.axisbelow": True,
    "grid.color": "#e4e4e4",
    "legend.frameon": False,
    "lines.markersize": 3,
    "svg.fonttype": "none",
    "svg.hashsalt": "lfft",  # the same results give the same file
}
PLAIN = FuncFormatter(lambda value, _: f"{value:g}")


def panels(
    figure: Figure, rows: int, columns: int, share_y: bool = False
) -> list[Axes]:
    figure.subplots(rows, columns, sharey=share_y)
    return figure.axes


def trace(
    axes: Axes,
    points: Sequence[tuple[int, float | None]],
    label: str,
    colour: str,
    style: str,
) -> None:
    measured = [(x, y) for x, y in points if y is not None]
    if measured:
        xs, ys = zip(*measured, strict=True)
        axes.plot(xs, ys, style, label=label, color=colour)


def ratio_axis(figure: Figure, label: str) -> None:
    """The panels' shared y axis, with ticks as dense as its span allows."""
    for axes in figure.axes:
        axes.axhline(1, color="black", linewidth=0.8)
    axes = figure.axes[0]
    axes.set(yscale="log", ylabel=label)
    low, high = axes.get_ylim()
    steps = (
        (1, 1.5, 2, 3, 5, 7)
        if high < 50 * low
        else (1, 3)
        if high < 1e4 * low
        else (1,)
    )
    axes.yaxis.set_major_locator(LogLocator(subs=steps))
    axes.yaxis.set_major_formatter(PLAIN)
    axes.yaxis.set_minor_formatter(NullFormatter())


def length_axis(axes: Axes) -> None:
    axes.set_xscale("log", base=2)
    axes.xaxis.set_major_formatter(PLAIN)
    axes.set_xlabel("N")


def headline(figure: Figure, results: Results) -> None:
    for axes, layout in zip(
        panels(figure, 1, 2, True), ("rows", "columns"), strict=True
    ):
        cases = results.select(f"cache/c2c-{layout}-f32", HEADLINE_LENGTHS)
        names = [
            name for name in ("lfft", "fftw", "mkl") if all(c.best(name) for c in cases)
        ]
        width = 0.84 / len(names)
        for slot, name in enumerate(names):
            places = [
                i + (slot - (len(names) - 1) / 2) * width for i in range(len(cases))
            ]
            rates = [case.n / (case.best(name) or math.inf) for case in cases]
            label, colour = CONTENDERS[name]
            label += " (× the fastest FFTW)" if name == "lfft" else ""
            bars = axes.bar(places, rates, width, label=label, color=colour)
            if name == "lfft":
                gains = [f"{case.ratio('fftw') or math.nan:.1f}×" for case in cases]
                axes.bar_label(bars, gains, fontsize=8, color=colour)
        axes.margins(y=0.1)
        axes.set_xticks(range(len(cases)), [str(case.n) for case in cases])
        axes.set(title=f"Complex float {layout}, in cache, one thread", xlabel="N")
    figure.axes[0].set_ylabel("Samples a ns (higher is faster)")


def cache(figure: Figure, results: Results) -> None:
    for axes, (precision, name) in zip(
        panels(figure, 1, 2, True), PRECISIONS.items(), strict=True
    ):
        for (shape, title), colour in zip(SHAPES.items(), SHAPE_COLOURS, strict=True):
            cases = results.select(f"cache/{shape}-{precision}")
            trace(
                axes,
                [(case.n, case.ratio("fftw")) for case in cases],
                title,
                colour,
                "o-",
            )
        axes.set(title=name, xlabel="N", xticks=KERNEL_LENGTHS)
    ratio_axis(figure, "Speed against the fastest FFTW")


def gigabytes_a_second(case: Case, name: str) -> float | None:
    """A complex float is read and another written for each sample."""
    nanoseconds = case.best(name)
    return 16 * case.n / nanoseconds if nanoseconds else None


def levels(figure: Figure, results: Results) -> None:
    figure.set_figheight(5)
    places = {"shapes/l1-": "16 KiB", "cache/": "256 KiB", "memory/": "256 MiB"}
    cells = [
        (layout, *place) for layout in ("rows", "columns") for place in places.items()
    ]
    for axes, (layout, prefix, size) in zip(panels(figure, 2, 3), cells, strict=True):
        cases = results.select(f"{prefix}c2c-{layout}-f32", HEADLINE_LENGTHS)
        for name, (label, colour) in CONTENDERS.items():
            points = [(case.n, gigabytes_a_second(case, name)) for case in cases]
            trace(axes, points, label, colour, "--" if name == "memcpy" else "o-")
        axes.set(
            title=f"{layout.title()}, {size}",
            xticks=(12, 20, 32, 44, 52, 64),
            ylim=(0, None),
        )
    for axes in figure.axes[::3]:
        axes.set_ylabel("GB/s, read and written")
    for axes in figure.axes[3:]:
        axes.set_xlabel("N")


def threads(figure: Figure, results: Results) -> None:
    lines = (("lfft", "lfft, automatic threads"), ("fftw", "FFTW with OpenMP"))
    for axes, n in zip(panels(figure, 1, 2, True), (12, 64), strict=True):
        cases = results.select("threads/automatic", [n])
        for name, label in lines:
            points = [(case.batch, case.ratio("one-thread", to=name)) for case in cases]
            trace(axes, points, label, CONTENDERS[name][1], "o-")
        axes.set(title=f"N = {n}", xlabel="Transforms a call", xscale="log")
    ratio_axis(figure, "Speed against lfft on one thread")


def whole_range(figure: Figure, results: Results) -> None:
    (axes,) = panels(figure, 1, 1)
    cases = results.select("range/rows")
    for rivals in (MKL, ("fftw",)):
        label, colour = CONTENDERS[rivals[0]]
        trace(
            axes,
            [(c.n, c.ratio(*rivals)) for c in cases],
            f"against {label}",
            colour,
            "o",
        )
    ratio_axis(figure, "lfft's relative speed")
    length_axis(axes)
    axes.set(title="Complex float rows, 80 transforms a call")


def accuracy(figure: Figure, results: Results) -> None:
    for axes, (precision, name) in zip(
        panels(figure, 1, 2, True), PRECISIONS.items(), strict=True
    ):
        cases = results.select(f"accuracy/{precision}")
        for who, label in (("fftw", "FFTW"), ("lfft", "lfft")):
            points = [
                (c.n, (c.best(who) or 0) / UNIT_ROUNDOFF[precision]) for c in cases
            ]
            trace(axes, points, label, CONTENDERS[who][1], ".")
        bound = [(case.n, 2 * math.sqrt(math.log2(case.n))) for case in cases]
        trace(axes, bound, "lfft's bound for each signal", "#777777", "--")
        length_axis(axes)
        axes.set(title=name)
    figure.axes[0].set(ylabel="Relative L2 error, in u", ylim=(0, None))


def render(draw: Callable[[Figure, Results], None], results: Results) -> str:
    """The chart as SVG, with one legend below all its panels."""
    with matplotlib.rc_context(STYLE):
        figure = Figure(figsize=(9, 3.3))
        draw(figure, results)
        handles, labels = max(
            (axes.get_legend_handles_labels() for axes in figure.axes),
            key=lambda it: len(it[1]),
        )
        figure.legend(handles, labels, loc="lower center", ncol=len(labels))
        figure.tight_layout(rect=(0, 0.25 / figure.get_figheight(), 1, 1))
        text = StringIO()
        figure.savefig(text, format="svg", metadata={"Date": None, "Creator": None})
    return text.getvalue()
