"""Solves a folder's differential equations with genfun, and evaluates each answer with mpmath.

The table problems.tsv has the columns id, class, program, point, value, sympy and maxima. The value
is that of y, or in a system of u, at the point. The last two say whether those systems solve it.
"""

import argparse
import csv
import json
import multiprocessing
import re
import statistics
import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from mpmath import mpf

from oeis import BINARY
from strict import Number, value

SECONDS = 60
SYMPY_SECONDS = 10
TOLERANCE = 1e-15
# A relation must fail by more than the tolerance when the unknown is moved by this share.
NUDGE = 1e-3

Row = dict[str, str]


@dataclass(frozen=True)
class Outcome:
    """What genfun made of a problem."""

    row: Row
    verdict: str
    answer: str
    seconds: float


def is_right(result: dict[str, Any], point: Number, expected: Number) -> bool:
    """Whether an expression has the value, or a relation holds there and nowhere close by."""
    scale = max(1, abs(expected))
    if "constants" in result:
        return False
    if "relation" not in result:
        text = result["solutions"]["u"] if "solutions" in result else result["expression"]
        return bool(abs(value(text, x=point, z=point) - expected) < TOLERANCE * scale)
    left, right = result["relation"].split("=")
    here, nearby = (value(f"({left}) - ({right})", x=point, z=point, y=y) for y in (expected, expected + NUDGE * scale))
    return bool(abs(here) < abs(nearby) * TOLERANCE / NUDGE)


def run(binary: Path, row: Row) -> Outcome:
    """Solves and judges one problem. A crash raises an exception."""
    command = [str(binary), "solve", "-", "--format", "json"]
    start = time.perf_counter()
    try:
        done = subprocess.run(
            command, input=row["program"], capture_output=True, text=True, timeout=SECONDS, check=False
        )
    except subprocess.TimeoutExpired:
        return Outcome(row, "hung", "", SECONDS)
    seconds = time.perf_counter() - start
    if done.returncode not in (0, 2) or "internal error" in done.stdout + done.stderr:
        raise RuntimeError(f"{row['id']}: {done.stderr}")
    if done.returncode != 0:
        return Outcome(row, "refused", " ".join((done.stderr or done.stdout).split())[:200], seconds)
    result = json.loads(done.stdout)
    verdict = "solved" if is_right(result, value(row["point"]), mpf(row["value"])) else "wrong"
    return Outcome(
        row, verdict, str(result.get("solutions") or result.get("relation") or result["expression"]), seconds
    )


def time_dsolve(program: str) -> float:
    """The seconds that SymPy takes to give a general solution, or to give up."""
    import sympy  # noqa: PLC0415 (only --sympy needs it)

    x = sympy.Symbol("x")
    functions = {name: sympy.Function(name)(x) for name in "yuvw" if f"{name}'" in program}
    equations = []
    for statement in program.split(";"):
        if not re.match(r"\s*[yuvw]'*\([-\d/]+\) =", statement):
            text = re.sub(r"([yuvw])('+)", lambda found: f"diff({found[1]}, x, {len(found[2])})", statement)
            left, right = (sympy.sympify(side, functions | {"x": x}) for side in text.split("="))
            equations.append(left - right)
    unknowns = list(functions.values())
    start = time.perf_counter()
    try:
        sympy.dsolve(*((equations, unknowns) if len(unknowns) > 1 else (equations[0], unknowns[0])))
    except Exception as error:  # SymPy gives up with errors of many types.
        print(f"SymPy gives up on {program}: {type(error).__name__}", file=sys.stderr)
    return time.perf_counter() - start


def sympy_seconds(program: str) -> float:
    """The same in a process of its own, which is ended at the limit."""
    with multiprocessing.get_context("fork").Pool(1) as pool:
        try:
            return pool.apply_async(time_dsolve, (program,)).get(SYMPY_SECONDS)
        except multiprocessing.TimeoutError:
            return SYMPY_SECONDS


def print_table(outcomes: list[Outcome]) -> None:
    """The problems that each system solves, by class, in Markdown."""
    print("| class | problems | genfun | SymPy | Maxima |\n| --- | ---: | ---: | ---: | ---: |")
    for name in [*dict.fromkeys(own.row["class"] for own in outcomes), "all"]:
        chosen = [own for own in outcomes if name in (own.row["class"], "all")]
        solved = sum(own.verdict == "solved" for own in chosen)
        sympy, maxima = (sum(own.row[system] == "yes" for own in chosen) for system in ("sympy", "maxima"))
        print(f"| {name} | {len(chosen)} | {solved} | {sympy} | {maxima} |")


def main() -> int:
    """Fails if an answer is wrong, or does not come."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--binary", type=Path, default=BINARY)
    parser.add_argument("--sympy", action="store_true", help="also time SymPy's dsolve")
    args = parser.parse_args()
    with (args.folder / "problems.tsv").open(encoding="utf-8-sig", newline="") as lines:
        rows = list(csv.DictReader(lines, delimiter="\t", quoting=csv.QUOTE_NONE))
    if args.sympy:
        # Each later process inherits what the first call imports.
        time_dsolve("y'' + y = x")
    outcomes, theirs = [], []
    for row in rows:
        outcomes.append(outcome := run(args.binary, row))
        theirs += [sympy_seconds(row["program"])] if args.sympy else []
        if outcome.verdict != "solved":
            print(f"{outcome.verdict} {row['id']}: {row['program']}: {outcome.answer}")
    solved = [own for own in outcomes if own.verdict == "solved"]
    wrong = sum(own.verdict == "wrong" for own in outcomes)
    integrals = sum("int(" in own.answer for own in solved)
    slowest, median = max(outcomes, key=lambda own: own.seconds), statistics.median(own.seconds for own in outcomes)
    print(f"{len(solved)} of {len(rows)} solved, {wrong} wrong, {integrals} with an integral")
    print(f"median {median * 1000:.1f} ms; slowest {slowest.row['id']}, {slowest.seconds * 1000:.0f} ms")
    if theirs:
        other = statistics.median(theirs)
        print(f"SymPy's median {other * 1000:.0f} ms, which is {other / median:.1f} times as long")
    print_table(outcomes)
    return int(any(own.verdict in ("wrong", "hung") for own in outcomes))


if __name__ == "__main__":
    sys.exit(main())
