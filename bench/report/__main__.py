"""Judges the speed targets from lfft-bench's JSON, and writes its tables and charts."""

import argparse
import sys
from pathlib import Path

import sections
from results import ReportError, Results, load
from targets import targets_section


def write_pages(results: Results, out: Path | None, checkout: Path | None) -> None:
    import pages  # not at the top, since only this needs matplotlib

    # Every text is made first, so that a fault in one leaves all the files as they were.
    files = pages.own_report(results, out) if out else {}
    files |= pages.manual(results, checkout) if checkout else {}
    for path, text in files.items():
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text, encoding="utf-8")


def main() -> int:
    parser = argparse.ArgumentParser(prog="bench/report", description=__doc__)
    parser.add_argument(
        "files",
        nargs="+",
        type=Path,
        metavar="JSON",
        help="runs of lfft-bench; a later one replaces the cases that it repeats",
    )
    parser.add_argument(
        "--out",
        type=Path,
        metavar="FOLDER",
        help="write report.md and its charts there",
    )
    parser.add_argument(
        "--publish",
        type=Path,
        metavar="CHECKOUT",
        help="for maintainers: rewrite the figures in its README.md and docs",
    )
    arguments = parser.parse_args()
    try:
        results = load(arguments.files)
        if arguments.out or arguments.publish:
            write_pages(results, arguments.out, arguments.publish)
    except (OSError, ModuleNotFoundError, ReportError) as error:
        print(f"{parser.prog}: {error}", file=sys.stderr)
        return 1
    print(
        *filter(None, [targets_section(results), sections.warnings(results)]),
        sep="\n\n",
    )
    return 0


if __name__ == "__main__":
    sys.exit(main())
