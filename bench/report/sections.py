"""The tables of docs/performance.md and of the README."""

from collections.abc import Callable, Iterable, Sequence
from itertools import groupby
from statistics import geometric_mean
from typing import Any

from markdown import BLANK, NOT_MEASURED, folded, number, table, times
from results import (
    HEADLINE_LENGTHS,
    KERNEL_LENGTHS,
    LONG_LENGTHS,
    MKL,
    PRECISIONS,
    SHAPES,
    UNIT_ROUNDOFF,
    Case,
    Results,
)

CACHE_TITLES = {
    f"{shape}-{precision}": f"{title}, {name}"
    for precision, name in PRECISIONS.items()
    for shape, title in SHAPES.items()
}
# The tables with few enough cases to list each loss.
TITLES = {f"cache/{key}": title for key, title in CACHE_TITLES.items()} | {
    "shapes/l1-c2c-rows-f32": "c2c rows in L1",
    "shapes/l1-c2c-columns-f32": "c2c columns in L1",
    "shapes/radar": "c2c columns 4096 bytes apart",
    "shapes/lte": "c2c rows, 12 a call",
    "memory/c2c-rows-f32": "c2c rows, 256 MiB",
    "memory/c2c-columns-f32": "c2c columns, 256 MiB",
    "lengths/rows": "Long rows, 80 a call",
    "lengths/columns": "Long columns, 80 a call",
    "threads/two": "Two threads",
    "spectrum/cache": "Mean power",
    "spectrum/memory": "Mean power, 256 MiB",
    "grid/f32": "The 3-D grid, float",
    "grid/f64": "The 3-D grid, double",
}

Measure = Callable[[Case], float | None]


def mean_of(cases: Iterable[Case], measure: Measure) -> float | None:
    values = [value for case in cases if (value := measure(case))]
    return geometric_mean(values) if values else None


def headline_mean(results: Results, name: str, *rivals: str) -> float | None:
    return mean_of(
        results.select(name, HEADLINE_LENGTHS), lambda case: case.ratio(*rivals)
    )


def scaled(value: float | None, factor: float) -> float | None:
    return None if value is None else value * factor


def machine_line(results: Results) -> str:
    line = f"{results.context['cpu']}, `{results.context['isa']}` back end"
    return line + (". **A quick run: the figures are rough**" if results.quick else "")


def machine(results: Results) -> str:
    context = results.context
    peers = "; ".join(
        f"`{key.split(':')[1]}`, {version.split('-Product')[0]}"
        for key, version in context.items()
        if ":" in key
    )
    return (
        f"Measured on {machine_line(results)}. It has {context['cores']} cores, each with "
        f"{context['cache']}. lfft {context['lfft']} was built by {context['build']}. "
        f"The peers: {peers}."
    )


def headline(results: Results) -> str:
    rows = []
    for layout in ("rows", "columns"):
        name = f"cache/c2c-{layout}-f32"
        cases = [results.find(name, n) for n in HEADLINE_LENGTHS]
        rows.append(
            [f"{layout.title()}, ns", *(number(c.best("lfft")) for c in cases), BLANK]
        )
        for rival, title in (("fftw", "FFTW"), ("mkl", "oneMKL")):
            mean = headline_mean(results, name, rival)
            ratios = (number(case.ratio(rival)) for case in cases)
            rows.append(
                [f"× {title}", *ratios, f"**{number(mean)}**" if mean else BLANK]
            )
    return (
        f"{table(['N', *map(str, HEADLINE_LENGTHS), 'Mean'], rows)}\n\n"
        "lfft's time for one complex float transform, and its speed as a multiple of the fastest "
        f"FFTW's and of oneMKL's, in cache on one thread of {machine_line(results)}."
    )


def losses(results: Results) -> str:
    def behind(name: str, *rivals: str) -> str:
        lost = [
            (c.n, r) for c in results.select(name) if (r := c.ratio(*rivals)) and r < 1
        ]
        grid = name.startswith("grid/")
        return (
            ", ".join(times(r) if grid else f"{n} ({times(r)})" for n, r in lost)
            or BLANK
        )

    rows = [
        (title, behind(name, "fftw"), behind(name, *MKL))
        for name, title in TITLES.items()
    ]
    text = table(
        ("Case", "Behind FFTW at N", "Behind oneMKL at N"), rows, text_columns=3
    )
    return "lfft is behind in none of these cases." if text == NOT_MEASURED else text


