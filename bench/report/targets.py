"""The project's speed targets, each judged from the results."""

from collections.abc import Sequence
from dataclasses import dataclass

from markdown import BLANK, excess, table, times
from results import HEADLINE_LENGTHS, PEERS, Case, Results, mean_ratio, worst_case

MET, MISSED, INCOMPLETE, NOT_MEASURED = "met", "MISSED", "incomplete", "not measured"

# The release that the goals against the baseline were set over.
BASELINE_COMMIT = "8825c0d"
RIVAL_TITLES = {"fftw": "FFTW", "at-64": "N = 64", "one-thread": "one thread"}

LONG_LENGTHS = (72, 96, 120, 128, 180, 240, 256, 512, 1024, 2048, 4096)


def long_lengths(first: int, last: int) -> list[int]:
    return [n for n in LONG_LENGTHS if first <= n <= last]


@dataclass(frozen=True)
class Goal:
    """How many times as fast as its rivals lfft must be: on average, and in every case."""

    rivals: tuple[str, ...]
    mean: float | None = None
    floor: float | None = None
    lengths: Sequence[int] | None = None  # where they are not the target's
    as_cost: bool = False  # shown as lfft's extra time

    def show(self, ratio: float | None) -> str:
        return excess(1 / ratio) if ratio and self.as_cost else times(ratio)

    def title(self) -> str:
        first = self.rivals[0]
        name = "best peer" if self.rivals == PEERS else RIVAL_TITLES.get(first, first)
        return (
            f"{name}, N = {', '.join(map(str, self.lengths))}" if self.lengths else name
        )

    def judge(self, cases: Sequence[Case], complete: bool) -> str:
        mean = mean_ratio(cases, *self.rivals)
        if mean is None:
            return NOT_MEASURED
        if not (self.mean or self.floor):
            return BLANK
        ratios = [case.ratio(*self.rivals) for case in cases]
        if any(ratio and ratio < (self.floor or 0) for ratio in ratios):
            return MISSED
        if not complete or None in ratios:
            return INCOMPLETE
        return MET if mean >= (self.mean or 0) else MISSED


def peers(mean: float, floor: float | None = None) -> Goal:
    return Goal(PEERS, mean, floor)


def baseline(
    mean: float | None = None,
    floor: float | None = None,
    lengths: Sequence[int] | None = None,
) -> Goal:
    return Goal(("baseline",), mean, floor, lengths)


def place(case: Case, tables: Sequence[str]) -> str:
    text = f"N = {case.n}"
    if case.table.startswith("threads/"):
        text += f", {case.mebibytes:.0f} MiB"
    return f"{text}, {case.table.split('/')[1]}" if len(tables) > 1 else text


@dataclass(frozen=True)
class Target:
    title: str
    tables: Sequence[str]
    goals: Sequence[Goal]
    lengths: Sequence[int] = HEADLINE_LENGTHS
    either: bool = False  # one goal is enough

    def cases(self, goal: Goal, results: Results) -> list[Case]:
        return results.select("|".join(self.tables), goal.lengths or self.lengths)

    def judge_goal(self, goal: Goal, results: Results) -> str:
        """A filtered run can miss a target, but not meet one."""
        cases = self.cases(goal, results)
        wanted = len(self.tables) * len(goal.lengths or self.lengths)
        return goal.judge(cases, len({(c.table, c.n) for c in cases}) == wanted)

    def judge(self, results: Results) -> str:
        """On the goals that were measured: those over a baseline need one in the run."""
        verdicts = {self.judge_goal(goal, results) for goal in self.goals}
        order = (MET, INCOMPLETE, MISSED) if self.either else (MISSED, INCOMPLETE, MET)
        return next((verdict for verdict in order if verdict in verdicts), NOT_MEASURED)

    def goal_cells(self, goal: Goal, results: Results) -> list[str] | None:
        cases = self.cases(goal, results)
        worst = worst_case(cases, *goal.rivals)
        if worst is None:
            return None
        return [
            goal.title(),
            self.judge_goal(goal, results),
            goal.show(mean_ratio(cases, *goal.rivals)),
            goal.show(goal.mean),
            goal.show(worst.ratio(*goal.rivals)),
            goal.show(goal.floor),
            place(worst, self.tables),
        ]

    def rows(self, results: Results) -> list[list[str]]:
        measured = [
            cells for goal in self.goals if (cells := self.goal_cells(goal, results))
        ]
        first, *rest = measured or [[BLANK] * 7]
        return [
            [self.title, self.judge(results), *first],
            *(["", "", *cells] for cells in rest),
        ]


def no_worse(title: str, name: str, mean: float) -> Target:
    """`mean` is the baseline's lead over the best peer, on a Xeon with AVX-512."""
    return Target(title, [name], [peers(mean), baseline(1)])


