"""Runs genfun on a folder of OEIS tables and counts right, refused and wrong rows.

Each table is tab-separated, with the columns id, kind (ogf or egf), offset, formula and terms. In a
table whose name starts with "implicit" the formula is an equation for A(x).
"""

import argparse
import csv
import subprocess
import sys
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

BINARY = Path(__file__).resolve().parent.parent / "target" / "release" / "genfun"
SECONDS = 60
LEAST_RIGHT = {False: 0.995, True: 0.98}


@dataclass(frozen=True)
class Row:
    """A generating function and its terms."""

    name: str
    text: str
    is_exponential: bool
    offset: int
    terms: list[str]


def read(table: Path) -> list[Row]:
    """The rows of a table, with the initial value added to each equation."""
    rows = []
    with table.open(encoding="utf-8-sig", newline="") as lines:
        for line in csv.DictReader(lines, delimiter="\t", quoting=csv.QUOTE_NONE):
            offset, terms, text = int(line["offset"]), line["terms"].split(","), line["formula"]
            if table.name.startswith("implicit"):
                text += f"; A(0) = {terms[0] if offset == 0 else 0}"
            rows.append(Row(line["id"], text, line["kind"] == "egf", offset, terms))
    return rows


def genfun(binary: Path, verb: str, text: str, *flags: str) -> str | None:
    """The output of a verb, or None if it refuses. A crash or a hang raises an exception."""
    done = subprocess.run(
        [str(binary), verb, "-", *flags], input=text, capture_output=True, text=True, timeout=SECONDS, check=False
    )
    if done.returncode not in (0, 2) or "internal error" in done.stderr:
        raise RuntimeError(f"{verb} {text}: {done.stderr}")
    return done.stdout if done.returncode == 0 else None


def judge(binary: Path, row: Row) -> str:
    """Whether the series of a row is right, refused or wrong."""
    flags = ["-n", str(row.offset + len(row.terms) - 1)] + ["--egf"] * row.is_exponential
    output = genfun(binary, "series", row.text, *flags)
    if output is None:
        return "refused"
    values = dict(line.split() for line in output.splitlines())
    found = [values.get(str(row.offset + at), "0") for at in range(len(row.terms))]
    return "right" if found == row.terms else "wrong"


def arguments(description: str | None) -> tuple[Path, list[Path]]:
    """The binary and the tables that the command line names."""
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--binary", type=Path, default=BINARY)
    args = parser.parse_args()
    tables = sorted(args.folder.glob("*.tsv"))
    if not tables:
        parser.error(f"{args.folder} has no .tsv file")
    return args.binary, tables


def passes(binary: Path, name: str, rows: list[Row], least_right: float) -> bool:
    """Reports on the rows of a table, and tells whether none is wrong and enough are right."""
    with ThreadPoolExecutor() as pool:
        verdicts = list(pool.map(lambda row: judge(binary, row), rows))
    for row, verdict in zip(rows, verdicts, strict=True):
        if verdict != "right":
            print(f"{verdict} {row.name}: {row.text}")
    counts = Counter(verdicts)
    print(f"{name}: {counts['right']} right, {counts['refused']} refused, {counts['wrong']} wrong")
    return counts["wrong"] == 0 and counts["right"] >= least_right * len(rows)


def main() -> int:
    """Fails if a row is wrong, or if too many are refused."""
    binary, tables = arguments(__doc__)
    outcomes = [
        passes(binary, table.name, read(table), LEAST_RIGHT[table.name.startswith("implicit")]) for table in tables
    ]
    return int(not all(outcomes))


if __name__ == "__main__":
    sys.exit(main())
