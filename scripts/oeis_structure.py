"""Tests `recurrence` and `asymptotics` on the rational and square-root rows of OEIS tables.

A recurrence must give 200 terms of the series. An expansion is evaluated with mpmath and held against
exact coefficients: its error, in units of its O-term, must not grow from n = 400 to n = 1600.
"""

import json
import re
import sys
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from fractions import Fraction
from functools import partial
from pathlib import Path

import mpmath

from oeis import Row, arguments, genfun, read

TERMS = 200
WINDOWS = (range(400, 424), range(1600, 1624))
LEAST_ANSWERED = 0.95
NAMES = {name: getattr(mpmath, name) for name in ("sqrt", "log", "exp", "cos", "sin", "pi", "zeta", "mpf")}
NAMES |= {"gamma": mpmath.euler, "Gamma": mpmath.gamma, "arctan": mpmath.atan}


def family(row: Row) -> str | None:
    """Tells from its text whether a formula is rational or has square roots."""
    plain = re.sub(r"\^\s*(\d+|-\d+|\(-?\d+\))", "", row.text)
    rooted = re.sub(r"sqrt|\^\s*\(-?\d+/2\)", "", plain)
    if not re.fullmatch(r"[-+*/()\[\]{}\d\sxqzt]*", rooted):
        return None
    return "rational" if rooted == plain else "square-root"


def contradicts(expansion: str, values: list[str]) -> bool:
    """Whether the error grows against the O-term, by more than the rounding of decimals explains."""
    code = re.sub(r"\d+(\.\d+)?(e-?\d+)?", lambda number: f"mpf('{number[0]}')", expansion).replace("^", "**")
    main, bound = (compile(part or "0", "expansion", "eval") for part in code.replace("+ O(", "O(").split("O", 1))
    mpmath.mp.dps = 60 + max(len(values[n]) for n in WINDOWS[1])
    ratios = []
    for window in WINDOWS:
        exact = {n: mpmath.mpf(Fraction(values[n]).numerator) / Fraction(values[n]).denominator for n in window}
        rounding = max(map(abs, exact.values())) * mpmath.mpf(10) ** (-14 if "." in expansion else 40 - mpmath.mp.dps)
        at = {n: NAMES | {"n": mpmath.mpf(n)} for n in window}
        ratios.append(max(max(abs(exact[n] - eval(main, at[n])) - rounding, 0) / eval(bound, at[n]) for n in window))
    return bool(ratios[1] > 2 * ratios[0] + 1e-6)


def judge(binary: Path, row: Row) -> tuple[str, str]:
    """The verdicts on the recurrence and on the expansion."""
    # O(...) forces the plain route.
    variable = next((letter for letter in "xqzt" if letter in row.text.replace("sqrt", "")), "x")
    text = row.text
    derived = genfun(binary, "recurrence", text, "--format", "json")
    recurrence = "refused"
    if derived is not None:
        terms = genfun(binary, "series", json.loads(derived)["program"], "-n", str(TERMS - 1))
        expected = genfun(binary, "series", f"({text}) + O({variable}^{TERMS})", "-n", str(TERMS - 1))
        recurrence = "right" if terms is not None and terms == expected else "wrong"
    found = genfun(binary, "asymptotics", text, "--format", "json")
    if found is None:
        return recurrence, "refused"
    values = (genfun(binary, "series", text, "-n", str(WINDOWS[1].stop)) or "").split()[1::2]
    values = values[-WINDOWS[1].stop - 1 :]
    return recurrence, "wrong" if contradicts(json.loads(found)["expression"], values) else "right"


def main() -> int:
    """Fails on a wrong answer, a missing recurrence, or too few expansions of rational functions."""
    sys.set_int_max_str_digits(0)
    binary, tables = arguments(__doc__)
    rows = [row for table in tables if not table.name.startswith("implicit") for row in read(table) if family(row)]
    counts: dict[tuple[str | None, str], Counter[str]] = {}
    with ProcessPoolExecutor(initializer=sys.set_int_max_str_digits, initargs=(0,)) as pool:
        for row, verdicts in zip(rows, pool.map(partial(judge, binary), rows), strict=True):
            for verb, verdict in zip(("recurrence", "asymptotics"), verdicts, strict=True):
                counts.setdefault((family(row), verb), Counter())[verdict] += 1
                if verdict != "right":
                    print(f"{verb} {verdict} {row.name}: {row.text}", flush=True)
    failed = False
    for (kind, verb), count in counts.items():
        print(f"{kind} rows, {verb}: {count['right']} right, {count['refused']} refused, {count['wrong']} wrong")
        least = 1 if verb == "recurrence" else LEAST_ANSWERED if kind == "rational" else 0
        failed |= count["wrong"] > 0 or count["right"] < least * count.total()
    return int(failed)


if __name__ == "__main__":
    sys.exit(main())
