"""The files that one run's report is made of, each as a path and its new text."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import plots
import sections
from groups import GROUPS
from results import Results


@dataclass(frozen=True)
class Chart:
    tables: str  # that it cannot do without
    draw: plots.Drawing
    description: str


@dataclass(frozen=True)
class Section:
    title: str
    text: Callable[[Results], str]


CHARTS = {
    "headline": Chart(
        "cache/rows", plots.headline, "lfft and its peers at ten lengths"
    ),
    "overview": Chart(
        "|".join(GROUPS.values()), plots.overview, "Each case against the fastest peer"
    ),
    "lengths": Chart("long/.*", plots.lengths, "Float transforms at each length"),
    "threads": Chart("threads/.*", plots.threads, "Two threads against one"),
}
# By the name of its chart, if it has one.
SECTIONS = {
    "overview": Section("Against the peers", sections.overview),
    "losses": Section("Where lfft loses", sections.lost_cases),
    "lengths": Section("Longer lengths", sections.lengths),
    "cubes": Section("Cubes", sections.cubes),
    "cosines": Section("Real-to-real kinds", sections.cosines),
    "spectrum": Section("Fused spectra", sections.spectrum),
    "cross": Section("Spectra between channels", sections.cross),
    "channels": Section("The channelizer", sections.channels),
    "radar": Section("Range-Doppler maps", sections.radar),
    "targets": Section("Detections", sections.targets),
    "threads": Section("Threads", sections.threads),
    "variants": Section("Options and back ends", sections.variants),
    "accuracy": Section("Accuracy", sections.accuracy),
}


def draw_charts(results: Results, folder: Path) -> dict[Path, str]:
    return {
        folder / f"images/{name}.svg": plots.render(chart.draw, results)
        for name, chart in CHARTS.items()
        if results.select(chart.tables)
    }


def with_chart(name: str, text: str, results: Results) -> str:
    chart = CHARTS.get(name)
    if chart and results.select(chart.tables):
        return f"![{chart.description}](images/{name}.svg)\n\n{text}"
    return text


def own_report(results: Results, folder: Path) -> dict[Path, str]:
    """A report that stands alone, with every case."""
    parts = [
        "# lfft on this machine",
        sections.machine(results),
        sections.warnings(results),
        (
            "A ratio is a rival's time over lfft's, so above 1 lfft is ahead. Means are geometric. "
            "Cases are complex float unless stated; docs/performance.md has the method."
        ),
        with_chart("headline", sections.headline(results), results),
    ]
    for name, section in SECTIONS.items():
        parts += [
            f"## {section.title}",
            with_chart(name, section.text(results), results),
        ]
    if baseline := sections.baseline(results):
        parts += ["## Against the baseline", baseline]
    parts += ["## Every case", sections.every_case(results)]
    text = "\n\n".join(filter(None, parts)) + "\n"
    return draw_charts(results, folder) | {folder / "report.md": text}
