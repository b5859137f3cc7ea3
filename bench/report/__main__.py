"""Turns lfft-bench's JSON into the tables and charts of docs/performance.md and the README."""

import argparse
import sys
from pathlib import Path

import plots
import sections
from markdown import NOT_MEASURED, replace_region
from results import ReportError, Results, load
from targets import targets_section

PAGE = Path("docs/performance.md")
REGIONS = {
    "machine": sections.machine,
    "targets": targets_section,
    "losses": sections.losses,
    "cache": sections.cache,
    "forms": sections.forms,
    "backends": sections.backends,
    "threads": sections.threads,
    "lengths": sections.lengths,
    "range": sections.whole_range,
    "batches": sections.batches,
    "spectrum": sections.spectrum,
    "grid": sections.grid,
    "accuracy": sections.accuracy,
}
# By region: the tables that a chart needs, how to draw it, and its description.
CHARTS = {
    "headline": (
        "cache/c2c-rows-f32",
        plots.headline,
        "lfft, FFTW and oneMKL at ten lengths",
    ),
    "cache": ("cache/.*", plots.cache, "Speed against FFTW at each length and shape"),
    "levels": (
        "memory/.*",
        plots.levels,
        "Throughput in L1, L2 and main memory, beside memcpy",
    ),
    "threads": (
        "threads/automatic",
        plots.threads,
        "Automatic threading at each batch size",
    ),
    "range": (
        "range/rows",
        plots.whole_range,
        "Speed against the peers at every length",
    ),
    "accuracy": (
        "accuracy/.*",
        plots.accuracy,
        "The error at every length, beside FFTW's",
    ),
}


def fill_page(path: Path, regions: dict[str, str]) -> str:
    try:
        page = path.read_text(encoding="utf-8")
        for name, text in regions.items():
            page = replace_region(page, name, text)
    except ReportError as error:
        raise ReportError(f"{path}: {error}") from error
    return page


def make_files(results: Results, root: Path) -> dict[Path, str]:
    """Every file's new text, so that a fault in one leaves them all as they were."""
    files = {}
    regions = {name: section(results) for name, section in REGIONS.items()}
    for name, (tables, draw, description) in CHARTS.items():
        parts = [regions[name]] if name in regions else []
        if results.select(tables):
            files[root / PAGE.parent / f"images/{name}.svg"] = plots.render(
                draw, results
            )
            parts.insert(0, f"![{description}](images/{name}.svg)")
        regions[name] = "\n\n".join(parts) or NOT_MEASURED
    del regions["headline"]  # the README shows that chart
    files[root / PAGE] = fill_page(root / PAGE, regions)
    readme = root / "README.md"
    files[readme] = fill_page(readme, {"headline": sections.headline(results)})
    return files


def main() -> int:
    parser = argparse.ArgumentParser(prog="bench/report", description=__doc__)
    parser.add_argument(
        "files",
        nargs="+",
        type=Path,
        metavar="JSON",
        help="runs of lfft-bench, later ones replacing earlier, and the build's src/generated/*.json",
    )
    parser.add_argument(
        "--root",
        type=Path,
        default=Path(__file__).resolve().parents[2],
        help="the folder with README.md and docs (default: this checkout)",
    )
    arguments = parser.parse_args()
    try:
        for path, text in make_files(load(arguments.files), arguments.root).items():
            path.parent.mkdir(exist_ok=True)
            path.write_text(text, encoding="utf-8")
    except (OSError, ReportError) as error:
        print(f"{parser.prog}: {error}", file=sys.stderr)
        return 1
    return 0


if __name__ == "__main__":
    sys.exit(main())
