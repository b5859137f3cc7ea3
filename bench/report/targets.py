"""The project's speed targets, each judged from the results."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from statistics import geometric_mean

from markdown import BLANK, excess, number, table, times
from results import (
    HEADLINE_LENGTHS,
    KERNEL_LENGTHS,
    LONG_LENGTHS,
    MKL,
    PRECISIONS,
    SHAPES,
    Case,
    Results,
)

OTHER_LENGTHS = tuple(n for n in KERNEL_LENGTHS if n not in HEADLINE_LENGTHS)
LTE_LENGTHS = (12, 24, 36, 48, 60)


@dataclass(frozen=True)
class Verdict:
    result: str = "not measured"
    mean: str = BLANK
    worst: str = BLANK


def judge(past_limit: Sequence[bool], mean_is_short: bool = False) -> str:
    faults = ["mean"] if mean_is_short else []
    if any(past_limit):
        faults.append(f"{sum(past_limit)} of {len(past_limit)} cases")
    return f"**missed**: {', '.join(faults)}" if faults else "met"


def complete(cases: Sequence[Case], lengths: Sequence[int], tables: int = 1) -> bool:
    """Whether each of the tables has every length: a filtered run proves no target."""
    return len({(case.table, case.n) for case in cases}) == tables * len(lengths)


@dataclass(frozen=True)
class Speedup:
    """How many times as fast as its rivals `ours` must be: on average, and in every case."""

    title: str
    tables: str
    mean: float | None = None
    floor: float | None = None
    lengths: Sequence[int] = HEADLINE_LENGTHS
    rivals: tuple[str, ...] = ("fftw",)
    ours: str = "lfft"
    table_count: int = 1

    def goals(self) -> list[str]:
        return [f"{goal:g}×" if goal else BLANK for goal in (self.mean, self.floor)]

    def verdict(self, results: Results) -> Verdict:
        cases = results.select(self.tables, self.lengths)
        ratios = [r for case in cases if (r := case.ratio(*self.rivals, to=self.ours))]
        if len(ratios) < len(cases) or not complete(
            cases, self.lengths, self.table_count
        ):
            return Verdict()
        mean = geometric_mean(ratios)
        result = judge([r < (self.floor or 0) for r in ratios], mean < (self.mean or 0))
        return Verdict(result, times(mean), times(min(ratios)))


@dataclass(frozen=True)
class Slowdown:
    """How much longer than `base` `ours` may take in any case."""

    title: str
    tables: str
    ours: str
    limit: float
    base: str = "lfft"
    lengths: Sequence[int] = KERNEL_LENGTHS
    table_count: int = len(SHAPES) * len(PRECISIONS)

    def goals(self) -> list[str]:
        return [BLANK, excess(1 + self.limit)]

    def verdict(self, results: Results) -> Verdict:
        cases = results.select(self.tables, self.lengths)
        ratios = [r for case in cases if (r := case.ratio(self.ours, to=self.base))]
        if not ratios or not complete(cases, self.lengths, self.table_count):
            return Verdict()
        result = judge([ratio > 1 + self.limit for ratio in ratios])
        return Verdict(result, excess(geometric_mean(ratios)), excess(max(ratios)))


@dataclass(frozen=True)
class PlanTime:
    title: str
    lengths: Sequence[int]
    limit_us: float

    def goals(self) -> list[str]:
        return [BLANK, f"{self.limit_us:g} µs"]

    def verdict(self, results: Results) -> Verdict:
        cases = results.select("planning/rows", self.lengths)
        if not cases or cases[-1].n != self.lengths[-1]:
            return Verdict()
        micros = [value / 1000 for case in cases for value in case.values.values()]
        result = judge([value >= self.limit_us for value in micros])
        return Verdict(
            result, number(geometric_mean(micros), " µs"), number(max(micros), " µs")
        )


# The mean and the floor, for float and for double.
CACHE_TARGETS = {
    "c2c-rows": ((2.6, 1.5), (1.9, 1.3)),
    "c2c-columns": ((4, 2), (2.7, 1.6)),
    "r2c-rows": ((4, 2.5), (3.2, 2)),
    "r2c-columns": ((8, 4), (4.5, 2.5)),
    "c2c-split": ((3, 1.8), (2, 1.3)),
}


def cache_targets() -> Iterator[Speedup]:
    for shape, goals in CACHE_TARGETS.items():
        for (precision, name), (mean, floor) in zip(
            PRECISIONS.items(), goals, strict=True
        ):
            yield Speedup(
                f"{SHAPES[shape]}, {name}", f"cache/{shape}-{precision}", mean, floor
            )


def avx2_target(shape: str, mean: float, floor: float) -> Speedup:
    title = f"{SHAPES[shape]}, AVX2 forced, against the system's FFTW"
    return Speedup(title, f"backends/{shape}-f32", mean, floor, ours="avx2")


TARGETS: tuple[Speedup | Slowdown | PlanTime, ...] = (
    Speedup("Headline: c2c rows", "cache/c2c-rows-f32", 1.8),
    Speedup("Headline: c2c columns", "cache/c2c-columns-f32", 2.5),
    *cache_targets(),
    avx2_target("c2c-rows", 1.4, 1),
    avx2_target("c2c-columns", 2, 1.1),
    Speedup("c2c columns 4096 bytes apart", "shapes/radar", 2, 1.5),
    Speedup(
        "c2c rows, 12 a call, N = 12, 24, 36, 48, 60", "shapes/lte", 1.3, 1, LTE_LENGTHS
    ),
    Speedup("c2c rows, 256 MiB", "memory/c2c-rows-f32", 1.3, 0.95),
    Speedup(
        "c2c rows, 256 MiB, against memcpy",
        "memory/c2c-rows-f32",
        0.85,
        rivals=("memcpy",),
    ),
    Speedup("c2c columns, 256 MiB", "memory/c2c-columns-f32", 2.5, 1.5),
    Speedup(
        "N = 4, 8, 24, 40, 48, 56, every shape",
        "cache/.*",
        None,
        1,
        OTHER_LENGTHS,
        table_count=10,
    ),
    Speedup(
        "Against oneMKL, 16 lengths, every shape",
        "cache/.*",
        None,
        1,
        KERNEL_LENGTHS,
        MKL,
        table_count=10,
    ),
    Speedup(
        "Against oneMKL, in L1 and 4096 bytes apart",
        "shapes/(l1-.*|radar)",
        None,
        1,
        rivals=MKL,
        table_count=3,
    ),
    Speedup("Against oneMKL, 12 a call", "shapes/lte", None, 1, LTE_LENGTHS, MKL),
    Slowdown("Backward, against forward", "twins/.*", "backward", 0.15),
    Slowdown("c2r, against r2c", "twins/.*", "c2r", 0.15),
    Slowdown("In place, against out of place", "twins/.*", "in-place", 0.15),
    Slowdown(
        "Buffers as `malloc` aligns them, against 64 bytes", "twins/.*", "malloc", 0.25
    ),
    PlanTime("A plan for N = 4, 8, … 64", KERNEL_LENGTHS, 10),
    PlanTime("A plan for any length", range(2, 4097), 1000),
    Speedup(
        "Two threads against one, each in its own cache",
        "threads/two",
        1.8,
        rivals=("one-thread",),
    ),
    Slowdown(
        "Automatic threads against one, 1 to 10⁶ a call",
        "threads/automatic",
        "lfft",
        0.1,
        "one-thread",
        (12, 64),
        1,
    ),
    Speedup("N = 72 to 1024, rows, 80 a call", "lengths/rows", 1.2, 0.8, LONG_LENGTHS),
    Speedup(
        "N = 72 to 1024, columns, 80 a call", "lengths/columns", 1.5, None, LONG_LENGTHS
    ),
    Speedup("ci16 to mean power, against VOLK and FFTW", "spectrum/cache", 3),
    Speedup("ci16 to mean power, against VOLK and FFTW, 256 MiB", "spectrum/memory", 3),
)


def targets_section(results: Results) -> str:
    rows = []
    for target in TARGETS:
        verdict = target.verdict(results)
        goal, limit = target.goals()
        rows.append(
            (target.title, verdict.result, verdict.mean, goal, verdict.worst, limit)
        )
    met = sum(row[1] == "met" for row in rows)
    text = table(
        ("Case", "Result", "Mean", "Target", "Worst case", "Limit"),
        rows,
        text_columns=2,
    )
    return f"{met} of {len(rows)} targets are met.\n\n{text}"