def cache(results: Results) -> str:
    def by_length(measure: Measure) -> str:
        rows = [
            [
                title,
                *(
                    number(measure(results.find(f"cache/{key}", n)))
                    for n in KERNEL_LENGTHS
                ),
            ]
            for key, title in CACHE_TITLES.items()
        ]
        return table(["N", *map(str, KERNEL_LENGTHS)], rows)

    rivals = (("fftw",), ("split-fftw",), MKL, ("memcpy",))
    means = [
        [
            title,
            *(
                times(headline_mean(results, f"cache/{key}", *names))
                for names in rivals
            ),
        ]
        for key, title in CACHE_TITLES.items()
    ]
    summary = table(
        ("Mean speed against", "FFTW", "FFTW, split too", "oneMKL", "memcpy"), means
    )
    nanoseconds = folded(
        "lfft's ns a transform", by_length(lambda case: case.best("lfft"))
    )
    return f"{summary}\n\n{nanoseconds}"


def network(results: Results, n: int, form: str | None) -> dict[str, Any]:
    """The kernel for complex float columns: that of the given form, or the default."""
    wanted = {
        "backend": results.context["isa"],
        "precision": "f32",
        "kind": "c2c",
        "layout": "columns",
        "n": n,
    } | ({"form": form} if form else {"default": True})
    return next(
        (kernel for kernel in results.networks if wanted.items() <= kernel.items()), {}
    )


def forms(results: Results) -> str:
    fma = results.find("backends/fma", 0).best(results.context["isa"])

    def cells(n: int, form: str | None) -> list[str]:
        kernel = network(results, n, form)
        limit = (
            scaled(fma, kernel["instructions"] / kernel["signals"]) if kernel else None
        )
        counts = (
            str(kernel.get(key, BLANK)) for key in ("multiplications", "instructions")
        )
        time = results.find("backends/c2c-columns-f32", n).best(form or "lfft")
        return [*counts, number(limit), number(time)]

    rows = [
        [
            str(n),
            *cells(n, "direct"),
            network(results, n, None).get("factors", BLANK),
            *cells(n, None),
        ]
        for n in KERNEL_LENGTHS
    ]
    columns = ("Instr.", "At FMA rate, ns", "ns")
    text = table(
        ("N", "Direct: mult.", *columns, "Default form", "Mult.", *columns), rows
    )
    return text + (f"\n\nOne vector FMA takes {fma:.3f} ns here." if fma else "")


def backends(results: Results) -> str:
    def speed(key: str, name: str) -> str:
        cases = results.select(f"backends/{key}", HEADLINE_LENGTHS)
        return times(mean_of(cases, lambda case: case.ratio("fftw", to=name)))

    names = ("scalar", "avx2", "avx512", "neon", "direct")
    rows = [
        [title, *(speed(key, name) for name in names)]
        for key, title in CACHE_TITLES.items()
    ]
    isa = results.context["isa"]
    headings = [
        f"`{isa}`, direct form" if name == "direct" else f"`{name}`" for name in names
    ]
    return table(["Against the system's FFTW", *headings], rows)


def threads(results: Results) -> str:
    cases = results.select("threads/two")
    comparisons = {
        "lfft, over one thread on half the batch": ("one-thread", "lfft"),
        "lfft, over one thread on the whole batch": ("one-thread-whole", "lfft"),
        "FFTW with OpenMP, over one thread on half the batch": (
            "one-thread-fftw",
            "fftw",
        ),
        "lfft, over FFTW with OpenMP": ("fftw", "lfft"),
    }

    def gain(slow: str, fast: str) -> str:
        return times(mean_of(cases, lambda case: case.ratio(slow, to=fast)))

    rows = [(title, gain(*pair)) for title, pair in comparisons.items()]
    return table(("Two threads", "Mean speed"), rows)


