"""The tables of one run's report."""

from collections.abc import Sequence
from itertools import groupby

from groups import GROUPS, THREAD_TABLES
from markdown import BLANK, NOT_MEASURED, excess, number, table, times
from results import (
    HEADLINE_LENGTHS,
    PEERS,
    PRECISIONS,
    UNIT_ROUNDOFF,
    Case,
    Results,
    lengths_of,
    losses,
    mean_ratio,
    worst_ratio,
)

PEER_TITLES = {"fftw": "FFTW", "mkl": "oneMKL", "ipp": "IPP", "ducc": "ducc"}
LAYOUTS = ("rows", "columns")
# A longer list of losses is cut to its worst cases.
LOSSES_LISTED = 6
SLOWEST_LISTED = 3
TIMED = "(?!accuracy/).*"


def machine_line(results: Results) -> str:
    line = f"{results.context['cpu']}, `{results.context['isa']}` back end"
    return line + (". **A quick run: the figures are rough**" if results.quick else "")


def machine(results: Results) -> str:
    context = results.context
    return (
        f"Measured on {machine_line(results)}. It has {context['cores']} cores, each with "
        f"{context['cache']}. lfft {context['lfft']} was built by {context['build']}. "
        f"The peers: {', '.join(f'`{version}`' for version in results.peers)}."
    )


def warnings(results: Results) -> str:
    return "\n\n".join(
        f"Warning: {text}." for text in results.described("warning").values()
    )


def headline(results: Results) -> str:
    rows = []
    for layout in LAYOUTS:
        cases = [results.find(f"cache/{layout}", n) for n in HEADLINE_LENGTHS]
        rows.append(
            [f"{layout.title()}, ns", *(number(c.best("lfft")) for c in cases), BLANK]
        )
        for rival, title in PEER_TITLES.items():
            mean = mean_ratio(cases, rival)
            ratios = (number(case.ratio(rival)) for case in cases)
            rows.append(
                [f"× {title}", *ratios, f"**{number(mean)}**" if mean else BLANK]
            )
    return (
        f"{table(['N', *map(str, HEADLINE_LENGTHS), 'Mean'], rows)}\n\n"
        "lfft's time for one complex float transform, and its speed as a multiple of each "
        "peer's fastest build's, in cache on one thread of "
        f"{machine_line(results)}."
    )


def overview(results: Results) -> str:
    def row(title: str, cases: Sequence[Case]) -> list[str]:
        return [
            title,
            times(mean_ratio(cases, *PEERS)),
            times(worst_ratio(cases, *PEERS)),
            *(times(mean_ratio(cases, rival)) for rival in (*PEERS, "memcpy")),
        ]

    rows = [row(title, results.select(tables)) for title, tables in GROUPS.items()]
    return table(
        ("Case", "Fastest peer", "At worst", *PEER_TITLES.values(), "memcpy"), rows
    )


def lost_lengths(lost: dict[int, float]) -> str:
    listed = sorted(sorted(lost, key=lost.__getitem__)[:LOSSES_LISTED])
    text = ", ".join(f"{n} ({times(lost[n])})" for n in listed)
    more = len(lost) - len(listed)
    return f"{text}, and {more} more by less" if more else text


def lost_cases(results: Results) -> str:
    lines = [
        f"- **{title}:** N = {lost}."
        for title, tables in GROUPS.items()
        if (lost := lost_lengths(losses(results.select(tables), *PEERS)))
    ]
    if lines:
        return "\n".join(lines)
    raced = results.select("|".join(GROUPS.values()))
    return "lfft is behind in none of these cases." if raced else NOT_MEASURED


def baseline(results: Results) -> str:
    """Every timed table that raced the baseline, with the cases that fell most."""

    def row(name: str, cases: Sequence[Case]) -> list[str]:
        def place(case: Case) -> str:
            alone = sum(other.n == case.n for other in cases) == 1
            return str(case.n) if alone else f"{case.n} × {case.batch}"

        ranked = sorted(cases, key=lambda case: case.ratio("baseline") or 0)
        slowest = (
            f"{place(case)} ({times(case.ratio('baseline'))})"
            for case in ranked[:SLOWEST_LISTED]
        )
        return [name, ", ".join(slowest), times(mean_ratio(cases, "baseline"))]

    raced = [case for case in results.select(TIMED) if case.ratio("baseline")]
    if not raced:
        return ""
    rows = [row(name, list(cases)) for name, cases in groupby(raced, lambda c: c.table)]
    return (
        f"The baseline is {results.context['baseline']}. Below 1, this build is slower. "
        f"The mean of all cases is {times(mean_ratio(raced, 'baseline'))}.\n\n"
        + table(("Table", "Worst N", "Mean"), rows, text_columns=2)
    )