TARGETS = (
    Target(
        "Rows",
        ["cache/rows"],
        [peers(2.1, 1), baseline(floor=1), baseline(1.3, lengths=[64])],
    ),
    Target(
        "Rows, double",
        ["cache/rows-f64"],
        [peers(1.6, 1), baseline(), baseline(floor=1.2, lengths=[32, 48, 64])],
    ),
    no_worse("Columns", "cache/columns", 1.82),
    no_worse("Columns, double", "cache/columns-f64", 1.75),
    no_worse("Real rows", "cache/r2c-rows", 3.97),
    no_worse("Real columns", "cache/r2c-columns", 2.54),
    Target(
        "Real rows, double and inverse",
        ["cache/r2c-rows-f64", "cache/c2r-rows"],
        [peers(1.75), baseline(1)],
    ),
    Target(
        "1, 2, 3 and 5 rows a call",
        [f"few/rows-{count}" for count in (1, 2, 3, 5)],
        [peers(1.1, 0.9), baseline(3)],
    ),
    Target("One strided signal", ["few/strided"], [peers(1.1, 0.9), baseline(3)]),
    Target(
        "12 rows a call",
        ["few/rows-12"],
        [peers(1.4, 1), baseline(1.15)],
        (12, 24, 36, 48, 60),
    ),
    Target(
        "One row, N = 128 to 4096",
        ["long/one-row"],
        [peers(1.2, 1), baseline(5)],
        long_lengths(128, 4096),
    ),
    Target(
        "80 rows, N = 72 to 4096",
        ["long/rows"],
        [peers(1.2, 1), baseline(1.45)],
        LONG_LENGTHS,
    ),
    Target(
        "80 real rows, N = 128 to 2048",
        ["long/r2c-rows"],
        [peers(1.15, 0.95), baseline(1.5)],
        long_lengths(128, 2048),
    ),
    Target(
        "80 columns, N = 72 to 1024",
        ["long/columns"],
        [peers(1.2, 1), baseline(1.15)],
        long_lengths(72, 1024),
    ),
    Target(
        "80 columns, N = 17 to 255",
        ["any/columns"],
        [peers(1.5, 1)],
        (17, 31, 61, 127, 185, 255),
    ),
    Target(
        "One row, N = 8192 to 262144",
        ["any/one-row"],
        [peers(1, 0.8)],
        [2**power for power in range(13, 19)],
    ),
    Target(
        "Cubes, complex and real",
        ["cubes/c2c", "cubes/r2c", "cubes/c2r"],
        [peers(1.4, 1)],
        (20, 36, 48, 60, 64, 72, 128),
    ),
    Target(
        "Columns 4096 or 8192 bytes apart",
        ["apart/4096", "apart/8192"],
        [peers(1.3, 1), baseline(1.25)],
    ),
    Target(
        "Rows from main memory (either)",
        ["memory/rows"],
        [peers(1.15, 1), Goal(("memcpy",), 0.85), baseline()],
        either=True,
    ),
    Target(
        "The cost of .scale",
        ["scale/rows", "scale/columns"],
        [Goal(("unscaled",), 1 / 1.1, as_cost=True), baseline()],
        (12, 16, 32, 36, 60, 64, 120, 256, 1024),
    ),
    Target(
        "Two threads, from 2 MiB",
        ["threads/steady"],
        [Goal(("one-thread",), floor=1.6), baseline()],
        (12, 64, 1024),
    ),
    Target(
        "Two threads, just after a stall",
        ["threads/stalled"],
        [Goal(("one-thread",), floor=1.6), baseline()],
        (12, 64, 1024),
    ),
    Target(
        "lfft spectrum's time at N = 1024",
        ["tool/spectrum"],
        [Goal(("at-64",), 1 / 1.4, as_cost=True)],
        (1024,),
    ),
    Target(
        "The channelizer",
        ["channels/critical", "channels/oversampled"],
        [Goal(("liquid",), 30), Goal(("fftw",), 3)],
        (12, 20, 40, 64, 96),
    ),
    Target("Range-Doppler maps", ["radar/map"], [Goal(("fftw",), 2.5)], (128, 256)),
)


def caveats(results: Results) -> list[str]:
    notes = [
        f"The goals over the baseline assume that it is commit {BASELINE_COMMIT}."
        if "baseline" in results.context
        else f"No baseline was raced, so the goals over commit {BASELINE_COMMIT} are not judged."
    ]
    if not (results.intel and results.described("mkl")):
        notes.append(
            "The goals against peers were set with oneMKL among them, and are easier without it."
        )
    return notes


def targets_section(results: Results) -> str:
    met = sum(target.judge(results) == MET for target in TARGETS)
    headings = (
        "Target",
        "Result",
        "Against",
        "Verdict",
        "Mean",
        "Goal",
        "Worst",
        "Limit",
        "Worst at",
    )
    rows = [row for target in TARGETS for row in target.rows(results)]
    summary = " ".join([f"{met} of {len(TARGETS)} targets are met.", *caveats(results)])
    return f"{table(headings, rows, text_columns=4)}\n\n{summary}"