def lengths(results: Results) -> str:
    rows = []
    for layout in ("rows", "columns"):
        cases = [results.find(f"lengths/{layout}", n) for n in LONG_LENGTHS]
        rows.append(
            [f"{layout.title()}, ns", *(number(case.best("lfft")) for case in cases)]
        )
        rows.append(["× FFTW", *(number(case.ratio("fftw")) for case in cases)])
        rows.append(["× oneMKL", *(number(case.ratio("mkl")) for case in cases)])
    return table(["N", *map(str, LONG_LENGTHS)], rows)


def runs_of_losses(cases: Sequence[Case]) -> str:
    """Neighbours that all lose are joined, as in "72-80"."""
    spans = []
    for lost, group in groupby(cases, lambda case: (case.ratio("fftw") or 1) < 1):
        first, *rest = (case.n for case in group)
        if lost:
            spans.append(f"{first}-{rest[-1]}" if rest else str(first))
    return ", ".join(spans)


def whole_range(results: Results) -> str:
    cases = results.select("range/rows")
    ratios = {case.n: ratio for case in cases if (ratio := case.ratio("fftw"))}
    if not ratios:
        return NOT_MEASURED
    lost = sum(ratio < 1 for ratio in ratios.values())
    worst = min(ratios, key=ratios.__getitem__)
    text = (
        f"Over {len(ratios)} lengths, lfft averages {times(geometric_mean(ratios.values()))} the "
        f"fastest FFTW, and is at its worst at N = {worst}, with {times(ratios[worst])}. "
        f"FFTW wins at {lost} of them."
    )
    return text + (
        f"\n\n{folded('Where FFTW wins', runs_of_losses(cases))}" if lost else ""
    )


def batches(results: Results) -> str:
    ratios = {(c.n, c.batch): c.ratio("fftw") for c in results.select("batches/rows")}
    counts = sorted({batch for _, batch in ratios})

    def cell(ratio: float | None) -> str:
        return f"**{number(ratio)}**" if ratio and ratio < 1 else number(ratio)

    rows = [
        [f"N = {n}", *(cell(ratios.get((n, batch))) for batch in counts)]
        for n in sorted({n for n, _ in ratios})
    ]
    return table(["Batch", *map(str, counts)], rows)


def spectrum(results: Results) -> str:
    def rate(case: Case, name: str) -> str:
        nanoseconds = case.best(name)
        return number(1000 / nanoseconds if nanoseconds else None)

    contenders = {"lfft": "lfft", "fftw": "VOLK and FFTW", "mkl": "VOLK and oneMKL"}
    rows = [
        [
            f"{title}, {place}",
            *(rate(results.find(f"spectrum/{key}", n), name) for n in HEADLINE_LENGTHS),
        ]
        for key, place in (("cache", "256 KiB"), ("memory", "256 MiB"))
        for name, title in contenders.items()
    ]
    return table(["MS/s a core at N", *map(str, HEADLINE_LENGTHS)], rows)


def grid(results: Results) -> str:
    rows = [
        [
            name,
            *(number(scaled(case.best(who), 1e-3)) for who in ("lfft", "fftw", "mkl")),
            *(times(case.ratio(rival)) for rival in ("fftw", "mkl")),
        ]
        for precision, name in PRECISIONS.items()
        for case in results.select(f"grid/{precision}")
    ]
    headings = (
        "Complex",
        "lfft, µs",
        "FFTW, µs",
        "oneMKL, µs",
        "Against FFTW",
        "Against oneMKL",
    )
    return table(headings, rows)


def accuracy(results: Results) -> str:
    def error(precision: str, name: str, n: int) -> str:
        value = results.find(f"accuracy/{precision}", n).best(name)
        return number(scaled(value, 1 / UNIT_ROUNDOFF[precision]))

    contenders = {"lfft": "lfft", "direct": "direct form", "fftw": "FFTW"}
    rows = [
        [f"{title}, {name}", *(error(precision, who, n) for n in KERNEL_LENGTHS)]
        for precision, name in PRECISIONS.items()
        for who, title in contenders.items()
    ]
    return table(["Error in u at N", *map(str, KERNEL_LENGTHS)], rows)