def by_length(
    results: Results, suite: str, titles: dict[str, str], unit: str = "ns"
) -> str:
    """Each of a suite's tables, with lfft's time in ns or µs and its lead."""

    def time(case: Case) -> str:
        value = case.best("lfft")
        return number(value / 1000 if value and unit == "µs" else value)

    measured = lengths_of(results.select(f"{suite}/({'|'.join(titles)})"))
    rows = []
    for name, title in titles.items():
        cases = [results.find(f"{suite}/{name}", n) for n in measured]
        rows.append([f"{title}, {unit}", *map(time, cases)])
        rows.append(["× fastest peer", *(number(case.ratio(*PEERS)) for case in cases)])
    return table(["N", *map(str, measured)], rows)


def measured_tables(*tables: str) -> str:
    return "\n\n".join(text for text in tables if text != NOT_MEASURED) or NOT_MEASURED


def lengths(results: Results) -> str:
    titles = {
        "one-row": "One row",
        "rows": "80 rows",
        "columns": "80 columns",
        "r2c-rows": "80 real rows",
    }
    return measured_tables(
        by_length(results, "long", titles),
        by_length(results, "any", {"columns": "80 columns"}),
        by_length(results, "any", {"one-row": "One row"}, "µs"),
    )


def cubes(results: Results) -> str:
    titles = {"c2c": "Complex", "r2c": "r2c", "c2r": "c2r"}
    return by_length(results, "cubes", titles, "µs")


def cosines(results: Results) -> str:
    others = [name for name in ("ipp", "ducc") if results.described(name)]
    heading = " or ".join(PEER_TITLES[name] for name in others)
    rivals = {"FFTW": ["fftw"], heading: others}

    def cell(cases: Sequence[Case], names: Sequence[str]) -> str:
        mean, worst = mean_ratio(cases, *names), worst_ratio(cases, *names)
        return f"{times(mean)} ({times(worst)})" if mean else BLANK

    rows = [
        [title, *(cell(results.select(tables), names) for names in rivals.values())]
        for title, tables in GROUPS.items()
        if tables.startswith("cosines/")
    ]
    return table(["Mean (worst)", *rivals], rows)


def spectrum(results: Results) -> str:
    cases = results.select("spectrum/mean.*")
    rows = [
        ["lfft, MS/s", *(number(1000 / case.values["lfft"]) for case in cases)],
        *rivals_of(cases),
    ]
    return table(["N", *(str(case.n) for case in cases)], rows)


def cross(results: Results) -> str:
    measured = lengths_of(results.select("cross/.*"))
    rows = []
    for name, title in {"pair": "A pair", "matrix": "The matrix of 8"}.items():
        cases = [results.find(f"cross/{name}", n) for n in measured]
        costs = (case.ratio("lfft", to="spectra") for case in cases)
        rows.append([f"{title}, ns a sample", *(number(c.best("lfft")) for c in cases)])
        rows.append(["Time over its channels' mean spectra", *map(number, costs)])
    return table(["N", *map(str, measured)], rows)


def rivals_of(cases: Sequence[Case]) -> list[list[str]]:
    return [
        [f"× VOLK with {title}", *(number(case.ratio(rival)) for case in cases)]
        for rival, title in PEER_TITLES.items()
    ]


def channels(results: Results) -> str:
    critical = results.select("channels/critical")
    cases = [*critical, *results.select("channels/oversampled")]
    rows = [
        ["lfft, MS/s", *(number(1000 / case.values["lfft"]) for case in cases)],
        ["× liquid-dsp", *(number(case.ratio("liquid")) for case in cases)],
        *rivals_of(cases),
    ]
    hops = [f"{c.n}, {c.n if c in critical else c.n // 2}" for c in cases]
    return table(["Channels, hop", *hops], rows)


