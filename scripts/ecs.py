"""Runs genfun on generating functions as Maple prints them, and counts right, refused and wrong rows.

Each table in the folder is tab-separated, with the columns id, labelled (yes or no), gf and terms, as
they stand in INRIA's Encyclopedia of Combinatorial Structures.
"""

import csv
import sys
from pathlib import Path

from oeis import Row, arguments, passes

LEAST_RIGHT = 0.99


def read(table: Path) -> list[Row]:
    """The rows of a table."""
    with table.open(encoding="utf-8-sig", newline="") as lines:
        return [
            Row(line["id"], line["gf"], line["labelled"] == "yes", 0, line["terms"].split(","))
            for line in csv.DictReader(lines, delimiter="\t", quoting=csv.QUOTE_NONE)
        ]


def main() -> int:
    """Fails if a row is wrong, or if too many are refused."""
    binary, tables = arguments(__doc__)
    outcomes = [passes(binary, table.name, read(table), LEAST_RIGHT) for table in tables]
    return int(not all(outcomes))


if __name__ == "__main__":
    sys.exit(main())
