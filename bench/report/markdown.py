"""Tables, numbers, and the regions of a page that the report owns."""

import re
from collections.abc import Iterable, Sequence

from results import ReportError

BLANK = "-"
NOT_MEASURED = "Not measured."


def number(value: float | None, suffix: str = "") -> str:
    """Three significant digits, or a whole number."""
    if value is None:
        return BLANK
    decimals = 2 if value < 10 else 1 if value < 100 else 0
    return f"{value:.{decimals}f}{suffix}"


def times(ratio: float | None) -> str:
    return number(ratio, "×")


def excess(ratio: float) -> str:
    return f"{round(100 * (ratio - 1)):+d}%"


def table(
    headings: Sequence[str], rows: Iterable[Sequence[str]], text_columns: int = 1
) -> str:
    """Padded, to read well on a terminal. Leaves out rows and columns that are all blank."""
    body = [row for row in rows if any(cell != BLANK for cell in row[1:])]
    if not body:
        return NOT_MEASURED
    kept = [i for i in range(len(headings)) if any(row[i] != BLANK for row in body)]
    lines = [[row[i] for i in kept] for row in [headings, *body]]
    widths = [max(3, *map(len, column)) for column in zip(*lines, strict=True)]
    is_text = [i < text_columns for i in kept]
    rule = [
        "-" * (w - 1) + ("-" if t else ":")
        for w, t in zip(widths, is_text, strict=True)
    ]

    def line(cells: Sequence[str]) -> str:
        padded = (
            cell.ljust(width) if text else cell.rjust(width)
            for cell, width, text in zip(cells, widths, is_text, strict=True)
        )
        return f"| {' | '.join(padded)} |"

    return "\n".join(map(line, [lines[0], rule, *lines[1:]]))


def replace_region(page: str, name: str, text: str) -> str:
    """Puts `text` between <!-- name --> and <!-- /name -->."""
    opening, closing = f"<!-- {name} -->", f"<!-- /{name} -->"
    region = re.compile(f"{re.escape(opening)}.*?{re.escape(closing)}", re.DOTALL)
    page, count = region.subn(lambda _: f"{opening}\n\n{text}\n\n{closing}", page)
    if count != 1:
        raise ReportError(f"the markers {opening} and {closing} must appear once")
    return page