def radar(results: Results) -> str:
    cases = results.select("radar/map")
    rates = [number(1e9 / case.values["lfft"]) for case in cases]
    return table(
        ["Samples × chirps", *(f"{case.n} × {case.batch}" for case in cases)],
        [["lfft, frames a second", *rates], *rivals_of(cases)],
    )


def targets(results: Results) -> str:
    rows = [
        [
            f"{case.n} × {case.batch}",
            case.table.split("/")[1],
            number(case.values["map"] / 1000),
            *(times(case.ratio(name, to="map")) for name in ("lfft", "ordered")),
        ]
        for case in results.select("targets/.*")
    ]
    titles = ["Samples × chirps", "Targets", "The map, µs"]
    return table([*titles, "Cell averaging's time", "Ordered statistic's"], rows)


def threads(results: Results) -> str:
    def row(title: str, cases: Sequence[Case]) -> list[str]:
        return [
            title,
            times(mean_ratio(cases, "one-thread")),
            times(worst_ratio(cases, "one-thread")),
        ]

    rows = [
        row(title, [case for case in results.select(tables) if case.mebibytes >= 2])
        for title, tables in THREAD_TABLES.items()
    ]
    return table(("Two threads over one, from 2 MiB", "Mean", "At worst"), rows)


def costs(results: Results) -> dict[str, list[float | None]]:
    """Each option's time over the default's, in each of the layouts."""

    def cost(suite: str, name: str, layout: str) -> float | None:
        ratio = mean_ratio(results.select(f"{suite}/{layout}"), name)
        return 1 / ratio if ratio and name == "unscaled" else ratio

    choices = [
        ("With `.scale`", "scale", "unscaled"),
        ("Backward", "twins", "backward"),
        ("In place", "twins", "in-place"),
        ("Buffers aligned as `malloc` does", "twins", "malloc"),
        ("`LFFT_ALGORITHM_DIRECT`", "forms", "direct"),
        *(
            (f"The `{isa}` back end", "forms", isa)
            for isa in ("avx512", "avx2", "neon", "scalar")
            if isa != results.context["isa"]
        ),
    ]
    return {
        title: [cost(suite, name, layout) for layout in LAYOUTS]
        for title, suite, name in choices
    }


def variants(results: Results) -> str:
    rows = [
        [title, *(excess(cost) if cost else BLANK for cost in pair)]
        for title, pair in costs(results).items()
    ]
    return table(("Change in time", "Rows", "Columns"), rows)


def is_short_and_smooth(n: int) -> bool:
    return n <= 4096 and (2 * 3 * 5 * 7 * 11 * 13) ** 12 % n == 0


def errors(results: Results, measured: Sequence[int]) -> str:
    def error(precision: str, name: str, n: int) -> str:
        value = results.find(f"accuracy/{precision}", n).best(name)
        return number(value / UNIT_ROUNDOFF[precision] if value else None)

    contenders = {"lfft": "lfft", "direct": "Direct form", "fftw": "FFTW"}
    rows = [
        [f"{title}, {name}", *(error(precision, who, n) for n in measured)]
        for precision, name in PRECISIONS.items()
        for who, title in contenders.items()
    ]
    return table(["Error in u at N", *map(str, measured)], rows)


def accuracy(results: Results) -> str:
    measured = lengths_of(results.select("accuracy/.*"))
    return measured_tables(
        errors(results, [n for n in measured if is_short_and_smooth(n)]),
        errors(results, [n for n in measured if not is_short_and_smooth(n)]),
    )


def every_case(results: Results) -> str:
    """Each timed table, with every contender."""
    parts = []
    for name, group in groupby(results.select(TIMED), lambda case: case.table):
        cases = list(group)
        rivals = sorted({key for case in cases for key in case.values} - {"lfft"})
        rows = [
            [
                str(c.n),
                str(c.batch),
                number(c.best("lfft")),
                *(times(c.ratio(rival)) for rival in rivals),
            ]
            for c in cases
        ]
        parts.append(
            f"### {name}\n\n{table(['N', 'Batch', 'lfft, ns', *rivals], rows, 0)}"
        )
    return "\n\n".join(parts) or NOT_MEASURED
