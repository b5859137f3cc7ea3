"""Lists the branches that no test took, from `llvm-cov export` on standard input.

It fails if the share that was taken is below a floor. A condition has two branches. One that is
compiled several times, as a template or an inline function is, counts once, and any copy may take
it.
"""

import argparse
import json
import sys
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any, NamedTuple


class Branch(NamedTuple):
    file: Path
    line: int
    column: int
    end_line: int
    end_column: int
    outcome: bool

    def describe(self) -> str:
        text = self.file.read_text().splitlines()[self.line - 1]
        end = self.end_column - 1 if self.end_line == self.line else None
        place = f"{self.file}:{self.line}:{self.column}"
        return (
            f"{place}: never {str(self.outcome).lower()}: {text[self.column - 1 : end]}"
        )


def find_branches(
    functions: Iterable[dict[str, Any]], folders: Sequence[Path]
) -> dict[Branch, bool]:
    """Whether each branch in those folders was taken."""
    taken: dict[Branch, bool] = {}
    for function in functions:
        files = [relative(Path(name)) for name in function["filenames"]]
        for line, column, end_line, end_column, *rest in function["branches"]:
            if_true, if_false, index = rest[:3]
            if any(files[index].is_relative_to(folder) for folder in folders):
                for outcome, count in (True, if_true), (False, if_false):
                    where = (files[index], line, column, end_line, end_column)
                    branch = Branch(*where, outcome)
                    taken[branch] = taken.get(branch, False) or count > 0
    return taken


def relative(path: Path) -> Path:
    path = path.resolve()
    return path.relative_to(Path.cwd()) if path.is_relative_to(Path.cwd()) else path


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--floor", type=float, required=True, help="in percent")
    parser.add_argument("folders", type=Path, nargs="+")
    options = parser.parse_args()

    folders = [relative(folder) for folder in options.folders]
    taken = find_branches(json.load(sys.stdin)["data"][0]["functions"], folders)
    for folder in folders:
        if not any(branch.file.is_relative_to(folder) for branch in taken):
            sys.exit(f"the export has no branch in {folder}")

    untaken = sorted(branch for branch in taken if not taken[branch])
    for branch in untaken:
        print(branch.describe())
    share = 100 * (1 - len(untaken) / len(taken))
    print(f"{share:.1f}% of {len(taken)} branches were taken, and {len(untaken)} not")
    if share < options.floor:
        sys.exit(f"that is below the floor of {options.floor:g}%")


if __name__ == "__main__":
    main()
