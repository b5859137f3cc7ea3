"""Reads and merges the runs of lfft-bench."""

import json
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from statistics import geometric_mean
from typing import Any

HEADLINE_LENGTHS = (12, 16, 20, 28, 32, 36, 44, 52, 60, 64)
PRECISIONS = {"f32": "float", "f64": "double"}
UNIT_ROUNDOFF = {"f32": 2.0**-24, "f64": 2.0**-53}
PEERS = ("fftw", "mkl", "ipp", "ducc")

# What must be the same for two runs to share a page.
MACHINE_KEYS = ("cpu", "intel", "cache", "isa", "lfft", "build")
# Google Benchmark's own numbers, which lie beside the contenders'.
BOOKKEEPING = re.compile(r".*_index|.*_time|repetitions|threads|iterations")


class ReportError(Exception):
    """An input that no report can be made from."""


@dataclass(frozen=True)
class Case:
    """One race: each contender's value, under the name "family" or "family:variant"."""

    table: str
    n: int
    batch: int
    values: dict[str, float]

    @property
    def mebibytes(self) -> float:
        """What a complex float batch reads and writes."""
        return 16 * self.n * self.batch / 2**20

    def best(self, *names: str) -> float | None:
        """The least value among contenders with one of these names or families."""
        return min(
            (
                v
                for key, v in self.values.items()
                if key in names or key.split(":")[0] in names
            ),
            default=None,
        )

    def ratio(self, *rivals: str, to: str = "lfft") -> float | None:
        """How many times as long as `to` the best of the rivals takes."""
        theirs, ours = self.best(*rivals), self.best(to)
        return None if theirs is None or ours is None else theirs / ours


def mean_ratio(cases: Iterable[Case], *rivals: str) -> float | None:
    """The geometric mean, over the cases that have one of the rivals."""
    ratios = [ratio for case in cases if (ratio := case.ratio(*rivals))]
    return geometric_mean(ratios) if ratios else None


def worst_ratio(cases: Iterable[Case], *rivals: str) -> float | None:
    return min((r for case in cases if (r := case.ratio(*rivals))), default=None)


def lengths_of(cases: Iterable[Case]) -> list[int]:
    return sorted({case.n for case in cases})


def losses(cases: Sequence[Case], *rivals: str) -> dict[int, float]:
    """The worst ratio at each length at which one of the rivals is ahead."""
    worst = {
        n: worst_ratio((case for case in cases if case.n == n), *rivals)
        for n in lengths_of(cases)
    }
    return {n: ratio for n, ratio in worst.items() if ratio and round(ratio, 2) < 1}


@dataclass
class Results:
    context: dict[str, str] = field(default_factory=dict)
    cases: dict[tuple[str, int, int], Case] = field(default_factory=dict)
    quick: bool = False

    @property
    def intel(self) -> bool:
        return self.context["intel"] == "yes"

    @property
    def peers(self) -> list[str]:
        """The versions of those that are counted."""
        kinds = [kind for kind in PEERS if self.intel or kind != "mkl"]
        return [text for kind in kinds for text in self.described(kind).values()]

    def described(self, kind: str) -> dict[str, str]:
        """The context's entries for a kind of peer, or "warning", by the peer's name."""
        return {
            key.removeprefix(f"{kind}:"): text
            for key, text in self.context.items()
            if key.startswith(f"{kind}:")
        }

    def select(self, tables: str, lengths: Iterable[int] | None = None) -> list[Case]:
        """The cases of the tables that match a regular expression, in order."""
        wanted = None if lengths is None else set(lengths)
        return [
            case
            for _, case in sorted(self.cases.items())
            if re.fullmatch(tables, case.table) and (wanted is None or case.n in wanted)
        ]

    def find(self, table: str, n: int) -> Case:
        """The table's case at this length, or an empty one."""
        return next(iter(self.select(table, [n])), Case(table, n, 0, {}))


def read_case(entry: dict[str, Any], intel: bool) -> Case:
    suite, table, n, batch = entry["name"].split("/")[:4]
    if entry.get("error_occurred"):
        raise ReportError(
            f"{suite}/{table}/{n}/{batch} failed: {entry['error_message']}"
        )
    values = {
        name: float(value)
        for name, value in entry.items()
        if isinstance(value, int | float) and not BOOKKEEPING.fullmatch(name)
    }
    if not intel:  # oneMKL takes slow code there, so beating it means nothing
        values = {k: v for k, v in values.items() if not k.startswith("mkl:")}
    return Case(f"{suite}/{table}", int(n), int(batch), values)


def merge_run(results: Results, run: dict[str, Any]) -> None:
    context = run["context"]
    if context["mode"] == "check":
        raise ReportError("a --check run has no timings")
    for key in MACHINE_KEYS:
        if results.context.setdefault(key, context[key]) != context[key]:
            raise ReportError(
                f"its {key} is {context[key]}, and an earlier file's {results.context[key]}"
            )
    results.quick |= context["mode"] == "quick"
    # Runs pinned to one core see only that one.
    cores = max(int(context["cores"]), int(results.context.get("cores", 0)))
    results.context |= {k: v for k, v in context.items() if ":" in k or k == "baseline"}
    results.context["cores"] = str(cores)
    for entry in run["benchmarks"]:
        case = read_case(entry, results.intel)
        results.cases[case.table, case.n, case.batch] = case


def load(paths: Iterable[Path]) -> Results:
    """Merges runs, a later case replacing an earlier."""
    results = Results()
    for path in paths:
        try:
            merge_run(results, json.loads(path.read_text(encoding="utf-8")))
        except (OSError, ReportError) as error:
            raise ReportError(f"{path}: {error}") from error
        except (KeyError, TypeError, ValueError) as error:
            raise ReportError(
                f"{path}: not a whole run of lfft-bench ({error!r})"
            ) from error
    if not results.cases:
        raise ReportError("the files hold no results")
    return results
